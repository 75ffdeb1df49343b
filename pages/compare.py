"""kboost's methods against the paper's baselines."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.views.compare import sections
from kboost.dashboard.widgets.text import finding, plain

scenario = open_page(
    "Would a rule of thumb do as well?",
    "kboost’s methods (**ascent**, the paper’s **PRR-Boost** and its quicker variant) meet four "
    "rules of thumb.",
    ignores=[] if sections.seed_kind() == "own" else ["seeds"],
)

outcome = sections.run_comparison(scenario)
if outcome.value is None:
    st.stop()
comparison, answered = outcome.value, outcome.scenario

sections.show_answer(comparison.result)
sections.show_ranking(comparison, answered.unit)
sections.show_picks(comparison, answered.network)
with st.container():
    if not outcome.stale:
        sections.show_sweep(comparison.seeds, scenario)

finding(plain(comparison.result.summary()))
