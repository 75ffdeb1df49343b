"""Where a grid's titles end, whether it has a header, and its rows as columns."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import dropwhile, islice, zip_longest
from typing import NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa

from kboost.io.tables.arrow import Column, holds, text_column
from kboost.io.tables.table import KONECT_HEADER, Grid, Row, Table
from kboost.io.tables.values import (
    ADDRESS,
    CODE,
    DATE,
    MARKERS,
    TEXT,
    WORDS,
    common_sort,
    common_style,
    id_style,
    sort_of,
)
from kboost.model import limits
from kboost.model.errors import InputError
from kboost.model.ingest.records import capital
from kboost.model.ingest.vocabulary import is_number
from kboost.text.amounts import count

Recogniser: TypeAlias = Callable[[Row, list[Row]], bool]
"""Says whether a row is a header, given the rows below it."""

MAX_TITLES = 20
TEXT_KEPT = 1 << 20
BATCH_CELLS = 200_000


class TableLayout(NamedTuple):
    titles: list[Row]
    names: list[str]  # empty without a header
    body: list[Row]  # its start only


def to_table(grid: Grid, recognise: Recogniser, header: bool | None = None) -> Table:
    """`header` overrules the guess as to whether there is one."""
    if all(row.is_rule for row in grid.head):
        raise InputError("The file is empty, apart from comments.")
    limits.check_limit(max(len(row.cells) for row in grid.head), limits.COLUMNS, "columns")
    titles, names, body = _find_layout(grid, recognise, header)
    if not body:
        raise InputError("It has a header but no rows.")
    if len(names) > 1 and all(len(r.cells) == len(names) + 1 and r.cells[-1] for r in body):
        row_names = [row.cells[0] for row in body]
        if len(set(row_names)) == len(body) and _has_row_names(grid, names, row_names):
            names = ["", *names]
    width = len(names) or max(map(_width, body))
    if not names and not any(map(KONECT_HEADER.match, grid.comments)):  # whose rows may stop early
        _check_even(grid, body)
    cut_short: list[Row] = []
    columns = grid.regular_columns(body[0]) if _width(body[0]) == width else None
    if columns and len(columns) == width and not _repeats_header(columns, names):
        lines: range | np.ndarray = range(body[0].line, body[0].line + len(columns[0]))
    else:
        rows = dropwhile(lambda row: row.line < body[0].line, grid.rows())
        columns, lines = _gather(
            grid, (row for row in rows if row.cells != names), width, names, cut_short
        )
    return Table(
        names or [""] * width,
        columns,
        lambda row: f"{grid.unit} {lines[row]}",
        list(grid.notes),
        grid.delimiter,
        grid.comments,
        titles,
        cut_short,
        text=grid.text[:TEXT_KEPT],
    )


def title_note(table: Table) -> list[str]:
    if not table.titles:
        return []
    first = " ".join(table.titles[0].filled)[:60]
    return [f"Skipped {count(len(table.titles), 'line')} above the table, starting {first!r}."]


def _has_row_names(grid: Grid, names: list[str], first_cells: list[str]) -> bool:
    """R's write.table leaves the header one short. So does an unquoted decimal comma."""
    counting = first_cells == [str(row + 1) for row in range(len(first_cells))]
    return grid.delimiter != "," or counting or set(first_cells) <= set(names)


def _width(row: Row) -> int:
    width = len(row.cells)
    while not row.cells[width - 1]:
        width -= 1
    return width


def _find_layout(grid: Grid, recognise: Recogniser, header: bool | None) -> TableLayout:
    head = [row for at, row in enumerate(grid.head) if at > MAX_TITLES or not row.is_rule]
    if grid.names:
        return TableLayout([], grid.names, head)
    if header is not False:
        for at, row in enumerate(head[:MAX_TITLES]):
            below = head[at + 1 :]
            if recognise(row, below) and _could_be_titles(head[:at], row, below):
                return TableLayout(head[:at], _padded(row, below), below)
    start = _first_row_of_table(head)
    titles, rows = head[:start], head[start:]
    if header or (header is None and _differs_from_body(rows[0], rows[1:])):
        return TableLayout(titles, _padded(rows[0], rows[1:]), rows[1:])
    if grid.comments and header is None:
        comment = grid.comments[-1].lstrip("#%/ ")
        for cells in (grid.split(comment), comment.split()):
            if len(cells) == _width(rows[0]) and recognise(Row(0, cells), rows):
                return TableLayout(titles, cells, rows)
    return TableLayout(titles, [], rows)


def _could_be_titles(above: list[Row], header: Row, below: list[Row]) -> bool:
    """False where the rows above look like more of the rows below."""
    labels = {cell for row in below for cell in row.filled}
    alike = [row for row in above if len(row.filled) == len(header.filled)]
    return len(alike) < 4 and not any(labels.intersection(row.filled[:2]) for row in alike)


