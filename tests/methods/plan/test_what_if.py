"""The range of a what-if is what `evaluate` gives for the same people at other scales."""

import numpy as np
import pytest

import kboost
from kboost.methods.context import open_context
from kboost.methods.measure.forecast import Money
from kboost.methods.plan.what_if import with_what_ifs
from kboost.model.options import Options
from kboost.model.progress import silent


def what_ifs(network, result, money=None, **options):
    seeds = result.free_seeds or None
    with open_context(network, seeds, Options.of(**options), choosing_seeds=True) as context:
        return with_what_ifs(network, context, result, silent, money).what_ifs


@pytest.mark.parametrize("options", [{}, {"scale": 0.6, "organic": 0.02, "deadline": 3}])
def test_simulated_gains_agree_with_evaluate(options):
    network, people = kboost.read_network("karate-club"), (["0"], ["1", "2", "33"])
    found = what_ifs(network, kboost.evaluate(network, *people, runs=40_000, **options), **options)
    assert [each.scale for each in found] == [0.5, 2]
    for each in found:
        scale = each.scale * options.get("scale", 1)
        truth = kboost.evaluate(network, *people, runs=20_000, **options | {"scale": scale}).boost
        assert abs(each.gain.mean - truth.mean) < each.gain.high - each.gain.low < truth.mean / 2


def test_a_stronger_campaign_also_pays_for_more_coupons():
    network = kboost.read_network([("s", "a")], probability=0.25)
    plan = kboost.plan(network, 2, seed_cost={"s": 1}, boost_cost=1)
    assert (plan.bought_seeds, plan.boosted) == (["s"], ["a"])
    # Boosted, a buys with a chance of 1 − (1 − p)², and then redeems a coupon of 8.
    half, double = what_ifs(network, plan, Money(10, 2 + 8 * 0.4375, np.array([8.0])))
    for each, chance in ((half, 1 - 0.875**2), (double, 0.75)):
        assert each.gain.mean == pytest.approx(1 + chance)
        assert each.net_gain.mean == pytest.approx(10 * (1 + chance) - 2 - 8 * chance)


def test_probabilities_that_came_with_the_data_get_no_range():
    network = kboost.read_network("figure-1")
    assert what_ifs(network, kboost.boost(network, ["s"], 1)) == []
