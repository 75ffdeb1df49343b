"""Money as a user types it, or as a node attribute holds it."""

import math
from collections.abc import Mapping

from kboost.model.arrays import Floats
from kboost.model.attributes import attribute_cells
from kboost.model.errors import InputError
from kboost.model.ingest.currencies import clashing_pair
from kboost.model.ingest.money import parsed_amount, read_amounts
from kboost.model.network import Network
from kboost.text.amounts import exact_money


def is_money(text: str) -> bool:
    return parsed_amount(text) is not None


def read_amount(text: str, name: str) -> float:
    """One amount, such as a budget. `name` words the error."""
    [amount], _ = read_amounts([text], lambda _: name)
    if amount == math.inf:
        raise InputError(f"{name} must be an amount of money, not {text!r}.")
    return float(amount)


def typed_amount_notes(typed: Mapping[str, str]) -> list[str]:
    """Say how single amounts were read where that is not plain, and if their currencies differ.

    `typed` has each text under a name such as "The budget". What is no amount is passed over.

    >>> typed_amount_notes({"The budget": "750,50", "The revenue": "1,200"})
    ["The budget '750,50' was read as 750.50."]
    """
    written = {name: parsed for name, text in typed.items() if (parsed := parsed_amount(text))}
    notes = []
    for name, each in written.items():
        text = typed[name].strip()
        has_decimal_comma = "." not in each.readings
        has_unclear_point = "." in text and len(set(each.readings.values())) > 1
        if has_decimal_comma or has_unclear_point:
            notes.append(f"{name} {text!r} was read as {exact_money(read_amount(text, name))}.")
    if clash := clashing_pair({name: each.currency for name, each in written.items()}):
        first, second = clash
        notes.append(
            f"{first} is {typed[first]!r}, but {second.lower()} is {typed[second]!r}. kboost "
            "converts no currencies, so give all amounts in the same one."
        )
    return notes


def attribute_prices(network: Network, attribute: str) -> tuple[Floats, list[str]]:
    cells = attribute_cells(network, attribute)
    return read_amounts(cells, lambda node: f"The {attribute!r} of {network.labels[node]!r}")
