"""GML. networkx refuses files without labels or with repeated edges, which are common."""

import html
import re
from typing import Any, NamedTuple

from kboost.io.formats.tokens import Tokens
from kboost.model.errors import InputError
from kboost.model.ingest.collector import Collector
from kboost.model.ingest.records import EdgeRecords
from kboost.model.limits import check_nesting

_TOKEN = re.compile(
    r'(?P<skip>\s+|#[^\n]*)|(?P<mark>[\[\]])|"(?P<string>(?:\\"(?![\s\]])|[^"])*)"'
    r'|(?P<word>[^\s\[\]"]+)'
)
_ENTITY = re.compile(r"&#?\w+;")


class _Entry(NamedTuple):
    key: str
    value: Any  # text, or a list of entries
    line: int


def read(text: bytes) -> EdgeRecords:
    entries = _entries(Tokens(text.decode(), _TOKEN, "GML"), 0)
    graphs = [e.value for e in entries if e.key.lower() == "graph" and isinstance(e.value, list)]
    if not graphs:
        raise InputError("The GML file holds no graph.")
    collector = Collector("Read as GML, whose edges are undirected unless it says 'directed 1'.")
    if graphs[1:]:
        collector.notes.append(f"Read only the first of its {len(graphs)} graphs.")
    directed = any(e.key == "directed" and e.value in ("1", "true") for e in graphs[0])
    for _, data, line in _blocks(graphs[0], "node"):
        id_ = data.pop("id", data.get("label"))
        if id_ is None or id_ in collector.numbers:
            fault = "no id" if id_ is None else f"the id {id_}, which another has too"
            raise InputError(f"Line {line}: a node has {fault}.")
        collector.node(id_, data)
    for _, data, line in _blocks(graphs[0], "edge"):
        two_way = data.pop("directed", "1" if directed else "0") == "0"
        collector.edge(data.pop("source", None), data.pop("target", None), data, two_way, line)
    return collector.records()


def _blocks(graph: list[_Entry], key: str) -> list[_Entry]:
    return [
        _Entry(key, {e.key: e.value for e in block.value if isinstance(e.value, str)}, block.line)
        for block in graph
        if block.key == key and isinstance(block.value, list)
    ]


def _entries(tokens: Tokens, depth: int) -> list[_Entry]:
    check_nesting(depth)
    entries = []
    while not (tokens.accept("]") if depth else tokens.next.kind == "end"):
        key = tokens.take("word")
        if tokens.accept("["):
            entries.append(_Entry(key.text, _entries(tokens, depth + 1), key.line))
        else:
            text = tokens.take("word", "string").text.replace('\\"', '"')
            text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
            entries.append(_Entry(key.text, text, key.line))
    return entries
