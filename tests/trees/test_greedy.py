import numpy as np
import pytest

from kboost.model.options import VARIANTS
from kboost.model.problem import Problem
from kboost.trees.greedy import greedy_boost
from tests import naive
from tests.trees.cases import (
    mostly_closed,
    naive_boost,
    naive_optimum,
    naive_spread,
    random_problem,
    two_way,
)


@pytest.mark.parametrize("variant", VARIANTS)
def test_each_pick_is_the_best_single_node(variant):
    random = np.random.default_rng(3)
    for _ in range(80):
        problem = random_problem(random, random.integers(2, 9), variant)
        order = greedy_boost(problem, 3)
        assert len(set(order)) == len(order) <= 3
        assert problem.candidates[order].all()
        for i in range(len(order)):
            options = np.flatnonzero(problem.eligible)
            best = max(naive_spread(problem, [*order[:i], u]) for u in options)
            assert naive_spread(problem, order[: i + 1]) == pytest.approx(best, abs=1e-12)


@pytest.mark.parametrize("variant", VARIANTS)
def test_it_stops_only_when_the_boosts_left_cannot_help(variant):
    random = np.random.default_rng(4)
    chains = 0
    for _ in range(400):
        n, k = random.integers(3, 10), int(random.integers(1, 5))
        problem = random_problem(random, n, variant, mostly_closed)
        problem.values[random.random(n) < 0.6] = 0
        order = greedy_boost(problem, k)
        assert naive_optimum(problem.after_boosting(order), k - len(order)) < 1e-12
        if len(order):  # every chain that is begun is completed
            assert naive_boost(problem, order) > naive_boost(problem, order[:-1]) + 1e-12
            chains += naive_boost(problem, order[:1]) < 1e-12
    assert chains >= 10


def test_a_chain_is_boosted_from_the_seed_outward_or_not_at_all():
    network = two_way(5, [(0, 1), (0, 2), (2, 3), (3, 4)], 0.0, 0.5)
    problem = Problem.of(network, [0], values={4: 1})
    assert list(greedy_boost(problem, 4)) == [2, 3, 4]
    assert list(greedy_boost(problem, 2)) == []


def test_of_two_chains_the_more_valuable_is_taken():
    edges = [(0, 1, 0, 1), (1, 2, 0, 1), (0, 3, 0, 1), (3, 4, 0, 1)]
    problem = Problem.of(naive.network_of(5, edges), [0], values={2: 1, 4: 3})
    assert list(greedy_boost(problem, 2)) == [3, 4]
