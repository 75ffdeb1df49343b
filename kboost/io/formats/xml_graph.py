"""GraphML and GEXF, read as a stream so that errors have a line and entities are never expanded.

networkx refuses mixed directions and list attributes, and converts ids and values on its own.
"""

from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from kboost.io.edges.direction import is_two_way
from kboost.model.errors import InputError
from kboost.model.ingest.collector import Collector
from kboost.model.ingest.records import EdgeRecords
from kboost.model.limits import check_nesting


@dataclass(slots=True)
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    text: list[str] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)  # what its children say about it


def read(text: bytes) -> EdgeRecords:
    parser = expat.ParserCreate("utf-8")  # the text is decoded already, whatever it declares
    parser.buffer_text = True
    stack: list[_Element] = []
    dialect = _Dialect()
    stripped = text.lstrip()
    above = text.count(b"\n", 0, len(text) - len(stripped))

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal dialect
        element = _Element(name.rpartition(":")[2], attributes, parser.CurrentLineNumber + above)
        if not stack:
            if element.tag not in _DIALECTS:
                raise InputError(f"It is XML with the root <{name}>, not GraphML or GEXF.")
            dialect = _DIALECTS[element.tag]()
        stack.append(element)
        check_nesting(len(stack))
        dialect.graphs += element.tag == "graph" and len(stack) == 2
        dialect.start(element)

    def refuse_entity(name: str, *_: object) -> None:
        raise InputError(
            f"Line {parser.CurrentLineNumber + above} uses the XML entity {name!r}, "
            "and kboost does not expand entities."
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: dialect.end(stack.pop(), stack)
    parser.CharacterDataHandler = lambda data: stack[-1].text.append(data)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(stripped, True)
    except expat.ExpatError as error:
        raise InputError(
            f"Line {error.lineno + above}: the XML is damaged or cut short "
            f"({expat.ErrorString(error.code)})."
        ) from None
    if dialect.graphs > 1:
        dialect.collector.notes.append(f"It holds {dialect.graphs} graphs, which are read as one.")
    return dialect.collector.records()


def _nearest(stack: list[_Element], *tags: str) -> _Element | None:
    return next((element for element in reversed(stack) if element.tag in tags), None)


class _Dialect:
    note = ""

    def __init__(self) -> None:
        self.collector = Collector(self.note)
        self.graphs = 0  # not counting those nested in a node
        self.titles: dict[tuple[str, str], str] = {}  # by "node" or "edge", and the key's id
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def start(self, element: _Element) -> None:
        """Number a node where it opens, since a group closes after its members."""
        if element.tag == "node":
            if not element.attributes.get("id"):
                raise InputError(f"Line {element.line}: a node has no id.")
            self.collector.node(element.attributes["id"])

    def end(self, element: _Element, stack: list[_Element]) -> None:
        raise NotImplementedError

    def declare(self, element: _Element, owner: str, title: str) -> None:
        for kind in self.defaults:
            if owner in (kind, "all"):
                self.titles[kind, element.attributes.get("id", "")] = title
                if "default" in element.data:
                    self.defaults[kind][title] = element.data["default"]

    def add(self, element: _Element, two_way: bool | None = None) -> None:
        data, given = self.defaults[element.tag] | element.data, element.attributes
        if element.tag == "node":
            self.collector.node(given["id"], data)
        else:
            ends = given.get("source"), given.get("target")
            self.collector.edge(*ends, data, two_way, element.line)


class _GraphML(_Dialect):
    note = "Read as GraphML."

    def end(self, element: _Element, stack: list[_Element]) -> None:
        tag, given, text = element.tag, element.attributes, "".join(element.text).strip()
        owner = _nearest(stack, "node", "edge", "graph", "key", "port")
        if tag == "key":
            self.declare(
                element, given.get("for", "all"), given.get("attr.name", given.get("id", ""))
            )
        elif tag == "hyperedge":
            raise InputError(f"Line {element.line} has a hyperedge, which has no meaning here.")
        elif owner is None:
            return
        elif tag == "default" and text:
            owner.data["default"] = text
        elif tag == "data" and text:
            key = given.get("key", "")
            owner.data[self.titles.get((owner.tag, key), key)] = text
        elif tag in ("NodeLabel", "Label.Text", "Label") and owner.tag == "node":  # yEd's
            if name := " ".join((text or given.get("Text", "")).split()):
                owner.data.setdefault("label", name)
        elif tag == "node":
            self.add(element)
        elif tag == "edge":
            stated = given.get("directed", owner.attributes.get("edgedefault", "")).lower()
            self.add(element, stated in ("false", "0", "undirected") if stated else None)


class _GEXF(_Dialect):
    note = "Read as GEXF, whose edges are undirected unless it says otherwise."

    def end(self, element: _Element, stack: list[_Element]) -> None:
        tag, given = element.tag, element.attributes
        if tag == "default":
            stack[-1].data["default"] = "".join(element.text).strip()
        elif tag == "attribute":
            owner = stack[-1].attributes.get("class", "node")
            self.declare(element, owner, given.get("title", given.get("id", "")))
        elif tag == "attvalue" and (holder := _nearest(stack, "node", "edge")):
            key = given.get("for", given.get("id", ""))
            holder.data[self.titles.get((holder.tag, key), key)] = given.get("value", "")
        elif tag == "node":
            element.data |= {"label": given["label"]} if given.get("label") else {}
            self.add(element)
        elif tag == "edge" and (graph := _nearest(stack, "graph")):
            element.data |= {"weight": given["weight"]} if "weight" in given else {}
            kinds = given.get("type", ""), graph.attributes.get("defaultedgetype", "")
            stated = [{"dir": False, "sim": True, "dou": True}.get(k, is_two_way(k)) for k in kinds]
            self.add(element, next((two_way for two_way in stated if two_way is not None), True))
        elif tag == "graph" and given.get("mode") == "dynamic":
            self.collector.notes.append("The network changes over time: all its edges are kept.")


_DIALECTS: dict[str, type[_Dialect]] = {"graphml": _GraphML, "gexf": _GEXF}
