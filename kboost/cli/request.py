"""A command's network and settings, from its flags and from a scenario file if it names one."""

import warnings
from argparse import Namespace
from dataclasses import dataclass, fields, replace
from typing import Any

from kboost.cli.report import warn_of_doubts
from kboost.io.nodes.lists import read_labels, read_values
from kboost.io.read import read_network
from kboost.io.samples import SAMPLES
from kboost.io.scenario import is_scenario, load_scenario
from kboost.model.errors import InputError, InputWarning
from kboost.model.network import Network
from kboost.model.progress import Progress
from kboost.model.settings import Settings

_LIST_FLAGS = {
    "seeds": ("seeds", "seed"),
    "boosted": ("own_set", "boosted node"),
    "eligible": ("eligible", "eligible node"),
    "already_boosted": ("already_boosted", "already boosted node"),
}
# A flag with the name of a setting sets it. Those that name nodes wait for the network.
_PLAIN_FLAGS = {field.name for field in fields(Settings)} - {*_LIST_FLAGS, "values"}


@dataclass(frozen=True)
class Request:
    arguments: Namespace
    network: Network
    settings: Settings
    from_scenario: bool
    progress: Progress

    @classmethod
    def of(cls, arguments: Namespace, progress: Progress) -> "Request":
        progress(0, "Reading the network")
        source, settings = arguments.network, Settings()
        if from_scenario := is_scenario(source):
            scenario = load_scenario(source)
            source, settings = scenario.network, scenario.settings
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
                beta=settings.beta,
                directed=arguments.directed,
                reverse=arguments.reverse,
                columns=_columns(arguments.column or []),
                nodes=arguments.nodes,
                largest_component=arguments.largest_component,
                random_seed=settings.random_seed,
            )
        warn_of_doubts(network)
        lists: dict[str, Any] = {
            field: tuple(read_labels(given[flag], network, role))
            for flag, (field, role) in _LIST_FLAGS.items()
            if flag in given
        }
        if "values" in given:
            lists["values"] = tuple(read_values(given["values"], network).items())
        settings = replace(settings, **lists)
        return cls(arguments, network, settings, from_scenario, progress)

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
        if self.arguments.k is None and not self.from_scenario:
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


def _columns(pairs: list[str]) -> dict[str, str | bool | None] | None:
    columns: dict[str, str | bool | None] = {}
    for pair in pairs:
        role, equals, name = pair.partition("=")
        if not equals or (role == "header" and name not in ("yes", "no")):
            raise InputError(f"--column takes ROLE=NAME, header=yes or header=no, not {pair!r}.")
        columns[role] = name == "yes" if role == "header" else name or None
    return columns or None
