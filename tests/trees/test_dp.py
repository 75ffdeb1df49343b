import itertools

import networkx as nx
import numpy as np
import pytest

from kboost import boost
from kboost.model.errors import Cancelled, InputError
from kboost.model.problem import Problem
from kboost.trees import dp
from kboost.trees.dp import TablesTooLarge, dp_boost, rounded_optimum
from kboost.trees.exact import prefix_boosts
from kboost.trees.greedy import greedy_boost
from tests import naive
from tests.trees.cases import mostly_closed, naive_boost, naive_optimum, random_problem, two_way


def small_probabilities(random):
    p = random.choice([0.1, 0.01, 0.001])
    return p, 1 - (1 - p) ** 2


def binary_problem(n, seeds, random_seed=0):
    random = np.random.default_rng(random_seed)
    arcs = [arc for v in range(1, n) for arc in (((v - 1) // 2, v), (v, (v - 1) // 2))]
    edges = [(*arc, *np.sort(random.uniform(0.1, 0.8, 2))) for arc in arcs]
    return Problem.of(naive.network_of(n, edges), random.choice(n, seeds, replace=False))


@pytest.mark.parametrize("draw", [naive.random_probabilities, mostly_closed, small_probabilities])
def test_the_program_alone_reaches_its_guarantee(draw):
    random = np.random.default_rng(6)
    for _ in range(120):
        problem = random_problem(random, random.integers(2, 11), probabilities=draw)
        k = int(random.integers(1, 5))
        optimum = naive_optimum(problem, k)
        for epsilon in (1e-9, 0.1, 0.5):
            found = rounded_optimum(problem, k, epsilon)
            assert len(set(found.nodes)) == len(found.nodes) <= k
            assert problem.candidates[found.nodes].all()
            boost = naive_boost(problem, found.nodes)
            assert boost + 1e-12 >= found.rounded_boost >= (1 - epsilon) * optimum - 1e-12
        order = dp_boost(problem, k, 0.5)
        assert len(set(order)) == len(order) <= k and problem.candidates[order].all()
        assert naive_boost(problem, order) >= boost - 1e-12


def test_rounding_loses_at_most_epsilon_times_greedys_boost():
    random = np.random.default_rng(7)
    rounded = 0
    for _ in range(25):
        problem = random_problem(random, 22, probabilities=lambda r: np.sort(r.random(2)))
        pairs = itertools.combinations(np.flatnonzero(problem.candidates), 2)
        optimum = max(prefix_boosts(problem, np.array(pair))[-1] for pair in pairs)
        greedy = prefix_boosts(problem, greedy_boost(problem, 2))[-1]
        for epsilon in (0.1, 0.5):
            found = rounded_optimum(problem, 2, epsilon)
            boost = prefix_boosts(problem, found.nodes)[-1]
            assert boost + 1e-12 >= found.rounded_boost >= optimum - epsilon * greedy
            rounded += found.rounded_boost < boost - 1e-9
    assert rounded >= 10


@pytest.mark.parametrize("scale", [1, 1e-9])
def test_it_finds_the_pair_that_greedy_misses_however_small_the_optimum(scale):
    decoys = [(0, 1, 0, 0.1 * scale), (0, 2, 0, 0.1 * scale)]
    chain = [(0, 3, 0, 0.05 * scale), (3, 4, 0, 1), *((4, v, 1, 1) for v in range(5, 15))]
    problem = Problem.of(naive.network_of(15, decoys + chain), [0])
    assert list(greedy_boost(problem, 2)) == [1, 2]
    assert list(dp_boost(problem, 2, 0.5)) == [3, 4]


def test_where_no_single_node_helps():
    problem = Problem.of(two_way(4, [(0, 1), (1, 2), (2, 3)], 0.0, 0.5), [0], values={3: 1})
    assert list(dp_boost(problem, 3, 0.1)) == [1, 2, 3]
    assert list(dp_boost(problem, 2, 0.1)) == []


def test_a_hub_of_high_degree_is_counted_once():
    n = 400
    problem = Problem.of(two_way(n, [(0, v) for v in range(1, n)], 0.1, 0.19), [1, 2, 3])
    found = rounded_optimum(problem, 5, 0.1)
    before, after = 1 - 0.9**3, 1 - 0.81**3
    assert len(found.nodes) == 5 and 0 in found.nodes
    expected = (after - before) * (1 + 0.1 * (n - 4)) + 4 * after * 0.09
    assert found.rounded_boost == pytest.approx(expected)


def test_delta_is_the_papers():
    """With k above the diameter, p⁽ᵏ⁾ is a path's product of p′. No path enters a seed."""
    problem = binary_problem(15, 2)
    graph = problem.network.to_networkx()
    graph.remove_nodes_from(problem.network.labels_of(problem.seeds))
    total = sum(
        np.prod([graph.edges[edge]["p_boosted"] for edge in itertools.pairwise(path)])
        for _, paths in nx.all_pairs_shortest_path(graph)
        for path in paths.values()
    )
    greedy = naive_boost(problem, greedy_boost(problem, 7))
    assert rounded_optimum(problem, 7, 0.3).delta == pytest.approx(0.3 * greedy / total)


@pytest.mark.parametrize(("limit", "most"), [("MAX_BYTES", 3e5), ("MAX_STEPS", 5e5)])
def test_a_refusal_comes_before_the_work_and_names_an_epsilon_that_fits(monkeypatch, limit, most):
    monkeypatch.setattr(dp, limit, most)
    problem, steps = binary_problem(63, 8), set()
    with pytest.raises(TablesTooLarge, match=r"ε = 0\.001 would pass its limit") as refusal:
        dp_boost(problem, 5, 0.001, lambda fraction, step: steps.add(step))
    assert "Filling the tables" not in steps
    assert f"ε = {refusal.value.epsilon:g} would fit" in str(refusal.value)
    assert len(dp_boost(problem, 5, refusal.value.epsilon)) == 5


def test_a_refusal_says_when_no_epsilon_fits(monkeypatch):
    monkeypatch.setattr(dp, "MAX_BYTES", 100)
    with pytest.raises(TablesTooLarge, match="No ε up to 1 would fit"):
        dp_boost(binary_problem(63, 8), 5, 0.5)


def test_ranges_too_long_to_list_are_refused():
    with pytest.raises(TablesTooLarge):
        dp_boost(binary_problem(255, 20), 10, 1e-9)


def test_progress_rises_and_can_cancel_the_tables():
    problem, reports = binary_problem(255, 20), []

    def report(fraction, step):
        reports.append((fraction, step))
        if [step for _, step in reports].count("Filling the tables") == 2:
            raise Cancelled

    with pytest.raises(Cancelled):
        dp_boost(problem, 10, 0.05, report)
    fractions = [fraction for fraction, _ in reports]
    assert fractions == sorted(fractions) and 0.1 < fractions[-1] < 1


@pytest.mark.parametrize("epsilon", [0, -1, 1.5, float("nan"), "0.5"])
def test_a_bad_epsilon_is_named(epsilon):
    with pytest.raises(InputError, match="epsilon"):
        dp_boost(binary_problem(7, 1), 2, epsilon)


def test_settings_that_it_cannot_serve():
    path, ring = ([(0, 1), (1, 2), (2, 0)][:ties] for ties in (2, 3))
    with pytest.raises(InputError, match="cannot serve the influential variant"):
        boost(two_way(3, path, 0.1, 0.2), [0], 1, method="dp-boost", variant="influential")
    with pytest.raises(InputError, match=r"DP-Boost .* cycle"):
        boost(two_way(3, ring, 0.1, 0.2), [0], 1, method="dp-boost")
