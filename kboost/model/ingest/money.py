"""Amounts of money as people write them, with currency signs and any common separators."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from kboost.model.arrays import Floats
from kboost.model.errors import InputError
from kboost.model.ingest.currencies import clashing_pair
from kboost.model.limits import LARGEST_NUMBER

_SIGNS = "$¢-¥֏؋৳฿៛\u20a0-\u20c0﷼"
_CURRENCY = (
    rf"[A-Z]{{0,3}}[{_SIGNS}][A-Z]{{0,3}}|(?!MIO|MIL|MLN|TSD)[A-Z]{{3}}|R|S/\.?|[円元圆원]|(?i:usd|"
    r"eur|gbp|chf|euros?|dollars?|pounds?|[dns]?kr|s?fr|rs|rp|rm|zł|kč|ft|lei|tl|руб|р|грн|лв)\.?"
)
_AMOUNT = re.compile(
    rf"(?P<sign>[-+(])? ?(?P<before>{_CURRENCY})? ?(?P<inner>[-(])? ?"
    r"(?P<number>[.,]?\d(?:[\d.,' _]*\d)?(?:[eE][-+]?\d+)?)(?:[.,]-{0,2})?"
    rf" ?(?P<after>{_CURRENCY})? ?(?P<end>[-)])?"
)
_WITH_MARK = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?P<gap>[{other}' _])(\d{{2,3}}(?P=gap))*\d{{3}})"
        rf"([{mark}]\d+)?([eE][-+]?\d+)?"
    )
    for mark, other in (".,", ",.")
}
_NO_PRICE = re.compile(rf"([{_SIGNS}] ?)?-*|#?n/?a|nan|null|none|<na>|\\n|\?", re.I)
_WITH_DECIMAL_POINT = ("", "$", "£", "US$", "USD", "GBP")
_PLAIN = str.maketrans("−–—‒’‘`´٫٬", "----''''.,")


class _Written(NamedTuple):
    readings: dict[str, float]  # for each decimal mark that would fit
    currency: str


def is_blank(text: str) -> bool:
    """Whether a cell says that there is no price."""
    return bool(_NO_PRICE.fullmatch(_plain(text)))


def read_amounts(texts: Sequence[str], name: Callable[[int], str]) -> tuple[Floats, list[str]]:
    """A column of amounts, infinite where a cell is empty, and notes on any guess.

    The column as a whole settles whether "1.200" has a decimal point. `name` words a row's error.
    """
    written: dict[str, _Written] = {}

    def fault(text: str, words: str) -> InputError:
        return InputError(f"{name(texts.index(text))} is {text!r}, {words}")

    for text in dict.fromkeys(texts):
        if not is_blank(text):
            if (parsed := parsed_amount(text)) is None:
                raise fault(text, "which is not an amount of money such as 1200.50 or $1,200.50.")
            if min(parsed.readings.values()) < 0:
                raise fault(text, "but it cannot be negative.")
            if max(parsed.readings.values()) > LARGEST_NUMBER:
                raise fault(text, f"and kboost's limit is {LARGEST_NUMBER:g}.")
            written[text] = parsed
    if clash := clashing_pair({text: each.currency for text, each in written.items()}):
        first, second = clash
        raise fault(second, f"but another is {first!r}. Give all amounts in one currency.")
    marks = {mark for each in written.values() if len(each.readings) == 1 for mark in each.readings}
    unclear = [text for text, each in written.items() if len({*each.readings.values()}) > 1]
    if unclear and len(marks) > 1:
        raise fault(unclear[0], "which is unclear where both decimal points and commas are used.")
    mark, notes = next(iter(marks)) if marks else _likely_mark(written, unclear), []
    amounts = {t: w.readings.get(mark, max(w.readings.values())) for t, w in written.items()}
    if unclear and not marks and "." in unclear[0]:
        notes.append(f"The price {unclear[0]!r} was read as {amounts[unclear[0]]:g}.")
    return np.array([amounts.get(text, math.inf) for text in texts], np.float64), notes


def _likely_mark(written: dict[str, _Written], unclear: list[str]) -> str:
    """Where every separator has three digits after it. Money seldom has three decimals."""
    dotted = [text for text in unclear if "." in text]
    if not dotted or len(dotted) < len(unclear):
        return "."
    if any(written[text].currency not in _WITH_DECIMAL_POINT for text in dotted):
        return ","
    whole = [each.readings["."] for text, each in written.items() if text not in dotted]
    return "," if whole and min(whole) >= 100 else "."


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text.translate(_PLAIN)).split())


def parsed_amount(text: str) -> _Written | None:
    plain = _plain(text)
    if not (match := _AMOUNT.fullmatch("0" if plain.casefold() == "free" else plain)):
        return None
    sign = -1 if {match["sign"], match["inner"], match["end"]} & {"-", "("} else 1
    readings = {
        mark: sign * float(re.sub(rf"[^\deE+\-{mark}]", "", match["number"]).replace(",", "."))
        for mark, pattern in _WITH_MARK.items()
        if pattern.fullmatch(match["number"])
    }
    currency = (match["before"] or match["after"] or "").upper().rstrip(".")
    return _Written(readings, currency) if readings else None


def amounts_if_money(texts: Sequence[str], name: Callable[[int], str]) -> Floats | None:
    """The amounts of a column in which some cell names a currency, and otherwise None."""
    written = (parsed_amount(text) for text in set(texts))
    return read_amounts(texts, name)[0] if any(w and w.currency for w in written) else None
