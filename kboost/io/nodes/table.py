"""A node table beside the edges: names, attributes, and nodes without an edge."""

from typing import Any

from kboost.io.bundles import edge_likeness, pick_nodes
from kboost.io.source import errors_of
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.layout import title_note
from kboost.io.tables.opening import as_table, open_rows
from kboost.io.tables.table import Grid, Row, Table
from kboost.io.tables.values import MARKERS
from kboost.model.errors import InputError
from kboost.model.ingest.records import EdgeRecords, capital
from kboost.model.ingest.vocabulary import DISPLAY_NAME, holds_classes, is_number, key
from kboost.model.limits import check_size
from kboost.text.amounts import count

_ID_NAMES = ("id", "nodeid", "node", "userid", "user", "key", "vertex", *DISPLAY_NAME)


def add_node_table(records: EdgeRecords, source: Any) -> None:
    """Rows are matched on the column that holds the most of the edges' ids."""
    ids = records.attributes.get("id", ())
    numbers = {id_: node for column in (records.labels, ids) for node, id_ in enumerate(column)}

    def is_header(row: Row, below: list[Row]) -> bool:
        cells = row.filled
        if not below or any(map(is_number, cells)) or len(cells) < len(below[0].filled) - 1:
            return False
        named = any(key(cell) in _ID_NAMES for cell in cells) and len(cells) > 1
        unknown = not any(cell in numbers for cell in cells)
        return named or (
            unknown and any(cell in numbers for other in below[:5] for cell in other.cells)
        )

    def rate(sheet: Grid) -> float:
        """Of the sheets that mention the nodes, the one that is least like a list of edges."""
        mentions = any(cell in numbers for row in sheet.head for cell in row.cells)
        return 10 * mentions - edge_likeness(sheet)

    with errors_of(source):
        opened = open_rows(source, is_header, rate, pick_nodes)
        names = _names_in_order(records, opened, numbers) if isinstance(opened, Grid) else None
        if names is None:
            table = as_table(opened, is_header)
            names = _join(records, table, numbers)
            guessed = [note for note in table.notes if "UTF-8" in note] + title_note(table)
            records.notes += [f"Node table: {note}" for note in guessed]
    if names:
        records.labels = records.attributes.get("id", records.labels) if ids else records.labels
        records.rename(names)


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
    _add_nodes(records, added)
    records.notes.append(
        f"The node table lists names only, which are taken in the order of the ids. "
        f"It adds {count(len(added), 'node')} without edges."
    )
    return [by_id[id_] for id_ in records.labels]


def _add_nodes(records: EdgeRecords, ids: list[str]) -> None:
    check_size(len(records.labels) + len(ids))
    records.labels = [*records.labels, *ids]
    for title, cells in records.attributes.items():
        records.attributes[title] = [*cells, *(ids if title == "id" else [""] * len(ids))]


def _join(records: EdgeRecords, table: Table, numbers: dict[str, int]) -> list[str]:
    """Add the attributes and the new nodes. Returns each node's name, if the table has names."""
    columns = [table.texts(column).to_pylist() for column in range(len(table.names))]
    keys = [key(name) for name in table.names]
    matches = [len(numbers.keys() & {_id(cell, numbers) for cell in cells}) for cells in columns]
    if not any(matches):
        raise InputError(
            f"No column of the node table holds ids that the edges use, such as "
            f"{records.labels[0]!r}."
        )

    def fitness(column: int) -> tuple[bool, int, bool]:
        named = keys[column] in _ID_NAMES or (column == 0 and not table.has_header)
        return named and matches[column] * 2 >= max(matches), matches[column], keys[column] == "id"

    id_column = max(range(len(columns)), key=fitness)
    labels, before = list(records.labels), len(records.labels)
    rows: dict[int, int] = {}
    without_id = []
    for row, cell in enumerate(columns[id_column]):
        if not cell or (cell in MARKERS and cell not in numbers):
            without_id.append(row)
            continue
        node = numbers.setdefault(_id(cell, numbers), len(labels))
        if node == len(labels):
            labels.append(cell)
        earlier = rows.setdefault(node, row)
        if any(cells[earlier] != cells[row] for cells in columns):
            raise InputError(
                f"{capital(table.locate(row))} and {table.locate(earlier)} both describe {cell!r}."
            )
    _add_nodes(records, added := labels[before:])
    records.notes.append(
        f"The node table matched {len(rows) - len(added):,} of {count(before, 'node')} by its "
        f"{table.title(id_column)}, and added {len(added):,} without edges."
    )
    if without_id:
        records.notes.append(
            f"Left out {count(len(without_id), 'row')} of the node table without an id, "
            f"from {table.locate(without_id[0])} on."
        )

    others = [c for c, cells in enumerate(columns) if c != id_column and any(cells)]
    named = [c for name in DISPLAY_NAME for c in others if keys[c] == name]
    named = [c for c in named if not holds_classes(keys[c], columns[c])]
    if not table.has_header:
        named = [c for c in others[:1] if _looks_like_names(columns[c])]
    if keys[id_column] in DISPLAY_NAME:
        named = []
    names = []
    for column in others:
        cells = [columns[column][rows[node]] if node in rows else "" for node in range(len(labels))]
        if column in named[:1]:
            names = [name or label for name, label in zip(cells, labels, strict=True)]
        elif table.names[column] or not table.has_header:
            records.attributes[table.headings[column]] = cells
    return names


def _id(cell: str, numbers: dict[str, int]) -> str:
    whole = cell.removesuffix(".0")
    return whole if cell not in numbers and whole in numbers else cell


def _looks_like_names(cells: list[str]) -> bool:
    return len(set(cells)) > 0.8 * len(cells) and not all(map(is_number, cells[:200]))
