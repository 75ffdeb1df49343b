"""How a network's degrees and probabilities are distributed."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from kboost.figures.style import palette
from kboost.figures.style.theme import new_figure
from kboost.model.network import Network

SINGLE_DEGREES_UP_TO = 16
PROBABILITY_BINS = 20


def degree_table(network: Network) -> pd.DataFrame:
    """People by their number of edges. The classes double in width where there are hubs."""
    outward, inward = np.diff(network.indptr), np.bincount(network.targets, minlength=network.n)
    top = int(max(outward.max(), inward.max()))
    if top <= SINGLE_DEGREES_UP_TO:
        starts = np.arange(top + 2)
    else:
        starts = np.array([0, *(2**power for power in range(top.bit_length() + 1))])
    return pd.DataFrame(
        {
            "edges_from": starts[:-1],
            "edges_to": starts[1:] - 1,
            "people_outgoing": np.histogram(outward, starts)[0],
            "people_incoming": np.histogram(inward, starts)[0],
        }
    )


def degree_chart(table: pd.DataFrame) -> go.Figure:
    figure = new_figure("Edges of a person", "People", height=280)
    classes = [
        f"{low:,}" if low == high else f"{low:,}–{high:,}"
        for low, high in zip(table["edges_from"], table["edges_to"], strict=True)
    ]
    for column, name, color in (
        ("people_outgoing", "Outgoing", palette.BLUE),
        ("people_incoming", "Incoming", palette.ORANGE),
    ):
        figure.add_bar(x=classes, y=table[column], name=name, marker_color=color)
    figure.update_layout(xaxis_type="category", hovermode="x unified")
    return _with_whole_counts(figure)


def probability_table(network: Network) -> pd.DataFrame:
    """Edges by their probability, without and with a boost."""
    highest = float(network.p_boosted.max(initial=0)) or 1.0
    top = next(top for top in (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0) if highest <= top)
    starts = np.linspace(0, top, PROBABILITY_BINS + 1).round(6)
    return pd.DataFrame(
        {
            "probability_from": starts[:-1],
            "probability_below": starts[1:],
            "edges_plain": np.histogram(network.p, starts)[0],
            "edges_boosted": np.histogram(network.p_boosted, starts)[0],
        }
    )


def probability_chart(table: pd.DataFrame) -> go.Figure:
    figure = new_figure("Chance that an edge passes the campaign on", "Edges", height=280)
    ends = table[["probability_from", "probability_below"]]
    for column, name, color in (
        ("edges_plain", "Plain (p)", palette.BLUE),
        ("edges_boosted", "With a boost (p′)", palette.ORANGE),
    ):
        figure.add_bar(
            x=ends.mean(axis=1),
            y=table[column],
            customdata=ends,
            name=name,
            marker_color=color,
            hovertemplate="%{customdata[0]:.2~%} to %{customdata[1]:.2~%}: %{y:,} edges",
        )
    figure.update_layout(xaxis_tickformat=".2~%")
    return _with_whole_counts(figure)


def _with_whole_counts(figure: go.Figure) -> go.Figure:
    """No tick at half a person."""
    few = max(max(bars.y) for bars in figure.data) <= 5
    return figure.update_layout(yaxis_dtick=1 if few else None)
