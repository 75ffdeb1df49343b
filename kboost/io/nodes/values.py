"""A table of what reaching each node is worth."""

import math
import re
from typing import Any

from kboost.io.nodes.finder import VALUE_HEADINGS, LabelFinder, is_heading, label_column
from kboost.io.tables.opening import as_table, open_rows
from kboost.io.tables.table import Row, Table
from kboost.model.errors import InputError
from kboost.model.ingest.records import capital
from kboost.model.ingest.vocabulary import is_number, key, words_of

_PAIR = re.compile(rb"([^=:\n]++)[=:] *+([\d.]++)[,;\s]*+")


def values_in(source: Any, find: LabelFinder) -> dict[str, float]:
    """Values by label. A stranger is there as written."""

    def is_header(row: Row, below: list[Row]) -> bool:
        cells = row.filled
        if len(cells) < 2 or any(map(is_number, cells)) or not below:
            return False
        named = not any(map(find, cells)) or any(key(cell) in VALUE_HEADINGS for cell in cells)
        return named and any(find(cell) or is_number(cell) for cell in below[0].cells)

    if isinstance(source, bytes) and re.fullmatch(rb"(?:%b)++" % _PAIR.pattern, source):
        source = b"\n".join(b"\t".join(pair) for pair in _PAIR.findall(source))
    table = as_table(open_rows(source, is_header), is_header)
    if lost := [row for row in table.titles if find(row.filled[0])]:
        raise InputError(f"Line {lost[0].line} has no value for {lost[0].filled[0]!r}.")
    who, worth = _columns(table, find)
    texts, measure = table.texts(who).to_pylist(), table.measure(worth)
    values: dict[str, float] = {}
    for row, (text, value) in enumerate(zip(texts, measure.values.tolist(), strict=True)):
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


def _columns(table: Table, find: LabelFinder) -> tuple[int, int]:
    """The labels, and the one column of numbers that is meant."""
    names = table.names
    samples = [table.sample(column) for column in range(len(names))]
    who = label_column(names, samples, find)
    numeric = [c for c, cells in enumerate(samples) if c != who and any(map(is_number, cells))]
    for choice in (
        [c for c in numeric if key(names[c]) == "value"],
        [c for c in numeric if set(words_of(names[c])) & set(VALUE_HEADINGS)],
        [c for c in numeric if names[c] and not is_heading(names[c])],
        numeric,
    ):
        if len(choice) == 1:
            return who, choice[0]
    raise InputError(
        "Values need a column of labels and one column of numbers. "
        "Where there are several, name that one 'value'."
    )
