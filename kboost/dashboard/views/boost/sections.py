"""The sections of the Boost page. Each takes the answer and the scenario that it was found for."""

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.sidebar import node_list
from kboost.dashboard.views.boost import answers
from kboost.dashboard.views.boost.answers import Answer
from kboost.dashboard.views.boost.node_panel import look_up_box, select, selected_node
from kboost.dashboard.views.boost.page_state import BoostState
from kboost.dashboard.widgets.charts import chart, csv_button
from kboost.dashboard.widgets.graph_view import graph_view
from kboost.dashboard.widgets.running import Outcome, run_job
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain, show_notes
from kboost.figures import sentences
from kboost.figures.charts.boost_charts import curve_table, gain_curve
from kboost.figures.network.drawing import Drawing
from kboost.figures.network.network_drawings import (
    draw_roles,
    left_out_sentence,
    with_chances,
    with_edges_of,
)
from kboost.model.results import BoostResult

VIEWS = {"gain": "Who gains", "chance": "Who is reached", "campaign": "Play one campaign"}
GRAPH_HEIGHT = 385


def run_boost(scenario: OpenScenario) -> Outcome[Answer]:
    atlas = state.atlas()
    outcome = run_job(
        "boost",
        answers.answer_key(scenario),
        lambda job: answers.find_answer(scenario, atlas, job),
        label="Finding whom to boost",
    )
    if outcome.fresh is not None:
        state.for_network(BoostState).last_gain = outcome.fresh.result.boost.mean
    return outcome


def show_answer(result: BoostResult, unit: str) -> None:
    start, gain, end = map(plain, sentences.answer_sentence(result, unit))
    with st.container(border=True, gap="xsmall", key="answer"):
        with st.container(key="answer-sentence"):
            st.markdown(f"{start} **{gain}**{'' if not result.boosted else ' '}{end}")
        if proof := sentences.certificate_sentence(result):
            st.markdown(
                f":green[:material/verified:] {plain(proof)}",
                help="kboost computes a ceiling that no set of this size can pass, and compares "
                "it with a cautious estimate of this set’s gain. The true share is usually "
                "higher. More effort tightens the proof.",
            )
        show_notes(result.notes)


def show_graph(answer: Answer, scenario: OpenScenario, *, stale: bool) -> None:
    view = st.segmented_control(
        "Show",
        list(VIEWS),
        default="gain",
        format_func=VIEWS.__getitem__,
        key="view",
        required=True,
        label_visibility="collapsed",
        persist_state="session",
    )
    excerpt, selected = answer.excerpt, selected_node()
    drawing = draw_roles(
        excerpt,
        seeds=scenario.members("seeds"),
        boosted=answer.ranks,
        own=() if view == "campaign" else state.current().members("own_set"),
        already=scenario.members("already_boosted"),
    )
    picture, below = st.container(), st.container(gap="xsmall")
    played = None
    with below:
        if view == "campaign" and not stale:
            played = _campaign(answer, scenario, drawing)
        who = "the first boosts, who sets them off and who gains from them"
        if left_out := left_out_sentence(drawing, excerpt, who):
            st.caption(left_out)
    drawing = played or with_chances(drawing, excerpt, answer.result, by=view)
    with picture:
        graph_view(
            drawing if selected is None else with_edges_of(drawing, selected),
            key="boost",
            alt="The network, with seeds as squares and the people to boost as diamonds",
            height=GRAPH_HEIGHT,
            selected=selected,
            on_click=select,
        )


def _campaign(answer: Answer, scenario: OpenScenario, base: Drawing) -> Drawing | None:
    kept = state.for_network(BoostState)
    number = kept.campaign
    campaign = run_job(
        "campaign",
        (answer.key, number),
        lambda job: answers.replay(scenario, answer, base, number, job),
        label="Playing a campaign",
        keep_stale=False,
    ).value
    if campaign is None:
        return None
    typical = f", the most typical of the first {campaign.among}" if campaign.among > 1 else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"Campaign {campaign.number}{typical}. It is played twice with the same luck, and "
            f"the boosts reach {campaign.after - campaign.before:,} more. Single campaigns vary "
            "a lot around the average.",
            width="stretch",
        )
        st.button(
            "Play another",
            icon=":material/casino:",
            on_click=lambda: setattr(kept, "campaign", campaign.number + 1),
        )
    return campaign.drawing


def show_ranking(answer: Answer) -> None:
    table, result = answer.table, answer.result

    st.subheader("Whom to boost", anchor=False)
    if result.boosted:
        show_table(
            table.rename(columns={"Chance of being reached": "Reached"}),
            key="ranking",
            alt="The people to boost, in order of choice",
            help={
                "Adds": "What this boost adds to those above it. They sum to the whole gain.",
                "Reached": "This person’s chance of being reached, without and with boosts.",
            },
            on_click=lambda row: select(table["Person"].iloc[row]),
        )
    else:
        st.caption("No one, with these settings.")
    with st.container(horizontal=True, vertical_alignment="center"):
        look_up_box()
        csv_button(result.to_frame, name="boosted")
    more = len(result.boosted) - len(table)
    st.caption(
        f"The CSV has {more:,} more rows. " * (more > 0)
        + "Click anyone, here or in the picture, to see why they matter."
    )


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
    if stale:
        return None
    key, found, lead = scenario.key("own_set", without=("k",)), answer.result, None
    own = run_job(
        "own-set",
        key,
        lambda job: answers.score_own_set(scenario, job),
        label="Scoring your set",
        keep_stale=False,
    ).value
    if own is not None and found.boosted and not own.exact:
        lead = run_job(
            "own-lead",
            (key, answer.key),
            lambda job: answers.own_lead(scenario, own, found, job),
            label="Comparing your set with kboost’s",
            keep_stale=False,
        ).value
        if lead is None:
            return own
    if own is not None:
        with st.container(key="own-score", gap="xsmall"):
            st.markdown(
                f"Your set of {len(own.boosted):,} reaches "
                f"**{sentences.gain(own.boost, scenario.unit)}** "
                f"({sentences.interval(own.boost, exact=own.exact)}). "
                + sentences.comparison_sentence(own, found, lead)
            )
            if proof := sentences.certificate_sentence(own):
                st.caption(proof)
            show_notes(own.notes)
    return own


def show_curve(result: BoostResult, scenario: OpenScenario, own: BoostResult | None) -> None:
    st.subheader("What each further boost brings", anchor=False)
    chart(
        gain_curve(result, scenario.unit, own=own, wanted=scenario.settings.wanted_gain),
        lambda: curve_table(result, own),
        name="gain-by-boosts",
        alt="The gain against the number of boosts",
    )
