"""Reading who took up which item when: a table, or one cascade a line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from kboost.io.actions.roles import action_roles, header_test
from kboost.io.actions.rows import Rows, row_fields, user_fields
from kboost.io.actions.times import Clock, times_of
from kboost.io.nodes.finder import LabelFinder
from kboost.io.source import errors_of
from kboost.io.tables.arrow import encoded, text_column
from kboost.io.tables.columns import Roles, TablePreview, people_table, require_roles
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.opening import open_rows
from kboost.io.tables.table import Grid, Table
from kboost.model.arrays import Flags, Ints
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.roles import LOG, Columns
from kboost.text.amounts import count
from kboost.text.names import listed

_TIME = r"\d+(?:\.\d+)?(?:[eE]\+?\d+)?"
# "user time,user time," where the first may be "starter user time"; or "user,time user,time".
_CASCADE_LAYOUTS = (
    (re.compile(rf"(?:[^\s,]+ )?[^\s,]+ {_TIME}(?:, ?[^\s,]+ {_TIME})*,?"), ",", " "),
    (re.compile(rf"[^\s,]+,{_TIME}(?: [^\s,]+,{_TIME})*"), " ", ","),
)
_NO_PURCHASE = re.compile(
    r"refund(ed)?|cancell?ed|return(ed)?|void(ed)?|failed|declined|abandoned"
    r"|(page.?)?view(ed)?|click(ed)?|(add.?to.?)?cart",
    re.IGNORECASE,
)
MOST_STATUSES = 20  # a column with more values holds something else


@dataclass(frozen=True, kw_only=True)
class ActionLog(Rows):
    """One entry for each purchase. Someone may have bought an item more than once."""

    starts: Flags  # the user started the item, so comes before others at the same time


def read_log(source: Any, find: LabelFinder, columns: Columns | None = None) -> ActionLog:
    """`columns` names the user, the item and the time, where they should not be guessed.

    A row without a time is someone who never bought, and is left out. At least one user is in the
    network.
    """
    with errors_of(source):
        opened = open_rows(source, header_test(find))
        log = None if columns else _cascades(opened, find)
        log = log or _from_table(opened, find, columns or {})
        if (log.users < 0).all():
            examples = listed([repr(name) for name in log.stranger_names], total=log.strangers)
            raise InputError(
                f"None of its users is in {find.network.name}: it has {examples}. {log.notes[0]} "
                f"To take another column, add {LOG.flag} user=NAME."
            )
    return replace(log, doubts=(*log.doubts, *_audit(log)))


def preview_log(
    source: Any, find: LabelFinder, columns: Columns | None = None
) -> TablePreview | None:
    """The first rows, and the roles that `read_log` would give. None for a list of cascades."""
    with errors_of(source):
        opened = open_rows(source, header_test(find))
        if not columns and _cascade_layout(opened):
            return None
        table = people_table(opened, header_test(find), columns or {}, find)
        return TablePreview.of(table, LOG, action_roles(table, LOG, columns or {}, find)[0])


def _from_table(opened: Grid | Table, find: LabelFinder, columns: Columns) -> ActionLog:
    table = people_table(opened, header_test(find), columns, find)
    roles, doubts = action_roles(table, LOG, columns, find)
    require_roles(table, LOG, roles, "user", "time")
    times = times_of(table, roles["time"])
    bought = np.isfinite(times.values)
    if not bought.any():
        raise InputError(f"No row has a time in {table.title(roles['time'])}, so nobody bought.")
    rows, fields = row_fields(table, LOG, roles, bought, find)
    if not bought.all():
        fields["notes"] += (
            f"Left out {count(int((~bought).sum()), 'row')} with no time, from "
            f"{table.locate(int(bought.argmin()))} on: those people did not buy.",
        )
    fields["doubts"] += (*doubts, *times.doubts, *_status_doubts(table, roles, rows))
    starts = np.zeros(len(rows), np.bool_)
    return ActionLog(**fields, times=times.values[rows], clock=times.clock, starts=starts)


def _status_doubts(table: Table, roles: Roles, rows: Ints) -> Iterator[Doubt]:
    """A shop's export also lists orders that fell through, and visits that led to none."""
    for column, cells in enumerate(table.columns):
        is_text = pa.types.is_string(cells.type) or pa.types.is_large_string(cells.type)
        if column in roles.values() or not (is_text or pa.types.is_dictionary(cells.type)):
            continue
        distinct, codes = encoded(table.texts(column).take(rows))
        if len(distinct) > MOST_STATUSES:
            continue
        statuses = distinct.to_pylist()
        is_no_purchase = np.array([bool(_NO_PURCHASE.fullmatch(x.strip())) for x in statuses])
        if is_no_purchase.any() and not is_no_purchase.all():
            named = listed([repr(statuses[place]) for place in np.flatnonzero(is_no_purchase)])
            affected = rows[is_no_purchase[codes]]
            yield Doubt(
                f"Every row counts as a purchase, but {table.title(column)} has {named} in "
                f"{count(len(affected), 'row')}, from {table.locate(int(affected[0]))} on.",
                "If those are no purchases, take them out of the file.",
            )


