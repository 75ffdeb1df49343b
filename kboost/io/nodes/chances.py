"""Chances and β as users give them: one number, the name of a node attribute, or a table."""

from __future__ import annotations

import math
import os
from dataclasses import replace
from decimal import Decimal
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any

from kboost.io.nodes.finder import LabelFinder, is_heading
from kboost.io.source import errors_of
from kboost.model.attributes import attributes_sentence, find_attribute
from kboost.model.campaign.per_person import QUANTITIES, Quantity, checked_pairs
from kboost.model.errors import InputError
from kboost.model.ingest.records import capital
from kboost.model.ingest.roles import PRICES, Columns
from kboost.model.ingest.vocabulary import key, words_of
from kboost.model.network import Network
from kboost.model.options import Options, PerPerson

if TYPE_CHECKING:
    from kboost.io.tables.table import Row, Table

# How the words in a column's heading begin, if it is meant for an option.
_BOOST_WORDS = ("boost", "coupon")
_OWN_WORDS = {
    "organic": ("organic", "alone", "anyway", "baseline", "unprompted"),
    "organic_boosted": _BOOST_WORDS,
    "acceptance": ("accept",),
    "beta": ("beta", "β"),
}


def with_chances_read(options: Options, network: Network) -> Options:
    """The options with each file, frame or mapping of chances turned into labels and numbers."""
    read: dict[str, Any] = {
        option: read_chances(source, network, option)[0]
        for option in QUANTITIES
        if (source := getattr(options, option)) is not None
    }
    return replace(options, **read) if read else options


def read_chances(
    source: Any, network: Network, option: str, columns: Columns | None = None
) -> tuple[PerPerson, list[str]]:
    """One of the `QUANTITIES` as `Options` takes it, and notes on any guess.

    A `str` is a node attribute if there is one, else a number, else a file. Pass uploads as bytes
    or a file object. People whom the network lacks are kept as they are written.
    """
    quantity = QUANTITIES[option]
    if isinstance(source, Real | Decimal):
        return quantity.read_one(source), []
    if isinstance(source, str) and "\n" in source:
        source = source.encode()
    if isinstance(source, str):
        if (attribute := find_attribute(network, source)) is not None:
            return attribute, []
        if quantity.parse(source) is not None:
            return quantity.read_one(source), []
        if not os.path.exists(os.path.expanduser(source)):
            raise InputError(
                f"The {quantity.name}, {source!r}, is not a number, a file or a node attribute. "
                f"{attributes_sentence(network)}"
            )
    is_file = isinstance(source, str | bytes | os.PathLike) or hasattr(source, "read")
    if is_file or hasattr(source, "columns"):
        with errors_of(source):
            return _from_table(source, LabelFinder(network), option, columns or {})
    try:
        pairs = dict(source.items() if hasattr(source, "items") else source)
    except (TypeError, ValueError):
        raise InputError(
            f"The {quantity.name} must be a number, the name of a node attribute, or a table of "
            f"labels and numbers, not {type(source).__name__}."
        ) from None
    return checked_pairs(quantity, pairs.items()), []


def _from_table(
    source: Any, find: LabelFinder, option: str, columns: Columns
) -> tuple[PerPerson, list[str]]:
    from kboost.io.nodes.amount_roles import amount_roles
    from kboost.io.tables.columns import open_table

    quantity = QUANTITIES[option]

    def is_header(row: Row, below: list[Row]) -> bool:
        cells = row.filled
        if len(cells) < 2 or not below or any(_is_number(quantity, cell) for cell in cells):
            return False
        is_named = not any(map(find, cells)) or any(map(is_heading, cells))
        return is_named and any(find(cell) or _is_number(quantity, cell) for cell in below[0].cells)

    table = open_table(source, is_header, columns, find)
    named = [c for c, name in enumerate(table.names) if _is_about(name, _OWN_WORDS[option])]
    choices = partial(_likely_columns, table, named, option)
    roles = amount_roles(table, columns, find, choices, hidden=named)
    if "id" not in roles or "amount" not in roles:
        raise InputError(
            f"The table needs a column of labels, and one with the {quantity.name}. Where there "
            f"are several, name that one '{option}', or choose it with {PRICES.flag} amount=NAME."
        )
    who, column = roles["id"], roles["amount"]
    heading = table.names[column] if table.has_header else ""
    names, cells = table.texts(who).to_pylist(), table.texts(column).to_pylist()
    numbers: dict[str, float] = {}
    for row, (name, cell) in enumerate(zip(names, cells, strict=True)):
        try:
            number = quantity.read(cell, f"The {quantity.name} of {name!r}", heading)
            if math.isnan(number):
                continue
            if not name.strip():
                raise InputError("There is no label.")
            label = find(name) or name.strip()
            if numbers.setdefault(label, number) != number:
                raise InputError(f"{name!r} already has the {quantity.name} {numbers[label]:g}.")
        except InputError as error:
            raise InputError(f"{capital(table.locate(row))}: {error}") from None
    if not numbers:
        raise InputError(f"The table gives nobody's {quantity.name}.")
    is_a_pick = len(table.names) > 2 and heading
    notes = [f"The {quantity.name} comes from the column {heading!r}."] if is_a_pick else []
    return tuple(numbers.items()), notes + quantity.heading_notes(heading, cells)


def _is_number(quantity: Quantity, cell: str) -> bool:
    number = quantity.parse(cell)
    return number is not None and not math.isnan(number)


def _is_about(heading: str, starts: tuple[str, ...]) -> bool:
    return any(word.startswith(starts) for word in words_of(heading))


def _likely_columns(
    table: Table, named: list[int], option: str, others: list[int]
) -> list[list[int]]:
    """The columns among `others` that could hold the numbers, by ever weaker evidence."""
    quantity, names = QUANTITIES[option], table.names
    named = [column for column in others if column in named]
    numeric = [
        column
        for column in others
        if any(_is_number(quantity, cell) for cell in table.sample(column))
        and not is_heading(names[column])
    ]
    return [
        [column for column in others if key(names[column]) == key(option)],
        [column for column in named if not _is_about(names[column], _BOOST_WORDS)],
        [column for column in named if column in numeric],
        [column for column in numeric if names[column]],
        numeric,
        others,
    ]
