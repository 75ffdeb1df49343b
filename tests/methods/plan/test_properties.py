"""What must hold between plans, on networks that are too large for brute force.

Every plan is scored here on the same campaigns of `naive_plans`, and not by its own figures.
"""

import numpy as np
import pytest

import kboost
from tests import naive_plans
from tests.helpers import grid_network, medium_network

CLEARLY_WORSE = 0.04  # of the better plan's worth; these searches run at half the usual effort
PRICES = {"seed_cost": 20, "boost_cost": 1, "epsilon": 1, "runs": 200}


def worths(network, plans, count=8000):
    campaigns = naive_plans.Campaigns(network, count)
    spreads = [campaigns.spread([*map(int, p.seeds)], {*map(int, p.boosted)}) for p in plans]
    pairs = zip(plans, spreads, strict=True)
    return np.array([p.revenue * spread - p.cost if p.revenue else spread for p, spread in pairs])


def never_clearly_falls(worths):
    return (worths >= (1 - CLEARLY_WORSE) * np.maximum.accumulate(worths)).all()


@pytest.mark.parametrize(("number", "revenue"), [(1, None), (2, 4)])
def test_a_larger_budget_never_gives_a_clearly_worse_plan(number, revenue):
    network = medium_network(number, n=320, m=1500)
    budgets = (45, 50, 150, 10_000 if revenue else 160)
    found = worths(network, [kboost.plan(network, b, revenue=revenue, **PRICES) for b in budgets])
    assert found[0] > 0
    assert never_clearly_falls(found)


def test_boosts_that_pay_only_in_great_numbers_are_bought_with_any_larger_budget():
    """Boosting everyone loses money here, and so does boosting a few."""
    network, budgets = grid_network(20, 0.3, beta=4), (280, 400, 100_000)
    found = worths(network, [kboost.plan(network, b, revenue=1.15, **PRICES) for b in budgets])
    everyone = 1.15 * naive_plans.Campaigns(network, 2000).spread([210], range(400)) - 419
    assert found.min() > max(everyone, 0) + 20
    assert found.min() > 0.85 * found.max()  # of a margin that is a sixth of the revenue


@pytest.mark.parametrize("revenue", [None, 4])
def test_more_eligible_people_never_give_a_clearly_worse_plan(revenue):
    """A corner is as good as anywhere, so a search that is lost in the whole grid falls behind."""
    network = grid_network(60, 0.3, beta=2)
    corner = [60 * row + column for row in range(16) for column in range(16)]
    terms = PRICES | {"revenue": revenue}
    plans = [kboost.plan(network, 70, eligible=who, **terms) for who in (corner, None)]
    assert never_clearly_falls(worths(network, plans))


def test_points_of_the_curve_match_plans_for_their_budgets():
    network = medium_network(3, n=320, m=1500)
    points = kboost.plan(network, 160, curve=True, **PRICES | {"runs": 5000}).curve
    points = [points[1], points[2], points[-1]]
    assert [point.budget for point in points] == [20, 40, 320]
    alone = [kboost.plan(network, point.budget, random_seed=1, **PRICES) for point in points]
    expected = worths(network, alone)
    assert [point.spread.mean for point in points] == pytest.approx(expected, rel=CLEARLY_WORSE)
