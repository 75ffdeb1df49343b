"""The charts that compare methods on trees."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from kboost.figures.style import palette
from kboost.figures.style.theme import new_figure
from kboost.studies.trees import METHODS

AXES = {
    "k": "Number of boosts (k)",
    "epsilon": "Share of the best boost that may be lost (ε)",
    "nodes": "Size of the tree (nodes)",
}
# The lines often coincide, so each lies inside the one before it.
LINES = (("solid", 5, 14), ("dash", 2.5, 9), ("dot", 2, 5))


def boost_figure(table: pd.DataFrame, against: str, unit: str) -> go.Figure:
    figure = _lines(table, against, "boost", f"Boost ({unit}, exact)")
    return figure.update_yaxes(rangemode="tozero")


def time_figure(table: pd.DataFrame, against: str) -> go.Figure:
    figure = _lines(table, against, "seconds", "Time to choose (seconds, log scale)")
    low, high = np.log10(table["seconds"].min()), np.log10(table["seconds"].max())
    decades = [np.floor(low) - 0.05, np.ceil(high) + 0.05]
    return figure.update_yaxes(type="log", dtick=1, range=decades, tickformat="~g")


def _lines(table: pd.DataFrame, against: str, column: str, title: str) -> go.Figure:
    figure = new_figure(AXES[against], title)
    for series, (method, (dash, width, size)) in enumerate(
        zip(METHODS.values(), LINES, strict=True)
    ):
        rows, color = table[table["method"] == method], palette.SERIES[series]
        figure.add_scatter(
            x=rows[against],
            y=rows[column],
            name=method,
            mode="lines+markers",
            line={"color": color, "width": width, "dash": dash},
            marker={"symbol": palette.MARKERS[series], "size": size},
            hovertemplate="%{y:,.4~r}",
        )
    figure.update_xaxes(tickvals=table[against].unique(), tickformat=",")
    return figure.update_layout(hovermode="x unified")
