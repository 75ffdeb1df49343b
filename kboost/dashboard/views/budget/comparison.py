"""The present plan side by side with the simple rules, and with pinned plans."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from kboost.dashboard.session import loading, plans, state
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.charts import chart, csv_button
from kboost.dashboard.widgets.controls import upload_box
from kboost.dashboard.widgets.outline import show_section
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain, show_notes
from kboost.figures.charts.plan_charts import side_by_side_chart
from kboost.figures.charts.plan_tables import changes_data, compared_data, compared_rows
from kboost.figures.outline.plans import rivals_section
from kboost.io.recipe import Upload
from kboost.model.errors import KboostError
from kboost.model.plan import ComparedPlan, PinnedPlan, Plan
from kboost.text.amounts import count
from kboost.text.names import listed

NAMES_SHOWN = 3
VERDICTS = {1: "reaches further than", 0: "reaches about as far as", -1: "reaches less far than"}
DIFFERENCE_HELP = "From this plan, on the same simulated campaigns and under today’s settings."


def show_comparison(subject: Subject[Plan]) -> None:
    """The pinned plans come first where there are any, since a visitor has asked for those."""
    pinned, rivals = state.current().pinned, rivals_section(subject.result)
    if pinned:
        _show_pinned_plans(subject, pinned)
    if rivals:
        with st.container(gap="xsmall", key="rivals"):
            show_section(rivals)
    if not pinned:
        st.markdown(
            "**Pin this plan**, then change the budget or anything else, and the two appear here "
            "side by side. You can also pin an answer on the Boost page, or load a plan."
        )
    upload_box(
        "Load a plan from a scenario, an action list, or a list of people to boost",
        _load,
        key="plan-file",
    )


def _show_pinned_plans(subject: Subject[Plan], pinned: tuple[PinnedPlan, ...]) -> None:
    rows = subject.follow_up(
        "pins",
        lambda job: plans.compare_pinned(subject.scenario, subject.result, pinned, job),
        label="Comparing the plans",
        also=pinned,
    )
    if rows:
        _show_table(subject.result, rows)
    for place, plan in enumerate(pinned):
        _show_pinned(place, plan, rows[place + 1] if rows else None)
    if rows:
        with st.expander("Reach against cost", icon=":material/scatter_plot:"):
            chart(
                side_by_side_chart(rows, subject.scenario.unit),
                lambda: compared_data(rows),
                name="reach-by-cost",
                alt="Each plan’s reach against its cost",
            )


def _show_table(plan: Plan, rows: Sequence[ComparedPlan]) -> None:
    with st.container(gap=None):
        show_table(
            compared_rows(plan, rows),
            key="side-by-side",
            alt="This plan and the pinned ones",
            help={
                "Seeds": "Those in place and those bought.",
                "Cost": "At today’s prices. Seeds that were in place when it was pinned are free.",
                "Difference": DIFFERENCE_HELP,
                "Net difference": DIFFERENCE_HELP,
            },
        )
        with st.container(horizontal=True, horizontal_alignment="right"):
            csv_button(lambda: changes_data(rows), name="changes", label="Added and dropped")
            csv_button(lambda: compared_data(rows), name="side-by-side")


def _show_pinned(place: int, plan: PinnedPlan, row: ComparedPlan | None) -> None:
    with st.container(horizontal=True, key=f"pinned-{place}"):
        with st.container(gap=None):
            st.markdown(f"**{plain(plan.name)}** {plain(_difference(row)) if row else ''}")
            show_notes(row.notes if row else ())
        st.button(
            "Unpin",
            key=f"unpin-{place}",
            icon=":material/close:",
            type="tertiary",
            on_click=_unpin,
            args=(plan,),
        )


def _difference(row: ComparedPlan) -> str:
    changes = [
        f"{verb} {count(len(labels), action)} ({listed(labels, NAMES_SHOWN)})"
        for verb, actions in (("adds", row.added), ("drops", row.dropped))
        for action in ("seed", "boost")
        if (labels := [label for label, kind in actions if kind == action])
    ]
    if not changes:
        return "has the same people as this plan."
    return f"{VERDICTS[row.sign]} this plan. It {listed(changes)}."


def _unpin(plan: PinnedPlan) -> None:
    scenario = state.current()
    state.replace(replace(scenario, pinned=tuple(p for p in scenario.pinned if p != plan)))


def _load(upload: Upload) -> None:
    scenario = state.current()
    try:
        state.replace(scenario.pinning(loading.plans_in(upload, scenario)))
    except KboostError as error:
        state.refuse(error)
