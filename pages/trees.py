"""Trees: exact chances and gains, and Greedy-Boost against DP-Boost and PRR-Boost."""

import streamlit as st

from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.views.trees.methods import (
    conclusion,
    epsilon_control,
    show_methods,
    show_sweep,
)
from kboost.dashboard.views.trees.picture import show_tree
from kboost.dashboard.views.trees.source import choose_tree, ignored_controls
from kboost.dashboard.widgets.text import finding

shared = open_page(
    "On a tree, how good is the greedy choice?",
    "In a tree, only one path joins any two people. Every figure can then be computed exactly, "
    "and a quick choice can be held against one that is provably near the best.",
    ignores=ignored_controls(),
    needs_seeds=False,
)
chosen = choose_tree(shared)
tree = chosen.scenario

st.subheader("Try it yourself", anchor=False)
with st.container():
    show_tree(tree)

st.subheader(f"What three methods do with k = {tree.settings.k:,}", anchor=False)
epsilon = epsilon_control()
table = show_methods(tree, epsilon)

st.subheader("How boost and time scale", anchor=False)
show_sweep(chosen, epsilon)

if table is not None:
    finding(conclusion(tree, table))
