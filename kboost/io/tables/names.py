"""What a column's name suggests: an end of an edge, a kind of node, a row id or a trait."""

import re
from functools import lru_cache

from kboost.model.ingest.vocabulary import key, measure_role, word_set, words_of

_SOURCES = (
    "source src from sender origin start tail parent influencer ego follower citing orig "
    "quelle von origen origem desde fuente sorgente bron van zrodlo источник"
)
_TARGETS = (
    "target tgt trg dst dest destination to receiver recipient end head child influenced "
    "influencee alter followee followed following cited sink "
    "ziel nach destino cible hacia destinazione doel naar cel цель"
)
SOURCES, TARGETS = word_set(_SOURCES), word_set(_TARGETS)
_NOUN = re.compile(r"(node|vertex|user|account|person|actor)?(id|name|label|index|key)?s?\d*")
_SECOND = {"0": "1", "1": "2", "a": "b", "i": "j", "x": "y", "u": "v", "one": "two"}
_STEMS = re.compile(
    r"(node|vertex|user|id|person|actor|character|char|name|gene|protein|interactor|member|"
    r"author|account|friend|player|entity|item|col|column|var|v|x|knoten)(id)?"
)
_USUAL_PAIRS = (
    "source target",
    "from to",
    "src dst",
    "sender receiver",
    "von nach",
    "subject object",
)
# Words as `key` spells them. Relations imply a second node of the same kind.
_RELATIONS = (
    r"friend|contact|neighbou?r|partner|colleague|manager|mgr|boss|supervisor|superior|mentor|"
    r"mentee|advis[eo]r|advisee|coauthor|referrer|referred|inviter|invitee|invited|sponsor|"
    r"referee|recruit(er|ed)?|"
    r"callee|nominee|nomination|choice|leader|follower|parent|child|knows|follows|likes|tells|"
    r"whom|reports|mention(s|ed)?|retweet(er|ed)|connection|peer|freund(e|in)?|kontakt|chef|"
    r"vorgesetzte[rn]?|amig[oa]|contacto|jefe|chefe|gerente|amie?|responsable|amic[oi]|vriend(en)?"
)
_INVITER = re.compile(
    r".*(referrer|referring|inviter|recruiter|infector|introducer|recommender|advocate|upline|"
    r"sourcecase|sourceofinfection|(heard|learned|caught|contracted)(it)?from|"
    r"(referred|invited|recruited|infected|influenced|told|convinced|persuaded|introduced|"
    r"recommended|brought(in)?|sponsored|converted|exposed|caused)by).*"
)
_PLACES = (
    r"school|village|town|class|classroom|site|community|household|cohort|group|cluster|"
    r"schule|klasse|dorf|escuela|ecole"
)
_WAVES = r"wave|round|period|month|week|question|relation|type|network|layer"
_NODES = (
    r"name|node|vertex|user|username|person|people|actor|character|member|account|author|employee|"
    r"emp|worker|staff|student|pupil|teacher|customer|client|caller|buyer|seller|respondent|"
    r"participant|nominator|hero|comic|item|product|group|company|country|city|page|paper|who|"
    r"subject|object|entity|nutzer|benutzer|mitarbeiter|kunde|schuler|usuario|empleado|cliente|"
    r"alumno|persona|nombre|nome|utilisateur|employe|personne|eleve|nom|utente|naam"
)
_IDS = r"id|ids|no|nr|num|number|nummer|key|index|idx|uuid|guid|pk|row|unnamed"
_FILLERS = r"to|by|of|your|best|first|second|other|left|right|interaction|shared"
_TRAITS = (
    r"age|gender|sex|city|town|country|state|region|zip|postcode|address|phone|department|dept|"
    r"team|title|role|status|type|kind|category|class|labels?|segment|colou?r|salary|income|"
    r"revenue|price|grade|level|note|comment|description|text|channel|relation|relationship|"
    r"predicate|property|surname|lastname|firstname|last|vorname|nachname|wohnort|mail|email|"
    r"alter|stadt|ort|abteilung|typ|edad|ciudad|tipo|ville|eta|citta"
)
_ORDINALS = r"\d+(st|nd|rd|th)?|first|second|third|fourth|fifth|one|two|three|four|five"
_MADE_UP = re.compile(r"v|x|col|column|field|var|unnamed|spalte|")
_DATED = frozenset(["date", "time", "year", "day", "type", "port"])


def _best(names: list[str], vocabulary: frozenset[str]) -> int | None:
    ranks = [(rank, at) for at, name in enumerate(names) if (rank := _rank(name, vocabulary))]
    return min(ranks)[1] if ranks else None


@lru_cache(4096)
def _rank(name: str, vocabulary: frozenset[str]) -> tuple[int, int] | None:
    """First a name that is such a word, then one with a noun added, then one that holds it."""
    whole, words, ranks = key(name), words_of(name), []
    for rank, word in enumerate((*("source", "target", "from", "to"), *sorted(vocabulary))):
        if word not in vocabulary:
            continue
        if whole == word:
            ranks.append((0, rank))
        elif whole.startswith(word) and _NOUN.fullmatch(whole[len(word) :]):
            ranks.append((1, min(rank, 4)))
        elif word in words and len(words) <= 3 and not _DATED.intersection(words):
            ranks.append((2, min(rank, 4)))
    return min(ranks, default=None)


