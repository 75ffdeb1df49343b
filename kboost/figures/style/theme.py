"""The look that all plotly charts share. Fonts and backgrounds are left to the page's theme."""

import html

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from kboost.figures.style import palette


def inert(text: object) -> str:
    """Users' text for a tick, legend or hover, where plotly would act on tags and templates."""
    return html.escape(str(text), quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def new_figure(x_title: str, y_title: str, *, height: int = 340) -> go.Figure:
    """An empty chart with titled axes (give the units) and a legend above it."""
    return go.Figure(
        layout={
            "template": "none",  # building a real template costs more than the chart itself
            "height": height,
            "colorway": palette.SERIES,
            "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
            "xaxis": {"title": {"text": x_title}, "automargin": True, "zeroline": False},
            "yaxis": {"title": {"text": y_title}, "automargin": True, "zeroline": False},
            # Measured from the plot, the legend would slip into it when a resize unwraps its rows.
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "top", "yref": "container"},
        }
    )


def add_estimates(
    figure: go.Figure,
    x: ArrayLike,
    mean: ArrayLike,
    low: ArrayLike,
    high: ArrayLike,
    *,
    name: str,
    series: int = 0,
    dash: str = "solid",
) -> None:
    """Add a line in its 95% band. `series` picks the colour and marker from the palette."""
    x, mean, low, high = (np.asarray(column) for column in (x, mean, low, high))
    color = palette.SERIES[series % len(palette.SERIES)]
    exact = np.array_equal(low, high)
    if not exact:
        figure.add_scatter(
            x=np.concatenate([x, x[::-1]]),
            y=np.concatenate([high, low[::-1]]),
            mode="lines",
            fill="toself",
            fillcolor=palette.faded(color, 0.2),
            line={"width": 0},
            hoverinfo="skip",
            legendgroup=name,
            showlegend=False,
        )
    interval = "exact" if exact else "%{customdata[0]:,.4~r} to %{customdata[1]:,.4~r}"
    figure.add_scatter(
        x=x,
        y=mean,
        customdata=np.column_stack([low, high]),
        name=inert(name),
        legendgroup=name,
        mode="lines+markers" if len(x) <= 40 else "lines",
        line={"color": color, "width": 2.5, "dash": dash},
        marker={"symbol": palette.MARKERS[series % len(palette.MARKERS)], "size": 7},
        hovertemplate=f"%{{x}}: %{{y:,.4~r}} ({interval})",
    )
