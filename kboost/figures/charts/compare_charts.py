"""The charts of the Compare page. A method has the same colour and shape in all of them."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from kboost.figures.style import palette
from kboost.figures.style.marks import error_bars, series_marker, whole_ticks
from kboost.figures.style.theme import add_estimates, new_figure
from kboost.methods.choose.registry import title_of
from kboost.studies.compare import BASELINES, USUAL_METHODS, CompareResult
from kboost.text.amounts import percent, with_margin
from kboost.text.names import listed, shortened

AXIS_TITLES = {"k": "Number of boosts (k)", "beta": "Strength of a boost (β)"}

PICKS_NAMED = 10


def ranking_chart(table: pd.DataFrame, unit: str) -> go.Figure:
    """A bar for each method's gain, the largest on top."""
    rows = table.sort_values("boost", ascending=False, kind="stable")
    figure = new_figure(f"Gain ({unit}), with 95% interval", "", height=280)
    colors = [series_marker(_series(name))["color"] for name in rows.method]
    figure.add_bar(
        x=rows.boost,
        y=[title_of(name) for name in rows.method],
        orientation="h",
        marker={
            "color": [palette.faded(color, 0.45) for color in colors],
            "line": {"color": colors, "width": 1.5},
        },
        error_x=error_bars(rows, "boost"),
        customdata=rows[["boost_low", "boost_high"]].to_numpy(),
        hovertemplate="%{y}: %{x:,.4~r} (%{customdata[0]:,.4~r} to %{customdata[1]:,.4~r})"
        "<extra></extra>",
    )
    figure.update_xaxes(rangemode="nonnegative", showgrid=True)
    return figure.update_yaxes(autorange="reversed").update_layout(bargap=0.35)


def method_rows(result: CompareResult) -> pd.DataFrame:
    """The methods as readers see them, the largest gain first."""
    ranked = sorted(result.methods.items(), key=lambda item: -item[1].mean)
    top = ranked[0][1].mean
    return pd.DataFrame(
        {
            "Method": title_of(name),
            "Gain": with_margin(boost),
            "Share of top": percent(boost.mean / top) if top else "",
            "Time": f"{result.seconds[name]:.2f} s" if result.seconds[name] >= 0.01 else "< 0.01 s",
        }
        for name, boost in ranked
    )


def pick_rows(result: CompareResult) -> pd.DataFrame:
    """Name each method's first picks, and count those that the top method has too."""
    ranked = sorted(result.methods, key=lambda name: -result.methods[name].mean)
    top, rows = set(result.boosted[ranked[0]]), []
    for name in ranked:
        picks = result.boosted[name]
        first = [shortened(label) for label in picks[:PICKS_NAMED]]
        rows.append(
            {
                "Method": title_of(name),
                "Picks": listed(first, total=len(picks), last=", ") or "Nobody",
                "Shared with the top": f"{len(top.intersection(picks)):,} of {len(picks):,}",
            }
        )
    return pd.DataFrame(rows)


def pick_data(result: CompareResult) -> pd.DataFrame:
    """List every pick of every method, in the order of choosing."""
    rows = [
        (name, rank, label)
        for name, picks in result.boosted.items()
        for rank, label in enumerate(picks, 1)
    ]
    return pd.DataFrame(rows, columns=["method", "rank", "node"])


def gain_chart(table: pd.DataFrame, against: str, unit: str) -> go.Figure:
    """Each method's gain against "k" or "beta", from `compare_sweep`."""
    figure = _figure(table, against, f"Gain ({unit})")
    for name, rows in table.groupby("method", sort=False):
        band = (rows.boost, rows.boost_low, rows.boost_high)
        add_estimates(figure, rows[against], *band, **_line(name))
    return figure.update_yaxes(rangemode="tozero")


def time_chart(table: pd.DataFrame, against: str) -> go.Figure:
    figure = _figure(table, against, "Time to choose (seconds, log scale)")
    for name, rows in table.groupby("method", sort=False):
        add_estimates(figure, rows[against], *[rows.seconds] * 3, **_line(name))
    figure.update_traces(hovertemplate="%{x}: %{y:.2~r} s")
    return figure.update_yaxes(type="log", dtick=1, tickformat="~g")


def _figure(table: pd.DataFrame, against: str, y_title: str) -> go.Figure:
    figure = new_figure(AXIS_TITLES[against], y_title, height=400)
    return figure.update_xaxes(**whole_ticks(table.k.max())) if against == "k" else figure


def _series(method: str) -> int:
    return USUAL_METHODS.index(method) if method in USUAL_METHODS else len(USUAL_METHODS)


def _line(method: str) -> dict[str, Any]:
    dash = "dot" if method in BASELINES else "solid"
    return {"name": title_of(method), "series": _series(method), "dash": dash}
