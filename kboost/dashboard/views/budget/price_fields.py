"""The controls for a price: one amount, a node attribute, or an uploaded table."""

from functools import partial
from typing import NamedTuple

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.budget.page_state import BudgetState, PriceTable
from kboost.dashboard.widgets.amounts import read_typed
from kboost.dashboard.widgets.columns import Chosen, show_columns
from kboost.dashboard.widgets.controls import mirror, upload_box
from kboost.io.nodes.finder import LabelFinder
from kboost.io.nodes.money import attribute_prices, is_money
from kboost.io.nodes.prices import other_action_notes, preview_prices, read_cost
from kboost.io.recipe import Upload
from kboost.model.attributes import attributes_sentence, find_attribute
from kboost.model.errors import InputError, KboostError
from kboost.model.ingest.roles import PRICES
from kboost.model.options import Cost
from kboost.model.settings import Settings
from kboost.text.amounts import count, exact_money

LISTS_WIDTH = 470
HOW = "Type an amount, or the name of a node attribute that has each person’s price."


class _Price(NamedTuple):
    action: str  # what is paid for
    help: str
    if_empty: str | None = None  # what an empty field means, where it may be empty

    @property
    def name(self) -> str:
        return f"The cost of a {self.action}"


PRICE_SETTINGS = {
    "seed_cost": _Price(
        "seed", f"Say, a free sample and a fee. {HOW} Leave it empty to buy no seeds.", "Buy none"
    ),
    "boost_cost": _Price("boost", f"Say, a coupon. {HOW}"),
    "redeem_cost": _Price(
        "redeemed coupon",
        "Paid for each boosted person who buys, even one who would have bought anyway. The cost of "
        f"a boost is paid in any case. {HOW}",
        "Nothing",
    ),
}


def price_field(setting: str, cost: Cost | None, *, width: int) -> None:
    price = PRICE_SETTINGS[setting]
    mirror(
        st.text_input,
        f"Cost of a {price.action}",
        _text_of(cost),
        partial(_set_price, setting),
        key=setting.replace("_", "-"),
        placeholder=price.if_empty,
        help=price.help,
        width=width,
    )


def price_lists(scenario: OpenScenario) -> None:
    st.caption(
        "Give each person a price of their own. Whoever has none cannot be bought.",
        width=LISTS_WIDTH,
    )
    for setting in PRICE_SETTINGS:
        if setting != "redeem_cost" or scenario.settings.redeem_cost is not None:
            with st.container(gap="xsmall", width=LISTS_WIDTH):
                _price_list(scenario, setting)


def price_notes(settings: Settings) -> list[str]:
    """Return the notes on the tables and attributes that the prices come from."""
    tables, notes = state.for_network(BudgetState).tables, []
    for setting, price in PRICE_SETTINGS.items():
        cost = getattr(settings, setting)
        if isinstance(cost, str):
            notes += other_action_notes(cost, price.action)
        elif setting in tables and cost is tables[setting].cost:
            notes += tables[setting].notes
    return notes


def _text_of(cost: Cost | None) -> str:
    if isinstance(cost, tuple):
        return count(len(cost), "price")
    if cost is None:
        return ""
    return cost if isinstance(cost, str) else exact_money(cost)


def _set_price(setting: str, text: str | None) -> None:
    """What is typed is never taken for the path of a file."""
    if text is None:  # the box of attributes was cleared
        return
    network, price = state.current().network, PRICE_SETTINGS[setting]
    cost: Cost | None
    if not text.strip() and price.if_empty:
        cost = None
    elif (cost := find_attribute(network, text)) is not None:
        attribute_prices(network, cost)
    elif is_money(text) or not text.strip():
        cost = read_typed(text, price.name)
    else:
        raise InputError(
            f"{price.name}, {text!r}, is neither an amount nor a node attribute. "
            + attributes_sentence(network)
        )
    state.update(**{setting: cost})


def _price_list(scenario: OpenScenario, setting: str) -> None:
    network, cost = scenario.network, getattr(scenario.settings, setting)
    action, key = PRICE_SETTINGS[setting].action, setting.removesuffix("_cost")
    if attributes := list(network.attributes):
        mirror(
            st.selectbox,
            f"{action.capitalize()} prices from a node attribute",
            cost if isinstance(cost, str) and cost in attributes else None,
            partial(_set_price, setting),
            key=f"{key}-attribute",
            options=attributes,
            placeholder="Choose an attribute",
        )
    upload_box(
        f"{action.capitalize()} prices from a table of names and amounts",
        lambda upload: _read_prices(setting, upload, {}),
        key=f"{key}-prices",
    )
    table = state.for_network(BudgetState).tables.get(setting)
    if table is not None and (table.is_refused or table.cost is cost):
        show_columns(
            PRICES,
            table.upload,
            table.columns,
            lambda file, columns: preview_prices(file, LabelFinder(network), action, columns),
            partial(_read_prices, setting, table.upload),
            key=f"{key}-columns",
            depends_on=network.fingerprint,
        )


def _read_prices(setting: str, upload: Upload, columns: Chosen) -> None:
    """A table that cannot be read is kept too, so that its columns can be corrected."""
    table = state.for_network(BudgetState).tables.setdefault(setting, PriceTable(upload, columns))
    table.upload, table.columns, table.is_refused = upload, columns, True
    network, action = state.current().network, PRICE_SETTINGS[setting].action
    try:
        cost, notes = read_cost(upload.open(), network, action, columns)
        if not cost:
            raise InputError(f"{upload.name} has no prices.")
        state.update(**{setting: cost})
    except KboostError as error:
        state.refuse(error)
    else:
        table.cost = getattr(state.current().settings, setting)  # without any strangers
        table.notes, table.is_refused = notes, False
