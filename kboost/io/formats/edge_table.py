"""A table with one edge a row."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kboost.io.formats.preamble import apply_preamble, take_counts
from kboost.io.tables.layout import title_note
from kboost.io.tables.roles import ROLES, TWO_WAY, YES, Columns, Roles, edge_roles
from kboost.io.tables.table import Column, Table, combined
from kboost.model.arrays import Flags, Ints
from kboost.model.errors import InputError
from kboost.model.limits import check_size
from kboost.model.records import EdgeRecords, capital
from kboost.model.vocabulary import key

_GUARDED = r"^'('*[=+\-@])"  # how CSV exports keep a label from being run as a formula
_SPOKEN = {"p_boosted": "p′"}


def edge_records(table: Table, columns: Columns) -> EdgeRecords:
    counts = take_counts(table)
    roles = edge_roles(table, columns)
    if "source" not in roles or "target" not in roles:
        raise InputError(
            f"An edge list needs a source and a target, but {table.locate(0)} has only "
            f"{table.sample(0)[0][:60]!r}. Separate the two by a comma, a tab or a space."
        )
    notes = [*table.notes, *title_note(table), *_role_notes(table, roles)]
    ends = [table.texts(roles[role]) for role in ("source", "target")]
    for role, cells in zip(("source", "target"), ends, strict=True):
        if (row := cells.index("").as_py()) >= 0:
            raise InputError(f"{capital(table.locate(row))} has no {role}.")
    if table.delimiter:
        ends = _without_point_zero(ends, notes)
    labels, sources, targets = _number_nodes(ends, notes, guarded=bool(table.delimiter))
    records = EdgeRecords(labels, sources, targets, notes=notes, locate=table.locate)
    for role in ("p", "p_boosted", "weight"):
        if role in roles:
            setattr(records, role, table.measure(roles[role]))
    if "direction" in roles:
        records.two_way = _two_way(table, roles["direction"])
    apply_preamble(records, table.comments, counts)
    return records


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


def _all_match(cells: Column, pattern: str) -> bool:
    return bool(re.fullmatch(pattern, cells[0].as_py())) and bool(
        pc.all(pc.match_substring_regex(cells, f"^{pattern}$")).as_py()
    )


def _without_point_zero(ends: list[Column], notes: list[str]) -> list[Column]:
    """A program that held one column of ids as floats wrote 12.0 there, and 12 in the other."""
    for floats, whole in ((0, 1), (1, 0)):
        if (
            len(ends[0]) > 2
            and _all_match(ends[floats], r"\d+\.0")
            and _all_match(ends[whole], r"\d+")
        ):
            notes.append(f"One column has ids such as {ends[floats][0]}: the .0 is dropped.")
            ends[floats] = pc.utf8_slice_codeunits(ends[floats], 0, -2)
    return ends


def _number_nodes(
    ends: list[Column], notes: list[str], guarded: bool
) -> tuple[list[str], Ints, Ints]:
    """Whole numbers go in their own order, and other labels in order of first appearance."""
    chunks = [chunk for cells in ends for chunk in getattr(cells, "chunks", [cells])]
    coded = pc.dictionary_encode(pa.chunked_array(chunks, pa.string()))
    labels = coded.chunks[-1].dictionary
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in coded.chunks])
    check_size(len(labels))
    if guarded and pc.any(pc.match_substring_regex(labels, _GUARDED)).as_py():
        notes.append("Dropped the apostrophe that keeps labels such as =1+1 from being formulas.")
        bare = pc.dictionary_encode(pc.replace_substring_regex(labels, _GUARDED, r"\1"))
        labels, codes = bare.dictionary, bare.indices.to_numpy()[codes]
    pairs = codes.reshape(2, -1)
    if _all_match(labels, "[0-9]{1,18}"):
        rank = labels.cast(pa.int64()).to_numpy()
    else:
        rank = np.full(len(labels), len(codes))
        np.minimum.at(rank, pairs.T.ravel(), np.arange(len(codes)))
    order = np.argsort(rank, kind="stable")
    number = np.empty(len(order), np.int32)
    number[order] = np.arange(len(order))
    return labels.take(order).to_pylist(), number[pairs[0]], number[pairs[1]]


def _two_way(table: Table, column: int) -> Flags:
    coded = pc.dictionary_encode(combined(table.texts(column)))
    meaning = TWO_WAY | {"": False}
    meaning |= {
        word: yes == (key(table.names[column]) == "undirected") for word, yes in YES.items()
    }
    words = coded.dictionary.to_pylist()
    for word in words:
        if word.casefold() not in meaning:
            place = table.locate(table.texts(column).index(word).as_py())
            raise InputError(
                f"{capital(place)} has {word!r} in {table.title(column)}, "
                "where Directed or Undirected is expected."
            )
    return np.array([meaning[word.casefold()] for word in words])[coded.indices.to_numpy()]
