"""Samples with edges changed by hand, against Algorithm 1 on a fresh copy and against networkx."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

import kboost
from kboost.engine.diffusion.graph import Graph
from kboost.engine.reference import KINDS, Wiring, World, generate
from kboost.engine.sampling.replay import BLOCKED, LIVE, UPON_BOOST
from kboost.figures.prr.layout import layout_of
from kboost.model.problem import Problem
from kboost.studies.prr.examples import draw_example, figure_2
from kboost.studies.prr.what_if import MAX_NODES_DRAWN, next_state, with_states
from tests import naive
from tests.studies.prr.pictures import check_pictures


def all_states(example):
    world = example.world
    heads = range(len(world.wiring.starts) - 1)
    return {(u, v): state for v in heads for u, state in world.edges_into(v, blocked_too=True)}


def by_algorithm_1(states, size, root, seeds, k):
    """On a network of its own, whose probabilities of 0 and 1 leave the coins no say."""
    chances = {LIVE: (1, 1), UPON_BOOST: (0, 1), BLOCKED: (0, 0)}
    network = naive.network_of(size, [(*arc, *chances[state]) for arc, state in states.items()])
    fixed = (network.p == 0).astype(int) + (network.p_boosted == 0)
    wiring = Wiring.of(Graph.of(Problem.of(network, seeds)))
    return generate(World(wiring, fixed), root, seeds, k)


def boosts_needed(states, root, seeds, boosted=()):
    graph = nx.DiGraph()
    graph.add_nodes_from([root, *seeds])
    graph.add_weighted_edges_from(
        (u, v, int(state == UPON_BOOST and v not in boosted))
        for (u, v), state in states.items()
        if state != BLOCKED
    )
    return nx.multi_source_dijkstra_path_length(graph, set(seeds)).get(root, np.inf)


@pytest.mark.parametrize("variant", ["receptive", "influential"])
def test_the_verdict_and_critical_nodes_follow_any_clicks(variant):
    random, verdicts = np.random.default_rng(2), Counter()
    for case in range(40):
        n, k = int(random.integers(4, 22)), case % 3 + 1
        network = naive.random_network(random, n, int(random.integers(2 * n, 3 * n)))
        drawn = draw_example(network, [0], k, kind=None, number=case, variant=variant)
        example, changes, states = drawn, {}, all_states(drawn)
        root, size, before = drawn.trace.searched.root, n * (1 + drawn.switches), dict(states)
        for _ in range(8 if drawn.states else 0):
            arc = list(example.states)[random.integers(len(example.states))]
            changes[arc] = states[arc] = next_state(example, arc)
            earlier, example = example, with_states(drawn, changes)
            trace, reference = example.trace, by_algorithm_1(states, size, root, [0], k)
            assert (trace.kind, trace.final.critical) == (reference.kind, reference.final.critical)

            needed = boosts_needed(states, root, [0])
            assert trace.kind == KINDS[0 if not needed else 1 if needed > k else 2]
            alone = {v for v in range(size) if not boosts_needed(states, root, [0], [v])}
            assert trace.final.critical == (alone if needed else set())
            boosted = random.choice(size, k, replace=False).tolist()
            gains = needed and not boosts_needed(states, root, [0], boosted)
            assert example.known.f(boosted) == trace.final.f(boosted) == bool(gains)
            assert all(states[arc] == state for arc, state in example.states.items())
            assert drawn.states.keys() <= example.states.keys()
            verdicts[earlier.trace.kind != trace.kind, trace.kind] += 1
        check_pictures(example, layout_of(drawn), MAX_NODES_DRAWN)
        assert all_states(drawn) == before
    assert all(verdicts[True, kind] >= 3 for kind in KINDS), verdicts


def test_no_click_moves_a_node_of_figure_2():
    drawn = figure_2()
    layout = layout_of(drawn)
    for arc in drawn.states:
        example = with_states(drawn, {arc: next_state(drawn, arc)})
        points = layout_of(example, layout).points
        assert all(points[node] == layout.points[node] for node in drawn.nodes)
        check_pictures(example, layout)


def test_an_edge_into_someone_who_may_not_be_boosted_is_never_live_upon_boost():
    network = naive.network_of(3, [(0, 1, 0, 1), (1, 2, 1, 1)])
    example = draw_example(network, [0], 1, root=2, eligible=[1])
    assert next_state(example, (1, 2)) == BLOCKED
    with pytest.raises(kboost.InputError, match="from 1 to 2 cannot be live upon boost"):
        with_states(example, {(1, 2): UPON_BOOST})
    with pytest.raises(kboost.InputError, match="no edge from 0 to 2"):
        with_states(example, {(0, 2): LIVE})
