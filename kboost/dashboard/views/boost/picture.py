"""The picture of the answer in its network."""

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost import follow_ups
from kboost.dashboard.views.boost.answers import Answer
from kboost.dashboard.views.boost.node_panel import select, selected_node
from kboost.dashboard.views.boost.page_state import BoostState
from kboost.dashboard.views.details.groups import coloured_by_group
from kboost.dashboard.widgets.graph_view import graph_view
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.study_controls import switch
from kboost.figures.network.drawing import Drawing
from kboost.figures.network.excerpt import Excerpt
from kboost.figures.network.network_drawings import (
    AROUND_RESULT,
    draw_roles,
    left_out_sentence,
    with_chances,
    with_edges_of,
)
from kboost.model.fitted.deadline import deadline_in_words

VIEWS = {"gain": "Who gains", "chance": "Who is reached", "campaign": "Play one campaign"}
BY_GROUP = {"groups": "By group"}
GRAPH_HEIGHT = 330


def show_graph(answer: Answer, scenario: OpenScenario, *, stale: bool) -> None:
    atlas, selected = state.atlas(), selected_node()
    with st.container(gap=None):
        view = switch(
            "Show",
            VIEWS | BY_GROUP if scenario.network.attributes else VIEWS,
            key="view",
            labelled=False,
        )
        excerpt = run_job(
            "boost-picture",
            answer.key,
            lambda job: atlas.around_result(answer.result),
            label="Drawing",
            keep_stale=False,
        ).value
    if excerpt is None:
        return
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
            played = _campaign(answer, scenario, excerpt, drawing)
        if view == "groups":
            drawing = coloured_by_group(drawing, excerpt)
        if left_out := left_out_sentence(drawing, excerpt, AROUND_RESULT):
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


def _campaign(
    answer: Answer, scenario: OpenScenario, excerpt: Excerpt, base: Drawing
) -> Drawing | None:
    kept = state.for_network(BoostState)
    number = kept.campaign
    campaign = run_job(
        "campaign",
        (answer.key, number),
        lambda job: follow_ups.replay(scenario, answer.result, excerpt, base, number, job),
        label="Playing a campaign",
        keep_stale=False,
    ).value
    if campaign is None:
        return None
    typical = f", the most typical of the first {campaign.among}" if campaign.among > 1 else ""
    deadline = scenario.settings.deadline
    in_time = "" if deadline is None else f" within {deadline_in_words(deadline)}"
    in_time = in_time.replace("within", "within roughly") if isinstance(deadline, str) else in_time
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"Campaign {campaign.number}{typical}. It is played twice with the same luck, and "
            f"the boosts reach {campaign.after - campaign.before:,} more{in_time}. Single "
            "campaigns vary a lot around the average.",
            width="stretch",
        )
        st.button(
            "Play another",
            icon=":material/casino:",
            on_click=lambda: setattr(kept, "campaign", campaign.number + 1),
        )
    return campaign.drawing
