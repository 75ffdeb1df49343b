"""Several nodes in one cell: `bo@x.org; cy@x.org`, `Bo, Cy` or `['Bo', 'Cy']`.

A name may hold a comma too, so a cell is split only if its pieces are nodes and it is not.
"""

import re
from collections.abc import Callable
from typing import TypeAlias

from kboost.io.tables.names import names_trait
from kboost.io.tables.values import ADDRESS, DATE, FRACTION, common_sort, sort_of

Splitter: TypeAlias = Callable[[str], list[str]]

_BRACKETED = re.compile(r"\[(.*)\]|\{(.*)\}|c?\((.*)\)", re.DOTALL)
_QUOTED = re.compile(r"'((?:[^'\\]|\\.)*)'" r'|"((?:[^"\\]|\\.)*)"')
_ADDRESS = re.compile(r"""(?:"[^"]*"|[^"@;,])*@[^\s;,]+""")
# For each separator, the share of pieces that must be known as nodes.
_SEPARATORS = {";": 0.1, "|": 0.1, "\n": 0.1, " and ": 0.6, ",": 0.4, "/": 0.7, " ": 0.7}
_COMPANY = re.compile(r"(inc|ltd|llc|co|corp|jr|sr|plc|gmbh|s\.a)\.?", re.IGNORECASE)


def find_splitter(name: str, cells: list[str], other_columns: list[list[str]]) -> Splitter | None:
    """How to split the cells of this column, if they are lists."""
    if not re.search(r"[;|\n,/ \[{(]", "".join(cells)) or common_sort(cells[:50]) in (
        DATE,
        FRACTION,
    ):
        return None
    rows = zip(cells, *other_columns, strict=True)
    distinct = {row[0] for row in rows if row[0] and any(row[1:])}  # a cell alone shows nothing
    text, elsewhere = "".join(distinct), set().union(*other_columns)
    bracketed = {cell for cell in distinct if _BRACKETED.fullmatch(cell)}
    if len(bracketed) > 0.8 * len(distinct) and not bracketed & elsewhere:
        lists = list(map(_split_brackets, bracketed))
        if (
            min(bracketed)[0] == "["
            or len(set(map(len, lists))) > 1
            or _share(lists, elsewhere) >= 0.5
        ):
            return _split_brackets
    if any(cell.count("@") > 1 and _are_addresses(cell) for cell in distinct):
        return _split_addresses
    for mark, needed in _SEPARATORS.items():
        if mark not in text:
            continue
        split, joined = _splitter(mark), {cell for cell in distinct if mark in cell}
        if len(joined & elsewhere) > len(joined) / 4:
            continue
        lists = [split(cell) for cell in joined]
        if any(_COMPANY.fullmatch(pieces[-1]) for pieces in lists if pieces):
            continue
        needed = 1 if mark in "|/ " and len(joined) == 1 else needed
        if _share(lists, elsewhere | distinct) >= needed and not _are_compounds(mark, lists):
            return split
        # Where the pieces are nobody's source, it takes many such cells, and a sign of a list.
        many = sum(len(pieces) > 1 for pieces in lists) > max(1, len(distinct) / 4)
        plural = name.casefold().endswith(("s", "list")) and not names_trait(name)
        if many and (
            mark == ";" or (mark in "|," and plural) or (mark == "|" and _change_places(lists))
        ):
            return split
    return None


def _splitter(mark: str) -> Splitter:
    pattern = re.compile(",? and |," if mark == " and " else re.escape(mark))
    return lambda cell: [piece for part in pattern.split(cell) if (piece := part.strip())]


def _split_brackets(cell: str) -> list[str]:
    if not (match := _BRACKETED.fullmatch(cell)):
        return [cell]
    inside = match[match.lastindex or 0].strip()
    if inside[:1] in ("'", '"'):
        return [re.sub(r"\\(['\"\\])", r"\1", a or b) for a, b in _QUOTED.findall(inside)]
    return _splitter("," if "," in inside or not inside.replace(" ", "").isdecimal() else " ")(
        inside
    )


def _split_addresses(cell: str) -> list[str]:
    return [address.strip() for address in _ADDRESS.findall(cell)] or [cell]


def _are_addresses(cell: str) -> bool:
    return len(cell) < 10_000 and all(sort_of(piece) == ADDRESS for piece in _split_addresses(cell))


def _share(lists: list[list[str]], known: set[str]) -> float:
    pieces = [piece for pieces in lists for piece in pieces]
    return sum(piece in known for piece in pieces) / max(1, len(pieces))


def _are_compounds(mark: str, lists: list[list[str]]) -> bool:
    """Whether many values have two parts that each keep their place, as "Lee, Ann" has."""
    return (
        mark not in ";|\n"
        and len(lists) > 3
        and set(map(len, lists)) == {2}
        and not _change_places(lists)
    )


def _change_places(lists: list[list[str]]) -> bool:
    """Whether what starts one cell comes later in another, as in a list and not in a name."""
    later = {piece for pieces in lists for piece in pieces[1:]}
    return sum(pieces[0] in later for pieces in lists if pieces) > len(lists) / 10
