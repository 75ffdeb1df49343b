"""A problem as the kernels see it: one kind of boost, thresholds for probabilities."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import CERTAIN, thresholds
from kboost.engine.runtime.jit import bare_kernel
from kboost.model.arrays import Flags, Floats, Ints, row_starts
from kboost.model.problem import Problem


class Edges(NamedTuple):
    """Edges in CSR form, either out of or into each node."""

    starts: Ints  # int64
    ends: Ints  # int32: the node at the other end
    live: Ints  # an edge is live if its coin is below this
    open: Ints  # below this, but not live, it is live upon boost; otherwise blocked


@dataclass(frozen=True, eq=False)
class Graph:
    """Out-edges on which a boost raises the edges *into* a node.

    In the influential variant, node n + u is a helper that stands for "u is boosted".
    """

    edges: Edges
    seeds: Ints
    values: Floats
    helper_offset: int

    @classmethod
    def of(cls, problem: Problem) -> "Graph":
        if problem.variant == "influential":
            return _with_helpers(problem)
        network = problem.network
        live, open_ = thresholds(network.p), thresholds(network.p_boosted)
        if not problem.eligible.all():
            fixed = np.flatnonzero(~problem.eligible[network.targets])
            open_[fixed] = live[fixed]
        edges = Edges(
            network.indptr.astype(np.int64), network.targets.astype(np.int32), live, open_
        )
        return cls(edges, problem.seeds.astype(np.int32), problem.values.copy(), 0)

    @property
    def n(self) -> int:
        return len(self.values)

    @cached_property
    def reachable(self) -> Ints:
        """The nodes that seeds could reach if all were boosted, nearest first."""
        return self._reach(self.seeds, self.edges.open, 1)

    @cached_property
    def is_certain(self) -> Flags:
        """Seeds, and the nodes that they reach for sure."""
        mask = np.zeros(self.n, np.bool_)
        mask[self._reach(self.seeds, self.edges.live, CERTAIN)] = True
        return mask

    @cached_property
    def is_boostable(self) -> Flags:
        """The nodes whose boost can make a difference to their own state."""
        mask = np.zeros(self.n, np.bool_)
        _mark_raised(self.edges, self.reachable, mask)
        return mask & ~self.is_certain

    @cached_property
    def gainers(self) -> Ints:
        """The nodes of some value that boosts might help to reach."""
        boostable = np.flatnonzero(self.is_boostable).astype(np.int32)
        nodes = self._reach(boostable, self.edges.open, 1, self.is_certain)
        return nodes[self.values[nodes] > 0]

    def _reach(self, starts: Ints, limits: Ints, least: int, barred: Flags | None = None) -> Ints:
        seen = np.zeros(self.n, np.bool_) if barred is None else barred.copy()
        seen[starts] = True
        queue = np.empty(self.n + 1, np.int32)
        queue[: len(starts)] = starts
        return queue[: _search(self.edges, limits, least, seen, queue, len(starts))]


def reversed_edges(edges: Edges, tails: Ints, number: Ints, count: int) -> tuple[Edges, Ints]:
    """In-edges between renumbered nodes, and each one's place in `edges`.

    Only edges out of `tails` are kept, in that order, and none into a node numbered 0 or less.
    """
    starts = np.zeros(count + 2, np.int64)
    origin = np.empty(len(edges.ends), np.int32)
    ends = np.empty(len(edges.ends), np.int32)
    kept = _sort_by_head(edges, tails, number, starts, ends, origin)
    origin = origin[:kept]
    padded: Ints = np.append(origin, np.arange(len(edges.ends), len(edges.live)))
    return Edges(starts[:-1], ends[:kept], edges.live[padded], edges.open[padded]), origin


def _with_helpers(problem: Problem) -> Graph:
    """u reaches its helper only if the helper is boosted; the helper adds what p′ has over p."""
    network, n = problem.network, problem.network.n
    allowed = problem.candidates
    helped = np.flatnonzero(allowed)
    raised = np.flatnonzero(allowed[network.sources] & (network.p_boosted > network.p))
    extra = (network.p_boosted[raised] - network.p[raised]) / (1 - network.p[raised])
    tails = np.concatenate([network.sources, helped, n + network.sources[raised]])
    heads = np.concatenate([network.targets, n + helped, network.targets[raised]])
    p = np.concatenate([network.p, np.zeros(len(helped)), extra])
    p_boosted = np.concatenate([network.p, np.ones(len(helped)), extra])
    order = np.argsort(tails, kind="stable")
    edges = Edges(
        row_starts(tails, 2 * n),
        heads[order].astype(np.int32),
        thresholds(p[order]),
        thresholds(p_boosted[order]),
    )
    return Graph(edges, problem.seeds.astype(np.int32), np.append(problem.values, np.zeros(n)), n)


@bare_kernel
def _search(edges: Edges, limits: Ints, least: int, seen: Flags, queue: Ints, size: int) -> int:
    """Extend `queue[:size]` over edges whose entry in `limits` is at least `least`; the new size.

    Every node in the queue is `seen`, and those before `done` have had their edges followed.
    """
    done = 0
    while done < size:
        node = queue[done]
        done += 1
        for edge in range(edges.starts[node], edges.starts[node + 1]):
            end = edges.ends[edge]
            if limits[edge] >= least and not seen[end]:
                seen[end] = True
                queue[size] = end
                size += 1
    return size


@bare_kernel
def _mark_raised(edges: Edges, tails: Ints, mask: Flags) -> None:
    """Set `mask` at each node into which a boost raises an edge from one of `tails`."""
    for node in tails:
        for edge in range(edges.starts[node], edges.starts[node + 1]):
            mask[edges.ends[edge]] |= edges.open[edge] > edges.live[edge]


@bare_kernel
def _sort_by_head(
    edges: Edges, tails: Ints, number: Ints, starts: Ints, ends: Ints, origin: Ints
) -> int:
    """Group the usable edges out of `tails` by their head's `number`, and return their count.

    It is a counting sort. `ends` gets each edge's tail, by number, and `origin` its old place.
    `starts` has a spare entry, so that `starts[head + 1]` can be the head's next free place.
    """
    for node in tails:
        for edge in range(edges.starts[node], edges.starts[node + 1]):
            head = number[edges.ends[edge]]
            if head > 0 and edges.open[edge] > 0:
                starts[head + 2] += 1
    for head in range(2, len(starts)):
        starts[head] += starts[head - 1]
    for node in tails:
        for edge in range(edges.starts[node], edges.starts[node + 1]):
            head = number[edges.ends[edge]]
            if head > 0 and edges.open[edge] > 0:
                place = starts[head + 1]
                starts[head + 1] += 1
                ends[place] = number[node]
                origin[place] = edge
    return starts[-1]
