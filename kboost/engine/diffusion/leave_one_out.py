"""What each seed and boost adds to all the others, on the same cascades.

Playing a cascade once without each of k purchases would take k times as long. Instead the list is
halved again and again: one half is put in place, the other half is gone through in the same way,
and the first is then undone. So each purchase is put in place about log k times. The order does
not matter, since a cascade's end depends only on who is seeded and boosted.
"""

from typing import Any, NamedTuple

import numpy as np

from kboost.engine.diffusion.cascades import (
    UNBOOSTED,
    CascadeInputs,
    Marks,
    begin,
    new_marks,
    run_ranges,
    spread,
)
from kboost.engine.diffusion.coins import lowest_bit, sample_key
from kboost.engine.diffusion.starts import accepts, buys_if_boosted
from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.model.arrays import Floats, Ints

# Columns of `Losses.sums`. The last two count the runs that reach the purchase's own person.
LOST, LOST_SQUARED, REACHED_WITHOUT, REACHED_WITH = range(4)
# The ranks of boosted nodes here. Cascades spread with those below `_WAITING` in place.
_IN_PLACE, _WAITING = range(2)
# Entries of `_History.counters`.
_ENTRIES, _STEP, _WORK = range(3)


class Losses(NamedTuple):
    """Sums over cascades. Those of separate ranges add up."""

    sums: Floats  # a row for each of the campaign's `boosted`
    work: float  # in tosses


class _History(NamedTuple):
    """What it takes to undo the latest purchases. A step puts one block of them in place."""

    known_level: Ints  # each node's level before the purchase at hand
    entered_in: Ints  # the last step that gave each node an entry
    entry_node: Ints  # these two list the nodes that each step raised, with their levels before it
    entry_level: Ints
    entries_before: Ints  # for each size of block, the number of entries before its step
    level_if_boosted: Ints  # for each size of block and each purchase, as it was before that step
    counters: Ints


def run_losses(people: Ints, campaign: CascadeInputs, start: int, stop: int) -> Losses:
    """Play the runs from `start` up to `stop`. `people` has the person of each purchase."""
    n = len(campaign.values)
    purchases = len(campaign.boosted)
    halvings = (purchases - 1).bit_length()
    # Without a deadline a node is raised only once. With one, each step can raise it further.
    most_entries = n * (halvings + 2 if campaign.tick else 1)
    sums = np.zeros((purchases, 4))
    work = 0.0
    rank = np.where(campaign.rank == UNBOOSTED, UNBOOSTED, _WAITING).astype(np.int32)
    campaign = campaign._replace(rank=rank)
    for first, last in run_ranges(campaign, start, stop):
        history = _History(
            known_level=np.zeros(n, np.int32),
            entered_in=np.zeros(n, np.int64),
            entry_node=np.empty(most_entries, np.int32),
            entry_level=np.empty(most_entries, np.int32),
            entries_before=np.zeros(halvings, np.int64),
            level_if_boosted=np.zeros((halvings, purchases), np.int32),
            counters=np.zeros(3, np.int64),
        )
        _run(campaign, new_marks(n), history, people.astype(np.int32), sums, first, last)
        work += history.counters[_WORK] + (last - first) * purchases * (halvings + 1) / 2
    return Losses(sums, work)


@inlined
def _spread_on_record(
    campaign: CascadeInputs,
    marks: Marks,
    history: _History,
    key: int,
    floor: int,
    level: int,
    size: int,
) -> float:
    """Spread from queue[:size], and enter whom that raises. Returns the value newly reached."""
    size, _, tosses = spread(campaign, marks, key, floor, level, _WAITING, size)
    counters = history.counters
    counters[_WORK] += 1 + 2 * size + tosses
    value = 0.0
    for place in range(size):
        node = marks.queue[place]
        if history.known_level[node] < floor:
            value += campaign.values[node]
        if history.entered_in[node] != counters[_STEP]:
            history.entered_in[node] = counters[_STEP]
            history.entry_node[counters[_ENTRIES]] = node
            history.entry_level[counters[_ENTRIES]] = history.known_level[node]
            counters[_ENTRIES] += 1
        history.known_level[node] = marks.level[node]
    return value


