"""Edges as Python holds them: a list of pairs, of triples, or of dictionaries."""

from collections.abc import Iterable, Mapping
from typing import Any

from kboost.io.tables.arrow import text_column
from kboost.io.tables.table import Table
from kboost.model.errors import InputError
from kboost.model.ingest.collector import Collector
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.vocabulary import is_number, text_of

NOTE = "Read from a list of edges."


def is_listing(source: object) -> bool:
    plain = isinstance(source, str | bytes | bytearray | memoryview) or hasattr(source, "read")
    return isinstance(source, Iterable) and not plain and type(source) is not dict


def read_listing(source: Iterable[Any]) -> EdgeRecords | Table:
    """The third of a triple is a weight or a dictionary of attributes."""
    items = list(source)
    if not items:
        raise InputError("The list of edges is empty.")
    if all(isinstance(item, Mapping) for item in items):
        names = list(dict.fromkeys(name for item in items for name in item))
        return _table(list(map(str, names)), [[item.get(name) for name in names] for item in items])
    edges = [_edge(item, number) for number, item in enumerate(items, 1)]
    if all(edge[2:] and isinstance(edge[2], str) and not is_number(edge[2]) for edge in edges):
        return _table([""] * 3, edges)  # such as subject, predicate and object
    collector = Collector(NOTE)
    for first, second, *rest in edges:
        data = {} if not rest else rest[0] if isinstance(rest[0], Mapping) else {"weight": rest[0]}
        collector.edge(text_of(first), text_of(second), data)
    return collector.records(lists_nodes=False)


def _edge(item: Any, number: int) -> tuple[Any, ...]:
    is_row = isinstance(item, Iterable) and not isinstance(item, str | bytes | Mapping)
    if is_row and len(edge := tuple(item)) in (2, 3):
        return edge
    raise InputError(
        f"Edge {number} is {str(item)[:40]}, but must be (source, target) or "
        "(source, target, weight)."
    )


def _table(names: list[str], rows: list[Any]) -> Table:
    columns = [text_column(list(map(text_of, cells))) for cells in zip(*rows, strict=True)]
    return Table(names, columns, lambda row: f"edge {row + 1}", [NOTE])
