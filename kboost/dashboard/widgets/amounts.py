"""Fields for amounts. A number field would drop the comma of "750,50", and read 75,050."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.widgets.controls import mirror
from kboost.io.nodes.money import read_amount, typed_amount_notes
from kboost.text.amounts import exact_money


@dataclass
class _Typed:
    """What was last typed under each name, and the amount that it was read as."""

    by_name: dict[str, tuple[str, float]] = field(default_factory=dict)


def amount_input(
    label: str,
    amount: float | None,
    on_change: Callable[[Any], object],
    *,
    name: str,
    optional: bool = False,
    **options: Any,
) -> None:
    """Draw a field that takes an amount in any notation, and then shows it as it was understood.

    `name`, such as "The budget", words errors and notes. An empty `optional` field gives None.
    """

    def change(text: str) -> None:
        on_change(None if optional and not text.strip() else read_typed(text, name))

    mirror(st.text_input, label, "" if amount is None else exact_money(amount), change, **options)


def read_typed(text: str, name: str) -> float:
    """Read an amount, and remember how it was written for `reading_notes`."""
    amount = read_amount(text, name)
    state.for_network(_Typed).by_name[name] = text, amount
    return amount


def reading_notes(in_force: Iterable[tuple[str, object]]) -> list[str]:
    """Say how typed amounts were read, for those of these names and values that still hold."""
    typed = state.for_network(_Typed).by_name
    return typed_amount_notes(
        {name: typed[name][0] for name, now in in_force if name in typed and typed[name][1] == now}
    )
