"""Who starts a campaign by chance, at round 0.

There are three ways, each with a coin of its own for every person: they buy alone, a boost makes
them buy, or they are seeded and accept. So the first coin falls alike whoever is seeded or
boosted, and two plans can be compared on the same cascades.
"""

import math
from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import sample_key, uniform
from kboost.engine.runtime.jit import inlined
from kboost.model.arrays import Floats, Ints
from kboost.model.problem import Problem

# A sample's key gives further keys by these numbers, which nothing else uses.
_ALONE, _BY_BOOST, _ACCEPTS = range(-110, -107)


class LoneBuyers(NamedTuple):
    """Those who may buy alone, laid end to end with lengths of −log(1 − chance).

    A person buys if a Poisson process of rate 1 puts a point on their length. Skipping from point
    to point takes time for each buyer, and none for the many who do not buy.
    """

    nodes: Ints
    ends: Floats  # where each one's length ends
    guide: Ints  # for each of as many equal slices of the whole, the first person who is in it

    @classmethod
    def of(cls, chances: Floats) -> "LoneBuyers":
        nodes = np.flatnonzero((chances > 0) & (chances < 1))
        ends = np.cumsum(-np.log1p(-chances[nodes]))
        slice_starts = np.linspace(0, ends.max(initial=0), len(nodes), endpoint=False)
        guide = np.searchsorted(ends, slice_starts)
        return cls(nodes.astype(np.int32), ends, guide.astype(np.int32))


class Starts(NamedTuple):
    """Everyone who may start, besides those who start for sure."""

    alone: LoneBuyers
    seeds: Ints  # who may decline
    boosted: Ints  # whose boost is in place, and may make them buy
    acceptance: Floats  # of each node
    by_boost: Floats  # each node's chance that a boost makes it buy, if it would not buy alone
    boosts_can_start: bool  # whether any of those is above 0, which spares kernels the look

    @classmethod
    def of(cls, problem: Problem) -> "Starts":
        """A boost that is neither in place nor allowed gets no chance."""
        alone = problem.organic_unboosted
        is_in_place = problem.organic > alone
        by_boost = added_chance(alone, problem.organic_boosted) * (problem.eligible | is_in_place)
        seeds = problem.seeds[problem.acceptance[problem.seeds] < 1]
        return cls(
            alone=LoneBuyers.of(alone),
            seeds=seeds.astype(np.int32),
            boosted=np.flatnonzero(is_in_place).astype(np.int32),
            acceptance=np.array(problem.acceptance),
            by_boost=by_boost,
            boosts_can_start=bool(by_boost.any()),
        )


def added_chance(low: Floats, high: Floats) -> Floats:
    """The chance of a second, independent try that raises the chance `low` to `high`."""
    return np.divide(high - low, 1 - low, out=np.zeros(len(low)), where=high > low)


@inlined
def accepts(starts: Starts, key: int, node: int) -> bool:
    """Whether a node takes part, if it is seeded in the sample with this key."""
    return uniform(sample_key(key, _ACCEPTS), node) < starts.acceptance[node]


@inlined
def buys_if_boosted(starts: Starts, key: int, node: int) -> bool:
    """Whether a boost makes a node buy, in the sample with this key."""
    if not starts.boosts_can_start:
        return False
    return uniform(sample_key(key, _BY_BOOST), node) < starts.by_boost[node]


@inlined
def enqueue(queue: Ints, size: int, levels: Ints, node: int, level: int) -> int:
    """Put a node at the highest level, and in the queue unless it is there. Returns the size."""
    if levels[node] == level:
        return size
    levels[node] = level
    queue[size] = node
    return size + 1


@inlined
def draw_starters(
    starts: Starts, key: int, queue: Ints, size: int, levels: Ints, level: int
) -> int:
    """Enqueue everyone who starts by chance in the sample with this key. Returns the size."""
    for node in starts.seeds:
        if accepts(starts, key, node):
            size = enqueue(queue, size, levels, node, level)
    for node in starts.boosted:
        if buys_if_boosted(starts, key, node):
            size = enqueue(queue, size, levels, node, level)

    nodes, ends, guide = starts.alone
    if len(nodes) == 0:
        return size
    alone_key = sample_key(key, _ALONE)
    slices_per_length = len(guide) / ends[-1]
    point = 0.0
    for number in range(len(nodes)):
        point -= math.log(1.0 - uniform(alone_key, number))
        if point >= ends[-1]:
            break
        place = guide[min(int(point * slices_per_length), len(guide) - 1)]
        while ends[place] <= point:
            place += 1
        size = enqueue(queue, size, levels, nodes[place], level)
        point = ends[place]  # a second point on the same person would change nothing
    return size
