"""Revising the current network: its direction, probabilities and node table."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from kboost.dashboard.session import loading, state
from kboost.dashboard.session.requests import request_network
from kboost.dashboard.shell.menu import script_of
from kboost.dashboard.widgets.controls import mirror, side_by_side, upload_box
from kboost.dashboard.widgets.text import plain
from kboost.io.recipe import Recipe, Upload

DIRECTIONS = {"As the data says": None, "Directed": True, "Undirected": False}
CONSTANT, FIRST_CONSTANT = "The same on every edge", 0.1
AUTOMATIC = "Automatic"
MODELS = {  # title: the model, and what it means
    AUTOMATIC: (None, "The data’s own probabilities, or else weighted cascade."),
    "The data’s own": ("file", "Insist that its numbers are probabilities."),
    "Weighted cascade": ("weighted-cascade", "A person’s incoming edges share a chance of 1."),
    "Trivalency": ("trivalency", "Each edge gets 0.1, 0.01 or 0.001 at random."),
    CONSTANT: (FIRST_CONSTANT, ""),
}
FITTED, LEARNED, LEARNED_EARLIER = (
    "Fitted to past launches",
    "Learned from a log",
    "Learned earlier",
)
HISTORIES = {  # one of these is on offer while it is in use
    FITTED: "The model carries over to newer files.",
    LEARNED: "They are learned again whenever the edges change.",
    LEARNED_EARLIER: "From a log that the scenario does not hold. Bring it again to change edges.",
}


@dataclass
class LogState:
    window: str = ""  # typed before there is a log


def show_edges() -> None:
    recipe = _recipe()
    mirror(
        st.segmented_control,
        "Direction",
        next(title for title, directed in DIRECTIONS.items() if directed == recipe.directed),
        lambda title: _revise(directed=DIRECTIONS[title]),
        key="direction",
        options=list(DIRECTIONS),
        required=True,
        help="Over an undirected edge, either person can convince the other.",
    )
    mirror(
        st.toggle,
        "Reverse every edge",
        recipe.reverse,
        lambda reverse: _revise(reverse=reverse),
        key="reverse",
        help="For data in which “a, b” means that a follows b: it is b who convinces a.",
    )
    mirror(
        st.toggle,
        "Keep only the largest connected piece",
        recipe.largest_component,
        lambda keep: _revise(largest_component=keep),
        key="largest-component",
        help="The largest weakly connected component: direction is ignored in finding it.",
    )


def show_probabilities() -> None:
    recipe = _recipe()
    titles = {model: title for title, (model, _) in MODELS.items()}
    from_history = _from_history(recipe)
    title = from_history or titles.get(recipe.probability, CONSTANT)
    choices = {from_history: HISTORIES[from_history]} if from_history else {}
    choices |= {title: meaning for title, (_, meaning) in MODELS.items()}
    left, right = side_by_side("probabilities")
    with left:
        mirror(
            st.radio,
            "The chance that an edge passes the campaign on",
            title,
            _choose_model,
            key="probability",
            options=list(choices),
            captions=list(choices.values()),
        )
        if title == CONSTANT:
            mirror(
                st.number_input,
                "Probability on every edge",
                recipe.probability,
                lambda constant: _revise(probability=constant),
                key="constant",
                min_value=0.0,
                max_value=1.0,
                format="%g",
            )
    with right:
        st.page_link(script_of("history"), label=":primary[Fit them to past launches, on History]")
        typed = state.for_network(LogState)
        window = recipe.window if recipe.learns else typed.window
        upload_box(
            "Or learn them from a log as the paper does, which overstates them",
            lambda log: request_network(_recipe().learning(log, window)),
            key="log-file",
            help="The chance from u to v becomes the share of u’s items that v took up later "
            "(Goyal, Bonchi and Lakshmanan, 2010).",
        )
        mirror(
            st.text_input,
            "Longest delay that counts",
            window,
            lambda text: _revise(window=text) if recipe.learns else setattr(typed, "window", text),
            key="window",
            placeholder="No limit. Or 12h, 7d, or a number in the log’s unit",
        )
        _show_file_in_use(recipe.log, "log", lambda: _choose_model(AUTOMATIC))


def show_node_table() -> None:
    upload_box(
        "A table with a row for each person: an id, and perhaps a name and other columns",
        _use_node_table,
        key="node-file",
    )
    st.caption(
        "Names replace the ids. The other columns, such as a region or a revenue, can then choose "
        "seeds, who may be boosted, and what each person is worth."
    )
    _show_file_in_use(_recipe().node_table, "node_table", lambda: _use_node_table(None))


def _from_history(recipe: Recipe) -> str | None:
    """Which of the `HISTORIES` gives the probabilities, if any does."""
    fitted_source = getattr(recipe.source, "fitted", None) and recipe.probability in (None, "file")
    if recipe.fitted is not None or (fitted_source and not recipe.learns):
        return FITTED
    return LEARNED if recipe.learns else LEARNED_EARLIER if recipe.lacks_its_log else None


def _choose_model(title: str) -> None:
    if title in MODELS:
        request_network(_recipe().with_probability(MODELS[title][0]))


def _use_node_table(table: Upload | None) -> None:
    request_network(_recipe().with_node_table(table))


def _show_file_in_use(upload: Upload | None, name: str, remove: Callable[[], None]) -> None:
    if upload is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"In use: {plain(upload.name)}", width="content")
            st.button("Remove", key=f"remove-{name}", on_click=remove)


def _recipe() -> Recipe:
    """The current network's recipe, with the revision that is under way."""
    me = state.workspace()
    current = loading.recipe_of(me.scenario)
    revising = me.change is not None and me.attempt and me.attempt.source is current.source
    return me.attempt if revising and me.attempt else current


def _revise(**choices: Any) -> None:
    request_network(replace(_recipe(), **choices))
