"""Telling a tie that is listed on several occasions from a row that is merely repeated."""

import numpy as np

from kboost.io.tables.arrow import encoded
from kboost.io.tables.columns import numbers_rows
from kboost.io.tables.table import Table
from kboost.io.tables.values import DATE, WHOLE, common_sort
from kboost.model.arrays import Ints, row_codes
from kboost.model.ingest.meaning import are_times
from kboost.model.ingest.vocabulary import measure_role, number


def occasions(table: Table, others: list[int], sources: Ints, targets: Ints, rows: Ints) -> Ints:
    """Numbers that differ where these `rows` differ in the `others` columns.

    A row number makes no difference. A tie that is written from both sides differs in whatever
    describes its ends, so there only a time counts.
    """

    def codes(column: int) -> Ints:
        return encoded(table.texts(column).take(rows))[1].astype(np.int64)

    timed = [column for column in others if _holds_times(table, column)]
    rest = [codes(c) for c in others if c not in timed and not numbers_rows(table, c)]
    times = [codes(column) for column in timed] or [np.zeros(len(rows), np.int64)]
    time = row_codes(times) if times[1:] else times[0]
    if not rest:
        return time
    written = row_codes([sources[rows].astype(np.int64) << 32 | targets[rows], time])
    whole = row_codes([written, *rest])
    first = np.full(len(rows), len(rows))
    np.minimum.at(first, written, whole)
    return time * len(rows) + whole - first[written]


def _holds_times(table: Table, column: int) -> bool:
    cells = [cell for cell in table.sample(column) if cell]
    if (sort := common_sort(cells)) == WHOLE and are_times(np.array(list(map(number, cells)))):
        return True
    return sort == DATE or measure_role(table.names[column]) == "time"
