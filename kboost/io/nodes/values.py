"""A table of what reaching each node is worth."""

import math
import re
from functools import partial
from typing import Any

from kboost.io.nodes.amount_roles import amount_roles
from kboost.io.nodes.finder import VALUE_HEADINGS, LabelFinder, is_heading
from kboost.io.nodes.money import is_money
from kboost.io.tables.columns import open_table
from kboost.io.tables.table import Row, Table
from kboost.model.errors import InputError
from kboost.model.ingest.money import amounts_if_money
from kboost.model.ingest.records import capital
from kboost.model.ingest.roles import PRICES, Columns
from kboost.model.ingest.vocabulary import is_number, key, words_of

_PAIR = re.compile(rb"([^=:\n]++)[=:] *+([\d.]++)[,;\s]*+")


def values_in(source: Any, find: LabelFinder, columns: Columns) -> dict[str, float]:
    """Values by label. A stranger is there as written."""

    def is_header(row: Row, below: list[Row]) -> bool:
        cells = row.filled
        if len(cells) < 2 or any(map(_is_amount, cells)) or not below:
            return False
        named = not any(map(find, cells)) or any(key(cell) in VALUE_HEADINGS for cell in cells)
        return named and any(find(cell) or is_number(cell) for cell in below[0].cells)

    if isinstance(source, bytes) and re.fullmatch(rb"(?:%b)++" % _PAIR.pattern, source):
        source = b"\n".join(b"\t".join(pair) for pair in _PAIR.findall(source))
    table = open_table(source, is_header, columns, find)
    if lost := [row for row in table.titles if find(row.filled[0])]:
        raise InputError(f"Line {lost[0].line} has no value for {lost[0].filled[0]!r}.")
    roles = amount_roles(table, columns, find, partial(_likely_values, table))
    if "amount" not in roles or "id" not in roles:
        raise InputError(
            "Values need a column of labels and one column of numbers. Where there are several, "
            f"name that one 'value', or choose it with {PRICES.flag} amount=NAME."
        )
    texts, measure = table.texts(roles["id"]).to_pylist(), table.measure(roles["amount"])
    cells = table.texts(roles["amount"]).to_pylist()
    money = amounts_if_money(
        cells,
        lambda row: f"{capital(table.locate(row))}: The value of {texts[row]!r}",
    )
    numbers = measure.values if money is None else money
    values: dict[str, float] = {}
    for row, (text, value) in enumerate(zip(texts, numbers.tolist(), strict=True)):
        if not cells[row]:  # as if the person were not listed
            continue
        label, fault = find(text) or text, None
        if not label:
            fault = "There is no label."
        elif not 0 <= value < math.inf:
            fault = f"The value of {text!r} must be 0 or more, not {measure.show(row)!r}."
        elif values.setdefault(label, value) != value:
            fault = f"{text!r} already has the value {values[label]:g}."
        if fault:
            raise InputError(f"{capital(table.locate(row))}: {fault}")
    return values


def _likely_values(table: Table, others: list[int]) -> list[list[int]]:
    """The columns among `others` that could hold the values, by ever weaker evidence."""
    names = table.names
    numeric = [c for c in others if any(map(_is_amount, table.sample(c)))]
    return [
        [c for c in numeric if key(names[c]) == "value"],
        [c for c in numeric if set(words_of(names[c])) & set(VALUE_HEADINGS)],
        [c for c in numeric if names[c] and not is_heading(names[c])],
        numeric,
    ]


def _is_amount(cell: str) -> bool:
    return is_number(cell) or is_money(cell)
