"""The rounded values that each message can take, and so the size of DP-Boost's tables.

For the place v with parent u, c is ap(v\\u) and f is ap(u\\v). The paper keeps the multiples of δ
between a message's value with no boosts and with all. We keep only values that boosts can
produce, more than a step apart. They are never more, and rounding down to one loses no more.

A junction's messages depend on whether its node is boosted (b), so it has a slot for each b.
"""

from typing import NamedTuple

import numpy as np

from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.model.arrays import Floats, Ints
from kboost.trees.messages import either, sibling_of
from kboost.trees.rounding import Choices, Rounding
from kboost.trees.structure import TOP

C, F = 0, 1
MAX_VALUES = 20_000_000
MAX_LISTING_STEPS = 150_000_000  # so that a refusal is prompt
LAST_DIGITS = 1 + 1e-14  # the same chance, computed in another order, can differ by this factor


class Ranges(NamedTuple):
    """The message C or F of a slot takes `size` rising values, from `values[start]` on."""

    values: Floats
    start: Ints  # [C or F, slot]
    size: Ints


class Feed(NamedTuple):
    """A message's values, and the probability of the edge that brings it to a place."""

    start: int
    size: int
    p: float


def ranges_of(choices: Choices, rounding: Rounding, loss: float) -> Ranges | None:
    """The ranges that lose at most `loss` of the spread, or None if they are far too large."""
    slots = 2 * len(choices.junction)
    ranges = Ranges(np.zeros(MAX_VALUES + 2 * slots), *np.zeros((2, 2, slots), np.int64))
    ranges.size[:] = 1  # until a message is listed, its one value is values[0] = 0
    steps = np.stack([rounding.c_step, rounding.f_step])
    steps[np.isfinite(steps)] *= loss
    cursors = np.zeros((2, int(MAX_LISTING_STEPS**0.5) + 1), np.int64)
    return ranges if _list_messages(choices, steps, ranges, cursors) else None


@inlined
def slot_of(choices: Choices, place: int, b: int) -> int:
    return 2 * place + (b if choices.junction[place] else 0)


@inlined
def from_child(choices: Choices, ranges: Ranges, child: int, b: int) -> Feed:
    slot = slot_of(choices, child, b)
    return Feed(ranges.start[C, slot], ranges.size[C, slot], choices.p_up[b, child])


@inlined
def from_parent(choices: Choices, ranges: Ranges, place: int, b: int) -> Feed:
    slot = slot_of(choices, place, b)
    return Feed(ranges.start[F, slot], ranges.size[F, slot], choices.p_down[b, place])


@inlined
def chance_of(ranges: Ranges, feed: Feed, index: int) -> float:
    return ranges.values[feed.start + index] * feed.p


@inlined
def round_down(ranges: Ranges, message: int, slot: int, chance: float) -> int:
    """The index of the largest value of a message that is not above `chance`, or else 0."""
    start, low, high = ranges.start[message, slot], 0, ranges.size[message, slot]
    while high - low > 1:
        middle = (low + high) // 2
        if ranges.values[start + middle] <= chance * LAST_DIGITS:
            low = middle
        else:
            high = middle
    return low


@bare_kernel
def _list_messages(choices: Choices, steps: Floats, ranges: Ranges, cursors: Ints) -> bool:
    """List every c from the leaves up, then every f from the top down. False if it gives up."""
    tree, places = choices.tree, len(choices.junction) - TOP - 1
    used, allowance = 1, MAX_LISTING_STEPS + 8 * places
    for turn in range(2 * places):
        message, place = (C, TOP + places - turn) if turn < places else (F, TOP + 1 + turn - places)
        sender = place if message == C else tree.parent[place]
        options, split = choices.options[sender], choices.junction[place]
        for b in range(options if split else 1):
            slot = 2 * place + b
            ranges.start[message, slot] = used
            if tree.seed[sender]:
                ranges.values[used] = 1.0
            else:
                feeds = (
                    _feeds(choices, ranges, message, place, b),
                    _feeds(choices, ranges, message, place, options - 1),
                )
                cases = 1 if split else options
                out = ranges.values[used : len(ranges.values) - 2 * (2 * places - turn)]
                count, spent = _thin(
                    ranges, feeds, cursors[:cases], steps[message, place], out, allowance
                )
                if count < 0:
                    return False
                ranges.size[message, slot] = count
                allowance -= spent
            used += ranges.size[message, slot]
    return True


@inlined
def _feeds(choices: Choices, ranges: Ranges, message: int, place: int, b: int) -> tuple[Feed, Feed]:
    """The two messages that a message is made of, the one with fewer values first."""
    tree = choices.tree
    if message == C:
        one = from_child(choices, ranges, tree.left[place], b)
        other = from_child(choices, ranges, tree.right[place], b)
    else:
        one = from_parent(choices, ranges, tree.parent[place], b)
        other = from_child(choices, ranges, sibling_of(tree, place), b)
    return (one, other) if one.size <= other.size else (other, one)


@inlined
def _thin(
    ranges: Ranges,
    feeds: tuple[tuple[Feed, Feed], tuple[Feed, Feed]],
    cursors: Ints,
    step: float,
    out: Floats,
    allowance: int,
) -> tuple[int, int]:
    """Of all that two feeds can add up to, keep the least, the least over a step above it, …

    `cursors` has a row for each pair of feeds in use. Returns the number kept, or −1 if that takes
    too long, and the steps spent.
    """
    spent = 0
    for case in range(len(cursors)):
        few, many = feeds[case]
        if few.size > cursors.shape[1]:
            return -1, spent
        for row in range(few.size):
            cursors[case, row] = 0
    count, covered = 0, -1.0
    while covered < 1:
        least = np.inf
        for case in range(len(cursors)):
            few, many = feeds[case]
            for row in range(few.size):
                spent += 1
                chance = chance_of(ranges, few, row)
                while cursors[case, row] < many.size:
                    total = either(chance, chance_of(ranges, many, cursors[case, row]))
                    if total > covered:
                        least = min(least, total)
                        break
                    cursors[case, row] += 1
                    spent += 1
        if least == np.inf:
            break
        if count == len(out) or spent > allowance:
            return -1, spent
        out[count] = least
        count += 1
        covered = least * LAST_DIGITS + step
    return count, spent
