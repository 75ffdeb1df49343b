"""What becomes of an answer if the probabilities, or the model, are not as assumed."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from kboost.dashboard.session import plans
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.charts import csv_button
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain
from kboost.figures import plan_sentences, sentences
from kboost.figures.charts.plan_tables import doubt_rows
from kboost.model.network import Network
from kboost.model.results import BoostResult

TITLE = "If the chances are wrong"


def show_assumed(network: Network, show_table_of_doubt: Callable[[], None] | None = None) -> None:
    """For the box of an answer, where the probabilities did not come with the data."""
    if sentence := sentences.assumed_sentence(network):
        with st.container(horizontal=True, vertical_alignment="center", key="assumed"):
            st.caption(f":orange[:material/help:] {plain(sentence)}", width="stretch")
            if show_table_of_doubt:
                st.button(
                    ":primary[What if they are wrong?]",
                    type="tertiary",
                    on_click=show_table_of_doubt,
                )


def show_doubt(subject: Subject) -> None:
    found = subject.follow_up(
        "doubt",
        lambda job: plans.find_doubt(subject.scenario, subject.result, job),
        label="Trying other chances",
    )
    if found is None:
        return
    (rows, other), gains = found, isinstance(subject.result, BoostResult)
    st.markdown(plain(plan_sentences.doubt_sentence(rows, other, gains=gains)))
    with st.container(gap=None, horizontal_alignment="right"):
        show_table(
            doubt_rows(rows, other, gains=gains),
            key="doubt",
            alt="This answer against the best one found under other assumptions",
        )
        cases = [row for row in (*rows, other) if row]
        csv_button(lambda: pd.DataFrame(row.to_dict() for row in cases), name="doubt")
