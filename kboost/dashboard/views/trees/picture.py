"""The Trees page's clickable tree, with exact figures for the visitor's own boosts."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import LinkedState
from kboost.dashboard.shell.address import keep_in_address
from kboost.dashboard.shell.present import LinkedField, Place, from_link, keep_fields_in_address
from kboost.dashboard.views.trees.source import ChosenTree
from kboost.dashboard.widgets.charts import csv_button
from kboost.dashboard.widgets.controls import page_setting
from kboost.dashboard.widgets.graph_view import graph_view
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain
from kboost.figures.network.tree_drawing import tree_drawing
from kboost.figures.network.tree_layout import Layers, layers_of
from kboost.model.errors import InputError
from kboost.studies.trees import TreeState, read_tree
from kboost.text.digits import figure_of

LABELS = {"both": "Chance and gain", "gain": "Gain", "name": "Names"}
ROWS_SHOWN = 200


@dataclass
class TreePlace(Place):
    """It lasts until the tree, its seeds or its constraints change."""

    tree_key: Hashable = None
    boosts: tuple[str, ...] | None = None  # the visitor's own, in place of a step's

    def go_to(self, step: int) -> None:
        self.step, self.boosts = step, None

    @property
    def is_aside(self) -> bool:
        return self.boosts is not None


@dataclass
class TreeLook(LinkedState):
    labels: str = "both"


class Picture(NamedTuple):
    layers: Layers
    reading: TreeState
    boosts: tuple[str, ...]


def place_on(chosen: ChosenTree) -> TreePlace:
    """The visitor's step and boosts on this tree. Call it once in a run."""
    tree, place = chosen.scenario, state.for_network(TreePlace)
    if place.tree_key != (key := tree.key(without=("k",))):
        place.tree_key = key
        place.go_to(0)

    def read_boosts(text: str) -> None:
        nodes = tree.network.nodes_of(filter(None, text.split(",")), "node to boost")
        if refused := tree.network.labels_of(nodes[~tree.problem().candidates[nodes]]):
            raise InputError(f"A boost of {refused[0]} is not allowed, or would change no edge.")
        place.boosts = tuple(tree.network.labels_of(nodes))

    from_link("boost", read_boosts)
    in_link = chosen.public and place.boosts is not None
    keep_in_address(boost=",".join(place.boosts or ()) if in_link else None)
    look = state.for_workspace(TreeLook)
    keep_fields_in_address(look, {"labels": LinkedField("labels", LABELS)})
    return place


def set_own_boosts(boosts: tuple[str, ...] | None) -> None:
    state.for_network(TreePlace).boosts = boosts


def unit_words(tree: OpenScenario) -> str:
    """The words that follow a spread in a sentence."""
    return "people" if tree.unit == "people" else "units of value"


def show_tree(chosen: ChosenTree) -> None:
    tree, place = chosen.scenario, place_on(chosen)
    if (picture := read_picture(tree, place.boosts or ())) is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(key="trees-own"):
            st.markdown(own_sentence(tree, picture.reading))
        st.button("Clear", on_click=set_own_boosts, args=(None,), disabled=not place.boosts)
        page_setting(
            st.selectbox,
            "Labels",
            state.for_workspace(TreeLook),
            "labels",
            options=list(LABELS),
            format_func=LABELS.__getitem__,
            label_visibility="collapsed",
            width=165,
        )
    show_picture(chosen, picture)
    st.caption(
        "A label gives the **chance** that the campaign reaches a person, and after the + the "
        "**gain** in the whole spread from boosting that person next."
    )
    _show_table(tree, picture.reading)


def read_picture(tree: OpenScenario, boosts: tuple[str, ...]) -> Picture | None:
    key = tree.key(without=("k",))

    def lay_out(job: Job) -> Layers:
        problem = tree.problem()
        unboosted = read_tree(problem)
        # Seeds come just after the best boost, so that a part of a tree shows those near it.
        interest = np.where(unboosted.is_seed, 0.999 * unboosted.gain.max(), unboosted.gain)
        return layers_of(problem.network, interest if interest.any() else unboosted.chance)

    layers = run_job("trees-layers", key, lay_out, label="Drawing the tree", keep_stale=False).value
    if layers is None:
        return None
    reading = run_job(
        "trees-reading",
        (key, boosts),
        lambda job: read_tree(tree.problem(), boosts),
        label="Computing exact chances",
        keep_stale=False,
    ).value
    return None if reading is None else Picture(layers, reading, boosts)


def show_picture(chosen: ChosenTree, picture: Picture) -> None:
    tree, (layers, reading, shown) = chosen.scenario, picture

    def toggle(label: str) -> None:
        own, node = state.for_network(TreePlace).boosts, tree.network.index[label]
        now = shown if own is None else own
        if label in now:
            set_own_boosts(tuple(other for other in now if other != label))
        elif reading.can_boost[node]:
            set_own_boosts((*now, label))
        elif reading.is_seed[node] and tree.settings.variant == "receptive":
            st.toast(f"{plain(label)} is a seed, and so is convinced already.")
        else:
            st.toast(f"A boost of {plain(label)} is not allowed, or would change no edge.")

    labels = state.for_workspace(TreeLook).labels
    graph_view(
        tree_drawing(layers, reading, label=labels, unit=tree.unit),
        key="tree",
        alt="The tree in layers, with each person's chance and gain",
        on_click=toggle,
    )
    if layers.centre is not None:
        st.caption(
            f"The picture shows the {len(layers.position):,} people nearest to "
            f"{plain(reading.labels[layers.centre])}. All figures count all {tree.network.n:,}."
        )


def own_sentence(tree: OpenScenario, reading: TreeState) -> str:
    count = int(reading.is_boosted.sum())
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
        rows = table.head(ROWS_SHOWN)
        shown = {
            "Person": rows["node"],
            "Role": rows["role"],
            "Chance reached": [f"{figure_of(100 * chance, 4)}%" for chance in rows["chance"]],
            f"Gain ({tree.unit})": [figure_of(gain, 4) for gain in rows["gain"]],
        }
        show_table(pd.DataFrame(shown), key="tree-nodes", alt="Each person's chance and gain")
        if len(table) > ROWS_SHOWN:
            st.caption(f"The {ROWS_SHOWN} largest gains. The file has everyone.")
        csv_button(table, name="tree-nodes")
