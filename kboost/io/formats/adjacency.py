"""Adjacency matrices: the entry in row u and column v is the edge from u to v."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice, zip_longest
from typing import Any

import numpy as np

from kboost.io.tables.layout import MAX_TITLES
from kboost.io.tables.names import names_ends
from kboost.io.tables.table import HEAD_ROWS, Grid, Row, Table
from kboost.model import limits
from kboost.model.arrays import Floats, Ints
from kboost.model.errors import InputError
from kboost.model.ingest.records import EdgeRecords, Measure, capital, counted
from kboost.model.ingest.vocabulary import is_number, key, measure_role, number

ENTRIES = "the matrix"
NOTE = "It is an adjacency matrix: each entry other than 0 is an edge from its row to its column."
_WORDS = dict.fromkeys(["", "-", "–", ".", "na", "nan", "false"], 0.0) | {"true": 1.0, "x": 1.0}
WIDEST_BARE_EDGE_LIST = 4


def matrix_records(matrix: Any) -> EdgeRecords:
    """From a SciPy or numpy matrix. Nodes are numbered from 0."""
    from scipy.sparse import coo_array

    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "biuf":
        raise InputError(
            f"An adjacency matrix must be square and hold real numbers, but this one has the "
            f"shape {matrix.shape} and holds {matrix.dtype}. Pass a list of edges as a DataFrame."
        )
    limits.check_size(matrix.shape[0])
    entries = coo_array(matrix, dtype=np.float64, copy=True)
    entries.sum_duplicates()
    labels = list(map(str, range(matrix.shape[0])))
    return entry_records(labels, entries.row, entries.col, entries.data, [NOTE])


def entry_records(
    labels: list[str], rows: Ints, columns: Ints, values: Floats, notes: list[str]
) -> EdgeRecords:
    edge = values != 0
    weight = None if (values[edge] == 1).all() else Measure(ENTRIES, values[edge])
    return EdgeRecords(labels, rows[edge], columns[edge], weight=weight, notes=notes)


def read_matrix(opened: Grid | Table) -> EdgeRecords | None:
    """None unless the rows are laid out as a matrix, with or without labels."""
    rows: Callable[[], Iterator[Row]]
    if isinstance(opened, Grid):
        if opened.names:
            return None
        head, rows, unit = opened.head, opened.rows, opened.unit
    elif len(opened) > len(opened.names):
        return None
    else:
        head, rows, unit = (
            list(islice(_rows_of(opened), HEAD_ROWS)),
            lambda: _rows_of(opened),
            "row",
        )
    for at, top in enumerate(head[:MAX_TITLES]):
        limits.check_limit(len(top.cells), limits.COLUMNS, "columns")
        below = head[at + 1 :]
        if names := _column_labels(top, below):
            return _labelled(names, islice(rows(), at + 1, None), unit, [*opened.notes, NOTE])
        if _has_only_row_labels(head[at:]):
            names = [row.cells[0] for row in _from(rows, at)]
            return _labelled(names, _from(rows, at), unit, [*opened.notes, NOTE])
        if len(top.filled) > 1:
            if bare := _without_row_labels(top, below, partial(_from, rows, at)):
                return _read_entries(*bare, unit, [*opened.notes, NOTE])
            if all(map(_is_entry, top.cells[1:])) or names_ends(top.cells):
                return None
            if below and len(top.cells) >= len(below[0].cells) - 1:
                _refuse_near_matrix(top, below, unit)
    return None


def _from(rows: Callable[[], Iterator[Row]], start: int) -> Iterator[Row]:
    return islice(rows(), start, None)


def _rows_of(table: Table) -> Iterator[Row]:
    if table.has_header:
        yield Row(0, list(table.names))
    columns = [table.texts(column).to_pylist() for column in range(len(table.names))]
    yield from (Row(line, list(cells)) for line, cells in enumerate(zip(*columns, strict=True), 1))


def _is_entry(cell: str) -> bool:
    return cell.casefold() in _WORDS or is_number(cell)


def _mostly_entries(rows: list[Row]) -> bool:
    cells = [cell for row in rows[:5] for cell in row.cells[1:200]]
    return sum(map(_is_entry, cells)) >= 0.75 * len(cells) > 0


def _refuse_near_matrix(top: Row, below: list[Row], unit: str) -> None:
    """Read as edges, such a table would give nonsense."""
    if len(top.cells) < 4 or len(below) < 2 or names_ends(top.cells):
        return
    if any(map(measure_role, top.cells)) or any(map(is_number, top.filled)):
        return
    columns = list(zip_longest(*(row.cells for row in below), fillvalue=""))
    worded = [column for column in columns if not all(map(_is_entry, column))]
    if len(worded) > 2 or len(columns) - len(worded) < 3:
        return
    repeats_header = any(len({*c} & {*top.filled}) > max(1, len(below) / 2) for c in worded)
    if repeats_header or (worded == columns[:1] and len(set(columns[0])) == len(below)):
        raise InputError(
            f"It looks like a matrix, but the labels on {unit} {top.line} are not those in its "
            "first column. An adjacency matrix needs the same on both."
        )


def _mangled(label: str) -> str:
    """R turns the column label "1 a" into X1.a, and leaves the row label alone."""
    return key(label).removeprefix("x") or label


def _column_labels(top: Row, below: list[Row]) -> list[str] | None:
    """The labels in a row that lists what the rows below start with."""
    cells = top.cells[: len(top.cells) - next((i for i, c in enumerate(top.cells[::-1]) if c), 0)]
    if len(below) < 2 or len(below) > len(cells) + 1:
        return None
    if not _mostly_entries(below):
        return None
    starts = [_mangled(row.cells[0]) for row in below]
    for names in (cells[1:], cells):
        known = set(map(_mangled, names))
        if len(names) < 2 or len(set(names)) < len(names) or "" in names:
            continue
        cornered = not cells[0] and len(names) > WIDEST_BARE_EDGE_LIST
        listed = sum(start in known for start in starts)
        if listed < (len(starts) / 2 if cornered else len(starts)):
            continue
        if names is cells and max(len(row.cells) for row in below) <= len(cells):
            continue
        if names is not cells and is_number(cells[0]) and len(names) <= WIDEST_BARE_EDGE_LIST:
            continue  # as likely a short edge list
        if len({row.cells[0] for row in below}) == len(below) or cornered:
            return names
    return None


def _has_only_row_labels(rows: list[Row]) -> bool:
    size, labels = len(rows[0].cells) - 1, {row.cells[0] for row in rows}
    if (
        size < 3
        or len(labels) != len(rows)
        or not min(size, HEAD_ROWS - MAX_TITLES) <= len(rows) <= size
    ):
        return False
    return not any(map(_is_entry, labels)) and all(
        len(row.cells) == size + 1 and all(map(is_number, row.cells[1:50])) for row in rows[:5]
    )


def _labelled(names: list[str], rows: Iterable[Row], unit: str, notes: list[str]) -> EdgeRecords:
    exact = {name: node for node, name in enumerate(names)}
    loose = {_mangled(name): node for node, name in enumerate(names)}
    labels, seen = list(names), set()

    def numbered() -> Iterator[tuple[int, Row]]:
        for row in rows:
            label = row.cells[0]
            node = exact.get(label, loose.get(_mangled(label)))
            if node is None or node in seen:
                fault = "is no column's label" if node is None else "has a row already"
                raise InputError(f"{capital(unit)} {row.line}: {label!r} {fault} in the matrix.")
            seen.add(node)
            labels[node] = label
            yield node, Row(row.line, row.cells[1:])

    records = _read_entries(labels, numbered(), unit, notes)
    if missing := [name for node, name in enumerate(names) if node not in seen]:
        raise InputError(f"The matrix has a column for {missing[0]!r}, but no row.")
    return records


def _without_row_labels(
    top: Row, below: list[Row], rows: Callable[[], Iterator[Row]]
) -> tuple[list[str], Iterable[tuple[int, Row]]] | None:
    """A square of numbers, perhaps under a header. A small one could be an edge list instead."""
    size = len(top.cells)
    named = not all(map(_is_entry, top.cells)) or top.cells == list(map(str, range(size)))
    named = named or top.cells == list(map(str, range(1, size + 1)))
    body = below if named else [top, *below]
    if (
        size < 3
        or not body
        or len(body) > size
        or len(body) < min(size, HEAD_ROWS - MAX_TITLES) / 2
    ):
        return None
    if any(len(row.cells) > size for row in body) or (named and len(set(top.filled)) < size):
        return None
    if not all(_is_entry(cell) for row in body[:5] for cell in row.cells[:200]):
        return None
    diagonal = all(_entry(row.cells[at]) == 0 for at, row in enumerate(body) if row.cells[at:])
    unit_range = all(0 <= _entry(cell) <= 1 for row in body[:5] for cell in row.cells)
    count = sum(1 for _ in rows()) - named
    if named and names_ends(top.cells):
        return None
    if count != size:
        if size > 2 * WIDEST_BARE_EDGE_LIST and (diagonal or unit_range):
            raise InputError(
                f"It looks like an adjacency matrix, but has {counted(count, 'row')} and "
                f"{size:,} columns."
            )
        return None
    if not (diagonal or unit_range or size > 2 * WIDEST_BARE_EDGE_LIST):
        return None
    labels = top.cells if named else list(map(str, range(size)))
    return list(labels), enumerate(islice(rows(), int(named), None))


def _entry(cell: str) -> float:
    try:
        return _WORDS[cell.casefold()] if cell.casefold() in _WORDS else float(cell)
    except ValueError:
        return number(cell)


def _read_entries(
    labels: list[str], rows: Iterable[tuple[int, Row]], unit: str, notes: list[str]
) -> EdgeRecords:
    sources, targets, values, lines = [], [], [], {}
    for node, row in rows:
        place = f"{capital(unit)} {row.line}"
        if any(row.cells[len(labels) :]) or (unit == "line" and len(row.cells) < len(labels)):
            raise InputError(f"{place} has {len(row.cells):,} entries, not {len(labels):,}.")
        lines[node] = row.line
        for column, cell in enumerate(row.cells):
            if cell != "0" and (value := _entry(cell)) != 0:
                if not math.isfinite(value):
                    raise InputError(f"{place}: the entry {cell!r} is not a number.")
                sources.append(node)
                targets.append(column)
                values.append(value)
        limits.check_size(len(labels), len(values))
    ends = np.array([sources, targets], np.int32)
    records = entry_records(labels, ends[0], ends[1], np.array(values), notes)
    records.locate = lambda edge: f"{unit} {lines[sources[edge]]}"
    return records
