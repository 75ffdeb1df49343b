"""What people call their columns and attributes, and how they spell numbers."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from kboost.model.ingest.records import Measure


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


PROBABILITY = word_set("p prob proba probs pr puv chance likelihood wahrscheinlichkeit kans")
WEIGHT = word_set(
    "weight weights w wt value values strength influence edgeweight linkweight tiestrength "
    "gewicht poids peso waga вес"
)
STRENGTH = word_set(
    "count counts n freq frequency rating ratings score stars votes interactions messages emails "
    "retweets mentions calls times amount number num total anzahl"
)
TIME = word_set(
    "time timestamp ts t date datetime day year when created createdat unixtime unixts epoch "
    "since zeit datum fecha"
)
DISPLAY_NAME = ("label", "name", "displayname", "fullname", "screenname", "username", "sharedname")

_PRIME = re.compile(r"\s*p\s*['′’]\s*", re.IGNORECASE)
_BOOSTED = re.compile(
    r"pb|(p|prob|probability)(boost|boosted|prime)|boost(ed)?(p|prob|probability)"
)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_EXPONENT = re.compile(r"[1-9](\.\d+)?e\+(0\d|1[0-5])")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(\1\d{3})*([.,]\d+)?")


@lru_cache(4096, typed=True)
def key(name: object) -> str:
    """A name without its case, accents, spaces and punctuation."""
    letters = unicodedata.normalize("NFKD", str(name).casefold())
    return "".join(letter for letter in letters if letter.isalnum())


def folded(text: str) -> str:
    """A text without its case, and with each accent encoded in one way."""
    return unicodedata.normalize("NFC", text).casefold()


def words_of(name: str) -> list[str]:
    """The keys of the words in `from_user`, `From User` or `fromUser`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return [key(word) for word in re.split(r"[\W_]+", spaced) if word]


def measure_role(name: str) -> str | None:
    """What a column of this name holds: p, p_boosted, weight, strength, time, or None."""
    bare = re.sub(r"\(.*\)|\[.*\]", "", name)  # a unit, or the edge in p(u,v)
    whole, words = key(bare), words_of(bare)
    probable = any(word == "prob" or word.startswith("probabil") for word in words)
    if _PRIME.fullmatch(bare) or _BOOSTED.fullmatch(whole) or (probable and "boost" in whole):
        return "p_boosted"
    if whole in PROBABILITY or probable:
        return "p"
    if whole in WEIGHT or "weight" in words:
        return "weight"
    if whole in TIME or TIME.intersection(words) - {"t"}:
        return "time"
    if whole in STRENGTH or STRENGTH.intersection(words) - {"n", "number"}:
        return "strength"
    return None


def holds_classes(title: str, cells: Sequence[str]) -> bool:
    """Whether a "label" is a class, as in machine learning, and not a name: nodes share it."""
    given = list(filter(None, cells))
    distinct = set(given)
    if key(title) != "label" or len(distinct) == len(given):
        return False
    return (len(given) > 2 and len(distinct) <= 0.6 * len(given)) or all(map(is_number, distinct))


def in_percent(name: str) -> bool:
    return "%" in name or bool({"percent", "pct", "percentage"}.intersection(words_of(name)))


def measure_roles(names: list[str]) -> dict[str, str]:
    """The names that best fill the roles p, p_boosted and weight."""
    found: dict[str | None, str] = {}
    for name in sorted(names, key=lambda name: key(name) not in ("p", "weight")):
        found.setdefault(measure_role(name), name)
    if "strength" in found:
        found.setdefault("weight", found["strength"])
    return {role: found[role] for role in ("p", "p_boosted", "weight") if role in found}


def named_measure(kind: str, name: str, cells: list[object]) -> Measure:
    values = np.array([number(cell, percent=in_percent(name)) for cell in cells], np.float64)
    return Measure(
        f"{kind} {name!r}",
        values,
        lambda edge: text_of(cells[edge]),
        measure_role(name) == "strength",
    )


def number(cell: object, *, decimal: str | None = None, percent: bool = False) -> float:
    """The number in a cell, or NaN. `decimal` settles whether 1,234 is about 1 or about 1000."""
    if not isinstance(cell, str):
        if isinstance(cell, float) and not percent:
            return cell
        cell = str(cell)
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").strip().lstrip("'")
    percent = percent or text.endswith("%")
    text = text.removesuffix("%").strip(" $€£¥")
    if grouped := _GROUPED.fullmatch(text):
        mark = grouped[1]
        if grouped[2] or grouped[3] or mark not in ".," or decimal not in (None, mark):
            text = text.replace(mark, "")
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text):
        return math.nan
    if percent and "e" not in text.lower():
        return float(text + "e-2")  # dividing would make 0.7% differ from 0.007
    return float(text) / (100 if percent else 1)


def is_number(cell: str) -> bool:
    return not math.isnan(number(cell))


def text_of(cell: object) -> str:
    """A value as a label: nothing is "", and a whole number has no decimals."""
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def whole_id(text: str) -> str:
    """An id that a program held as a float, such as 12.0 or R's 1e+05, as the whole number."""
    if _EXPONENT.fullmatch(text) and float(text).is_integer():
        return str(int(float(text)))
    return text.removesuffix(".0")