def _padded(header: Row, body: list[Row]) -> list[str]:
    """The header's names, with empty ones at its end only where the rows fill them."""
    return header.cells[: max(map(_width, [header, *body]))]


def _first_row_of_table(head: list[Row]) -> int:
    """Skip the rows at the top that are shaped unlike those further down."""
    lower = head[min(len(head) // 2, MAX_TITLES) :]
    sizes = Counter(len(row.filled) for row in lower)
    labels = {cell for row in lower for cell in row.filled}
    numeric = all(is_number(row.filled[0]) for row in lower)
    for at, row in enumerate(head[: min(MAX_TITLES, len(head) - 1)]):
        cells, following = row.filled, head[at + 1]
        if len(cells) in sizes or len(row.cells) == max(sizes) > 2 <= len(cells):
            prose = numeric and not any(map(is_number, cells + following.filled))
            if not prose or labels.intersection(cells):
                return at
        elif _counts(cells) or len(cells) == 1:
            continue
        elif labels.intersection(cells[:2]) or _differs_from_body(row, head[at + 1 :]):
            return at
    return len(head) - 1 if len(head) <= MAX_TITLES else 0


def _counts(cells: list[str]) -> bool:
    return len(cells) <= 3 and all(cell.isdecimal() for cell in cells)


def _differs_from_body(row: Row, body: list[Row]) -> bool:
    """A header with unknown names shows as words above a column of numbers, dates or addresses."""
    if not body or any(map(is_number, row.cells)) or len(row.cells) > len(body[0].cells):
        return False
    if len(row.cells) < min(map(_width, body)) - 1:
        return False
    recurring = {cell for other in body for cell in other.filled}.intersection(row.filled)
    if len(recurring) > (len(row.filled) >= 5):  # a column "paid" may hold the word too
        return False
    columns = list(zip_longest(*(other.cells for other in body), fillvalue=""))
    if len(body) > 1 and all(sort_of(cell) == TEXT for cell in row.filled):
        under = [
            common_sort(cells) for cells, name in zip(columns, row.cells, strict=False) if name
        ]
        if DATE in under or under.count(ADDRESS) > 1:
            return True
        codes = [cells for cells in columns if common_style(filter(None, cells)) == CODE]
        if len(codes) > 1 and len(body) > 4 and {*map(id_style, row.filled)} == {WORDS}:
            return True
    given = [[cell for cell in column if cell and cell not in MARKERS] for column in columns]
    numeric = [bool(column) and all(map(is_number, column)) for column in given]
    named = [flag for flag, name in zip(numeric, row.cells, strict=False) if name]
    return any(named[2:]) or (len(named) > 1 and all(named)) or (len(body) > 2 and any(named))


def _check_even(grid: Grid, body: list[Row]) -> None:
    """Without a header, only a last number may be missing. More may be names that were split."""
    usual = Counter(map(_width, body)).most_common(1)[0][0]
    shortest = max(2, min(map(_width, body)))
    if len({len(row.cells) for row in body}) == 1:
        return
    for row in body:
        extra = row.cells[shortest : _width(row)]
        if len(extra) > 1 or (extra and not is_number(extra[0])):
            odd = next((row for row in body if _width(row) != usual), row)
            raise _uneven(grid, odd, usual, "most others have")


def _uneven(grid: Grid, row: Row, width: int, others: str) -> InputError:
    hint = "Put quotes around a name or number that holds the separator."
    return InputError(
        f"{capital(grid.unit)} {row.line} has {count(_width(row), 'value')}, where {others} "
        f"{width}. {hint if grid.delimiter and _width(row) > width else ''}".strip()
    )


def _repeats_header(columns: list[Column], names: list[str]) -> bool:
    return bool(names) and holds(columns[-1], names[-1])


def _gather(
    grid: Grid, rows: Iterator[Row], width: int, names: list[str], cut_short: list[Row]
) -> tuple[list[Column], np.ndarray]:
    chunks: list[list[Column]] = [[] for _ in range(width)]
    lines, row_count = [np.zeros(0, np.int64)], 0
    while batch := list(islice(rows, max(1, BATCH_CELLS // width))):
        for row in batch:
            if len(row.cells) != width:
                if _width(row) > width:
                    raise _uneven(grid, row, width, "the header has" if names else "others have")
                if grid.delimiter and not row.cells[1:] and len(cut_short) < MAX_TITLES:
                    cut_short.append(Row(row.line, list(row.cells)))
                row.cells[:] = (row.cells + [""] * width)[:width]
        for chunk, cells in zip(chunks, zip(*(r.cells for r in batch), strict=True), strict=True):
            chunk.append(text_column(cells))
        lines.append(np.array([row.line for row in batch]))
        limits.check_limit(row_count := row_count + len(batch), limits.EDGES, "rows")
    return [pa.chunked_array(chunk, pa.string()) for chunk in chunks], np.concatenate(lines)
