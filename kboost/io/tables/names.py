"""Recognising the columns that hold an edge's two ends by their names."""

import re
from collections.abc import Set

from kboost.model.ingest.vocabulary import key, words_of

_SOURCES = (
    "source src from sender origin start tail parent influencer ego follower citing orig "
    "quelle von origen origem desde fuente sorgente bron van zrodlo источник"
)
_TARGETS = (
    "target tgt trg dst dest destination to receiver recipient end head child influenced "
    "influencee alter followee followed following cited sink "
    "ziel nach destino cible hacia destinazione doel naar cel цель"
)
SOURCES, TARGETS = frozenset(_SOURCES.split()), frozenset(_TARGETS.split())
_NOUN = re.compile(r"(node|vertex|user|account|person|actor)?(id|name|label|index|key)?s?")
_SECOND = {"1": "2", "a": "b", "i": "j", "x": "y", "u": "v", "one": "two"}
_STEMS = re.compile(
    r"(node|vertex|user|id|person|actor|character|char|name|gene|protein|interactor|member|"
    r"author|account|friend|player|entity|item|col|column|var|v|x|knoten)(id)?"
)
_KINDS_OF_NODE = re.compile(
    r"(id|name|node|vertex|user|person|people|actor|character|member|account|author|coauthor|"
    r"friend|contact|neighbou?r|partner|colleague|employee|manager|boss|worker|supervisor|staff|"
    r"student|teacher|mentor|mentee|advis[eo]r|advisee|customer|client|referrer|referred|inviter|"
    r"invitee|caller|callee|buyer|seller|respondent|nominee|nominator|leader|follower|parent|child|"
    r"hero|comic|item|product|group|company|country|city|page|paper|knows|follows|likes|tells|who|"
    r"whom|reports|to|by|of|first|second|other|left|right|mention(s|ed)?|retweet(er|ed)|"
    r"interaction|shared|freund|nutzer|usuario|amigo|ami|nom|nombre)s?"
)
_DATED = frozenset(["date", "time", "year", "day", "type", "port"])


def _best(names: list[str], vocabulary: Set[str]) -> int | None:
    """The name that is such a word, else has a noun added, else merely holds one."""
    ranked = []
    for position, name in enumerate(names):
        whole, words = key(name), words_of(name)
        for rank, word in enumerate((*("source", "target", "from", "to"), *sorted(vocabulary))):
            if word not in vocabulary:
                continue
            if whole == word:
                ranked.append((0, rank, position))
            elif whole.startswith(word) and _NOUN.fullmatch(whole[len(word) :]):
                ranked.append((1, min(rank, 4), position))
            elif word in words and len(words) <= 3 and not _DATED.intersection(words):
                ranked.append((2, min(rank, 4), position))
    return min(ranked)[2] if ranked else None


def named_ends(names: list[str]) -> tuple[int | None, int | None]:
    """The positions of the source and the target, as far as their names tell."""
    for firsts, seconds in ((SOURCES, TARGETS), ({"influencer", "leader"}, {"follower"})):
        source, target = _best(names, firsts), _best(names, seconds)
        if source is not None and target is not None and source != target:
            return source, target
    keys = [key(name) for name in names]
    for position, whole in enumerate(keys):
        for first, second in _SECOND.items():
            stem = whole.removesuffix(first)
            if stem != whole and stem + second in keys and _STEMS.fullmatch(stem):
                return position, keys.index(stem + second)
    for first, second in ("uv", "ij"):
        if first in keys and second in keys:
            return keys.index(first), keys.index(second)
    source, target = _best(names, {"source", "from"}), _best(names, {"target", "to"})
    return (source, target) if source != target else (None, None)


def names_ends(names: list[str]) -> bool:
    return len(names) < 500 and None not in named_ends(names)


def surely_names_ends(names: list[str]) -> bool:
    """Names such as source and target, which no one gives to the nodes of a first edge."""
    keys = {key(name) for name in names}
    return {"source", "target"} <= keys or {"from", "to"} <= keys


def names_kinds_of_node(names: list[str]) -> bool:
    """Names such as employee and manager, which say what the nodes are and not who."""
    words = [words_of(name) for name in names[:2]]
    return all(name and all(map(_KINDS_OF_NODE.fullmatch, name)) for name in words)
