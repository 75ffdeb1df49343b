"""How the network's tables were read: one edge in words, and a column picker for each table."""

from collections.abc import Callable
from dataclasses import replace
from typing import IO

import streamlit as st

from kboost.dashboard.session import loading, state
from kboost.dashboard.session.requests import request_network
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.columns import Chosen, show_columns
from kboost.dashboard.widgets.text import plain
from kboost.io.actions.log import preview_log
from kboost.io.nodes.finder import LabelFinder
from kboost.io.nodes.table import preview_nodes
from kboost.io.read import preview_table
from kboost.io.rebuild import build
from kboost.io.recipe import Recipe, Upload
from kboost.io.tables.columns import TablePreview
from kboost.model.ingest.assemble import BOTH_WAYS, reading_of
from kboost.model.ingest.roles import EDGES, LOG, PEOPLE


def show_reading(scenario: OpenScenario) -> None:
    reading, recipe = reading_of(scenario.network.notes), loading.recipe_of(scenario)
    with st.container(horizontal=True, vertical_alignment="center", key="reading"):
        if not reading or scenario.sample is not None:
            return
        lead, _, meaning = reading.partition(": ")
        st.markdown(f"{plain(lead)}: **{plain(meaning)}**", width="content")
        if not reading.endswith(BOTH_WAYS):
            st.button(
                "Swap",
                key="swap-ends",
                icon=":material/swap_horiz:",
                help="If it is the other way round, reverse every edge.",
                on_click=request_network,
                args=(replace(recipe, reverse=not recipe.reverse),),
            )


def show_edge_columns(scenario: OpenScenario) -> None:
    recipe = _latest(scenario)
    if not isinstance(recipe.source, Upload):
        return
    show_columns(
        EDGES,
        recipe.source,
        dict(recipe.columns),
        lambda file, columns: preview_table(file, columns=columns),
        _revising(recipe, "columns"),
        key="column",
    )
    if recipe.reverse and scenario.network.columns:
        st.caption("From and To are then swapped, since every edge is reversed.")


def show_node_columns(scenario: OpenScenario) -> None:
    recipe = _latest(scenario)
    if recipe.node_table is None:
        return

    def preview(file: IO[bytes], columns: Chosen) -> TablePreview:
        return preview_nodes(file, build(Recipe(recipe.source, columns=recipe.columns)), columns)

    show_columns(
        PEOPLE,
        recipe.node_table,
        dict(recipe.node_columns),
        preview,
        _revising(recipe, "node_columns"),
        key="node-column",
        depends_on=(id(recipe.source), recipe.columns),
    )


def show_log_columns(scenario: OpenScenario) -> None:
    recipe, network = _latest(scenario), scenario.network
    if recipe.log is None or not recipe.learns:
        return
    show_columns(
        LOG,
        recipe.log,
        dict(recipe.log_columns),
        lambda file, columns: preview_log(file, LabelFinder(network), columns),
        _revising(recipe, "log_columns"),
        key="log-column",
        depends_on=(network.name, network.n),
    )


def _latest(scenario: OpenScenario) -> Recipe:
    """The recipe that was last tried, so that a table that was refused can be corrected too."""
    return state.workspace().attempt or loading.recipe_of(scenario)


def _revising(recipe: Recipe, field: str) -> Callable[[Chosen], None]:
    def revise(columns: Chosen) -> None:
        current = loading.recipe_of(state.current())
        # Another choice about these same files may have failed, and is not to be repeated.
        base = current if current.files == recipe.files else recipe
        request_network(replace(base, **{field: tuple(columns.items())}))  # type: ignore[arg-type]

    return revise
