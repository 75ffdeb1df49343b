"""Which sheet of a workbook, or which file of an archive, holds the edges and which the nodes."""

import io
import re
from contextlib import suppress
from pathlib import PurePosixPath

from kboost.io.edges.doubts import lists_nodes
from kboost.io.edges.header import is_edge_header
from kboost.io.edges.roles import edge_columns
from kboost.io.formats.adjacency import read_matrix
from kboost.io.source import Members, named_like_a_network
from kboost.io.tables.layout import to_table
from kboost.io.tables.opening import open_rows
from kboost.io.tables.table import Grid, Table
from kboost.model.errors import InputError

MAX_FILES_COMPARED = 6
NO_EDGES, UNSURE, SURE = range(3)
_TABLE_ENDINGS = ("", ".csv", ".tsv", ".txt", ".xlsx", ".parquet")
_NODES_NAME = re.compile(
    r"(?<![a-z])(nodes?|nodelist|vertices|vertex|people|persons|users|members|elements|knoten|"
    r"nodos|noeuds|nodi)(?![a-z])",
    re.IGNORECASE,
)


def edge_likeness(opened: Grid | Table) -> int:
    """How surely the first rows are edges: `NO_EDGES`, `UNSURE` or `SURE`."""
    with suppress(InputError):
        if matrix := read_matrix(opened):
            return UNSURE if matrix.doubts else SURE
        table = opened if isinstance(opened, Table) else to_table(opened.start(), is_edge_header)
        if (ranked := edge_columns(table, {}).ranked) and not lists_nodes(best := ranked[0]):
            describes_nodes = best.is_hierarchy and not best.is_named and len(best.profiles) > 3
            return (
                SURE if (best.is_named or best.sharing > 0.25) and not describes_nodes else UNSURE
            )
    return NO_EDGES


def pick_edges(members: Members) -> str | None:
    return named_like_a_network(members) or _only_best(members, sign=1)


def pick_nodes(members: Members) -> str | None:
    return _named_like_nodes(members) or _only_best(members, sign=-1)


def node_table_among(members: Members) -> io.BytesIO | None:
    """The table of nodes that an archive holds beside its edges."""
    if (name := _named_like_nodes(members)) is None:
        return None
    file = io.BytesIO(members[name]())
    file.name = PurePosixPath(name).name
    return file


def _named_like_nodes(members: Members) -> str | None:
    tables = [name for name in members if PurePosixPath(name).suffix.lower() in _TABLE_ENDINGS]
    found = [name for name in tables if _NODES_NAME.search(PurePosixPath(name).stem)]
    return found[0] if len(found) == 1 else None


def _only_best(members: Members, sign: int) -> str | None:
    """The one file that is most like edges, or with a `sign` of -1, least."""
    if len(members) > MAX_FILES_COMPARED:
        return None
    marks = dict.fromkeys(members, NO_EDGES)
    for name, read in members.items():
        with suppress(InputError):
            marks[name] = sign * edge_likeness(open_rows(read(), is_edge_header))
    best = [name for name, mark in marks.items() if mark == max(marks.values())]
    return best[0] if len(best) == 1 else None
