"""The options that can differ from person to person: three chances, and β."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Rational, Real
from typing import Any

import numpy as np

from kboost.model.arrays import Floats
from kboost.model.attributes import attribute_cells
from kboost.model.checks import finite_number
from kboost.model.errors import InputError
from kboost.model.intent.declared import PER_PERSON
from kboost.model.intent.strangers import table_nodes
from kboost.model.network import Network
from kboost.model.options import PerPerson

_BLANKS = {"", "-", "?", "na", "n/a", "#n/a", "nan", "null", "none", "<na>", "\\n"}
_YES = {"yes", "y", "true", "t", "ja", "oui", "si", "sí", "sim", "wahr", "vrai"}
_NO = {"no", "n", "false", "f", "nein", "nee", "non", "não", "falsch", "faux"}
_NUMBER = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d{1,3})?)\s*(%?)")
_PERCENT_HEADING = re.compile(r"%|(?<![a-z])(percent|percentage|pct)(?![a-z])", re.IGNORECASE)


@dataclass(frozen=True)
class Quantity:
    """One of these options, with the rules for its numbers."""

    name: str  # as sentences call it
    is_chance: bool = True

    def read(self, cell: object, subject: str, heading: str = "") -> float:
        """The number in a cell, or NaN if it is blank. `subject` starts the error's sentence.

        A chance can be a percentage, or yes or no. Under a `heading` such as "acceptance (%)",
        a bare number is a percentage too.
        """
        if isinstance(cell, Rational) and not isinstance(cell, bool):
            finite_number(cell, subject)  # it may be too large for a float
        number = self.parse(cell, heading)
        if number is not None and (math.isnan(number) or self._allows(number)):
            return number
        shown = repr(cell) if isinstance(cell, str) else str(cell)
        raise InputError(f"{subject} is {shown}. {self._advice(number, heading)}")

    def read_one(self, given: object) -> float:
        """One number for everyone, which cannot be blank."""
        number = self.read(given, f"The {self.name}")
        if math.isnan(number):
            raise InputError(f"The {self.name} is {given!r}. {self._advice(None, '')}")
        return number

    def parse(self, cell: object, heading: str = "") -> float | None:
        """As `read`, but without a check of the range. None stands for what is no number."""
        if isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
            return math.inf if isinstance(cell, int) and abs(cell) > 1e300 else float(cell)
        text = unicodedata.normalize("NFKC", str(cell)).strip().casefold().replace("−", "-")
        if text in _BLANKS:
            return math.nan
        if self.is_chance and text in _YES | _NO:
            return float(text in _YES)
        if not (match := _NUMBER.fullmatch(text)):
            return None
        number = Decimal(match[1].replace(",", "."))
        if not self.is_chance:
            return None if match[2] else float(number)
        is_percentage = match[2] or _PERCENT_HEADING.search(heading)
        return float(number / 100 if is_percentage else number)

    def heading_notes(self, heading: str, cells: Iterable[str]) -> list[str]:
        """Say how a column was read, if its heading says percent but its numbers may be shares."""
        if not self.is_chance or not _PERCENT_HEADING.search(heading):
            return []
        bare = [
            self.parse(cell) or 0 for cell in set(cells) if "%" not in cell and cell[-1:].isdigit()
        ]
        if not 0 < (largest := max(bare, default=0)) <= 1:
            return []
        return [
            f"The heading {heading!r} says percent, so its {largest:g} was read as {largest:g}%. "
            f"If it means {100 * largest:g}%, rename the column."
        ]

    def _allows(self, number: float) -> bool:
        return 0 <= number <= 1 if self.is_chance else 1 <= number < math.inf

    def _advice(self, number: float | None, heading: str) -> str:
        if not self.is_chance:
            return "It must be a number, at least 1: below that, p′ would fall below p."
        advice = "It must be a chance from 0 to 1, a percentage such as 5%, or yes or no."
        if number is not None and 1 < number <= 100:
            in_heading = ", or put % in the column's heading" if heading else ""
            advice += f" For a percentage write {number:g}%{in_heading}."
        return advice


QUANTITIES = {
    "organic": Quantity("organic chance"),
    "organic_boosted": Quantity("boosted organic chance"),
    "acceptance": Quantity("acceptance"),
    "beta": Quantity("beta (β)", is_chance=False),
}


def numbers_of(network: Network, option: str, given: PerPerson | None) -> tuple[Floats, list[str]]:
    """Each person's number under one of the `QUANTITIES`, or NaN, and a note on any strangers."""
    quantity = QUANTITIES[option]
    numbers = np.full(network.n, np.nan)
    notes: list[str] = []
    if isinstance(given, str):
        numbers = _from_attribute(network, quantity, given)
        notes = quantity.heading_notes(given, attribute_cells(network, given))
    elif isinstance(given, int | float):
        numbers[:] = quantity.read_one(given)
    elif given is not None:
        pairs = checked_pairs(quantity, dict(given).items())
        nodes, listed, notes = table_nodes(network, pairs, PER_PERSON[option])
        numbers[nodes] = listed
    return numbers, notes


def checked_pairs(
    quantity: Quantity, pairs: Iterable[tuple[Any, Any]]
) -> tuple[tuple[str, float], ...]:
    """Labels with their numbers, leaving out those whose cell is blank."""
    checked = []
    for label, cell in pairs:
        number = quantity.read(cell, f"The {quantity.name} of {str(label)!r}")
        if not math.isnan(number):
            checked.append((str(label), number))
    return tuple(checked)


def _from_attribute(network: Network, quantity: Quantity, attribute: str) -> Floats:
    cells = attribute_cells(network, attribute)
    by_text: dict[str, float] = {}
    for label, cell in zip(network.labels, cells, strict=True):
        if cell not in by_text:
            subject = f"In the row of {label!r}, the {quantity.name} {attribute!r}"
            by_text[cell] = quantity.read(cell, subject, attribute)
    return np.array([by_text[cell] for cell in cells])
