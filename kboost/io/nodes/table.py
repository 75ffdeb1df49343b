"""A node table beside the edges: names, attributes, and nodes without an edge."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from kboost.io.audit.coverage import audit_coverage
from kboost.io.bundles import edge_likeness, pick_nodes
from kboost.io.source import errors_of
from kboost.io.tables.columns import (
    Roles,
    TablePreview,
    chosen_roles,
    given_roles,
    join_group,
    numbers_rows,
    people_table,
    require_roles,
)
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.labels import visible_form
from kboost.io.tables.layout import title_note
from kboost.io.tables.names import names_id, names_node
from kboost.io.tables.opening import open_rows
from kboost.io.tables.table import Grid, Row, Table
from kboost.io.tables.values import MARKERS
from kboost.model.errors import InputError
from kboost.model.ingest.build import records_of
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.records import EdgeRecords, capital
from kboost.model.ingest.roles import PEOPLE, Columns
from kboost.model.ingest.vocabulary import DISPLAY_NAME, holds_classes, is_number, key, whole_id
from kboost.model.network import Network
from kboost.text.amounts import count

_ID_NAMES = ("id", "nodeid", "node", "userid", "user", "key", "vertex", *DISPLAY_NAME)


class _Nodes:
    """The nodes of the edges, as a node table may name them."""

    def __init__(self, records: EdgeRecords) -> None:
        columns = (records.labels, records.attributes.get("id", ()))
        self.numbers = {id_: node for column in columns for node, id_ in enumerate(column)}

    def spelling(self, cell: str) -> str:
        """The cell as the edges write it, if they differ in a way that no eye can see."""
        if cell in self.numbers:
            return cell
        if (whole := whole_id(cell)) in self.numbers:
            return whole
        return self._by_form.get(visible_form(cell), cell)

    @cached_property
    def _by_form(self) -> dict[str, str]:
        return {visible_form(id_): id_ for id_ in self.numbers}

    def has(self, cell: str) -> bool:
        return self.spelling(cell) in self.numbers

    def matched_by(self, cells: Iterable[str]) -> int:
        return len(self.numbers.keys() & set(map(self.spelling, cells)))

    def is_header(self, row: Row, below: list[Row]) -> bool:
        cells = row.filled
        if not below or any(map(is_number, cells)) or len(cells) < len(below[0].filled) - 1:
            return False
        if _names_ids(cells):
            return True
        if _names_ids(below[0].filled) and not self.matched_by(below[0].cells):
            return False  # a row that only groups the columns
        return not self.matched_by(cells) and any(self.matched_by(r.cells) for r in below[:5])

    def rate(self, sheet: Grid) -> float:
        """Of the sheets that mention the nodes, the one that is least like a list of edges."""
        return 10 * any(self.matched_by(row.cells) for row in sheet.head) - edge_likeness(sheet)

    def open(self, source: Any) -> Grid | Table:
        return open_rows(source, self.is_header, self.rate, pick_nodes)


def _names_ids(cells: list[str]) -> bool:
    return len(cells) > 1 and any(key(cell) in _ID_NAMES for cell in cells)


def add_node_table(records: EdgeRecords, source: Any, columns: Columns) -> None:
    """Unless `columns` names it, the ids are the column that holds the most of the edges' own."""
    had_ids, nodes, names = "id" in records.attributes, _Nodes(records), None
    with errors_of(source):
        opened = nodes.open(source)
        if isinstance(opened, Grid) and not columns:
            names = _names_in_order(records, opened, nodes.numbers)
        if names is None:
            table = people_table(opened, nodes.is_header, columns, nodes.has)
            names = _join(records, table, _roles(records, table, columns))
            told = [note for note in table.notes if "UTF-8" in note or "below the table" in note]
            records.notes += [f"Node table: {note}" for note in told + title_note(table)]
    if names:
        records.labels = records.attributes["id"] if had_ids else records.labels
        records.rename(names)


def preview_nodes(source: Any, edges: Network, columns: Columns) -> TablePreview:
    """The first rows and the columns' roles. `edges` is the network without this table."""
    records = records_of(edges)
    nodes = _Nodes(records)
    with errors_of(source):
        table = people_table(nodes.open(source), nodes.is_header, columns, nodes.has)
        return TablePreview.of(table, PEOPLE, _roles(records, table, columns))


