"""A problem as the kernels see it: one kind of boost, thresholds for probabilities."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kboost.engine.diffusion.coins import CERTAIN, thresholds
from kboost.engine.diffusion.edges import Edges, Rule
from kboost.engine.diffusion.independent import IndependentCascade
from kboost.engine.diffusion.threshold import LinearThreshold
from kboost.engine.runtime.jit import bare_kernel
from kboost.model.arrays import Flags, Floats, Ints, row_starts
from kboost.model.problem import Problem

RULES: dict[str, type[Rule]] = {"cascade": IndependentCascade, "threshold": LinearThreshold}


@dataclass(frozen=True, eq=False)
class Graph:
    """Out-edges on which a boost raises the edges *into* a node.

    In the influential variant, node n + u is a helper that stands for "u is boosted".
    """

    edges: Edges
    rule: Rule
    deadline: int | None
    seeds: Ints
    values: Floats
    helper_offset: int

    @classmethod
    def of(cls, problem: Problem) -> "Graph":
        n, with_helpers = problem.network.n, problem.variant == "influential"
        edges = _with_helpers(problem) if with_helpers else _edges_of(problem)
        return cls(
            edges,
            RULES[problem.diffusion].of(problem, edges),
            None if problem.deadline is None else min(problem.deadline, n),
            problem.seeds.astype(np.int32),
            np.append(problem.values, np.zeros(n * with_helpers)),
            n * with_helpers,
        )

    @property
    def n(self) -> int:
        return len(self.values)

    @cached_property
    def reachable(self) -> Ints:
        """The nodes that seeds could reach in time if all were boosted, nearest first."""
        return self.reach(self.seeds, self.edges.open, 1, self.deadline)

    @cached_property
    def is_certain(self) -> Flags:
        """Seeds, and the nodes that they reach for sure. With a deadline, the seeds alone."""
        mask, rounds = np.zeros(self.n, np.bool_), None if self.deadline is None else 0
        mask[self.reach(self.seeds, self.edges.live, CERTAIN, rounds)] = True
        return mask

    @cached_property
    def is_boostable(self) -> Flags:
        """The nodes whose boost can make a difference to their own state."""
        mask = np.zeros(self.n, np.bool_)
        if self.deadline is None:
            _mark_raised(self.edges, self.reachable, mask)
        elif self.deadline > 0:
            in_time = self.reach(self.seeds, self.edges.open, 1, self.deadline - 1)
            _mark_raised(self.edges, in_time, mask)
        return mask & ~self.is_certain

    @cached_property
    def gainers(self) -> Ints:
        """The nodes of some value that boosts might help to reach."""
        nodes = self.downstream(np.flatnonzero(self.is_boostable), self.edges.open)
        return nodes[self.values[nodes] > 0]

    def downstream(self, nodes: Ints, limits: Ints) -> Ints:
        """Some nodes, and those in doubt to whom edges with a positive limit lead on from them."""
        barred = np.ones(self.n, np.bool_)
        barred[self.reachable] = self.is_certain[self.reachable]
        return self.reach(nodes, limits, 1, self.deadline, barred)

    def reach(
        self,
        starts: Ints,
        limits: Ints,
        least: int,
        rounds: int | None,
        barred: Flags | None = None,
    ) -> Ints:
        """Breadth first, over the edges whose limit is at least `least`."""
        seen = np.zeros(self.n, np.bool_) if barred is None else barred.copy()
        seen[starts] = True
        queue = np.empty(self.n + 1, np.int32)
        queue[: len(starts)] = starts
        rounds = self.n if rounds is None else rounds
        return queue[: _search(self.edges, limits, least, seen, queue, len(starts), rounds)]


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


def _edges_of(problem: Problem) -> Edges:
    network = problem.network
    live, open_ = thresholds(network.p), thresholds(network.p_boosted)
    if not problem.eligible.all():
        fixed = np.flatnonzero(~problem.eligible[network.targets])
        open_[fixed] = live[fixed]
    return Edges(network.indptr.astype(np.int64), network.targets.astype(np.int32), live, open_)


def _with_helpers(problem: Problem) -> Edges:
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
    return Edges(
        row_starts(tails, 2 * n),
        heads[order].astype(np.int32),
        thresholds(p[order]),
        thresholds(p_boosted[order]),
    )


@bare_kernel
def _search(
    edges: Edges, limits: Ints, least: int, seen: Flags, queue: Ints, size: int, rounds: int
) -> int:
    """Extend `queue[:size]` over edges whose entry in `limits` is at least `least`; the new size.

    Every node in the queue is `seen`, and those before `done` have had their edges followed.
    """
    done = 0
    while done < size and rounds > 0:
        first, done, rounds = done, size, rounds - 1
        for node in queue[first:done]:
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
