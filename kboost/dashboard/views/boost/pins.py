"""Pinning the Boost page's answer, for the Budget page to compare."""

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.menu import script_of
from kboost.dashboard.views.boost.answers import Answer
from kboost.dashboard.views.budget.page_state import BudgetState
from kboost.dashboard.views.details.pinning import pin_button
from kboost.text.amounts import count


def show(answer: Answer, scenario: OpenScenario) -> None:
    result = answer.result
    own = scenario.plan_of(count(len(result.boosted), "boost"), result.boosted)
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        pin_button(scenario.shown_plan or own)
        pinned = len(state.current().pinned)
        if pinned and st.button(f":primary[Compare {pinned} pinned]", type="tertiary"):
            state.for_network(BudgetState).view = "pinned"
            st.switch_page(script_of("budget"))
