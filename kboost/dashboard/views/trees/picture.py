"""The Trees page's clickable tree, with exact figures for the visitor's own boosts."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.charts import csv_button
from kboost.dashboard.widgets.graph_view import graph_view
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.text import plain
from kboost.figures.charts.trees import Layers, figure_of, layers_of, tree_drawing
from kboost.studies.trees import TreeState, read_tree

LABELS = {"both": "Chance and gain", "gain": "Gain", "name": "Names"}
ROWS_SHOWN = 200


@dataclass
class OwnBoosts:
    tree_key: Hashable = None
    labels: tuple[str, ...] = ()


def own_boosts(tree: OpenScenario) -> tuple[str, ...]:
    """They last until the tree, its seeds or its constraints change."""
    kept = state.for_network(OwnBoosts)
    return kept.labels if kept.tree_key == tree.key(without=("k",)) else ()


def set_own_boosts(tree: OpenScenario, boosts: Iterable[str]) -> None:
    kept = state.for_network(OwnBoosts)
    kept.tree_key, kept.labels = tree.key(without=("k",)), tuple(boosts)


def unit_words(tree: OpenScenario) -> str:
    """The words that follow a spread in a sentence."""
    return "people" if tree.unit == "people" else "in value"


def show_tree(tree: OpenScenario) -> None:
    boosts, key = own_boosts(tree), tree.key(without=("k",))

    def lay_out(job: Job) -> Layers:
        problem = tree.problem()
        unboosted = read_tree(problem)
        # Seeds come just after the best boost, so that a part of a tree shows those near it.
        interest = np.where(unboosted.is_seed, 0.999 * unboosted.gain.max(), unboosted.gain)
        return layers_of(problem.network, interest if interest.any() else unboosted.chance)

    layers = run_job("trees-layers", key, lay_out, label="Drawing the tree", keep_stale=False).value
    if layers is None:
        return
    reading = run_job(
        "trees-reading",
        (key, boosts),
        lambda job: read_tree(tree.problem(), boosts),
        label="Computing exact chances",
        keep_stale=False,
    ).value
    if reading is not None:
        _show_reading(tree, layers, reading)


def _show_reading(tree: OpenScenario, layers: Layers, reading: TreeState) -> None:
    boosts = own_boosts(tree)

    def toggle(label: str) -> None:
        now, node = own_boosts(tree), tree.network.index[label]
        if label in now:
            set_own_boosts(tree, (other for other in now if other != label))
        elif reading.can_boost[node]:
            set_own_boosts(tree, (*now, label))
        elif reading.is_seed[node] and tree.settings.variant == "receptive":
            st.toast(f"{plain(label)} is a seed, and so is convinced already.")
        else:
            st.toast(f"A boost of {plain(label)} is not allowed, or would change no edge.")

    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(key="trees-own"):
            st.markdown(_own_sentence(tree, reading, len(boosts)))
        st.button(
            "Clear",
            key="trees-clear",
            on_click=set_own_boosts,
            args=(tree, ()),
            disabled=not boosts,
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        label = st.segmented_control(
            "Labels",
            list(LABELS),
            default="both",
            format_func=LABELS.__getitem__,
            key="trees-labels",
            required=True,
            persist_state="session",
            label_visibility="collapsed",
        )
        st.caption(
            "**Chance** that the campaign reaches a person. **Gain** in the whole spread from "
            "boosting that person next."
        )
    graph_view(
        tree_drawing(layers, reading, label=str(label), unit=tree.unit),
        key="tree",
        alt="The tree in layers. The table below it holds the same figures.",
        height=400,
        on_click=toggle,
    )
    if layers.centre is not None:
        st.caption(
            f"The picture shows the {len(layers.position):,} people nearest to "
            f"{plain(reading.labels[layers.centre])}. All figures count all {tree.network.n:,}."
        )
    _show_table(tree, reading)


def _own_sentence(tree: OpenScenario, reading: TreeState, count: int) -> str:
    spread = f"**{figure_of(reading.spread, 4)}** {unit_words(tree)} on average"
    if not count:
        return f"With no boosts the campaign reaches {spread}. **Click a person to boost them.**"
    yours = "Your boost adds" if count == 1 else f"Your {count:,} boosts add"
    over = f" That is more boosts than the {tree.settings.k:,} allowed." * (count > tree.settings.k)
    return f"{yours} **{figure_of(reading.boost, 4)}**, for a spread of {spread}.{over}"


def _show_table(tree: OpenScenario, reading: TreeState) -> None:
    folded = st.expander("Everyone's chance and gain", key="trees-table", on_change="rerun")
    if not folded.open:
        return
    with folded:
        table = reading.to_frame()
        st.dataframe(
            table.head(ROWS_SHOWN).assign(chance=lambda rows: 100 * rows["chance"]),
            hide_index=True,
            height=280,
            column_config={
                "node": "Person",
                "role": "Role",
                "chance": st.column_config.NumberColumn("Chance reached", format="%.4g%%"),
                "gain": st.column_config.NumberColumn(f"Gain ({tree.unit})", format="%.4g"),
            },
        )
        if len(table) > ROWS_SHOWN:
            st.caption(f"The {ROWS_SHOWN} largest gains. The file has everyone.")
        csv_button(table, name="tree-nodes")