def _names_in_order(records: EdgeRecords, grid: Grid, numbers: dict[str, int]) -> list[str] | None:
    """KONECT gives a name a line, and no ids: the first line names the first id."""
    if any(cell in numbers for row in grid.head[:3] for cell in row.cells):
        return None
    if grid.delimiter != " " and any(len(row.filled) > 1 for row in grid.head):
        return None
    if isinstance(grid, DelimitedText):
        lines = grid.text.decode().rstrip("\n").split("\n")
        names = [line.strip().strip('"') for line in lines if not line.startswith("% ")]
    else:
        names = [row.filled[0] for row in grid.rows()]
    if names and key(names[0]) in DISPLAY_NAME:
        del names[0]
    by_id = {str(id_): name for id_, name in enumerate(names, 0 if "0" in numbers else 1)}
    if "id" in records.attributes or not numbers.keys() <= by_id.keys():
        return None
    added = [id_ for id_ in by_id if id_ not in numbers]
    records.add_nodes(added)
    records.notes.append(
        f"The node table lists names only, which are taken in the order of the ids. "
        f"It adds {count(len(added), 'node')} without edges."
    )
    return [by_id[id_] for id_ in records.labels]


def _roles(records: EdgeRecords, table: Table, columns: Columns) -> Roles:
    nodes, chosen = _Nodes(records), chosen_roles(table, PEOPLE, columns)
    roles = given_roles(chosen)
    roles |= join_group(table, chosen, "id", nodes.has, records.columns.get("group"))
    keys = [key(name) for name in table.names]
    cells = {c: table.texts(c).to_pylist() for c in range(len(keys)) if c not in roles.values()}
    if "id" not in roles and cells:
        roles["id"] = _id_column(records, table, cells, nodes)
    if "name" not in chosen and "id" in roles and keys[roles["id"]] not in DISPLAY_NAME:
        others = [c for c, texts in cells.items() if c != roles["id"] and any(texts)]
        named = [c for name in DISPLAY_NAME for c in others if keys[c] == name]
        named = [c for c in named if not holds_classes(keys[c], cells[c])]
        if not table.has_header:
            named = [c for c in others[:1] if _looks_like_names(cells[c])]
        if named:
            roles["name"] = named[0]
    return roles


def _id_column(
    records: EdgeRecords, table: Table, cells: dict[int, list[str]], nodes: _Nodes
) -> int:
    """The column that is named as ids and holds many of the edges' own, or else holds the most."""
    matches = {column: nodes.matched_by(texts) for column, texts in cells.items()}
    most = max(matches.values())
    of_people = [matches[column] for column in cells if names_node(table.names[column])]

    def fitness(column: int) -> tuple[bool, bool, int, bool]:
        heading = key(table.names[column])
        named = heading in _ID_NAMES or (column == 0 and not table.has_header)
        if _describes_matrix(records, table, cells[column]):
            is_complete = matches[column] == len(table)
            return True, named or is_complete, is_complete, column == 0
        if matches[column] < max(of_people, default=0) and numbers_rows(table, column):
            named = False  # an "id" that counts the rows, beside a "customer number"
        return False, named and matches[column] * 2 >= most, matches[column], heading == "id"

    return max(cells, key=fitness)


def _describes_matrix(records: EdgeRecords, table: Table, ids: list[str]) -> bool:
    """Whether these could be the ids of a matrix that has none: one for each of its rows."""
    return records.by_position and len(set(ids) - {""}) == len(table) == len(records.labels)


def _label_matrix(records: EdgeRecords, table: Table, column: int) -> None:
    """Give a matrix without labels the table's ids: by their number, or else in their order."""
    ids = [whole_id(cell) for cell in table.texts(column).to_pylist()]
    if not _describes_matrix(records, table, ids) or set(ids) == set(records.labels):
        return
    from_one = [str(row + 1) for row in range(len(ids))]
    if set(ids) == set(from_one):
        records.labels = from_one
        records.notes.append("The node table counts from 1, so the matrix's first row is node 1.")
        return
    if len(set(ids).intersection(records.labels)) > len(ids) / 2:  # they count from 0 too
        return
    records.labels = ids
    reason = (
        f"The matrix has no labels, so its rows were matched in order to those of the node table: "
        f"the first is {ids[0]!r}."
    )
    records.doubts.append(Doubt(reason, "If the order differs, add the labels to the matrix."))


