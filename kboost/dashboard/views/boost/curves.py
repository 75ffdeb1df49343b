"""How the gain builds up: boost by boost, and round by round."""

import streamlit as st

from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost.answers import Answer
from kboost.dashboard.widgets.charts import chart
from kboost.dashboard.widgets.study_controls import switch
from kboost.figures.charts.boost_charts import (
    curve_table,
    gain_curve,
    rounds_chart,
    rounds_table,
)
from kboost.model.results import BoostResult

CURVES = {"boosts": "What each further boost brings", "rounds": "Reach by round"}


def show_curves(answer: Answer, scenario: OpenScenario, own: BoostResult | None) -> None:
    result, settings = answer.result, scenario.settings
    if switch("Chart", CURVES, key="curve", labelled=False) == "boosts":
        chart(
            gain_curve(result, scenario.unit, own=own, wanted=settings.wanted_gain),
            lambda: curve_table(result, own),
            name="gain-by-boosts",
            alt="The gain against the number of boosts",
        )
    elif len(result.rounds):
        chart(
            rounds_chart(result, scenario.unit, settings.deadline),
            lambda: rounds_table(result),
            name="reach-by-round",
            alt="The reach after each round, without and with the boosts",
        )
        st.caption(
            "A round takes the campaign one friend further. The lines are averages."
            + " To stop the campaign early, set a deadline in the sidebar."
            * (settings.deadline is None)
        )
    elif answer.rough:
        st.caption("It will follow in a moment.")
    else:
        st.caption("This result was saved without its rounds. Change any setting to get them.")
