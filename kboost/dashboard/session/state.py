"""What one visitor has: a scenario and jobs. All of it lives in that visitor's session alone."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from kboost.dashboard.session.jobs import Job, JobBoard
from kboost.dashboard.session.recipe import Recipe
from kboost.dashboard.session.scenario import OpenScenario
from kboost.figures.network.excerpt import Atlas

OWN_NETWORKS_KEPT = 3


@dataclass(eq=False)
class Change:
    """A slow change of scenario. `work` returns a new scenario, or the settings to update."""

    label: str
    work: Callable[[Job], OpenScenario | dict[str, Any]]
    done: str = ""  # a message for when it has been made
    first: bool = False  # until it is made, the scenario is a stand-in that no page should show


@dataclass
class Visitor:
    scenario: OpenScenario
    board: JobBoard = field(default_factory=JobBoard)
    change: Change | None = None
    attempt: Recipe | None = None  # the network last asked for, until it is in place
    previous: OpenScenario | None = None  # before the network last changed
    own: dict[str, OpenScenario] = field(
        default_factory=dict
    )  # networks that are no sample, by name
    message: str | None = None  # why the last request was refused
    page: str = ""
    per_network: dict[str, Any] = field(default_factory=dict)


def visitor() -> Visitor:
    return st.session_state["visitor"]


def current() -> OpenScenario:
    return visitor().scenario


def job_board() -> JobBoard:
    return visitor().board


def per_network() -> dict[str, Any]:
    """A place for a page's own state, such as a clicked node, that a new network empties."""
    return visitor().per_network


def atlas(view: str = "boost") -> Atlas:
    """Where a view draws the current network's nodes. Fetch it outside a job, use it inside."""
    return per_network().setdefault(f"atlas-{view}", Atlas(current().network))


def update(**settings: Any) -> None:
    """Change some `Settings`. Call it from a widget's callback, or follow it with `st.rerun`."""
    replace(current().changed(**settings))


def replace(scenario: OpenScenario) -> None:
    """Put a whole scenario in place of the current one."""
    me = visitor()
    if scenario.network is not me.scenario.network:
        me.previous = me.scenario
        me.per_network = {}
        me.board.clear()
        me.change = me.attempt = None
    me.scenario, me.message = scenario, None
    if scenario.sample is None:
        me.own.pop(scenario.network.name, None)
        me.own[scenario.network.name] = scenario
        for name in list(me.own)[:-OWN_NETWORKS_KEPT]:
            del me.own[name]


def request(change: Change) -> None:
    """Have the frame make a change in the background. If it fails, the scenario stays."""
    visitor().change, visitor().message = change, None


def refuse(error: object) -> None:
    """Show why a callback could not do what was asked, until the next change."""
    visitor().message = str(error)
