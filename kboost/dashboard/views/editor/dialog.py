"""The table of edges beside the network's picture. Each change takes effect at once."""

import itertools
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.list_dialogs import ListDialogState
from kboost.dashboard.views.editor.edge_list import (
    MAX_EDGES,
    MAX_NODES,
    edge_list,
    edited,
    is_edited,
    is_small,
)
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.graph_view import graph_view
from kboost.dashboard.widgets.text import plain, show_error
from kboost.figures.network.drawing import Drawing
from kboost.figures.network.excerpt import Atlas
from kboost.figures.network.network_drawings import draw_roles
from kboost.model.errors import InputError

HEIGHT = 420
NARROW = 76  # columns grow from this width, at which all fit on a phone
NEW_CHANCE = "0.5"


@dataclass
class Draft:
    """One visit to the editor."""

    original: OpenScenario
    latest: OpenScenario
    before: OpenScenario  # the visitor's own scenario, where the page shows another
    states_before: dict[type, object]  # what the pages kept for it
    name: str
    table: pd.DataFrame  # that `latest` was made from
    places: dict[str, tuple[float, float]] = field(default_factory=dict)


@dataclass
class EditorState:
    draft: Draft | None = None
    opened_on: str = ""  # the page
    turn: int = 0  # a new table for each draft


def edit_button(scenario: OpenScenario) -> None:
    """A button that opens the editor on a scenario's network. The result becomes the visitor's."""
    kept, small = state.for_workspace(EditorState), is_small(scenario.network)
    st.button(
        "Edit by hand",
        key="edit-network",
        icon=":material/edit:",
        help="Add, change and remove edges in a table, beside the picture."
        if small
        else f"For networks of up to {MAX_NODES} people and {MAX_EDGES:,} edges.",
        disabled=not small,
        on_click=_open,
        args=(scenario,),
    )
    if kept.opened_on != state.workspace().page or state.for_network(ListDialogState).open:
        kept.draft = None
    if kept.draft is not None:
        st.dialog("Edit the network", width="large", on_dismiss=_close)(_dialog)(kept)


def _open(scenario: OpenScenario) -> None:
    kept, me, network = state.for_workspace(EditorState), state.workspace(), scenario.network
    # Another copy of the same sample must not take the place of an earlier one.
    names = (f"{network.name}-edited{f'-{n}' * (n > 1)}" for n in itertools.count(1))
    name = network.name if is_edited(network) else next(n for n in names if n not in me.own)
    kept.draft = Draft(scenario, scenario, me.scenario, me.network_states, name, edge_list(network))
    kept.opened_on, kept.turn = me.page, kept.turn + 1


def _close() -> None:
    state.for_workspace(EditorState).draft = None


def _take_back(draft: Draft) -> None:
    state.workspace().own.pop(draft.name, None)
    state.replace(draft.before)
    state.workspace().network_states = draft.states_before
    _open(draft.original)


def _dialog(kept: EditorState) -> None:
    if (draft := kept.draft) is None:
        return
    if f"edges-{kept.turn}" not in st.session_state:  # the table is new, as after a reload
        draft.original, draft.table = draft.latest, edge_list(draft.latest.network)
    left, right = side_by_side("editor")
    with left:
        table = _show_table(draft.original, f"edges-{kept.turn}")
    with st.container():
        try:
            if not table.equals(draft.table):
                _use(draft, draft.latest, table)
        except InputError as error:
            show_error(f"{error} Until that is mended, the network stays as in the picture.")
    with right:
        graph_view(
            _drawing(draft),
            key="editor",
            alt="The network as the table describes it",
            height=HEIGHT - 36,
            on_click=lambda label: _use(draft, draft.latest.toggled("seeds", label), draft.table),
        )
        st.caption("Click a person to make them a seed, or to take that back.")
    changed, faulty = draft.latest is not draft.original, not table.equals(draft.table)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Done", type="primary", disabled=faulty):
            _close()
            st.rerun()
        st.button("Undo all", on_click=_take_back, args=(draft,), disabled=not (changed or faulty))
        if changed:
            name = plain(draft.latest.network.name)
            st.caption(f"Every page now uses **{name}**. To keep it, see “Save or open”.")


def _show_table(scenario: OpenScenario, key: str) -> pd.DataFrame:
    def chance(title: str, help: str, default: str | None) -> object:
        return st.column_config.TextColumn(title, width=NARROW, help=help, default=default)

    columns: dict = {
        "source": st.column_config.TextColumn(
            "From", width=NARROW, help="The person who convinces."
        ),
        "target": st.column_config.TextColumn(
            "To", width=NARROW, help="The person who is convinced."
        ),
        "p": chance("Chance", "That the edge passes the campaign on: 0.3, 30% or 1/3.", NEW_CHANCE),
        "p_boosted": chance("Boosted", "That chance with a boost. If empty, as for β = 2.", None),
    }
    table = st.data_editor(
        edge_list(scenario.network),
        key=key,
        num_rows="dynamic",
        hide_index=True,
        height=HEIGHT,
        row_height=28,
        placeholder="",
        column_config=columns,
        alt="The edges, one to a row",
    )
    overruled = scenario.network.beta is None and scenario.settings.common_beta is not None
    st.caption(
        "Add an edge below the last row, or with the + above the table: a new name makes a new "
        "person. To remove one, tick its row and press Delete. A mutual tie takes two rows."
        + " The β in the sidebar overrules the column “Boosted”."
        * overruled
    )
    return table


def _use(draft: Draft, scenario: OpenScenario, table: pd.DataFrame) -> None:
    """Make a table's network the visitor's, with a scenario's settings."""
    settings = scenario.settings
    network = edited(draft.original.network, table, draft.name, settings.seeds)
    if network.fingerprint != scenario.network.fingerprint:
        # From the original, so that a person who comes back has their constraints again.
        scenario = draft.original.changed(seeds=settings.seeds).moved_to(network)
    draft.table = table
    if scenario is not draft.latest:
        draft.latest = scenario
        state.replace(scenario)
        state.workspace().previous = draft.before


def _drawing(draft: Draft) -> Drawing:
    """People stay where they are for as long as nobody joins."""
    scenario = draft.latest
    excerpt = Atlas(scenario.network).around_seeds(scenario.settings.seeds)
    labels = scenario.network.labels_of(excerpt.nodes)
    if not draft.places.keys() >= set(labels):
        draft.places = dict(zip(labels, map(tuple, excerpt.points.tolist()), strict=True))
    points = np.array([draft.places[label] for label in labels])
    drawing = draw_roles(replace(excerpt, points=points), seeds=scenario.members("seeds"))
    return replace(drawing, bounds=None)
