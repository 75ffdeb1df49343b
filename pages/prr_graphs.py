"""PRR-graphs: the paper's Algorithm 1, a step at a time, and what many samples add up to."""

import streamlit as st

from kboost.dashboard.shell.present import open_lesson, presenting
from kboost.dashboard.views.prr_graphs.lesson import show_lesson
from kboost.dashboard.views.prr_graphs.source import choose_lesson, ignored_controls
from kboost.dashboard.views.prr_graphs.statistics import (
    conclusion,
    show_compression,
    show_convergence,
    show_shares,
)
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.text import finding

ignored = ignored_controls()
shared = open_lesson(
    "How do random samples reveal whom to boost?",
    "A **PRR-graph** (potentially reverse reachable graph) is one random sample of the ways in "
    "which a campaign could reach one person. kboost draws many, and picks the boosts that help "
    "in the most.",
    ignores=ignored,
    shows_network=not ignored,
    needs_seeds=False,
)
with st.container():
    scenario, lesson = choose_lesson(shared)

with st.container(gap="xsmall"):
    clicked = show_lesson(lesson) if lesson else ()
if presenting():
    st.stop()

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
estimate = show_convergence(scenario, clicked)

if shares is not None and estimate is not None:
    finding(conclusion(scenario, shares, estimate))
