import numpy as np
import pytest

from kboost.model.errors import Cancelled
from kboost.model.options import VARIANTS
from kboost.model.problem import Problem
from kboost.trees.exact import BoostedTree, activation, marginal_gains, prefix_boosts
from tests import naive
from tests.trees.cases import NO_BOOSTS, naive_spread, random_problem, two_way


def test_the_papers_star():
    problem = Problem.of(two_way(4, [(0, 1), (0, 2), (0, 3)], 0.1, 0.19), [1, 3])
    state = BoostedTree(problem, NO_BOOSTS)
    v1 = state.layout.place[1]
    assert activation(problem, NO_BOOSTS)[0] == pytest.approx(0.19, abs=1e-15)
    assert state.messages.ap_above[v1] == pytest.approx(0.1, abs=1e-15)
    assert state.messages.g_above[v1] == pytest.approx(0.99, abs=1e-15)


@pytest.mark.parametrize("variant", VARIANTS)
def test_activation_and_gains_match_enumeration(variant):
    random = np.random.default_rng(1)
    for _ in range(200):
        n = random.integers(1, 10)
        problem = random_problem(random, n, variant)
        boosted = np.flatnonzero(random.random(n) < 0.3)
        expected = naive.activation(problem.network, problem.seeds, set(boosted), variant)
        assert activation(problem, boosted) == pytest.approx(expected, abs=1e-9)
        gains = [naive_spread(problem, [*boosted, u]) - expected @ problem.values for u in range(n)]
        found = marginal_gains(problem, boosted)
        assert found == pytest.approx(gains, abs=1e-9)
        assert list(found > 0) == [gain > 1e-13 for gain in gains]


@pytest.mark.parametrize("variant", VARIANTS)
def test_prefix_boosts_match_enumeration(variant):
    random = np.random.default_rng(2)
    for _ in range(150):
        n = random.integers(1, 10)
        problem = random_problem(random, n, variant)
        order = random.integers(n, size=random.integers(n + 2))  # with repeats and seeds
        spreads = np.array([naive_spread(problem, order[:i]) for i in range(len(order) + 1)])
        expected = spreads - spreads[0]
        assert prefix_boosts(problem, order) == pytest.approx(expected, abs=1e-9)


def test_a_long_path_follows_the_geometric_series():
    n, p, q = 20_000, 0.999, 0.9999
    problem = Problem.of(two_way(n, [(v, v + 1) for v in range(n - 1)], p, q), [n - 1])
    order = np.random.default_rng(0).permutation(n)[:1500]
    reports = []
    boosts = prefix_boosts(problem, order, lambda fraction, step: reports.append(fraction))
    spreads = activation(problem, NO_BOOSTS).sum() + boosts
    assert len(reports) > 1
    assert spreads[0] == pytest.approx((1 - p**n) / (1 - p))
    inward = np.where(problem.mask(order), q, p)[-2::-1]
    assert spreads[-1] == pytest.approx(1 + np.cumprod(inward).sum(), rel=1e-10)


def test_a_large_star_with_seeds_at_its_leaves():
    n, p, q = 5_000, 0.01, 0.02
    problem = Problem.of(two_way(n, [(0, v) for v in range(1, n)], p, q), range(1, 51))
    before, after = 1 - (1 - p) ** 50, 1 - (1 - q) ** 50
    gains = marginal_gains(problem, NO_BOOSTS)
    assert gains[0] == pytest.approx((after - before) * (1 + p * (n - 51)))
    assert gains[51:] == pytest.approx(before * (q - p))


def test_tiny_gains_keep_their_digits():
    problem = Problem.of(two_way(3, [(0, 1), (1, 2)], 1e-30, 3e-30), [0])
    assert marginal_gains(problem, NO_BOOSTS) == pytest.approx([0, 2e-30, 2e-60], rel=1e-12, abs=0)


def test_prefix_boosts_can_be_cancelled():
    def cancel(fraction, step):
        raise Cancelled

    with pytest.raises(Cancelled):
        prefix_boosts(Problem.of(two_way(2, [(0, 1)], 0.1, 0.2), [0]), np.array([1]), cancel)
