"""A plan in money: whom to seed and boost for a budget, and what that returns."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.shell.model_settings import stop_at_conflict
from kboost.dashboard.views.budget import figures, hand_over, headline, inputs, rules

scenario = open_page(
    "How should you spend your budget?",
    "A **seed** starts the campaign, and costs a lot. A **boost** only makes someone easier to "
    "convince, and costs little.",
    ignores=inputs.ignored_controls,
    needs_seeds=False,
    closes_plan=True,
)
stop_at_conflict(scenario)
scenario = inputs.ask_terms()

subject = headline.run_plan(scenario)
if subject is not None:
    headline.show_answer(subject, lambda: figures.turn_to("doubt"))
    rules.show_costs(subject)
    figures.show_switch(subject)
    figure = st.container(key="plan-figure")
    subject = headline.with_justification(subject)
    hand_over.show_people(subject)
    hand_over.show_downloads(subject)
    with figure:  # late, so that the answer is on the screen before this takes the processor
        figures.show_view(subject)
    headline.show_finding(subject)