def _audit(log: ActionLog) -> list[Doubt]:
    """Reasons to doubt a log, whichever columns it was read from."""
    known = log.users >= 0
    doubts = []
    if known.mean() < 0.5:
        examples = listed([repr(name) for name in log.stranger_names], total=log.strangers)
        doubts.append(
            Doubt(
                f"Only {known.sum():,} of the log's {count(len(known), 'purchase')} are by people "
                f"in the network. It lacks {examples}.",
                f"If their ids are in another column, add {LOG.flag} user=NAME.",
            )
        )
    purchases = np.unique(log.items[known].astype(np.int64) << 32 | log.users[known])
    if len(log.item_names) > 1 and len(purchases) > 2 and np.bincount(purchases >> 32).max() == 1:
        doubts.append(
            Doubt(
                "No item has two buyers in the network, so the log cannot show who follows whom.",
                f"If the items are in another column, add {LOG.flag} item=NAME. If all rows are "
                f"of one launch, add {LOG.flag} item=.",
            )
        )
    elif len(purchases) > 2 and np.ptp(log.times) == 0:
        doubts.append(
            Doubt(
                "All purchases have the same time, so the log cannot show who follows whom.",
                f"If the times are in another column, add {LOG.flag} time=NAME.",
            )
        )
    return doubts


def _cascade_layout(opened: Grid | Table) -> tuple[re.Pattern[str], str, str] | None:
    if not isinstance(opened, DelimitedText):
        return None
    start = opened.text[: 1 << 20].decode(errors="ignore")
    head = [line.strip() for line in start.split("\n", 20)[:20]]
    head = [line for line in head if line and not line.startswith("#")]
    for pattern, between, within in _CASCADE_LAYOUTS:
        fitting = [line for line in head if pattern.fullmatch(line)]
        if len(fitting) > len(head) / 2 and any(between in line[:-1] for line in fitting):
            return pattern, between, within
    return None


def _cascades(opened: Grid | Table, find: LabelFinder) -> ActionLog | None:
    if (layout := _cascade_layout(opened)) is None:
        return None
    pattern, between, within = layout
    actions = []
    item_names: list[str] = []
    for number, line in enumerate(opened.text.decode().split("\n"), 1):
        if not (line := line.strip()) or line.startswith("#"):
            continue
        if not pattern.fullmatch(line):
            raise InputError(f"Line {number} is not a cascade of users and times, as others are.")
        for entry in filter(None, line.split(between)):
            *starter, user, time = entry.strip().split(within)
            actions += [(name, len(item_names), float(time), True) for name in starter]
            actions.append((user, len(item_names), float(time), False))
        item_names.append(str(number))
    users, items, times, starts = zip(*actions, strict=True)
    notes = ["The log has one cascade a line."]
    if any(starts):
        notes.append("A line's very first user started it, just before the second.")
    return ActionLog(
        **user_fields(text_column(users), find),
        items=np.array(items),
        times=np.array(times),
        starts=np.array(starts),
        item_names=tuple(item_names),
        clock=Clock(span=(min(times), max(times))),
        columns={},
        notes=tuple(notes),
        doubts=(),
    )
