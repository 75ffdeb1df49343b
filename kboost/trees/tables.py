"""Fill DP-Boost's tables from the leaves up, and read the best set back from the top down.

A slot's table holds the paper's g′(v, κ, c, f) at [f, c, κ]: the largest rounded boost at and
below the place with exactly κ boosts, or −∞ where no κ nodes give this c. A node's own boost is
counted at its own place, never at its junctions.
"""

from typing import NamedTuple

import numpy as np

from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.progress import Progress
from kboost.trees.messages import either
from kboost.trees.ranges import (
    C,
    F,
    Ranges,
    chance_of,
    from_child,
    from_parent,
    round_down,
    slot_of,
)
from kboost.trees.rounding import Choices
from kboost.trees.structure import NOBODY, TOP

LOOK_UP_STEPS = 40  # finding three rows costs about as much as this many additions
STEPS_BETWEEN_REPORTS = 100_000_000


class Tables(NamedTuple):
    choices: Choices
    ranges: Ranges
    start: Ints  # of each slot's table
    entries: Floats


def table_sizes(choices: Choices, ranges: Ranges) -> Floats:
    """The entries of each slot. They are floats, as a hopeless request can overflow an integer."""
    in_use = np.stack([np.ones_like(choices.junction), choices.junction & (choices.options > 1)], 1)
    rows = ranges.size.prod(axis=0, dtype=float).reshape(-1, 2)
    return np.ravel(in_use * rows * (choices.most + 1)[:, None])


def count_steps(choices: Choices, ranges: Ranges) -> float:
    """The work of filling all tables."""
    tree, places, total = choices.tree, np.arange(len(choices.junction)), 0.0
    splits = (choices.most[tree.left] + 1.0) * (choices.most[tree.right] + 1) + LOOK_UP_STEPS
    for b in range(2):
        c, f = ranges.size[:, 2 * places + b * choices.junction]
        total += (splits * c[tree.left] * c[tree.right] * f)[TOP:] @ (choices.options[TOP:] > b)
    return float(total)


def best_places(choices: Choices, ranges: Ranges, progress: Progress) -> tuple[Flags, float]:
    """The places to boost, and their rounded boost."""
    start = np.append(0, np.cumsum(table_sizes(choices, ranges))).astype(np.int64)
    tables = Tables(choices, ranges, start, np.full(start[-1], -np.inf))
    tables.entries[start[2 * NOBODY]] = 0.0
    places = len(choices.junction)
    turn, row, done, total = 2 * places - 1, 0, 0, count_steps(choices, ranges)
    while turn >= 2 * TOP:
        progress(min(done / total, 1.0), "Filling the tables")
        turn, row, steps = _fill(tables, turn, row)
        done += steps
    by_boosts = tables.entries[start[2 * TOP] : start[2 * TOP + 1]]
    wanted = np.zeros((places, 4), np.int64)
    wanted[TOP, 2] = by_boosts.argmax()
    _trace_back(tables, wanted)
    return (wanted[:, 3] == 1) & ~choices.junction, float(by_boosts.max())


