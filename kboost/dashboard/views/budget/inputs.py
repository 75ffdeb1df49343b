"""The Budget page's inputs: what there is to spend, what people cost, and what they bring."""

from functools import partial

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.budget.page_state import BudgetState
from kboost.dashboard.widgets.amounts import amount_input, read_typed, reading_notes
from kboost.dashboard.widgets.controls import mirror, setting, upload_box
from kboost.dashboard.widgets.text import show_notes
from kboost.io.nodes.money import attribute_prices, is_money
from kboost.io.nodes.prices import other_action_notes, read_cost
from kboost.io.recipe import Upload
from kboost.model.attributes import attributes_sentence, find_attribute
from kboost.model.errors import InputError, KboostError
from kboost.model.options import Cost
from kboost.model.settings import Settings
from kboost.text.amounts import count, exact_money

# Without the sidebar's seeds, which is what links to this page have always meant.
FIRST_TERMS = {"budget": 1000.0, "seed_cost": 100.0, "boost_cost": 10.0, "keep_seeds": False}
NAMES = {
    "budget": "The budget",
    "seed_cost": "The cost of a seed",
    "boost_cost": "The cost of a boost",
    "revenue": "The revenue",
}
PRICE_HELP = {
    "seed": "Say, a free sample and a fee. Type an amount, or the name of a node attribute that "
    "has each person’s price. Leave it empty to buy no seeds.",
    "boost": "Say, a coupon. Type an amount, or the name of a node attribute that has each "
    "person’s price.",
}


def ignored_controls(settings: Settings) -> list[str]:
    return ["k"] if _has_terms(settings) and settings.keep_seeds else ["k", "seeds"]


def ask_terms() -> OpenScenario:
    """Draw the inputs, and return the scenario with a budget and prices."""
    if not _has_terms(state.current().settings):
        state.update(**FIRST_TERMS)
    scenario = state.current()
    settings = scenario.settings
    with st.container(horizontal=True, vertical_alignment="bottom", key="terms"):
        amount_input(
            "Budget",
            settings.budget,
            lambda budget: state.update(budget=budget),
            name=NAMES["budget"],
            key="budget",
            help="The most to spend, in any currency.",
            width=125,
        )
        for action in PRICE_HELP:
            _price(action, getattr(settings, f"{action}_cost"))
        with st.popover("Price lists", key="price-lists"):
            _price_lists(scenario)
        _revenue(settings)
        seeds = len(settings.seeds)
        setting(
            st.toggle,
            f"Keep my {count(seeds, 'seed') if seeds != 1 else 'seed'}" if seeds else "Keep seeds",
            "keep_seeds",
            help="The sidebar’s seeds are then in place, and free. Otherwise the plan starts from "
            "nobody.",
        )
    show_notes(reading_notes((name, getattr(settings, field)) for field, name in NAMES.items()))
    return scenario


def price_notes(settings: Settings) -> list[str]:
    """Return the notes on the tables and attributes that the prices come from."""
    tables, notes = state.for_network(BudgetState).tables, []
    for action in PRICE_HELP:
        cost = getattr(settings, f"{action}_cost")
        if isinstance(cost, str):
            notes += other_action_notes(cost, action)
        elif action in tables and cost is tables[action][0]:
            notes += tables[action][1]
    return notes


def _has_terms(settings: Settings) -> bool:
    return settings.budget is not None and settings.boost_cost is not None


def _text_of(cost: Cost | None) -> str:
    if isinstance(cost, tuple):
        return count(len(cost), "price")
    return "" if cost is None else cost if isinstance(cost, str) else exact_money(cost)


def _price(action: str, cost: Cost | None) -> None:
    mirror(
        st.text_input,
        f"Cost of a {action}",
        _text_of(cost),
        partial(_set_price, action),
        key=f"{action}-cost",
        placeholder="Buy none" if action == "seed" else None,
        help=PRICE_HELP[action],
        width=125,
    )


def _set_price(action: str, text: str | None) -> None:
    """What is typed is never taken for the path of a file."""
    if text is None:  # the box of attributes was cleared
        return
    network, name = state.current().network, NAMES[f"{action}_cost"]
    cost: Cost | None
    if not text.strip() and action == "seed":
        cost = None
    elif (cost := find_attribute(network, text)) is not None:
        attribute_prices(network, cost)
    elif is_money(text) or not text.strip():
        cost = read_typed(text, name)
    else:
        raise InputError(
            f"{name}, {text!r}, is neither an amount nor a node attribute. "
            + attributes_sentence(network)
        )
    state.update(**{f"{action}_cost": cost})


def _price_lists(scenario: OpenScenario) -> None:
    st.caption(
        "Give each person a price of their own. Whoever has none cannot be bought.", width=380
    )
    for action in PRICE_HELP:
        cost = getattr(scenario.settings, f"{action}_cost")
        with st.container(gap="xsmall", width=380):
            if attributes := list(scenario.network.attributes):
                mirror(
                    st.selectbox,
                    f"{action.capitalize()} prices from a node attribute",
                    cost if isinstance(cost, str) and cost in attributes else None,
                    partial(_set_price, action),
                    key=f"{action}-attribute",
                    options=attributes,
                    placeholder="Choose an attribute",
                )
            upload_box(
                f"{action.capitalize()} prices from a table of names and amounts",
                partial(_read_prices, action),
                key=f"{action}-prices",
            )


def _read_prices(action: str, upload: Upload) -> None:
    try:
        cost, notes = read_cost(upload.open(), state.current().network, action)
        if not cost:
            raise InputError(f"{upload.name} has no prices.")
    except KboostError as error:
        state.refuse(error)
    else:
        state.update(**{f"{action}_cost": cost})
        in_force = getattr(state.current().settings, f"{action}_cost")  # without any strangers
        state.for_network(BudgetState).tables[action] = in_force, notes


def _revenue(settings: Settings) -> None:
    each = "person" if settings.unit == "people" else "unit of value"
    amount_input(
        "Revenue a head" if settings.unit == "people" else "Revenue a unit",
        settings.revenue,
        lambda revenue: state.update(revenue=revenue or None),
        name=NAMES["revenue"],
        optional=True,
        key="revenue",
        placeholder="Optional",
        help=f"What you earn for each {each} reached. The plan then aims at the highest net "
        "return, and spends only what pays.",
        width=135,
    )
