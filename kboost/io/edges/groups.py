"""Ids that start again in each school or village."""

from collections import defaultdict

import numpy as np

from kboost.io.edges.ends import Pair
from kboost.io.edges.profiles import Profile
from kboost.io.tables.arrow import encoded
from kboost.io.tables.columns import WITHIN_GROUP
from kboost.io.tables.names import names_id, names_node, names_place, names_wave
from kboost.io.tables.table import Table
from kboost.model.ingest.doubts import Doubt, column_doubt
from kboost.model.ingest.records import EdgeRecords


def evident_group(table: Table, profiles: list[Profile]) -> int | None:
    """A survey's column of places, where only a place and an id together tell the rows apart."""
    if not table.groups:
        return None
    places = [p for p in profiles if names_place(p.name)]
    owners = [p for p in profiles if p not in places and (names_id(p.name) or names_node(p.name))]
    owners = [p for p in owners if p.name and p.column not in table.groups]
    for place in places:
        if owners and _tells_apart(place, owners[0]):
            return place.column
    return None


def doubt_about_group(best: Pair) -> Doubt | None:
    table, own = best.table, best.left
    has_a_row_each = best.right.column in table.groups or bool(best.right.splitter)
    for other in best.beside:
        if not other.name or names_wave(other.name) or not other.could_be_nodes:
            continue
        if (has_a_row_each and _tells_apart(other, own)) or (
            names_place(other.name) and _counts_anew(other, best)
        ):
            reason = (
                f"The same ids appear under several values of {table.title(other.column)}, and "
                "were taken as the same people."
            )
            group = table.headings[other.column]
            return column_doubt(reason, "the ids start again in each", group=group)
    return None


def _tells_apart(group: Profile, owner: Profile) -> bool:
    pairs = group.pairs_with(owner)
    if not 1 < len(group.values) <= len(pairs) / 2 or len(owner.values) > 0.8 * len(pairs):
        return False
    return len(set(pairs)) == len(pairs)


def _counts_anew(group: Profile, best: Pair) -> bool:
    """Whether each group numbers its people from about 0 or 1."""
    if not best.left.numbers or not best.right.numbers:
        return False
    members: dict[str, set[int]] = defaultdict(set)
    for end in (best.left, best.right):
        for name, id_ in group.pairs_with(end):
            if id_.isdecimal() and len(id_) < 19:
                members[name].add(int(id_))
    starting = [ids for ids in members.values() if len(ids) > 2 and min(ids) <= 2]
    return len(starting) > max(1, len(members) / 2)


def number_within_groups(records: EdgeRecords, table: Table, group: int, missing: set[str]) -> None:
    """Give each group its own nodes. A `missing` label is nobody in any group."""
    distinct, codes = encoded(table.texts(group))
    names, size = distinct.to_pylist(), len(records.labels)
    is_missing = np.array([label in missing for label in records.labels])
    ends = np.stack([records.sources, records.targets])
    keys = np.where(is_missing[ends], ends - size, codes.astype(np.int64) * size + ends)
    used, numbers = np.unique(keys, return_inverse=True)
    records.sources, records.targets = numbers.reshape(2, -1).astype(np.int32)
    places = [(names[key // size] if key >= 0 else "", key % size) for key in used.tolist()]
    records.labels = [
        f"{name}{WITHIN_GROUP}{records.labels[node]}" if name else records.labels[node]
        for name, node in places
    ]
    records.attributes[table.headings[group]] = [name for name, _ in places]
    records.notes.append(
        f"Ids start again in each value of {table.title(group)}, so people are labelled by both, "
        f"as in {records.labels[-1]!r}."
    )
