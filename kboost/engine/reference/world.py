"""A deterministic copy of a network, in which every edge has one of the three states."""

from dataclasses import dataclass

import numpy as np

from kboost.engine.diffusion.graph import Graph
from kboost.engine.sampling.replay import BLOCKED
from kboost.model.arrays import Ints, row_starts


@dataclass(frozen=True, eq=False)
class Wiring:
    """Every in-edge of every node, including those that the fast sampler drops."""

    starts: Ints
    tails: Ints
    origin: Ints  # each in-edge's place among the graph's edges

    @classmethod
    def of(cls, graph: Graph) -> "Wiring":
        heads = graph.edges.ends
        tails = np.repeat(np.arange(graph.n, dtype=np.int32), np.diff(graph.edges.starts))
        origin = np.argsort(heads, kind="stable")
        return cls(row_starts(heads, graph.n), tails[origin], origin)


@dataclass(frozen=True, eq=False)
class World:
    wiring: Wiring
    states: Ints  # in the order of the graph's edges, from `replay.edge_states` or set by hand

    def edges_into(self, node: int, *, blocked_too: bool = False) -> list[tuple[int, int]]:
        """The tail and the state of each edge into a node."""
        edges = slice(self.wiring.starts[node], self.wiring.starts[node + 1])
        tails, states = self.wiring.tails[edges], self.states[self.wiring.origin[edges]]
        pairs = zip(tails.tolist(), states.tolist(), strict=True)
        return [pair for pair in pairs if blocked_too or pair[1] != BLOCKED]
