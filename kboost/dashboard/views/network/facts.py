"""What the Network page says about the current network."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.frame import open_in_boost
from kboost.dashboard.views.editor.dialog import edit_button
from kboost.dashboard.widgets.charts import chart
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.graph_view import graph_view
from kboost.dashboard.widgets.running import Outcome, run_job
from kboost.dashboard.widgets.text import plain
from kboost.figures import sentences
from kboost.figures.charts import network_charts
from kboost.figures.network.excerpt import Atlas, Excerpt
from kboost.figures.network.network_drawings import (
    AROUND_SEEDS,
    draw_roles,
    left_out_sentence,
    sized_by_degree,
)
from kboost.model.arrays import Ints
from kboost.model.ingest.build import adjust
from kboost.model.ingest.options import ReadOptions
from kboost.model.ingest.origin import Origin

PICTURE_HEIGHT = 360


@dataclass(frozen=True, eq=False)
class Facts:
    excerpt: Excerpt
    outgoing: Ints  # edges in the whole network, for each of the excerpt's nodes
    incoming: Ints
    notes: tuple[str, ...]
    degrees: pd.DataFrame
    probabilities: pd.DataFrame
    mean_probability: float
    largest_component: int
    within_reach: int  # seeds, and those to whom a path leads from one


def find_facts(scenario: OpenScenario, atlas: Atlas, job: Job) -> Facts:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, connected_components

    network = adjust(scenario.network, ReadOptions(beta=scenario.settings.common_beta))
    n, seeds = network.n, network.nodes_of(scenario.settings.seeds, "seed")
    ties = csr_array((np.ones(network.m), network.targets, network.indptr), shape=(n, n))
    largest = np.bincount(connected_components(ties, connection="weak")[1]).max()
    job.progress(0.3, "")
    # One extra node with an edge to each seed makes it a single search.
    possible = network.p_boosted > 0
    sources = np.append(network.sources[possible], np.full(len(seeds), n))
    targets = np.append(network.targets[possible], seeds)
    paths = csr_array((np.ones(len(targets)), (sources, targets)), shape=(n + 1, n + 1))
    within_reach = len(breadth_first_order(paths, n, return_predecessors=False)) - 1
    job.progress(0.6, "")
    excerpt = atlas.around_seeds(scenario.settings.seeds)
    reasons = {str(doubt): doubt.reason for doubt in network.doubts}  # a page has no flags
    return Facts(
        excerpt,
        np.diff(network.indptr)[excerpt.nodes],
        np.bincount(network.targets, minlength=n)[excerpt.nodes],
        tuple(reasons.get(note, note) for note in network.notes),
        network_charts.degree_table(network),
        network_charts.probability_table(network),
        float(network.p.mean()) if network.m else 0.0,
        int(largest),
        within_reach,
    )


def run_facts(scenario: OpenScenario) -> Outcome[Facts]:
    atlas = state.atlas("network")
    return run_job(
        "facts",
        scenario.key(without=("k",)),
        lambda job: find_facts(scenario, atlas, job),
        label="Measuring the network",
    )


def show_heading(scenario: OpenScenario) -> None:
    previous = state.workspace().previous
    with st.container(horizontal=True, vertical_alignment="center", key="network-heading"):
        st.header(plain(scenario.title), anchor=False)
        if previous is not None:
            st.button(
                "Undo",
                icon=":material/undo:",
                help="Go back to the network and settings that you had before.",
                on_click=lambda: state.workspace().undo(),
            )
        if scenario.sample is None:
            st.button(
                "Remove network",
                key="remove-network",
                icon=":material/delete:",
                help="Take this network, with its settings and pinned plans, off the sidebar’s "
                "list. Undo brings it back.",
                on_click=lambda: state.workspace().remove(state.current()),
            )
        edit_button(scenario)
        if st.button("Find whom to boost", type="primary", icon=":material/arrow_forward:"):
            open_in_boost()


def show_picture(facts: Facts, scenario: OpenScenario) -> None:
    drawing = draw_roles(facts.excerpt, seeds=scenario.members("seeds"))
    graph_view(
        sized_by_degree(drawing, facts.outgoing, facts.incoming),
        key="network",
        alt="The network, with its seeds as squares and better-connected people larger",
        height=PICTURE_HEIGHT,
        on_click=lambda label: state.replace(state.current().toggled("seeds", label)),
    )
    with st.container(key="left-out"):
        st.caption(
            left_out_sentence(drawing, facts.excerpt, AROUND_SEEDS)
            + " Click a person to make them a seed, or to take that back."
        )


def show_details(facts: Facts, scenario: OpenScenario) -> None:
    _show_figures(facts, scenario)
    with st.container(key="import-report", gap="xsmall"):
        st.subheader("How it was read", anchor=False)
        st.markdown("\n".join(f"- {plain(note)}" for note in facts.notes) or "As it was given.")
        if names := list(scenario.network.attributes):
            st.caption(plain(f"Attributes, for choosing and valuing people: {', '.join(names)}."))
    left, right = side_by_side("distributions")
    with left:
        st.subheader("How connected people are", anchor=False)
        figure = network_charts.degree_chart(facts.degrees)
        chart(figure, facts.degrees, name="degrees", alt="People by their number of edges")
    with right:
        st.subheader("How persuasive the edges are", anchor=False)
        figure = network_charts.probability_chart(facts.probabilities)
        chart(figure, facts.probabilities, name="probabilities", alt="Edges by their probability")


def finding_sentence(facts: Facts, scenario: OpenScenario) -> str:
    network, seeds = scenario.network, len(scenario.settings.seeds)
    convinces = "is assumed to convince" if Origin.of(network).is_guessed else "convinces"
    text = (
        f"Without boosts, a convinced person here {convinces} "
        f"{facts.mean_probability * network.m / network.n:,.2f} others directly, on average. "
    )
    others = facts.within_reach - seeds
    if not seeds:
        return text + "Choose seeds to start a campaign."
    if not others and seeds < network.n:
        return text + "Your seeds can reach no one: check them, and the direction of the edges."
    everyone = (
        "everyone else"
        if facts.within_reach == network.n
        else (f"{others:,} of the other {network.n - seeds:,} people")
    )
    return (
        text
        + f"From your {f'{seeds:,} seeds' if seeds > 1 else 'seed'}, a path leads to {everyone}."
    )


def _show_figures(facts: Facts, scenario: OpenScenario) -> None:
    network = scenario.network
    figures = {
        "People": (f"{network.n:,}", "The network’s nodes."),
        "Edges": (
            f"{network.m:,}",
            "An edge from u to v means that u can convince v. A mutual tie counts as two.",
        ),
        "Mean probability": (
            f"{facts.mean_probability:.3g}",
            "The chance that a convinced person convinces a given friend, without boosts.",
        ),
        "In one piece": (
            sentences.percent(facts.largest_component / network.n),
            "The share of people in the largest weakly connected component.",
        ),
    }
    with st.container(horizontal=True, key="figures"):
        for label, (value, hint) in figures.items():
            st.metric(label, value, help=hint, border=True)
