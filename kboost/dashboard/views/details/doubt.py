"""What becomes of an answer if the probabilities, or the model, are not as assumed."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from kboost.dashboard.session import plans
from kboost.dashboard.shell.menu import script_of
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.charts import csv_button
from kboost.dashboard.widgets.outline import show_section
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain
from kboost.figures import cases
from kboost.figures.basis import Basis
from kboost.figures.outline.blocks import Section
from kboost.model.results import CampaignResult

TITLE = "If the chances are wrong"


def show_answer(
    answer: Section, result: CampaignResult, show_table_of_doubt: Callable[[], None] | None = None
) -> None:
    """Draw an outline's answer in the page's box for it, with what to do about a what-if."""

    def ways_out() -> None:
        if show_table_of_doubt:
            st.button(
                ":primary[What if they are wrong?]", type="tertiary", on_click=show_table_of_doubt
            )
        st.page_link(script_of("history"), label=":primary[Measure them on History]")

    show_section(answer, beside_caveat=ways_out if Basis.of(result).is_what_if else None)


def show_doubt(subject: Subject) -> None:
    found = subject.follow_up(
        "doubt",
        lambda job: plans.find_doubt(subject.scenario, subject.result, job),
        label="Trying other chances",
    )
    if found is None:
        return
    result, (rows, other) = subject.result, found
    words = (cases.worst_case_sentence(result, rows), cases.other_model_sentence(result, other))
    st.markdown(plain(" ".join(filter(None, words))))
    with st.container(gap=None, horizontal_alignment="right"):
        show_table(
            pd.DataFrame(cases.case_columns(result, rows, other)),
            key="doubt",
            alt="This answer against the best one found under other assumptions",
        )
        every_case = [row for row in (*rows, other) if row]
        csv_button(lambda: pd.DataFrame(row.to_dict() for row in every_case), name="doubt")
