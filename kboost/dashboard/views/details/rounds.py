"""How the reach builds up, round by round."""

import streamlit as st

from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.charts import chart
from kboost.figures.charts.boost_charts import rounds_chart, rounds_table

TITLE = "Reach by round"


def show_rounds(subject: Subject) -> None:
    result, deadline = subject.result, subject.scenario.settings.deadline
    if len(result.rounds):
        chart(
            rounds_chart(result, subject.scenario.unit, deadline),
            lambda: rounds_table(result),
            name="reach-by-round",
            alt="The reach after each round, without and with the boosts",
        )
        st.caption(
            "A round takes the campaign one friend further. The lines are averages."
            + " Both start from all the plan’s seeds." * bool(result.bought_seeds)
            + " To stop the campaign early, set a deadline in the sidebar." * (deadline is None)
        )
    elif subject.waiting:
        st.caption("It will follow in a moment.")
    else:
        st.caption("This result was saved without its rounds. Change any setting to get them.")
