"""Which columns of an edge table hold the source, the target and the probabilities."""

import re
from contextlib import suppress
from typing import NamedTuple

from kboost.io.edges.direction import holds_directions
from kboost.io.edges.ends import Pair, ranked_pairs
from kboost.io.edges.groups import evident_group, within_group
from kboost.io.edges.numbered import join_chosen, join_numbered
from kboost.io.edges.profiles import Profile, profiles_of, sample_size
from kboost.io.tables.arrow import text_column
from kboost.io.tables.columns import Roles, chosen_roles, given_roles
from kboost.io.tables.names import named_ends, names_ends, surely_names_ends
from kboost.io.tables.table import Table
from kboost.model.errors import InputError
from kboost.model.ingest.roles import EDGES, Columns
from kboost.model.ingest.vocabulary import is_number, key, measure_role, measure_roles

ROLES = tuple(EDGES.roles)
ENDS = ROLES[:2]

MAX_CANDIDATES = 40  # the columns that are scored, besides those named as ends
_MADE_UP = re.compile(r"(v|x|col|column|field|var)3|(col|column)?2")
_NOT_CHANCES = re.compile(r"dist|cost|len|val|delay|width")
_CYTOSCAPE_NAME = re.compile(r"(.+?) \([^()]*\) (.+)")


class EdgeColumns(NamedTuple):
    roles: Roles
    ranked: list[Pair]  # the pairs of columns that could be the ends, the chosen one first


def _split_cytoscape_names(table: Table) -> None:
    """Cytoscape's edge table has no source or target, only names such as "a (pp) b"."""
    keys = [key(name) for name in table.names]
    column = next((keys.index(name) for name in ("sharedname", "name") if name in keys), None)
    if column is None or names_ends(table.names):
        return
    if all(_CYTOSCAPE_NAME.fullmatch(cell) for cell in table.sample(column)):
        parts = [_CYTOSCAPE_NAME.fullmatch(cell) for cell in table.texts(column).to_pylist()]
        for end, name in enumerate(ENDS, 1):
            table.append(name, text_column([m[end] if m else "" for m in parts]))
        table.notes.append(f"Took the source and target from {table.title(column)}.")


def edge_columns(table: Table, columns: Columns) -> EdgeColumns:
    """The user's choices, the likeliest two ends among the rest, and then the other roles."""
    _split_cytoscape_names(table)
    filled = [c for c in range(len(table.names)) if table.names[c] or any(table.sample(c))]
    wanted = {*filled[:MAX_CANDIDATES], *named_ends(table.names)}
    for end in ENDS:
        with suppress(InputError):  # the joined column of several is not there yet
            wanted.add(None if (name := columns.get(end)) is None else table.find(name))
    candidates = sorted(column for column in wanted if column is not None)
    single = profiles_of(table, candidates)
    if together := join_chosen(table, columns.get("target"), sample_size(candidates)):
        parts = table.groups[together.column]
        joined = [*(p for p in single if p.column not in parts), together]
    else:
        single = _without_copies(table, single, columns)
        joined = join_numbered(table, single)
    chosen = chosen_roles(table, EDGES, columns)
    roles = given_roles(chosen)

    def offer(role: str, column: int | None) -> None:
        if column is not None and role not in chosen | roles and column not in roles.values():
            roles[role] = column

    def free() -> list[int]:
        used = [part for c in roles.values() for part in table.groups.get(c, [c])]
        return [c for c in filled if c not in used]

    if len(filled) > 2:
        offer("direction", next((c for c in free() if holds_directions(table, c)), None))
        offer("group", evident_group(table, joined))
    taken = {roles[end] for end in ENDS if end in roles}
    in_group = {part for parts in table.groups.values() if taken & {*parts} for part in parts}
    profiles = [p for p in single if p.column not in in_group - taken] if in_group else joined
    for group in [p for p in profiles if p.column == roles.get("group")]:
        profiles = within_group(table, profiles, group)
    profiles = [p for p in profiles if p.column in taken or p.column not in roles.values()]
    if ranked := ranked_pairs(table, profiles, taken):
        guessed = [end.column for end in ranked[0].ends if end.column not in taken]
        for role, column in zip([end for end in ENDS if end not in roles], guessed, strict=True):
            offer(role, column)
    elif profiles:
        offer("source", profiles[0].column)
    measures = [c for c in free() if not _is_predicate(table, c, roles)]
    for role, name in measure_roles([table.names[c] for c in measures]).items():
        if role != "p" or "weight" not in roles:
            offer(role, table.names.index(name))
    if "source" in roles and "target" in roles and not {"p", "weight"} & set(chosen | roles):
        spare = [c for c in free() if c > roles["target"] and _may_be_weights(table, c)]
        offer("weight", next(iter(spare), None))
    if not table.has_header and len(free()) == 1 and not {"p", "weight"} & set(chosen):
        _find_boosted(table, roles, free()[0], "p_boosted" in chosen)
    return EdgeColumns(roles, ranked)


def _without_copies(table: Table, profiles: list[Profile], columns: Columns) -> list[Profile]:
    """Leave out the columns that repeat an earlier one, unless they are named as the two ends."""
    if not table.has_header or len(profiles) < 4 or surely_names_ends(table.names):
        return profiles
    named = named_ends(table.names)
    ends = [p for p in profiles if p.column in named]
    kept = [] if len(ends) == 2 and ends[0].copies(ends[1]) else ends
    kept += [p for p in profiles if {p.column, table.headings[p.column]} & {*columns.values()}]
    return [
        p for at, p in enumerate(profiles) if p in kept or not any(map(p.copies, profiles[:at]))
    ]


def _is_predicate(table: Table, column: int, roles: Roles) -> bool:
    """The p of a triple store's s, p, o is no probability."""
    between = roles.get("source", column) < column < roles.get("target", column)
    return between and not any(map(is_number, table.sample(column)))


def _may_be_weights(table: Table, column: int) -> bool:
    """Numbers with no name or a made-up one, or fractions under a name that is not known."""
    cells, name = [cell for cell in table.sample(column) if cell], key(table.names[column])
    if not cells or sum(map(is_number, cells)) < len(cells) / 2:
        return False
    if not table.names[column] or _MADE_UP.fullmatch(name):
        return True
    if len(table.names) > 3 or measure_role(table.names[column]) or _NOT_CHANCES.search(name):
        return False
    values = table.numbers(column)
    return bool(((values >= 0) & (values <= 1)).all() and (values % 1).any())


def _find_boosted(table: Table, roles: Roles, column: int, ruled_out: bool) -> None:
    """Four nameless columns are source, target, p and p′ if the numbers allow it."""
    if "weight" not in roles or ruled_out or not _may_be_weights(table, column):
        return
    p, boosted = table.numbers(roles["weight"]), table.numbers(column)
    if ((p >= 0) & (p <= boosted) & (boosted <= 1)).all() and (p % 1).any():
        roles["p"], roles["p_boosted"] = roles.pop("weight"), column
