"""A model fitted to past launches, how far to believe it, and a campaign under way."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.views.history import files, findings, fitting, tracking

scenario = open_page(
    "What do your launches show?",
    "kboost learns from your **history** who convinces whom, and checks itself on purchases "
    "that it has not seen.",
    ignores=files.ignored_controls,
    needs_seeds=False,
)

if tracking.choose_topic(scenario) == tracking.UNDER_WAY:
    tracking.show_tracking(scenario)
    st.stop()

model = fitting.model_so_far() or scenario.network.fitted
with st.container():
    if model is not None:
        findings.show_fit(scenario, model)
    elif fitting.latest_recipe().log is None:
        files.show_invitation(scenario)

files.show_uploads(scenario)
files.show_choices(scenario)
files.show_total(scenario)
