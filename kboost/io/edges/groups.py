"""Ids that start again in each school or village."""

from collections import defaultdict

import numpy as np

from kboost.io.edges.ends import Pair
from kboost.io.edges.profiles import Profile
from kboost.io.tables.arrow import encoded, text_column
from kboost.io.tables.columns import WITHIN_GROUP
from kboost.io.tables.names import (
    names_id,
    names_inviter,
    names_node,
    names_place,
    names_relation,
    names_wave,
)
from kboost.io.tables.table import Table
from kboost.io.tables.values import NULLS
from kboost.model.ingest.doubts import Doubt, column_doubt
from kboost.model.ingest.records import EdgeRecords, capital
from kboost.model.ingest.vocabulary import whole_id


def evident_group(table: Table, profiles: list[Profile]) -> int | None:
    """A column of places, where only a place and an id together tell the people apart."""
    owner = _owner(table, profiles)
    places = (p.column for p in profiles if names_place(p.name) and _tells_apart(p, owner))
    return next(places, None)


def within_group(table: Table, profiles: list[Profile], group: Profile) -> list[Profile]:
    """The profiles without the group's own, and with each named person put in their group."""

    def joined(profile: Profile) -> Profile:
        if table.groups or profile.splitter or not _names_person(profile):
            return profile
        cells = zip(group.cells, profile.cells, strict=True)
        return Profile(
            table, profile.column, [[f"{g}{WITHIN_GROUP}{id_}"] if id_ else [] for g, id_ in cells]
        )

    return [joined(profile) for profile in profiles if profile is not group]


def doubt_about_group(best: Pair) -> Doubt | None:
    table, owner = best.table, _owner(best.table, best.profiles)
    if best.right.column in table.groups or best.right.splitter:
        owner = owner or best.left
    for other in best.profiles:
        if not other.name or names_wave(other.name) or not other.could_be_nodes:
            continue
        is_end = other in (best.left, best.right)
        if other is best.right or other.column in table.groups or (is_end and _names_person(other)):
            continue
        if _tells_apart(other, owner) or (not is_end and _counts_anew(other, best)):
            reason = (
                f"The same ids appear under several values of {table.title(other.column)}, and "
                "were taken as the same people."
            )
            group = table.headings[other.column]
            return column_doubt(reason, "the ids start again in each", group=group)
    return None


def _names_person(profile: Profile) -> bool:
    name = profile.name
    return (
        bool(name)
        and not names_place(name)
        and (names_id(name) or names_node(name) or names_inviter(name))
    )


def _owner(table: Table, profiles: list[Profile]) -> Profile | None:
    """The column that says whose row it is, in a table whose rows name a person's contacts."""
    if not table.groups and not any(names_inviter(p.name) for p in profiles):
        return None
    own = (p for p in profiles if p.column not in table.groups and not names_relation(p.name))
    return next(filter(_names_person, own), None)


def _tells_apart(group: Profile, owner: Profile | None) -> bool:
    if owner is None or not owner.numbers:
        return False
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
    sizes = [max(ids) for ids in members.values() if len(ids) > 2 and min(ids) <= 2]
    if len(sizes) <= max(1, len(members) / 2):
        return False
    # A kind of tie among the same people would not end at another number in each of its values.
    is_whole = all(len(ids) >= max(10, 0.9 * max(ids)) for ids in members.values())
    return names_place(group.name) or (is_whole and min(sizes) < 0.8 * max(sizes))


def number_within_groups(records: EdgeRecords, table: Table, group: int, missing: set[str]) -> None:
    """Give each group its own nodes. A `missing` label is nobody in any group."""
    distinct, codes = encoded(table.texts(group))
    distinct, merged = encoded(text_column([whole_id(name) for name in distinct.to_pylist()]))
    names, codes, size = distinct.to_pylist(), merged[codes], len(records.labels)
    if nameless := [at for at, name in enumerate(names) if name in ("", *NULLS)]:
        place = capital(table.locate(int(np.isin(codes, nameless).argmax())))
        reason = f"{place} has nothing in {table.title(group)}, so its people are in no group."
        records.doubts.append(Doubt(reason, "Fill in the group on every row."))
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
