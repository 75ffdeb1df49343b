import numpy as np
import pytest
from scipy import stats

from kboost.model.uncertainty.draws import from_few


@pytest.mark.parametrize(
    ("truth", "most"),
    [
        (stats.lognorm(0.6), np.inf),
        (stats.gamma(1.5), np.inf),
        (stats.norm(9, 2), 1e3),
        (stats.beta(30, 2), 1),
    ],
)
def test_the_interval_of_32_draws_covers_a_further_one(truth, most):
    samples = truth.rvs((200, 32), random_state=np.random.default_rng(0))
    ends = [(found.low, found.high) for found in (from_few(x, most=most) for x in samples)]
    below, within = truth.cdf(ends).mean(axis=0)
    assert (below, 1 - within) == pytest.approx((0.025, 0.025), abs=0.013)


def test_draws_that_are_zero_or_all_alike():
    assert from_few(np.array([0, 0, 0, 1.0, 2, 5])).low == 0
    assert str(from_few(np.zeros(8))) == "0 (exact)"
    assert str(from_few(np.full(8, 3.0), most=3)) == "3 (exact)"
