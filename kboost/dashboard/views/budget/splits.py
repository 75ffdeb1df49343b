"""Seeds or boosts: what each split of the budget achieves, at the user's own prices."""

import streamlit as st

from kboost.dashboard.session import plans, state
from kboost.dashboard.views.budget.page_state import BudgetState
from kboost.dashboard.views.budget.paper_splits import show_experiment
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.charts import chart
from kboost.dashboard.widgets.controls import page_setting
from kboost.dashboard.widgets.text import plain
from kboost.figures.charts.rival_tables import choices_data
from kboost.figures.charts.split_chart import split_chart, split_sentence
from kboost.model.plan import Plan


def show_splits(subject: Subject[Plan]) -> None:
    if subject.scenario.settings.seed_cost is None:
        st.markdown("Give a **cost of a seed** above, to see what each split would achieve.")
    elif not subject.result.cost:
        st.markdown("This plan spends nothing, so there is nothing to split.")
    else:
        _own_prices(subject)
    kept = state.for_network(BudgetState)
    page_setting(
        st.toggle, "The paper’s experiment, with other cost ratios", kept, "shows_experiment"
    )
    if kept.shows_experiment:
        show_experiment(state.current())


def _own_prices(subject: Subject[Plan]) -> None:
    plan, figure = subject.result, st.container()
    splits = subject.follow_up(
        "own-splits",
        lambda job: plans.find_splits(subject.scenario, plan, job),
        label="Trying other splits",
    )
    with figure:
        chart(
            split_chart(plan, splits or []),
            lambda: choices_data(splits or []),
            name="seeds-or-boosts",
            alt="What the budget achieves, against how much of it goes to seeds",
        )
    if splits:
        st.caption(plain(split_sentence(plan, splits)))
