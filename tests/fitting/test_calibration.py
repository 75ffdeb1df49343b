"""The scale from one past total."""

import numpy as np
import pytest
from scipy import stats

import kboost
from tests.helpers import medium_network

STAR = kboost.read_network([("hub", leaf) for leaf in range(200)], probability=0.5)


def test_on_a_star_the_range_is_the_exact_binomial_interval():
    found = kboost.fit(STAR, seeds=["hub"], reached=41).to_dict()["scale"]
    exact = stats.binomtest(40, 200).proportion_ci()
    chances = [0.5 * found[end] for end in ("low", "mean", "high")]
    assert chances == pytest.approx([exact.low, 0.2, exact.high], rel=0.04)


@pytest.mark.parametrize("probability", ["weighted-cascade", "file"])
def test_the_total_comes_out_with_what_else_is_known(probability):
    network = medium_network(n=400, m=2400, p=0.1).with_probability(probability)
    known = {"organic": 0.02, "acceptance": 0.5}
    fitted = kboost.fit(network, seeds=range(10), reached=30, **known)
    result = kboost.evaluate(fitted.network, range(10), range(10, 60), runs=4000, **known)
    assert result.spread_before.mean == pytest.approx(30, rel=0.05)
    assert np.corrcoef(fitted.network.p, network.p)[0, 1] > 0.98
    assert result.forecast.gain.high > 3 * result.forecast.gain.low
    assert (fitted.beta, fitted.backtest) == (None, None)
    assert "one past total" in fitted.warnings[0]


@pytest.mark.parametrize(("reached", "words"), [(1, "nothing for friends"), (202, "only 201")])
def test_a_total_that_no_scale_gives(reached, words):
    with pytest.raises(kboost.InputError, match=words):
        kboost.fit(STAR, seeds=["hub"], reached=reached)
