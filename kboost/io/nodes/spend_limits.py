"""Limits on each group's spend as users write them: 2000, 15%, or North=15%,West=2000."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from kboost.io.nodes.money import read_amount
from kboost.model.attributes import NAMES_SHOWN, NO_GROUP
from kboost.model.errors import InputError
from kboost.model.options import SpendLimit
from kboost.text.names import listed

_SEPARATOR = re.compile(r"[,;\n]")
_EXAMPLES = "an amount, a share of the budget such as 15%, or a list such as North=15%,West=2000"


class Amount(NamedTuple):
    number: float
    is_share: bool  # of the budget, from 0 to 1


def read_spend_limit(given: SpendLimit, groups: Sequence[str], attribute: str) -> dict[str, Amount]:
    """Return the limit of each group that has one.

    One amount holds for every group, but not for the people whose cell is empty.

    >>> read_spend_limit("north=15%, West=1,500", ["North", "South", "West"], "region")
    {'North': Amount(number=0.15, is_share=True), 'West': Amount(number=1500.0, is_share=False)}
    """
    if isinstance(given, str) and "=" in given:
        given = _pairs(given, groups)
    if not isinstance(given, tuple):
        amount = _amount(given, "A limit on each group's spend")
        return {group: amount for group in groups if group != NO_GROUP}
    limits = {}
    for name, written in given:
        group = _find(name, groups)
        if group is None:
            known = listed([repr(each) for each in groups], NAMES_SHOWN)
            raise InputError(f"Nobody's {attribute!r} is {name.strip()!r}. Its values are {known}.")
        if group in limits:
            raise InputError(f"{group!r} has two limits of the same kind on its spend. Keep one.")
        limits[group] = _amount(written, f"The limit on the spend for {group!r}")
    return limits


def _pairs(text: str, groups: Sequence[str]) -> tuple[tuple[str, str], ...]:
    """Both an amount and a name may hold commas, so the names of the groups decide where to cut."""
    name, *middles, last_amount = text.strip().rstrip(",;").split("=")
    pairs = []
    for middle in middles:  # each holds an amount, and then the next name
        cuts = [match.start() for match in _SEPARATOR.finditer(middle)]
        if not cuts:
            raise InputError(f"A limit on each group's spend is {_EXAMPLES}, not {text!r}.")
        cut = next((cut for cut in cuts if _find(middle[cut + 1 :], groups)), cuts[-1])
        pairs.append((name, middle[:cut]))
        name = middle[cut + 1 :]
    return (*pairs, (name, last_amount))


def _find(name: str, groups: Sequence[str]) -> str | None:
    """Return the group of that name, or else the only one that differs in case."""
    if name.strip() in groups:
        return name.strip()
    alike = [group for group in groups if group.casefold() == name.strip().casefold()]
    return alike[0] if len(alike) == 1 else None


def _amount(written: float | str, name: str) -> Amount:
    if not isinstance(written, str):
        return Amount(float(written), is_share=False)
    text = written.strip()
    if not text.endswith("%"):
        return Amount(read_amount(text, name), is_share=False)
    try:
        share = float(text[:-1].replace(",", ".")) / 100
    except ValueError:
        raise InputError(f"{name} is {text!r}, which is not a share such as 15%.") from None
    if not 0 <= share <= 1:
        raise InputError(f"{name} is {text}. A share of the budget lies between 0% and 100%.")
    return Amount(share, is_share=True)
