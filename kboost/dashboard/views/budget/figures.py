"""The Budget page's main figure: one view of the plan at a time."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from kboost.dashboard.session import plans, state
from kboost.dashboard.views.budget import comparison, splits
from kboost.dashboard.views.budget.page_state import BudgetState
from kboost.dashboard.views.details import doubt, groups, rounds
from kboost.dashboard.views.details.pinning import pin_button
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.charts import chart
from kboost.dashboard.widgets.controls import setting, view_switch
from kboost.dashboard.widgets.graph_view import graph_view
from kboost.figures.charts.plan_charts import plan_curve
from kboost.figures.charts.plan_tables import curve_data
from kboost.figures.network.network_drawings import draw_roles, left_out_sentence, with_chances
from kboost.figures.plan_sentences import paying_sentence
from kboost.model.plan import PinnedPlan, Plan
from kboost.text.amounts import money

GRAPH_HEIGHT = 350


def turn_to(view: str) -> None:
    state.for_network(BudgetState).view = view


def show_switch(subject: Subject[Plan]) -> None:
    plan = subject.result
    titles = {view: title for view, (title, _) in VIEWS.items()}
    titles["rounds"] = rounds.title_for(subject.scenario)
    with st.container(
        horizontal=True,
        horizontal_alignment="distribute",
        vertical_alignment="center",
        gap="xsmall",
    ):
        view_switch(state.for_network(BudgetState), titles, key="plan-view")
        name = f"Budget {money(plan.budget)}" + ", hedged" * plan.hedge
        pin_button(PinnedPlan.of(name, plan), lambda: turn_to("pinned"))


def show_view(subject: Subject[Plan]) -> None:
    view = state.for_network(BudgetState).view
    with st.container(gap="xsmall", key=f"plan-view-of-{view}"):
        VIEWS[view][1](subject)


def _curve(subject: Subject[Plan]) -> None:
    plan, figure = subject.result, st.container()
    points = subject.follow_up(
        "curve",
        lambda job: plans.find_curve(subject.scenario, subject.result, job),
        label="Trying other budgets",
    )
    plan = replace(plan, curve=points or [])
    with figure:
        chart(
            plan_curve(plan),
            lambda: curve_data(plan),
            name="reach-by-budget",
            alt="What the best plan adds to doing nothing, for budgets up to twice yours",
        )
    if plan.revenue is None:
        st.caption("Give a revenue above to see where more spending stops paying.")
    elif paying := paying_sentence(plan):
        st.caption(paying)


def _doubt(subject: Subject[Plan]) -> None:
    setting(
        st.toggle,
        "Hedge: choose a plan that does well at half, the same and double the chances",
        "hedge",
    )
    doubt.show_doubt(subject)


def _picture(subject: Subject[Plan]) -> None:
    plan, atlas = subject.result, state.atlas("budget")
    excerpt = subject.follow_up("picture", lambda job: atlas.around_result(plan), label="Drawing")
    if excerpt is None:
        return
    already = subject.scenario.members("already_boosted")
    drawing = draw_roles(excerpt, seeds={*plan.seeds}, boosted={*plan.boosted}, already=already)
    with st.container(horizontal=True, vertical_alignment="center"):
        by_group = bool(excerpt.network.attributes) and st.toggle(
            "Colour by group", True, key="plan-by-group", persist_state="session"
        )
        drawing = with_chances(drawing, excerpt, plan, by="" if by_group else "chance")
        if by_group:
            drawing = groups.coloured_by_group(drawing, excerpt)
    graph_view(
        drawing,
        key="plan",
        alt="The network, with seeds as squares and the people to boost as diamonds",
        height=GRAPH_HEIGHT,
    )
    who = "the main seeds, the first boosts and those around them"
    if left_out := left_out_sentence(drawing, excerpt, who):
        st.caption(left_out)


VIEWS: dict[str, tuple[str, Callable[[Subject[Plan]], None]]] = {
    "curve": ("Reach by budget", _curve),
    "splits": ("Seeds or boosts", splits.show_splits),
    "doubt": (doubt.TITLE, _doubt),
    "groups": (groups.TITLE, groups.show_groups),
    "picture": ("Picture", _picture),
    "rounds": (rounds.TITLE, rounds.show_rounds),
    "pinned": ("Side by side", comparison.show_comparison),
}
