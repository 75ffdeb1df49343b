"""The charts of the Sandwich page."""

import math

import pandas as pd
import plotly.graph_objects as go

from kboost.figures.style import palette
from kboost.figures.style.marks import error_bars, series_marker, whole_ticks
from kboost.figures.style.theme import add_estimates, new_figure

PANEL_GAP = 0.04


def slices_chart(table: pd.DataFrame, unit: str, *, lines: int = 3) -> go.Figure:
    """Δ, μ and the upper bound along the solution's order, from `sandwich_slices`.

    With fewer `lines`, only the first so many of these are drawn, on the same axes.
    """
    rows = table[table.order == "solution"]
    figure = new_figure("Number of boosts (k)", f"Gain ({unit})")
    if lines > 2:
        figure.add_scatter(
            x=[*rows.k, *rows.k[::-1]],
            y=[*rows.upper_bound, *rows.boost[::-1]],
            name="The best possible gain lies here",
            mode="none",
            fill="toself",
            fillcolor=palette.faded(palette.GREY, 0.2),
            hoverinfo="skip",
            showlegend=len(rows) > 1,
        )
        figure.add_scatter(
            x=rows.k,
            y=rows.upper_bound,
            name="Upper bound",
            mode="lines+markers",
            line={"color": palette.GREY, "width": 2, "dash": "dash"},
            marker={"symbol": "triangle-down", "size": 7},
            hovertemplate="%{x}: at most %{y:,.4~r}<extra></extra>",
        )
    estimates = (("boost", "Gain Δ of the chosen boosts"), ("lower_bound", "Lower bound μ"))
    for series, (column, name) in enumerate(estimates[:lines]):
        band = (rows[column], rows[f"{column}_low"], rows[f"{column}_high"])
        add_estimates(figure, rows.k, *band, name=name, series=series)
    figure.update_traces(marker_size=11, selector={"name": estimates[0][1]})  # μ may lie on it
    most, top = rows.k.max(), max(rows.upper_bound.max(), rows.boost_high.max())
    margin = max(most - 1, 1) / 30
    figure.update_xaxes(**whole_ticks(most), range=[1 - margin, most + margin])
    figure.update_layout(showlegend=True, legend_traceorder="normal")
    return figure.update_yaxes(range=[0, 1.06 * top])


def ratio_chart(table: pd.DataFrame, unit: str) -> go.Figure:
    """The paper's plot of μ/Δ against Δ, with a panel for each β and a colour for each k."""
    rows, ks = table[table.good], list(table.k.unique())
    figure = new_figure("", "Share that the lower bound captures (μ/Δ)", height=380)
    panels = list(rows.groupby("beta", dropna=False))
    named = set()
    for panel, (beta, of_beta) in enumerate(panels):
        axis = f"{panel + 1}" if panel else ""
        start, width = panel * (1 + PANEL_GAP) / len(panels), (1 + PANEL_GAP) / len(panels)
        which = "" if len(panels) == 1 else f" at {_strength(beta)}"
        figure.layout[f"xaxis{axis}"] = {
            "domain": [start, min(start + width - PANEL_GAP, 1)],
            "title": {"text": f"Gain Δ ({unit}){which}"},
            "anchor": "y",
            "automargin": True,
            "zeroline": False,
        }
        for k, sets in of_beta.groupby("k"):
            name = "Similar sets" if len(ks) == 1 else f"k = {k:,}"
            figure.add_scatter(
                **_points(sets[sets["set"] > 0]),
                xaxis=f"x{axis}",
                name=name,
                legendgroup=name,
                showlegend=name not in named,
                marker=series_marker(ks.index(k)) | {"opacity": 0.55, "size": 6},
            )
            named.add(name)
        chosen = of_beta[of_beta["set"] == 0]
        figure.add_scatter(
            **_points(chosen),
            xaxis=f"x{axis}",
            name="The chosen boosts, with 95% intervals",
            legendgroup="chosen",
            showlegend=panel == 0,
            marker={"symbol": "star", "size": 13, "color": palette.VERMILION},
            error_x=error_bars(chosen, "boost"),
            error_y=error_bars(chosen, "ratio"),
        )
    floor = max(math.floor(10 * rows.ratio_low.min() - 0.5) / 10, -0.03) if len(rows) else 0
    return figure.update_yaxes(tickformat=".0%", range=[floor, 1 + (1 - floor) / 25])


def _strength(beta: float) -> str:
    return "the network’s own strength" if math.isnan(beta) else f"β = {beta:g}"


def _points(rows: pd.DataFrame) -> dict[str, object]:
    return {
        "x": rows.boost,
        "y": rows.ratio,
        "mode": "markers",
        "customdata": rows[["replaced", "k", "ratio_low", "ratio_high"]].to_numpy(),
        "hovertemplate": "%{customdata[0]} of %{customdata[1]} replaced<br>Δ = %{x:,.4~r}<br>"
        "μ/Δ = %{y:.1%} (%{customdata[2]:.1%} to %{customdata[3]:.1%})<extra></extra>",
    }
