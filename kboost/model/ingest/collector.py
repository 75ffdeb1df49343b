"""Edge records gathered one at a time, from a graph whose nodes and edges carry attributes."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from kboost.model.arrays import Ints
from kboost.model.errors import InputError
from kboost.model.ingest.records import EdgeRecords, Measure, distinct_labels
from kboost.model.ingest.vocabulary import (
    DISPLAY_NAME,
    holds_classes,
    key,
    measure_roles,
    named_measure,
    text_of,
)
from kboost.model.limits import check_size
from kboost.text.amounts import count

if TYPE_CHECKING:
    import networkx as nx

NO_ATTRIBUTES: Mapping[str, Any] = {}
EDGE_IDS = ("id", "key", "suid", "name", "sharedname", "source", "target", "from", "to")
CHECK_EVERY = 1 << 16


class Collector:
    def __init__(self, note: str) -> None:
        self.notes = [note]
        self.numbers: dict[Hashable, int] = {}
        self.node_data: dict[int, Mapping[str, Any]] = {}
        self.ends: list[int] = []
        self.two_way: list[bool | None] = []
        self.edge_data: list[Mapping[str, Any]] = []
        self.lines: list[int | None] = []

    def node(self, id_: Hashable, data: Mapping[str, Any] = NO_ATTRIBUTES) -> None:
        number = self.numbers.setdefault(id_, len(self.numbers))
        known = self.node_data.get(number)
        self.node_data[number] = {**known, **data} if known else data

    def edge(
        self,
        source: Hashable,
        target: Hashable,
        data: Mapping[str, Any] = NO_ATTRIBUTES,
        two_way: bool | None = None,
        line: int | None = None,
    ) -> None:
        if source in (None, "") or target in (None, ""):
            place = f"Line {line}: an edge" if line else f"Edge {len(self.lines) + 1}"
            raise InputError(f"{place} has no {'source' if source in (None, '') else 'target'}.")
        for end in (source, target):
            self.ends.append(self.numbers.setdefault(end, len(self.numbers)))
        self.two_way.append(two_way)
        self.edge_data.append(data)
        self.lines.append(line)
        if len(self.lines) % CHECK_EVERY == 0:
            check_size(len(self.numbers), len(self.lines))

    def records(self, *, named: bool = True, lists_nodes: bool = True) -> EdgeRecords:
        """`named` labels nodes by their display names. `lists_nodes`: the format declares all."""
        ids = [text_of(id_) for id_ in self.numbers]
        if len(set(ids)) < len(ids):  # such as 1 and "1"
            ids = distinct_labels(ids, [type(id_).__name__ for id_ in self.numbers])[0]
        ends = np.array(self.ends, np.int32)
        records = EdgeRecords(ids, ends[0::2], ends[1::2], notes=self.notes)
        if any(flag is not None for flag in self.two_way):
            records.two_way = np.array(self.two_way, np.bool_)
        if self.lines and all(self.lines):
            records.locate = lambda edge: f"line {self.lines[edge]}"
        if lists_nodes and 0 < len(self.node_data) < len(ids):
            first = next(id_ for node, id_ in enumerate(ids) if node not in self.node_data)
            extra = count(len(ids) - len(self.node_data), "node")
            self.notes.append(f"Added {extra} that only edges mention, such as {first!r}.")
        self._add_measures(records)
        records.occasions = self._occasions
        records.attributes = self._attributes()
        if named:
            name_nodes(records)
        return records

    def _add_measures(self, records: EdgeRecords) -> None:
        names = list(dict.fromkeys(name for data in self.edge_data for name in data))
        for role, name in measure_roles([n for n in names if isinstance(n, str)]).items():
            measure = named_measure("attribute", name, [d.get(name) for d in self.edge_data])
            absent = np.array([data.get(name) is None for data in self.edge_data])
            if role == "weight" and absent.any():
                measure = self._with_default_weight(measure, absent)
            setattr(records, role, measure)

    def _occasions(self, edges: Ints) -> Ints:
        """Parallel edges are different ones if any attribute but their own id says so."""
        codes: dict[str, int] = {}
        texts = (
            repr(sorted((str(k), str(v)) for k, v in data.items() if key(k) not in EDGE_IDS))
            for data in map(self.edge_data.__getitem__, edges.tolist())
        )
        return np.array([codes.setdefault(text, len(codes)) for text in texts])

    def _with_default_weight(self, measure: Measure, absent: np.ndarray) -> Measure:
        """Graph formats leave out a weight of 1."""
        edges = count(int(absent.sum()), "edge")
        self.notes.append(f"The weight is taken as 1 on {edges} without {measure.title}.")
        return replace(measure, values=np.where(absent, 1.0, measure.values), spelling=None)

    def _attributes(self) -> dict[str, Any]:
        columns: dict[str, list[str]] = {}
        for node, data in self.node_data.items():
            for name, value in data.items():
                if not isinstance(value, dict | list):
                    if str(name) not in columns:
                        columns[str(name)] = [""] * len(self.numbers)
                    columns[str(name)][node] = text_of(value)
        return columns


def name_nodes(records: EdgeRecords) -> None:
    """Turn the attribute that holds display names, if there is one, into the labels."""
    titles = {key(title): title for title in records.attributes}
    found = [titles[name] for name in DISPLAY_NAME if name in titles]
    for title in found:
        given = list(filter(None, records.attributes[title]))
        varied = len(given) < 10 or len(set(given)) >= len(given) / 2
        if given and varied and not holds_classes(title, given):
            records.rename(records.attributes.pop(title))
            return


def networkx_records(graph: nx.Graph) -> EdgeRecords:
    """The nodes keep their own keys as labels, since those are what the caller knows."""
    if not hasattr(graph, "is_directed"):
        raise InputError(f"Expected a networkx graph, not {type(graph).__name__}.")
    collector = Collector("Read from a networkx graph.")
    for node, data in graph.nodes(data=True):
        collector.node(node, data)
    two_way = not graph.is_directed()
    for source, target, data in graph.edges(data=True):
        collector.edge(source, target, data, two_way)
    records = collector.records(named=False)
    if len(set(labels := [str(node) for node in graph])) == len(labels):
        records.labels = labels  # as `Network.nodes_of` spells them
    return records


def igraph_records(graph: Any) -> EdgeRecords:
    """Nodes are labelled by their `name` or `label`, or else by their number."""
    collector = Collector("Read from an igraph graph.")
    for vertex in graph.vs:
        collector.node(vertex.index, vertex.attributes())
    for edge in graph.es:
        collector.edge(edge.source, edge.target, edge.attributes(), not graph.is_directed())
    records = collector.records(named=False)
    if names := records.attributes.pop("name", None):  # igraph's own way to address a vertex
        records.rename(names)
    else:
        name_nodes(records)
    return records
