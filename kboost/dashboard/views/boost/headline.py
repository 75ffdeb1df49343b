"""The Boost page's answer in words, and the jobs that bring it."""

from dataclasses import replace

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost import answers
from kboost.dashboard.views.boost.answers import Answer
from kboost.dashboard.views.boost.page_state import BoostState
from kboost.dashboard.views.details import doubt
from kboost.dashboard.widgets.outline import show_section
from kboost.dashboard.widgets.running import Outcome, run_job
from kboost.dashboard.widgets.text import plain
from kboost.figures import sentences
from kboost.figures.basis import with_basis
from kboost.figures.outline.boosts import boost_answer, boost_details
from kboost.methods.choose.registry import title_of
from kboost.model.results import BoostResult

PROOF_HELP = (
    "kboost computes a bound that no set of this size can pass, and compares it with a cautious "
    "estimate of this set’s gain. The true share is usually higher, so a weak proof does not mean "
    "a weak answer. “How sure is this?” below has the figures."
)


def run_boost(scenario: OpenScenario) -> Outcome[Answer]:
    """The answer, as far as it has been completed."""
    board, key = state.job_board(), answers.answer_key(scenario)
    board.drop_follow_ups("boost", key)
    completing = board.find(answers.COMPLETING, key)
    outcome = run_job(
        "boost", key, lambda job: answers.find_answer(scenario, job), label="Finding whom to boost"
    )
    if (answer := outcome.value) is None:
        return outcome
    early = completing.partial if completing and not outcome.stale else None
    answer = board.result_of(answers.COMPLETING, answer.key) or early or answer
    if not outcome.stale:
        state.for_network(BoostState).last_gain = answer.result.boost.mean
    return replace(outcome, value=answer)


def complete(answer: Answer, scenario: OpenScenario) -> None:
    """Call it last, so that the answer is on the screen before this work takes the processor."""
    if answer.choice is None:
        return
    outcome = run_job(
        answers.COMPLETING,
        answer.key,
        lambda job: answers.completed(scenario, answer, job),
        label="Checking the answer",
        keep_stale=False,
    )
    if outcome.value is not None or (answer.rough and outcome.partial is not None):
        st.rerun()


def show_answer(answer: Answer, scenario: OpenScenario) -> None:
    """Draw it inside the page's box for the answer."""
    result = with_basis(answer.result, scenario.network, scenario.settings)
    doubt.show_answer(boost_answer(result), result)
    if answer.choice is not None and result.boosted:
        first = "The set is final. Sharper figures and a" if answer.rough else "A"
        st.caption(
            f":material/hourglass_top: {first} check of how near the best it is will follow."
        )
    elif proof := sentences.proof_sentence(result):
        if sentences.has_useful_proof(result):
            st.markdown(f":green[:material/verified:] {plain(proof)}", help=PROOF_HELP)
        else:
            st.caption(f":material/info: {plain(proof)}", help=PROOF_HELP)


def show_basis(result: BoostResult) -> None:
    label = "How sure is this?"
    if result.method != "given":
        label += f" Chosen by {plain(title_of(result.method))}"
    with st.expander(label, icon=":material/verified:", key="basis"):
        show_section(boost_details(result, with_proof=False))
        if certificate := sentences.certificate_sentence(result):
            st.markdown(f"**Certificate.** {plain(certificate)}")
