"""A campaign under way: its purchases against the plan's forecast, and the way to a second wave."""

from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

import kboost
from kboost.dashboard.session import plans, state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.menu import script_of
from kboost.dashboard.widgets.amounts import amount_input
from kboost.dashboard.widgets.columns import Chosen, show_columns
from kboost.dashboard.widgets.controls import mirror, page_setting, upload_box, view_switch
from kboost.dashboard.widgets.downloads import download_button, open_saved
from kboost.dashboard.widgets.outline import show_blocks, show_section
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.text import plain, show_notes
from kboost.figures.outline.track import course_block, track_outline
from kboost.figures.plan_sentences import purchase_phrase
from kboost.fitting.tracking.track import NEEDS_A_FIT
from kboost.io.actions.log import preview_log
from kboost.io.nodes.finder import LabelFinder
from kboost.io.recipe import Upload
from kboost.io.scenario import EXTENSION, scenario_bytes
from kboost.model.campaign.under_way import running_on
from kboost.model.errors import InputError
from kboost.model.fitted.deadline import knows_time
from kboost.model.ingest.roles import LOG
from kboost.model.plan import Plan

PAST, UNDER_WAY = "Past launches", "A campaign under way"
VIEWS = {"course": "Over time", "groups": "By group", "changes": "What changed"}
NO_GROUPS = "(none)"
# The library's advice names flags of the command line, and the page has fields for them.
_FIELDS = {
    "give --launched and --today": "fill in “Launched” and “Today”",
    "give --launched": "fill in “Launched”",
    "give --today": "fill in “Today”",
    "out --launched": "out “Launched”",
    "with --item": "under “Item”",
    "add --log-column item=.": "choose no column for the item.",
    "with --log-column time=NAME": "below",
    "add --log-column user=NAME": "choose it below",
}


@dataclass
class Topic:
    """It outlasts the network, so that opening a saved plan stays on this view."""

    shown: str | None = None


@dataclass
class TrackingState:
    log: Upload | None = None
    columns: Chosen = field(default_factory=dict)
    launched: str = ""
    today: str = ""
    item: str = ""
    groups: str | None = None  # None follows the plan
    budget: float | None = None
    has_gone_out: bool = False  # the plan for a later wave
    view: str = "course"
    group: str | None = None


def choose_topic(scenario: OpenScenario) -> str:
    kept = state.for_workspace(Topic)
    shown = kept.shown or (UNDER_WAY if running_on(scenario.network) else PAST)
    mirror(
        st.segmented_control,
        "Topic",
        shown,
        partial(setattr, kept, "shown"),
        key="history-topic",
        options=[PAST, UNDER_WAY],
        required=True,
        label_visibility="collapsed",
    )
    return shown


def show_tracking(scenario: OpenScenario) -> None:
    scenario, kept = scenario.with_plan_closed(), state.for_network(TrackingState)
    plan, is_wave = plans.plan_so_far(scenario, state.job_board()), running_on(scenario.network)
    if not knows_time(scenario.network.fitted) or not (plan or is_wave):
        _ask_for_a_plan(scenario)
        return
    answer, inputs = st.container(), st.container(gap="small")
    with inputs:
        _show_inputs(scenario, plan, kept)
    if kept.log is None:
        return
    plan = None if is_wave and not kept.has_gone_out else plan
    asked = replace(kept)
    key = (plans.plan_key(scenario), plan is None, scenario.settings.groups, asked.log)
    choices = (asked.launched, asked.today, asked.item, asked.groups, asked.budget)
    with answer:
        outcome = run_job(
            "track",
            (*key, *choices, tuple(asked.columns.items())),
            partial(_track, scenario, plan, asked),
            label="Tracking the campaign",
        )
        if outcome.value is not None:
            _show_answer(scenario, plan, outcome.value, is_current=not outcome.stale)
            _show_views(outcome.value, kept)
    with inputs:
        show_notes(outcome.fresh.notes if outcome.fresh else ())
        _show_log_columns(scenario, kept, failed=outcome.fresh is None and not outcome.running)


def _ask_for_a_plan(scenario: OpenScenario) -> None:
    with st.container(border=True, gap="xsmall", key="no-plan"):
        if knows_time(scenario.network.fitted):
            st.markdown("Tracking starts from the plan that was carried out. Open its scenario.")
            st.page_link(script_of("budget"), label=":primary[Or make the plan on Budget]")
        else:
            st.markdown(
                f"{NEEDS_A_FIT} Open a plan that was made on one. If you have none yet, this very "
                f"campaign can give the first: bring its log under “{PAST}”, with its action list "
                "as the offers."
            )
    upload_box("A saved plan", open_saved, key="tracked-plan")


