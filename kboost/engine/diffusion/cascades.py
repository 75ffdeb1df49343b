"""Paired cascades: one set of coins, without boosts and then with each further boost in turn.

A node's *level* says in which run it was last reached, and how early. Each run has a floor above
all earlier levels, so nothing is ever cleared. A node that is reached with r rounds to spare is at
floor + r. Without a deadline time stands still, and everyone who is reached is at the floor.

The kernels cast indices to unsigned integers, which spares numba's test for a negative index.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from kboost.engine.diffusion.coins import LANES, lowest_bit, sample_key
from kboost.engine.diffusion.edges import Edges, Rule
from kboost.engine.diffusion.graph import Graph
from kboost.engine.diffusion.starts import (
    Starts,
    accepts,
    buys_if_boosted,
    draw_starters,
    enqueue,
)
from kboost.engine.diffusion.tally import (
    ADDED_SQUARED,
    AFTER_SQUARED,
    BEFORE,
    BEFORE_SQUARED,
    GAIN,
    GAIN_SQUARED,
    LAST_ROUND,
    WORK,
    SingleRuns,
    Tally,
)
from kboost.engine.diffusion.timed import IN_PLACE, TimedInputs, run_timed
from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.engine.runtime.prefetch import prefetch
from kboost.model.arrays import Flags, Floats, Ints

UNBOOSTED = np.iinfo(np.int32).max
STARTER_WORK = 2  # drawing someone who starts by chance takes about as long as so many tosses
_MAX_LEVEL = np.iinfo(np.int32).max
_ALL_LANES = (1 << LANES) - 1
# These three only affect the speed, by keeping the next edges in the processor's cache.
_PREFETCH_AHEAD = 6  # places in the queue
_SORTED_ABOVE = 2000  # nodes in a round
_HITS_AT_ONCE = 512


class CascadeInputs(NamedTuple):
    """What all runs of one simulation share. It is sent whole to the workers."""

    edges: Edges  # only edges into nodes that have a rank are open beyond being live
    rule: Rule
    seeds: Ints  # who start for sure
    starts: Starts  # who start by chance
    values: Floats
    boosted: Ints  # those who take a turn each, after the cascade without them
    rank: Ints  # each boosted node's place in `boosted`, and `UNBOOSTED` for the others
    stream: int
    deadline: int  # 0 without one
    tick: int  # the levels that a round takes: 1 with a deadline, else 0
    added_seeds: int  # so many of the first `boosted` are seeded in their turn, and not boosted


Campaign: TypeAlias = CascadeInputs | TimedInputs
_NO_SINGLE_RUNS = SingleRuns.of(np.empty(0, np.int32), 0)


class Marks(NamedTuple):
    """The state of the run at hand."""

    level: Ints  # of each node
    level_if_boosted: Ints  # the highest at which a boost would have put each node
    counted: Ints  # with a deadline: the floor of the last run that counted each node
    queue: Ints  # the nodes whose level rose, round by round
    round_ends: Ints  # places in the queue
    bitmap: Ints  # for sorting; all 0 between uses
    hits: Ints  # a toss each: its first edge, shifted left by `LANES`, and a bit for each open edge


def campaign_of(graph: Graph, boosted: Ints, stream: int, added_seeds: int = 0) -> Campaign:
    """Cascades without `boosted`, and then with each of them in turn."""
    campaign = campaign_in_rounds(graph, boosted, stream, added_seeds)
    if graph.timing is None:
        return campaign
    return TimedInputs(
        timing=graph.timing,
        seeds=campaign.seeds,
        offered=graph.starts.seeds,
        values=campaign.values,
        boosted=campaign.boosted,
        rank=campaign.rank,
        stream=stream,
        added_seeds=added_seeds,
    )


def campaign_in_rounds(
    graph: Graph, boosted: Ints, stream: int, added_seeds: int = 0
) -> CascadeInputs:
    """The same for kernels that know no time. Of a timed graph, they see only the stand-in."""
    rank = np.full(graph.n, UNBOOSTED, np.int32)
    rank[boosted[added_seeds:]] = np.arange(added_seeds, len(boosted))
    limits = graph.edges.live
    if len(boosted) > added_seeds:
        raised = np.flatnonzero((rank < UNBOOSTED)[graph.edges.ends])
        limits = limits.copy()
        limits[raised] = graph.edges.open[raised]
    return CascadeInputs(
        edges=graph.edges._replace(open=limits),
        rule=graph.rule,
        seeds=graph.seeds,
        starts=graph.starts,
        values=graph.values,
        boosted=boosted.astype(np.int32),
        rank=rank,
        stream=stream,
        deadline=graph.deadline or 0,
        tick=int(graph.deadline is not None),
        added_seeds=added_seeds,
    )


def launched(graph: Graph, seeds: Ints, boosted: Ints, stream: int) -> Campaign:
    """Cascades with further seeds and boosts in place from the start, so nobody takes a turn."""
    campaign = campaign_of(graph, boosted, stream)
    if isinstance(campaign, TimedInputs):
        return campaign._replace(
            offered=np.append(campaign.offered, seeds).astype(np.int32),
            boosted=campaign.boosted[:0],
            rank=np.where(campaign.rank == UNBOOSTED, UNBOOSTED, IN_PLACE).astype(np.int32),
        )
    starts = graph.starts._replace(seeds=np.append(graph.starts.seeds, seeds).astype(np.int32))
    if starts.boosts_can_start:
        starts = starts._replace(boosted=np.append(starts.boosted, boosted).astype(np.int32))
    return campaign._replace(
        edges=campaign.edges._replace(live=campaign.edges.open),
        starts=starts,
        boosted=campaign.boosted[:0],
        rank=np.full(graph.n, UNBOOSTED, np.int32),
    )


def new_marks(n: int) -> Marks:
    """The arrays by node have a spare place, as `_pass_on` writes one past the queue's end."""
    return Marks(
        level=np.zeros(n + 1, np.int32),
        level_if_boosted=np.zeros(n + 1, np.int32),
        counted=np.zeros(n + 1, np.int32),
        queue=np.zeros(n + 1, np.int32),
        round_ends=np.zeros(n + 1, np.int32),
        bitmap=np.zeros(n // 32 + 1, np.uint32),
        hits=np.empty(_HITS_AT_ONCE + n // LANES + 2, np.int64),
    )


def run_ranges(campaign: CascadeInputs, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """Cut a range of runs so that no level overflows. Each piece needs new marks."""
    size = _MAX_LEVEL // (campaign.deadline + 1) - 1
    return ((first, min(first + size, stop)) for first in range(start, stop, size))


def run_cascades(campaign: Campaign, start: int, stop: int) -> Tally:
    """Play the runs numbered from `start` up to `stop`."""
    tally = _new_tally(campaign)
    if isinstance(campaign, TimedInputs):
        run_timed(campaign, tally, _NO_SINGLE_RUNS, start, stop)
        return tally
    for first, last in run_ranges(campaign, start, stop):
        _run(campaign, new_marks(len(campaign.values)), tally, _NO_SINGLE_RUNS, first, last)
    for column in (GAIN, GAIN_SQUARED):
        tally.moments[:, column] = np.cumsum(tally.moments[:, column])
    return tally


def spreads_in_each(campaign: Campaign, start: int, stop: int) -> Floats:
    """Each single run's spread after all turns, without `Graph.sure_value`."""
    return _single_runs(campaign, campaign.seeds[:0], start, stop).values


def reached_in_each(campaign: Campaign, nodes: Ints, start: int, stop: int) -> Flags:
    """A row for each single run, which says who of the nodes was reached after all turns."""
    return _single_runs(campaign, nodes, start, stop).reached


def _single_runs(campaign: Campaign, nodes: Ints, start: int, stop: int) -> SingleRuns:
    singles = SingleRuns.of(nodes, stop - start)
    if isinstance(campaign, TimedInputs):
        run_timed(campaign, _new_tally(campaign), singles, start, stop)
        return singles
    for first, last in run_ranges(campaign, start, stop):
        rows = slice(first - start, last - start)
        part = SingleRuns(singles.nodes, singles.reached[rows], singles.values[rows])
        _run(campaign, new_marks(len(campaign.values)), _new_tally(campaign), part, first, last)
    return singles


def arrival_rounds(graph: Graph, stream: int, run: int) -> Ints:
    """The round in which one cascade reaches each node, or −1. The graph must have a deadline."""
    campaign = campaign_in_rounds(graph, graph.seeds[:0], stream)
    marks = new_marks(graph.n)
    _run(campaign, marks, _new_tally(campaign), _NO_SINGLE_RUNS, run, run + 1)
    levels = marks.level[: graph.n]
    floor = campaign.deadline + 1
    return np.where(levels >= floor, floor + campaign.deadline - levels, -1).astype(np.int32)


def _new_tally(campaign: Campaign) -> Tally:
    n = len(campaign.values)
    return Tally(
        totals=np.zeros(4),
        moments=np.zeros((len(campaign.boosted), 3)),
        reached=np.zeros(n, np.int32),
        gained=np.zeros(n, np.int32),
        rounds=np.zeros(LAST_ROUND + 1),
    )


@inlined
def _sort(queue: Ints, start: int, stop: int, bitmap: Ints) -> None:
    """Put a round's nodes in order, so that their edges are read in the order they are stored."""
    for place in range(start, stop):
        node = np.int64(queue[np.uint32(place)])
        bitmap[np.uint32(node >> 5)] |= 1 << (node & 31)
    place = start
    for word in range(len(bitmap)):
        bits: Any = np.int64(bitmap[word])
        bitmap[word] = 0
        while bits:
            queue[np.uint32(place)] = 32 * word + lowest_bit(bits)
            place += 1
            bits &= bits - 1


@inlined
def _toss_out_edges(
    campaign: CascadeInputs, marks: Marks, key: int, done: int, stop: int
) -> tuple[int, int, int]:
    """Toss the out-edges of some of queue[done:stop], and list the tosses that hit anything.

    Returns the new `done`, the number listed in `marks.hits`, and the number of tosses.
    """
    edges = campaign.edges
    listed = 0
    tosses = 0
    while done < stop and listed < _HITS_AT_ONCE:
        node = np.uint32(marks.queue[np.uint32(done)])
        done += 1
        upcoming = np.uint32(marks.queue[np.uint32(min(done + _PREFETCH_AHEAD, stop - 1))])
        prefetch(edges.open, edges.starts[upcoming])
        last = edges.starts[node + np.uint32(1)]
        for first in range(edges.starts[node], last, LANES):
            prefetch(edges.ends, first)
            open_lanes = campaign.rule.toss(key, edges.open, first, last)
            marks.hits[np.uint32(listed)] = first << LANES | open_lanes
            listed += int(open_lanes != 0)  # a toss without a hit is overwritten by the next
            tosses += 1
    return done, listed, tosses


@inlined
def _pass_on(
    campaign: CascadeInputs, marks: Marks, key: int, listed: int, level: int, turn: int, size: int
) -> int:
    """Raise the heads of the listed edges to `level`. Returns the queue's new size.

    Counters advance by 0 or 1 in place of an `if`, since such branches could not be predicted.
    """
    edges = campaign.edges
    place = 0
    while place < listed:
        hit = marks.hits[np.uint32(place)]
        edge = (hit >> LANES) + lowest_bit(hit)
        remaining = hit & (hit - 1)
        marks.hits[np.uint32(place)] = remaining
        place += int(remaining & _ALL_LANES == 0)

        head = np.uint32(edges.ends[np.uint32(edge)])
        rank = campaign.rank[head]
        needs_boost = rank != UNBOOSTED and not campaign.rule.toss(key, edges.live, edge, edge + 1)
        if needs_boost:
            marks.level_if_boosted[head] = max(marks.level_if_boosted[head], level)
            if rank >= turn:
                continue
        prefetch(edges.starts, head)
        marks.queue[np.uint32(size)] = head
        size += int(marks.level[head] < level)
        marks.level[head] = max(marks.level[head], level)
    return size


@inlined
def spread(
    campaign: CascadeInputs, marks: Marks, key: int, floor: int, level: int, turn: int, size: int
) -> tuple[int, int, int]:
    """Spread from queue[:size], who are at `level`, with boosts of rank below `turn` in place.

    The queue ends up with everyone whose level rose, round by round. Returns their number, the
    rounds (counting the first) and the tosses.
    """
    done = 0
    rounds = 0
    tosses = 0
    while done < size:
        round_end = size
        marks.round_ends[np.uint32(rounds)] = round_end
        rounds += 1
        level -= campaign.tick
        if level < floor:
            break
        if round_end - done > _SORTED_ABOVE + len(marks.bitmap) // 4:
            _sort(marks.queue, done, round_end, marks.bitmap)
        while done < round_end:
            done, listed, more = _toss_out_edges(campaign, marks, key, done, round_end)
            size = _pass_on(campaign, marks, key, listed, level, turn, size)
            tosses += more
    return size, rounds, tosses


@inlined
def begin(campaign: CascadeInputs, marks: Marks, key: int, level: int) -> int:
    """Make the queue round 0 of a new run, the sure seeds first. Returns its size."""
    size = 0
    for node in campaign.seeds:
        size = enqueue(marks.queue, size, marks.level, node, level)
    return draw_starters(campaign.starts, key, marks.queue, size, marks.level, level)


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


@inlined
def _play_without_boosts(
    campaign: CascadeInputs, marks: Marks, tally: Tally, key: int, floor: int
) -> float:
    """Play and tally the cascade in which nobody has had a turn. Returns the value that it won."""
    top = floor + campaign.deadline
    sure = len(campaign.seeds)
    starters = begin(campaign, marks, key, top)
    value = _count(campaign, marks, floor, sure, starters, tally.reached)
    tally.rounds[0] += value

    size, rounds, tosses = spread(campaign, marks, key, floor, top, 0, starters)
    for round_ in range(1, rounds):
        first = marks.round_ends[round_ - 1]
        last = marks.round_ends[round_]
        added = _count(campaign, marks, floor, first, last, tally.reached)
        tally.rounds[min(round_, LAST_ROUND)] += added
        value += added
    tally.totals[WORK] += 1 + size + tosses + STARTER_WORK * (starters - sure)
    return value


@inlined
def _play_turns(campaign: CascadeInputs, marks: Marks, tally: Tally, key: int, floor: int) -> float:
    """Add each further seed and boost to the cascade, in turn. Returns the value that they won.

    Before each turn, the levels are those of the cascade with all earlier ones in place. Most turns
    win nobody, so only what a turn changes is tallied. `run_cascades` sums that over the prefixes.
    """
    top = floor + campaign.deadline
    if campaign.starts.boosts_can_start:
        for boosted in campaign.boosted[campaign.added_seeds :]:
            if buys_if_boosted(campaign.starts, key, boosted):
                marks.level_if_boosted[boosted] = top
    gain = 0.0
    work = len(campaign.boosted) // 4
    for rank in range(len(campaign.boosted)):
        node: Any = np.uint32(campaign.boosted[rank])
        level = marks.level_if_boosted[node]
        if rank < campaign.added_seeds:
            level = top if accepts(campaign.starts, key, node) else 0
        if (level < floor) | (level <= marks.level[node]):
            continue
        marks.queue[0] = node
        marks.level[node] = level
        size, _, tosses = spread(campaign, marks, key, floor, level, rank + 1, 1)
        added = _count(campaign, marks, floor, 0, size, tally.gained)
        tally.moments[rank, GAIN] += added
        tally.moments[rank, GAIN_SQUARED] += added * (2 * gain + added)
        tally.moments[rank, ADDED_SQUARED] += added * added
        gain += added
        work += size + tosses
    tally.totals[WORK] += work
    return gain


@bare_kernel
def _run(
    campaign: CascadeInputs, marks: Marks, tally: Tally, singles: SingleRuns, start: int, stop: int
) -> None:
    """Add the runs from `start` up to `stop` to the tally. The marks must be new."""
    for sample in range(start, stop):
        key = sample_key(campaign.stream, sample)
        floor = (sample - start + 1) * (campaign.deadline + 1)
        before = _play_without_boosts(campaign, marks, tally, key, floor)
        after = before + _play_turns(campaign, marks, tally, key, floor)
        tally.totals[BEFORE] += before
        tally.totals[BEFORE_SQUARED] += before * before
        tally.totals[AFTER_SQUARED] += after * after
        if len(singles.values):
            singles.values[sample - start] = after
            for column, node in enumerate(singles.nodes):
                singles.reached[sample - start, column] = marks.level[node] >= floor
