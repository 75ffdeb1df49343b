"""The sandwich: the gain of the chosen boosts, between a lower and an upper bound."""

import streamlit as st

from kboost.dashboard.shell.address import keep_in_address
from kboost.dashboard.shell.model_settings import stop_unless_plain
from kboost.dashboard.shell.present import open_lesson, presenting
from kboost.dashboard.views.sandwich import sections
from kboost.dashboard.views.sandwich.lesson import present_sandwich
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.text import finding, plain

scenario = open_lesson(
    "How close to the best is the answer?",
    "There are too many sets of boosts to try them all. PRR-Boost searches with a **lower bound** "
    "on the gain, and its answer is checked against an **upper bound**. The thinner this sandwich, "
    "the surer the answer.",
)
stop_unless_plain(scenario.settings, "The two bounds")

outcome = sections.run_sandwich(scenario)
if outcome.value is None:
    st.stop()
(result, slices), answered = outcome.value, outcome.scenario

if result.ratio is None:
    finding(plain(result.summary()))
elif presenting():
    present_sandwich(outcome.value, answered)
else:
    keep_in_address(step=None)
    sections.show_headline(result, answered.unit)
    sections.show_slices(result, slices, answered.unit)
    sections.show_ratios(result, answered, stale=outcome.stale)
    left, right = side_by_side("meaning")
    with left:
        sections.show_candidates(slices)
    with right:
        sections.show_guarantee(result)
    finding(plain(result.summary()))
