"""All that one visitor has: networks, settings, the pages' own state and jobs. No widgets here."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from kboost.dashboard.session.jobs import Job, JobBoard
from kboost.dashboard.session.recipe import Recipe
from kboost.dashboard.session.scenario import OpenScenario

OWN_NETWORKS_KEPT = 3


@dataclass(eq=False)
class Change:
    """A slow change of scenario. `work` returns a new scenario, or the settings to update."""

    label: str
    work: Callable[[Job], OpenScenario | dict[str, Any]]
    done: str = ""  # a message for when it has been made
    first: bool = False  # until it is made, the scenario is a stand-in that no page should show


@dataclass(eq=False)
class Workspace:
    scenario: OpenScenario
    board: JobBoard = field(default_factory=JobBoard)
    change: Change | None = None
    attempt: Recipe | None = None  # the network last asked for, until it is in place
    previous: OpenScenario | None = None  # before the network last changed
    own: dict[str, OpenScenario] = field(default_factory=dict)  # networks that are no sample
    message: str | None = None  # why the last request was refused
    page: str = ""
    # The pages' own state, each under its class.
    network_states: dict[type, Any] = field(default_factory=dict)
    lasting_states: dict[type, Any] = field(default_factory=dict)

    def replace(self, scenario: OpenScenario) -> None:
        """Put a scenario in place, and drop what was made for another network."""
        if scenario.network is not self.scenario.network:
            self.previous = self.scenario
            self.network_states = {}
            self.board.clear()
            self.change = self.attempt = None
        self.scenario, self.message = scenario, None
        if scenario.sample is None:
            self.own.pop(scenario.network.name, None)
            self.own[scenario.network.name] = scenario
            for name in list(self.own)[:-OWN_NETWORKS_KEPT]:
                del self.own[name]
