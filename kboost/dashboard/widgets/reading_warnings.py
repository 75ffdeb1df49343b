"""Doubts about how the network was read, each with a button where one correction is likely."""

from dataclasses import dataclass, field, replace

import streamlit as st

from kboost.dashboard.session import loading, state
from kboost.dashboard.session.requests import request_network
from kboost.dashboard.widgets.text import plain
from kboost.io.recipe import Recipe, Upload
from kboost.model.ingest import doubts
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.roles import EDGES, LOG, PEOPLE

NODE_TABLE_BUTTON = "Use as node table"
_PICKERS = ((EDGES, "Your file"), (PEOPLE, "Node table"), (LOG, "Probabilities"))


@dataclass
class _Dismissed:
    reasons: set[str] = field(default_factory=set)


@dataclass
class _Waiting:
    node_table: Upload | None = None  # that came before its edges


def show_reading_warnings() -> None:
    me, dismissed = state.workspace(), state.for_network(_Dismissed).reasons
    if me.change is not None:  # what is doubted may be about to go
        return
    refused = me.attempt.source if me.attempt else None
    if isinstance(refused, Upload) and doubts.NODES_NOT_EDGES in (me.message or ""):
        st.button(NODE_TABLE_BUTTON, key="refused-nodes", on_click=_use_as_nodes, args=(refused,))
    if table := (waiting := state.for_workspace(_Waiting)).node_table:
        with st.container(horizontal=True, vertical_alignment="center", key="doubt-waiting"):
            name = plain(table.name or "The pasted text")
            st.info(f"{name} will be the node table. Now bring the edges, on the Network page.")
            st.button("Cancel", on_click=setattr, args=(waiting, "node_table", None))
    recipe = loading.recipe_of(me.scenario)
    for number, doubt in enumerate(me.scenario.network._all_doubts):
        if doubt.reason not in dismissed:
            with st.container(horizontal=True, vertical_alignment="center", key=f"doubt-{number}"):
                label = _correction_label(doubt, recipe)
                text = doubt.reason if label else page_words(doubt)
                st.warning(f"**Check the reading.** {plain(text)}", icon=":material/warning:")
                if label:
                    st.button(label, f"correct-{number}", on_click=_correct, args=(doubt, recipe))
                st.button(
                    "Keep as read",
                    f"keep-{number}",
                    type="tertiary",
                    on_click=dismissed.add,
                    args=(doubt.reason,),
                )


def page_words(doubt: Doubt) -> str:
    """A doubt and its remedy, with the picker in place of any flag of the command line."""
    for kind, tab in _PICKERS:
        if kind.flag in doubt.remedy:
            return f"{doubt.reason} Choose the columns on the Network page, under “{tab}”."
    return doubt.reason if doubt.correction else str(doubt)


def request_with_waiting_nodes(edges: Upload) -> None:
    """Ask for new edges, with the node table that was brought before them, if there is one."""
    waiting = state.for_workspace(_Waiting)
    request_network(Recipe(edges, node_table=waiting.node_table))
    waiting.node_table = None  # last, since the request can be stopped and repeated


def _correction_label(doubt: Doubt, recipe: Recipe) -> str:
    if doubt.correction == doubts.MAKE_UNDIRECTED:
        return "Make the edges undirected"
    table = recipe.log if doubt.table == LOG.name else recipe.source
    if not doubt.correction or not isinstance(table, Upload):  # as from an older scenario file
        return ""
    if doubt.correction == doubts.USE_AS_NODE_TABLE:
        return NODE_TABLE_BUTTON
    if "header" in doubt.columns:
        return "Use it as the header" if doubt.columns["header"] else "Read each row as one edge"
    if "source" in doubt.columns:
        return plain(f"Use {doubt.columns['source']} → {doubt.columns['target']}")
    [(role, name)] = doubt.columns.items()
    if role == "missing":  # the last of them is the one in doubt
        return plain(f"{str(name).rpartition(',')[2]} is nobody")
    if role == "group":
        return plain(f"Ids start again in each {name}")
    return plain(f"Use {name} as the {role}")


def _correct(doubt: Doubt, recipe: Recipe) -> None:
    if doubt.correction == doubts.MAKE_UNDIRECTED:
        request_network(replace(recipe, directed=False))
    elif doubt.correction == doubts.USE_COLUMNS and doubt.table == LOG.name:
        chosen = {**dict(recipe.log_columns), **doubt.columns}
        request_network(replace(recipe, log_columns=tuple(chosen.items())))
    elif doubt.correction == doubts.USE_COLUMNS:
        chosen = {**dict(recipe.columns), **doubt.columns}
        request_network(replace(recipe, columns=tuple(chosen.items())))
    elif isinstance(recipe.source, Upload):
        me = state.workspace()
        misread = me.scenario
        state.replace(me.previous or misread)
        if me.scenario is not misread:
            me.remove(misread)
        _use_as_nodes(recipe.source, has_edges=me.scenario is not misread)


def _use_as_nodes(table: Upload, *, has_edges: bool = True) -> None:
    """Join the table to the visitor's own network, or keep it until there is one."""
    me = state.workspace()
    me.message = me.attempt = None
    if has_edges and me.scenario.sample is None:
        request_network(loading.recipe_of(me.scenario).with_node_table(table))
    else:
        state.for_workspace(_Waiting).node_table = table
