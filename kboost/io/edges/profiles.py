"""What each column holds, judged from a sample of rows whose size does not grow with the table."""

from __future__ import annotations

import math
from collections import Counter
from functools import cached_property
from itertools import pairwise

import numpy as np

from kboost.io.edges.cell_lists import Splitter, find_splitter
from kboost.io.tables.table import HEAD_ROWS, Table
from kboost.io.tables.values import (
    DATE,
    FLAG,
    FRACTION,
    MARKERS,
    TEXT,
    WHOLE,
    common_sort,
    common_style,
)
from kboost.model.ingest.meaning import are_times
from kboost.model.ingest.vocabulary import whole_id

SAMPLE_ROWS, SAMPLE_CELLS = 5000, 40_000
MIN_ROWS = 3  # before a column can be called unique, or a count


class Profile:
    """`cells` has one value for each sampled row, and `values` also those further on in a list."""

    def __init__(
        self, table: Table, column: int, rows: list[list[str]], splitter: Splitter | None = None
    ) -> None:
        self.column, self.name = column, table.names[column]
        self.sampled = len(rows) / len(table)
        self.splitter = splitter
        rows = [[_plain(value) for value in row if value not in _MISSING] for row in rows]
        self.cells = [row[0] if row else "" for row in rows]
        self.uses = Counter(value for row in rows for value in row)
        self.values = self.uses.keys()
        self.count = self.uses.total()
        self.sort = common_sort(list(self.values)[:HEAD_ROWS])

    @property
    def could_be_nodes(self) -> bool:
        return self.sort not in (DATE, FLAG, FRACTION)

    @cached_property
    def is_unique(self) -> bool:
        return len(self.values) == self.count >= max(MIN_ROWS, 0.9 * len(self.cells))

    @cached_property
    def coverage(self) -> float:
        """The share of the whole column's cells whose value is in the sample (Good and Turing)."""
        once = sum(count == 1 for count in self.uses.values())
        return max(self.sampled, 1 - once / max(1, self.count))

    @property
    def size(self) -> float:
        """Roughly how many values the whole column has."""
        return len(self.values) / self.coverage

    @cached_property
    def numbers(self) -> list[float]:
        """In order of rows. Empty unless the column holds whole numbers."""
        whole = (cell for cell in self.cells if cell.removeprefix("-").isdecimal())
        return [float(cell) for cell in whole] if self.sort == WHOLE else []

    @cached_property
    def holds_times(self) -> bool:
        return bool(self.numbers) and are_times(np.array(self.numbers))

    @cached_property
    def range(self) -> tuple[float, float]:
        return min(self.numbers, default=math.inf), max(self.numbers, default=math.inf)

    @cached_property
    def is_sorted(self) -> bool:
        return len(self.numbers) >= MIN_ROWS and all(a <= b for a, b in pairwise(self.numbers))

    @cached_property
    def counts_rows(self) -> bool:
        return self.is_unique and self.is_sorted

    @cached_property
    def style(self) -> str | None:
        return common_style(list(self.values)[:HEAD_ROWS])

    @cached_property
    def is_prose(self) -> bool:
        return self.sort == TEXT and sum(v.count(" ") for v in self.values) > 4 * len(self.values)

    def overlap(self, other: Profile) -> float:
        """The share of the smaller column's values that the larger one has too."""
        small, large = sorted((self, other), key=lambda profile: profile.size)
        shared = len(self.values & other.values)
        return min(1, shared / len(small.values) / large.coverage) if shared else 0

    def pairs_with(self, other: Profile) -> list[tuple[str, str]]:
        return [(a, b) for a, b in zip(self.cells, other.cells, strict=True) if a and b]

    def copies(self, other: Profile) -> bool:
        """Whether it repeats that column, as a survey repeats the id on each of its cards."""
        if self.sort != other.sort or min(len(self.values), len(other.values)) < MIN_ROWS:
            return False
        pairs = self.pairs_with(other)[:HEAD_ROWS]
        return sum(a == b for a, b in pairs) >= max(MIN_ROWS, 0.9 * len(pairs))

    def determines(self, other: Profile) -> bool:
        """Whether each value here always goes with the same value there, as an id with a name."""
        seen: dict[str, str] = {}
        pairs = zip(self.cells, other.cells, strict=True)
        return all(seen.setdefault(a, b) == b for a, b in pairs if a and b) and bool(seen)


_MISSING = MARKERS | {""}


def _plain(value: str) -> str:
    return whole if value[:1].isdigit() and (whole := whole_id(value)).isdecimal() else value


def sample_size(columns: list[int]) -> int:
    return min(SAMPLE_ROWS, SAMPLE_CELLS // max(1, len(columns)))


def profiles_of(table: Table, columns: list[int]) -> list[Profile]:
    samples = {column: table.scattered(column, sample_size(columns)) for column in columns}
    # In kboost's own layout each row is one edge, whatever its labels hold.
    is_own = table.names[:3] == ["source", "target", "p"]
    profiles = []
    for column, cells in samples.items():
        others = [samples[other] for other in columns if other != column]
        split = None if is_own else find_splitter(table.names[column], cells, others)
        rows = list(map(split, cells)) if split else [[cell] for cell in cells]
        profiles.append(Profile(table, column, rows, split))
    return profiles
