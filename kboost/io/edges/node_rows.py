"""Tables whose rows describe nodes as well as edges: a staff list, a survey, Neo4j's export."""

from kboost.io.edges.ends import Pair
from kboost.io.tables.columns import Roles, ids_within
from kboost.io.tables.names import names_id
from kboost.io.tables.table import Table
from kboost.model.ingest.collector import name_nodes
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.vocabulary import DISPLAY_NAME, key, whole_id


def id_column(table: Table, roles: Roles, best: Pair) -> int | None:
    """The column that says which node a row describes, if rows do that."""
    for profile in best.profiles:  # nodes in some rows, and edges between them in the others
        apart = not profile.pairs_with(best.left) and not profile.pairs_with(best.right)
        if (
            apart
            and profile.values
            and names_id(profile.name)
            and profile.column not in roles.values()
        ):
            return profile.column
    source = best.left
    named = any(key(name) in DISPLAY_NAME for name in table.names if name != source.name)
    listed = best.right.column in table.groups or bool(best.right.splitter)
    if "group" in roles and listed:
        return source.column
    if not best.is_named and best.is_hierarchy and (named or listed or "" in best.right.cells):
        return source.column
    return None


def own_ids(table: Table, roles: Roles, ids: int) -> list[str]:
    """The node that each row describes."""
    cells = ids_within(table, roles["group"], ids) if "group" in roles else table.texts(ids)
    return [whole_id(cell) for cell in cells.to_pylist()]


def describe_nodes(records: EdgeRecords, table: Table, roles: Roles, ids: int) -> None:
    """Add the nodes that the rows describe, with the other columns as their attributes."""
    known = set(records.labels)
    cells = table.texts(ids).to_pylist()
    rows = {
        cell if cell in known and "group" not in roles else id_: row
        for row, (cell, id_) in enumerate(zip(cells, own_ids(table, roles, ids), strict=True))
        if cell
    }
    if ids not in roles.values():
        records.add_nodes([id_ for id_ in rows if id_ not in known])
    used = {
        ids,
        *roles.values(),
        *table.groups,
        *(c for r in roles.values() for c in table.groups.get(r, ())),
    }
    for column, heading in enumerate(table.headings):
        if column not in used and table.names[column]:
            cells = table.texts(column).to_pylist()
            values = [cells[rows[label]] if label in rows else "" for label in records.labels]
            if any(values):
                records.attributes[heading] = values
    records.notes.append(f"Each row with an entry in {table.title(ids)} describes a node.")
    if key(table.names[ids]) not in DISPLAY_NAME:
        name_nodes(records)