def _join(records: EdgeRecords, table: Table, roles: Roles) -> list[str]:
    """Add the attributes and the new nodes. Returns each node's name, if the table has names."""
    require_roles(table, PEOPLE, roles, "id")
    _label_matrix(records, table, roles["id"])
    nodes, before = _Nodes(records), len(records.labels)
    columns = [table.texts(column).to_pylist() for column in range(len(table.names))]
    ids = [nodes.spelling(cell) for cell in columns[roles["id"]]]
    if not nodes.matched_by(ids):
        raise InputError(
            f"No column of the node table holds ids that the edges use, such as "
            f"{records.labels[0]!r}."
        )
    ids = ["" if id_ in MARKERS and not nodes.has(id_) else id_ for id_ in ids]
    rows = _first_rows(table, columns, ids, records)
    added = [id_ for id_ in rows if id_ not in nodes.numbers]
    numbers = nodes.numbers | {id_: node for node, id_ in enumerate(added, before)}
    row_of = {numbers[id_]: row for id_, row in rows.items()}
    rowless = [label for node, label in enumerate(records.labels) if node not in row_of]
    records.doubts += audit_coverage(records.labels, rowless, list(rows), added)
    records.has_row = np.array([node in row_of for node in range(before)])
    records.add_nodes(added)
    records.notes.append(
        f"The node table matched {before - len(rowless):,} of {count(before, 'node')} by its "
        f"{table.title(roles['id'])}, and added {len(added):,} without edges."
    )
    return _add_attributes(records, table, columns, roles, row_of)


def _add_attributes(
    records: EdgeRecords,
    table: Table,
    columns: list[list[str]],
    roles: Roles,
    row_of: dict[int, int],
) -> list[str]:
    names, edge_group = [], records.columns.get("group", "")
    for column, texts in enumerate(columns):
        is_known_group = column == roles.get("group") and edge_group in records.attributes
        if column == roles["id"] or not any(texts):
            continue
        cells = [
            texts[row_of[node]] if node in row_of else "" for node in range(len(records.labels))
        ]
        if column == roles.get("name"):
            names = [name or label for name, label in zip(cells, records.labels, strict=True)]
        elif is_known_group:
            both = zip(records.attributes[edge_group], cells, strict=True)
            records.attributes[edge_group] = [old or new for old, new in both]
        elif table.names[column] or not table.has_header:
            records.attributes[table.headings[column]] = cells
    return names


def _first_rows(
    table: Table, columns: list[list[str]], ids: list[str], records: EdgeRecords
) -> dict[str, int]:
    """Each id's row. An id may have several if they say the same, apart from a row number."""
    rows: dict[str, int] = {}
    for row, id_ in enumerate(ids):
        if not id_ or (earlier := rows.setdefault(id_, row)) == row:
            continue
        for column, cells in enumerate(columns):
            if not cells or cells[earlier] == cells[row]:
                continue
            if not _numbers_records(table, column, cells):
                raise InputError(
                    f"{capital(table.locate(row))} and {table.locate(earlier)} both describe "
                    f"{id_!r}, but differ in {table.title(column)}. Keep one, or if ids start "
                    f"again in each group, name it with {PEOPLE.flag} group=NAME."
                )
            cells.clear()  # it says nothing about a person
    if without_id := [row for row, id_ in enumerate(ids) if not id_]:
        records.notes.append(
            f"Left out {count(len(without_id), 'row')} of the node table without an id, "
            f"from {table.locate(without_id[0])} on."
        )
    return rows


def _numbers_records(table: Table, column: int, cells: list[str]) -> bool:
    is_named = table.has_header and names_id(table.names[column])
    return numbers_rows(table, column) or (is_named and len(set(cells)) == len(cells))


def _looks_like_names(cells: list[str]) -> bool:
    return len(set(cells)) > 0.8 * len(cells) and not all(map(is_number, cells[:200]))
