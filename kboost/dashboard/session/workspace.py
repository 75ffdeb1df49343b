"""All that one visitor has: networks, settings, the pages' own state and jobs. No widgets here."""

from __future__ import annotations

import copy
import secrets
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakKeyDictionary

from kboost.dashboard.session.jobs import Job, JobBoard, size_of
from kboost.dashboard.session.scenario import OpenScenario
from kboost.io.recipe import Recipe, Upload
from kboost.model.network import Network

OWN_NETWORKS_KEPT = 3

_network_bytes: WeakKeyDictionary[Network, int] = WeakKeyDictionary()


@dataclass(eq=False)
class Change:
    """A slow change of scenario. `work` returns a new scenario, or the settings to update."""

    label: str
    work: Callable[[Job], OpenScenario | dict[str, Any]]
    done: str = ""  # a message for when it has been made
    first: bool = False  # until it is made, the scenario is a stand-in that no page should show


class LinkedState:
    """The base of a page's state that its address holds. A link starts such state afresh."""


@dataclass(eq=False)
class Workspace:
    scenario: OpenScenario
    key: str = field(init=False, repr=False, default_factory=lambda: secrets.token_urlsafe(16))
    board: JobBoard = field(default_factory=JobBoard)
    change: Change | None = None
    attempt: Recipe | None = None  # the network last asked for, until it is in place
    previous: OpenScenario | None = None  # before the network last changed
    own: dict[str, OpenScenario] = field(default_factory=dict)  # networks that are no sample
    message: str | None = None  # why the last request was refused
    page: str = ""
    replaces_expired: bool = False  # until the visitor has been told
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
            self.replaces_expired = False
        self.scenario, self.message = scenario, None
        if scenario.sample is None:
            self.own.pop(scenario.network.name, None)
            self.own[scenario.network.name] = scenario
            for name in list(self.own)[:-OWN_NETWORKS_KEPT]:
                del self.own[name]

    def open_link(self, scenario: OpenScenario) -> None:
        """Put a link's scenario in place, and every key that a link may lack at its default."""
        if scenario is not self.scenario and scenario.network is self.scenario.network:
            scenario = scenario.pinning(self.scenario.pinned)
        self.replace(scenario)
        for states in (self.network_states, self.lasting_states):
            for kind in [kind for kind in states if issubclass(kind, LinkedState)]:
                del states[kind]

    def copy(self) -> Workspace:
        """For a second tab: with its own key and jobs, so that neither disturbs the other."""
        return replace(
            self,
            board=JobBoard(),
            own=dict(self.own),
            network_states=_copied(self.network_states),
            lasting_states=_copied(self.lasting_states),
        )

    def scenarios(self) -> list[OpenScenario]:
        return [each for each in (self.scenario, self.previous, *self.own.values()) if each]

    def result_bytes(self) -> int:
        """Roughly the memory of all but the networks and the files that they came from."""
        unread = self.attempt.source if self.attempt else None
        kept = [self.network_states, self.lasting_states, unread]
        return self.board.held_bytes() + size_of(kept)


def data_sizes(scenarios: Iterable[OpenScenario]) -> dict[int, int]:
    """Roughly the bytes of each network and uploaded file, by its `id`."""
    sizes = {}
    for scenario in scenarios:
        recipe = scenario.recipe or Recipe(scenario.network)
        for part in (scenario.network, recipe.source, recipe.node_table, recipe.log):
            if isinstance(part, Upload):
                sizes[id(part)] = len(part.data)
            elif part is not None:
                if part not in _network_bytes:
                    _network_bytes[part] = size_of(vars(part))
                sizes[id(part)] = _network_bytes[part]
    return sizes


def _copied(states: dict[type, Any]) -> dict[type, Any]:
    """Lists, sets and dictionaries are copied too. What they hold is shared."""
    copies = {kind: copy.copy(state) for kind, state in dict(states).items()}
    for state in copies.values():
        for name, value in vars(state).items():
            if isinstance(value, list | set | dict):
                setattr(state, name, value.copy())
    return copies
