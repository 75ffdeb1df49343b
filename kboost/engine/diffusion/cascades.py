"""Paired cascades: one set of coins, without boosts and then with each further boost in turn.

A node's *level* says in which run it was last reached, and how early. Each run has a floor above
all earlier levels, so nothing is ever cleared. A node that is reached with r rounds to spare is at
floor + r. Without a deadline time stands still, and everyone who is reached is at the floor.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import LANES, lowest_bit, sample_key
from kboost.engine.diffusion.edges import Edges, Rule
from kboost.engine.diffusion.graph import Graph
from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.engine.runtime.prefetch import prefetch
from kboost.model.arrays import Floats, Ints

# Columns of `Tally.moments`.
GAIN, GAIN_SQUARED, ADDED_SQUARED = range(3)
# Entries of `Tally.totals`, all of value beyond the seeds' own.
BEFORE, BEFORE_SQUARED, AFTER_SQUARED, WORK = range(4)
LAST_ROUND = 1000  # that is tallied; it stands for all later ones too
UNBOOSTED = _MAX_LEVEL = np.iinfo(np.int32).max
_AHEAD = 6  # places in the queue
_WIDE_ROUND, _BATCH = 2000, 512


class CascadeInputs(NamedTuple):
    edges: Edges  # only edges into nodes that have a rank are open beyond being live
    rule: Rule
    seeds: Ints
    values: Floats
    boosted: Ints
    rank: Ints  # each node's place in `boosted`, or `UNBOOSTED`
    stream: int
    deadline: int  # 0 without one
    tick: int  # the levels that a round takes: 1 with a deadline, else 0
    added_seeds: int  # so many of the first `boosted` become seeds in their turn


class Tally(NamedTuple):
    """Sums over cascades. Tallies of separate ranges add up."""

    totals: Floats
    moments: Floats  # a row for each prefix of the boosted nodes
    reached: Ints  # how often each node was reached without boosts
    gained: Ints  # how often only with them
    rounds: Floats  # the value that each round added, without boosts

    def add(self, other: "Tally") -> None:
        for total, more in zip(self, other, strict=True):
            total += more


class Marks(NamedTuple):
    level: Ints  # of each node
    frontier: Ints  # the highest level at which a boost would have put it
    counted: Ints  # with a deadline: the floor of the last run that counted it
    queue: Ints
    round_ends: Ints  # places in the queue
    bitmap: Ints  # for sorting; all 0 between uses
    tosses: Ints  # each is its first edge, and a mask of the open ones


def campaign_of(graph: Graph, boosted: Ints, stream: int, added_seeds: int = 0) -> CascadeInputs:
    rank = np.full(graph.n, UNBOOSTED, np.int32)
    rank[boosted] = np.arange(len(boosted))
    edges = graph.edges._replace(open=graph.edges.live)
    if len(boosted):
        raised = np.flatnonzero((rank < UNBOOSTED)[edges.ends])
        edges = edges._replace(open=edges.live.copy())
        edges.open[raised] = graph.edges.open[raised]
    clock = (0, 0) if graph.deadline is None else (graph.deadline, 1)
    boosted = boosted.astype(np.int32)
    return CascadeInputs(
        edges, graph.rule, graph.seeds, graph.values, boosted, rank, stream, *clock, added_seeds
    )


def new_marks(n: int) -> Marks:
    arrays = [np.zeros(n + 1, np.int32) for _ in range(5)]
    tosses = np.empty(_BATCH + n // LANES + 2, np.int64)
    return Marks._make([*arrays, np.zeros(n // 32 + 1, np.uint32), tosses])


def run_ranges(campaign: CascadeInputs, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """Cut a range of runs so that no level overflows. Each piece needs new marks."""
    size = _MAX_LEVEL // (campaign.deadline + 1) - 1
    return ((first, min(first + size, stop)) for first in range(start, stop, size))


def run_cascades(campaign: CascadeInputs, start: int, stop: int) -> Tally:
    tally = _new_tally(campaign)
    for first, last in run_ranges(campaign, start, stop):
        _run(campaign, new_marks(len(campaign.values)), tally, first, last)
    return tally


def arrival_rounds(graph: Graph, stream: int, run: int) -> Ints:
    """The round in which one cascade reaches each node, or −1. The graph must have a deadline."""
    campaign, marks = campaign_of(graph, graph.seeds[:0], stream), new_marks(graph.n)
    _run(campaign, marks, _new_tally(campaign), run, run + 1)
    levels = marks.level[: graph.n]
    return np.where(levels > 0, 2 * campaign.deadline + 1 - levels, -1).astype(np.int32)


def _new_tally(campaign: CascadeInputs) -> Tally:
    n, k = len(campaign.values), len(campaign.boosted)
    counts = (np.zeros(n, np.int32), np.zeros(n, np.int32))
    return Tally(np.zeros(4), np.zeros((k, 3)), *counts, np.zeros(LAST_ROUND + 1))


@inlined
def _sort(queue: Ints, start: int, stop: int, bitmap: Ints) -> None:
    """Put a round's nodes in order, so that their edges are read in the order they are stored."""
    for place in range(start, stop):
        node = np.int64(queue[np.uint32(place)])
        bitmap[np.uint32(node >> 5)] |= 1 << (node & 31)
    for word in range(len(bitmap)):
        bits: Any = np.int64(bitmap[word])
        bitmap[word] = 0
        while bits:
            queue[np.uint32(start)] = 32 * word + lowest_bit(bits)
            start, bits = start + 1, bits & (bits - 1)


