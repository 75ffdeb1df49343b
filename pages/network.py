"""Bringing a network in, revising it, and seeing what it is like."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.views.network import edits, facts, sources
from kboost.dashboard.widgets.text import finding

scenario = open_page(
    "Who can convince whom?",
    "A **network** lists the **edges** along which a campaign can pass from one person to another, "
    "each with a probability.",
    needs_seeds=False,
)

titles = ["Your file", "Samples", "Generate", "Direction", "Probabilities", "Node table"]
file, samples, generator, edges, probabilities, node_table = st.tabs(titles, key="sources")
with file:
    sources.show_upload(scenario)
with samples:
    sources.show_samples(scenario)
with generator:
    sources.show_generator()
with edges:
    edits.show_edges()
with probabilities:
    edits.show_probabilities()
with node_table:
    edits.show_node_table()

facts.show_heading(scenario)
outcome = facts.run_facts(scenario)
if outcome.value is not None:
    facts.show(outcome.value, outcome.scenario)
    finding(facts.finding_sentence(outcome.value, outcome.scenario))
