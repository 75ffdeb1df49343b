"""The in-edges that backward sampling walks, pruned and ordered once for all samples."""

from dataclasses import dataclass

import numpy as np

from kboost.engine.diffusion.cascades import campaign_of, run_cascades
from kboost.engine.diffusion.coins import stream_of
from kboost.engine.diffusion.edges import Edges
from kboost.engine.diffusion.graph import Graph, reversed_edges
from kboost.engine.sampling.roots import Roots, roots_of
from kboost.model.arrays import Ints

SUPER_SEED = 0
PILOT_EDGES = 8_000_000  # a large network gets fewer pilot cascades


@dataclass(frozen=True, eq=False)
class Prepared:
    """A graph renumbered: 0 is every node that is sure to be active; the likeliest come next."""

    edges: Edges
    roots: Roots
    number: Ints  # of each node of the graph; −1 if it was dropped
    original: Ints  # the graph's node for each number
    edge_origin: Ints  # the graph's edge for each in-edge

    @property
    def n(self) -> int:
        return len(self.original)


def prepare_for_boosts(graph: Graph) -> Prepared:
    """Keep what seeds can reach. A search meets often-active neighbours first, and ends soon."""
    graph = graph.with_market()
    pilot = campaign_of(graph, np.empty(0, np.int32), stream_of(0, "pilot"))
    cascades = int(np.clip(PILOT_EDGES // (len(graph.edges.ends) + 1), 4, 16))
    reached = run_cascades(pilot, 0, cascades).reached.astype(np.int8)
    nodes = graph.reachable[~graph.is_certain[graph.reachable]]
    return _renumber(graph, nodes[np.argsort(-reached[nodes], kind="stable")], graph.gainers)


def prepare_for_seeds(graph: Graph) -> Prepared:
    """Keep every node, the strongest first, since any could be the next seed."""
    running = np.append(0, np.cumsum(graph.edges.live, dtype=np.int64))
    strength = np.diff(running[graph.edges.starts])
    nodes = np.flatnonzero(~graph.is_certain)
    nodes = nodes[np.argsort(-strength[nodes], kind="stable")]
    return _renumber(graph, nodes, nodes[graph.values[nodes] > 0])


def _renumber(graph: Graph, nodes: Ints, roots: Ints) -> Prepared:
    certain = np.flatnonzero(graph.is_certain)
    number = np.full(graph.n, -1, np.int32)
    number[certain] = SUPER_SEED
    number[nodes] = np.arange(1, len(nodes) + 1)
    original = np.append(-1, nodes).astype(np.int32)
    tails = np.append(certain, nodes).astype(np.int32)
    edges, edge_origin = reversed_edges(graph.edges, tails, number, len(original))
    roots = np.sort(number[roots])
    return Prepared(
        edges, roots_of(roots, graph.values[original[roots]]), number, original, edge_origin
    )
