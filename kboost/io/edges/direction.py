"""Words that state whether an edge is directed."""

import re

import numpy as np

from kboost.io.tables.arrow import encoded
from kboost.io.tables.table import Table
from kboost.model.arrays import Flags
from kboost.model.errors import InputError
from kboost.model.ingest.records import capital
from kboost.model.ingest.vocabulary import key

ARROWS = {"->": False, "--": True, "<->": True}
_YES = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}

# Gephi writes its Type column in the user's language. The words are as `key` spells them.
_DIRECTED = (
    r"directed|directional|oriented|orientee?|dirigee?|dirigid[oa]|direc?cionad[oa]|"
    r"orient(at|ad)[oa]|orientat|gericht(et)?|riktad|rettet|skierowan[aey]|orientovan[aey]|"
    r"rizen[aey]|iranyitott|(ориентированн|направленн|орієнтован|спрямован)\w{1,2}"
)
_ONE_WAY = re.compile(
    rf"{_DIRECTED}|dirett[oa]|yonlu|有向[的性边]?|{key('방향')}\w{{0,3}}|oneway|unidirectional"
)
_TWO_WAY = re.compile(
    rf"(un|non|no|nao|on|o|u|nie|ne|не|bi)({_DIRECTED})|nondirett[oa]|yonsuz|iranyitatlan|"
    rf"[无無]向[的性边]?|({key('무방향')}|{key('비방향')})\w*|mutual|reciprocal|twoway|symmetric"
)


def is_two_way(word: str) -> bool | None:
    """None for a word that states no direction."""
    if word in ARROWS:
        return ARROWS[word]
    if _TWO_WAY.fullmatch(plain := key(word)):
        return True
    return False if _ONE_WAY.fullmatch(plain) else None


def _meaning(word: str, heading: str) -> bool | None:
    if key(heading) in ("directed", "undirected") and word.casefold() in _YES:
        return _YES[word.casefold()] == (key(heading) == "undirected")
    return is_two_way(word)


def holds_directions(table: Table, column: int) -> bool:
    heading, words = table.names[column], set(table.sample(column)) - {""}
    if key(heading) == "type" and {"directed", "undirected"} & set(map(key, words)):
        return True  # so that another word there is an error
    if not words or any(_meaning(word, heading) is None for word in words):
        return False
    every = encoded(table.texts(column))[0].to_pylist()
    return all(_meaning(word, heading) is not None for word in every if word)


def two_way_flags(table: Table, column: int) -> Flags:
    distinct, codes = encoded(table.texts(column))
    flags = []
    for word in distinct.to_pylist():
        flags.append(_meaning(word, table.names[column]) if word else False)
        if flags[-1] is None:
            place = table.locate(table.texts(column).index(word).as_py())
            raise InputError(
                f"{capital(place)} has {word!r} in {table.title(column)}, "
                "where Directed or Undirected is expected."
            )
    return np.array(flags)[codes]
