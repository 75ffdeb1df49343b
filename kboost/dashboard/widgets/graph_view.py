"""The clickable picture of a graph."""

from collections.abc import Callable, Iterable
from functools import cache

import streamlit as st

from kboost.figures.network.drawing import Drawing, Edge, Node
from kboost.figures.network.viewer import viewer_source, vis_network


def graph_view(
    drawing: Drawing,
    *,
    key: str,
    alt: str,
    height: int = 460,
    selected: str | None = None,
    on_click: Callable[[str], object] | None = None,
    on_edge_click: Callable[[str], object] | None = None,
) -> None:
    """Show a drawing with its legend, in the page's light or dark theme.

    `key` names this view on the page (letters, digits and "-"); while it stays the same, so does
    the user's zoom. `on_click` gets the id of a clicked node before the page reruns, as any
    Streamlit callback does, and `on_edge_click` that of an edge. `selected` circles a node. `alt`
    describes the picture to screen readers. A drawing without nodes shows as its legend alone.
    Browser tests click with `Dashboard.click_node(key, id)`.
    """
    state_key = f"graph-{key}"

    def report(
        event: str, drawn: Iterable[Node | Edge], to: Callable[[str], object] | None
    ) -> None:
        clicked = st.session_state[state_key].get(event)
        if to is not None and clicked is not None and any(clicked == each.id for each in drawn):
            to(clicked)

    view = st.components.v2.component(
        "kboost_graph",
        html=viewer_source("html"),
        css=viewer_source("css"),
        js=viewer_source("js"),
    )
    options = {"height": height, "alt": alt, "selected": selected, "clickable": bool(on_click)}
    view(
        key=state_key,
        data=drawing.to_dict() | options,
        on_clicked_change=lambda: report("clicked", drawing.nodes, on_click),
        on_clicked_edge_change=lambda: report("clicked_edge", drawing.edges, on_edge_click),
    )


def load_graph_library() -> None:
    """Send vis-network to the browser. The frame does this once for all views of a page.

    Inside each view, its 470 kB would travel again with every change of the drawing.
    """
    st.components.v2.component("kboost_vis", js=_library())(key="graph-library", height=1)


@cache
def _library() -> str:
    return (
        "export default function () {\n"
        "if (globalThis.kboostVis) return;\n"
        f"globalThis.kboostVis = {vis_network()};\n"
        'dispatchEvent(new Event("kboost-vis"));\n'
        "}\n"
    )
