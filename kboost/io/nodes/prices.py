"""Prices as users give them: one amount, the name of a node attribute, or a table."""

from __future__ import annotations

import math
import os
import re
from decimal import Decimal
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any

from kboost.io.nodes.finder import LabelFinder, is_heading
from kboost.io.nodes.money import is_money, read_amount
from kboost.io.source import errors_of
from kboost.io.tables.values import is_total
from kboost.model.arrays import Floats
from kboost.model.attributes import attributes_sentence, find_attribute
from kboost.model.errors import InputError
from kboost.model.ingest.currencies import clashing_pair
from kboost.model.ingest.money import is_blank, read_amounts
from kboost.model.ingest.records import capital
from kboost.model.ingest.roles import PRICES, Columns
from kboost.model.ingest.vocabulary import key, words_of
from kboost.model.intent.strangers import table_nodes
from kboost.model.network import Network
from kboost.model.options import Cost

if TYPE_CHECKING:
    from kboost.io.tables.columns import Roles, TablePreview
    from kboost.io.tables.table import Row, Table

PRICE_WORDS = {"price", "prices", "cost", "costs", "fee", "fees", "amount"}
ACTION_WORDS = {"seed": ("seed",), "boost": ("boost", "coupon")}
CURRENCY_HEADINGS = {"currency", "currencycode", "ccy", "cur", "curr", "devise", "moneda", "valuta"}


def read_cost(
    source: Any, network: Network, action: str, columns: Columns | None = None
) -> tuple[Cost, list[str]]:
    """The price of a "seed" or a "boost" as `Terms` takes it, and notes on any guess.

    A `str` is a node attribute if there is one, else an amount, else a file. Pass uploads as bytes
    or a file object. Of a table with several prices, the column named after the action is taken,
    unless `columns` names the "amount".
    """
    if isinstance(source, Decimal):
        return float(source), []
    if isinstance(source, Real):
        return source, []  # type: ignore[return-value]
    if isinstance(source, str) and "\n" not in source:
        if (attribute := find_attribute(network, source)) is not None:
            return attribute, other_action_notes(attribute, action)
        if is_money(source):
            return read_amount(source, f"The price of a {action}"), []
        if not os.path.exists(os.path.expanduser(source)):
            raise InputError(
                f"The price of a {action}, {source!r}, is not an amount, a file or a node "
                f"attribute. {attributes_sentence(network)}"
            )
    elif isinstance(source, str):
        source = source.encode()
    elif source is None:
        raise InputError(f"The price of a {action} is missing.")
    if isinstance(source, tuple | list):
        return _from_pairs(source, action)
    if hasattr(source, "items") and not hasattr(source, "columns"):
        return _from_pairs(source.items(), action)
    if not isinstance(source, str | bytes | os.PathLike) and not (
        hasattr(source, "columns") or hasattr(source, "read")
    ):
        raise InputError(
            f"The price of a {action} must be a number, the name of a node attribute, or a table "
            f"of labels and prices, not {type(source).__name__}."
        )
    with errors_of(source):
        return _from_table(source, LabelFinder(network), action, columns or {})


def other_action_notes(heading: str, action: str) -> list[str]:
    """Warn if a column that is used for one action's prices is named after the other action."""
    words = _words(heading)
    named = [
        each for each, starts in ACTION_WORDS.items() if any(w.startswith(starts) for w in words)
    ]
    if action not in ACTION_WORDS or action in named or not named:
        return []
    return [
        f"The {action} prices come from {heading!r}, which by its name holds the prices of "
        f"{named[0]}s. Check that this is the column that you meant."
    ]


def _from_pairs(pairs: Any, action: str) -> tuple[Cost, list[str]]:
    try:
        prices = {str(label): price for label, price in pairs}
    except (TypeError, ValueError):
        raise InputError(f"The {action} prices must give a label for each price.") from None
    written = [label for label, price in prices.items() if not isinstance(price, Real)]
    texts = [str(prices[label]) for label in written]
    amounts, notes = read_amounts(texts, lambda at: f"The {action} price of {written[at]!r}")
    prices |= zip(written, amounts.tolist(), strict=True)
    # NaN fails this comparison too, and unlike `isnan` it takes whole numbers of any size.
    priced = ((label, x) for label, x in prices.items() if x < math.inf)
    return tuple(priced), notes


def preview_prices(source: Any, find: LabelFinder, action: str, columns: Columns) -> TablePreview:
    """The first rows of a table of prices, and the roles that `read_cost` would give."""
    from kboost.io.tables.columns import TablePreview

    with errors_of(source):
        table, roles = _price_table(source, find, action, columns)
    return TablePreview.of(table, PRICES, roles)


