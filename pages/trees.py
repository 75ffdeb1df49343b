"""Trees: exact chances and gains, and Greedy-Boost against DP-Boost and PRR-Boost."""

import streamlit as st

from kboost.dashboard.shell.address import keep_in_address
from kboost.dashboard.shell.present import open_lesson, presenting
from kboost.dashboard.views.trees.lesson import present_tree
from kboost.dashboard.views.trees.methods import conclusion, run_methods, show_methods, show_sweep
from kboost.dashboard.views.trees.picture import show_tree
from kboost.dashboard.views.trees.source import choose_tree, ignored_controls
from kboost.dashboard.widgets.text import finding

ignored = ignored_controls()
shared = open_lesson(
    "On a tree, how good is the greedy choice?",
    "In a tree, only one path joins any two people, so every figure can be computed exactly.",
    ignores=ignored,
    shows_network=not ignored,
    needs_seeds=False,
)
with st.container():
    chosen = choose_tree(shared)
tree = chosen.scenario

if presenting():
    present_tree(chosen)
else:
    keep_in_address(step=None)
    with st.container(gap=None):
        if (table := run_methods(tree)) is not None:
            finding(conclusion(tree, table))
    with st.container(gap="xsmall"):
        show_tree(chosen)

    st.subheader(f"What three methods do with k = {tree.settings.k:,}", anchor=False)
    show_methods(table)

    st.subheader("How boost and time scale", anchor=False)
    show_sweep(chosen)
