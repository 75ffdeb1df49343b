"""The table that every page uses. It never clips a figure, as `st.dataframe` does when narrow."""

import re
from collections.abc import Callable, Mapping

import pandas as pd
import streamlit as st

from kboost.dashboard.widgets.web import web_source

_FIGURE = re.compile(r"[-−+<>≈ ]*\d|(under|over) \d|a loss$")


def show_table(
    table: pd.DataFrame,
    *,
    key: str,
    alt: str,
    rows_in_view: int = 10,
    help: Mapping[str, str] | None = None,
    on_click: Callable[[int], object] | None = None,
) -> None:
    """Show up to a few hundred rows, under the frame's own column names. All text stays text.

    Cells appear as given, so round figures first. Where room is short, names wrap, then figures
    wrap at their spaces, and at last each row becomes a list. `key` names the table on the page,
    `alt` describes it to screen readers, and `help` explains columns by name. `on_click` gets the
    position of a clicked row before the page reruns.
    """

    def clicked() -> None:
        row = st.session_state[key].get("clicked")
        if on_click is not None and row in range(len(table)):
            on_click(row)

    cells = [[_text_of(cell) for cell in column] for _, column in table.items()]
    columns = [
        {
            "title": str(title),
            "help": (help or {}).get(title, ""),
            "figures": all(_FIGURE.match(text) for text in texts if text),
        }
        for title, texts in zip(table.columns, cells, strict=True)
    ]
    data = {
        "columns": columns,
        "rows": list(zip(*cells, strict=True)),
        "rowsInView": rows_in_view,
        "alt": alt,
        "clickable": on_click is not None,
    }
    view = st.components.v2.component(
        "kboost_table", css=web_source("table.css"), js=web_source("table.js")
    )
    view(key=key, data=data, on_clicked_change=clicked)


def _text_of(cell: object) -> str:
    if pd.isna(cell):
        return ""
    if isinstance(cell, float):
        return f"{cell:,.0f}" if abs(cell) >= 1000 else f"{cell:.4g}"
    return f"{cell:,}" if isinstance(cell, int) else str(cell)
