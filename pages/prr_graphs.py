"""PRR-graphs: the paper's Algorithm 1, a step at a time, and what many samples add up to."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.views.prr_graphs.lesson import own_boosts, show_boosting, show_steps
from kboost.dashboard.views.prr_graphs.source import choose_lesson, ignored_controls
from kboost.dashboard.views.prr_graphs.statistics import (
    conclusion,
    show_compression,
    show_convergence,
    show_shares,
)
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.text import finding

shared = open_page(
    "How do random samples reveal whom to boost?",
    "A **PRR-graph** (potentially reverse reachable graph) is one random sample of the ways in "
    "which a campaign could reach one person. kboost draws many, and picks the boosts that help "
    "in the most.",
    ignores=ignored_controls(),
    needs_seeds=False,
)
scenario, lesson = choose_lesson(shared)

with st.container():
    if lesson is not None:
        st.subheader("Build one sample", anchor=False)
        show_steps(lesson)

        st.subheader("Boost it yourself", anchor=False)
        show_boosting(lesson)

st.subheader("How many samples are kept, and how far they shrink", anchor=False)
st.caption(
    "From here on, each sample has a random root and fresh coins."
    + " The paper gives Figure 2 no probabilities, so these are kboost's."
    * (scenario is not shared)
)
kinds, sizes = side_by_side("prr-many")
with kinds:
    shares = show_shares(scenario)
with sizes:
    show_compression(scenario)

st.subheader("Many samples add up to the boost", anchor=False)
estimate = show_convergence(scenario, own_boosts(lesson) if lesson else ())

if shares is not None and estimate is not None:
    finding(conclusion(scenario, shares, estimate))
