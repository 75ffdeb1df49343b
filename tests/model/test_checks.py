"""Numbers that floating point cannot work with are refused by name."""

from fractions import Fraction

import pytest

import kboost

TERMS = {"budget": 12, "seed_cost": 10, "boost_cost": 2}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"budget": 10**400}, "The budget is too large"),
        ({"budget": Fraction(10**400, 3)}, "The budget is too large"),
        ({"boost_cost": {"v0": 10**400}}, "The boost price of 'v0' is too large"),
        ({"seed_cost": "1e160"}, "limit is 1e\\+100"),
        ({"boost_cost": 1e-320}, "The price of a boost is too small"),
        ({"revenue": 1e-320}, "The revenue is too small"),
        ({"values": {"v0": 1e160}}, "The value of 'v0' is too large"),
        ({"values": {"v0": 1e-200}}, "The largest value is too small"),
        ({"scale": 10**400}, "scale is too large"),
        ({"beta": 10**400}, "is too large"),
        ({"deadline": -(10**5000)}, "The deadline is too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_extreme_number_is_refused(change, message):
    with pytest.raises(kboost.InputError, match=message):
        kboost.plan(kboost.read_network("figure-1"), **TERMS | change)


def test_the_largest_amounts_give_the_plan_that_small_ones_do():
    network, factor = kboost.read_network("figure-1"), 1e98
    terms = {name: factor * amount for name, amount in TERMS.items()}
    plan = kboost.plan(network, values=dict.fromkeys(network.labels, factor), **terms)
    assert (plan.seeds, plan.boosted) == (["s"], ["v0"])
    assert plan.spread.mean / factor == pytest.approx(1.44)
