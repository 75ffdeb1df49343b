"""Choosing the two columns that hold an edge's ends, by scoring every pair of columns.

The two ends of a network hold the same sort of value and share many values. A row id, a date or
a column of provenance does not. Names and position count too, and decide where nothing is shared,
as in a star or in two-mode data.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise

from kboost.io.edges.profiles import MIN_ROWS, Profile
from kboost.io.tables import names
from kboost.io.tables.table import Table
from kboost.io.tables.values import DATE, FRACTION, TEXT, WORDS, id_style
from kboost.model.ingest.vocabulary import key, measure_role, words_of

# What speaks for a pair, in points.
SHARED = 6.0  # at most; half of it for small numbers, which any two columns may share
NAMED = 5.0  # as source and target
LOOSELY_NAMED = 3.5  # as "shipped from" and "shipped to"
HALF_NAMED = 2.0  # only one of the two
NAMED_ALIKE = 1.0  # as from_id and to_id, and not from_id and to_name
PLAINLY_MEANT = 3.0  # stands in for shared values, where such names are side by side
REFERRAL = 5.0  # stands in for them too: most who are referred never refer anyone
ONE_ROW_EACH = 2.0  # for the person whose answers are listed in numbered columns
FIRST_TWO = 3.5
NAMES_NODES = 0.5  # for each
FIRST_OF_EQUALS = 0.4
# What speaks against it.
MEASURE, NOT_NODES, DESCRIBES_OTHERS = 6.0, 3.0, 3.0
ROW_ID, TRAIT, CLOCK, OTHER_SORT = 2.0, 1.5, 1.25, 0.5

SMALL_NUMBER = 100
TOP_OF_SCALE = 10
WIDE = 6  # columns


@dataclass(eq=False)
class Pair:
    """Two columns, left then right, among all the table's `profiles`."""

    left: Profile
    right: Profile
    table: Table
    profiles: list[Profile]
    score: float = 0

    @cached_property
    def beside(self) -> list[Profile]:
        return [p for p in self.profiles if p is not self.left and p is not self.right]

    @cached_property
    def named_sides(self) -> tuple[int | None, int | None]:
        """Which of the two is named as the source, and which as the target: 0 is the left."""
        if self.right.column in self.table.groups:
            return (0, 1) if names.names_ends([self.left.name, self.right.name]) else (None, None)
        own = [self.left.name, self.right.name]
        beside = [p.name for p in self.beside if p.sort == self.left.sort == self.right.sort]
        usual = names.usual_pairs(own + beside)
        if not names.usual_pairs(own) and any(min(positions) < 2 for positions in usual):
            return None, None  # one of them belongs with another column
        return names.named_ends(own)

    @property
    def is_named(self) -> bool:
        return None not in self.named_sides and not self.is_period

    @property
    def ends(self) -> tuple[Profile, Profile]:
        """The source and the target: as their names say, or else from left to right."""
        source, target = self.named_sides
        if names.named_ends(self.table.names) == (self.left.column, self.right.column):
            return self.left, self.right
        if (source, target) == (None, None):
            source = int(names.names_inviter(self.right.name) > names.names_inviter(self.left.name))
        return (self.right, self.left) if source == 1 or target == 0 else (self.left, self.right)

    @cached_property
    def is_period(self) -> bool:
        """Whether these are the start and the end of a time, whatever they are called."""
        start, end = self.left, self.right
        if key(start.name) == "source" or start.sort != end.sort or None in self.named_sides:
            return False
        if not start.numbers:
            return start.sort in (DATE, FRACTION)
        if any((len(a), a) > (len(b), b) for a, b in start.pairs_with(end)):
            return False
        # Small numbers may be seconds or nodes, so there it takes two other columns of nodes.
        others = [p for p in self.beside if p.sort == TEXT or names.names_node(p.name)]
        return start.holds_times or (
            start.name.casefold() == "start" and any(a.overlap(b) for a, b in pairwise(others))
        )

    @cached_property
    def is_hierarchy(self) -> bool:
        """Whether each row describes a node, and points to another row: a manager, a parent."""
        own, other = self.left, self.right
        if not len(own.values) == own.count >= 0.9 * len(own.cells) or not own.overlap(other):
            return False
        if own.sampled == 1 and len(other.values - own.values) > 1 + len(other.values) / 2:
            return False
        if not names.names_node(own.name) and any(
            p.sort == own.sort
            and names.names_node(p.name)
            and (p.is_unique or not names.names_relation(p.name))
            for p in self.beside
        ):
            return False  # a row id, and the node that the row is about is another column
        if names.names_relation(other.name) or other.column in self.table.groups:
            return True
        if names.names_trait(other.name) or measure_role(other.name):
            return False
        return self._has_names_and_a_top or self.is_unnamed_tree

    @property
    def _has_names_and_a_top(self) -> bool:
        """Without a telling name, a column of people's names and a row at the top show a staff."""
        own, other = self.left, self.right
        texts = [p for p in self.beside if p.sort == TEXT]
        people = [p for p in texts if p.is_unique and abs(p.column - own.column) == 1]
        if not people or any(
            p is not people[0] and (names.names_relation(p.name) or p.overlap(people[0]))
            for p in texts
        ):
            return False
        first = other.cells[0]
        return "" in other.cells or first == own.cells[0] or first not in own.values

    @cached_property
    def is_unnamed_tree(self) -> bool:
        """Whether only the values show that the right column leads to other rows, up to roots."""
        own, other = self.left, self.right
        if not self.table.has_header or names.names_relation(other.name):
            return False
        nobody = {value for value in other.values if id_style(value) != own.style}
        values = other.values - nobody
        has_roots = 0 < len(nobody) <= 2 or (not nobody and "" in other.cells)
        if not has_roots or len(values) < max(MIN_ROWS, other.count / 10):
            return False
        if len(values & own.values) < 0.9 * len(values) * own.coverage:
            return False
        if self._has_names_and_a_top or any(p.is_unique and p.overlap(other) for p in self.beside):
            return False
        try:
            TopologicalSorter({a: [b] for a, b in own.pairs_with(other)}).prepare()
        except CycleError:
            return False
        return True

    @cached_property
    def is_referral(self) -> bool:
        """Whether one column names who brought someone in, and the other has ids of its style."""
        for inviter, other in ((self.left, self.right), (self.right, self.left)):
            if not names.names_inviter(inviter.name) or names.names_inviter(other.name):
                continue
            is_id = names.mentions_node(other.name) or names.names_id(other.name)
            is_alike = inviter.style == other.style and inviter.could_be_nodes
            is_alike &= inviter.style != WORDS or names.names_relation(other.name)
            return is_id and is_alike and not self.has_row_id
        return False

    @cached_property
    def shares_by_chance(self) -> bool:
        """Small numbers turn up in any two columns, so there the names must say more."""
        left, right = self.left, self.right
        if not left.numbers or not right.numbers or self.is_named or self.is_hierarchy:
            return False
        related = names.names_relation(right.name) and names.names_node(left.name)
        listed = right.column in self.table.groups
        return not related and not listed and min(left.range + right.range) <= SMALL_NUMBER

    @cached_property
    def is_clock(self) -> bool:
        """Whether the left column is the rising time of a log that has no header."""
        left, right = self.left, self.right
        if self.table.has_header or left.column or not left.is_sorted or len(left.values) < 3:
            return False
        top = right.range[1]
        return left.numbers[0] > top or left.numbers[-1] > 2 * top

    @cached_property
    def has_row_id(self) -> bool:
        left, right = self.left, self.right
        if self.is_named or self.is_hierarchy:
            return False
        if right.column in self.table.groups and left.overlap(right) > 0.5:
            return False
        if _is_named_as_row_id(left, self.table) or _is_named_as_row_id(right, self.table):
            return True
        path = right.counts_rows and left.overlap(right)
        counts = left is self.profiles[0] and left.counts_rows
        return counts and not path and not names.names_node(left.name)

    @property
    def traits(self) -> tuple[bool, bool]:
        """Whether each is named as a trait. Two of a kind, as home team and away team, are not."""
        left, right = self.left.name, self.right.name
        traits = names.names_trait(left), names.names_trait(right)
        if self.is_named:
            return traits if all(map(names.names_end_loosely, (left, right))) else (False, False)
        in_common = {*words_of(left)} & {*words_of(right)} - {"id", "name"}
        return (False, False) if in_common or self.right.column in self.table.groups else traits

    @cached_property
    def sharing(self) -> float:
        """From 0 to 1: how far the values make these the two ends of one network."""
        left, right = self.left, self.right
        if not (overlap := left.overlap(right)):
            return 0
        # Equal cells in a row show a copy of a column, or answers on one scale. One is forgiven.
        equal = [a == b for a, b in zip(left.cells, right.cells, strict=True) if a and b]
        strength = max(0, 1 - 2.5 * max(0, sum(equal) - 1) / len(equal)) if equal else 0
        if self.is_period or not (left.could_be_nodes and right.could_be_nodes):
            strength *= 0.3
        if not self.shares_by_chance:
            return strength * overlap ** (1 / 3)
        if len(left.values & right.values) < 2:
            return 0
        balance = min(left.size, right.size) / max(left.size, right.size)
        if self.has_row_id or self.is_clock:
            reach = min(1, max(0, right.range[1]) / max(1, left.range[1]))  # a row id runs further
            return strength * overlap * balance * reach / 2
        return strength * math.sqrt(overlap * math.sqrt(balance)) / 2


