"""Sets of people, and numbers for people, as they were meant: by id, by rule or by attribute."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from kboost.model.attributes import attribute_values, find_attribute
from kboost.model.intent.rules import Rule
from kboost.model.network import Network

Pairs = tuple[tuple[str, float], ...]


def id_of(network: Network, node: int) -> str:
    """What a person is known by from one file to the next: their id, or else their label."""
    ids = network.attributes.get("id")
    if ids is not None and network._by_id.get(ids[node]) == node:
        return ids[node]
    return network.labels[node]


def node_with_id(network: Network, id_: str) -> int | None:
    node = network._by_id.get(id_)
    return network.index.get(id_) if node is None else node


def ids_of(network: Network, labels: Iterable[str]) -> tuple[str, ...]:
    """The id for each label. Any other text stays as it is: it is an id, or a stranger's."""
    nodes = ((label, network._find(label)) for label in labels)
    return tuple(label if node is None else id_of(network, node) for label, node in nodes)


@dataclass(frozen=True)
class People:
    """Everyone, those who meet a rule, or nobody; with some added, and some taken out."""

    added: tuple[str, ...] = ()  # ids, in the order given
    removed: tuple[str, ...] = ()  # ids
    rule: Rule | None = None
    everyone: bool = False

    @classmethod
    def named(cls, network: Network, labels: Iterable[str]) -> People:
        return cls(tuple(dict.fromkeys(ids_of(network, labels))))

    @property
    def ids(self) -> tuple[str, ...]:
        return self.added + self.removed

    @property
    def attribute(self) -> str | None:
        return None if self.rule is None else self.rule.attribute

    def labels(self, network: Network) -> tuple[str, ...]:
        """Those of them whom the network has. Nobody meets a rule whose attribute it lacks."""
        nodes = dict.fromkeys(self._start(network))
        nodes.update(dict.fromkeys(_present(network, self.added)))
        for node in _present(network, self.removed):
            nodes.pop(node, None)
        return tuple(network.labels_of(nodes))

    def opposite(self) -> People:
        """Everyone else, newcomers included."""
        if self.rule is None:
            return People(self.removed, self.added, everyone=not self.everyone)
        rule = replace(self.rule, negated=not self.rule.negated)
        return People(self.removed, self.added, rule)

    def including(self, id_: str, network: Network) -> People:
        removed = tuple(other for other in self.removed if other != id_)
        if node_with_id(network, id_) in self._start(network):
            return replace(self, removed=removed)
        return replace(self, added=tuple(dict.fromkeys((*self.added, id_))), removed=removed)

    def excluding(self, id_: str, network: Network) -> People:
        added = tuple(other for other in self.added if other != id_)
        # Someone who was added by hand may have come to meet the rule since.
        if node_with_id(network, id_) in self._start(network):
            return replace(self, added=added, removed=(*self.removed, id_))
        return replace(self, added=added)

    def with_ids(self, new_id: Callable[[str], str]) -> People:
        added = tuple(map(new_id, self.added))
        return replace(self, added=added, removed=tuple(map(new_id, self.removed)))

    def _start(self, network: Network) -> range | list[int]:
        if self.everyone:
            return range(network.n)
        if self.rule is None or find_attribute(network, self.rule.attribute) is None:
            return []
        return self.rule.nodes(network).tolist()


@dataclass(frozen=True)
class Amounts:
    """A number for each person: that of a column, or 1 for an audience; and a table on top."""

    table: Pairs = ()  # by id
    column: str | None = None
    audience: People | None = None

    @classmethod
    def named(cls, network: Network, pairs: Iterable[tuple[str, float]]) -> Amounts:
        numbers = dict(pairs)
        return cls(tuple(zip(ids_of(network, numbers), numbers.values(), strict=True)))

    @property
    def ids(self) -> tuple[str, ...]:
        listed = tuple(id_ for id_, _ in self.table)
        return listed if self.audience is None else listed + self.audience.ids

    @property
    def attribute(self) -> str | None:
        return self.column if self.audience is None else self.audience.attribute

    def pairs(self, network: Network) -> Pairs:
        """The labels and numbers of those whom the network has. A bad column is an error."""
        numbers: dict[str, float] = {}
        if self.column is not None:
            numbers = attribute_values(network, self.column)
        elif self.audience is not None:
            numbers = dict.fromkeys(self.audience.labels(network), 1.0)
        for id_, number in self.table:
            if (node := node_with_id(network, id_)) is not None:
                numbers[network.labels[node]] = number
        return tuple(numbers.items())

    def giving(self, id_: str, number: float) -> Amounts:
        return replace(self, table=tuple((dict(self.table) | {id_: number}).items()))

    def with_ids(self, new_id: Callable[[str], str]) -> Amounts:
        table = tuple((new_id(id_), number) for id_, number in self.table)
        return replace(self, table=table, audience=self.audience and self.audience.with_ids(new_id))


def _present(network: Network, ids: Iterable[str]) -> list[int]:
    nodes = (node_with_id(network, id_) for id_ in ids)
    return [node for node in nodes if node is not None]
