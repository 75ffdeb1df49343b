"""A problem as the kernels see it: one kind of boost, thresholds for probabilities."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kboost.engine.diffusion.coins import CERTAIN, thresholds
from kboost.engine.diffusion.edges import Edges, Rule
from kboost.engine.diffusion.independent import IndependentCascade
from kboost.engine.diffusion.starts import LoneBuyers, Starts, added_chance
from kboost.engine.diffusion.threshold import LinearThreshold
from kboost.engine.diffusion.timing import Timing, without_time
from kboost.engine.runtime.jit import bare_kernel
from kboost.model.arrays import Flags, Floats, Ints, row_starts
from kboost.model.problem import Problem

RULES: dict[str, type[Rule]] = {"cascade": IndependentCascade, "threshold": LinearThreshold}


@dataclass(frozen=True, eq=False)
class Graph:
    """Out-edges on which a boost raises the edges *into* a node, and who may start.

    In the influential variant, node n + u is a helper that stands for "u is boosted".
    With `timing`, cascades are timed, and the chances here are only a stand-in for the searches.
    """

    edges: Edges
    rule: Rule
    deadline: int | None
    seeds: Ints  # everyone who starts for sure, whether as a seed or by buying alone
    starts: Starts  # who else may start
    start_chances: Floats  # of each node, by any of those ways
    start_lifts: Floats  # each node's chance that a further boost starts it, if nothing else does
    values: Floats
    helper_offset: int
    timing: Timing | None = None

    @classmethod
    def of(cls, problem: Problem) -> "Graph":
        if problem.periods is not None:
            return replace(cls.of(without_time(problem)), timing=Timing.of(problem))
        n = problem.network.n
        starts = Starts.of(problem)
        chances = problem.chances_of_starting()
        lifts = added_chance(problem.organic, problem.organic_boosted)
        lifts *= problem.eligible & (chances < 1)
        values = np.array(problem.values)
        helper_offset = n if problem.variant == "influential" else 0
        edges = _with_helpers(problem, lifts > 0) if helper_offset else _edges_of(problem)
        if helper_offset:
            # A further boost starts the helper, which passes that on to its person.
            nothing = np.zeros(n)
            starts = starts._replace(
                acceptance=np.append(starts.acceptance, nothing),
                by_boost=np.append(starts.by_boost, lifts),
            )
            chances = np.append(chances, nothing)
            lifts = np.append(nothing, lifts)
            values = np.append(values, nothing)
        return cls(
            edges=edges,
            rule=RULES[problem.diffusion].of(problem, edges),
            deadline=None if problem.deadline is None else min(problem.deadline, n),
            seeds=np.flatnonzero(chances == 1).astype(np.int32),
            starts=starts,
            start_chances=chances,
            start_lifts=lifts,
            values=values,
            helper_offset=helper_offset,
        )

    @property
    def n(self) -> int:
        return len(self.values)

    @property
    def sure_value(self) -> float:
        """The value of those who start for sure, which tallies of cascades leave out."""
        return float(self.values[self.seeds].sum())

    @cached_property
    def may_start(self) -> Ints:
        """The nodes that could start if all were boosted, those who do so for sure first."""
        by_chance = (self.start_chances + self.start_lifts > 0) & (self.start_chances < 1)
        return np.append(self.seeds, np.flatnonzero(by_chance)).astype(np.int32)

    @cached_property
    def reachable(self) -> Ints:
        """The nodes that could be reached in time if all were boosted, nearest first."""
        return self.reach(self.may_start, self.edges.open, 1, self.deadline)

    @cached_property
    def is_certain(self) -> Flags:
        """Seeds, and the nodes that they reach for sure. With a deadline, the seeds alone."""
        mask, rounds = np.zeros(self.n, np.bool_), None if self.deadline is None else 0
        mask[self.reach(self.seeds, self.edges.live, CERTAIN, rounds)] = True
        return mask

    @cached_property
    def is_boostable(self) -> Flags:
        """The nodes whose boost can make a difference to their own state."""
        mask = self.start_lifts > 0
        if self.deadline is None:
            _mark_raised(self.edges, self.reachable, mask)
        elif self.deadline > 0:
            in_time = self.reach(self.may_start, self.edges.open, 1, self.deadline - 1)
            _mark_raised(self.edges, in_time, mask)
        return mask & ~self.is_certain

    def with_market(self) -> "Graph":
        """The same campaign with sure seeds only, as PRR-graphs need it.

        One more seed, the market, has an edge to each node that starts by chance. That takes a
        round, so it holds only for the independent cascade without a deadline.
        """
        heads = self.may_start[len(self.seeds) :]
        if not len(heads):
            return self
        edges, m, market = self.edges, len(self.edges.ends), self.n
        p = self.start_chances[heads]
        p_boosted = p + (1 - p) * self.start_lifts[heads]
        longer = Edges(
            starts=np.append(edges.starts, m + len(heads)),
            ends=np.append(edges.ends, heads),
            live=np.append(edges.live[:m], thresholds(p)),
            open=np.append(edges.open[:m], thresholds(p_boosted)),
        )
        nobody, nothing = heads[:0], np.zeros(market + 1)
        return replace(
            self,
            edges=longer,
            seeds=np.append(self.seeds, market).astype(np.int32),
            starts=Starts(LoneBuyers.of(nothing), nobody, nobody, nothing, nothing, False),
            start_chances=np.append(self.start_chances == 1, 1.0),
            start_lifts=nothing,
            values=np.append(self.values, 0),
        )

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
    places: Ints = np.append(origin, np.arange(len(edges.ends), len(edges.live)))
    return Edges(starts[:-1], ends[:kept], edges.live[places], edges.open[places]), origin


def _edges_of(problem: Problem) -> Edges:
    network = problem.network
    live, open_ = thresholds(network.p), thresholds(network.p_boosted)
    if not problem.eligible.all():
        fixed = np.flatnonzero(~problem.eligible[network.targets])
        open_[fixed] = live[fixed]
    return Edges(network.indptr.astype(np.int64), network.targets.astype(np.int32), live, open_)


def _with_helpers(problem: Problem, starts_if_boosted: Flags) -> Edges:
    """u reaches its helper only if the helper is boosted; the helper adds what p′ has over p.

    Where a boost may make u start, it starts the helper, which then reaches u for sure.
    """
    network, n = problem.network, problem.network.n
    allowed = problem.candidates
    helped = np.flatnonzero(allowed)
    raised = np.flatnonzero(allowed[network.sources] & (network.p_boosted > network.p))
    extra = added_chance(network.p[raised], network.p_boosted[raised])
    started = np.flatnonzero(starts_if_boosted)
    sure = np.ones(len(started))
    tails = np.concatenate([network.sources, helped, n + network.sources[raised], n + started])
    heads = np.concatenate([network.targets, n + helped, network.targets[raised], started])
    p = np.concatenate([network.p, np.zeros(len(helped)), extra, sure])
    p_boosted = np.concatenate([network.p, np.ones(len(helped)), extra, sure])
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
