"""The charts of a plan in money: reach against budget, reach by group, and plans side by side."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from kboost.figures import gains
from kboost.figures.basis import Basis
from kboost.figures.plan_sentences import peak_figure, spend_figure
from kboost.figures.style import palette
from kboost.figures.style.theme import add_estimates, inert, new_figure
from kboost.model.plan import ComparedPlan, Plan
from kboost.model.results import Estimate, Group
from kboost.text.amounts import count

HEIGHT = 300
GROUPS_DRAWN = 12
LONGEST_TICK = 28
PLAN_MARKER = {"symbol": "star", "size": 17, "color": palette.ORANGE}


def plan_curve(plan: Plan) -> go.Figure:
    """What each budget adds to doing nothing, with the plan and where spending stops paying.

    Until the plan has its curve, it stands alone on the same axes.
    """
    figure = new_figure("Budget", gains.column_title(Basis.of(plan).unit), height=HEIGHT)
    if points := plan.curve:
        wins = [gains.gain_at(plan, point.spread) for point in points]
        budgets = [point.budget for point in points]
        add_estimates(
            figure, budgets, *band(plan, wins).clip(0), name="The most that a budget wins"
        )
        figure.data[-1].update(
            text=[
                purchase_text(plan, point.seeds, point.boosts, point.cost, gain)
                for point, gain in zip(points, wins, strict=True)
            ],
            hovertemplate="Budget %{x:,}<br>%{text}<extra></extra>",
        )
    mark_plan(figure, plan, plan.cost, gains.expected_gain(plan).mean)
    end = 2.03 * plan.budget or 1
    if plan.cost < 0.98 * plan.budget:
        _upright(figure, plan.budget, "Your budget", palette.GREY, "dot")
    if (stop := plan.stops_paying) is not None:
        name = f"Spending stops paying at about {peak_figure(plan, stop)}"
        _upright(figure, stop, name, palette.VERMILION, "dash")
        shade = palette.faded(palette.VERMILION, 0.07)
        figure.add_vrect(stop, end, fillcolor=shade, line_width=0, layer="below")
    figure.update_xaxes(range=[0, end], tickformat=",~r", fixedrange=True)
    figure.update_yaxes(rangemode="tozero", tickformat=",~r", fixedrange=True)
    return figure.update_layout(showlegend=True, hovermode="closest")


def mark_plan(figure: go.Figure, plan: Plan, x: float, y: float) -> None:
    sizes = (len(plan.bought_seeds), len(plan.boosted))
    figure.add_scatter(
        x=[x],
        y=[y],
        text=[purchase_text(plan, *sizes, plan.cost, gains.expected_gain(plan))],
        name="This plan",
        mode="markers",
        marker=PLAN_MARKER,
        hovertemplate="This plan<br>%{text}<extra></extra>",
        cliponaxis=False,
    )


def band(plan: Plan, estimates: Sequence[Estimate]) -> np.ndarray:
    """Return the means, lows and highs. Rough figures get no band: noise is their least doubt."""
    rows = _rows(estimates)
    if Basis.of(plan).is_rough:
        rows[:, 1:] = rows[:, :1]
    return rows.T


def purchase_text(plan: Plan, seeds: int, boosts: int, cost: float, gain: Estimate) -> str:
    """Say, for a point's tooltip, what it buys and what that wins."""
    lines = [f"{count(seeds, 'seed')} and {count(boosts, 'boost')} for {spend_figure(plan, cost)}"]
    for title, [cell] in gains.gain_columns(plan, [(gain, cost)]).items():
        lines.append(f"{title}: {cell}")
    return "<br>".join(lines)


def groups_chart(groups: Sequence[Group]) -> go.Figure:
    """The share reached of each of the first groups, and the part of it that was bought."""
    shown = groups[:GROUPS_DRAWN]
    figure = _bars("Share of the group that is reached", [group.name for group in shown])
    rows, places = _rows([group.share for group in shown]), np.arange(len(shown))
    before = np.minimum([group.share_before.mean for group in shown], rows[:, 0])
    if before.any():
        figure.add_bar(
            x=before,
            y=places,
            name="Reached anyway",
            marker_color=palette.faded(palette.GREY, 0.6),
            hovertemplate="%{x:.1%} anyway<extra></extra>",
        )
    figure.add_bar(
        x=rows[:, 0] - before,
        y=places,
        name="Added by the plan",
        marker_color=palette.faded(palette.GAIN, 0.7),
        error_x=_whiskers(rows),
        customdata=rows,
        hovertemplate="%{customdata[0]:.1%} in all (%{customdata[1]:.1%} to %{customdata[2]:.1%})"
        "<extra></extra>",
    )
    figure.update_traces(orientation="h").update_xaxes(tickformat=".1~%")
    return figure.update_layout(barmode="stack", legend_traceorder="normal")


def side_by_side_chart(plans: Sequence[ComparedPlan], unit: str) -> go.Figure:
    """Each plan's reach against its cost. The first is the one that the others are held against."""
    figure = new_figure("Cost", _reach_title(unit), height=HEIGHT)
    for place, plan in enumerate(plans):
        look = (place - 1) % len(palette.SERIES)
        other = {"symbol": palette.MARKERS[look], "size": 11, "color": palette.SERIES[look]}
        figure.add_scatter(
            x=[plan.cost],
            y=[plan.spread.mean],
            error_y=_whiskers(_rows([plan.spread])),
            name=_short(plan.name),
            mode="markers",
            marker=other if place else PLAN_MARKER,
            hovertemplate="Cost %{x:,}, reach %{y:,.4~r}",
            cliponaxis=False,
        )
    for update in (figure.update_xaxes, figure.update_yaxes):
        update(rangemode="tozero", tickformat=",~r", fixedrange=True)
    return figure.update_layout(showlegend=True, hovermode="closest")


def _reach_title(unit: str) -> str:
    return "People reached" if unit == "people" else "Value reached"


def _upright(figure: go.Figure, x: float, name: str, color: str, dash: str) -> None:
    line = {"color": color, "dash": dash, "width": 2}
    figure.add_vline(x, line=line, name=name, showlegend=True, layer="below")


def _bars(x_title: str, names: Sequence[str]) -> go.Figure:
    """Rows are known by their places, since plotly would take a name such as 2024 for a number."""
    figure = new_figure(x_title, "", height=max(HEIGHT, 90 + 26 * len(names)))
    figure.update_xaxes(rangemode="tozero", showgrid=True, fixedrange=True)
    return figure.update_yaxes(
        tickvals=list(range(len(names))),
        ticktext=list(map(_short, names)),
        autorange="reversed",
        showgrid=False,
        fixedrange=True,
    ).update_layout(bargap=0.35)


def _short(name: str) -> str:
    return inert(name if len(name) <= LONGEST_TICK else name[: LONGEST_TICK - 1] + "…")


def _rows(estimates: Sequence[Estimate]) -> np.ndarray:
    return np.array([(each.mean, each.low, each.high) for each in estimates]).reshape(-1, 3)


def _whiskers(rows: np.ndarray) -> dict[str, object]:
    return {
        "array": rows[:, 2] - rows[:, 0],
        "arrayminus": rows[:, 0] - rows[:, 1],
        "visible": bool((rows[:, 2] > rows[:, 1]).any()),
        "color": palette.GREY,
        "thickness": 1.5,
    }
