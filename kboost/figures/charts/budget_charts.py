"""The charts of the paper's budget experiment. A point to choose carries its `PLAN` columns."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from kboost.figures.style import palette
from kboost.figures.style.marks import series_marker
from kboost.figures.style.theme import add_estimates, new_figure
from kboost.text.amounts import count

PLAN = ["budget", "cost_ratio", "seeds", "boosts"]
MAP_INK = "#10212F"  # the map's cells are light in both themes


def number(value: float) -> str:
    """A price or a ratio, without needless digits."""
    return f"{value:,.2f}".rstrip("0").rstrip(".") if value >= 1 else f"{value:.3g}"


def curve_chart(
    table: pd.DataFrame, unit: str, own_ratio: float, shown: pd.DataFrame | None = None
) -> go.Figure:
    """Spread against the share spent on seeds, at one budget. `shown` is a row to encircle."""
    figure = new_figure("Share of the budget spent on seeds", f"Reach ({unit})", height=420)
    ratios = sorted(table.cost_ratio.unique(), key=lambda ratio: (ratio != own_ratio, ratio))
    for series, ratio in enumerate(ratios):
        rows = table[table.cost_ratio == ratio].drop_duplicates("seeds")
        own = ratio == own_ratio
        name = f"Cost ratio {number(ratio)}" + (" (yours)" if own else "")
        band = (rows.spread, rows.spread_low, rows.spread_high)
        add_estimates(figure, rows.seed_share, *band, name=name, series=series)
        figure.data[-1].update(
            **_choosable(rows),
            mode="lines+markers",
            line={"width": 3.5 if own else 1.5},
            marker=series_marker(series) | {"size": 9 if own else 7},
            legendrank=sorted(ratios).index(ratio),
        )
    if len(reference := table[table.all_seeds]):
        figure.add_scatter(
            x=[0, 1],
            y=[reference.spread.iloc[0]] * 2,
            name="All on seeds",
            mode="lines",
            line={"color": palette.GREY, "dash": "dash", "width": 2},
            hoverinfo="skip",
        )
    if "best" in table:
        star = {"symbol": "star", "size": 15, "color": palette.PURPLE}
        _mark(figure, table[table.best], "Best split", star)
    if shown is not None and len(shown):
        ring = {"symbol": "circle-open", "size": 24, "color": palette.GREY, "line": {"width": 2}}
        _mark(figure, shown, "Plan shown below", ring)
    figure.update_xaxes(tickformat=".0%", range=[0, 1.03], fixedrange=True)
    return figure.update_yaxes(fixedrange=True).update_layout(hovermode="closest")


def map_chart(table: pd.DataFrame, shown: pd.DataFrame) -> go.Figure:
    """The best split for each budget and cost ratio. `shown` is a row to frame."""
    rows = table[table.best]
    budgets, ratios = (sorted(rows[column].unique()) for column in PLAN[:2])
    spent = rows.assign(share=rows.seeds / rows.cost)  # a plan can leave money unspent
    shares = spent.pivot(index="cost_ratio", columns="budget", values="share")
    figure = new_figure("Budget (seeds’ worth)", "Cost ratio", height=170 + 56 * len(ratios))
    figure.add_heatmap(
        z=shares.to_numpy(),
        zmin=0,
        zmax=1,
        xgap=3,
        ygap=3,
        colorscale=[
            [0, palette.blend(palette.BOOSTED, "#FFFFFF", 0.25)],
            [0.5, "#EEF1F4"],
            [1, palette.SKY],
        ],
        colorbar={
            "title": {"text": "Share of the spending that goes to seeds", "side": "top"},
            "orientation": "h",
            "tickformat": ".0%",
            "thickness": 10,
            "outlinewidth": 0,
            "len": 0.8,
        },
        hoverinfo="skip",
    )
    figure.add_scatter(  # a heat map's own cells cannot be chosen
        **_choosable(rows),
        x=np.searchsorted(budgets, rows.budget),
        y=np.searchsorted(ratios, rows.cost_ratio),
        mode="markers+text",
        text=[
            f"{count(row.seeds, 'seed')}<br>{count(row.boosts, 'boost')}"
            for row in rows.itertuples()
        ],
        textfont={"color": MAP_INK, "size": 12 if rows.boosts.max() < 1000 else 11},
        marker={"symbol": "square", "size": 50, "color": "rgba(0,0,0,0)"},
        showlegend=False,
    )
    for row in shown.itertuples():
        x, y = budgets.index(row.budget), ratios.index(row.cost_ratio)
        corners = {"x0": x - 0.48, "x1": x + 0.48, "y0": y - 0.45, "y1": y + 0.45}
        figure.add_shape(type="rect", line={"color": palette.BLUE, "width": 2.5}, **corners)
    for update, ticks in ((figure.update_xaxes, budgets), (figure.update_yaxes, ratios)):
        update(
            tickvals=list(range(len(ticks))),
            ticktext=[number(tick) for tick in ticks],
            range=[-0.5, len(ticks) - 0.5],
            showgrid=False,
            fixedrange=True,
        )
    return figure.update_layout(hovermode="closest", hoverdistance=100)


def _mark(figure: go.Figure, rows: pd.DataFrame, name: str, marker: dict[str, object]) -> None:
    figure.add_scatter(
        **_choosable(rows),
        x=rows.seed_share,
        y=rows.spread,
        name=name,
        mode="markers",
        marker=marker,
    )


def _choosable(rows: pd.DataFrame) -> dict[str, object]:
    return {
        "customdata": rows[[*PLAN, "spread", "spread_low", "spread_high"]].to_numpy().tolist(),
        "hovertemplate": "Seeds: %{customdata[2]:,}, boosts: %{customdata[3]:,}<br>Reach: "
        "%{customdata[4]:,.4~r} (%{customdata[5]:,.4~r} to %{customdata[6]:,.4~r})<extra></extra>",
        "unselected": {"marker": {"opacity": 1}, "textfont": {"color": MAP_INK}},  # no fading
    }
