"""Rows that give a node and then its neighbours: Cytoscape's SIF, and adjacency lists."""

from collections import Counter
from itertools import islice, pairwise

from kboost.io.edges.direction import ARROWS, is_two_way
from kboost.io.edges.doubts import doubt_first_edge
from kboost.io.edges.header import is_edge_header
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.names import names_ends, reads_as_header
from kboost.io.tables.table import HEAD_ROWS, KONECT_HEADER, Grid, Row
from kboost.io.tables.values import FRACTION, MARKERS, TEXT, WHOLE, sort_of
from kboost.model.errors import InputError
from kboost.model.ingest.collector import Collector
from kboost.model.ingest.doubts import column_doubt
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.vocabulary import is_number, key

INTERACTIONS = frozenset(["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "-", *ARROWS])
INTERACTIONS |= {"directed", "undirected"}


def read_rows(grid: DelimitedText, suffix: str) -> EdgeRecords | None:
    """None unless the rows are in one of these two layouts."""
    head = grid.head
    if suffix == ".adjlist" or (_is_from_networkx(grid.comments) and _is_ragged(head)):
        return _neighbour_lists(grid)
    if head and grid.delimiter == " " and all(row.cells[0].endswith(":") for row in head):
        return _neighbour_lists(grid, after_source=":")
    if suffix != ".sif" and not _has_interactions(head):
        return None
    if suffix == ".sif" or grid.delimiter == " ":  # the format's own rule
        grid = DelimitedText(grid.text, "\t" if b"\t" in grid.text else " ")
    collector = Collector("Read as SIF: a source, a kind of interaction, and targets.")
    for at, row in enumerate(grid.rows()):
        source, *rest = row.filled
        if at == 0 and names_ends(row.cells) and is_edge_header(row, head[1:]):
            continue
        if len(rest) == 1:
            raise InputError(f"Line {row.line} has the interaction {rest[0]!r} but no target.")
        collector.node(source)
        for target in rest[1:]:
            collector.edge(source, target, two_way=is_two_way(rest[0]), line=row.line)
    records = collector.records(lists_nodes=False)
    if suffix != ".sif":
        doubt_first_edge(records)
    return records


def _has_interactions(rows: list[Row]) -> bool:
    """Whether the second column holds a few words that are not nodes, and the third nodes."""
    long = [row.filled for row in rows if len(row.filled) > 2]
    if not long or any(len(row.filled) == 2 for row in rows):
        return False
    middles = [row[1] for row in long]
    unique = [at for at, row in enumerate(rows[:5]) if middles.count("".join(row.filled[1:2])) < 2]
    if any(is_edge_header(rows[at], rows[at + 1 :]) for at in unique):
        return False
    sources, kinds = {row[0] for row in long}, {row[1] for row in long}
    targets = {cell for row in long for cell in row[2:]}
    if kinds & (sources | targets) or any(map(is_number, kinds)):
        return False
    numbers = all(map(is_number, targets)) and not all(map(is_number, sources))
    table = len({len(row.cells) for row in rows}) == 1 and len(rows[0].cells) > 3 and len(rows) > 1
    return not numbers and (kinds <= INTERACTIONS or (bool(sources & targets) and not table))


def read_ragged(grid: Grid) -> EdgeRecords | None:
    """None unless each row has a node of its own, and then any number of its neighbours."""
    rows = [row.filled for row in grid.head]
    if len(rows) < 2 or grid.names or any(map(KONECT_HEADER.match, grid.comments)):
        return None
    header = (
        len(rows[0]) == 2
        and key(rows[0][1]).endswith(("s", "list"))
        and not any(rows[0][1] in row for row in rows[1:])
    )
    header = header and (is_edge_header(grid.head[0], grid.head[1:2]) or reads_as_header(rows[0]))
    if header and max(map(len, rows)) <= len(rows[0]):
        return None
    rows, head = rows[header:], grid.head
    if not header and any(
        is_edge_header(row, head[at + 1 :])
        for at, row in enumerate(head[:4])
        if len(row.filled) > 2 or not at
    ):
        return None
    if not _are_neighbours(rows, grid.delimiter):
        return None
    records = _neighbour_lists(grid, skip=header)
    if set(map(len, rows)) == {2, 3} and is_number(rows[0][0]) and not header:
        reason = "Each row was read as a node and then its neighbours."
        records.doubts.append(column_doubt(reason, "the third number is a weight", header=False))
    return records


def _are_neighbours(rows: list[list[str]], delimiter: str) -> bool:
    """Not so for edges with weights, with attributes, or with names that spaces have split."""
    heads, widths = {row[0] for row in rows}, set(map(len, rows))
    cells = Counter(cell for row in rows for cell in row)
    sorts = {sort_of(cell) for cell in list(cells)[:1000]}
    if len(heads) < len(rows) or max(widths) < 3 or len(sorts) > 1 or FRACTION in sorts:
        return False
    if sum(len(set(row)) < len(row) for row in rows) > len(rows) / 10 or not MARKERS.isdisjoint(
        cells
    ):
        return False
    if delimiter == " " and sorts == {TEXT} and _has_surnames(rows, heads):
        return False
    widest = next(row for row in rows if len(row) == max(widths))
    if (
        widest in rows[:3]
        and 2 < len(rows) < HEAD_ROWS - 1
        and all(cells[cell] == 1 for cell in widest)
    ):
        return sorts == {WHOLE} and len(widths) > 2  # words that never recur may be a header
    later = [cell for row in rows for cell in row[2:]]
    known = sum(cell in heads for cell in later) / len(later)
    if len(set(map(len, rows[1:]))) == 1 and len(rows[0]) <= len(rows[1]):  # perhaps under a title
        seconds = sum(row[1] in heads for row in rows if row[1:]) / len(rows)
        if sorts == {WHOLE}:
            return known == seconds == 1 and len(rows) > 4 and min(widths) > 3
        return min(known, seconds) >= 0.6 and len(widths) == 1 and len(rows) > 2
    if widths <= {2, 3} and sorts == {WHOLE}:
        return known >= 0.5
    # The first rows of a long file mention few of each other, but attributes would recur.
    varied = len(rows) == HEAD_ROWS and len(set(later)) > len(later) / 2 and delimiter != " "
    return known >= 0.25 or len(widths) > (2 if sorts == {WHOLE} or varied else 3)


def _has_surnames(rows: list[list[str]], heads: set[str]) -> bool:
    """Whether a word that starts no row always follows the same word, as Lee does Ann."""
    before: dict[str, list[str]] = {}
    for row in rows:
        for word, following in pairwise(row):
            before.setdefault(following, []).append(word)
    fixed = [w for w, words in before.items() if len(words) > 1 and len(set(words)) == 1]
    return any(word not in heads and word[0].isupper() for word in fixed)


def _is_from_networkx(comments: list[str]) -> bool:
    return any(comment.startswith("# GMT ") for comment in comments[:2])


def _is_ragged(rows: list[Row]) -> bool:
    return any(len(row.cells) != 2 for row in rows)


def _neighbour_lists(grid: Grid, after_source: str = "", skip: int = 0) -> EdgeRecords:
    collector = Collector("Read as adjacency lists: a node, and then its targets.")
    for row in islice(grid.rows(), skip, None):
        source, *targets = row.filled
        source = source.removesuffix(after_source)
        if any(target.startswith("{") for target in targets):
            raise InputError("kboost does not read multiline adjacency lists. Save an edge list.")
        collector.node(source)
        for target in targets:
            collector.edge(source, target, line=row.line)
    return collector.records(lists_nodes=False)
