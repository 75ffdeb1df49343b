"""All that one visitor has: networks, settings, the pages' own state and jobs. No widgets here."""

from __future__ import annotations

import copy
import itertools
import secrets
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakKeyDictionary

from kboost.dashboard.session import links
from kboost.dashboard.session.jobs import Job, JobBoard, size_of
from kboost.dashboard.session.scenario import OpenScenario
from kboost.io.recipe import Recipe, Upload
from kboost.io.samples import DEFAULT_SAMPLE, SAMPLES
from kboost.model.network import Network

_network_bytes: WeakKeyDictionary[Network, int] = WeakKeyDictionary()


@dataclass(eq=False)
class Change:
    """A slow change of scenario. `work` returns a new scenario, or the settings to update."""

    label: str
    work: Callable[[Job], OpenScenario | dict[str, Any]]
    done: str = ""  # a message for when it has been made
    first: bool = False  # until it is made, the scenario is a stand-in that no page should show
    # Where the work starts from a scenario: that one, and a way to ask anew if it has changed.
    basis: OpenScenario | None = None
    repeat: Callable[[], object] | None = None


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
    # The work on each network, as it was left. Only the visitor removes any.
    own: dict[str, OpenScenario] = field(default_factory=dict)  # by title
    samples: dict[str, OpenScenario] = field(default_factory=dict)  # by the sample's name
    message: str | None = None  # why the last request was refused
    page: str = ""
    replaces_expired: bool = False  # until the visitor has been told
    # The pages' own state, each under its class.
    network_states: dict[type, Any] = field(default_factory=dict)
    lasting_states: dict[type, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._keep(self.scenario)

    def replace(self, scenario: OpenScenario) -> None:
        """Put a scenario in place. The work on any other network is kept, but not its results."""
        if scenario.network is not self.scenario.network:
            self.previous = self.scenario
            self.network_states = {}
            self.board.clear()
            self.change = self.attempt = None
            self.replaces_expired = False
        self.scenario, self.message = scenario, None
        self._keep(scenario)

    def undo(self) -> None:
        """Go back to the network and the settings before the last change of network."""
        if (earlier := self.previous) is not None:
            undone = self.scenario
            self.replace(earlier.noting(()))
            self.previous = undone

    def open_sample(self, name: str) -> None:
        self.replace(self._sample(name))

    def title_of(self, scenario: OpenScenario) -> str:
        """A scenario's place in `own`: that of its earlier version, or else one that is free."""
        name = scenario.network.name
        for title, kept in self.own.items():
            if kept.origin is scenario.origin and kept.network.name == name:
                return title
        titles = (name if number == 1 else f"{name} ({number})" for number in itertools.count(1))
        return next(t for t in titles if t not in self.own or _is_alike(self.own[t], scenario))

    def remove(self, scenario: OpenScenario) -> None:
        """Give up one of the visitor's own networks. Undo brings it back."""
        title = self.title_of(scenario)
        if self.scenario.sample is None and self.title_of(self.scenario) == title:
            others = [kept for name, kept in self.own.items() if name != title]
            self.replace(others[-1] if others else self._sample(DEFAULT_SAMPLE))
            self.previous = scenario
        self.own.pop(title, None)

    def open_link(self, scenario: OpenScenario) -> None:
        """Put a link's scenario in place, and every key that a link may lack at its default."""
        before, displaced = self.scenario, self.samples.get(scenario.sample or "")
        if displaced is not None and displaced is not scenario:
            scenario = scenario.pinning(displaced.pinned)
            if _has_more_than_a_link(displaced):
                aside = replace(displaced, sample=None, recipe=None, origin=object())
                self._keep(aside)
                where = f"“{self.title_of(aside)} (yours)”"
                notice = f"The link has settings of its own. Your earlier ones are in {where}."
                scenario = scenario.noting([notice])
        self.replace(scenario)
        if scenario.settings != before.settings:
            self.previous = before
        for states in (self.network_states, self.lasting_states):
            for kind in [kind for kind in states if issubclass(kind, LinkedState)]:
                del states[kind]

    def _sample(self, name: str) -> OpenScenario:
        return self.samples.get(name) or OpenScenario.of_sample(name)

    def _keep(self, scenario: OpenScenario) -> None:
        title = self.title_of(scenario)
        if scenario.sample is None:
            self.own[title] = scenario
            return
        self.samples[scenario.sample] = scenario
        if title in self.own and self.own[title].origin is scenario.origin:
            del self.own[title]  # its revisions have been taken back

    def copy(self) -> Workspace:
        """For a second tab: with its own key and jobs, so that neither disturbs the other."""
        return replace(
            self,
            board=JobBoard(),
            own=dict(self.own),
            samples=dict(self.samples),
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


def _is_alike(one: OpenScenario, other: OpenScenario) -> bool:
    """Whether nothing is lost if one takes the other's place, as when a file is opened twice."""
    return (
        one.network.fingerprint == other.network.fingerprint
        and one.network.attributes == other.network.attributes
        and (one.settings, one.pinned) == (other.settings, other.pinned)
        and vars(one.intent) == vars(other.intent)
    )


def _has_more_than_a_link(scenario: OpenScenario) -> bool:
    usual = vars(SAMPLES[scenario.sample or DEFAULT_SAMPLE].settings())
    chosen = {name for name, value in vars(scenario.settings).items() if value != usual[name]}
    return not chosen <= set(links.KEYS)


def data_sizes(scenarios: Iterable[OpenScenario]) -> dict[int, int]:
    """Roughly the bytes of each network and uploaded file, by its `id`."""
    sizes = {}
    for scenario in scenarios:
        recipe = scenario.recipe or Recipe(scenario.network)
        for part in (scenario.network, recipe.source, *recipe.files):
            if isinstance(part, Upload):
                sizes[id(part)] = len(part.data)
            else:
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
