"""Several targets in numbered columns, as a survey has them: friend 1, friend 2, friend 3."""

import pyarrow.compute as pc

from kboost.io.edges.profiles import Profile
from kboost.io.tables.arrow import text_column
from kboost.io.tables.names import names_ends, names_node, stem_of
from kboost.io.tables.table import Table
from kboost.io.tables.values import NO_ANSWER, TEXT, WHOLE
from kboost.model.ingest.vocabulary import key, measure_role


def siblings(table: Table, column: int) -> list[int]:
    """The columns whose names differ from this one's only in a number."""
    stem = stem_of(table.names[column])
    same = [c for c, name in enumerate(table.names) if stem and stem_of(name) == stem]
    return [c for c in same if c not in table.groups] or [column]


def join_numbered(table: Table, profiles: list[Profile]) -> list[Profile]:
    """Put one profile in place of the numbered columns that list what another column points to.

    The table gets a column that joins them, which the user can choose like any other.
    """
    by_stem: dict[str, list[Profile]] = {}
    for profile in profiles:
        by_stem.setdefault(stem_of(profile.name), []).append(profile)
    alone = [group[0] for stem, group in by_stem.items() if stem and len(group) == 1]
    alone += [profile for profile in by_stem.pop("", []) if not profile.name]
    has_names = any(p.is_unique and p.sort == TEXT and names_node(p.name) for p in alone)
    for group in by_stem.values():
        if len(group) < 2 or measure_role(group[0].name) or not group[0].could_be_nodes:
            continue
        rows = [[c for c in row if c] for row in zip(*(p.cells for p in group), strict=True)]
        joined = Profile(table, group[0].column, rows)
        if owners := [p for p in alone if _points_to(p, joined, group, rows, has_names)]:
            last = owners[0].column > joined.column  # a source goes before its targets
            joined.column = _joined_column(table, [member.column for member in group])
            profiles = [joined if p is group[0] else p for p in profiles if p not in group[1:]]
            if last:
                profiles.append(profiles.pop(profiles.index(joined)))
    return profiles


def numbered_sets(table: Table) -> tuple[str, ...]:
    """Each set of numbered columns that is not joined yet, named as `join_chosen` takes it."""
    joined = {column for parts in table.groups.values() for column in parts} | table.groups.keys()
    sets: dict[str, list[str]] = {}
    for column, name in enumerate(table.names):
        if column not in joined and "," not in name and stem_of(name):
            sets.setdefault(stem_of(name), []).append(name)
    return tuple(",".join(names) for names in sets.values() if len(set(names)) == len(names) > 1)


def join_chosen(table: Table, name: object, rows: int) -> Profile | None:
    """The profile of several columns that the user named together, as in "friend,neighbour"."""
    if not isinstance(name, str) or "," not in name or name in table.headings:
        return None
    parts = [table.find(part.strip()) for part in name.split(",")]
    cells = zip(*(table.scattered(part, rows) for part in parts), strict=True)
    column = _joined_column(table, parts)
    table.names[column] = name
    return Profile(table, column, [[cell for cell in row if cell] for row in cells])


def _points_to(
    owner: Profile, joined: Profile, group: list[Profile], rows: list[list[str]], has_names: bool
) -> bool:
    """Not so for player 1 and player 2, who are the two ends, or for answers on a scale."""
    follows = owner.column > joined.column
    is_person = owner.is_unique or key(owner.name) == "id"
    if not owner.could_be_nodes or (follows and not (is_person and len(group) > 2)):
        return False
    named = [[c for c in row if c not in NO_ANSWER] for row in rows]
    repeats = sum(len({own, *row}) <= len(row) for own, row in zip(owner.cells, named, strict=True))
    if repeats > 1 + len(rows) / 10 or repeats == len(rows):
        return False
    if names_ends([owner.name, joined.name]):
        return True
    overlap = owner.overlap(joined)
    if len(group) > 2:
        return overlap > 0.3 or (names_node(owner.name) and joined.sort != WHOLE)
    row_id = owner.sort == WHOLE and not names_node(owner.name) and not has_names
    return overlap >= 0.5 and not (row_id and all(group[-1].cells))


def _joined_column(table: Table, parts: list[int]) -> int:
    headings = [table.headings[part] for part in parts]
    cells = pc.binary_join_element_wise(*map(table.texts, parts), text_column(["; "])[0])
    column = table.append(f"{headings[0]} – {headings[-1]}", pc.utf8_trim(cells, "; "))
    table.groups[column] = parts
    return column
