"""Which sample the PRR-graphs page teaches with: the paper's, or one from the visitor's network."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import LinkedState
from kboost.dashboard.shell.address import keep_in_address
from kboost.dashboard.shell.model_settings import stop_unless_plain, stop_unless_sure_starts
from kboost.dashboard.shell.node_lists import MAX_OPTIONS
from kboost.dashboard.shell.present import from_link, number_in_link, presenting
from kboost.dashboard.views.editor.dialog import edit_button
from kboost.dashboard.widgets.controls import page_setting
from kboost.dashboard.widgets.running import run_job
from kboost.figures.prr.layout import Positions, layout_of
from kboost.model.checks import one_of
from kboost.studies.prr.examples import Example, draw_example, figure_2

SOURCES = {"paper": "The paper's Figure 2", "own": "Your network"}
KINDS = {
    "boostable": "Boostable",
    "joint": "Two boosts together",
    "activated": "Activated",
    "hopeless": "Hopeless",
    "any": "As it comes",
}
FIGURES = {1: "figure-2-k1", 2: "figure-2", 3: "figure-2-k3"}  # by k, as a link names them
ALL_CONTROLS = ("seeds", "k", "beta")


@dataclass(frozen=True, eq=False)
class Lesson:
    key: Hashable
    example: Example
    layout: Positions
    public: bool  # it comes from a sample network, so that its names may stand in the address


@dataclass
class SampleChoice(LinkedState):
    source: str = "paper"
    k: int = 2  # for the paper's
    kind: str = "boostable"  # for the visitor's
    network: str | None = None  # the fingerprint of the last that this page was open with

    def read_link(self, name: str) -> None:
        if one_of(name, "example", [*FIGURES.values(), *KINDS]) in KINDS:
            self.source, self.kind = "own", name
        else:
            self.source, self.k = "paper", next(k for k in FIGURES if FIGURES[k] == name)


@dataclass
class OwnSample(LinkedState):
    root: str | None = None
    number: int = 0


def ignored_controls() -> tuple[str, ...]:
    """Call it before `open_page`. Picking another network means that it is to be shown."""
    choice = state.for_workspace(SampleChoice)
    if choice.network not in (None, state.current().network.fingerprint):
        choice.source = "own"
    from_link("example", choice.read_link)
    return () if choice.source == "own" else ALL_CONTROLS


def choose_lesson(shared: OpenScenario) -> tuple[OpenScenario, Lesson | None]:
    """Draw the controls. Returns the scenario that the page is about, and the sample if ready."""
    choice, own = state.for_workspace(SampleChoice), state.for_network(OwnSample)
    network, on_paper = shared.network, choice.source == "paper"
    choice.network = network.fingerprint
    from_link(
        "root", lambda name: setattr(own, "root", network.labels[network.nodes_of(name, "root")[0]])
    )
    from_link("draw", lambda text: setattr(own, "number", number_in_link(text, "draw")))
    scenario = OpenScenario.of_sample("figure-2").changed(k=choice.k) if on_paper else shared
    keep_in_address(
        example=FIGURES[choice.k] if on_paper else choice.kind,
        root=own.root if not on_paper and shared.sample else None,
        draw=own.number + 1 if not on_paper and own.number else None,
    )
    if not presenting():
        _show_controls(scenario, choice, own)
    if on_paper:
        return scenario, _lesson(choice.k, scenario, figure_2(choice.k))
    stop_unless_sure_starts(shared, "PRR-graphs")
    if not shared.settings.seeds:
        st.info("Choose at least one seed in the sidebar: a campaign has to start somewhere.")
        st.stop()
    stop_unless_plain(shared.settings, "PRR-graphs")
    return shared, _own_lesson(shared, choice.kind, own.root, own.number)


def _show_controls(scenario: OpenScenario, choice: SampleChoice, own: OwnSample) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        page_setting(
            st.segmented_control,
            "Take the sample from",
            choice,
            "source",
            options=list(SOURCES),
            format_func=SOURCES.__getitem__,
            required=True,
            label_visibility="collapsed",
        )
        if choice.source == "paper":
            page_setting(
                st.selectbox,
                "Boosts allowed",
                choice,
                "k",
                options=list(FIGURES),
                format_func=lambda k: f"{k} boost{'s' * (k > 1)} allowed",
                label_visibility="collapsed",
                width=170,
            )
        else:
            _own_controls(scenario, choice, own)
        edit_button(scenario)


def _own_controls(scenario: OpenScenario, choice: SampleChoice, own: OwnSample) -> None:
    network = scenario.network
    browsable = network.n <= MAX_OPTIONS
    page_setting(
        st.selectbox,
        "Kind of sample",
        choice,
        "kind",
        options=list(KINDS),
        format_func=KINDS.__getitem__,
        label_visibility="collapsed",
        width=180,
    )
    page_setting(
        st.selectbox,
        "Root",
        own,
        "root",
        options=[None, *(network.labels if browsable else filter(None, [own.root]))],
        format_func=lambda label: "Any root" if label is None else label,
        placeholder="Any root",
        accept_new_options=not browsable,
        label_visibility="collapsed",
        width=140,
    )
    st.button(
        "Draw another",
        icon=":material/casino:",
        help="A sample small enough to draw is preferred, except under “As it comes”.",
        on_click=lambda: setattr(own, "number", own.number + 1),
    )


def _own_lesson(scenario: OpenScenario, kind: str, root: str | None, number: int) -> Lesson | None:
    network, settings = scenario.network, scenario.settings
    key = (scenario.key(), kind, root, number)

    def draw(job: Job) -> Lesson:
        wanted: dict[str, Any] = {
            "kind": None if kind == "any" else kind,
            "root": root,
            "number": number,
        }
        options = scenario.options(job) | wanted
        return _lesson(key, scenario, draw_example(network, settings.seeds, settings.k, **options))

    return run_job("prr-example", key, draw, label="Drawing a sample", keep_stale=False).value


def _lesson(key: Hashable, scenario: OpenScenario, example: Example) -> Lesson:
    return Lesson(key, example, layout_of(example), scenario.sample is not None)
