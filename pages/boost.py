"""The home page: whom to boost, what it brings, and how sure that is."""

import streamlit as st

from kboost.dashboard import boost_controls, boost_views, downloads, node_panel
from kboost.dashboard.frame import open_page
from kboost.dashboard.text import finding, plain
from kboost.dashboard.widgets import side_by_side
from kboost.figures import wording

scenario = open_page(
    "Whom should you boost?",
    "A campaign starts with its **seeds** and passes from friend to friend. A **boost**, such as "
    "a coupon, makes one person easier to convince.",
    ignores=["k"] if boost_controls.asks_fewest() else [],
)
boost_controls.show(scenario)

outcome = boost_views.run_boost(scenario)
if outcome.value is None:
    st.stop()
answer, answered, stale = outcome.value, outcome.scenario, outcome.stale
boost_views.show_answer(answer.result, answered.unit)

left, right = side_by_side("picture", wide_left=True)
with left:
    boost_views.show_graph(answer, answered, stale=stale)
with right:
    if (person := node_panel.selected_node()) is None:
        boost_views.show_ranking(answer)
    else:
        node_panel.show(person, answer, answered, stale=stale)

left, right = side_by_side("curve", wide_left=True)
with right:
    own = boost_views.show_own_set(answer, answered, stale=stale)
with left:
    if answer.result.boosted:
        boost_views.show_curve(answer.result, answered, own)

downloads.show(answer, answered)
st.caption(wording.basis_sentence(answer.result))
finding(plain(wording.finding_sentence(answer.result, answered.settings)))
