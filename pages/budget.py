"""How to split a budget between seeds and boosts."""

import streamlit as st

from kboost.dashboard import budget_views
from kboost.dashboard.budget_prices import ask_prices
from kboost.dashboard.frame import open_page
from kboost.dashboard.text import finding, plain

scenario = open_page(
    "How should you split your budget?",
    "A **seed** starts the campaign, and costs a lot. A **boost** only makes someone easier to "
    "convince, and costs little. For each way to split the money, kboost picks both and measures "
    "how far the campaign reaches.",
    ignores=["seeds", "k"],
)
prices = ask_prices()

outcome = budget_views.run_budget(scenario, prices)
if outcome.value is None:
    if outcome.partial is not None:
        budget_views.show_curves_so_far(outcome.partial, prices, scenario.unit)
    st.stop()
plans = outcome.value

budget_views.show_answer(plans)
budget_views.show_curves(plans, outcome.scenario.unit)
budget_views.show_plan(plans)
budget_views.show_map(plans)

finding(plain(plans.own.summary()))
