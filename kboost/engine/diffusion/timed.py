"""Paired cascades in time: without boosts, and then with each further seed and boost in turn.

Each try has a delay, so a person's period is the length of the shortest path to them. A person who
is reached sooner than before tries their friends again, with the same delays.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import LANES, lowest_bit, sample_key, toss, uniform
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
from kboost.engine.diffusion.timing import TimedTries, Timing
from kboost.engine.runtime.jit import inlined, kernel
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.fitted.running import NEVER

IN_PLACE = -1  # the rank of a boost that holds from the start
HIT_WORK = 6  # finding a try's period takes about as long as so many tosses
# A sample's key gives further keys by these numbers, which nothing else uses.
_FRIENDS, _ORGANIC, _SEEDING = range(-120, -117)


class TimedInputs(NamedTuple):
    """What all runs of one simulation share. The other fields are as in `CascadeInputs`."""

    timing: Timing
    seeds: Ints  # who start at once and for sure
    offered: Ints  # seeds who may decline, or answer late
    values: Floats
    boosted: Ints
    rank: Ints
    stream: int
    added_seeds: int


class _Run(NamedTuple):
    """The state of the run at hand."""

    period: Ints  # in which each person buys, or `NEVER`
    period_if_boosted: Ints  # the earliest in which a boost would have won each person so far
    buyers: Ints  # in the order in which they were first reached
    waiting: Ints  # a ring of those whose period has fallen since they last tried their friends
    is_waiting: Flags
    counters: Ints


# Entries of `_Run.counters`. The first three count places in `buyers` and `waiting`.
_BUYERS, _FIRST_WAITING, _LAST_WAITING, _WORK = range(4)


@kernel
def run_timed(
    campaign: TimedInputs, tally: Tally, singles: SingleRuns, start: int, stop: int
) -> None:
    """Add the runs from `start` up to `stop` to the tally, whose rounds are steps of time."""
    n = len(campaign.values)
    run = _Run(
        np.full(n, NEVER, np.int64),
        np.full(n, NEVER, np.int64),
        np.empty(n, np.int64),
        np.empty(n, np.int64),
        np.zeros(n, np.bool_),
        np.zeros(4, np.int64),
    )
    for sample in range(start, stop):
        key = sample_key(campaign.stream, sample)
        before = _play_without_boosts(campaign, run, tally, key)
        after = before + _play_turns(campaign, run, tally, key)
        tally.totals[BEFORE] += before
        tally.totals[BEFORE_SQUARED] += before * before
        tally.totals[AFTER_SQUARED] += after * after
        tally.totals[WORK] += 1 + run.counters[_WORK] + n // LANES + len(campaign.boosted) // 4
        if len(singles.values):
            singles.values[sample - start] = after
            for column, node in enumerate(singles.nodes):
                singles.reached[sample - start, column] = run.period[node] < NEVER
        for node in run.buyers[: run.counters[_BUYERS]]:
            run.period[node] = NEVER
        for node in campaign.boosted:
            run.period_if_boosted[node] = NEVER
        run.counters[:] = 0


@inlined
def _play_without_boosts(campaign: TimedInputs, run: _Run, tally: Tally, key: int) -> float:
    """Play and tally the cascade in which nobody has had a turn. Returns the value that it won."""
    timing, n = campaign.timing, len(campaign.values)
    for node in campaign.seeds:
        _reach(timing, run, int(node), 0)
    sure = run.counters[_BUYERS]
    for node in campaign.offered:
        _offer(timing, run, key, int(node))
    own_key = sample_key(key, _ORGANIC)
    for first in range(0, n, LANES):
        hits: Any = toss(own_key, timing.organic.limits, first, n)
        while hits:
            person = first + lowest_bit(hits)
            hits &= hits - 1
            plain, boosted = _delays(timing.organic, own_key, person, timing.now)
            _try(campaign, run, person, plain, boosted, 0)
    _spread(campaign, run, key, 0)

    value = 0.0
    for node in run.buyers[sure : run.counters[_BUYERS]]:
        tally.reached[node] += 1
        tally.rounds[min(run.period[node] // timing.step, LAST_ROUND)] += campaign.values[node]
        value += campaign.values[node]
    return value


@inlined
def _play_turns(campaign: TimedInputs, run: _Run, tally: Tally, key: int) -> float:
    """Add each further seed and boost to the cascade, in turn. Returns the value that they won."""
    gain = 0.0
    for rank in range(len(campaign.boosted)):
        node, known = int(campaign.boosted[rank]), run.counters[_BUYERS]
        if rank < campaign.added_seeds:
            _offer(campaign.timing, run, key, node)
        elif run.period_if_boosted[node] < run.period[node]:
            _reach(campaign.timing, run, node, run.period_if_boosted[node])
        if run.counters[_FIRST_WAITING] < run.counters[_LAST_WAITING]:
            _spread(campaign, run, key, rank + 1)
            added = 0.0
            for buyer in run.buyers[known : run.counters[_BUYERS]]:
                tally.gained[buyer] += 1
                added += campaign.values[buyer]
            tally.moments[rank, ADDED_SQUARED] += added * added
            gain += added
        tally.moments[rank, GAIN] += gain
        tally.moments[rank, GAIN_SQUARED] += gain * gain
    return gain


@inlined
def _spread(campaign: TimedInputs, run: _Run, key: int, turn: int) -> None:
    """Let all who wait try their friends, with the boosts of rank below `turn` in place."""
    timing, counters, own_key = campaign.timing, run.counters, sample_key(key, _FRIENDS)
    while counters[_FIRST_WAITING] < counters[_LAST_WAITING]:
        buyer = run.waiting[counters[_FIRST_WAITING] % len(run.waiting)]
        counters[_FIRST_WAITING] += 1
        run.is_waiting[buyer] = False
        began, last = run.period[buyer], timing.starts[buyer + 1]
        for first in range(timing.starts[buyer], last, LANES):
            hits: Any = toss(own_key, timing.friends.limits, first, last)
            counters[_WORK] += 1
            while hits:
                edge = first + lowest_bit(hits)
                hits &= hits - 1
                plain, boosted = _delays(timing.friends, own_key, edge, timing.passed[buyer])
                friend = int(timing.ends[edge])
                _try(campaign, run, friend, began + plain, began + boosted, turn)


@inlined
def _try(
    campaign: TimedInputs, run: _Run, person: int, plain: int, boosted: int, turn: int
) -> None:
    """A try would win a person in one period without a boost, and in another with one."""
    run.counters[_WORK] += HIT_WORK
    rank = campaign.rank[person]
    if turn <= rank < len(campaign.boosted):
        run.period_if_boosted[person] = min(run.period_if_boosted[person], boosted)
    _reach(campaign.timing, run, person, boosted if rank < turn else plain)


@inlined
def _offer(timing: Timing, run: _Run, key: int, person: int) -> None:
    own_key = sample_key(key, _SEEDING)
    if toss(own_key, timing.seeding.limits, person, person + 1):
        _reach(timing, run, person, _delays(timing.seeding, own_key, person, 0)[0])


@inlined
def _reach(timing: Timing, run: _Run, person: int, period: int) -> None:
    if period >= min(run.period[person], timing.periods):
        return
    counters = run.counters
    if run.period[person] == NEVER:
        run.buyers[counters[_BUYERS]] = person
        counters[_BUYERS] += 1
    run.period[person] = period
    if not run.is_waiting[person]:
        run.is_waiting[person] = True
        run.waiting[counters[_LAST_WAITING] % len(run.waiting)] = person
        counters[_LAST_WAITING] += 1


@inlined
def _delays(tries: TimedTries, key: int, unit: int, passed: int) -> tuple[int, int]:
    """The delay without and with a boost, of a try whose coin says that it succeeds with one."""
    resistance = -math.log1p(-uniform(key, unit) * tries.chance[unit])
    plain = _delay(tries.elapsed, passed, resistance, tries.rate[unit])
    return plain, _delay(tries.elapsed, passed, resistance, tries.boosted_rate[unit])


@inlined
def _delay(elapsed: Floats, passed: int, resistance: float, rate: float) -> int:
    """`rate` is what is left after `passed` periods, and runs out as the rest of `elapsed` does."""
    if resistance >= rate:
        return NEVER
    start = min(passed, len(elapsed) - 1)
    share = elapsed[start] + resistance / rate * (elapsed[-1] - elapsed[start])
    low, high = start, len(elapsed) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if elapsed[middle] <= share:
            low = middle
        else:
            high = middle
    return low - start