def usual_pairs(names: list[str]) -> list[tuple[int, int]]:
    """The positions of names that belong together, as "from" does with "to" and not "target"."""
    keys = [key(name) for name in names]
    pairs = [pair for pair in map(str.split, _USUAL_PAIRS) if set(pair) <= set(keys)]
    return [(keys.index(first), keys.index(second)) for first, second in pairs]


def named_ends(names: list[str]) -> tuple[int | None, int | None]:
    """The positions of the source and the target, as far as their names tell."""
    keys = [key(name) for name in names]
    if usual := usual_pairs(names):
        return usual[0]
    if keys[:3:2] == ["head", "tail"]:  # a knowledge graph's triple, not an arrow's two ends
        return 0, 2
    for firsts, seconds in (
        (SOURCES, TARGETS),
        (word_set("influencer leader"), word_set("follower")),
    ):
        source, target = _best(names, firsts), _best(names, seconds)
        if source is not None and target is not None and source != target:
            return source, target
    for position, whole in enumerate(keys):
        for first, second in _SECOND.items():
            stem = whole.removesuffix(first)
            if stem != whole and stem + second in keys and _STEMS.fullmatch(stem):
                return position, keys.index(stem + second)
    for first, second in ("uv", "ij"):
        if first in keys and second in keys:
            return keys.index(first), keys.index(second)
    source, target = _best(names, word_set("source from")), _best(names, word_set("target to"))
    return (source, target) if source != target else (None, None)


def names_ends(names: list[str]) -> bool:
    return len(names) < 500 and None not in named_ends(names)


def surely_names_ends(names: list[str]) -> bool:
    """Names such as source and target, which no one gives to the nodes of a first edge."""
    keys = {key(name) for name in names}
    return {"source", "target"} <= keys or {"from", "to"} <= keys


def names_end_loosely(name: str) -> bool:
    """Whether a word such as "from" is only a part of the name, as in "shipped from"."""
    rest = without_end_word(name)
    return rest != key(name) and not _NOUN.fullmatch(rest)


def without_end_word(name: str) -> str:
    """What `from_user` and `to_user`, or `node1` and `node2`, have in common."""
    whole, ends = key(name), SOURCES | TARGETS
    if len(rest := [word for word in words_of(name) if word not in ends]) < len(words_of(name)):
        return "".join(rest)
    starts = [
        word for word in ends if whole.startswith(word) and _NOUN.fullmatch(whole[len(word) :])
    ]
    return whole[len(max(starts, key=len, default="")) :]


def stem_of(name: str) -> str:
    """What "friend 1" and "second friend" have in common, or "" for names like V1."""
    words = [
        word.rstrip("0123456789") for word in words_of(name) if not re.fullmatch(_ORDINALS, word)
    ]
    return "" if _MADE_UP.fullmatch(stem := "".join(words)) else stem


@lru_cache(4096)
def _has_word(name: str, words: str) -> bool:
    return any(re.fullmatch(rf"({words})s?(id)?\d*", word) for word in words_of(name))


def names_relation(name: str) -> bool:
    """As "manager" does: someone else of the same kind."""
    return _has_word(name, _RELATIONS) or names_inviter(name)


def names_inviter(name: str) -> bool:
    """As "referred by" does: the one whose word brought someone in."""
    return bool(_INVITER.fullmatch(key(name)))


def names_place(name: str) -> bool:
    """As "school" does: where people are surveyed, and may be numbered anew."""
    return _has_word(name, _PLACES) and _is_made_of(name, f"{_PLACES}|name|code")


def names_wave(name: str) -> bool:
    """As "wave" does: one of several occasions on which the same people were asked."""
    return _has_word(name, _WAVES) or measure_role(name) == "time"


def names_trait(name: str) -> bool:
    """As "age" does: something that is said about a node or an edge."""
    trait = _has_word(name, _TRAITS) or _has_word(key(name), _TRAITS)  # "first name" is one word
    return trait and not names_relation(name)


def mentions_node(name: str) -> bool:
    """As "new customer" and "friend's email" do, and not "customer age"."""
    is_trait = names_trait(name) and not key(name).endswith("mail")
    return _has_word(name, f"{_NODES}|{_RELATIONS}") and not is_trait


def names_node(name: str) -> bool:
    """As "employee id" does, which says what the nodes are and not who."""
    nodes = f"{_NODES}|{_RELATIONS}"
    return _has_word(name, nodes) and _is_made_of(name, nodes)


def names_id(name: str) -> bool:
    return not key(name) or _has_word(name, _IDS) or key(name) == "edge"


@lru_cache(4096)
def _is_made_of(name: str, vocabulary: str) -> bool:
    pattern = rf"({vocabulary}|{_IDS}|{_FILLERS})s?(id)?"
    return bool(words := words_of(name)) and all(re.fullmatch(pattern, word) for word in words)


def reads_as_header(cells: list[str]) -> bool:
    """Whether these are words that people put above columns, and not the nodes of an edge."""
    nodes = f"{_NODES}|{_RELATIONS}"
    if all(_is_made_of(cell, nodes) for cell in cells[:2]) or [*map(key, cells)] == [*"spo"]:
        return True
    known = [
        _is_made_of(cell, f"{nodes}|{_TRAITS}")
        or (len(words := words_of(cell)) > 1 and words[-1] in ("id", "name"))
        or (len(cell) > 1 and bool(measure_role(cell)))
        or (" " in cell and cell.endswith("?"))  # a form's question
        for cell in cells
    ]
    return any(known[:2]) and sum(known) >= max(2, len(cells) / 2)