@inlined
def _put_in_place(
    campaign: CascadeInputs,
    marks: Marks,
    history: _History,
    key: int,
    floor: int,
    first: int,
    last: int,
) -> float:
    """Add the purchases from `first` up to `last` in one step. Returns the value that they won."""
    history.counters[_STEP] += 1
    top = floor + campaign.deadline
    value = 0.0
    for place in range(first, min(last, len(campaign.boosted))):
        node: Any = np.uint32(campaign.boosted[place])
        if place < campaign.added_seeds:
            level = top if accepts(campaign.starts, key, node) else 0
        else:
            campaign.rank[node] = _IN_PLACE
            buys_alone = buys_if_boosted(campaign.starts, key, node)
            level = top if buys_alone else marks.level_if_boosted[node]
        if level >= floor and level > marks.level[node]:
            marks.queue[0] = node
            marks.level[node] = level
            value += _spread_on_record(campaign, marks, history, key, floor, level, 1)
    return value


@inlined
def _boosts_around(campaign: CascadeInputs, place: int, bit: int) -> tuple[int, int]:
    """Return the range of the boosts whose places agree with `place` in all bits above `bit`."""
    first = place >> (bit + 1) << (bit + 1)
    return max(first, campaign.added_seeds), min(first + (2 << bit), len(campaign.boosted))


@inlined
def _remember(
    campaign: CascadeInputs, marks: Marks, history: _History, place: int, bit: int
) -> None:
    """Note the state in which both halves of the block around `place` are still waiting."""
    history.entries_before[bit] = history.counters[_ENTRIES]
    first, last = _boosts_around(campaign, place, bit)
    for other in range(first, last):
        history.level_if_boosted[bit, other] = marks.level_if_boosted[campaign.boosted[other]]


@inlined
def _undo(campaign: CascadeInputs, marks: Marks, history: _History, place: int, bit: int) -> None:
    """Return to the state that `_remember` noted for this block."""
    for entry in range(history.counters[_ENTRIES] - 1, history.entries_before[bit] - 1, -1):
        node = history.entry_node[entry]
        marks.level[node] = history.entry_level[entry]
        history.known_level[node] = history.entry_level[entry]
    history.counters[_ENTRIES] = history.entries_before[bit]
    first, last = _boosts_around(campaign, place, bit)
    for other in range(first, last):
        campaign.rank[campaign.boosted[other]] = _WAITING
        marks.level_if_boosted[campaign.boosted[other]] = history.level_if_boosted[bit, other]


@bare_kernel
def _run(
    campaign: CascadeInputs,
    marks: Marks,
    history: _History,
    people: Ints,
    sums: Floats,
    start: int,
    stop: int,
) -> None:
    """Add the runs from `start` up to `stop` to the sums. Between runs, all boosts are waiting.

    Each bit of a purchase's place names one block of the others: those whose places first differ
    from it in that bit. From one place to the next, only the blocks of the lower bits change.
    """
    for sample in range(start, stop):
        key = sample_key(campaign.stream, sample)
        floor = (sample - start + 1) * (campaign.deadline + 1)
        top = floor + campaign.deadline
        history.counters[_ENTRIES] = 0
        history.counters[_STEP] += 1
        starters = begin(campaign, marks, key, top)
        _spread_on_record(campaign, marks, history, key, floor, top, starters)

        for place in range(len(campaign.boosted)):
            highest_bit = len(history.entries_before) - 1
            if place > 0:
                highest_bit = lowest_bit(place)
                _undo(campaign, marks, history, place, highest_bit)
            for bit in range(highest_bit, -1, -1):
                _remember(campaign, marks, history, place, bit)
                first = ((place >> bit) ^ 1) << bit
                _put_in_place(campaign, marks, history, key, floor, first, first + (1 << bit))

            sums[place, REACHED_WITHOUT] += marks.level[people[place]] >= floor
            lost = _put_in_place(campaign, marks, history, key, floor, place, place + 1)
            sums[place, REACHED_WITH] += marks.level[people[place]] >= floor
            sums[place, LOST] += lost
            sums[place, LOST_SQUARED] += lost * lost

        for place in range(campaign.added_seeds, len(campaign.boosted)):
            campaign.rank[campaign.boosted[place]] = _WAITING
