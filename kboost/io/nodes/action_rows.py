"""Tables that say of each person whether to seed or to boost, as kboost's own exports do."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from kboost.io.nodes.finder import LabelFinder, is_heading, label_column
from kboost.model.errors import InputError
from kboost.model.ingest.vocabulary import key

if TYPE_CHECKING:
    from kboost.io.tables.table import Row

MAX_TITLES = 10
_MEANINGS = {
    **dict.fromkeys(("seed", "seeds", "seeded"), ("seed",)),
    **dict.fromkeys(("boost", "boosts", "boosted"), ("boost",)),
    "boostedseed": ("seed", "boost"),
    **dict.fromkeys(("", "other", "none"), ()),
}


class Actions(NamedTuple):
    """Labels. Someone whom the network lacks is there by their id, or else as written."""

    seeds: list[str]
    boosts: list[str]


def header_place(rows: Sequence[Row], headings: Sequence[str]) -> int | None:
    for at, row in enumerate(rows[:MAX_TITLES]):
        if len(row.filled) > 1 and any(key(cell) in headings for cell in row.cells):
            return at
    return None


def actions_in(
    rows: Sequence[Row], unit: str, find: LabelFinder, headings: Sequence[str]
) -> Actions | None:
    """None unless there are actions under one of `headings`. `unit` is what a row is called."""
    if (start := header_place(rows, headings)) is None:
        return None
    names, body = rows[start].cells, [row for row in rows[start + 1 :] if not row.is_rule]
    keys = list(map(key, names))
    columns = [[_cell(row, column) for row in body] for column in range(len(names))]
    column = next(keys.index(heading) for heading in headings if heading in keys)
    actions = [_MEANINGS.get(key(cell)) for cell in columns[column]]
    if not any(actions) if body else not any(map(is_heading, names)):
        return None
    if None in actions:
        if keys[column] != "action":  # someone's own roles, of which one happens to be "seed"
            return None
        row = body[actions.index(None)]
        raise InputError(
            f"{unit.capitalize()} {row.line}: the action is {row.cells[column]!r}, but it must "
            "be 'seed' or 'boost'."
        )
    written = columns[label_column(names, columns, find)]
    ids, labels = (columns[keys.index(k)] if k in keys else written for k in ("id", "name"))
    by_id = find.network._by_id if "id" in keys else {}
    # Where the ids are the network's, an unknown one is a leaver's, though a namesake may remain.
    ids_count = any(id_ in by_id for id_ in ids)
    listed: dict[str, list[str]] = {"seed": [], "boost": []}
    for todo, text, id_, label in zip(actions, written, ids, labels, strict=True):
        if todo and (id_ or text or label):
            if id_ in by_id:
                found = find.network.labels[by_id[id_]]
            elif id_ and ids_count:
                found = find(id_) or id_
            else:
                found = find(text) or find(label) or id_ or text or label
            for action in todo:
                listed[action].append(found)
    return Actions(listed["seed"], listed["boost"])


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""
