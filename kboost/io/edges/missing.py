"""Rows with an end missing: they name a node, and no edge."""

import re
from collections.abc import Set

import numpy as np

from kboost.io.tables.table import Table
from kboost.io.tables.values import MARKERS, NULLS
from kboost.model.arrays import Ints
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.records import EdgeRecords, capital
from kboost.text.amounts import count

MAX_FOOTERS = 5
_FOOTER = re.compile(
    r"\(?\d+ (rows?|edges|records)\b.*|(grand )?totals?:?|sum|summe|"
    r"(exported|generated|source:).* .*",
    re.IGNORECASE,
)


def refuse_cut_lines(table: Table) -> None:
    """A line without any separator is more likely damaged than meant as a node."""
    for row in table.cut_short:
        if not _FOOTER.fullmatch(row.cells[0]):
            hint = f" For a node without edges, end it with {table.delimiter!r}."
            raise InputError(f"Line {row.line} has no target.{hint * (table.delimiter != ' ')}")


def missing_markers(records: EdgeRecords, table: Table, nobody: Set[str] | None) -> set[str]:
    """The labels, such as "" and NA, that mark a missing value. One that may be a name is kept.

    Give `nobody` where every node has a row of its own: a marker that has none is then no node,
    and neither is one of these answers.
    """
    found = {"", *MARKERS, *(nobody or ())}.intersection(records.labels)
    if found <= {""}:
        return found
    others = [label for label in records.labels[:200] if label and label not in MARKERS]
    numbers = len(others) > 1 and all(
        re.fullmatch(r"(0|[1-9]\d*)(\.0)?", label) for label in others
    )
    missing = found & {""}
    for marker in sorted(found - {""}):
        node = records.labels.index(marker)
        as_source, as_target = (int((e == node).sum()) for e in (records.sources, records.targets))
        uses, one_sided = as_source + as_target, not as_source or not as_target
        quoted, bare = _quoting(table, marker, others)
        if marker not in MARKERS:
            rowless = len(records.labels) - len(np.unique(records.sources)) - len(found)
            is_missing = not as_source and (
                marker[0] == "-" or (rowless <= 0 and (marker == "0" or uses > 1))
            )
        else:
            is_missing = bare or (numbers and not quoted) or marker == "\\N"
            is_missing |= not quoted and nobody is not None and not as_source
            is_missing |= not quoted and marker in NULLS and one_sided and uses > 1
        if is_missing:
            missing.add(marker)
        elif marker in MARKERS and (numbers or not quoted) and not _is_like(marker, others):
            busiest = (
                uses > 2 and uses >= np.bincount(np.append(records.sources, records.targets)).max()
            )
            if one_sided or busiest or marker in NULLS:
                records.doubts.append(
                    Doubt(
                        f"{marker!r} was read as a node, with {count(uses, 'edge')}.",
                        "If it marks a missing value, empty those cells.",
                    )
                )
    return missing


def _quoting(table: Table, marker: str, others: list[str]) -> tuple[bool, bool]:
    """Whether the file quotes the marker, and whether it leaves it bare among quoted names."""
    quoted = f'"{marker}"'.encode() in table.text
    names = sum(
        f'"{label}"'.encode() in table.text and table.delimiter not in label
        for label in others[:20]
    )
    return quoted, not quoted and names > len(others[:20]) / 2


def _is_like(marker: str, others: list[str]) -> bool:
    """As NA, for Namibia, is like the codes of other countries."""
    return marker.isalpha() and all(len(o) == len(marker) and o.isupper() for o in others)


def drop_half_edges(records: EdgeRecords, missing: set[str], *, describes_nodes: bool) -> None:
    """Drop the `missing` labels and their edges, and keep the nodes at the other end."""
    gone = np.array([label in missing for label in records.labels])
    no_source, no_target = gone[records.sources], gone[records.targets]
    half = np.flatnonzero(no_source | no_target)
    whole = np.flatnonzero(~(no_source | no_target))
    if not len(whole):
        end = "source" if no_source[0] else "target"
        raise InputError(f"{capital(records.place(0))} has no {end}, and no row has both ends.")
    linked = gone.copy()
    linked[records.sources[whole]] = linked[records.targets[whole]] = True
    alone = np.where(no_source, records.targets, records.sources)
    for node in alone[half[half > whole[-1]]][-MAX_FOOTERS:]:
        if not linked[node] and not gone[node] and _FOOTER.fullmatch(records.labels[node]):
            gone[node] = True
            records.notes.append(f"Skipped {records.labels[node]!r} below the table.")
    if not describes_nodes:
        _check_lost_edges(records, half[~gone[alone[half]]], blank=missing == {""})
    markers = " or ".join(sorted(missing - {""}))
    meaning = f" {markers} is read as a missing value." if markers else ""
    lone = int((~linked & ~gone).sum())
    records.notes.append(
        f"Where an end is missing, first on {records.place(half[0])}, there is no edge.{meaning}"
        + (f" That leaves {count(lone, 'node')} without edges." if lone else "")
    )
    records.keep(whole)
    number = np.cumsum(~gone, dtype=np.int32) - 1
    records.sources, records.targets = number[records.sources], number[records.targets]
    records.labels = [label for label, out in zip(records.labels, gone, strict=True) if not out]


def _check_lost_edges(records: EdgeRecords, rows: Ints, *, blank: bool) -> None:
    """A row with a probability or a weight was probably meant as an edge."""
    numbers = records.p or records.weight
    if numbers is None or not len(lost := rows[numbers.values[rows] > 0]):
        return
    place = capital(records.place(lost[0]))
    reason = f"{place} has a number in {numbers.title}, but only one end."
    if blank and numbers.values[lost[0]] < 1:
        raise InputError(reason)
    records.doubts.append(Doubt(reason, "If an edge is meant, fill in the other."))
