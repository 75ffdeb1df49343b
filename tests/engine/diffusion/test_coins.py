import numba
import numpy as np
import pytest
from scipy import stats

from kboost.engine.diffusion.coins import (
    CERTAIN,
    coins,
    lowest_bit,
    sample_key,
    stream_of,
    thresholds,
    toss,
)
from kboost.engine.sampling.roots import BLOCK, following, root_of, roots_of


def test_compiled_primitives_equal_their_definitions():
    @numba.njit
    def compiled(stream, sample, limits, first, stop):
        key = sample_key(stream, sample)
        hits = toss(key, limits, first, stop)
        return key, hits, lowest_bit(hits | 1 << 20)

    random = np.random.default_rng(0)
    limits = thresholds(random.choice([0, 0.1, 0.5, 0.9, 1], 100))
    for sample in [0, 1, 2**40, *random.integers(0, 2**33, 300).tolist()]:
        stream, first = stream_of(sample), int(random.integers(0, 100))
        stop = int(random.integers(first, 101))
        key = sample_key(stream, sample)
        hits = toss(key, limits, first, stop)
        expected = (key, hits, lowest_bit(hits | 1 << 20))
        assert compiled(stream, sample, limits, first, stop) == expected


def test_only_zero_and_one_are_certain():
    limits = thresholds(np.array([0, 1e-300, 0.5, 1 - 1e-16, 1]))[:5]
    assert limits.tolist() == [0, 1, CERTAIN // 2, CERTAIN - 1, CERTAIN]
    assert coins(sample_key(1, 1), np.arange(1 << 20)).max() < CERTAIN


@pytest.fixture(scope="module")
def table():
    """Coins in [0, 1): a row for each sample, a column for each edge."""
    rows = [coins(sample_key(stream_of(0), sample), np.arange(256)) for sample in range(8000)]
    return np.array(rows) / CERTAIN


def test_coins_are_uniform(table):
    assert stats.kstest(table.ravel(), "uniform").pvalue > 0.001


@pytest.mark.parametrize("samples, edges", [(0, 1), (0, 2), (0, 16), (0, 128), (1, 0), (256, 0)])
def test_neighbouring_coins_are_independent(table, samples, edges):
    here, there = table[samples:, edges:], table[: len(table) - samples, : 256 - edges]
    counts = np.histogram2d(here.ravel(), there.ravel(), 16, [[0, 1], [0, 1]])[0]
    assert stats.chi2_contingency(counts).pvalue > 0.001


def test_live_edges_of_a_node_are_binomial(table):
    live = (table.reshape(-1, 16) < 0.3).sum(axis=1)
    expected = stats.binom(16, 0.3).pmf(np.arange(17)) * len(live)
    seen = np.bincount(np.minimum(live, 11))
    assert stats.chisquare(seen, np.append(expected[:11], expected[11:].sum())).pvalue > 0.001


@pytest.mark.parametrize("values", [[1, 1, 1, 1, 1, 1, 1], [5, 0.01, 1, 30, 2, 2, 0.5]])
def test_roots_are_drawn_in_proportion_to_value(values):
    values = np.array(values, float)
    roots = roots_of(np.arange(7), values)
    drawn = np.bincount([root_of(roots, 9, sample) for sample in range(40 * BLOCK)], minlength=7)
    assert drawn / drawn.sum() == pytest.approx(values / values.sum(), abs=0.002)


@pytest.mark.parametrize("start, stop", [(0, 1), (5, 9), (256, 1024), (100, 700)])
def test_stratum_order_visits_every_sample_once(start, stop):
    visited = [start]
    while (sample := following(visited[-1], start, stop)) < stop:
        visited.append(sample)
    assert sorted(visited) == list(range(start, stop))
