"""Which tree the Trees page works on: a generated one, a preset, or the visitor's network."""

from dataclasses import dataclass
from typing import NamedTuple

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import LinkedState
from kboost.dashboard.shell.address import keep_in_address
from kboost.dashboard.shell.model_settings import stop_unless_plain
from kboost.dashboard.shell.present import (
    LinkedField,
    from_link,
    keep_fields_in_address,
    presenting,
)
from kboost.dashboard.views.editor.dialog import edit_button
from kboost.dashboard.views.editor.edge_list import is_edited
from kboost.dashboard.widgets.controls import page_setting
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.text import show_error
from kboost.model.campaign.people import needs_seeds
from kboost.model.checks import one_of
from kboost.model.errors import InputError
from kboost.model.settings import Settings
from kboost.studies.trees import GeneratedTree
from kboost.trees.structure import is_forest, require_forest

PAPER_TREE, PAPER_K = GeneratedTree(), 50


class Source(NamedTuple):
    title: str
    caption: str
    ignores: tuple[str, ...] = ("seeds", "k", "beta")  # of the sidebar's controls
    sample: str | None = None


SOURCES = {  # as a link names them
    "generated": Source(
        "Generated",
        "Its seeds are those that spread furthest. Of the sidebar, β and the random seed apply.",
        ("seeds", "k"),
    ),
    "greedy-trap": Source(
        "Where greedy loses",
        "Each bait pays at once. The gates lead to far more, but only together: boost *gate1*, "
        "and watch the gain of *gate2*.",
        sample="greedy-trap",
    ),
    "paper-example": Source(
        "The paper's example",
        "The four people on whom the paper works out exact spreads.",
        sample="figure-star",
    ),
    "paper-experiment": Source(
        "Its experiment",
        f"The paper's binary tree of {PAPER_TREE.nodes:,} people, with {PAPER_TREE.seeds} "
        f"well-placed seeds. An edge convinces with a chance of 10%, 1% or 0.1%.",
    ),
    "network": Source("Your network", "The network in the sidebar, with its settings.", ()),
}
SHAPES = {"binary-tree": "Binary", "random-tree": "Random", "star": "Star", "path": "Path"}
PROBABILITIES: dict[str | float, str] = {
    0.3: "All 30%",
    0.1: "All 10%",
    0.5: "All 50%",
    "trivalency": "10%, 1% or 0.1%, at random",
    "weighted-cascade": "1 / neighbours",
}
MAX_NODES = 20_000
GENERATED_KEYS = {  # of a link
    "shape": LinkedField("shape", SHAPES),
    "chance": LinkedField("probability", PROBABILITIES),
    "people": LinkedField("nodes", range(2, MAX_NODES + 1)),
    "tree_seeds": LinkedField("seeds", range(1, MAX_NODES + 1)),
    "tree_k": LinkedField("k", range(1, MAX_NODES + 1)),
    "redraws": LinkedField("draws", range(1_000_000)),
}


@dataclass(frozen=True)
class ChosenTree:
    scenario: OpenScenario  # the shared one only for the visitor's network
    public: bool  # a link can bring this tree back, and its names are nobody's own
    recipe: GeneratedTree | None = None


@dataclass
class TreeChoice(LinkedState):
    source: str = ""  # one of `SOURCES`, once the page has been open


@dataclass
class TreeSettings(LinkedState):
    """Of the generated tree. It starts small enough for every person to have a name."""

    shape: str = "binary-tree"
    probability: str | float = 0.3
    nodes: int = 15
    seeds: int = 1
    k: int = 3
    draws: int = 0


def ignored_controls() -> tuple[str, ...]:
    """The sidebar's controls to grey out."""
    return SOURCES[_choice().source].ignores


