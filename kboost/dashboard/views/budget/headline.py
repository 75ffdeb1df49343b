"""The Budget page's answer in words, and the job that brings it."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from kboost.dashboard.session import plans, state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.budget.price_fields import price_notes
from kboost.dashboard.views.details import doubt
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.outline import show_section
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.text import finding, plain
from kboost.figures import plan_sentences
from kboost.figures.basis import with_basis
from kboost.figures.cases import worst_case_sentence
from kboost.figures.charts.rival_tables import lead_sentence
from kboost.figures.outline.plans import plan_answer, plan_details
from kboost.model.plan import Plan

# A usual plan takes a second or so, and drawing the old one as out of date would slow it by half.
PATIENCE_SECONDS = 2.0


def run_plan(scenario: OpenScenario) -> Subject[Plan] | None:
    key = plans.plan_key(scenario)
    state.job_board().drop_follow_ups(plans.PLAN, key)
    outcome = run_job(
        plans.PLAN,
        key,
        lambda job: plans.find_plan(scenario, job),
        label="Planning",
        patience=PATIENCE_SECONDS,
    )
    if outcome.value is None:
        return None
    answered = outcome.scenario
    return Subject(plans.PLAN, plans.plan_key(answered), outcome.value, answered, outcome.stale)


def show_answer(subject: Subject[Plan], show_doubt: Callable[[], None]) -> None:
    scenario = subject.scenario
    plan = plans.plan_so_far(scenario, state.job_board()) or subject.result
    notes = list(dict.fromkeys(price_notes(scenario.settings) + plan.notes))
    plan = with_basis(replace(plan, notes=notes), scenario.network, scenario.settings)
    with st.container(border=True, gap="xsmall", key="answer"):
        doubt.show_answer(plan_answer(plan), plan, show_doubt)


def with_justification(subject: Subject[Plan]) -> Subject[Plan]:
    """Add the rivals, the reasons and the profile, as soon as a job has found them."""
    justified = subject.follow_up(
        "justified",
        lambda job: plans.find_justified(subject.scenario, subject.result, job),
        label="Checking the plan",
    )
    return replace(subject, result=justified or subject.result)


def _show_details(subject: Subject[Plan]) -> None:
    details = plan_details(subject.result)
    with st.expander(details.heading, icon=":material/verified:", key="basis"):
        show_section(details)


def show_finding(subject: Subject[Plan]) -> None:
    """What the details that are known so far add to the answer."""
    _show_details(subject)
    plan = plans.plan_so_far(subject.scenario, state.job_board()) or subject.result
    spend = plan_sentences.spend_figure(plan, plan.cost)
    found = (
        f"Buy {plan_sentences.purchase_phrase(plan)} for {spend}.",
        lead_sentence(plan, subject.scenario.unit),
        plan_sentences.paying_sentence(plan),
        worst_case_sentence(plan, plan.sensitivity),
    )
    finding(plain(" ".join(filter(None, found))))
