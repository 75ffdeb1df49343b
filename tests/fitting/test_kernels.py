"""Each of the sampler's kernels, against a plain twin."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from kboost.fitting.sampler import kernels
from kboost.fitting.sampler.conditionals import LogNormal, draw_shape


@pytest.fixture
def random():
    return np.random.default_rng(0)


def test_adding_up_and_multiplying_by_unit(random):
    values, factors = random.random(30), random.random(4)
    rows, units = (
        random.permutation(30)[:20].astype(np.int32),
        random.integers(4, size=20, dtype="i4"),
    )
    totals = [sum(values[r] for r, u in zip(rows, units, strict=True) if u == x) for x in range(4)]
    assert kernels.add_up(values, rows, units, 4) == pytest.approx(totals)
    expected = values.copy()
    expected[rows] *= factors[units]
    kernels.multiply(values, rows, units, factors)
    assert values == pytest.approx(expected)


def test_the_regressions_values_and_derivatives(random):
    features, coefficients = random.normal(size=(25, 3)), random.normal(size=3)
    counts = random.poisson(2, 25).astype(float)
    means = kernels.log_linear(features, coefficients)
    assert means == pytest.approx(np.exp(features @ coefficients))
    gradient, curvature = kernels.poisson_derivatives(features, counts, means)
    assert gradient == pytest.approx(features.T @ (counts - means))
    assert curvature == pytest.approx(features.T @ np.diag(means) @ features)


def test_the_evidence_for_a_shape_is_negative_binomial(random):
    counts, exposures = random.poisson(1.5, 40).astype(float), random.uniform(0.2, 3, 40)

    def plain(shape):
        return stats.nbinom.logpmf(counts, shape, shape / (shape + exposures)).sum()

    ours = [kernels.gamma_evidence(shape, counts, exposures) for shape in (0.5, 7.0)]
    assert ours[0] - ours[1] == pytest.approx(plain(0.5) - plain(7.0))


def test_shapes_are_drawn_from_their_posterior(random):
    exposures = np.full(60, 3.0)
    counts = random.poisson(exposures * random.gamma(2, 1 / 2, 60)).astype(float)
    grid = np.geomspace(0.1, 1e3, 2000)
    logs = [stats.nbinom.logpmf(counts, a, a / (a + exposures)).sum() for a in grid]
    weights = np.exp(logs - np.max(logs)) * stats.norm.pdf(np.log(grid), math.log(4), 1.2)
    draws = [4.0]
    for _ in range(4000):
        draws.append(draw_shape(random, draws[-1], LogNormal(4, 1.2), counts, exposures))
    assert np.log(draws).mean() == pytest.approx(
        np.average(np.log(grid), weights=weights), abs=0.05
    )


def test_hits_follow_their_distribution_among_friends_who_bought_in_one_period(random):
    """Three buyers, each with a try from outside and one from each of the other two."""
    starts = np.array([0, 3, 6, 9])
    peers = np.array([-1, 1, 2, -1, 0, 2, -1, 0, 1])
    hazards = np.array([0.3, 0.9, 0.2, 0.05, 1.2, 0.4, 0.1, 0.3, 0.7])

    def everyone_is_explained(live):
        explained = {-1}
        for _ in range(3):
            explained |= {a // 3 for a in range(9) if live[a] and peers[a] in explained}
        return len(explained) == 4

    chances = -np.expm1(-hazards)
    exact = {
        live: np.where(live, chances, 1 - chances).prod()
        for live in itertools.product((False, True), repeat=9)
        if everyone_is_explained(live)
    }
    live_share = np.average(list(exact), axis=0, weights=list(exact.values()))
    hits, seen, total = (peers < 0).astype(float), Counter(), np.zeros(9)
    for _ in range(20_000):
        kernels.draw_hits(random, starts, hazards, peers, hits)
        seen[tuple(hits > 0)] += 1
        total += hits
    assert seen.keys() <= exact.keys()
    assert np.average(list(seen), axis=0, weights=list(seen.values())) == pytest.approx(
        live_share, abs=0.02
    )
    assert total / 20_000 == pytest.approx(live_share * hazards / chances, abs=0.035)
