"""Which sample the PRR-graphs page teaches with: the paper's, or one from the visitor's network."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from kboost.dashboard.session import state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.sidebar import MAX_OPTIONS
from kboost.dashboard.widgets.running import run_job
from kboost.figures.prr.layout import Positions, layout_of
from kboost.figures.prr.slides import Slide, slides_of
from kboost.studies.prr.examples import Example, draw_example, figure_2

SOURCES = {"paper": "The paper's Figure 2", "own": "Your network"}
KINDS = {
    "boostable": "Boostable",
    "joint": "Two boosts together",
    "activated": "Activated",
    "hopeless": "Hopeless",
    "any": "As it comes",
}
ALL_CONTROLS = ("seeds", "k", "beta")


@dataclass(frozen=True, eq=False)
class Lesson:
    key: Hashable
    example: Example
    layout: Positions
    slides: list[Slide]
    pair: tuple[int, int] | None  # two boosts that work only together
    eligible: Collection[str]


@dataclass
class SampleState:
    seen: bool = False  # whether this page has been open with this network
    number: int = 0  # of the sample to draw


def ignored_controls() -> tuple[str, ...]:
    """Call it before `open_page`. Picking another network here means that it is to be shown."""
    if not state.for_network(SampleState).seen and st.session_state.get("prr-visited"):
        st.session_state["prr-source"] = "own"
    return () if st.session_state.setdefault("prr-source", "paper") == "own" else ALL_CONTROLS


def choose_lesson(shared: OpenScenario) -> tuple[OpenScenario, Lesson | None]:
    """Draw the controls. Returns the scenario that the page is about, and the sample if ready."""
    state.for_network(SampleState).seen = st.session_state["prr-visited"] = True
    with (row := st.container(horizontal=True, vertical_alignment="bottom")):
        source = st.segmented_control(
            "Take the sample from",
            list(SOURCES),
            format_func=SOURCES.__getitem__,
            key="prr-source",
            required=True,
            persist_state="session",
        )
        if source == "paper":
            k = st.segmented_control(
                "Boosts allowed (k)",
                [1, 2, 3],
                default=2,
                key="prr-k",
                required=True,
                persist_state="session",
            )
            st.caption("The sidebar applies to *Your network* only.")
    with st.container():
        if source == "paper":
            paper = OpenScenario.of_sample("figure-2").changed(k=k)
            return paper, _lesson(k, paper, figure_2(paper.settings.k))
        if not shared.settings.seeds:
            st.info("Choose at least one seed in the sidebar: a campaign has to start somewhere.")
            st.stop()
        return shared, _own_lesson(shared, row)


def _own_lesson(scenario: OpenScenario, row: DeltaGenerator) -> Lesson | None:
    network, settings, kept = scenario.network, scenario.settings, state.for_network(SampleState)
    number, browsable = kept.number, network.n <= MAX_OPTIONS
    with row:
        kind = st.selectbox(
            "Kind of sample",
            list(KINDS),
            format_func=KINDS.__getitem__,
            key="prr-kind",
            persist_state="session",
            width=200,
            help="**Activated**: the campaign reaches the root with no boost. **Hopeless**: not "
            "even with k boosts. **Boostable**: only with boosts. For each, a sample small enough "
            "to draw is preferred; **As it comes** takes the first, whatever it is.",
        )
        root = st.selectbox(
            "Root",
            network.labels if browsable else (),
            index=None,
            placeholder="Anyone" if browsable else "Type a name",
            accept_new_options=not browsable,
            key=f"prr-root-{network.fingerprint}",
            persist_state="session",
            width=200,
            help="The person whom the sample asks about.",
        )
        st.button(
            "Draw another",
            icon=":material/casino:",
            on_click=lambda: setattr(kept, "number", number + 1),
        )
    key = (scenario.key(), kind, root, number)

    def draw(job: Job) -> Lesson:
        wanted = {"kind": None if kind == "any" else kind, "root": root, "number": number}
        options = scenario.options(job) | wanted
        return _lesson(key, scenario, draw_example(network, settings.seeds, settings.k, **options))

    return run_job("prr-example", key, draw, label="Drawing a sample", keep_stale=False).value


def _lesson(key: Hashable, scenario: OpenScenario, example: Example) -> Lesson:
    pair, eligible = example.trace.final.joint_pair(), scenario.members("eligible")
    return Lesson(key, example, layout_of(example), slides_of(example), pair, eligible)
