"""The Budget page's answer in words, and the job that brings it."""

from collections.abc import Callable

import streamlit as st

from kboost.dashboard.session import plans, state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.budget.inputs import price_notes
from kboost.dashboard.views.details import doubt
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.text import emphasised, finding, plain, show_assumptions, show_notes
from kboost.figures import plan_sentences
from kboost.model.plan import Plan
from kboost.text.amounts import money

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
    plan, scenario = subject.result, subject.scenario
    start, middle, end = plan_sentences.answer_sentence(plan, scenario.unit)
    with st.container(border=True, gap="xsmall", key="answer"):
        with st.container(key="answer-sentence"):
            st.markdown(emphasised(start, middle, end))
        returns = plan_sentences.return_sentence(plan, scenario.unit)
        single = plan_sentences.range_sentence(plan.outcomes, scenario.unit)
        st.markdown(plain(" ".join(filter(None, (returns, single)))))
        show_assumptions(scenario.settings, hedged=plan.hedge)
        doubt.show_assumed(scenario.network, show_doubt)
        show_notes(dict.fromkeys(price_notes(scenario.settings) + plan.notes))


def show_finding(subject: Subject[Plan]) -> None:
    """What the details that are known so far add to the answer."""
    plan = plans.plan_so_far(subject.scenario, state.job_board()) or subject.result
    found = (
        f"Buy {plan_sentences.purchase_phrase(plan)} for {money(plan.cost)}.",
        plan_sentences.paying_sentence(plan),
        plan_sentences.doubt_sentence(plan.sensitivity),
        plan_sentences.basis_sentence(plan),
    )
    finding(plain(" ".join(filter(None, found))))
