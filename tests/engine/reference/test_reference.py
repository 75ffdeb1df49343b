"""Algorithm 1 on the paper's Figures 2 and 3, and on a small case for each of its rules."""

import itertools

import numpy as np
import pytest

from kboost.engine.diffusion.graph import Graph
from kboost.engine.reference import SUPER_SEED, TooLarge, Wiring, World, generate
from kboost.engine.reference.compression import keep_paths_to_root
from kboost.engine.sampling.prepare import prepare_for_boosts
from kboost.engine.sampling.prr import PrrSampler
from kboost.engine.sampling.replay import LIVE, UPON_BOOST, edge_states
from kboost.engine.sampling.store import CRITICAL
from kboost.engine.selection.coverage import verdicts
from kboost.model.problem import Problem
from tests.naive import network_of

R, X = 11, SUPER_SEED  # the paper's v0 to v10 are 0 to 10
LIVE_ARCS = [(0, R), (1, R), (2, R), (3, 0), (6, 4), (7, 4), (8, 2)]
BOOST_ARCS = [(2, 1), (4, 1), (5, 2), (4, 3), (1, 5), (7, 5), (7, 6), (10, 7)]
FIGURE_2 = (LIVE_ARCS, BOOST_ARCS, [(9, 5)])


def forced(arcs, seeds, root):
    """A graph whose edges have p and p′ of 0 or 1, and so are in the same state in any sample."""
    chances = [(1, 1), (0, 1), (0, 0)]
    edges = [(*arc, *pair) for group, pair in zip(arcs, chances, strict=False) for arc in group]
    return Graph.of(Problem.of(network_of(12, edges), seeds, values={root: 1}))


def trace_of(arcs, seeds, root, k, **options):
    graph = forced(arcs, seeds, root)
    world = World(Wiring.of(graph), edge_states(graph, prepare_for_boosts(graph), 1, 0))
    return generate(world, root, seeds, k, **options)


def edges_of(live, upon_boost):
    return dict.fromkeys(live, LIVE) | dict.fromkeys(upon_boost, UPON_BOOST)


@pytest.fixture
def figure():
    return trace_of(FIGURE_2, [7, 9], R, 2)


def test_phase_one_gives_figure_3a(figure):
    assert figure.kind == "boostable"
    assert figure.searched.edges == edges_of(LIVE_ARCS, BOOST_ARCS[:-1])
    assert figure.searched.seeds == {7}


def test_the_prr_graph_of_figure_2_has_9_nodes_and_13_edges(figure):
    graph = keep_paths_to_root(figure.searched)
    assert graph.nodes == {R, 0, 1, 2, 3, 4, 5, 6, 7}
    assert len(graph.edges) == 13


def test_visits_record_the_search_in_order_of_distance(figure):
    distances = {R: 0}
    for visit in figure.visits:
        assert distances[visit.node] == visit.distance
        distances |= visit.closer
    assert distances == {R: 0, 0: 0, 1: 0, 2: 0, 3: 0, 8: 0, 4: 1, 5: 1, 6: 1, 7: 1}
    assert [visit.distance for visit in figure.visits] == [0] * 6 + [1] * 3
    assert [arc for visit in figure.visits for arc in visit.added] == list(figure.searched.edges)


def test_phase_two_gives_figure_3b(figure):
    assert figure.searched.active() == {4, 7}
    assert figure.steps["merge"].nodes - figure.steps["trim"].nodes == {6, 8}
    assert figure.steps["shortcut"].nodes - figure.final.nodes == {0}
    live, upon_boost = [(1, R), (2, R), (3, R)], [(X, 1), (X, 3), (X, 5), (5, 2)]
    assert figure.final.edges == edges_of(live, upon_boost)
    assert figure.sizes == (14, 7)


def test_every_step_keeps_the_values_of_figure_2(figure):
    for graph in (figure.searched, *figure.steps.values()):
        sets = [(), {1}, {3}, {2, 5}, {2}, {5}]
        assert [graph.f(chosen) for chosen in sets] == [0, 1, 1, 1, 0, 0]
        assert [graph.f_lower(chosen) for chosen in sets] == [0, 1, 1, 0, 0, 0]
        assert graph.critical == {1, 3}
        assert graph.joint_pair() == (5, 2)


def test_the_fast_sampler_gives_figure_3b(figure):
    prepared = prepare_for_boosts(forced(FIGURE_2, [7, 9], R))
    sampler = PrrSampler(prepared.edges, prepared.roots, 1, 2, 64, False)
    store = sampler.draw(0, 1).store
    nodes = prepared.original[store.nodes]
    assert set(nodes) == figure.final.nodes - {X, R}
    assert set(nodes[store.flags == CRITICAL]) == {1, 3}
    for pair in itertools.combinations_with_replacement(range(12), 2):
        numbers = prepared.number[np.array(pair)]
        covered, critical = verdicts(store, prepared.n, numbers[numbers > 0])
        assert (covered[0], critical[0]) == (figure.final.f(pair), figure.final.f_lower(pair))


def test_one_boost_prunes_the_paths_that_need_two():
    trace = trace_of(FIGURE_2, [7, 9], R, 1)
    assert {arc for visit in trace.visits for arc in visit.pruned} == {(1, 5), (7, 5), (7, 6)}
    assert trace.final.edges == edges_of([(1, R), (3, R)], [(X, 1), (X, 3)])
    assert trace.final.joint_pair() is None


@pytest.mark.parametrize(
    ("root", "k", "kind"),
    [(7, 1, "activated"), (4, 1, "activated"), (8, 3, "hopeless"), (2, 1, "hopeless")],
)
def test_other_roots_of_figure_2_are_not_boostable(root, k, kind):
    trace = trace_of(FIGURE_2, [7, 9], root, k)
    assert (trace.kind, trace.steps, trace.final.critical) == (kind, {}, set())
    assert trace.final.f(range(12)) == 0


def test_a_node_too_far_from_seed_and_root_together_is_dropped():
    # Node 3 is one boost from the root and two from the seed: the search cannot know the latter.
    arcs = ([], [(0, 1), (0, 2), (2, 1), (2, 3), (3, 1)])
    trace = trace_of(arcs, [0], 1, 2)
    assert trace.steps["trim"].nodes - trace.steps["budget"].nodes == {3}


def test_a_loop_that_the_shortcuts_cut_off_is_dropped():
    arcs = ([(1, 2), (3, 4), (4, 3)], [(0, 1), (1, 3), (4, 2)])
    assert trace_of(arcs, [0], 2, 3).final.edges == edges_of([(1, 2)], [(X, 1)])


def test_the_search_stops_at_its_limit():
    with pytest.raises(TooLarge, match="over 13 edges"):
        trace_of(FIGURE_2, [7, 9], R, 2, most_edges=13)
    assert trace_of(FIGURE_2, [7, 9], R, 2, most_edges=14).kind == "boostable"
