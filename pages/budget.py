"""How to split a budget between seeds and boosts."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.views.budget import sections
from kboost.dashboard.views.budget.prices import ask_prices
from kboost.dashboard.widgets.text import finding, plain

scenario = open_page(
    "How should you split your budget?",
    "A **seed** starts the campaign, and costs a lot. A **boost** only makes someone easier to "
    "convince, and costs little. For each way to split the money, kboost picks both and measures "
    "how far the campaign reaches.",
    ignores=["seeds", "k"],
)
prices = ask_prices()

outcome = sections.run_budget(scenario, prices)
if outcome.value is None:
    if outcome.partial is not None:
        sections.show_curves_so_far(outcome.partial, prices, scenario.unit)
    st.stop()
plans = outcome.value

sections.show_answer(plans)
sections.show_curves(plans, outcome.scenario.unit)
sections.show_plan(plans)
sections.show_map(plans)

finding(plain(plans.own.summary()))
