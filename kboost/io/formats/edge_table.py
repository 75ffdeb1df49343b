"""A table with one edge a row."""

import numpy as np

from kboost.io.formats.preamble import apply_preamble, take_counts
from kboost.io.tables.arrow import encoded, first_empty
from kboost.io.tables.labels import number_nodes
from kboost.io.tables.layout import title_note
from kboost.io.tables.names import names_ends
from kboost.io.tables.roles import ROLES, TWO_WAY, YES, Columns, Roles, edge_roles
from kboost.io.tables.table import Table
from kboost.model.arrays import Flags
from kboost.model.errors import InputError
from kboost.model.ingest.records import EdgeRecords, capital
from kboost.model.ingest.vocabulary import is_number, key

_SPOKEN = {"p_boosted": "p′"}


def edge_records(table: Table, columns: Columns) -> EdgeRecords:
    counts = take_counts(table, columns)
    roles = edge_roles(table, columns)
    _check_ends(table, roles, columns)
    notes = [*table.notes, *title_note(table), *_role_notes(table, roles)]
    ends = [table.texts(roles[role]) for role in ("source", "target")]
    for role, cells in zip(("source", "target"), ends, strict=True):
        if (row := first_empty(cells)) is not None:
            raise InputError(f"{capital(table.locate(row))} has no {role}.")
    labels, sources, targets = number_nodes(ends, notes, text=bool(table.delimiter))
    records = EdgeRecords(labels, sources, targets, notes=notes, locate=table.locate)
    for role in ("p", "p_boosted", "weight"):
        if role in roles:
            setattr(records, role, table.measure(roles[role]))
    if "direction" in roles:
        records.two_way = _two_way(table, roles["direction"])
    if not table.has_header and not columns:
        _warn_of_header(records)
    apply_preamble(records, table.comments, counts)
    return records


def _check_ends(table: Table, roles: Roles, columns: Columns) -> None:
    if "source" in roles and "target" in roles:
        if columns:
            return
        sources, targets = (set(table.sample(roles[role])) for role in ("source", "target"))
        names = {key(table.names[roles[role]]) for role in ("source", "target")}
        named = names & {"label", "name"} and "id" in map(key, table.names)
        if named and len(sources & targets) <= len(targets) / 2 and not names_ends(table.names):
            found = "this looks like a table of nodes, which goes beside the edges"
        elif roles["target"] == 1 and _has_split_names(table, sources | targets):
            found = f"{table.locate(0)} has more names than two. Separate them by commas or tabs"
        else:
            return
    elif table.has_header:
        found = f"the columns are {', '.join(map(repr, table.headings[:12]))}"
    else:
        cells = [cell for column in range(len(table.names)) if (cell := table.sample(column)[0])]
        found = f"{table.locate(0)} has only {' '.join(cells)[:60]!r}"
    raise InputError(f"An edge list needs a source column and a target column, but {found}.")


def _has_split_names(table: Table, labels: set[str]) -> bool:
    if table.has_header or table.delimiter != " " or len(table.names) < 3:
        return False
    return any(cell in labels and not is_number(cell) for cell in table.sample(2))


def _warn_of_header(records: EdgeRecords) -> None:
    """A first edge that shares no node with any other may be a header with unknown names."""
    first = [records.sources[0], records.targets[0]]
    labels = [records.labels[node] for node in first]
    if len(records.sources) < len(records.labels) - 3 or any(map(is_number, labels)):
        return
    if len(records.sources) > 2 and not any(
        np.isin(ends[1:], first).any() for ends in (records.sources, records.targets)
    ):
        records.notes.append(
            f"The first edge, from {labels[0]!r} to {labels[1]!r}, touches no other. If it is a "
            "header, rename its columns to source and target."
        )


def _role_notes(table: Table, roles: Roles) -> list[str]:
    parts = [f"{_SPOKEN.get(r, r)} in {table.title(roles[r])}" for r in ROLES if r in roles]
    lead = "Found the" if table.has_header else "There is no header. Took the"
    notes = [f"{lead} {', '.join(parts)}."]
    unused = [
        repr(name) if table.names[column] else name
        for column, name in enumerate(table.headings)
        if column not in roles.values() and any(table.sample(column))
    ]
    if unused:
        notes[0] += f" Not used: {', '.join(unused[:8])}{', …' if unused[8:] else ''}."
    if key(table.names[roles["source"]]).startswith(("follower", "citing")):
        notes.append("Influence usually flows against such edges: consider reversing them.")
    return notes


def _two_way(table: Table, column: int) -> Flags:
    distinct, codes = encoded(table.texts(column))
    meaning = TWO_WAY | {"": False}
    meaning |= {
        word: yes == (key(table.names[column]) == "undirected") for word, yes in YES.items()
    }
    words = distinct.to_pylist()
    for word in words:
        if word.casefold() not in meaning:
            place = table.locate(table.texts(column).index(word).as_py())
            raise InputError(
                f"{capital(place)} has {word!r} in {table.title(column)}, "
                "where Directed or Undirected is expected."
            )
    return np.array([meaning[word.casefold()] for word in words])[codes]
