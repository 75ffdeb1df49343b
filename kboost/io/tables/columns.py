"""Naming a table's columns. Edges, people, logs, offers and prices are all corrected this way."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import pyarrow.compute as pc

from kboost.io.tables.arrow import Column
from kboost.io.tables.binary import Sheet, split_single_column
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.layout import Recogniser
from kboost.io.tables.names import names_id, names_node
from kboost.io.tables.opening import as_table, open_rows
from kboost.io.tables.table import HEAD_ROWS, Grid, Table
from kboost.io.tables.values import WORDS, common_style, id_style, is_total
from kboost.model.checks import one_of
from kboost.model.errors import InputError
from kboost.model.ingest.roles import Columns, TableKind
from kboost.model.ingest.vocabulary import key, number, text_of

Roles: TypeAlias = dict[str, int]
"""The position of the column that plays each role."""

Judge: TypeAlias = Callable[[str], object]
"""Says whether a text names someone in the network."""

PREVIEW_ROWS = 10
NO_ROLES = ("header", "missing")
ROW_NUMBERS = ("", "id", "index", "row", "rowid", "rownumber", "no", "nr", "x", "unnamed0")
WITHIN_GROUP = "_"  # between a group and an id; a spreadsheet would turn 1-2 or 1/2 into a date


@dataclass(frozen=True)
class TablePreview:
    """The start of a table. `roles` and `header` can be edited and passed as `columns`."""

    columns: tuple[str, ...]  # "column 1", "column 2", … where there is no header
    rows: tuple[tuple[str, ...], ...]
    roles: dict[str, str | None]  # each role of this kind of table → its column
    header: bool
    together: tuple[str, ...] = ()  # sets of columns that could be the target, as "q1,q2,q3"

    @classmethod
    def of(cls, table: Table, kind: TableKind, roles: Roles) -> "TablePreview":
        cells = [table.sample(column)[:PREVIEW_ROWS] for column in range(len(table.names))]
        return cls(
            tuple(table.headings),
            tuple(zip(*cells, strict=True)),
            dict.fromkeys(kind.roles) | headings_of(table, kind, roles),
            table.has_header,
        )


def open_table(source: Any, recognise: Recogniser, columns: Columns, is_person: Judge) -> Table:
    return people_table(open_rows(source, recognise), recognise, columns, is_person)


def people_table(
    opened: Grid | Table, recognise: Recogniser, columns: Columns, is_person: Judge
) -> Table:
    """A table whose rows name people of a network, without a row of totals at its end."""

    def people_in(grid: Grid) -> int:
        return sum(any(map(is_person, row.filled)) for row in grid.head)

    # The people settle how cells are separated, where their names hold spaces or commas.
    if isinstance(opened, Sheet):
        opened = max((opened, split_single_column(opened)), key=people_in)
    elif isinstance(opened, DelimitedText) and opened.delimiter == " " and b"\t" in opened.text:
        tabbed = DelimitedText(opened.text, "\t")
        tabbed.notes[:0] = opened.notes[:-1]
        opened = max((opened, tabbed), key=people_in)
    table = table_under(opened, recognise, columns)
    while len(table) > 1 and (name := _row_of_totals(table, is_person)):
        table.notes.append(f"Skipped {name} below the table.")
        table.columns = [column[:-1] for column in table.columns]
    return table


def _row_of_totals(table: Table, is_person: Judge) -> str | None:
    """What to call the last row, if its name or its sums show that it is about no one person."""
    cells = [text_of(column[-1].as_py()) for column in table.columns]
    first = next(filter(None, cells), "")
    if is_total(first):
        return None if is_person(first) else repr(first)
    above = table.texts(0, min(len(table) - 1, HEAD_ROWS)).to_pylist()
    if len(above) < 3 or cells[0] in above or id_style(cells[0]) != WORDS:
        return None
    if all(cells) and common_style(above) == WORDS:  # as likely one more name
        return None
    numeric = [column for column, cell in enumerate(cells) if number(cell) > 0]
    numbers = {column: table.numbers(column) for column in numeric}
    sums = [c for c, x in numbers.items() if math.isclose(np.nansum(x[:-1]), x[-1], rel_tol=1e-6)]
    if not sums or any(is_person(cell) for c, cell in enumerate(cells) if c not in sums):
        return None
    return "a row of sums"


def table_under(opened: Grid | Table, recognise: Recogniser, columns: Columns) -> Table:
    """The table below its header. A row that holds a name from `columns` is the header."""
    names = {n for role, n in columns.items() if isinstance(n, str) and role not in NO_ROLES}
    header = columns.get("header")
    if header is None and isinstance(opened, Grid) and opened.head:
        header = True if names.intersection(opened.head[0].filled) else None
    return as_table(
        opened,
        lambda row, below: recognise(row, below) or (len(names) > 1 and names <= {*row.cells}),
        None if header is None else bool(header),
    )


def chosen_roles(table: Table, kind: TableKind, columns: Columns) -> dict[str, int | None]:
    """The roles that the user gave to columns, or took away with None."""
    chosen = {
        one_of(role, "column role", tuple(kind.roles)): None if name is None else table.find(name)
        for role, name in columns.items()
        if role not in NO_ROLES
    }
    used = [column for column in chosen.values() if column is not None]
    if twice := [column for column in used if used.count(column) > 1]:
        raise InputError(f"Two roles were given to {table.title(twice[0])}. Each needs its own.")
    return chosen


def given_roles(chosen: Mapping[str, int | None]) -> Roles:
    return {role: column for role, column in chosen.items() if column is not None}


def ids_within(table: Table, group: int, column: int, rows: int | None = None) -> Column:
    """Each id after its group, as in 3_12. An empty id stays empty."""
    groups, ids = (
        pc.replace_substring_regex(table.texts(part, rows), r"^(\d+)\.0$", r"\1")
        for part in (group, column)
    )
    joined = pc.binary_join_element_wise(groups, ids, WITHIN_GROUP)
    return pc.if_else(pc.or_(pc.equal(ids, ""), pc.equal(groups, "")), ids, joined)


def join_group(
    table: Table, chosen: Mapping[str, int | None], role: str, is_person: Judge, usual: str | None
) -> Roles:
    """Put the group in front of the ids of `role`, and give the columns of both.

    Unless the group is chosen, it is the column that is named as the edges' own, which is `usual`.
    """
    alike = (c for c, name in enumerate(table.names) if usual and key(name) == key(usual))
    if (group := chosen.get("group", next(alike, None))) is None:
        return {}

    def evidence(column: int) -> tuple[bool, bool, int]:
        ids = set(ids_within(table, group, column, HEAD_ROWS).to_pylist())
        known = sum(1 for id_ in ids if WITHIN_GROUP in id_ and is_person(id_))
        name = table.names[column]
        return known > 0, bool(name) and (names_id(name) or names_node(name)), known

    others = [c for c in range(len(table.names)) if c != group and c not in chosen.values()]
    if (column := chosen.get(role)) is None:
        column = max(others, key=evidence, default=None)
    if column is None or not ("group" in chosen or evidence(column)[0]):
        return {}
    table.columns[column] = ids_within(table, group, column)
    return {role: column, "group": group}


def numbers_rows(table: Table, column: int) -> bool:
    """Whether a column only counts the rows, as the index of R or pandas does."""
    cells = table.sample(column)
    if key(table.names[column]) not in ROW_NUMBERS or not all(map(str.isdecimal, cells)):
        return False
    return all(int(b) > int(a) for a, b in pairwise(cells)) and int(cells[-1]) <= 2 * len(table)


def headings_of(table: Table, kind: TableKind, roles: Roles) -> dict[str, str]:
    return {role: table.headings[roles[role]] for role in kind.roles if role in roles}


def require_roles(table: Table, kind: TableKind, roles: Roles, *needed: str) -> None:
    for role in needed:
        if role not in roles:
            known = ", ".join(map(repr, table.headings[:12]))
            raise InputError(
                f"No column was found for the {role}: the columns are {known}. "
                f"Name it with {kind.flag} {role}=NAME."
            )
