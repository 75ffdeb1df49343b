"""Bringing a network in, revising it, and seeing what it is like."""

import streamlit as st

from kboost.dashboard import network_edits, network_facts, network_sources
from kboost.dashboard.frame import open_page
from kboost.dashboard.text import finding

scenario = open_page(
    "Who can convince whom?",
    "A **network** lists the **edges** along which a campaign can pass from one person to another, "
    "each with a probability.",
    needs_seeds=False,
)

titles = ["Your file", "Samples", "Generate", "Direction", "Probabilities", "Node table"]
file, samples, generator, edges, probabilities, node_table = st.tabs(titles, key="sources")
with file:
    network_sources.show_upload(scenario)
with samples:
    network_sources.show_samples(scenario)
with generator:
    network_sources.show_generator()
with edges:
    network_edits.show_edges()
with probabilities:
    network_edits.show_probabilities()
with node_table:
    network_edits.show_node_table()

network_facts.show_heading(scenario)
outcome = network_facts.run_facts(scenario)
if outcome.value is not None:
    network_facts.show(outcome.value, outcome.scenario)
    finding(network_facts.finding_sentence(outcome.value, outcome.scenario))
