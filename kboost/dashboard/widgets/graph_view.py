"""The clickable picture of a graph."""

from collections.abc import Callable, Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import streamlit as st

from kboost.dashboard.widgets.web import web_source
from kboost.figures.network.drawing import Drawing, Edge, Node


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
        html=web_source("graph_view.html"),
        css=web_source("graph_view.css"),
        js=web_source("graph_view.js"),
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
    # Importing pyvis would load IPython, which is slow; only the script that it ships is needed.
    spec = find_spec("pyvis")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("The dashboard needs pyvis.", name="pyvis")
    script = Path(spec.origin).parent / "lib" / "vis-9.1.2" / "vis-network.min.js"
    body = script.read_text(encoding="utf-8").split("//# sourceMappingURL")[0]
    return (
        "export default function () {\n"
        "if (globalThis.kboostVis) return;\n"
        f"const exports = {{}}, module = {{ exports }};\n{body}\n"
        "globalThis.kboostVis = exports;\n"
        'dispatchEvent(new Event("kboost-vis"));\n'
        "}\n"
    )
