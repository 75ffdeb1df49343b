"""The Budget page's inputs: what there is to spend, what people cost, and what they bring."""

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.budget import rules
from kboost.dashboard.views.budget.price_fields import PRICE_SETTINGS, price_field, price_lists
from kboost.dashboard.widgets.amounts import amount_input, reading_notes
from kboost.dashboard.widgets.controls import setting
from kboost.dashboard.widgets.text import show_notes
from kboost.model.settings import Settings
from kboost.text.amounts import count

# Without the sidebar's seeds, which is what links to this page have always meant.
FIRST_TERMS = {"budget": 1000.0, "seed_cost": 100.0, "boost_cost": 10.0, "keep_seeds": False}
NAMES = {"budget": "The budget", "revenue": "The revenue"}
NAMES |= {name: price.name for name, price in PRICE_SETTINGS.items()}


def ignored_controls(settings: Settings) -> list[str]:
    return ["k"] if _has_terms(settings) and settings.keep_seeds else ["k", "seeds"]


def ask_terms() -> OpenScenario:
    """Draw the inputs, and return the scenario with a budget and prices."""
    if not _has_terms(state.current().settings):
        state.update(**FIRST_TERMS)
    scenario = state.current()
    settings = scenario.settings
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="terms"):
        amount_input(
            "Budget",
            settings.budget,
            lambda budget: state.update(budget=budget),
            name=NAMES["budget"],
            key="budget",
            help="The most to spend, in any currency.",
            width=100,
        )
        price_field("seed_cost", settings.seed_cost, width=120)
        price_field("boost_cost", settings.boost_cost, width=125)
        with st.popover("Price lists", key="price-lists"):
            price_lists(scenario)
        _revenue(settings)
        rules.show_button(settings)
        _keep_seeds(len(settings.seeds))
    with st.container(gap="xsmall", key="below-terms"):  # one element, so the rest stays put
        rules.show_panel(scenario)
        show_notes(reading_notes((name, getattr(settings, key)) for key, name in NAMES.items()))
    return scenario


def _has_terms(settings: Settings) -> bool:
    return settings.budget is not None and settings.boost_cost is not None


def _revenue(settings: Settings) -> None:
    each = "buyer" if settings.unit == "people" else "unit of value"
    amount_input(
        "Revenue a head" if settings.unit == "people" else "Revenue a unit",
        settings.revenue,
        lambda revenue: state.update(revenue=revenue or None),
        name=NAMES["revenue"],
        optional=True,
        key="revenue",
        placeholder="Optional",
        help=f"What you earn for each {each}. The plan then aims at the highest net gain, and "
        "spends only what pays.",
        width=130,
    )


def _keep_seeds(seeds: int) -> None:
    setting(
        st.toggle,
        f"Keep my {count(seeds, 'seed') if seeds != 1 else 'seed'}" if seeds else "Keep seeds",
        "keep_seeds",
        help="The sidebar’s seeds are then in place, and free. Otherwise the plan starts from "
        "nobody.",
    )
