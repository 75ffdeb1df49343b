"""Paired cascades: one set of coins, without boosts and then with each further boost in turn."""

from typing import Any, NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import LANES, lowest_bit, sample_key, toss
from kboost.engine.diffusion.graph import Edges, Graph
from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.engine.runtime.prefetch import prefetch
from kboost.model.arrays import Floats, Ints

# Columns of `Tally.moments`.
GAIN, GAIN_SQUARED, ADDED_SQUARED = range(3)
# Entries of `Tally.totals`, all of value beyond the seeds' own.
BEFORE, BEFORE_SQUARED, AFTER_SQUARED, WORK = range(4)
_AHEAD = 16  # places in the queue
_WIDE_ROUND = 2000
_NEVER = np.iinfo(np.int32).max


class CascadeInputs(NamedTuple):
    edges: Edges  # only edges into boosted nodes are open beyond being live
    seeds: Ints
    values: Floats
    boosted: Ints
    rank: Ints  # each node's place in `boosted`
    stream: int


class Tally(NamedTuple):
    """Sums over cascades. Tallies of separate ranges add up."""

    totals: Floats
    moments: Floats  # a row for each prefix of the boosted nodes
    reached: Ints  # how often each node was reached without boosts
    gained: Ints  # how often only with them


class _Scratch(NamedTuple):
    active: Ints  # the last run in which each node was reached
    frontier: Ints  # the last run in which a boost would have won it over
    queue: Ints
    bitmap: Ints


def campaign_of(graph: Graph, boosted: Ints, stream: int) -> CascadeInputs:
    rank = np.full(graph.n, _NEVER, np.int32)
    rank[boosted] = np.arange(len(boosted))
    edges = graph.edges._replace(open=graph.edges.live)
    if len(boosted):
        raised = np.flatnonzero((rank < _NEVER)[edges.ends])
        edges = edges._replace(open=edges.live.copy())
        edges.open[raised] = graph.edges.open[raised]
    return CascadeInputs(edges, graph.seeds, graph.values, boosted.astype(np.int32), rank, stream)


def run_cascades(campaign: CascadeInputs, start: int, stop: int) -> Tally:
    n, k = len(campaign.values), len(campaign.boosted)
    tally = Tally(np.zeros(4), np.zeros((k, 3)), np.zeros(n, np.int32), np.zeros(n, np.int32))
    marks = (np.zeros(n, np.int32), np.zeros(n, np.int32))
    scratch = _Scratch(*marks, np.empty(n + 1, np.int32), np.zeros(n // 32 + 1, np.uint32))
    _run(campaign, scratch, tally, start, stop)
    return tally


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
def _spread(
    campaign: CascadeInputs, scratch: _Scratch, key: int, run: int, turn: int, done: int, size: int
) -> tuple[int, int]:
    """Pass activation on from queue[done:size], with boosts of rank below `turn` in place."""
    edges, active, queue = campaign.edges, scratch.active, scratch.queue
    tosses, round_end = 0, done
    while done < size:
        if done == round_end:
            round_end = size
            if size - done > _WIDE_ROUND + len(scratch.bitmap) // 4:
                _sort(queue, done, size, scratch.bitmap)
        node = np.uint32(queue[done])
        done += 1
        if done + _AHEAD < size:
            prefetch(edges.starts, queue[np.uint32(done + _AHEAD)])
            soon = edges.starts[np.uint32(queue[np.uint32(done + _AHEAD // 2)])]
            prefetch(edges.ends, soon)
            prefetch(edges.live, soon)
            prefetch(edges.open, soon)
        stop = edges.starts[node + 1]
        for first in range(edges.starts[node], stop, LANES):
            tosses += 1
            hits = toss(key, edges.live, first, stop)
            near_misses = toss(key, edges.open, first, stop) & ~hits
            while near_misses:
                lane = lowest_bit(near_misses)
                near_misses &= near_misses - 1
                end = np.uint32(edges.ends[np.uint32(first + lane)])
                scratch.frontier[end] = run
                hits |= int(campaign.rank[end] < turn) << lane
            while hits:
                end = np.uint32(edges.ends[np.uint32(first + lowest_bit(hits))])
                hits &= hits - 1
                # No branch: whether the node is new cannot be predicted.
                queue[np.uint32(size)] = end
                size += int(active[end] != run)
                active[end] = run
    return size, tosses


@inlined
def _count(nodes: Ints, start: int, stop: int, values: Floats, counts: Ints) -> float:
    value = 0.0
    for place in range(start, stop):
        node = np.uint32(nodes[np.uint32(place)])
        counts[node] += 1
        value += values[node]
    return value


@bare_kernel
def _run(campaign: CascadeInputs, scratch: _Scratch, tally: Tally, start: int, stop: int) -> None:
    """Add the cascades `start` to `stop` to the tally.

    `queue[:size]` holds the nodes reached, in order. A mark in `active` or `frontier` counts only
    while it equals `run`, so nothing is cleared. After each rank, the queue is what the same coins
    would reach with the boosts up to that rank in place from the start.
    """
    queue, seeds = scratch.queue, len(campaign.seeds)
    for sample in range(start, stop):
        key, run = sample_key(campaign.stream, sample), sample - start + 1
        for place in range(seeds):
            queue[place] = campaign.seeds[place]
            scratch.active[queue[place]] = run
        size, tosses = _spread(campaign, scratch, key, run, 0, 0, seeds)
        before = _count(queue, seeds, size, campaign.values, tally.reached)
        gain = 0.0
        for rank in range(len(campaign.boosted)):
            node = campaign.boosted[rank]
            if scratch.frontier[node] == run and scratch.active[node] != run:
                scratch.active[node] = run
                queue[size] = node
                grown, more = _spread(campaign, scratch, key, run, rank + 1, size, size + 1)
                added = _count(queue, size, grown, campaign.values, tally.gained)
                size, tosses, gain = grown, tosses + more, gain + added
                tally.moments[rank, ADDED_SQUARED] += added * added
            tally.moments[rank, GAIN] += gain
            tally.moments[rank, GAIN_SQUARED] += gain * gain
        tally.totals[BEFORE] += before
        tally.totals[BEFORE_SQUARED] += before * before
        tally.totals[AFTER_SQUARED] += (before + gain) * (before + gain)
        tally.totals[WORK] += 1 + tosses + size + len(campaign.boosted) // 4
