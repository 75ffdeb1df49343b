"""Adjacency matrices: the entry in row u and column v is the edge from u to v."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice, zip_longest
from typing import Any

import numpy as np

from kboost.io.tables.layout import MAX_TITLES
from kboost.io.tables.names import names_ends, names_node, names_relation, stem_of
from kboost.io.tables.table import HEAD_ROWS, Grid, Row, Table
from kboost.model import limits
from kboost.model.arrays import Floats, Ints
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import MAKE_UNDIRECTED, Doubt
from kboost.model.ingest.records import EdgeRecords, Measure, capital
from kboost.model.ingest.vocabulary import is_number, key, measure_role, number
from kboost.text.amounts import count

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
            f"shape {matrix.shape} and holds {matrix.dtype}. Pass edges as a list of pairs."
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
    records = EdgeRecords(labels, rows[edge], columns[edge], weight=weight, notes=notes)
    records.by_position = all(label == str(node) for node, label in enumerate(labels))
    return records


def read_matrix(opened: Grid | Table) -> EdgeRecords | None:
    """None unless the rows are laid out as a matrix, with or without labels."""
    rows: Callable[[], Iterator[Row]]
    if isinstance(opened, Grid):
        if opened.names:
            return None
        head, rows, unit = opened.head, opened.rows, opened.unit
    else:
        rows = partial(rows_of, opened)
        head, unit = list(islice(rows(), HEAD_ROWS)), "row"
    for at, top in enumerate(head[:MAX_TITLES]):
        limits.check_limit(len(top.cells), limits.COLUMNS, "columns")
        below = head[at + 1 :]
        if names := _column_labels(top, below):
            return _labelled(names, islice(rows(), at + 1, None), unit, [*opened.notes, NOTE])
        if _numbers_its_columns(top, below):
            names = [row.cells[0] for row in _from(rows, at + 1)]
            if len(names) == max(len(row.trimmed.cells) for row in below) - 1:
                return _labelled(names, _from(rows, at + 1), unit, [*opened.notes, NOTE])
        if _has_only_row_labels(head[at:]):
            names = [row.cells[0] for row in _from(rows, at)]
            return _labelled(names, _from(rows, at), unit, [*opened.notes, NOTE])
        if len(top.filled) > 1:
            if bare := _without_row_labels(top, below, partial(_from, rows, at)):
                return _read_entries(*bare, unit, [*opened.notes, NOTE])
            if _is_two_mode(top, below) and not _points_to_rows(_from(rows, at + 1)):
                return _two_mode(top, _from(rows, at + 1), unit, list(opened.notes))
            if all(map(_is_entry, top.cells[1:])) or names_ends(top.cells):
                return None
            if below and len(top.cells) >= len(below[0].cells) - 1:
                _refuse_near_matrix(top, below, unit, _from(rows, at + 1))
    return None


def _from(rows: Callable[[], Iterator[Row]], start: int) -> Iterator[Row]:
    return islice(rows(), start, None)


def rows_of(table: Table) -> Iterator[Row]:
    if table.has_header:
        yield Row(0, list(table.names))
    for start in range(0, len(table), HEAD_ROWS):
        part = replace(table, columns=[column.slice(start, HEAD_ROWS) for column in table.columns])
        columns = map(part.sample, range(len(table.names)))
        for line, cells in enumerate(zip(*columns, strict=True), start + 1):
            yield Row(line, list(cells))


def _is_entry(cell: str) -> bool:
    return cell.casefold() in _WORDS or is_number(cell)


def _mostly_entries(rows: list[Row]) -> bool:
    cells = [cell for row in rows[:5] for cell in row.cells[1:200]]
    return sum(map(_is_entry, cells)) >= 0.75 * len(cells) > 0


def _refuse_near_matrix(top: Row, below: list[Row], unit: str, body: Iterator[Row]) -> None:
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
    has_labels = worded == columns[:1] and len(set(columns[0])) == len(below)
    if repeats_header or (has_labels and not _points_to_rows(body)):
        raise InputError(
            f"It looks like a matrix, but the labels on {unit} {top.line} are not those in its "
            "first column. An adjacency matrix needs the same on both."
        )


def _mangled(label: str) -> str:
    """R turns the column label "1 a" into X1.a, and leaves the row label alone."""
    return key(label).removeprefix("x") or label


def _column_labels(top: Row, below: list[Row]) -> list[str] | None:
    """The labels in a row that lists what the rows below start with."""
    cells = top.trimmed.cells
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


def _numbers_its_columns(top: Row, below: list[Row]) -> bool:
    """R calls a matrix's columns V1 to Vn, and pandas 0 to n − 1, whatever the rows are called."""
    top, below = top.trimmed, [row.trimmed for row in below]
    size = max((len(row.cells) for row in below), default=1) - 1
    numbers = [re.sub(r"^([VXvx]|\[,)|\]$", "", cell) for cell in top.cells[-size:]]
    if size < 3 or not 0 <= len(top.cells) - size <= 1 or not _mostly_entries(below):
        return False
    if not any(numbers == [str(at + start) for at in range(size)] for start in (0, 1)):
        return False
    if len({row.cells[0] for row in below}) < len(below) or len(below) < min(
        size, HEAD_ROWS - MAX_TITLES
    ):
        return False
    if size > WIDEST_BARE_EDGE_LIST:
        return len(below) <= size
    diagonal = all(row.cells[at:] and _entry(row.cells[at]) == 0 for at, row in enumerate(below, 1))
    unit_range = all(0 <= _entry(cell) <= 1 for row in below for cell in row.cells[1:])
    return not is_number(top.cells[0]) and (diagonal or unit_range)


