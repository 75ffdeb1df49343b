"""The part of a sample that fits in a picture."""

import networkx as nx

from kboost.engine.reference import SUPER_SEED, Arc, PrrGraph, Trace, World
from kboost.engine.sampling.replay import UPON_BOOST

MAX_NODES = 24
MAX_OUTSIDERS = 3  # nodes that the search never reached
MAX_UNSEARCHED_EDGES = 5


def excerpt_of(world: World, trace: Trace) -> dict[Arc, int]:
    """The states of the edges to draw: what the search found, and a few that it passed over."""
    searched = trace.searched
    nodes = searched.nodes if len(searched.nodes) <= MAX_NODES else _core(trace)
    states = dict(searched.among(nodes).edges)
    pruned = {arc for visit in trace.visits for arc in visit.pruned}
    heads = dict.fromkeys([searched.root, *(node for arc in states for node in arc)])
    passed_over = [
        ((tail, head), state)
        for head in heads
        for tail, state in world.edges_into(head, blocked_too=True)
        if (tail, head) not in searched.edges and (tail in nodes or tail not in searched.nodes)
    ]
    passed_over.sort(key=lambda edge: edge[0] not in pruned)
    outsiders: set[int] = set()
    most_edges = len(states) + MAX_UNSEARCHED_EDGES
    for (tail, head), state in passed_over:
        fits = tail in nodes or len(outsiders | {tail}) <= MAX_OUTSIDERS
        # An edge that runs against a drawn one adds clutter and teaches nothing new.
        if fits and len(states) < most_edges and (head, tail) not in states:
            states[tail, head] = state
            outsiders |= {tail} - nodes
    return states


def _core(trace: Trace) -> frozenset[int]:
    """What compression keeps, with the paths that explain it; then the root's nearest nodes."""
    searched, final = trace.searched, trace.final
    graph = _weighted(searched)
    to_root = _Paths(graph.reverse(copy=False), searched.root)
    from_seeds = _Paths(graph, SUPER_SEED)
    kept = final.nodes - {SUPER_SEED} if trace.steps else searched.seeds
    first = {*final.critical, *(final.joint_pair() or ())}
    nodes = {searched.root}
    for node in sorted(kept, key=lambda v: (v not in first, to_root.length[v], v))[: 4 * MAX_NODES]:
        path = {*to_root.through(node), *from_seeds.through(node)} - {SUPER_SEED}
        if len(nodes | path) <= MAX_NODES:
            nodes |= path
    for node in to_root.length:
        if len(nodes) < MAX_NODES and node != SUPER_SEED:
            nodes.add(node)
    return frozenset(nodes)


def _weighted(searched: PrrGraph) -> nx.DiGraph:
    """On it, a shortest path has the fewest boosts, and then the fewest edges."""
    graph, boost = nx.DiGraph(), len(searched.nodes)
    graph.add_node(SUPER_SEED)
    graph.add_edges_from((SUPER_SEED, seed) for seed in searched.seeds)
    graph.add_weighted_edges_from(
        (u, v, 1 + boost * (state == UPON_BOOST)) for (u, v), state in searched.edges.items()
    )
    return graph


class _Paths:
    """Shortest paths from one node. `length` lists the nearest first."""

    def __init__(self, graph: nx.DiGraph, start: int) -> None:
        self._previous, self.length = nx.dijkstra_predecessor_and_distance(graph, start)

    def through(self, node: int) -> list[int]:
        path = [node]
        while previous := self._previous.get(path[-1]):
            path.append(previous[0])
        return path