def ranked_pairs(table: Table, profiles: list[Profile], taken: set[int]) -> list[Pair]:
    """Every pair that holds the columns which the user has `taken`, the likeliest first."""
    pairs = [
        Pair(left, right, table, profiles)
        for left, right in combinations(profiles, 2)
        if taken <= {left.column, right.column}
    ]
    times = [end for p in pairs if p.is_period for end in (p.left, p.right)]
    likely = [p.column for p in profiles if p not in times and _may_come_first(p, table)]
    first_two = set(list(dict.fromkeys([*taken, *likely]))[:2])
    by_name = set(names.named_ends(table.names))
    for pair in pairs:
        columns = {pair.left.column, pair.right.column}
        place = FIRST_TWO * (columns == first_two)
        pair.score = _points_for(pair, place) - _points_against(pair)
        pair.score += FIRST_OF_EQUALS * (columns == by_name)
    return sorted(pairs, key=lambda pair: -round(pair.score, 6))


def _is_named_as_row_id(profile: Profile, table: Table) -> bool:
    name = profile.name
    if not table.has_header or not names.names_id(name) or names.names_node(name):
        return False
    if names.without_end_word(name) != key(name):
        return False
    distinct = len(profile.values) == len(profile.cells)
    return distinct or not names.stem_of(name) or key(name) in ("id", "index", "key")


