"""JSON graphs: node-link (networkx, D3, vis), graphology, Cytoscape, Kumu, and lists of edges."""

import json
import re
from typing import Any

import numpy as np

from kboost.io.edges.direction import is_two_way
from kboost.io.formats.adjacency import matrix_records
from kboost.io.formats.sideways import read_sideways
from kboost.io.tables.names import named_ends
from kboost.model.errors import InputError
from kboost.model.ingest.collector import Collector
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.vocabulary import DISPLAY_NAME, text_of
from kboost.model.limits import check_nesting

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"', re.DOTALL)
_WRAPPERS = ("data", "attributes", "metadata", "properties")
_EDGE_LISTS = ("links", "edges", "connections")
_GRAPH_COUNT = "Graphs"  # no key of a file, since those are put in lower case
_SHAPES = "'nodes' with 'links' or 'edges', Cytoscape's 'elements', or a list of edges"


def read(text: bytes) -> EdgeRecords:
    document = _document(text)
    if _is_matrix(document):
        return matrix_records(np.array(document, np.float64))
    if _is_two_long_rows(document) and (
        records := read_sideways([list(map(text_of, row)) for row in document], ["Read as JSON."])
    ):
        records.doubts.clear()  # a list of edges would not be this wide
        return records
    graph = _find_graph(document)
    nodes = [_flat(node, "node") for node in _listed(graph, "nodes", "vertices", "elements")]
    edges = [_flat(edge, "edge") for edge in _listed(graph, *_EDGE_LISTS)]
    collector = Collector("Read as JSON.")
    if graph.get(_GRAPH_COUNT, 1) > 1:
        collector.notes.append(f"Read only the first of its {graph[_GRAPH_COUNT]} graphs.")
    ends = [_ends(edge, number) for number, edge in enumerate(edges, 1)]
    ids = [_node_id(node, position) for position, node in enumerate(nodes)]
    if _refer_by_position(ends, ids):
        collector.notes.append("Its edges refer to nodes by their position in the list.")
        ends = [(int(source), int(target)) for source, target in ends]
        for position, (id_, node) in enumerate(zip(ids, nodes, strict=True)):
            collector.node(position, {"label": id_} | node)
    else:
        by_label = {
            text_of(n["label"]).strip(): id_
            for id_, n in zip(ids, nodes, strict=True)
            if "label" in n
        }
        known = by_label | {text_of(id_): id_ for id_ in ids}  # Kumu's edges may use either
        ends = [
            (text_of(known.get(text_of(u), u)), text_of(known.get(text_of(v), v))) for u, v in ends
        ]
        for id_, node in zip(ids, nodes, strict=True):
            if text_of(id_) in collector.numbers:
                raise InputError(f"Two nodes have the id {id_!r}.")
            collector.node(text_of(id_), node)
    two_way = _two_way(graph)
    for (source, target), edge in zip(ends, edges, strict=True):
        own = _two_way(edge)
        collector.edge(source, target, edge, two_way if own is None else own)
    return collector.records()


def _document(text: bytes) -> Any:
    marks = np.frombuffer(re.sub(rb"[^\[\]{}]+", b"", _STRING.sub(b"", text)), np.uint8)
    check_nesting(int(np.cumsum(np.where(np.isin(marks, list(b"[{")), 1, -1)).max(initial=0)))
    try:
        try:
            document = json.loads(text, strict=False)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data" or error.colno != 1:
                raise
            lines = text.rstrip().split(b"\n")  # one edge a line
            document = json.loads(b"[" + b",\n".join(line for line in lines if line.strip()) + b"]")
        if re.search(rb"\\u[dD][89a-fA-F]", text):
            json.dumps(document, ensure_ascii=False).encode()  # half a character fails here
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno}: the JSON is damaged or cut short ({error.msg})."
        ) from None
    except ValueError as error:
        raise InputError(f"The JSON is damaged ({str(error)[:80]}).") from None
    return document


def _is_matrix(rows: Any) -> bool:
    """Three rows of three numbers are edges with weights, unless the diagonal is 0."""
    if not isinstance(rows, list) or len(rows) < 3:
        return False
    if not all(isinstance(row, list) and len(row) == len(rows) for row in rows):
        return False
    numeric = all(type(x) in (int, float) and abs(x) < 1e300 for row in rows for x in row)
    return numeric and (len(rows) > 3 or not any(row[at] for at, row in enumerate(rows)))


def _is_two_long_rows(rows: Any) -> bool:
    return (
        isinstance(rows, list)
        and len(rows) == 2
        and all(isinstance(row, list) and row[3:] for row in rows)
    )


