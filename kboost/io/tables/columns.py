"""Naming a table's columns. Edges, people, logs, offers and prices are all corrected this way."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from kboost.io.source import Picker, named_like_a_network
from kboost.io.tables.binary import Rater, Sheet, split_single_column
from kboost.io.tables.layout import Recogniser
from kboost.io.tables.opening import as_table, open_rows
from kboost.io.tables.table import Grid, Table
from kboost.model.checks import one_of
from kboost.model.errors import InputError
from kboost.model.ingest.roles import Columns, TableKind

Roles: TypeAlias = dict[str, int]
"""The position of the column that plays each role."""

PREVIEW_ROWS = 10


@dataclass(frozen=True)
class TablePreview:
    """The start of a table. `roles` and `header` can be edited and passed as `columns`."""

    columns: tuple[str, ...]  # "column 1", "column 2", … where there is no header
    rows: tuple[tuple[str, ...], ...]
    roles: dict[str, str | None]  # each role of this kind of table → its column
    header: bool

    @classmethod
    def of(cls, table: Table, kind: TableKind, roles: Roles) -> "TablePreview":
        cells = [table.sample(column)[:PREVIEW_ROWS] for column in range(len(table.names))]
        return cls(
            tuple(table.headings),
            tuple(zip(*cells, strict=True)),
            dict.fromkeys(kind.roles) | headings_of(table, kind, roles),
            table.has_header,
        )


def open_table(
    source: Any,
    recognise: Recogniser,
    columns: Columns,
    rate: Rater | None = None,
    pick: Picker = named_like_a_network,
) -> Table:
    return table_under(open_rows(source, recognise, rate, pick), recognise, columns)


def table_under(opened: Grid | Table, recognise: Recogniser, columns: Columns) -> Table:
    """The table below its header. A row that holds a name from `columns` is the header."""
    if isinstance(opened, Sheet):
        opened = split_single_column(opened)
    names = {name for name in columns.values() if isinstance(name, str)}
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
        if role != "header"
    }
    used = [column for column in chosen.values() if column is not None]
    if twice := [column for column in used if used.count(column) > 1]:
        raise InputError(f"Two roles were given to {table.title(twice[0])}. Each needs its own.")
    return chosen


def given_roles(chosen: Mapping[str, int | None]) -> Roles:
    return {role: column for role, column in chosen.items() if column is not None}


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
