"""Edges as a file lists them, before they are given a meaning."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.ingest.doubts import Doubt
from kboost.model.limits import check_size
from kboost.text.amounts import count


@dataclass(frozen=True)
class Measure:
    """One number for each edge, NaN where it is missing or is no number."""

    title: str  # as a sentence names it: "column 'weight'"
    values: Floats
    spelling: Callable[[int], str] | None = None  # a value as the file has it
    strength: bool = False  # its name or format says that it is a count or a rating
    named: bool = True  # False for a column without a header

    def show(self, edge: int) -> str:
        if self.spelling:
            return self.spelling(edge)
        return f"{self.values[edge]:g}".replace("nan", "")

    def take(self, edges: Ints) -> Measure:
        return replace(self, values=self.values[edges], spelling=lambda at: self.show(edges[at]))


@dataclass
class EdgeRecords:
    """What every reader produces. Loops and repeats are still there."""

    labels: Sequence[str]
    sources: Ints
    targets: Ints
    two_way: bool | Flags | None = None  # None where the file does not say
    p: Measure | None = None
    p_boosted: Measure | None = None
    weight: Measure | None = None  # may or may not hold probabilities
    attributes: dict[str, Sequence[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    locate: Callable[[int], str] | None = None  # "line 12"
    doubts: list[Doubt] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)  # role → heading, for a table
    # For some rows, numbers that differ where the rest of the rows do, as in their dates.
    occasions: Callable[[Ints], Ints] | None = None
    by_position: bool = False  # the labels only count the rows of a matrix
    has_row: Flags | None = None  # for each node, where a table describes them one by one
    kept_markers: set[str] | None = None  # a table's labels, such as NA, that may mean nobody

    def keep(self, edges: Ints) -> None:
        """Keep these edges, in this order, and all the nodes."""
        self.sources, self.targets = self.sources[edges], self.targets[edges]
        if isinstance(self.two_way, np.ndarray):
            self.two_way = self.two_way[edges]
        self.p, self.p_boosted, self.weight = (
            measure and measure.take(edges) for measure in (self.p, self.p_boosted, self.weight)
        )
        if locate := self.locate:
            self.locate = lambda at: locate(edges[at])
        if occasions := self.occasions:
            self.occasions = lambda rows: occasions(edges[rows])

    def add_nodes(self, ids: list[str]) -> None:
        """Add nodes without edges, which a table describes."""
        check_size(len(self.labels) + len(ids))
        self.labels = [*self.labels, *ids]
        for title, cells in self.attributes.items():
            self.attributes[title] = [*cells, *(ids if title == "id" else [""] * len(ids))]
        if self.has_row is not None:
            self.has_row = np.append(self.has_row, np.ones(len(ids), np.bool_))

    def place(self, edge: int) -> str:
        if self.locate:
            return self.locate(edge)
        source, target = self.labels[self.sources[edge]], self.labels[self.targets[edge]]
        return f"the edge from {source!r} to {target!r}"

    def rename(self, names: Sequence[str]) -> None:
        """Label nodes by their display names, where they have one. Namesakes stay apart."""
        ids = self.labels
        wanted = [name or id_ for name, id_ in zip(names, ids, strict=True)]
        if wanted == list(ids):
            return
        self.labels, shared = distinct_labels(wanted, ids)
        self.attributes = {"id": ids} | {k: v for k, v in self.attributes.items() if k != "id"}
        self.notes.append("Nodes are labelled by name. Lists of nodes may use their ids too.")
        if shared:
            self.notes.append(
                f"{count(len(shared), 'node')} with a shared name had the id added, "
                f"as in {shared[0]!r}."
            )


def distinct_labels(names: Sequence[str], ids: Sequence[str]) -> tuple[list[str], list[str]]:
    """All labels, and those among them that needed their id added to differ."""
    uses = Counter(names)
    taken = set(uses)
    labels, changed = list(names), []
    for node, name in enumerate(names):
        if uses[name] > 1:
            while labels[node] in taken:
                labels[node] += f" ({ids[node]})"
            taken.add(labels[node])
            changed.append(labels[node])
    return labels, changed


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
