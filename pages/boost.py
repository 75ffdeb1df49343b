"""The home page: whom to boost, what it brings, and how sure that is."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.views.boost import (
    controls,
    curves,
    exports,
    headline,
    lists,
    node_panel,
    own_set,
    picture,
    pins,
)
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.text import finding, plain
from kboost.figures import sentences
from kboost.figures.basis import with_basis

scenario = open_page(
    "Whom should you boost?",
    "A campaign starts with its **seeds** and passes from friend to friend. A **boost**, such as "
    "a coupon, makes one person easier to convince.",
    ignores=controls.ignored_controls,
)
top_row = controls.show(scenario)

outcome = headline.run_boost(scenario)
if outcome.value is None:
    st.stop()
answer, answered, stale = outcome.value, outcome.scenario, outcome.stale
with st.container(border=True, gap="xsmall", key="answer"):
    headline.show_answer(answer, answered)
with top_row:
    pins.show(answer, answered)

left, right = side_by_side("picture", wide_right=True)
with left:
    if (person := node_panel.selected_node()) is None:
        lists.show_lists(answer, answered)
    else:
        node_panel.show(person, answer, answered, stale=stale)
with right:
    picture.show_graph(answer, answered, stale=stale)

left, right = side_by_side("curve", wide_right=True)
with left:
    own = own_set.show_own_set(answer, answered, stale=stale)
with right:
    if answer.result.boosted:
        curves.show_curves(answer, answered, own, stale=stale)

headline.show_basis(answer.result)
exports.show_exports(answer, answered)
result = with_basis(answer.result, answered.network, answered.settings)
finding(plain(sentences.finding_sentence(result)))
if not stale:
    headline.complete(answer, answered)
