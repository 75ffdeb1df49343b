"""The people to boost, and those next in line."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost.answers import Answer
from kboost.dashboard.views.boost.exports import latest_answer
from kboost.dashboard.views.boost.node_panel import look_up_box, select
from kboost.dashboard.widgets.charts import csv_button
from kboost.dashboard.widgets.study_controls import switch
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain
from kboost.figures import sentences
from kboost.figures.charts.boost_charts import (
    reserves,
)
from kboost.model.results import BoostResult

LISTS = {"boosted": "Whom to boost", "reserves": "Next in line"}


def show_lists(answer: Answer, scenario: OpenScenario) -> None:
    latest = latest_answer(answer, scenario)
    with st.container(gap="small"):
        if switch("List", LISTS, key="list", labelled=False) == "boosted":
            _boosted(answer, lambda: latest()[1])
        else:
            _reserves(answer, lambda: latest()[1])
    close_call = sentences.close_call_sentence(answer.result)
    st.caption(
        (f"{plain(close_call)} " if close_call else "")
        + "Click anyone, here or in the picture, to see why they matter."
    )


def _boosted(answer: Answer, latest: Callable[[], BoostResult]) -> None:
    table, result = answer.table, answer.result
    if result.boosted:
        show_table(
            table.rename(columns={"Chance of being reached": "Reached"}),
            key="ranking",
            alt="The people to boost, in order of choice",
            help={
                "Adds": "What this boost adds to those above it. They sum to the whole gain.",
                "Reached": "This person’s chance of being reached, without and with boosts.",
            },
            on_click=lambda row: select(table["Person"].iloc[row]),
        )
    else:
        st.caption("No one, with these settings.")
    with st.container(horizontal=True, vertical_alignment="center"):
        look_up_box()
        csv_button(lambda: latest().to_frame(), name="boosted")
    if more := len(result.boosted) - len(table):
        st.caption(f"The CSV has {more:,} more rows.")


def _reserves(answer: Answer, latest: Callable[[], BoostResult]) -> None:
    waiting = answer.result.next_in_line
    if not waiting:
        st.caption("They will follow in a moment." if answer.rough else "This result names no one.")
        return
    show_table(
        reserves(answer.result),
        key="reserves",
        alt="The best people who were left out",
        help={"Would add": "What this one further boost would add to the whole chosen set."},
        on_click=lambda row: select(waiting[row].node),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        look_up_box()
        csv_button(
            lambda: pd.DataFrame(each.to_dict() for each in latest().next_in_line),
            name="next-in-line",
        )