def _find_graph(document: Any) -> dict[str, Any]:
    """The object with the lists of nodes and edges, wherever the dialect keeps it."""
    if isinstance(document, list):
        if document and all(isinstance(item, dict) and "nodes" in item for item in document):
            return _find_graph(document[0]) | {_GRAPH_COUNT: len(document)}
        if not any(isinstance(item, dict) and "data" in item for item in document[:1]):
            return {"edges": document}
        items = [_flat(item, "element") for item in document]
        return {
            "nodes": [item for item in items if "target" not in item],
            "edges": [item for item in items if "target" in item],
        }
    if isinstance(document, dict):
        graph = {key.lower(): value for key, value in document.items()}
        if any(key in graph for key in _EDGE_LISTS):
            return graph
        if "adjacency" in graph:  # networkx's adjacency_data
            nodes, lists = _listed(graph, "nodes"), _listed(graph, "adjacency")
            if len(nodes) == len(lists) and all(isinstance(row, list) for row in lists):
                return graph | {"edges": _adjacency_edges(nodes, lists)}
        for key in ("elements", "graph", "graphs", "data", "network"):
            if isinstance(graph.get(key), dict | list) and graph[key] and "nodes" not in graph:
                inner = graph[key]
                if key == "elements" and isinstance(inner, dict):
                    inner = {"edges": []} | inner
                return {"directed": graph.get("directed")} | _find_graph(inner)
    raise InputError(f"The JSON holds no network. kboost looks for {_SHAPES}.")


def _adjacency_edges(nodes: list[Any], lists: list[list[Any]]) -> list[dict[str, Any]]:
    return [
        entry | {"source": _flat(node, "node").get("id"), "target": entry.get("id")}
        for node, row in zip(nodes, lists, strict=True)
        for entry in (_flat(item, "node") for item in row)
    ]


def _listed(graph: dict[str, Any], *keys: str) -> list[Any]:
    key = next((key for key in keys if graph.get(key)), None)
    items = [] if key is None else graph[key]
    if isinstance(items, dict) and all(isinstance(item, dict) for item in items.values()):
        return [{"id": id_} | item for id_, item in items.items()]
    if not isinstance(items, list):
        raise InputError(f"In the JSON, {key!r} is not a list.")
    return items


def _flat(item: Any, kind: str) -> dict[str, Any]:
    """An item's fields, together with those that its dialect wraps in an inner object."""
    if isinstance(item, dict):
        inner = [item[key] for key in _WRAPPERS if isinstance(item.get(key), dict)]
        if "key" in item and "attributes" in item and kind == "node":  # graphology
            item = {"id": item["key"]} | {k: v for k, v in item.items() if k != "key"}
        return {k: v for fields in (*inner, item) for k, v in fields.items()} if inner else item
    if kind == "node" and not isinstance(item, list):
        return {"id": item}
    if kind == "edge" and isinstance(item, list) and len(item) in (2, 3):
        extra = (
            {} if len(item) == 2 else item[2] if isinstance(item[2], dict) else {"weight": item[2]}
        )
        return extra | {"source": item[0], "target": item[1]}
    raise InputError(f"The JSON has {str(item)[:40]} where kboost expects one {kind}.")


def _scalar(value: Any) -> Any:
    """An id. D3 puts whole nodes in place of ids, and networkx writes tuples as lists."""
    if isinstance(value, dict):
        return _scalar(next((value[key] for key in ("id", "name", "index") if key in value), None))
    return str(tuple(value)) if isinstance(value, list) else value


def _node_id(node: dict[str, Any], position: int) -> Any:
    for key in ("id", "key", "Id", "ID", "_id"):
        if key in node:
            return _scalar(node.pop(key))
    return next((_scalar(node[key]) for key in ("name", *DISPLAY_NAME) if key in node), position)


def _ends(edge: dict[str, Any], number: int) -> tuple[Any, Any]:
    keys = ["source", "target"]
    if "source" not in edge or "target" not in edge:
        source, target = named_ends(names := list(edge))
        if source is None or target is None:
            raise InputError(f"Edge {number} of the JSON has no source or no target.")
        keys = [names[source], names[target]]
    return _scalar(edge[keys[0]]), _scalar(edge[keys[1]])


def _refer_by_position(ends: list[tuple[Any, Any]], ids: list[Any]) -> bool:
    """Ids win if they explain every edge. Else D3's older convention may: indices."""
    used = {end for pair in ends for end in pair}
    if not all(type(end) is int and 0 <= end < len(ids) for end in used):
        return False
    if used <= set(ids):
        return False
    return not {str(end) for end in used} <= set(map(text_of, ids)) or len(set(ids)) < len(ids)


def _two_way(item: dict[str, Any]) -> bool | None:
    options = item.get("options")
    if isinstance(options, dict) and options.get("type") in ("directed", "undirected"):
        return bool(options["type"] == "undirected")
    if isinstance(item.get("undirected"), bool):
        return bool(item["undirected"])
    if (stated := is_two_way(text_of(item.get("direction")))) is not None:
        return stated
    directed = text_of(item.get("directed")).lower()
    return directed in ("false", "0") if directed in ("true", "false", "0", "1") else None
