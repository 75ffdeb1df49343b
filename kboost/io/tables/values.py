"""What sort of value a cell holds, and the spellings of a missing one."""

import re
from collections import Counter
from collections.abc import Iterable

from kboost.model.ingest.vocabulary import is_number

WHOLE, FRACTION, DATE, FLAG, ADDRESS, TEXT = "whole", "fraction", "date", "flag", "address", "text"
NUMBER, NEGATIVE, CODE, WORDS = "number", "negative", "code", "words"

SPREADSHEET_ERRORS = ("#N/A", "#NV", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!")
# What programs write for a missing value. The first kind is hardly ever a name.
NULLS = frozenset(["NULL", "\\N", "NaN", "N/A", "<NA>", *SPREADSHEET_ERRORS])
MARKERS = NULLS | {"NA", "n/a", "null", "nan", "None", "none", "-", "."}
# What a survey writes where nobody was named. Any of them could be somebody's id too.
NO_ANSWER = frozenset(["0", "-1", "-9", "-99", "-999", "99", "999", "9999", "99999", "999999"])
_TOTAL = re.compile(
    r"((grand|sub|overall)[ -]?)?totals?( \(?\d+.*)?:?|(sum|average|mean|summe|insgesamt|"
    r"gesamt(summe|ergebnis)?|totaa?le?|somme|suma|total g[eé]n[eé]ral|итого|合计|合計):?",
    re.IGNORECASE,
)

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_PATTERNS = {
    WHOLE: re.compile(r"-?\d+(\.0+)?"),
    DATE: re.compile(
        r"(\d{4}[-/]\d\d?([-/]\d\d?)?|\d{4}\.\d\d\.\d\d|"
        r"\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|"
        rf"\d\d?:\d\d(:\d\d)?|"
        rf"(\w{{3}},? )?(\d\d?[ -]{_MONTH}[ -]\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}}))"
        r"([ T,].*)?",
        re.IGNORECASE,
    ),
    FLAG: re.compile(r"true|false|yes|no", re.IGNORECASE),
    ADDRESS: re.compile(r"(.*<)?[^\s@]+@[^\s@]+\.\w+>?"),
}


def sort_of(cell: str) -> str:
    for sort, pattern in _PATTERNS.items():
        if pattern.fullmatch(cell):
            return sort
    return FRACTION if is_number(cell) else TEXT


def common_sort(cells: Iterable[str]) -> str:
    """The sort of nearly all these cells, or else `TEXT`."""
    sorts = Counter(sort_of(cell) for cell in cells if cell and cell not in MARKERS)
    if sorts[FRACTION]:
        sorts[FRACTION] += sorts.pop(WHOLE, 0)
    sort, count = max(sorts.items(), key=lambda item: item[1], default=(TEXT, 0))
    return sort if count >= 0.8 * sorts.total() else TEXT


def id_style(label: str) -> str:
    """How an id is made: as 12, -1, an address, a code such as C012, or of words alone."""
    if label.removeprefix("-").removesuffix(".0").isdecimal():
        return NEGATIVE if label[0] == "-" else NUMBER
    if "@" in label[1:]:
        return ADDRESS
    return CODE if any(map(str.isdigit, label)) else WORDS


def common_style(labels: Iterable[str]) -> str | None:
    """The style of nearly all these ids, if they have one."""
    styles = Counter(map(id_style, labels))
    style, count = max(styles.items(), key=lambda item: item[1], default=(None, 0))
    return style if count >= 0.8 * styles.total() else None


def is_total(cell: str) -> bool:
    """Whether a cell starts a spreadsheet's row of totals."""
    return bool(_TOTAL.fullmatch(cell))