def _show_inputs(scenario: OpenScenario, plan: Plan | None, kept: TrackingState) -> None:
    if running := running_on(scenario.network):
        st.markdown(f"The {len(running.offers):,} offers of the earlier waves are in place.")
        if plan is not None:
            label = f"The plan on Budget, with {purchase_phrase(plan)}, went out after them"
            page_setting(st.checkbox, label, kept, "has_gone_out")
    elif plan is not None:
        st.markdown(f"The offers are those of the plan on Budget: {purchase_phrase(plan)}.")
    upload_box(
        "Purchases since the launch: who bought when", partial(_use, kept), key="tracked-log"
    )
    if kept.log is None:
        return
    st.markdown(f"In use: {plain(kept.log.name)}")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        if running is None:
            first = "The log’s first time"
            page_setting(st.text_input, "Launched", kept, "launched", placeholder=first, width=160)
        last = "The log’s last time"
        page_setting(st.text_input, "Today", kept, "today", placeholder=last, width=160)
        page_setting(st.text_input, "Item", kept, "item", placeholder="The latest", width=120)
        amount_input(
            "Budget of all waves",
            kept.budget,
            partial(setattr, kept, "budget"),
            name="The budget",
            optional=True,
            key="whole-budget",
            placeholder="The plan’s",
            width=150,
        )
        if attributes := [name for name in scenario.network.attributes if name != "id"]:
            shown = kept.groups or scenario.settings.groups
            mirror(
                st.selectbox,
                "Groups",
                shown if shown in attributes else NO_GROUPS,
                lambda name: setattr(kept, "groups", None if name == NO_GROUPS else name),
                key="tracked-groups",
                options=attributes if scenario.settings.groups else [NO_GROUPS, *attributes],
                width=150,
            )


def _use(kept: TrackingState, upload: Upload) -> None:
    """A newer log runs to a later day, and keeps the columns only if it has the same name."""
    if kept.log is None or kept.log.name != upload.name:
        kept.columns = {}
    kept.log, kept.today = upload, ""


def _show_log_columns(scenario: OpenScenario, kept: TrackingState, *, failed: bool) -> None:
    assert kept.log is not None
    network = scenario.network
    with st.expander("The log’s columns", expanded=failed):
        show_columns(
            LOG,
            kept.log,
            kept.columns,
            lambda file, columns: preview_log(file, LabelFinder(network), columns),
            partial(setattr, kept, "columns"),
            key="tracked-column",
            depends_on=(network.name, network.n),
        )


def _track(
    scenario: OpenScenario, plan: Plan | None, asked: TrackingState, job: Job
) -> kboost.Track:
    assert asked.log is not None
    options = scenario.options(job)
    work = kboost.Scenario(scenario.network, scenario.settings, plan=plan)
    try:
        tracked = kboost.track(
            replace(work, _intent=scenario.intent, _recipe=scenario.recipe),
            asked.log.open(),
            today=asked.today.strip() or None,
            launched=asked.launched.strip() or None,
            item=asked.item.strip() or None,
            columns=asked.columns or None,
            groups=asked.groups,
            budget=asked.budget,
            **{name: options[name] for name in ("threads", "scheduler", "progress")},
        )
    except InputError as error:
        raise InputError(_in_page_words(str(error))) from None
    notes, warnings = (list(map(_in_page_words, x)) for x in (tracked.notes, tracked.warnings))
    return replace(tracked, notes=notes, warnings=warnings)


def _in_page_words(text: str) -> str:
    for flag, words in _FIELDS.items():
        text = text.replace(flag, words)
    return text


def _show_answer(
    scenario: OpenScenario, plan: Plan | None, tracked: kboost.Track, *, is_current: bool
) -> None:
    sections = {section.key: section for section in track_outline(tracked)}
    with st.container(border=True, gap="xsmall", key="answer"):
        show_section(sections["answer"])
        if "added" in sections:
            show_section(sections["added"])
        if "money" in sections:
            show_section(sections["money"])
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button(
                "Plan the second wave" if running_on(scenario.network) is None else "Plan the rest",
                type="secondary" if tracked.is_over else "primary",
                disabled=not is_current or tracked.left == 0,
            ):
                _open_wave(scenario, plan, tracked)
            download_button(
                "Save it for later",
                partial(scenario_bytes, tracked.scenario),
                f"{scenario.file_stem}-wave{EXTENSION}",
                key="save-wave",
                help="A scenario with this campaign under way, and the budget that is left.",
            )
            if tracked.left == 0:
                st.caption("To plan for more money, raise “Budget of all waves” below.")


def _open_wave(scenario: OpenScenario, plan: Plan | None, tracked: kboost.Track) -> None:
    """The earlier work stays among the visitor's networks, with the plan that was carried out."""
    if plan is not None:
        state.replace(replace(scenario, saved={**scenario.saved, plans.plan_key(scenario): plan}))
    wave = tracked.scenario
    state.replace(
        OpenScenario(wave.network, wave.settings, recipe=wave._recipe, intent=wave._intent)
    )
    st.switch_page(script_of("budget"))


def _show_views(tracked: kboost.Track, kept: TrackingState) -> None:
    sections = {section.key: section for section in track_outline(tracked)}
    view_switch(kept, VIEWS)
    with st.container(key="tracking-figure"):
        if kept.view not in sections:
            st.caption("Choose an attribute under “Groups” below. Those come from a node table.")
            return
        show_section(sections[kept.view])
        if kept.view == "groups":
            courses = {course.name: course for course in tracked.groups}
            kept.group = kept.group if kept.group in courses else next(iter(courses))
            page_setting(st.selectbox, "Chart of", kept, "group", options=list(courses), width=220)
            show_blocks([course_block(tracked, courses[kept.group])], key="group-course")
