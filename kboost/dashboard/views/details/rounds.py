"""How the reach builds up, round by round or day by day."""

import streamlit as st

from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.charts import chart
from kboost.figures.charts.boost_charts import days_chart, days_table, rounds_chart, rounds_table
from kboost.model.fitted.deadline import knows_time

TITLE = "Reach by round"


def title_for(scenario: OpenScenario) -> str:
    settings = scenario.settings
    is_usual = settings.diffusion == "cascade" and settings.variant == "receptive"
    by_day = knows_time(scenario.network.fitted) and not isinstance(settings.deadline, int)
    return "Reach by day" if by_day and is_usual else TITLE


def show_rounds(subject: Subject) -> None:
    result, deadline = subject.result, subject.scenario.settings.deadline
    if len(result.days):
        chart(
            days_chart(result, subject.scenario.unit),
            lambda: days_table(result),
            name="reach-by-day",
            alt="The reach over time, with nothing done and with the campaign",
        )
        st.caption(
            "The lines are averages, for a launch of typical appeal and with the fitted delays."
            + " To count only the first days, set a deadline in the sidebar." * (deadline is None)
        )
    elif len(result.rounds):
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
