"""The home page: whom to boost, what it brings, and how sure that is."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.views.boost import controls, node_panel, sections
from kboost.dashboard.widgets import downloads
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.text import finding, plain
from kboost.figures import sentences

scenario = open_page(
    "Whom should you boost?",
    "A campaign starts with its **seeds** and passes from friend to friend. A **boost**, such as "
    "a coupon, makes one person easier to convince.",
    ignores=["k"] if controls.asks_fewest() else [],
)
controls.show(scenario)

outcome = sections.run_boost(scenario)
if outcome.value is None:
    st.stop()
answer, answered, stale = outcome.value, outcome.scenario, outcome.stale
sections.show_answer(answer.result, answered.unit)

left, right = side_by_side("picture", wide_left=True)
with left:
    sections.show_graph(answer, answered, stale=stale)
with right:
    if (person := node_panel.selected_node()) is None:
        sections.show_ranking(answer)
    else:
        node_panel.show(person, answer, answered, stale=stale)

left, right = side_by_side("curve", wide_left=True)
with right:
    own = sections.show_own_set(answer, answered, stale=stale)
with left:
    if answer.result.boosted:
        sections.show_curve(answer.result, answered, own)

downloads.show(answer, answered)
st.caption(sentences.basis_sentence(answer.result))
finding(plain(sentences.finding_sentence(answer.result, answered.settings)))
