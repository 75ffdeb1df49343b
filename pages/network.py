"""Bringing a network in, revising it, and seeing what it is like."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.views.network import edits, facts, reading, sources
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.text import finding

scenario = open_page(
    "Who can convince whom?",
    "A **network** lists the **edges** along which a campaign can pass from one person to another, "
    "each with a probability.",
    needs_seeds=False,
)

facts.show_heading(scenario)
reading.show_reading(scenario)
outcome = facts.run_facts(scenario)
found, measured = outcome.value, outcome.scenario
with st.container():
    if found is not None:
        finding(facts.finding_sentence(found, measured))

left, right = side_by_side("network")
titles = ["Your file", "Samples", "Generate", "Direction", "Probabilities", "Node table"]
file, samples, generator, edges, probabilities, node_table = left.tabs(titles, key="sources")
with file:
    sources.show_upload()
    reading.show_edge_columns(scenario)
with samples:
    sources.show_samples(scenario)
with generator:
    sources.show_generator()
with edges:
    edits.show_edges()
with probabilities:
    edits.show_probabilities()
    reading.show_log_columns(scenario)
with node_table:
    edits.show_node_table()
    reading.show_node_columns(scenario)

if found is not None:
    with right:
        facts.show_picture(found, measured)
    facts.show_details(found, measured)
