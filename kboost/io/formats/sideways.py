"""An edge list on its side: a row of sources above a row of targets, as in an `edge_index`."""

from kboost.io.edges.edge_table import edge_records
from kboost.io.tables.arrow import text_column
from kboost.io.tables.names import named_ends
from kboost.io.tables.table import Table
from kboost.io.tables.values import FRACTION, TEXT, WHOLE, sort_of
from kboost.model.ingest.doubts import column_doubt
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.vocabulary import is_number, number, text_of

WIDEST_EDGE_LIST = 4  # source, target, weight and time
SURELY_SIDEWAYS = 6


def read_sideways(rows: list[list[str]], notes: list[str]) -> EdgeRecords | None:
    """None unless these are two long rows of nodes, and perhaps one of weights."""
    if not 2 <= len(rows) <= 4 or len(set(map(len, rows))) > 1:
        return None
    numbering = [cell.lstrip("VX") for cell in rows[0] if cell]
    if rows[2:] and any(
        numbering == [str(at + start) for at in range(len(numbering))] for start in (0, 1)
    ):
        if not rows[0][0]:  # the numbers that pandas and R put on columns and rows
            rows = [row[1:] for row in rows[1:]]
        elif rows[0][0] == "V1" or (
            {sort_of(cell) for cell in rows[-1]} == {sort_of(rows[1][0])}
            and len(rows) == 3
            and not set(rows[0]) <= {*rows[1], *rows[2]}
        ):
            rows = rows[1:]
    names = [row[0] for row in rows]
    named = named_ends(names) in ((0, 1), (1, 0)) and not set(names) & {
        c for r in rows for c in r[1:]
    }
    named &= not any(name[-1:].isdigit() for name in names)
    rows = [row[1:] for row in rows] if named else rows
    width = len(rows[0])
    if len(rows) > 3 or width < (2 if named else WIDEST_EDGE_LIST):
        return None
    ends = [
        [text_of(number(c)) if "e+" in c and sort_of(c) == FRACTION else c for c in row]
        for row in rows[:2]
    ]
    if not named and not _are_ends(ends, rows[2:]):
        return None
    columns = list(map(text_column, ends + rows[2:]))
    names = names if named else ["source", "target", "weight"][: len(rows)]
    table = Table(names, columns, lambda at: f"column {at + 1 + named}", delimiter=" ")
    records = edge_records(table, {})
    records.notes[:1] = [*notes, "It lists the sources in one row and the targets in the next."]
    records.columns = {}
    if not named and width < SURELY_SIDEWAYS:
        reason = f"Its {len(rows)} rows were read as {width} edges, one in each column."
        records.doubts.append(column_doubt(reason, "each row is an edge", header=False))
    return records


def _are_ends(ends: list[list[str]], weights: list[list[str]]) -> bool:
    sources, targets = ends
    sorts = {sort_of(cell) for cell in sources[:1000] + targets[:1000]}
    if "" in sources + targets or len(sorts) > 1 or not sorts <= {WHOLE, TEXT}:
        return False
    loops = sum(a == b for a, b in zip(sources, targets, strict=True))
    if weights and (
        len(sources) < SURELY_SIDEWAYS
        or not is_number(weights[0][0])
        or (sorts == {WHOLE} and {*sources, *targets} <= {"0", "1"})
    ):
        return False
    if len(sources) < SURELY_SIDEWAYS:
        star = len(set(sources)) == 1
        words = sorts == {TEXT} and len(sources) == WIDEST_EDGE_LIST  # may be two split names
        return not loops and not words and (star or len({*sources} & {*targets}) > 1)
    return loops < len(sources) / 3 and (sorts == {WHOLE} or bool({*sources} & {*targets}))
