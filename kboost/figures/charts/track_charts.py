"""The chart of a tracked campaign: its purchases over the band of their forecast."""

import plotly.graph_objects as go

from kboost.figures.style import palette
from kboost.figures.style.theme import add_estimates, new_figure
from kboost.fitting.tracking.result import Course, Track

SHOWN_SHARE = 0.97  # of the final buyers: the long tail after that would crowd out the start


def course_chart(track: Track, course: Course) -> go.Figure:
    times, today = track._times, course.today
    is_early = (course.forecast[:, 0] < SHOWN_SHARE * course.forecast[-1, 0]) | (
        course.outlook[:, 0] < SHOWN_SHARE * course.outlook[-1, 0]
    )
    stop = min(max(int(is_early.sum()) + 1, today + 2), len(times) - 1)  # the last is no time
    past, ahead = slice(today + 1), slice(today, stop)
    figure = new_figure(f"Time since the launch, in {track._period.unit}", "Buyers so far")
    name = "The plan’s forecast, with its range"
    add_estimates(figure, times[:stop], *course.forecast[:stop].T, name=name, dash="dash")
    if not track.is_over:
        name = "Outlook from today"
        add_estimates(
            figure, times[ahead], *course.outlook[ahead].T, name=name, series=1, dash="dot"
        )
    figure.update_traces(mode="lines")
    figure.add_scatter(
        x=times[past],
        y=course.so_far[past],
        name="What happened",
        mode="lines+markers" if today < 30 else "lines",
        line={"color": palette.SERIES[1], "width": 3},
        marker={"size": 5},
        hovertemplate="%{x}: %{y:,}",
    )
    figure.update_yaxes(rangemode="tozero", tickformat=",~r")
    return figure.update_layout(showlegend=True)
