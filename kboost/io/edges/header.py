"""Telling the header of an edge table from its first edge."""

from collections import Counter

from kboost.io.edges.direction import is_two_way
from kboost.io.tables.names import (
    names_ends,
    names_node,
    reads_as_header,
    stem_of,
    surely_names_ends,
)
from kboost.io.tables.table import Row
from kboost.model.ingest.vocabulary import is_number, key, measure_role, number


def is_edge_header(row: Row, below: list[Row]) -> bool:
    cells = row.filled
    if len(cells) < 2 or any(map(is_number, cells)):
        return len(cells) > 1 and _is_pandas_default(row, below)
    if below and len(row.cells) > max(len(other.cells) for other in below) + 1 > len(cells):
        return False
    if below and names_ends(below[0].cells) and surely_names_ends(below[0].cells):
        return False  # a title such as "From Ann to Bo"
    if surely_names_ends(cells) and len(cells) <= max((len(r.cells) for r in below), default=99):
        return True
    labels = {cell for other in below if other.cells != row.cells for cell in other.filled}
    if len(cells) > 2 and _fits(row, below) and not labels.intersection(cells[2:]):
        return True
    if labels.intersection(cells):
        return False
    if names_ends(cells):
        return not _numbered_like(cells, labels) and (bool(below) or len(cells[0]) > 1)
    if not row.cells[0] and below[1:] and all(other.cells[0].isdecimal() for other in below):
        return True  # pandas and R leave the corner above their row numbers empty
    if len(cells) > 2 and below and _has_numbered_names(cells, labels):
        return True
    if len(cells) > 2 and below[1:] and _heads_directions(row, below):
        return True
    fits = len(cells) >= len(below[0].filled) if below else len(cells) > 2
    if "id" in map(key, cells) or (fits and reads_as_header(cells)):
        return True
    # One word that is nobody's name is enough where other rows share their nodes.
    recurring = len({cell for other in below for cell in other.filled[:2]}) < 1.7 * len(below)
    words = [cell for cell in cells[:2] if len(cell) > 4 or key(cell) in ("name", "node", "user")]
    return fits and recurring and any(map(names_node, words))


def _is_pandas_default(row: Row, below: list[Row]) -> bool:
    """Whether 0,1,2 numbers the columns, since it is unlike the edges below."""
    if row.filled != list(map(str, range(len(row.filled)))) or len(below) < 2:
        return False
    if not row.cells[0]:
        return all(other.cells[0] for other in below)
    fractions = row.cells[2:] and all(0 < number(other.filled[-1]) < 1 for other in below)
    return bool(fractions) or not any(is_number(c) for other in below for c in other.cells[:2])


def _numbered_like(cells: list[str], labels: set[str]) -> bool:
    """Whether node1,node2 is an edge, since node3 follows."""
    stems = {key(cell)[:-1] for cell in cells[:2]}
    return any(key(label).rstrip("0123456789") in stems or key(label)[:-1] in stems
               for label in labels if not label.isdigit())  # fmt: skip


def _has_numbered_names(cells: list[str], labels: set[str]) -> bool:
    """As "choice 1" and "choice 2" are, unless the nodes below are numbered so too."""
    stems = Counter(stem_of(cell) for cell in set(cells) if cell[-1].isdigit())
    repeated = any(stem and uses > 1 for stem, uses in stems.items())
    return repeated and not any(
        label[-1].isdigit() and not is_number(label) and stem_of(label) in stems for label in labels
    )


def _heads_directions(row: Row, below: list[Row]) -> bool:
    """Whether a column says "mutual" or the like in every row but this one."""
    columns = zip(row.cells, *(other.cells for other in below), strict=False)
    return any(
        name and is_two_way(name) is None and None not in map(is_two_way, words)
        for name, *words in columns
    )


def _fits(row: Row, below: list[Row]) -> bool:
    """Whether the names of numbers have numbers under them."""
    if not below or len(row.cells) != len(below[0].cells):
        return False
    for column, name in enumerate(row.cells[2:], 2):
        cells = [other.cells[column] for other in below[:20] if other.cells[column:]]
        if measure_role(name) and sum(map(is_number, cells)) >= len(cells) / 2:
            return True
    return False
