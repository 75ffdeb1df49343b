"""What was meant by the settings that name people."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from kboost.model.intent.declared import LISTS, PER_PERSON
from kboost.model.intent.people import Amounts, People
from kboost.model.network import Network
from kboost.model.settings import Settings

EVERYONE = People(everyone=True)
HEAD_COUNT = Amounts(audience=EVERYONE)


@dataclass(frozen=True, eq=False)
class Intent:
    """What `Settings` cannot say: a rule, an attribute, an exception, or someone who is away.

    `Settings` hold what is in force, in the labels of today's network. A setting that is not in
    here means just the people whom it names.
    """

    lists: Mapping[str, People] = field(default_factory=dict)
    tables: Mapping[str, Amounts] = field(default_factory=dict)

    def people(self, name: str, settings: Settings, network: Network) -> People:
        """What one of the `LISTS` means."""
        if name in self.lists:
            return self.lists[name]
        labels = getattr(settings, name)
        return EVERYONE if labels is None else People.named(network, labels)

    def amounts(self, name: str, settings: Settings, network: Network) -> Amounts | None:
        """What one of the `PER_PERSON` settings means. None unless it is a table of people."""
        if name in self.tables:
            return self.tables[name]
        pairs = getattr(settings, name)
        return Amounts.named(network, pairs) if isinstance(pairs, tuple) else None

    def spelled_out(self, settings: Settings, network: Network) -> dict[str, People | Amounts]:
        """What each setting means that depends on who is in the network."""
        meant: dict[str, People | Amounts] = {}
        for name, value in vars(settings).items():
            if name in LISTS and (value or name in self.lists):
                meant[name] = self.people(name, settings, network)
            elif name in PER_PERSON and (amounts := self.amounts(name, settings, network)):
                meant[name] = amounts
        return meant

    def without(self, names: Collection[str]) -> Intent:
        lists = {name: people for name, people in self.lists.items() if name not in names}
        tables = {name: amounts for name, amounts in self.tables.items() if name not in names}
        return Intent(lists, tables)

    def meaning(self, name: str, meant: People | Amounts, value: Any) -> Intent:
        """With what a setting means, where that is more than its `value` in force."""
        rest = self.without([name])
        if _is_plain(meant, value):
            return rest
        if isinstance(meant, People):
            return Intent({**rest.lists, name: meant}, rest.tables)
        return Intent(rest.lists, {**rest.tables, name: meant})


def chosen_on(
    network: Network, settings: Settings, intent: Intent, chosen: Mapping[str, Any]
) -> tuple[Settings, Intent]:
    """With some settings chosen anew. Each is a plain value, or `People` or `Amounts`."""
    values, intent = dict(chosen), intent.without(chosen)
    for name, meant in chosen.items():
        is_table = name in PER_PERSON and isinstance(meant, tuple)
        if is_table and any(label not in network.index for label, _ in meant):  # ids, or strangers
            meant = Amounts.named(network, meant)
        if isinstance(meant, People | Amounts):
            values[name] = in_force(name, meant, network)
            intent = intent.meaning(name, meant, values[name])
    return replace(settings, **values), intent


def in_force(name: str, meant: People | Amounts, network: Network) -> Any:
    """The value of a field of `Settings`, for what was meant by it and for today's network."""
    if isinstance(meant, People):
        labels = meant.labels(network)
        unrestricted = name == "eligible" and meant.everyone and len(labels) == network.n
        return None if unrestricted else labels
    pairs = meant.pairs(network)
    if name != "values":
        return pairs
    all_alike = meant.audience == EVERYONE and all(worth == 1 for _, worth in pairs)
    return None if all_alike or not pairs else pairs


def _is_plain(meant: People | Amounts, value: Any) -> bool:
    if isinstance(meant, People):
        if value is None:
            return meant == EVERYONE
        return meant == People(meant.added) and len(meant.added) == len(value)
    if value is None:
        return meant.audience == EVERYONE and all(worth == 1 for _, worth in meant.table)
    return meant == Amounts(meant.table) and len(meant.table) == len(value)
