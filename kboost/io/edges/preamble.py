"""What the lines above an edge list say: SNAP's and KONECT's comments, and an "n m" line."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kboost.io.tables.arrow import encoded
from kboost.io.tables.table import KONECT_HEADER, Table
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.roles import Columns
from kboost.model.limits import check_size
from kboost.text.amounts import count

_DIRECTION = re.compile(r"\W*(un)?directed(\s+(graph|network)\b|\W*$)", re.IGNORECASE)
_STATED_EDGES = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,15})|%\s*(\d{1,15})\s+\d+\s+\d+$")


class Counts(NamedTuple):
    nodes: int
    edges: int


def take_counts(table: Table, columns: Columns) -> Counts | None:
    """Remove a first line that gives the numbers of nodes and edges, if there is one."""
    if table.has_header or not table.delimiter or len(table.names) < 2:
        return None
    if table.titles and all(map(_is_count, cells := table.titles[-1].filled)) and len(cells) > 1:
        place = f"line {table.titles.pop().line}"
        counts = Counts(int(cells[0]), int(cells[-1]))
        if (len(cells) > 2 and cells[0] != cells[1]) or counts.nodes < _distinct(table, 0):
            raise InputError(
                f"The {len(cells)} numbers on {place} are neither an edge like those below, nor "
                "the numbers of nodes and edges."
            )
        if counts.edges > len(table) and counts.edges != 2 * len(table):
            raise InputError(
                f"It is cut short: {place} announces {count(counts.edges, 'edge')}, but "
                f"{len(table):,} follow. If that is meant, delete that line."
            )
        if counts.edges != len(table):
            reason = f"It announces {count(counts.edges, 'edge')} but lists {len(table):,}."
            remedy = "Check that it is whole, and whether its edges are meant to run both ways."
            table.doubts.append(Doubt(reason, remedy))
    else:
        cells = [cell for column in table.columns if (cell := column[0].as_py())]
        said_to_be_an_edge = columns.get("header") is False
        if said_to_be_an_edge or table.delimiter not in " \t" or not _announces_rest(table, cells):
            return None
        counts, place, locate = Counts(int(cells[0]), int(cells[-1])), table.locate(0), table.locate
        table.columns = [column[1:] for column in table.columns]
        table.locate = lambda row: locate(row + 1)
    table.notes.append(f"Took {place} as the numbers of nodes and edges, not as an edge.")
    return counts


def _is_count(cell: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,15}", cell))


def _distinct(table: Table, start: int) -> int:
    return len(encoded(*(column[start:] for column in table.columns[:2]))[0])


def _announces_rest(table: Table, cells: list[str]) -> bool:
    """Whether a first row that is shaped like an edge counts the other rows and their ids."""
    if len(cells) not in (2, 3) or not all(map(_is_count, cells)) or len(set(cells[:-1])) > 1:
        return False
    nodes, edges = int(cells[0]), int(cells[-1])
    if edges != len(table) - 1 or edges < 2:
        return False
    ids = np.concatenate([table.numbers(column)[1:] for column in (0, 1)])
    if np.isnan(ids).all():
        return _distinct(table, 1) == nodes
    return bool(nodes - 1 <= ids.max() <= min(nodes, ids.min() + nodes - 1)) or (
        edges > 100 and ids.max() <= nodes
    )


def apply_preamble(records: EdgeRecords, comments: list[str], counts: Counts | None) -> None:
    if counts:
        _add_announced_nodes(records, counts.nodes)
    for comment in comments:
        if konect := KONECT_HEADER.match(comment):
            _apply_konect(records, konect[1])
        elif (direction := _DIRECTION.match(comment)) and records.two_way is None:
            records.two_way = bool(direction[1])
        elif stated := _STATED_EDGES.match(comment):
            edges, rows = int(stated[1] or stated[2]), len(records.sources)
            if edges > rows and edges != 2 * rows:
                reason = f"Its comments announce {edges:,} edges, but it lists {rows:,}."
                remedy = "It may be cut short: compare it with the original."
                records.doubts.append(Doubt(reason, remedy))


def _add_announced_nodes(records: EdgeRecords, nodes: int) -> None:
    labels = records.labels
    if nodes <= len(labels):
        return
    check_size(nodes)
    first = 0 if "0" in labels else 1
    every, present = list(map(str, range(first, first + nodes))), set(labels)
    if present <= set(every):
        records.add_nodes([label for label in every if label not in present])
        records.notes.append(f"Added {count(nodes - len(labels), 'announced node')} with no edge.")


def _apply_konect(records: EdgeRecords, kind: str) -> None:
    records.two_way = kind != "asym"
    if records.weight:  # KONECT's weights are counts, ratings or levels
        records.weight = replace(records.weight, strength=True)
    if kind == "bip":  # each side counts its nodes from 1
        left, records.sources = np.unique(records.sources, return_inverse=True)
        right, targets = np.unique(records.targets, return_inverse=True)
        records.targets = targets + len(left)
        records.labels = [
            f"{side}{records.labels[node]}"
            for side, nodes in (("L", left), ("R", right))
            for node in nodes
        ]
        records.notes.append("The network is bipartite: L marks left nodes, and R right ones.")
