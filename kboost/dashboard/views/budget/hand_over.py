"""The plan's list of people, and the files that carry it on."""

from dataclasses import replace

import streamlit as st

from kboost.dashboard.session import plans, state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.frame import open_plan_in_boost
from kboost.dashboard.views.budget.price_fields import price_notes
from kboost.dashboard.views.details.groups import grouping
from kboost.dashboard.views.details.script import script
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.downloads import download_button, scenario_maker
from kboost.dashboard.widgets.latest import latest_result
from kboost.dashboard.widgets.outline import show_section
from kboost.dashboard.widgets.table import show_table
from kboost.figures.charts.plan_tables import purchase_rows, with_attribute
from kboost.figures.charts.rival_tables import CHANCE, LOST_WITHOUT, PASSES_ON
from kboost.figures.outline.plans import profile_section
from kboost.figures.report.plan_page import plan_report_html
from kboost.figures.report.workbook import plan_workbook
from kboost.io.scenario import EXTENSION
from kboost.io.write.actions import action_list
from kboost.io.write.export import csv_bytes
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, PinnedPlan, Plan
from kboost.model.settings import Settings

ROWS_SHOWN = 6
MAX_ROWS = 500
COLUMN_HELP = {
    "Adds": "What this person adds to the reach of those above.",
    LOST_WITHOUT: "The reach that the plan would lose without this purchase, all others staying.",
    CHANCE: "This person’s own chance, without and with this purchase.",
    PASSES_ON: "The reach among others, each time that this purchase makes a difference.",
}


def show_people(subject: Subject[Plan]) -> None:
    plan = subject.result
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Whom to seed and whom to boost", anchor=False, width="stretch")
        if plan.seeds and st.button(
            "Open in Boost",
            icon=":material/arrow_forward:",
            key="open-plan",
            help="Look at this very plan person by person, and play one campaign.",
        ):
            open_plan_in_boost(PinnedPlan.of("The plan from Budget", plan))
    if not len(plan.prices):
        st.caption("No one, with these settings.")
        return
    network, attribute = subject.scenario.network, grouping(state.current())
    show_table(
        with_attribute(purchase_rows(plan, MAX_ROWS), network, attribute),
        key="purchases",
        alt="The people to seed and to boost",
        rows_in_view=ROWS_SHOWN,
        help=COLUMN_HELP,
    )
    if len(plan.prices) > MAX_ROWS:
        st.caption(f"The first {MAX_ROWS}. The action list has all {len(plan.prices):,}.")
    if profile := profile_section(plan):
        with st.expander(f"{profile.heading}, against everyone", icon=":material/groups:"):
            show_section(profile)


def show_downloads(subject: Subject[Plan]) -> None:
    board, shown = state.job_board(), (subject.scenario, subject.result)
    scenario = subject.scenario.changed(groups=grouping(state.current()))
    stem, on_prices = scenario.file_stem, price_notes(scenario.settings)
    latest = latest_result(plans.PLAN, plans.plan_key, plans.find_plan, shown)

    def actions() -> bytes:
        planned, plan = latest()
        plan = plans.find_justified(planned, plans.plan_so_far(planned, board) or plan, Job(None))
        return csv_bytes(action_list(planned.network, plan))

    def in_full() -> tuple[Network, Settings, Plan, list[ComparedPlan]]:
        planned, plan = latest()
        compared = board.result_of(plans.COMPARED, (plans.plan_key(planned), planned.pinned)) or []
        planned = planned.changed(groups=grouping(planned))
        if planned.pinned and not compared:
            compared = plans.compare_pinned(planned, plan, planned.pinned, Job(None))
        plan = plans.whole_plan(planned, plan, board)
        plan = replace(plan, notes=list(dict.fromkeys(on_prices + plan.notes)))
        return planned.network, planned.settings, plan, compared

    exports = {
        "actions.csv": (
            "Action list (CSV)",
            actions,
            "Whom to seed and boost, with ids, prices, the reason for each, and their attributes.",
        ),
        "plan.xlsx": (
            "Action list (Excel)",
            lambda: plan_workbook(*in_full()),
            "The action list, and the plan’s other tables.",
        ),
        "plan.html": (
            "Report",
            lambda: plan_report_html(*in_full()).encode(),
            "For whoever approves the money: gain, rivals, rules and doubt, on two pages.",
        ),
    }
    st.subheader("Take it with you", anchor=False)
    with st.container(horizontal=True, gap="xsmall"):
        for name, (label, make, hint) in exports.items():
            key = f"export-{name.partition('.')[2]}"
            download_button(label, make, f"{stem}-{name}", key=key, help=hint)
        download_button(
            "Scenario",
            scenario_maker(),
            stem + EXTENSION,
            key="export-scenario",
            help="The network, all settings and prices, this plan and the pinned ones.",
        )
    with st.expander("Python for this result", icon=":material/code:"):
        st.code(python_for_plan(scenario), language="python", wrap_lines=True)


def python_for_plan(scenario: OpenScenario) -> str:
    settings = scenario.settings
    arguments = {"budget": settings.budget, "boost_cost": settings.boost_cost}
    others = [name for name in (*settings.term_names, "epsilon") if name not in arguments]
    options = {name: getattr(settings, name) for name in others}
    options["seeds"] = settings.free_seeds
    printed = ("plan.cost, plan.gain", "plan.to_frame()")
    return script(scenario, "plan = kboost.plan", arguments, options, printed)
