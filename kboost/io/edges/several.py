"""Rows that name several targets become one row for each edge."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from kboost.io.edges.cell_lists import Splitter
from kboost.io.edges.numbered import siblings
from kboost.io.tables.arrow import Column, chunks_of, encoded, text_column
from kboost.io.tables.columns import Roles
from kboost.io.tables.table import Table
from kboost.model.arrays import Ints
from kboost.model.limits import check_size


def stack_numbered(table: Table, roles: Roles, joined: int) -> Table:
    """A row for each of the `joined` columns. Numbered weights go with them, one for one."""
    count = len(table.groups[joined])
    rows = np.repeat(np.arange(len(table)), count)
    order = rows + len(table) * np.tile(np.arange(count), len(table))
    stacked = {}
    for role, column in roles.items():
        parts = table.groups.get(column) or (
            [] if role in ("source", "target") else siblings(table, column)
        )
        if len(parts) == count:
            stacked[column] = pa.chunked_array(
                [c for part in parts for c in chunks_of(table.texts(part))]
            ).take(order)
    return _with_rows(table, roles, rows, stacked)


def split_cells(table: Table, roles: Roles, column: int, split: Splitter) -> Table:
    """A row for each node that a cell of `column` lists, or one with none."""
    distinct, codes = encoded(table.texts(column))
    lists = [split(cell) or [""] for cell in distinct.to_pylist()]
    sizes = np.array([len(pieces) for pieces in lists])
    check_size(0, int(sizes[codes].sum()))
    rows = np.repeat(np.arange(len(table)), sizes[codes])
    place_in_cell = np.arange(len(rows)) - np.searchsorted(rows, rows)
    pieces = text_column([piece for pieces in lists for piece in pieces])
    cells = pieces.take((sizes.cumsum() - sizes)[codes[rows]] + place_in_cell)
    return _with_rows(table, roles, rows, {column: cells})


def _with_rows(table: Table, roles: Roles, rows: Ints, new: dict[int, Column]) -> Table:
    """Columns without a role are left empty."""
    columns = [pa.nulls(len(rows), pa.string())] * len(table.names)
    for column in roles.values():
        columns[column] = new[column] if column in new else table.columns[column].take(rows)
    return replace(table, columns=columns, locate=lambda row: table.locate(rows[row]))
