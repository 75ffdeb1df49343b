"""The Sandwich page in Present: the chart is built up line by line."""

import plotly.graph_objects as go
import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.present import Place, step_bar, step_sentence
from kboost.dashboard.views.sandwich import sections
from kboost.figures.charts.sandwich_charts import ratio_chart, slices_chart

STEPS = {  # the stage, and its title
    "Gain": "PRR-Boost adds one boost at a time",
    "Lower bound": "It steers by a lower bound",
    "Upper bound": "An upper bound closes the sandwich",
    "Verdict": "The thinner the sandwich, the surer the answer",
    "Other sets": "The lower bound matters for other good sets too",
}
FONT_SIZE = 20


class SandwichPlace(Place):
    """The step, which is all that there is to keep."""


def present_sandwich(findings: sections.Findings, scenario: OpenScenario) -> None:
    (result, slices), unit = findings, scenario.unit
    step = step_bar(state.for_network(SandwichPlace), list(STEPS))
    stage, title = list(STEPS.items())[step]
    if stage == "Other sets":
        step_sentence(step, len(STEPS), title, sections.RATIOS_TEXT)
        _show(ratio_chart(sections.ratio_table(result, scenario), unit), sections.RATIOS_ALT)
    else:
        text = sections.LINES.get(stage) or " ".join(sections.headline(result, unit))
        if stage == "Gain":
            text += f" In order, they go to {sections.picks_in_words(result)}."
        step_sentence(step, len(STEPS), title, text)
        _show(slices_chart(slices, unit, lines=step + 1), sections.SLICES_ALT)


def _show(figure: go.Figure, alt: str) -> None:
    font = {"size": FONT_SIZE}
    figure.update_layout(height=None, legend_font=font)
    for trace in figure.select_traces(lambda trace: "markers" in trace.mode):
        trace.update(line_width=4, marker_size=1.6 * trace.marker.size)
    figure.update_xaxes(title_font=font, tickfont=font).update_yaxes(title_font=font, tickfont=font)
    # Any fixed height lets the chart stretch. The one that counts is in present.css.
    with st.container(key="slide-chart", height=500, border=False):
        st.plotly_chart(figure, height="stretch", config={"displayModeBar": False}, alt=alt)
