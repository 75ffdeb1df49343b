"""A command's network and settings, from its flags and from a scenario file if it names one."""

import warnings
from argparse import Namespace
from dataclasses import dataclass, fields, replace
from typing import Any

from kboost.cli.summaries import warn_of_doubts
from kboost.io.nodes.lists import read_people, read_values
from kboost.io.nodes.money import read_amount
from kboost.io.nodes.prices import read_cost
from kboost.io.read import read_network
from kboost.io.samples import SAMPLES
from kboost.io.scenario import Scenario, is_scenario, load_scenario
from kboost.model.attributes import attributes_sentence
from kboost.model.errors import InputError, InputWarning
from kboost.model.ingest.roles import EDGES
from kboost.model.intent.declared import LISTS
from kboost.model.network import Network
from kboost.model.options import Terms
from kboost.model.progress import Progress
from kboost.model.settings import Settings

_LIST_FLAGS = {"boosted" if name == "own_set" else name: name for name in LISTS}
_COST_FLAGS = {"boost_cost": "boost", "seed_cost": "seed"}
_MONEY_FLAGS = ("budget", "revenue")
# A flag with the name of a setting sets it. These others have to be read first.
_READ_FLAGS = {*_LIST_FLAGS, *_COST_FLAGS, *_MONEY_FLAGS, "values"}
_PLAIN_FLAGS = {field.name for field in fields(Settings)} - _READ_FLAGS
# The settings that leave a stored plan, or stored boosts, as true as they were.
_ONLY_FOR_BOOSTS = ("k", "method", "certify", "own_set", "wanted_gain")
_ONLY_FOR_PLANS = (*(field.name for field in fields(Terms)), "keep_seeds")


@dataclass(frozen=True)
class Request:
    arguments: Namespace
    network: Network
    settings: Settings
    stored: Scenario | None  # the one that was given as the network
    progress: Progress
    notes: tuple[str, ...] = ()  # on guesses made in reading prices

    @classmethod
    def of(cls, arguments: Namespace, progress: Progress) -> "Request":
        progress(0, "Reading the network")
        source, settings, stored = arguments.network, Settings(), None
        if is_scenario(source):
            stored = load_scenario(source)
            source, settings = stored.network, stored.settings
        given = {name: value for name, value in vars(arguments).items() if value is not None}
        settings = replace(
            settings, **{name: given[name] for name in _PLAIN_FLAGS if name in given}
        )
        if "k" in given or "gain" in given:
            settings = replace(settings, wanted_gain=given.get("gain"))
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            network = read_network(
                source,
                probability=arguments.probability,
                beta=settings.common_beta,
                directed=arguments.directed,
                reverse=arguments.reverse,
                columns=EDGES.parse(arguments.column),
                nodes=arguments.nodes,
                largest_component=arguments.largest_component,
                random_seed=settings.random_seed,
            )
        warn_of_doubts(network)
        read: dict[str, Any] = {}
        notes: list[str] = []
        for flag, name in _LIST_FLAGS.items():
            if flag in given:
                people, remarks = read_people(given[flag], network, LISTS[name])
                read[name] = people.labels(network)
                notes += remarks
        if "values" in given:
            values, remarks = read_values(given["values"], network)
            read["values"] = values.pairs(network)
            notes += remarks
        if arguments.command == "plan":
            read |= _money_settings(given, network, notes)
        return cls(arguments, network, replace(settings, **read), stored, progress, tuple(notes))

    def scenario(self) -> Scenario:
        """The work so far. Of a stored scenario it keeps whatever the flags have not outdated."""
        new, old = Scenario(self.network, self.settings), self.stored
        if old is None:
            return new
        before = old.network.with_beta(old.settings.common_beta)
        same_network = before.fingerprint == self.network.fingerprint and (
            before.attributes.items() <= self.network.attributes.items()
        )
        changed = {k for k, value in vars(old.settings).items() if value != vars(self.settings)[k]}
        return replace(
            new,
            results=old.results if same_network and changed <= {*_ONLY_FOR_PLANS} else (),
            plan=old.plan if same_network and changed <= {*_ONLY_FOR_BOOSTS} else None,
            pinned=old.pinned,
        )

    @property
    def terms(self) -> Terms:
        if self.settings.budget is None:
            raise InputError("Say how much may be spent, as in: --budget 5000")
        if self.settings.boost_cost is None:
            attributes = f" {attributes_sentence(self.network)}" * bool(self.network.attributes)
            raise InputError(
                "Say what a boost costs, as in: --boost-cost 10. It can also be a file with a "
                f"price for each person, or an attribute of the network.{attributes}"
            )
        return self.settings.terms()

    @property
    def seeds(self) -> tuple[str, ...]:
        if not self.settings.seeds:
            sample = SAMPLES.get(self.arguments.network)
            example = (
                ",".join(sample.seeds[:5]) if sample else "FILE, or labels separated by commas"
            )
            raise InputError(
                f"No seeds were given. A campaign needs at least one: --seeds {example}"
            )
        return self.settings.seeds

    @property
    def k(self) -> int:
        if self.arguments.k is None and self.stored is None:
            raise InputError("Say how many to choose, as in: -k 10")
        return self.settings.k

    @property
    def options(self) -> dict[str, Any]:
        """The keyword options that every call takes, and `runs` if it was given."""
        runs = getattr(self.arguments, "runs", None)
        return {
            **self.settings.keywords(),
            "threads": self.arguments.threads,
            "scheduler": self.arguments.scheduler,
            "progress": self.progress,
        } | ({} if runs is None else {"runs": runs})


def _money_settings(given: dict[str, Any], network: Network, notes: list[str]) -> dict[str, Any]:
    settings: dict[str, Any] = {"keep_seeds": True} if "seeds" in given else {}
    for name in _MONEY_FLAGS:
        if name in given:
            settings[name] = read_amount(given[name], f"The {name}")
    for name, action in _COST_FLAGS.items():
        if name in given:
            settings[name], guesses = read_cost(given[name], network, action)
            notes += guesses
    return settings
