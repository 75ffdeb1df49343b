"""Which columns of an edge table hold the source, the target and the probabilities."""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import TypeAlias

from kboost.io.tables.arrow import encoded, text_column
from kboost.io.tables.names import named_ends, names_ends, names_kinds_of_node, surely_names_ends
from kboost.io.tables.table import Row, Table
from kboost.model.checks import one_of
from kboost.model.errors import InputError
from kboost.model.ingest.vocabulary import is_number, key, measure_role, measure_roles, number

ROLES = ("source", "target", "p", "p_boosted", "weight", "direction")
Columns: TypeAlias = Mapping[str, str | int | bool | None]
Roles: TypeAlias = dict[str, int]

TWO_WAY = {"directed": False, "undirected": True, "mutual": True, "->": False, "--": True}
TWO_WAY |= {"<->": True, "gerichtet": False, "ungerichtet": True}
YES = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
MAX_RATINGS = 11  # the levels of a scale from 0 to 10
_ROW_IDS = frozenset(["", "id", "index", "edge", "edgeid", "row", "no", "nr", "unnamed0", "key"])
_MADE_UP = re.compile(r"(v|x|col|column|field|var)3|2")
_NOT_CHANCES = re.compile(r"dist|cost|len|val|delay|width")
_CYTOSCAPE_NAME = re.compile(r"(.+?) \([^()]*\) (.+)")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}")


def is_edge_header(row: Row, below: list[Row]) -> bool:
    cells = row.filled
    if len(cells) < 2 or any(map(is_number, cells)):
        return len(cells) > 1 and _is_pandas_default(row, below)
    if below and len(row.cells) > max(len(other.cells) for other in below) + 1 > len(cells):
        return False
    if below and names_ends(below[0].cells) and surely_names_ends(below[0].cells):
        return False  # a title such as "From Ann to Bo"
    if surely_names_ends(cells) and len(cells) <= max((len(r.cells) for r in below), default=99):
        return True
    labels = {cell for other in below if other.cells != row.cells for cell in other.filled}
    if len(cells) > 2 and _fits(row, below) and not labels.intersection(cells[2:]):
        return True
    if labels.intersection(cells):
        return False
    if names_ends(cells):
        return not _numbered_like(cells, labels) and (bool(below) or len(cells[0]) > 1)
    fits = bool(below) and len(cells) >= len(below[0].filled)
    return "id" in map(key, cells) or (fits and names_kinds_of_node(cells))


def _is_pandas_default(row: Row, below: list[Row]) -> bool:
    """Whether 0,1,2 numbers the columns, since it is unlike the edges below."""
    if row.filled != list(map(str, range(len(row.filled)))) or len(below) < 2:
        return False
    if not row.cells[0]:
        return all(other.cells[0] for other in below)
    fractions = row.cells[2:] and all(0 < number(other.filled[-1]) < 1 for other in below)
    return bool(fractions) or not any(is_number(c) for other in below for c in other.cells[:2])


def _numbered_like(cells: list[str], labels: set[str]) -> bool:
    """Whether node1,node2 is an edge, since node3 follows."""
    stems = {key(cell)[:-1] for cell in cells[:2]}
    return any(key(label).rstrip("0123456789") in stems or key(label)[:-1] in stems
               for label in labels if not label.isdigit())  # fmt: skip


def _fits(row: Row, below: list[Row]) -> bool:
    """Whether the names of numbers have numbers under them."""
    if not below or len(row.cells) != len(below[0].cells):
        return False
    for column, name in enumerate(row.cells[2:], 2):
        cells = [other.cells[column] for other in below[:20] if other.cells[column:]]
        if measure_role(name) and sum(map(is_number, cells)) >= len(cells) / 2:
            return True
    return False


def chosen_roles(table: Table, columns: Columns, known: tuple[str, ...]) -> dict[str, int | None]:
    """The roles that the user gave to columns, or took away with None."""
    chosen = {
        one_of(role, "column role", known): None if name is None else table.find(name)
        for role, name in columns.items()
        if role != "header"
    }
    used = [column for column in chosen.values() if column is not None]
    if twice := [column for column in used if used.count(column) > 1]:
        raise InputError(f"Two roles were given to {table.title(twice[0])}. Each needs its own.")
    return chosen