def choose_tree(shared: OpenScenario) -> ChosenTree:
    """Draw the controls and return their tree. The page stops here while there is none."""
    choice, settings = _choice(), state.for_workspace(TreeSettings)
    source = SOURCES[choice.source]
    given = OpenScenario.of_sample(source.sample) if source.sample else shared
    keep_in_address(example=choice.source)
    if choice.source == "generated":
        keep_fields_in_address(settings, GENERATED_KEYS)
    else:
        keep_in_address(**dict.fromkeys(GENERATED_KEYS))
    if not presenting():
        _show_controls(choice, settings, given)
    if choice.source == "paper-experiment":
        return ChosenTree(_grown(shared, PAPER_TREE).changed(k=PAPER_K), True, PAPER_TREE)
    if choice.source == "generated":
        recipe = GeneratedTree(
            settings.shape,
            settings.nodes,
            settings.seeds,
            settings.probability,
            shared.settings.common_beta or shared.network.beta,
            shared.settings.random_seed + settings.draws,
        )
        tree = _grown(shared, recipe).changed(k=settings.k)
        return ChosenTree(tree, True, recipe)
    _require_tree(given)
    stop_unless_plain(given.settings, "The exact formulas for trees")
    return ChosenTree(given, given.sample is not None)


def _choice() -> TreeChoice:
    kept, me = state.for_network(TreeChoice), state.workspace()
    if not kept.source:
        # Whoever has just edited a cycle into a tree wants to be shown that cycle.
        own = is_forest(me.scenario.network) or is_edited(me.scenario.network)
        kept.source = "network" if own else "generated"
    if me.change is None:  # or else the network is about to change, and this choice to go
        from_link("example", lambda name: setattr(kept, "source", one_of(name, "example", SOURCES)))
    return kept


def _show_controls(choice: TreeChoice, settings: TreeSettings, given: OpenScenario) -> None:
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            page_setting(
                st.segmented_control,
                "Which tree?",
                choice,
                "source",
                options=list(SOURCES),
                format_func=lambda name: SOURCES[name].title,
                required=True,
                wrap=True,
                label_visibility="collapsed",
            )
            if choice.source == "generated":
                with st.popover("Shape and size", key="trees-shape"):
                    _settings_controls(settings)
            elif choice.source != "paper-experiment":
                edit_button(given)
        st.caption(SOURCES[choice.source].caption)


def _settings_controls(settings: TreeSettings) -> None:
    for label, name, titles in (
        ("Shape", "shape", SHAPES),
        ("Chance that a neighbour convinces", "probability", PROBABILITIES),
    ):
        options = {"options": list(titles), "format_func": titles.get}
        page_setting(st.selectbox, label, settings, name, **options)
    with st.container(horizontal=True):
        for label, name, least in (
            ("People", "nodes", 2),
            ("Seeds", "seeds", 1),
            ("Boosts", "k", 1),
        ):
            limits = {"min_value": least, "max_value": MAX_NODES, "width": 100}
            page_setting(st.number_input, label, settings, name, **limits)
    if settings.shape == "random-tree" or settings.probability == "trivalency":
        st.button("Draw again", on_click=lambda: setattr(settings, "draws", settings.draws + 1))


def _require_tree(scenario: OpenScenario) -> None:
    try:
        require_forest(scenario.network, "This page")
    except InputError as refusal:
        show_error(refusal)
        st.caption("Choose another tree, or a network that is a tree in the sidebar.")
        st.stop()
    if not scenario.settings.seeds and needs_seeds(scenario.network, scenario.settings):
        st.info("Choose at least one seed in the sidebar: a campaign has to start somewhere.")
        st.stop()


def _grown(shared: OpenScenario, recipe: GeneratedTree) -> OpenScenario:
    def build(job: Job) -> OpenScenario:
        machine = {name: shared.options()[name] for name in ("threads", "scheduler")}
        network, seeds = recipe.build(job.progress, **machine)
        return OpenScenario(network, Settings(seeds=tuple(seeds), random_seed=recipe.random_seed))

    built = run_job("trees-build", recipe, build, label="Growing the tree", keep_stale=False).value
    if built is None:
        st.stop()
    return built