def _is_two_mode(top: Row, below: list[Row]) -> bool:
    """Whether rows and columns are different things, such as people and the events they went to."""
    size = len(below[0].cells) - 1 if below else 0
    size = max(size, len(top.cells) - 1)
    names, labels = top.cells[-size:], {row.cells[0] for row in below}
    if (
        size < 2
        or len(below) < 2
        or len(labels) < len(below)
        or len(set(filter(None, names))) < size
    ):
        return False
    if any(len(row.cells) > size + 1 for row in below) or any(map(measure_role, names[:3])):
        return False
    if all(map(names_node, names[:2])) or any(map(names_relation, names[:2])):
        return False
    numbered = all(map(_is_entry, names))
    if (numbered and top.cells[0]) or (not numbered and labels.intersection(names)):
        return False
    cells = [cell for row in below for cell in (row.cells[1:] + [""] * size)[: min(size, 200)]]
    values = list(map(_entry, cells))
    if not all(value >= 0 for value in values) or not any(values):
        return False
    binary = set(values) == {0, 1}
    if names_ends(top.cells) and not (binary and size > 2):
        return False
    if (
        any(map(is_number, labels)) or size == 2
    ):  # an edge list with row numbers looks much the same
        return binary and (size > 2 or not any(map(is_number, labels)))
    return values.count(0) >= len(values) / 5


def _points_to_rows(rows: Iterator[Row]) -> bool:
    """Whether some cell, perhaps after many empty ones, holds another row's label."""
    body = list(rows)
    labels = {row.cells[0] for row in body} - {*_WORDS, "0", "1"}
    return any(not labels.isdisjoint(row.cells[1:]) for row in body)


def _two_mode(top: Row, rows: Iterator[Row], unit: str, notes: list[str]) -> EdgeRecords:
    body = list(rows)
    labels = [row.cells[0] for row in body]
    names = top.cells[-max(len(top.cells) - 1, len(body[0].cells) - 1) :]
    if twice := [label for label, uses in Counter(labels).items() if uses > 1]:
        raise InputError(f"It looks like a matrix, but {twice[0]!r} has two rows.")
    if not set(labels).isdisjoint(names):
        labels, names = [f"L{label}" for label in labels], [f"R{name}" for name in names]
    notes.append("It is a two-mode matrix: each entry other than 0 is an edge from row to column.")
    entries = enumerate(Row(row.line, row.cells[1:]) for row in body)
    records = _read_entries([*labels, *names], entries, unit, notes, first_column=len(labels))
    reason = (
        f"The rows ({labels[0]!r}, …) and the columns ({names[0]!r}, …) of this matrix are "
        "different nodes, and edges lead only from rows to columns, so nothing spreads further."
    )
    remedy = "If they lead both ways, add --undirected (in Python, directed=False)."
    records.doubts.append(Doubt(reason, remedy, MAKE_UNDIRECTED))
    return records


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
    row_count = sum(1 for _ in rows()) - named
    if named and names_ends(top.cells) and (row_count != size or any(map(stem_of, top.cells))):
        return None
    if row_count != size:
        if size > 2 * WIDEST_BARE_EDGE_LIST and (diagonal or unit_range):
            raise InputError(
                f"It looks like an adjacency matrix, but has {count(row_count, 'row')} and "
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
    labels: list[str],
    rows: Iterable[tuple[int, Row]],
    unit: str,
    notes: list[str],
    first_column: int = 0,
) -> EdgeRecords:
    """`first_column` is the node that the first entry of a row leads to."""
    size = len(labels) - first_column
    sources, targets, values, lines = [], [], [], {}
    for node, row in rows:
        place = f"{capital(unit)} {row.line}"
        if any(row.cells[size:]) or (unit == "line" and len(row.cells) < size):
            raise InputError(f"{place} has {len(row.cells):,} entries, not {size:,}.")
        lines[node] = row.line
        for column, cell in enumerate(row.cells, first_column):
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
