import pytest

import kboost
from tests.companies import company


@pytest.fixture(scope="session")
def firm():
    return company(3, people=1200, convinces=0.6, alone=0.05, beta=2.2, acceptance=0.6)


@pytest.fixture(scope="session")
def firm_history(firm):
    return firm.history(4, seeds=30, coupons=0.4)


@pytest.fixture(scope="session")
def firm_fit(firm, firm_history):
    log, offers = firm_history
    return kboost.fit(firm.network(), log, offers=offers)