@inlined
def _toss_for(
    campaign: CascadeInputs, marks: Marks, key: int, done: int, stop: int
) -> tuple[int, int, int]:
    """Toss the out-edges of some of queue[done:stop], and keep the tosses that hit anything.

    Returns the new `done`, the tosses kept and the tosses made.
    """
    edges, rule, queue = campaign.edges, campaign.rule, marks.queue
    kept = tosses = 0
    while done < stop and kept < _BATCH:
        node = np.uint32(queue[np.uint32(done)])
        done += 1
        soon = np.uint32(queue[np.uint32(min(done + _AHEAD, stop - 1))])
        prefetch(edges.open, edges.starts[soon])
        last = edges.starts[node + np.uint32(1)]
        for first in range(edges.starts[node], last, LANES):
            prefetch(edges.ends, first)
            opened = rule.toss(key, edges.open, first, last)
            marks.tosses[np.uint32(kept)] = first << LANES | opened
            kept, tosses = kept + int(opened != 0), tosses + 1
    return done, kept, tosses


@inlined
def _pass_on(
    campaign: CascadeInputs, marks: Marks, key: int, kept: int, level: int, turn: int, size: int
) -> int:
    """Raise the heads of the edges that were hit to `level`. Returns the queue's new size.

    Hardly any branch here, as none could be predicted.
    """
    edges, rule, place = campaign.edges, campaign.rule, 0
    while place < kept:
        toss = marks.tosses[np.uint32(place)]
        lane, rest = lowest_bit(toss), toss & (toss - 1)
        marks.tosses[np.uint32(place)] = rest
        place += int(rest & ((1 << LANES) - 1) == 0)
        edge = (toss >> LANES) + lane
        end = np.uint32(edges.ends[np.uint32(edge)])
        if campaign.rank[end] != UNBOOSTED and not rule.toss(key, edges.live, edge, edge + 1):
            marks.frontier[end] = max(marks.frontier[end], level)
            if campaign.rank[end] >= turn:
                continue
        prefetch(edges.starts, end)
        marks.queue[np.uint32(size)] = end
        size += int(marks.level[end] < level)
        marks.level[end] = max(marks.level[end], level)
    return size


@inlined
def spread(
    campaign: CascadeInputs, marks: Marks, key: int, floor: int, level: int, turn: int, size: int
) -> tuple[int, int, int]:
    """Spread from queue[:size], who are at `level`, with boosts of rank below `turn` in place.

    The queue ends up with everyone whose level rose, round by round. Returns their number, the
    rounds (counting the first) and the tosses.
    """
    done = rounds = tosses = 0
    while done < size:
        round_end = marks.round_ends[np.uint32(rounds)] = size
        rounds, level = rounds + 1, level - campaign.tick
        if level < floor:
            break
        if size - done > _WIDE_ROUND + len(marks.bitmap) // 4:
            _sort(marks.queue, done, size, marks.bitmap)
        while done < round_end:
            done, kept, more = _toss_for(campaign, marks, key, done, round_end)
            size, tosses = _pass_on(campaign, marks, key, kept, level, turn, size), tosses + more
    return size, rounds, tosses


@inlined
def _count(
    campaign: CascadeInputs, marks: Marks, floor: int, start: int, stop: int, counts: Ints
) -> float:
    """The value of queue[start:stop], without those who are only reached earlier than before."""
    value = 0.0
    for place in range(start, stop):
        node = np.uint32(marks.queue[np.uint32(place)])
        if campaign.tick:
            if marks.counted[node] == floor:
                continue
            marks.counted[node] = floor
        counts[node] += 1
        value += campaign.values[node]
    return value


@bare_kernel
def _run(campaign: CascadeInputs, marks: Marks, tally: Tally, start: int, stop: int) -> None:
    """Before each boost's turn, the levels are those of the cascade with all earlier boosts."""
    queue, seeds = marks.queue, len(campaign.seeds)
    for sample in range(start, stop):
        key = sample_key(campaign.stream, sample)
        floor = (sample - start + 1) * (campaign.deadline + 1)
        level = floor + campaign.deadline
        for place in range(seeds):
            queue[place] = campaign.seeds[place]
            marks.level[queue[place]] = level
        work, rounds, tosses = spread(campaign, marks, key, floor, level, 0, seeds)
        before = gain = 0.0
        for round_ in range(1, rounds):
            first, last = marks.round_ends[round_ - 1], marks.round_ends[round_]
            added = _count(campaign, marks, floor, first, last, tally.reached)
            tally.rounds[min(round_, LAST_ROUND)] += added
            before += added
        for rank in range(len(campaign.boosted)):
            node = np.uint32(campaign.boosted[rank])
            is_seed = rank < campaign.added_seeds
            level = floor + campaign.deadline if is_seed else marks.frontier[node]
            if (level >= floor) & (level > marks.level[node]):
                queue[0], marks.level[node] = node, level
                size, _, more = spread(campaign, marks, key, floor, level, rank + 1, 1)
                added = _count(campaign, marks, floor, 0, size, tally.gained)
                work, gain = work + size + more, gain + added
                tally.moments[rank, ADDED_SQUARED] += added * added
            tally.moments[rank, GAIN] += gain
            tally.moments[rank, GAIN_SQUARED] += gain * gain
        tally.totals[BEFORE] += before
        tally.totals[BEFORE_SQUARED] += before * before
        tally.totals[AFTER_SQUARED] += (before + gain) * (before + gain)
        tally.totals[WORK] += 1 + tosses + work + len(campaign.boosted) // 4