@inlined
def _row(tables: Tables, slot: int, f: int, c: int) -> slice:
    width = tables.choices.most[slot // 2] + 1
    first = tables.start[slot] + (f * tables.ranges.size[C, slot] + c) * width
    return slice(first, first + width)


@inlined
def _subproblem(
    tables: Tables, place: int, b: int, f: int, c_left: int, c_right: int
) -> tuple[int, int, int, float]:
    """The paper's consistent subproblem: c, each child's f, and the place's own activation.

    Every c and f is an index. A seed's messages have a single value, so it needs no special case.
    """
    choices, ranges = tables.choices, tables.ranges
    left, right = choices.tree.left[place], choices.tree.right[place]
    by_parent = chance_of(ranges, from_parent(choices, ranges, place, b), f)
    by_left = chance_of(ranges, from_child(choices, ranges, left, b), c_left)
    by_right = chance_of(ranges, from_child(choices, ranges, right, b), c_right)
    by_children = either(by_left, by_right)
    return (
        round_down(ranges, C, slot_of(choices, place, b), by_children),
        round_down(ranges, F, slot_of(choices, left, b), either(by_parent, by_right)),
        round_down(ranges, F, slot_of(choices, right, b), either(by_parent, by_left)),
        either(by_children, by_parent),
    )


@inlined
def _own_terms(tables: Tables, place: int) -> tuple[float, float]:
    """What a rise in the place's activation is worth, and its activation with no boosts."""
    tree = tables.choices.tree
    worth = 0.0 if tree.seed[place] else tree.value[place]
    return worth, _subproblem(tables, place, 0, 0, 0, 0)[3]


@bare_kernel
def _fill(tables: Tables, turn: int, row: int) -> tuple[int, int, int]:
    """Work for a while. Returns the turn (2 · place + b) and row to go on at, and the steps."""
    choices, counts, steps = tables.choices, tables.ranges.size, 0
    while turn >= 2 * TOP:
        place, b = turn // 2, turn % 2
        if b < choices.options[place]:
            slot = slot_of(choices, place, b)
            left = slot_of(choices, choices.tree.left[place], b)
            right = slot_of(choices, choices.tree.right[place], b)
            own_boosts = 0 if choices.junction[place] else b
            worth, before = _own_terms(tables, place)
            while row < counts[F, slot] * counts[C, left]:
                if steps >= STEPS_BETWEEN_REPORTS:
                    return turn, row, steps
                f, c_left = row // counts[C, left], row % counts[C, left]
                for c_right in range(counts[C, right]):
                    c, f_left, f_right, after = _subproblem(tables, place, b, f, c_left, c_right)
                    one = tables.entries[_row(tables, left, f_left, c_left)]
                    other = tables.entries[_row(tables, right, f_right, c_right)]
                    out = tables.entries[_row(tables, slot, f, c)][own_boosts:]
                    _share_boosts(one, other, worth * (after - before), out)
                    steps += len(one) * len(other) + LOOK_UP_STEPS
                row += 1
        turn, row = turn - 1, 0
    return turn, row, steps


@inlined
def _share_boosts(one: Floats, other: Floats, own_gain: float, out: Floats) -> None:
    """Raise out[i + j] to one[i] + other[j] + own_gain."""
    if len(one) > len(other):  # the inner loop is the one that runs on vectors
        one, other = other, one
    for i in range(min(len(one), len(out))):
        if one[i] > -np.inf:
            gain, shifted = one[i] + own_gain, out[i:]
            for j in range(min(len(other), len(shifted))):
                shifted[j] = max(shifted[j], gain + other[j])


@bare_kernel
def _trace_back(tables: Tables, wanted: Ints) -> None:
    """Fill in each place's (f, c, κ, b), by finding again the choice that made its entry."""
    choices, counts = tables.choices, tables.ranges.size
    for place in range(TOP, len(wanted)):
        f, c_wanted, boosts = wanted[place, 0], wanted[place, 1], wanted[place, 2]
        junction = choices.junction[place]
        if boosts == 0:
            continue
        left, right = choices.tree.left[place], choices.tree.right[place]
        worth, before = _own_terms(tables, place)
        best = -np.inf
        for b in range(choices.options[place]):
            if junction and b != wanted[choices.tree.parent[place], 3]:
                continue
            shared = boosts if junction else boosts - b
            left_slot, right_slot = slot_of(choices, left, b), slot_of(choices, right, b)
            for pair in range(counts[C, left_slot] * counts[C, right_slot]):
                c_left, c_right = pair // counts[C, right_slot], pair % counts[C, right_slot]
                c, f_left, f_right, after = _subproblem(tables, place, b, f, c_left, c_right)
                if c != c_wanted:
                    continue
                one = tables.entries[_row(tables, left_slot, f_left, c_left)]
                other = tables.entries[_row(tables, right_slot, f_right, c_right)]
                for i in range(max(shared - len(other) + 1, 0), min(shared + 1, len(one))):
                    gain = one[i] + other[shared - i] + worth * (after - before)
                    if gain > best:
                        best, wanted[place, 3] = gain, b
                        wanted[left, 0], wanted[left, 1], wanted[left, 2] = f_left, c_left, i
                        wanted[right, 0], wanted[right, 1] = f_right, c_right
                        wanted[right, 2] = shared - i
