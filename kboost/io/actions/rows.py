"""What a log and a table of offers have in common: rows that each name a person and an item."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from kboost.io.actions.times import Clock
from kboost.io.nodes.finder import LabelFinder
from kboost.io.tables.arrow import Column, encoded
from kboost.io.tables.columns import Roles, headings_of
from kboost.io.tables.labels import lookalikes
from kboost.io.tables.table import Table
from kboost.io.tables.values import MARKERS, NULLS
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.records import capital
from kboost.model.ingest.roles import TableKind
from kboost.text.amounts import count
from kboost.text.names import listed

STRANGERS_NAMED = 5
ONE_LAUNCH = ""  # the name of the only item of a table that has no column for items


@dataclass(frozen=True, kw_only=True)
class Rows:
    """The arrays have one entry for each row that counts, in the order of the file."""

    users: Ints  # node numbers, with -1 for someone who is not in the network
    items: Ints  # positions in `item_names`
    times: Floats
    item_names: tuple[str, ...]
    clock: Clock
    strangers: int  # how many different people are not in the network
    stranger_names: tuple[str, ...]  # the first few of them
    columns: dict[str, str]  # role → heading
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the reading, each with the way to correct it."""
        return tuple(map(str, self.doubts))

    @property
    def has_items(self) -> bool:
        return self.item_names != (ONE_LAUNCH,)


def user_fields(users: Column, find: LabelFinder) -> dict[str, Any]:
    """The fields of `Rows` that say who."""
    distinct, codes = encoded(users)
    texts = distinct.to_pylist()
    labels = [find(text) for text in texts]
    nodes = np.array([-1 if label is None else find.network.index[label] for label in labels])
    strangers = [text for text, label in zip(texts, labels, strict=True) if label is None]
    return {
        "users": nodes[codes],
        "strangers": len(strangers),
        "stranger_names": tuple(strangers[:STRANGERS_NAMED]),
    }


def row_fields(
    table: Table, kind: TableKind, roles: Roles, wanted: Flags, find: LabelFinder
) -> tuple[Ints, dict[str, Any]]:
    """The `wanted` rows that have a user and an item, and the fields of `Rows` but the times."""
    places = [f"the {role} in {table.title(roles[role])}" for role in kind.roles if role in roles]
    notes = [f"The {kind.name} {'have' if kind.name.endswith('s') else 'has'} {listed(places)}."]
    doubts = []
    for role in ("user", "item"):
        if role not in roles:
            notes.append("No column is taken as the item, so all rows are of one launch.")
            continue
        distinct, codes = encoded(table.texts(roles[role]))
        markers = MARKERS if role == "user" else NULLS
        blank = [not t.strip() or (t in markers and not find(t)) for t in distinct.to_pylist()]
        if not len(lacking := np.flatnonzero(wanted & np.array(blank)[codes])):
            continue
        if len(lacking) == wanted.sum():
            raise InputError(f"{capital(table.locate(lacking[0]))} has no {role}.")
        wanted = wanted & ~np.array(blank)[codes]
        left_out = f"Left out {count(len(lacking), 'row')} with no {role}, "
        left_out += f"from {table.locate(lacking[0])} on."
        if role == "user":  # a guest's order
            notes.append(left_out)
        else:
            doubts.append(Doubt(left_out, "To count them, fill it in."))
    rows = np.flatnonzero(wanted)
    item_names, items = [ONE_LAUNCH], np.zeros(len(rows), np.int32)
    if "item" in roles:
        distinct, items = encoded(table.texts(roles["item"]).take(rows))
        item_names = distinct.to_pylist()
        if twins := lookalikes(distinct):
            notes.append(
                f"Items such as {twins[0]!r} and {twins[1]!r} differ only in case or accents, and "
                "count as different items."
            )
    return rows, user_fields(table.texts(roles["user"]).take(rows), find) | {
        "items": items,
        "item_names": tuple(item_names),
        "columns": headings_of(table, kind, roles),
        "notes": tuple(notes),
        "doubts": tuple(doubts),
    }
