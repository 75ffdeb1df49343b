"""The sandwich: the gain of the chosen boosts, between a lower and an upper bound."""

import streamlit as st

from kboost.dashboard import sandwich_views
from kboost.dashboard.frame import open_page
from kboost.dashboard.text import finding, plain
from kboost.dashboard.widgets import side_by_side

scenario = open_page(
    "How close to the best is the answer?",
    "There are too many sets of boosts to try them all. kboost searches with a **lower bound** on "
    "the gain, and checks its answer against an **upper bound**. The thinner this sandwich, the "
    "surer the answer.",
)

outcome = sandwich_views.run_sandwich(scenario)
if outcome.value is None:
    st.stop()
(result, slices), answered = outcome.value, outcome.scenario

if result.ratio is not None:
    sandwich_views.show_headline(result, answered.unit)
    sandwich_views.show_slices(slices, answered.unit)
    sandwich_views.show_ratios(result, answered, stale=outcome.stale)
    left, right = side_by_side("meaning")
    with left:
        sandwich_views.show_candidates(slices)
    with right:
        sandwich_views.show_guarantee(result)

finding(plain(result.summary()))
