"""The Budget page's inputs: what there is to spend, what people cost, and what they bring."""

from functools import partial

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.recipe import Upload
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.budget.page_state import BudgetState
from kboost.dashboard.widgets.controls import mirror, setting, upload_box
from kboost.io.nodes.money import attribute_prices, is_money, read_amount
from kboost.io.nodes.prices import read_cost
from kboost.model.attributes import attributes_sentence, find_attribute
from kboost.model.errors import InputError, KboostError
from kboost.model.options import Cost
from kboost.model.settings import Settings
from kboost.text.amounts import count

# Without the sidebar's seeds, which is what links to this page have always meant.
FIRST_TERMS = {"budget": 1000.0, "seed_cost": 100.0, "boost_cost": 10.0, "keep_seeds": False}
MOST = 1e12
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
    settings, budget = scenario.settings, float(scenario.settings.budget or 0)
    with st.container(horizontal=True, vertical_alignment="bottom", key="terms"):
        mirror(
            st.number_input,
            "Budget",
            budget,
            lambda new: state.update(budget=new),
            key="budget",
            min_value=0.0,
            max_value=max(MOST, budget),
            step=10.0 ** max(len(f"{budget:.0f}") - 2, 0),
            format="%.12g",
            help="The most to spend, in any currency.",
            width=150,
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
    return scenario


def price_notes(settings: Settings) -> list[str]:
    """On the reading of the tables that are in use."""
    tables = state.for_network(BudgetState).tables
    used = (notes for a, (cost, notes) in tables.items() if cost is getattr(settings, f"{a}_cost"))
    return [note for notes in used for note in notes]


def _has_terms(settings: Settings) -> bool:
    return settings.budget is not None and settings.boost_cost is not None


def _text_of(cost: Cost | None) -> str:
    if isinstance(cost, tuple):
        return count(len(cost), "price")
    return "" if cost is None else cost if isinstance(cost, str) else f"{cost:,.12g}"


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
    network, name = state.current().network, f"The cost of a {action}"
    cost: Cost | None
    if not text.strip() and action == "seed":
        cost = None
    elif (cost := find_attribute(network, text)) is not None:
        attribute_prices(network, cost)
    elif is_money(text) or not text.strip():
        cost = read_amount(text, name)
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
        state.for_network(BudgetState).tables[action] = cost, notes
        state.update(**{f"{action}_cost": cost})


def _revenue(settings: Settings) -> None:
    def change(text: str) -> None:
        state.update(revenue=(read_amount(text, "The revenue") if text.strip() else 0) or None)

    each = "person" if settings.unit == "people" else "unit of value"
    mirror(
        st.text_input,
        "Revenue a head" if settings.unit == "people" else "Revenue a unit",
        _text_of(settings.revenue),
        change,
        key="revenue",
        placeholder="Optional",
        help=f"What you earn for each {each} reached. The plan then aims at the highest net "
        "return, and spends only what pays.",
        width=135,
    )
