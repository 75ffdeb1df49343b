"""Which tree the Trees page works on: the loaded network, a generated tree, or a preset."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.controls import mirror
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.text import show_error
from kboost.model.errors import InputError
from kboost.model.settings import Settings
from kboost.studies.trees import GeneratedTree
from kboost.trees.structure import is_forest, require_forest

SOURCES = {  # title, and the sidebar's controls that have no bearing on it
    "loaded": ("Loaded", ()),
    "generated": ("Generated", ("seeds", "k")),
    "paper": ("The paper's", ("seeds", "k", "beta")),
    "trap": ("Where greedy loses", ("seeds", "k", "beta")),
}
SHAPES = {"binary-tree": "Binary", "random-tree": "Random", "star": "Star", "path": "Path"}
PROBABILITIES: dict[str | float, str] = {
    0.3: "All 30%",
    0.1: "All 10%",
    0.5: "All 50%",
    "trivalency": "Trivalency",
    "weighted-cascade": "1 / neighbours",
}
MAX_NODES = 20_000
PAPER_K = 50


@dataclass(frozen=True)
class ChosenTree:
    scenario: OpenScenario  # the shared one only for the loaded network
    recipe: GeneratedTree | None = None


@dataclass
class TreeChoice:
    source: str = ""  # one of `SOURCES`, once the page has been open
    draws: int = 0


def ignored_controls() -> tuple[str, ...]:
    """The sidebar's controls to grey out."""
    return SOURCES[_source()][1]


def choose_tree(shared: OpenScenario) -> ChosenTree:
    """Draw the controls and return their tree. The page stops here while there is none."""
    source = _source()
    mirror(
        st.segmented_control,
        "Which tree?",
        source,
        lambda name: setattr(state.for_network(TreeChoice), "source", name),
        key="trees-source",
        options=list(SOURCES),
        format_func=lambda name: SOURCES[name][0],
        required=True,
    )
    with st.container():
        if source == "loaded":
            return _loaded(shared)
        if source == "trap":
            st.caption(
                "Each bait pays at once. The two gates lead to far more, but only together: "
                "boost *gate1*, and watch the gain of *gate2*."
            )
            return ChosenTree(OpenScenario.of_sample("greedy-trap"))
        if source == "paper":
            recipe, k = GeneratedTree(), PAPER_K
            st.caption(
                f"A complete binary tree of {recipe.nodes:,} people, in which each edge convinces "
                f"with a chance of 10%, 1% or 0.1%. It has {recipe.seeds} well-placed seeds "
                f"(chosen by IMM) and {k} boosts."
            )
        else:
            recipe, k = _recipe_controls(shared)
        return _generated(shared, recipe, k)


def _source() -> str:
    kept = state.for_network(TreeChoice)
    if not kept.source:
        kept.source = "loaded" if is_forest(state.current().network) else "generated"
    return kept.source


def _loaded(shared: OpenScenario) -> ChosenTree:
    try:
        require_forest(shared.network, "This page")
    except InputError as refusal:
        show_error(refusal)
        st.caption("Choose another tree above, or a network that is a tree in the sidebar.")
        st.stop()
    if not shared.settings.seeds:
        st.info("Choose at least one seed in the sidebar: a campaign has to start somewhere.")
        st.stop()
    st.caption("The network in the sidebar, with its seeds and settings.")
    return ChosenTree(shared)


def _recipe_controls(shared: OpenScenario) -> tuple[GeneratedTree, int]:
    def control(name: str, width: int = 110) -> dict[str, Any]:
        return {"key": f"trees-{name}", "persist_state": "session", "width": width}

    with st.container(horizontal=True, vertical_alignment="bottom"):
        shape = st.selectbox("Shape", SHAPES, format_func=SHAPES.__getitem__, **control("shape"))
        probability = st.selectbox(
            "Chance to convince",
            PROBABILITIES,
            format_func=PROBABILITIES.__getitem__,
            help="How likely one neighbour is to convince another. Trivalency, as in the paper, "
            "draws 10%, 1% or 0.1% for each edge.",
            **control("probability", 170),
        )
        nodes = st.number_input("People", 2, MAX_NODES, 31, **control("nodes"))
        seeds = st.number_input("Best seeds", 1, MAX_NODES, 2, **control("seeds"))
        k = st.number_input("Boosts", 1, MAX_NODES, 4, **control("k"))
        if (shape == "random-tree" or probability == "trivalency") and st.button("Draw again"):
            state.for_network(TreeChoice).draws += 1
    st.caption(
        "IMM picks the seeds that spread furthest. Of the sidebar's settings, only β and the "
        "random seed apply to this tree."
    )
    random_seed = shared.settings.random_seed + state.for_network(TreeChoice).draws
    beta = shared.settings.beta or shared.network.beta
    return GeneratedTree(shape, nodes, seeds, probability, beta, random_seed), k


def _generated(shared: OpenScenario, recipe: GeneratedTree, k: int) -> ChosenTree:
    def build(job: Job) -> OpenScenario:
        machine = {name: shared.options()[name] for name in ("threads", "scheduler")}
        network, seeds = recipe.build(job.progress, **machine)
        return OpenScenario(network, Settings(seeds=tuple(seeds), random_seed=recipe.random_seed))

    built = run_job("trees-build", recipe, build, label="Growing the tree", keep_stale=False).value
    if built is None:
        st.stop()
    return ChosenTree(built.changed(k=k), recipe)
