"""Rows as a file has them (`Grid`), and named columns once the header is found (`Table`)."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kboost.io.tables.arrow import Column, as_numpy, encoded
from kboost.model.arrays import Floats
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.records import Measure
from kboost.model.ingest.vocabulary import in_percent, key, measure_role, number, text_of

HEAD_ROWS = 200
RUN_ROWS = 10
KONECT_HEADER = re.compile(r"%\s*(sym|asym|bip)\s+\w+")


class Row(NamedTuple):
    line: int
    cells: list[str]  # trimmed

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def trimmed(self) -> Row:
        """Without the empty cells at its end."""
        blank = next((at for at, cell in enumerate(reversed(self.cells)) if cell), 0)
        return Row(self.line, self.cells[: len(self.cells) - blank])

    @property
    def is_rule(self) -> bool:
        """Whether it only underlines a header, as in Markdown and in database output."""
        return not "".join(self.cells).strip("-=:+") and "-" in "".join(self.cells)


class Grid:
    """The rows that are neither empty nor comments."""

    unit = "line"
    delimiter = ""
    text = b""
    names: list[str] | None = None  # where the syntax itself names the columns

    def __init__(self, note: str) -> None:
        self.notes = [note]
        self.comments: list[str] = []  # those above the first row

    def rows(self) -> Iterator[Row]:
        raise NotImplementedError

    def regular_columns(self, first: Row) -> list[Column] | None:
        """The columns from `first` on, if every line is a row and they can be had quickly."""
        return None

    def split(self, line: str) -> list[str]:
        return line.split()

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows(), HEAD_ROWS))

    def start(self) -> Grid:
        """The first rows alone, for a quick look."""
        return ListedRows([Row(row.line, list(row.cells)) for row in self.head], "", self.comments)


class ListedRows(Grid):
    unit = "row"

    def __init__(self, rows: list[Row], note: str, comments: list[str] | None = None) -> None:
        super().__init__(note)
        self._rows, self.comments = rows, comments or []

    def rows(self) -> Iterator[Row]:
        return iter(self._rows)


@dataclass
class Table:
    names: list[str]  # "" where a column has none
    columns: list[Column]
    locate: Callable[[int], str]  # a row's place: "line 12"
    notes: list[str] = field(default_factory=list)
    delimiter: str = ""
    comments: list[str] = field(default_factory=list)
    titles: list[Row] = field(default_factory=list)  # rows above the header
    cut_short: list[Row] = field(default_factory=list)  # the first lines with no separator at all
    doubts: list[Doubt] = field(default_factory=list)
    text: bytes = b""  # the start of a text file, which still has its quotes
    groups: dict[int, list[int]] = field(default_factory=dict)  # a joined column → its parts
    node_table: object = None  # the one that an archive holds beside this table

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @property
    def has_header(self) -> bool:
        return any(self.names)

    @property
    def headings(self) -> list[str]:
        """Names that are all present and all different."""
        headings: dict[str, None] = {}
        for position, name in enumerate(self.names, 1):
            heading = name or f"column {position}"
            while heading in headings:
                heading += f" ({position})"
            headings[heading] = None
        return list(headings)

    def title(self, column: int) -> str:
        name = self.names[column]
        return f"column {name!r}" if name else f"column {column + 1}"

    def find(self, wanted: str | int) -> int:
        """The column with this heading, or at this position counted from 0."""
        if isinstance(wanted, int) and 0 <= wanted < len(self.names):
            return wanted
        if wanted in self.headings:
            return self.headings.index(str(wanted))
        if key(wanted) in (keys := [key(heading) for heading in self.headings]):
            return keys.index(key(wanted))
        known = ", ".join(map(repr, self.headings[:20]))
        raise InputError(f"There is no column {wanted!r}. The columns are {known}.")

    def texts(self, column: int, rows: int | None = None) -> Column:
        """The column as text, with "" for a missing value and 12 for 12.0."""
        cells = self.columns[column][:rows]
        if pa.types.is_integer(cells.type) or pa.types.is_large_string(cells.type):
            cells = cells.cast(pa.string())
        elif not pa.types.is_string(cells.type):
            cells = pa.array([text_of(cell) for cell in cells.to_pylist()], pa.string())
        return cells.fill_null("") if cells.null_count else cells

    def sample(self, column: int) -> list[str]:
        return self.texts(column, HEAD_ROWS).to_pylist()

    def scattered(self, column: int, rows: int) -> list[str]:
        """The whole of a short column, or else about `rows` cells in runs from all over it."""
        if len(self) <= rows:
            return self.texts(column).to_pylist()
        count = rows // RUN_ROWS
        starts = (len(self) * run // count for run in range(count))
        runs = (self.columns[column].slice(start, RUN_ROWS).to_pylist() for start in starts)
        return [text_of(cell) for run in runs for cell in run]

    def append(self, name: str, column: Column) -> int:
        self.names, self.columns = [*self.names, name], [*self.columns, column]
        return len(self.names) - 1

    def numbers(self, column: int) -> Floats:
        """The column as numbers, however they are spelled, with NaN for anything else."""
        percent = in_percent(self.names[column])
        if not percent and (values := _floats(self.columns[column])) is not None:
            return values
        texts = self.texts(column)
        usual = "." if self.delimiter == "," else ","
        decimal = _decimal_mark(self.sample(column))
        if not percent and decimal == "," and not pc.any(pc.match_substring(texts, ".")).as_py():
            texts = pc.replace_substring(texts, ",", ".")
            if (values := _floats(texts)) is not None:
                return values
        distinct, codes = encoded(self.texts(column))
        cells = distinct.to_pylist()
        decimal = decimal or _decimal_mark(cells) or usual
        spelled = [number(cell, decimal=decimal, percent=percent) for cell in cells]
        return np.array(spelled, np.float64)[codes]

    def measure(self, column: int) -> Measure:
        return Measure(
            self.title(column),
            self.numbers(column),
            lambda row: text_of(self.columns[column][row].as_py()),
            measure_role(self.names[column]) == "strength",
            named=bool(self.names[column]),
        )


def _floats(column: Column) -> Floats | None:
    try:
        return as_numpy(column.cast(pa.float64(), safe=False))
    except pa.ArrowException:
        return None


def _decimal_mark(cells: list[str]) -> str | None:
    """The mark that some number shows to be decimal, since it cannot be grouping thousands."""
    decimal = re.compile(r"(?:\b0|^|\d{4})([.,])\d+\D*$|([.,])(?:\d\d?|\d{4,})\D*$")
    found = next(filter(None, map(decimal.search, cells)), None)
    return (found[1] or found[2]) if found else None
