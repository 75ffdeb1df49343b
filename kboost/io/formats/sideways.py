"""An edge list on its side: a row of sources above a row of targets, as in an `edge_index`."""

from itertools import dropwhile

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
    rows = list(dropwhile(lambda row: len(row) == 1 and not is_number(row[0]), rows))  # titles
    if not 2 <= len(rows) <= 4 or len(set(map(len, rows))) > 1:
        return None
    rows = _without_numbering(rows)
    names, cells = [row[0] for row in rows], {cell for row in rows for cell in row[1:]}
    named = named_ends(names) in ((0, 1), (1, 0)) and cells.isdisjoint(names)
    named &= not any(name[-1:].isdigit() for name in names)
    rows = [row[1:] for row in rows] if named else rows
    width = len(rows[0])
    if len(rows) > 3 or width < (2 if named else WIDEST_EDGE_LIST):
        return None
    ends = [
        [text_of(number(c)) if "e+" in c.lower() and sort_of(c) == FRACTION else c for c in row]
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


def _without_numbering(rows: list[list[str]]) -> list[list[str]]:
    """Drop the numbers that pandas and R put above the columns, and before the rows."""
    top = rows[0]
    numbers = [cell.lstrip("VX") for cell in top if cell]
    if not rows[2:] or not any(
        numbers == [str(at + start) for at in range(len(numbers))] for start in (0, 1)
    ):
        return rows
    if not top[0]:
        return [row[1:] for row in rows[1:]]
    are_sources = set(top) & set(rows[1]) and FRACTION in map(sort_of, rows[2])
    return rows if are_sources or set(top) <= {*rows[1], *rows[2]} else rows[1:]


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
        alike = 2 * len({*sources} & {*targets}) >= len({*sources, *targets})
        return not loops and not words and (star or alike)
    return loops < len(sources) / 3 and (sorts == {WHOLE} or bool({*sources} & {*targets}))
