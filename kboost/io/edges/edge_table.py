"""A table with one edge a row."""

from functools import partial

import numpy as np

from kboost.io.edges.direction import two_way_flags
from kboost.io.edges.doubts import doubt_about_ends, doubt_first_edge
from kboost.io.edges.ends import Pair
from kboost.io.edges.groups import doubt_about_group, number_within_groups
from kboost.io.edges.missing import drop_half_edges, missing_markers, refuse_cut_lines
from kboost.io.edges.node_rows import describe_nodes, id_column, own_ids
from kboost.io.edges.preamble import apply_preamble, take_counts
from kboost.io.edges.repeats import occasions
from kboost.io.edges.roles import ENDS, ROLES, edge_columns
from kboost.io.edges.several import split_cells, stack_numbered
from kboost.io.tables.columns import Roles
from kboost.io.tables.labels import number_nodes
from kboost.io.tables.layout import title_note
from kboost.io.tables.table import Table
from kboost.io.tables.values import TEXT, common_sort
from kboost.model.errors import InputError
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.roles import Columns
from kboost.model.ingest.vocabulary import is_number, key

_SPOKEN = {"p_boosted": "p′"}


def edge_records(table: Table, columns: Columns) -> EdgeRecords:
    counts = take_counts(table, columns)
    roles, ranked = edge_columns(table, columns)
    _check_ends(table, roles, columns)
    if not ranked:
        raise InputError("The source column is a part of the target columns. Each needs its own.")
    best, guessed = ranked[0], not any(end in columns for end in ENDS)
    doubt = doubt_about_ends(ranked) if guessed else None
    if doubt is None and "group" not in {*columns, *roles}:
        doubt = doubt_about_group(best)
    notes = [*table.notes, *title_note(table), *_role_notes(table, roles)]
    edges = _one_edge_a_row(table, roles, best, notes)
    ids = id_column(table, roles, best)
    every_node_has_a_row = ids == best.left.column or best.right.column in table.groups
    if edges is table and not every_node_has_a_row:
        refuse_cut_lines(table)
    own_end = next(end for end in ENDS if roles[end] == best.left.column)
    nobody = str(columns.get("missing") or "")
    records = _records(edges, roles, notes, own_end if every_node_has_a_row else None, nobody)
    records.columns = {role: table.headings[roles[role]] for role in ROLES if role in roles}
    records.doubts[:0] = [*table.doubts, doubt] if doubt else table.doubts
    if (
        ids is None
        and best.is_hierarchy
        and not best.is_named
        and len(records.sources) < len(table)
    ):
        ids = best.left.column  # its roots were marked, and not left empty
    if every_node_has_a_row or (best.is_referral and best.is_hierarchy):
        described = set(own_ids(table, roles, best.left.column))
        records.has_row = np.array([id_ in described for id_ in records.labels])
    if ids is not None:
        describe_nodes(records, table, roles, ids)
    if not table.has_header and not columns:
        doubt_first_edge(records)
    apply_preamble(records, table.comments, counts)
    return records


def _one_edge_a_row(table: Table, roles: Roles, best: Pair, notes: list[str]) -> Table:
    for end in (best.right, best.left):  # numbered columns first, while they are still there
        if end.column in table.groups:
            table = stack_numbered(table, roles, end.column)
        elif end.splitter:
            table = split_cells(table, roles, end.column, end.splitter)
            notes.append(
                f"Cells of {table.title(end.column)} list several nodes: each has an edge."
            )
    return table


def _records(
    table: Table, roles: Roles, notes: list[str], own_end: str | None, nobody: str
) -> EdgeRecords:
    """`own_end` says whose row each is, if every node has one. `nobody` is the user's "missing"."""
    ends = [table.texts(roles[end]) for end in ENDS]
    labels, sources, targets = number_nodes(ends, notes, text=bool(table.delimiter))
    records = EdgeRecords(labels, sources, targets, notes=notes, locate=table.locate)
    for role in ("p", "p_boosted", "weight"):
        if role in roles:
            setattr(records, role, table.measure(roles[role]))
    if "direction" in roles:
        records.two_way = two_way_flags(table, roles["direction"])
    if "weight" in roles and (others := _unused(table, roles)):
        records.occasions = partial(occasions, table, others, sources, targets)
    described = {"source": sources, "target": targets}.get(own_end or "")
    missing = missing_markers(records, table, described)
    if nobody:
        missing |= {nobody, *map(str.strip, nobody.split(","))}.intersection(labels)
        records.kept_markers = (records.kept_markers or set()) - missing
    if "group" in roles:
        number_within_groups(records, table, roles["group"], missing)
    if missing:
        drop_half_edges(records, missing, describes_nodes=bool(own_end or nobody))
    return records


def _unused(table: Table, roles: Roles) -> list[int]:
    used = {part for column in roles.values() for part in table.groups.get(column, [column])}
    used |= table.groups.keys()
    return [c for c in range(len(table.names)) if c not in used and any(table.sample(c))]


def _check_ends(table: Table, roles: Roles, columns: Columns) -> None:
    if "source" in roles and "target" in roles:
        if columns or not _has_split_names(table):
            return
        found = f"{table.locate(0)} has more names than two. Separate them by commas or tabs"
    elif table.has_header:
        found = f"the columns are {', '.join(map(repr, table.headings[:12]))}"
    else:
        cells = [cell for column in range(len(table.names)) if (cell := table.sample(column)[0])]
        found = f"{table.locate(0)} has only {' '.join(cells)[:60]!r}"
    raise InputError(f"An edge list needs a source column and a target column, but {found}.")


def _has_split_names(table: Table) -> bool:
    """Whether spaces part the words of names, as in "Ann Lee Bo Li", and not only columns."""
    if table.has_header or table.delimiter != " " or len(table.names) < 4:
        return False
    first, second, third = (table.sample(column) for column in range(3))
    words = common_sort(first) == common_sort(second) == TEXT
    return words and any(
        not is_number(cell) for cell in {*first, *second}.intersection(third) - {""}
    )


def _role_notes(table: Table, roles: Roles) -> list[str]:
    parts = [f"{_SPOKEN.get(r, r)} in {table.title(roles[r])}" for r in ROLES if r in roles]
    lead = "Found the" if table.has_header else "There is no header. Took the"
    notes = [f"{lead} {', '.join(parts)}."]
    unused = [
        repr(table.headings[column]) if table.names[column] else table.headings[column]
        for column in _unused(table, roles)
    ]
    if unused:
        notes[0] += f" Not used: {', '.join(unused[:8])}{', …' if unused[8:] else ''}."
    if key(table.names[roles["source"]]).startswith(("follower", "citing")):
        notes.append("Influence usually flows against such edges: consider reversing them.")
    return notes