def _may_come_first(profile: Profile, table: Table) -> bool:
    """Whether a column counts, where the first two are taken for the ends."""
    if _is_named_as_row_id(profile, table) or profile.sort == DATE or measure_role(profile.name):
        return False
    if len(table.names) >= WIDE and len(profile.values) == 1 and not names.names_node(profile.name):
        return False
    if key(profile.name) == "source" and not names.names_ends(table.names):  # of the data
        return sum(map(names.names_node, table.names)) < 2
    return True


def _points_for(pair: Pair, place: float) -> float:
    left, right = pair.left, pair.right
    shared = SHARED * pair.sharing
    listed = right.column in pair.table.groups
    nodes = NAMES_NODES * sum(pair.is_named or names.names_node(end.name) for end in (left, right))
    if not pair.is_named:
        half_named = pair.named_sides != (None, None) and DATE not in (left.sort, right.sort)
        if pair.is_referral:
            shared = max(shared, REFERRAL)
        if listed:
            shared = max(shared, PLAINLY_MEANT) + ONE_ROW_EACH * pair.is_hierarchy
        return shared + nodes + max(place, HALF_NAMED * (half_named or listed))
    loose = any(names.names_end_loosely(end.name) for end in (left, right))
    rests = [names.without_end_word(end.name) for end in (left, right)]
    alike = rests[0] == rests[1] or names.stem_of(left.name) == names.stem_of(right.name)
    if alike and right.column == left.column + 1:
        shared = max(shared, PLAINLY_MEANT)
    return shared + nodes + place + (LOOSELY_NAMED if loose else NAMED) + NAMED_ALIKE * alike


def _points_against(pair: Pair) -> float:
    left, right, table = pair.left, pair.right, pair.table
    points = OTHER_SORT * (left.sort != right.sort)
    points += max(ROW_ID * pair.has_row_id, CLOCK * pair.is_clock)
    for end, trait in zip((left, right), pair.traits, strict=True):
        scale = end.column > 1 and not table.has_header and end.range[1] <= TOP_OF_SCALE
        points += TRAIT * (trait or scale or (end.is_prose and not pair.is_named))
    if not pair.is_named:
        points += NOT_NODES * (not left.could_be_nodes or not right.could_be_nodes)
        points += MEASURE * sum(
            bool(measure_role(p.name)) and p.sort != TEXT for p in (left, right)
        )
    if pair.sharing and _describes_another(left, pair) and _describes_another(right, pair):
        points += DESCRIBES_OTHERS
    return points


def _describes_another(end: Profile, pair: Pair) -> bool:
    """As a sender's department describes the sender."""
    return any(
        len(end.values) < len(other.values) < other.count - 2 and other.determines(end)
        for other in pair.beside
    )
