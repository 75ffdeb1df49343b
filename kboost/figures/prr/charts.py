"""Charts of many PRR-graphs."""

import numpy as np
import plotly.graph_objects as go

from kboost.figures.style import palette
from kboost.figures.style.theme import add_estimates, new_figure
from kboost.studies.prr.statistics import Convergence, Shares
from kboost.text.amounts import percent

KIND_COLORS = {"activated": palette.GREEN, "hopeless": palette.GREY, "boostable": palette.ORANGE}


def shares_chart(shares: Shares) -> go.Figure:
    table = shares.to_frame()
    share, low, high = (100 * table[column].to_numpy() for column in ("share", "low", "high"))
    figure = new_figure("Share of samples (%)", "", height=190)
    figure.add_bar(
        x=share,
        y=[f"{row.kind.capitalize()}: {percent(row.share)}" for row in table.itertuples()],
        orientation="h",
        marker_color=[KIND_COLORS[kind] for kind in table["kind"]],
        error_x={"array": high - share, "arrayminus": share - low, "color": palette.BLUE},
        customdata=np.column_stack([low, high]),
        hovertemplate="%{x:.3~r}% (95% interval %{customdata[0]:.3~r} to %{customdata[1]:.3~r})"
        "<extra></extra>",
    )
    figure.update_xaxes(range=[0, 100])
    figure.update_yaxes(autorange="reversed", tickfont_size=14)
    return figure


def convergence_chart(convergence: Convergence, unit: str) -> go.Figure:
    table = convergence.to_frame()
    truth = "Simulated boost" if convergence.runs else "Exact boost"
    figure = new_figure("Samples drawn", f"Boost ({unit})")
    lines = (
        ("boost", "Estimate n·E[f]", "solid"),
        ("lower_bound", "Lower bound n·E[f⁻]", "dot"),
        ("truth", truth, "dash"),
    )
    for series, (column, name, dash) in enumerate(lines):
        columns = (table[column + end] for end in ("", "_low", "_high"))
        add_estimates(figure, table["samples"], *columns, name=name, series=series, dash=dash)
    figure.update_traces(mode="lines", selector={"name": truth})
    figure.update_xaxes(type="log", dtick=1, tickformat=",")
    return figure
