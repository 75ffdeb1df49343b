"""The charts and tables of one boosted set."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from kboost.figures import sentences
from kboost.figures.charts.columns import ranking_columns, reserve_columns
from kboost.figures.style import palette
from kboost.figures.style.marks import whole_ticks
from kboost.figures.style.theme import add_estimates, new_figure
from kboost.model.arrays import Floats, Ints
from kboost.model.network import Network
from kboost.model.results import DAY_COLUMNS, BoostResult, CampaignResult, SeedResult

MAX_POINTS = 200
LATE_SHARE = 0.002  # of the reach and of the gain: rounds that add less in all are not drawn


def gain_title(unit: str) -> str:
    return "Gain (extra people reached)" if unit == "people" else "Gain (extra value reached)"


def curve_points(result: BoostResult) -> tuple[Ints, Floats]:
    """Numbers of boosts from 0, thinned if they are many, and (mean, low, high) for each."""
    size = len(result.boosted)
    counts = np.unique(np.linspace(0, size, min(size + 1, MAX_POINTS)).round().astype(int))
    return counts, np.vstack([np.zeros(3), result.curve])[counts]


def gain_curve(
    result: BoostResult, unit: str, *, own: BoostResult | None = None, wanted: float | None = None
) -> go.Figure:
    """The gain of the first 1, 2, … boosts, under the bound on what any set can gain."""
    figure = new_figure("Number of boosts", gain_title(unit), height=320)
    counts, rows = curve_points(result)
    band = "" if result.exact else " (95% band of the simulation)"
    add_estimates(figure, counts, *rows.T, name=f"kboost’s set{band}", series=1)
    if own is not None:
        own_counts, own_rows = curve_points(own)
        add_estimates(figure, own_counts, *own_rows.T, name="Your own set", series=4, dash="dash")
    levels = {"Wanted gain": (wanted, palette.BLUE, "dash")}
    if result.certificate and result.certificate.ratio < 1 and sentences.has_useful_proof(result):
        name = f"Ceiling for any {sentences.count(result.k, 'boost')}"
        levels[name] = (result.certificate.upper_bound, palette.GREY, "dot")
    for name, (level, color, dash) in levels.items():
        if level is not None:
            figure.add_scatter(
                x=[0, counts[-1]],
                y=[level, level],
                name=name,
                mode="lines",
                line={"color": color, "dash": dash, "width": 1.5},
                hovertemplate="%{y:,.4~r}",
            )
    widest = max(counts[-1], len(own.boosted) if own else 0)
    figure.update_layout(showlegend=True, xaxis_dtick=1 if widest <= 12 else None)
    return figure


def rounds_chart(result: CampaignResult, unit: str, deadline: int | str | None) -> go.Figure:
    """The reach after each round, without and with the boosts, and the gain between them."""
    before, after = result.rounds.T
    gains = after - before
    if not isinstance(deadline, int) or deadline >= len(after):
        late = np.maximum(after[-1] - after, 0) > LATE_SHARE * after[-1]
        late |= np.abs(gains[-1] - gains) > LATE_SHARE * gains[-1] + 1e-12
        shown = int(np.flatnonzero(late).max(initial=0)) + 2
        before, after, gains = before[:shown], after[:shown], gains[:shown]
    figure = _rounds_figure(unit)
    figure.add_scatter(
        y=before,
        name="Without boosts",
        line={"color": palette.GREY, "dash": "dash", "width": 2.5},
        hovertemplate="%{y:,.4~r}",
    )
    figure.add_scatter(
        y=after,
        customdata=gains,
        name="With boosts",
        line={"color": palette.BOOSTED, "width": 2.5},
        fill="tonexty",
        fillcolor=palette.faded(palette.BOOSTED, 0.2),
        hovertemplate="%{y:,.4~r}, a gain of %{customdata:,.3~r}",
    )
    figure.update_traces(mode="lines+markers").update_xaxes(**whole_ticks(len(after) - 1))
    return figure.update_layout(hovermode="x unified", yaxis_rangemode="tozero")


def seed_rounds_chart(result: SeedResult, unit: str) -> go.Figure:
    """The reach of seeds alone after each round."""
    figure = _rounds_figure(unit).add_scatter(
        y=result.rounds,
        mode="lines+markers",
        line={"color": palette.SEED, "width": 2.5},
        hovertemplate="Round %{x}: %{y:,.4~r}<extra></extra>",
    )
    figure.update_xaxes(**whole_ticks(len(result.rounds) - 1))
    return figure.update_yaxes(rangemode="tozero")


def _rounds_figure(unit: str) -> go.Figure:
    reached = "People reached so far" if unit == "people" else "Value reached so far"
    return new_figure("Round (the seeds are round 0)", reached, height=320)


def rounds_table(result: CampaignResult) -> pd.DataFrame:
    """The data of `rounds_chart`, with no round left out."""
    before, after = result.rounds.T
    return pd.DataFrame({"round": np.arange(len(after)), "before": before, "after": after})


def reserves(result: BoostResult) -> pd.DataFrame:
    return pd.DataFrame(reserve_columns(result), dtype="string")


def ranking(result: BoostResult, network: Network | None, most: int) -> pd.DataFrame:
    return pd.DataFrame(ranking_columns(result, network, most), dtype="string")


def curve_table(result: BoostResult, own: BoostResult | None) -> pd.DataFrame:
    """The data of `gain_curve`, with no point left out."""
    sets = {"kboost": result} | ({"own": own} if own else {})
    frames = [found.to_frame().assign(set=name) for name, found in sets.items()]
    table = pd.concat(frames).rename(columns={"rank": "boosts"})
    return table[["set", "boosts", "node", "boost", "boost_low", "boost_high"]]


def days_chart(result: CampaignResult, unit: str) -> go.Figure:
    """The reach over time on a fitted model, with nothing done and with the campaign."""
    times, before, after = result.days.T
    reached = "Buyers so far" if unit == "people" else "Value reached so far"
    figure = new_figure(
        f"Time since the launch, in {result._origin.period.unit}", reached, height=320
    )
    figure.add_scatter(
        x=times,
        y=before,
        name="Doing nothing",
        line={"color": palette.GREY, "dash": "dash", "width": 2.5},
        hovertemplate="%{y:,.3~r}",
    )
    figure.add_scatter(
        x=times,
        y=after,
        customdata=after - before,
        name="With the plan" if result.bought_seeds else "With boosts",
        line={"color": palette.BOOSTED, "width": 2.5},
        fill="tonexty",
        fillcolor=palette.faded(palette.BOOSTED, 0.2),
        hovertemplate="%{y:,.3~r}, a gain of %{customdata:,.2~r}",
    )
    figure.update_traces(mode="lines+markers" if len(times) <= 30 else "lines")
    return figure.update_layout(hovermode="x unified", yaxis_rangemode="tozero")


def days_table(result: CampaignResult) -> pd.DataFrame:
    return pd.DataFrame(result.days, columns=list(DAY_COLUMNS))
