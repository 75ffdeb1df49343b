"""Charts and tables with their data to take away. Files are made only when asked for."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from kboost.dashboard.internals import held_download
from kboost.io.write.export import csv_bytes

PLOTLY_CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtons": [["toImage", "resetScale2d"]],
}


def chart(
    figure: go.Figure,
    table: pd.DataFrame | Callable[[], pd.DataFrame],
    *,
    name: str,
    alt: str,
    **options: Any,
) -> Any:
    """Show a chart with a button that downloads `table` as `<name>.csv`.

    `name` is unique on the page, and `alt` describes the chart to screen readers. Other options,
    such as `on_select`, go to `st.plotly_chart`, whose result is returned.
    """
    with st.container(gap=None, horizontal_alignment="right"):
        event = st.plotly_chart(
            figure, key=f"chart-{name}", config=PLOTLY_CONFIG, alt=alt, **options
        )
        csv_button(table, name=name)
    return event


def csv_button(
    table: pd.DataFrame | Callable[[], pd.DataFrame], *, name: str, label: str = "CSV"
) -> None:
    """A small button that downloads a table, or what a function returns, as `<name>.csv`."""
    file_name, mime = f"{name}.csv", "text/csv"

    def make() -> bytes:
        return csv_bytes(table if isinstance(table, pd.DataFrame) else table())

    st.download_button(
        label,
        held_download(make, file_name, mime),
        file_name,
        mime,
        key=f"csv-{name}",
        icon=":material/download:",
        type="tertiary",
        on_click="ignore",
    )
