"""Reading who took up which item when: a table, or one cascade a line."""

import re
from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc

from kboost.io.actions.times import is_date, times_of
from kboost.io.nodes.finder import LabelFinder
from kboost.io.tables.arrow import Column, encoded, first_empty, text_column
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.labels import lookalikes
from kboost.io.tables.opening import as_table, open_rows
from kboost.io.tables.table import Row, Table
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.errors import InputError
from kboost.model.ingest.meaning import SMALLEST_TIMESTAMP
from kboost.model.ingest.records import capital
from kboost.model.ingest.vocabulary import is_number, key, measure_role, number, words_of

_NAMES = {
    "user": "user userid node person actor account customer member voter who author username",
    "item": "item itemid action product story topic cascade post url hashtag movie content what",
}
_TIME = r"\d+(?:\.\d+)?"
# "user time,user time," where the first may be "starter user time"; or "user,time user,time".
_CASCADE_LAYOUTS = (
    (re.compile(rf"(?:[^\s,]+ )?[^\s,]+ {_TIME}(?:, ?[^\s,]+ {_TIME})*,?"), ",", " "),
    (re.compile(rf"[^\s,]+,{_TIME}(?: [^\s,]+,{_TIME})*"), " ", ","),
)


class ActionLog(NamedTuple):
    users: Ints  # node numbers, with -1 for someone who is not in the network
    items: Ints
    times: Floats
    starts: Flags  # the user started the item, so comes before others at the same time
    dated: bool
    note: str


def read_log(source: Any, find: LabelFinder) -> ActionLog:
    opened = open_rows(source, _is_header)
    if isinstance(opened, DelimitedText) and (log := _cascades(opened.text, find)):
        return log
    table = as_table(opened, _is_header)
    user, item, time = _roles(table, find)
    for role, column in (("user", user), ("item", item)):
        if (row := first_empty(table.texts(column))) is not None:
            raise InputError(f"{capital(table.locate(row))} has no {role}.")
    times, dated = times_of(table, time)
    names, items = encoded(table.texts(item))
    note = (
        f"The log has the user in {table.title(user)}, the item in {table.title(item)} and the "
        f"time in {table.title(time)}."
    )
    if twins := lookalikes(names):
        note += (
            f" Items such as {twins[0]!r} and {twins[1]!r} differ only in case or accents, and "
            "count as different items."
        )
    users = _node_numbers(table.texts(user), find)
    return ActionLog(users, items, times, np.zeros(len(table), np.bool_), dated, note)


def _node_numbers(users: Column, find: LabelFinder) -> Ints:
    distinct, codes = encoded(users)
    labels = map(find, distinct.to_pylist())
    nodes = [-1 if label is None else find.network.index[label] for label in labels]
    return np.array(nodes)[codes]


def _named(names: list[str], role: str) -> int | None:
    if role == "time":
        found = [c for c, name in enumerate(names) if measure_role(name) == "time"]
        return next(
            iter(found or [c for c, n in enumerate(names) if key(n).endswith("edat")]), None
        )
    words = _NAMES[role].split()
    found = [c for word in words for c, name in enumerate(names) if word in words_of(name)[:1]]
    return next(iter(found), None)


def _is_header(row: Row, below: list[Row]) -> bool:
    timeless = not any(is_number(cell) or is_date(cell) for cell in row.filled)
    timed = below and any(is_number(cell) or is_date(cell) for cell in below[0].filled)
    named = any(_named(row.cells, role) is not None for role in ("user", "item", "time"))
    return len(row.filled) >= 3 and timeless and bool(timed) and (named or len(below) > 1)


def _roles(table: Table, find: LabelFinder) -> tuple[int, int, int]:
    """By name, else by content, else in the order user, item, time."""
    samples = [table.sample(column) for column in range(len(table.names))]
    free = [c for c, cells in enumerate(samples) if table.names[c] or any(cells)]
    if table.has_header and len(free) > 3:
        free = [c for c in free if key(table.names[c]) not in ("", "id", "index")]
    if len(free) < 3:
        raise InputError("An action log needs three columns: user, item and time.")
    named = {role: _named(table.names, role) for role in ("time", "user", "item")}
    parts = [c for c in free if key(table.names[c]) in ("date", "time")]
    if len(parts) == 2 and ":" in samples[parts[0]][0] + samples[parts[1]][0]:
        day, clock = sorted(parts, key=lambda c: key(table.names[c]))
        table.columns[day] = pc.binary_join_element_wise(table.texts(day), table.texts(clock), " ")
        named["time"] = day
        free.remove(clock)
    fitness = {
        "time": lambda c: (is_date(samples[c][0]), number(samples[c][0]) >= SMALLEST_TIMESTAMP, c),
        "user": lambda c: (sum(1 for cell in samples[c] if find(cell)) * 2 > len(samples[c]), -c),
        "item": lambda c: (-c,),
    }
    roles: dict[str, int] = {}
    for role, column in named.items():
        if column is not None and column in free:
            roles[role] = free.pop(free.index(column))
    for role in named:
        if role not in roles:
            roles[role] = free.pop(free.index(max(free, key=fitness[role])))
    return roles["user"], roles["item"], roles["time"]


def _cascades(text: bytes, find: LabelFinder) -> ActionLog | None:
    head = [line.strip() for line in text[: 1 << 20].decode(errors="ignore").split("\n", 20)[:20]]
    head = [line for line in head if line and not line.startswith("#")]

    def fits(pattern: re.Pattern[str], between: str) -> bool:
        fitting = [line for line in head if pattern.fullmatch(line)]
        return len(fitting) > len(head) / 2 and any(between in line for line in fitting)

    if not (layouts := [layout for layout in _CASCADE_LAYOUTS if fits(*layout[:2])]):
        return None
    pattern, between, within = layouts[0]
    actions = []
    for item, line in enumerate(text.decode().split("\n"), 1):
        if not (line := line.strip()) or line.startswith("#"):
            continue
        if not pattern.fullmatch(line):
            raise InputError(f"Line {item} is not a cascade of users and times, as others are.")
        for entry in filter(None, line.split(between)):
            *starter, user, time = entry.strip().split(within)
            actions += [(name, item, float(time), True) for name in starter]
            actions.append((user, item, float(time), False))
    users, items, times, starts = zip(*actions, strict=True)
    note = "The log has one cascade a line."
    if any(starts):
        note += " A line's very first user started it, just before the second."
    nodes = _node_numbers(text_column(users), find)
    return ActionLog(nodes, np.array(items), np.array(times), np.array(starts), False, note)
