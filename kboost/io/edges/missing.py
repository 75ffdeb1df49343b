"""Rows with an end missing: they name a node, and no edge."""

import re
from itertools import compress

import numpy as np

from kboost.io.tables.table import Table
from kboost.io.tables.values import MARKERS, NEGATIVE, NO_ANSWER, NULLS, WORDS, id_style, is_total
from kboost.model.arrays import Ints
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.records import EdgeRecords, capital
from kboost.text.amounts import count

MAX_FOOTERS = 5
_FOOTER = re.compile(
    r"\(?\d+ (rows?|edges|records)\b.*|(exported|generated|source:).* .*", re.IGNORECASE
)


def refuse_cut_lines(table: Table) -> None:
    """A line without any separator is more likely damaged than meant as a node."""
    for row in table.cut_short:
        if not _is_footer(row.cells[0]):
            hint = f" For a node without edges, end it with {table.delimiter!r}."
            raise InputError(f"Line {row.line} has no target.{hint * (table.delimiter != ' ')}")


def _is_footer(text: str) -> bool:
    return is_total(text) or bool(_FOOTER.fullmatch(text))


def missing_markers(records: EdgeRecords, table: Table, described: Ints | None) -> set[str]:
    """The labels, such as "" and NA, that mark a missing value. One that may be a name is kept.

    Where every node has a row of its own, `described` is the end that says whose row it is. A
    marker that has no row is then no node.
    """
    found = {"", *MARKERS, *NO_ANSWER}.intersection(records.labels)
    records.kept_markers = set()
    others = [label for label in records.labels[:200] if label and label not in MARKERS]
    styles = {id_style(label) for label in others if label not in NO_ANSWER}
    are_numbers = len(others) > 1 and all(re.fullmatch(r"(0|-?[1-9]\d*)(\.0)?", o) for o in others)
    are_ids = are_numbers or (len(others) > 4 and WORDS not in styles)
    with_rows = 0 if described is None else len(np.unique(described))
    others_have_rows = with_rows + len(found) >= len(records.labels)
    missing = found & {""}
    for marker in sorted(found - {""}):
        if marker.isdecimal() and described is None:
            continue
        node = records.labels.index(marker)
        as_source, as_target = (int((e == node).sum()) for e in (records.sources, records.targets))
        uses, one_sided = as_source + as_target, not as_source or not as_target
        quoted, bare = _quoting(table, marker, others)
        lacks_row = described is not None and not (described == node).any()
        if marker.isdecimal():
            is_missing = lacks_row and others_have_rows and (marker == "0" or uses > 1)
        elif marker in NO_ANSWER:
            is_missing = lacks_row or (one_sided and uses > 1 and NEGATIVE not in styles)
        else:
            is_missing = bare or marker == "\\N" or (not quoted and (are_ids or lacks_row))
            is_missing |= not quoted and marker in NULLS and one_sided and uses > 1
            loops = int(((records.sources == node) & (records.targets == node)).sum())
            is_missing |= not quoted and loops > 1  # rows with neither end
            if not is_missing and (are_ids or not quoted) and not _is_like(marker, others):
                records.kept_markers.add(marker)
        if is_missing:
            missing.add(marker)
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
        if not linked[node] and not gone[node] and _is_footer(records.labels[node]):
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
    records.labels = list(compress(records.labels, ~gone))
    records.attributes = {
        k: list(compress(cells, ~gone)) for k, cells in records.attributes.items()
    }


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
