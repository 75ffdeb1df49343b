import pytest

from kboost.methods.plan.planning import open_planning
from kboost.methods.plan.side_by_side import side_by_side
from kboost.model.options import Options, Terms
from kboost.model.plan import PinnedPlan
from kboost.model.progress import silent
from tests import naive_plans
from tests.helpers import medium_network

FIRST = PinnedPlan("first", ("0",), ("1",), ("2", "3"))
SECOND = PinnedPlan("second", ("0",), ("1", "4"), ("3",))
TERMS = Terms(budget=15, seed_cost=10, boost_cost={2: 1, 3: 2}, revenue=5)


def compared(network, plans, **options):
    with open_planning(network, [5], TERMS, Options.of(**options)) as planning:
        return side_by_side(planning, plans, silent)


@pytest.mark.parametrize("n", [7, 60])
def test_plans_are_scored_from_their_own_seeds_under_todays_settings(n):
    network = medium_network(n=n, m=4 * n)
    first, second, again = compared(network, [FIRST, SECOND, FIRST], scale=0.8, beta=None)
    campaigns = naive_plans.Campaigns(naive_plans.scaled(network, 0.8), 400_000)
    true = campaigns.spread([0, 1], [2, 3]), campaigns.spread([0, 1, 4], [3])
    assert (first.spread.mean, second.spread.mean) == pytest.approx(true, rel=0.02)
    assert second.lead.mean == pytest.approx(true[1] - true[0], abs=0.05)
    assert (first.cost, second.cost) == (13, 22)
    assert second.net_lead.mean == pytest.approx(5 * second.lead.mean - 9)
    assert (second.sign, second.added, second.dropped) == (1, [("4", "seed")], [("2", "boost")])
    assert second.notes == ["It costs 7 more than the budget."]
    assert (again.lead.low, again.lead.high, again.sign, again.added) == (0, 0, 0, [])


def test_a_plan_that_no_longer_fits_is_scored_with_notes():
    old = PinnedPlan("old", ("0",), (), ("gone", "3", "6"))
    row, empty = compared(medium_network(), [old, PinnedPlan("nothing")], eligible=[6])
    assert (row.cost, row.boosts) == (2, 2)
    assert row.notes == [
        "1 person is not in this network, and left out: gone.",
        "1 person is without a price, and left out of the cost: 6.",
        "1 person is not eligible: 3.",
    ]
    assert (empty.spread.mean, empty.sign) == (0, -1)
    assert empty.notes[0].startswith("It has no seeds and nobody buys alone")