def _split_cytoscape_names(table: Table) -> None:
    """Cytoscape's edge table has no source or target, only names such as "a (pp) b"."""
    keys = [key(name) for name in table.names]
    column = next((keys.index(name) for name in ("sharedname", "name") if name in keys), None)
    if column is None or names_ends(table.names):
        return
    if all(_CYTOSCAPE_NAME.fullmatch(cell) for cell in table.sample(column)):
        parts = [_CYTOSCAPE_NAME.fullmatch(cell) for cell in table.texts(column).to_pylist()]
        table.columns += [text_column([m[end] if m else "" for m in parts]) for end in (1, 2)]
        table.names = [*table.names, "source", "target"]
        table.notes.append(f"Took the source and target from {table.title(column)}.")


def edge_roles(table: Table, columns: Columns) -> Roles:
    _split_cytoscape_names(table)
    chosen = chosen_roles(table, columns, ROLES)
    roles = {role: column for role, column in chosen.items() if column is not None}

    def offer(role: str, column: int | None) -> None:
        if column is not None and role not in chosen | roles and column not in roles.values():
            roles[role] = column

    def free() -> list[int]:
        return [c for c in filled if c not in roles.values()]

    filled = [c for c in range(len(table.names)) if table.names[c] or any(table.sample(c))]
    if _starts_with_times(table):
        filled = filled[1:]
    for role, column in zip(("source", "target"), named_ends(table.names), strict=True):
        offer(role, column)
    if len(filled) > 2:
        for role, name in measure_roles([table.names[c] for c in free()]).items():
            if role != "p" or "weight" not in roles:
                offer(role, table.names.index(name))
        offer("direction", next((c for c in free() if _holds_directions(table, c)), None))
    for role in ("source", "target"):
        spare = free()
        if table.has_header:
            spare.sort(key=lambda c: key(table.names[c]) in _ROW_IDS and len(filled) > 2)
            spare = [c for c in spare if measure_role(table.names[c]) != "time" or len(filled) < 3]
        offer(role, next(iter(spare), None))
    if "source" in roles and "target" in roles and not {"p", "weight"} & set(chosen | roles):
        spare = [c for c in free() if c > roles["target"] and _may_be_weights(table, c)]
        offer("weight", next(iter(spare), None))
    if not table.has_header and len(free()) == 1 and not {"p", "weight"} & set(chosen):
        _find_boosted(table, roles, free()[0], "p_boosted" in chosen)
    return roles


def _holds_directions(table: Table, column: int) -> bool:
    values = {cell.casefold() for cell in table.sample(column) if cell}
    known = YES if key(table.names[column]) in ("directed", "undirected") else TWO_WAY
    if key(table.names[column]) == "type":
        return bool(values & {"directed", "undirected"})
    return bool(values) and values <= known.keys() and (values != {"mutual"})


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


def _starts_with_times(table: Table) -> bool:
    """Contact logs such as SocioPatterns' have no header, and the time before the two nodes."""
    if table.has_header or len(table.names) < 3:
        return False
    first, second, third = (table.sample(column) for column in range(3))
    if all(map(_DATE.match, first)) and not any(map(_DATE.match, second)):
        return True
    if not all(cell.isdecimal() for cell in (*first, *third)):
        return False
    if len(set(first)) < 3 or not all(number(a) <= number(b) for a, b in pairwise(first)):
        return False
    times, sources, targets = ({*encoded(table.texts(c))[0].to_pylist()} for c in range(3))
    alike = len(sources & targets) > max(len(sources | targets) / 2, MAX_RATINGS)
    return alike and len(times & sources) < len(times | sources) / 10


def _find_boosted(table: Table, roles: Roles, column: int, ruled_out: bool) -> None:
    """Four nameless columns are source, target, p and p′ if the numbers allow it."""
    if "weight" not in roles or ruled_out or not _may_be_weights(table, column):
        return
    p, boosted = table.numbers(roles["weight"]), table.numbers(column)
    if ((p >= 0) & (p <= boosted) & (boosted <= 1)).all() and (p % 1).any():
        roles["p"], roles["p_boosted"] = roles.pop("weight"), column
