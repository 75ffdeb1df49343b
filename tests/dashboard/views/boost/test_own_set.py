from types import SimpleNamespace

import pytest

import kboost
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost.follow_ups import own_lead
from kboost.model.progress import silent


def test_the_lead_of_an_own_set_is_paired_with_as_many_of_kboosts():
    scenario = OpenScenario.of_sample("karate-club")
    network, seeds = scenario.network, scenario.settings.seeds
    own, found, prefix = (
        kboost.evaluate(network, seeds, boosted, runs=300)
        for boosted in ([2, 8, 13], [2, 8, 19, 31], [2, 8, 19])
    )
    lead = own_lead(scenario, own, found, SimpleNamespace(progress=silent))
    assert lead.mean == pytest.approx(own.boost.mean - prefix.boost.mean)
    assert 0 < lead.high - lead.low < own.boost.high - own.boost.low
