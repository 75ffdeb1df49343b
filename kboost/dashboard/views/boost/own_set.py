"""The visitor's own set of boosts, scored beside the answer."""

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.node_lists import node_list
from kboost.dashboard.views.boost import follow_ups
from kboost.dashboard.views.boost.answers import Answer
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.text import show_notes
from kboost.figures import sentences
from kboost.figures.basis import Basis
from kboost.model.results import BoostResult


def show_own_set(answer: Answer, scenario: OpenScenario, *, stale: bool) -> BoostResult | None:
    """Score the user's set beside the answer, and return its result."""
    now = state.current()
    st.subheader("Can you do better?", anchor=False)
    with st.container(gap=None):
        node_list(
            now,
            "own_set",
            "Your own set of boosts",
            help="It is scored just as kboost’s set is. Add people here or by clicking them.",
        )
    if not now.settings.own_set:
        st.caption("Name the people you had in mind, and see how they compare.")
        if answer.result.boosted:
            copy = {"own_set": tuple(answer.table["Person"])}
            st.button("Start from kboost’s set", on_click=state.update, kwargs=copy)
        return None
    if stale or answer.rough:
        return None
    key, found, lead = scenario.key("own_set", without=("k",)), answer.result, None
    own = run_job(
        "own-set",
        key,
        lambda job: follow_ups.score_own_set(scenario, job),
        label="Scoring your set",
        keep_stale=False,
    ).value
    if own is not None and found.boosted and not own.exact:
        lead = run_job(
            "own-lead",
            (key, answer.key),
            lambda job: follow_ups.own_lead(scenario, own, found, job),
            label="Comparing your set with kboost’s",
            keep_stale=False,
        ).value
        if lead is None:
            return own
    if own is not None:
        gain, interval = sentences.side_gain(Basis.of(own), own.boost, exact=own.exact)
        with st.container(key="own-score", gap="xsmall"):
            st.markdown(
                f"Your set of {len(own.boosted):,} reaches **{gain}**{interval}. "
                + sentences.comparison_sentence(own, found, lead)
            )
            if proof := sentences.proof_sentence(own):
                st.caption(proof)
            show_notes(own.notes)
    return own