def _price_table(
    source: Any, find: LabelFinder, action: str, columns: Columns
) -> tuple[Table, Roles]:
    from kboost.io.nodes.amount_roles import amount_roles
    from kboost.io.tables.columns import open_table

    def is_header(row: Row, below: list[Row]) -> bool:
        cells = row.filled
        if len(cells) < 2 or any(map(is_money, cells)):
            return False
        named = any(_words(cell) & PRICE_WORDS for cell in cells)
        if not below:
            return named
        # A row of units may come between the header and the prices.
        under = next((row for row in below[:2] if not all(map(is_blank, row.cells))), below[0])
        is_data = any(find(cell) or is_money(cell) for cell in under.cells)
        return is_data and (named or not any(map(find, cells)))

    table = open_table(source, is_header, columns, find)
    named = [c for c, name in enumerate(table.names) if _words(name) & PRICE_WORDS]
    choices = partial(_likely_prices, table, named, action)
    return table, amount_roles(table, columns, find, choices, hidden=named)


def _from_table(
    source: Any, find: LabelFinder, action: str, columns: Columns
) -> tuple[Cost, list[str]]:
    table, roles = _price_table(source, find, action, columns)
    if "amount" not in roles or "id" not in roles:
        if not table.has_header and table.delimiter == ",":
            raise InputError(
                "Each line needs a label and one price. Put a price with a comma in quotes."
            )
        raise InputError(
            "Prices need a column of labels and one column of amounts. Where there are several, "
            f"name that one '{action} price', or choose it with {PRICES.flag} amount=NAME."
        )
    who, column = roles["id"], roles["amount"]
    labels, texts = table.texts(who).to_pylist(), table.texts(column).to_pylist()
    if not table.delimiter:  # the 1.125 of a workbook or a frame is a number
        texts = [text + "0" * bool(re.fullmatch(r"\d+\.\d{3}", text)) for text in texts]
    amounts, notes = read_amounts(
        texts, lambda row: f"{capital(table.locate(row))}: the price of {labels[row]!r}"
    )
    _require_one_currency(table, amounts)
    if table.has_header and "amount" not in columns:
        notes += other_action_notes(table.names[column], action)
    prices: dict[str, float] = {}
    for row, (text, amount) in enumerate(zip(labels, amounts.tolist(), strict=True)):
        label, fault = find(text), None
        if amount == math.inf or (label is None and is_total(text)):
            continue
        if not text:
            fault = "There is no label."
        elif prices.setdefault(label := label or text, amount) != amount:
            fault = f"{text!r} already has the price {prices[label]:g}."
        if fault:
            raise InputError(f"{capital(table.locate(row))}: {fault}")
    # Strangers stay in the table, and have their price once the network has them.
    pairs = tuple(prices.items())
    return pairs, notes + table_nodes(find.network, pairs, f"the {action} prices")[2]


def _require_one_currency(table: Table, amounts: Floats) -> None:
    """Refuse prices whose currencies, in a column of their own, are not all the same."""
    for column, name in enumerate(table.names):
        if key(name) not in CURRENCY_HEADINGS:
            continue
        cells = table.texts(column).to_pylist()
        used = [cell if x < math.inf else "" for cell, x in zip(cells, amounts, strict=True)]
        if clash := clashing_pair({cell: cell.strip() for cell in used if not is_blank(cell)}):
            first, second = clash
            raise InputError(
                f"{capital(table.locate(used.index(second)))}: the currency is {second!r}, but "
                f"another is {first!r}. Give all amounts in one currency."
            )


def _words(heading: str) -> set[str]:
    return set(words_of(heading))


def _likely_prices(
    table: Table, named: list[int], action: str, others: list[int]
) -> list[list[int]]:
    """The columns among `others` that could hold the prices, by ever weaker evidence."""
    names, rival = table.names, "boost" if action == "seed" else "seed"
    with_money = [c for c in others if any(map(is_money, table.sample(c)))]
    amounts = [c for c in with_money if not is_heading(names[c])]
    named = [c for c in others if c in named]
    own = [c for c in others if any(word.startswith(action) for word in _words(names[c]))]
    return [
        [c for c in named if c in own],
        [c for c in own if c in with_money],
        [c for c in named if rival not in _words(names[c])],
        named,
        [c for c in amounts if names[c]],
        amounts,
        others,
    ]
