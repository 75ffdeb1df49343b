"""Rows that give a node and then its neighbours: Cytoscape's SIF, and adjacency lists."""

from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.names import names_ends
from kboost.io.tables.roles import TWO_WAY, is_edge_header
from kboost.io.tables.table import Row
from kboost.model.errors import InputError
from kboost.model.ingest.collector import Collector
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.vocabulary import is_number

INTERACTIONS = frozenset(["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "-", *TWO_WAY]) - {
    "mutual"
}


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
            collector.edge(source, target, two_way=TWO_WAY.get(rest[0]), line=row.line)
    return collector.records(lists_nodes=False)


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
    return not numbers and (kinds <= INTERACTIONS or bool(sources & targets))


def _is_from_networkx(comments: list[str]) -> bool:
    return any(comment.startswith("# GMT ") for comment in comments[:2])


def _is_ragged(rows: list[Row]) -> bool:
    return any(len(row.cells) != 2 for row in rows)


def _neighbour_lists(grid: DelimitedText, after_source: str = "") -> EdgeRecords:
    collector = Collector("Read as adjacency lists: a node, and then its targets.")
    for row in grid.rows():
        source, *targets = row.filled
        source = source.removesuffix(after_source)
        if any(target.startswith("{") for target in targets):
            raise InputError("kboost does not read multiline adjacency lists. Save an edge list.")
        collector.node(source)
        for target in targets:
            collector.edge(source, target, line=row.line)
    return collector.records(lists_nodes=False)
