"""In a simple case, the model is a complementary log-log regression."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import kboost

PAIRS, PERIODS = 4000, 4


def test_coefficients_and_beta_agree_with_statsmodels():
    """Each seed has one friend, and is that friend's only way to buy."""
    random = np.random.default_rng(1)
    calls = random.integers(1, 9, PAIRS)
    is_young, has_coupon = random.random((2, PAIRS)) < 0.5
    rate = 0.08 * calls**0.7 * np.where(is_young, 1.8, 1) * np.where(has_coupon, 2.0, 1)
    bought = random.standard_exponential(PAIRS) < rate
    seeds, friends = ([f"{letter}{pair}" for pair in range(PAIRS)] for letter in "sf")
    ties = pd.DataFrame({"source": seeds, "target": friends, "calls": calls})
    ages = np.append(["old"] * PAIRS, np.where(is_young, "young", "old"))
    people = pd.DataFrame({"id": seeds + friends, "age": ages})
    # The seeds start on different days, so that a friend's purchase cannot pass for a trend.
    days = random.integers(200, size=PAIRS)
    times = np.append(days, np.where(bought, days + random.integers(1, PERIODS, PAIRS), np.nan))
    offers = pd.concat(
        [
            pd.DataFrame({"user": seeds, "offer": "seed", "time": days}),
            pd.DataFrame({"user": np.array(friends)[has_coupon], "offer": "coupon", "time": 0}),
        ]
    )
    network = kboost.read_network(ties, nodes=people, probability=0.1)
    log = pd.DataFrame({"user": seeds + friends, "time": times})
    fitted = kboost.fit(network, log, offers=offers, backtest=False)

    features = sm.add_constant(np.column_stack([np.log(calls), is_young, has_coupon]))
    family = sm.families.Binomial(sm.families.links.CLogLog())
    outside = sm.GLM(bought, features, family).fit()
    edges = network.indptr[network.nodes_of(seeds)]
    ours = np.linalg.lstsq(features[:, :3], np.log(-np.log1p(-fitted.network.p[edges])))[0]
    assert ours == pytest.approx(outside.params[:3], abs=0.1)
    assert fitted.beta.mean == pytest.approx(np.exp(outside.params[3]), rel=0.1)
    assert fitted.beta.low < np.exp(outside.params[3]) < fitted.beta.high
    assert fitted.acceptance.mean > 0.99
