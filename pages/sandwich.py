"""The sandwich: the gain of the chosen boosts, between a lower and an upper bound."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.views.sandwich import sections
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.text import finding, plain

scenario = open_page(
    "How close to the best is the answer?",
    "There are too many sets of boosts to try them all. kboost searches with a **lower bound** on "
    "the gain, and checks its answer against an **upper bound**. The thinner this sandwich, the "
    "surer the answer.",
)

outcome = sections.run_sandwich(scenario)
if outcome.value is None:
    st.stop()
(result, slices), answered = outcome.value, outcome.scenario

if result.ratio is not None:
    sections.show_headline(result, answered.unit)
    sections.show_slices(slices, answered.unit)
    sections.show_ratios(result, answered, stale=outcome.stale)
    left, right = side_by_side("meaning")
    with left:
        sections.show_candidates(slices)
    with right:
        sections.show_guarantee(result)

finding(plain(result.summary()))
