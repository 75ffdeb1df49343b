"""The charts of a fit: its backtest, what matters, and the delays."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from kboost.figures.style import palette
from kboost.figures.style.theme import add_estimates, new_figure
from kboost.model.fitted.findings import Moment
from kboost.model.fitted.parameters import FRIENDS, ORGANIC, SEEDING, FittedModel, Period

DELAY_TITLES = {
    FRIENDS: "After a friend's purchase",
    ORGANIC: "Unprompted, after the launch",
    SEEDING: "After a seed's offer",
}


def timeline_data(timeline: Sequence[Moment]) -> pd.DataFrame:
    rows = [(m.time, m.actual, m.forecast.mean, m.forecast.low, m.forecast.high) for m in timeline]
    return pd.DataFrame(rows, columns=["time", "actual", "forecast", "low", "high"])


def timeline_chart(timeline: Sequence[Moment], period: Period) -> go.Figure:
    """The purchases so far, over the band of their forecast."""
    data = timeline_data(timeline)
    figure = new_figure(f"Time since the launch, in {period.unit}", "Buyers so far")
    band = (data["forecast"], data["low"], data["high"])
    add_estimates(figure, data["time"], *band, name="Forecast, with its 95% range", dash="dash")
    actual = data["actual"]
    add_estimates(figure, data["time"], actual, actual, actual, name="What happened", series=1)
    figure.data[-1].update(hovertemplate="%{x}: %{y:,}")
    figure.update_traces(mode="lines").update_yaxes(rangemode="tozero", tickformat=",~r")
    return figure


def delay_data(model: FittedModel) -> pd.DataFrame:
    """For each cause, the share of its purchases that has come by the end of each bin of delay."""
    rows = [
        (DELAY_TITLES[cause], (cut - 1) * model.period.in_units, share)
        for cause, delays in model.delays.items()
        for cut, share in zip(delays.cuts[1:], np.cumsum(delays.shares.mean(axis=0)), strict=True)
    ]
    return pd.DataFrame(rows, columns=["cause", "time", "share"])


def delay_chart(model: FittedModel) -> go.Figure:
    figure = new_figure(f"Delay, in {model.period.unit}", "Share of the purchases so far")
    for series, (cause, rows) in enumerate(delay_data(model).groupby("cause", sort=False)):
        figure.add_scatter(
            x=rows["time"],
            y=rows["share"],
            name=cause,
            line={"color": palette.SERIES[series], "width": 2.5},
            marker={"symbol": palette.MARKERS[series], "size": 7},
            mode="lines+markers",
            hovertemplate="%{y:.0%} within %{x:,.3~r}",
        )
    return figure.update_yaxes(range=[0, 1.03], tickformat=".0%").update_layout(showlegend=True)
