"""Phase II of Algorithm 1. No step changes f_R(B) or its lower bound for any B of up to k nodes."""

from dataclasses import replace

from kboost.engine.reference.prr_graph import SUPER_SEED, PrrGraph
from kboost.engine.sampling.replay import LIVE


def compress(graph: PrrGraph, k: int) -> dict[str, PrrGraph]:
    """A boostable graph after each step, in order. The last is the compressed graph."""
    steps = {}
    steps["merge"] = graph = merge_active_nodes(graph)
    steps["trim"] = graph = keep_paths_to_root(graph)
    steps["budget"] = graph = keep_within_budget(graph, k)
    steps["shortcut"] = graph = link_to_root(graph)
    steps["tidy"] = keep_paths_to_root(graph)
    return steps


def merge_active_nodes(graph: PrrGraph) -> PrrGraph:
    """Nodes that are active without any boost become one super-seed, which has no in-edges."""
    active = graph.active()
    edges = {
        (SUPER_SEED if u in active else u, v): state
        for (u, v), state in graph.edges.items()
        if v not in active
    }
    return PrrGraph(graph.root, frozenset({SUPER_SEED}), edges)


def keep_paths_to_root(graph: PrrGraph) -> PrrGraph:
    """Drop what lies on no path from a seed to the root. A path ends where it meets the root."""
    graph = replace(graph, edges={arc: s for arc, s in graph.edges.items() if arc[0] != graph.root})
    return graph.among(graph.from_seeds.keys() & graph.to_root.keys())


def keep_within_budget(graph: PrrGraph, k: int) -> PrrGraph:
    """Drop each node through which every path needs more than k boosts."""
    return graph.among({v for v in graph.nodes if graph.from_seeds[v] + graph.to_root[v] <= k})


def link_to_root(graph: PrrGraph) -> PrrGraph:
    """A node with a live path to the root gets one live edge to it, in place of its out-edges."""
    sure = {v for v, distance in graph.to_root.items() if distance == 0}
    edges = {(u, v): state for (u, v), state in graph.edges.items() if u not in sure}
    edges |= {(v, graph.root): LIVE for v in sorted(sure - {graph.root})}
    return replace(graph, edges=edges)
