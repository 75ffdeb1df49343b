"""Graphviz DOT. pydot leaves subgraphs, defaults and quotes to its caller, and is slow."""

import html
import re
from itertools import pairwise

from kboost.io.formats.tokens import Tokens
from kboost.model.ingest.collector import Collector
from kboost.model.ingest.records import EdgeRecords
from kboost.model.limits import check_nesting, check_size

_HTML = r"[^<>]"
for _ in range(3):  # tags nest two deep in a label, and comments add one
    _HTML = rf"(?:[^<>]|<{_HTML}*+>)"
_TOKEN = re.compile(
    r"(?P<skip>\s+|//[^\n]*|/\*.*?\*/|#[^\n]*)|(?P<mark>->|--|[{}\[\];,=:+])"
    rf'|"(?P<string>(?:[^"\\]|\\.)*+)"|<(?P<html>{_HTML}*+)>'
    r"|(?P<word>-?(?:\d+\.?\d*|\.\d+)[eE][-+]?\d+\b|-?[\w.\x80-\U0010ffff]+)",
    re.DOTALL,
)
_IDS = ("word", "string", "html")


def read(text: bytes) -> EdgeRecords:
    return _Parser(Tokens(text.decode(), _TOKEN, "DOT")).graph()


class _Parser:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.collector = Collector("Read as Graphviz DOT.")
        self.directed = self.strict = False
        self.edges: dict[tuple[str, ...], int] = {}  # in a strict graph, each one's number
        self.subgraphs: dict[str, list[str]] = {}

    def graph(self) -> EdgeRecords:
        self.strict = self._keyword("strict")
        self.directed = self.tokens.take("word").text.lower() == "digraph"
        if self.tokens.next.kind in _IDS:
            self._id()
        self._block({}, 1)
        self.tokens.accept(";")
        if any(map(self._keyword, ("strict", "graph", "digraph"))):
            self.collector.notes.append("Read only the first of its graphs.")
        else:
            self.tokens.take("end")
        return self.collector.records()

    def _keyword(self, word: str) -> bool:
        found = self.tokens.next.kind == "word" and self.tokens.next.text.lower() == word
        if found:
            self.tokens.take("word")
        return found

    def _id(self) -> str:
        token = self.tokens.take(*_IDS)
        if token.kind == "html":
            return " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", token.text)).split())
        text = token.text
        while self.tokens.accept("+"):
            text += self.tokens.take("string").text
        return re.sub(r'\\(["\\\n])', lambda escape: escape[1].strip("\n"), text)

    def _block(self, inherited: dict[str, str], depth: int) -> list[str]:
        """Read statements between braces, and return the nodes they mention."""
        check_nesting(depth)
        self.tokens.expect("{")
        defaults, nodes = dict(inherited), []
        while not self.tokens.accept("}"):
            if self._keyword("edge"):
                defaults |= self._attributes()
            elif self._keyword("node") or self._keyword("graph"):
                self._attributes()
            elif not self.tokens.accept(";"):
                nodes += self._statement(defaults, depth)
        return list(dict.fromkeys(nodes))

    def _statement(self, defaults: dict[str, str], depth: int) -> list[str]:
        line = self.tokens.next.line
        groups = [self._group(defaults, depth)]
        while self.tokens.accept("->" if self.directed else "--"):
            groups.append(self._group(defaults, depth))
        data = self._attributes()
        if len(groups) == 1:
            for node in groups[0]:
                self.collector.node(node, _for_node(node, data))
        for sources, targets in pairwise(groups):
            check_size(0, len(sources) * len(targets))
            for source in sources:
                for target in targets:
                    self._edge(source, target, defaults, data, line)
        return [node for group in groups for node in group]

    def _edge(
        self, source: str, target: str, defaults: dict[str, str], data: dict[str, str], line: int
    ) -> None:
        """In a strict graph, naming an edge again only changes its attributes."""
        collector = self.collector
        at = count = len(collector.lines)
        if self.strict:
            ends = (source, target) if self.directed or source < target else (target, source)
            at = self.edges.setdefault(ends, count)
        data = (defaults if at == count else dict(collector.edge_data[at])) | data
        two_way = not self.directed or data.get("dir") in ("both", "none")
        if at == count:
            collector.edge(source, target, data, two_way, line)
        else:
            collector.edge_data[at], collector.two_way[at] = data, two_way

    def _group(self, defaults: dict[str, str], depth: int) -> list[str]:
        """A subgraph, or nodes separated by commas. A setting such as rankdir=LR has none."""
        if self._keyword("subgraph") or self.tokens.next[:2] == ("mark", "{"):
            name = self._id() if self.tokens.next.kind in _IDS else None
            nodes = [] if name is None else self.subgraphs.setdefault(name, [])
            if name is None or self.tokens.next[:2] == ("mark", "{"):
                nodes += self._block(defaults, depth + 1)
            return list(nodes)
        nodes = []
        while not nodes or self.tokens.accept(","):
            nodes.append(self._id())
            if self.tokens.accept("="):
                self._id()
                return []
            while self.tokens.accept(":"):  # a port
                self._id()
            self.collector.node(nodes[-1])
        return nodes

    def _attributes(self) -> dict[str, str]:
        data = {}
        while self.tokens.accept("["):
            while not self.tokens.accept("]"):
                name = self._id()
                data[name] = self._id() if self.tokens.accept("=") else "true"
                self.tokens.accept(",") or self.tokens.accept(";")
        return data


def _for_node(node: str, data: dict[str, str]) -> dict[str, str]:
    if "label" not in data:
        return data
    return data | {"label": re.sub(r"\\[nlr]", " ", data["label"].replace("\\N", node)).strip()}
