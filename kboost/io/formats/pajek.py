"""Pajek's .net and .paj files, with arcs, edges, their list forms and matrices."""

import re

from kboost.model.errors import InputError
from kboost.model.ingest.collector import Collector
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.vocabulary import is_number, number
from kboost.model.limits import check_size

_TOKEN = re.compile(r'"((?:\\"(?!\s|$)|[^"])*)"(?!\S)|"(.*?)"(?!\S)|(\S+)')
_EDGE_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")


def read(text: bytes) -> EdgeRecords:
    reader = _Reader()
    for line_number, line in enumerate(text.decode().split("\n"), 1):
        if (line := line.strip()) and not line.startswith(("%", "#")):
            try:
                if not reader.take(line, line_number):
                    break
            except InputError as error:
                raise InputError(f"Line {line_number}: {error}") from None
    reader.end_section()
    if not reader.has_edge_section:
        raise InputError("It is cut short: the Pajek file has no *Arcs or *Edges section.")
    return reader.collector.records()


class _Reader:
    def __init__(self) -> None:
        self.collector = Collector("Read as Pajek.")
        self.section = ""
        self.size: int | None = None
        self.first_mode = 0  # the size of the first side of a two-mode network
        self.first_id = 1
        self.names: dict[str, int] = {}
        self.entries = 0
        self.has_edge_section = False

    def take(self, line: str, line_number: int) -> bool:
        """False once the first network has ended."""
        tokens = [a.replace('\\"', '"') or b or c for a, b, c in _TOKEN.findall(line)]
        if line.startswith("*"):
            return self._start_section(tokens)
        if self.section == "vertices":
            self._vertex(tokens)
        elif self.section == "matrix":
            self._matrix_entries(tokens, line_number)
        elif self.section in _EDGE_SECTIONS:
            self._edges(tokens, line_number)
        return True

    def _start_section(self, tokens: list[str]) -> bool:
        self.end_section()
        self.section = tokens[0][1:].lower()
        if self.size is not None and self.section not in _EDGE_SECTIONS:
            if self.section not in ("network", "vertices", "partition", "vector", "permutation"):
                raise InputError(f"kboost does not know the Pajek section {tokens[0]}.")
            self.collector.notes.append(f"Read only the first network, up to {tokens[0]}.")
            return False
        if self.section == "vertices":
            if not tokens[1:] or not all(re.fullmatch(r"\d{1,18}", t) for t in tokens[1:3]):
                raise InputError("*Vertices needs the number of vertices.")
            self.size, self.first_mode = int(tokens[1]), int(tokens[2]) if tokens[2:] else 0
            check_size(self.size)
        elif self.section in _EDGE_SECTIONS:
            if self.size is None:
                raise InputError(f"{tokens[0]} comes before *Vertices.")
            if not self.has_edge_section:
                for vertex in range(self.first_id, self.first_id + self.size):
                    self.collector.node(vertex)
            self.has_edge_section = True
        return True

    def end_section(self) -> None:
        if self.section == "matrix" and self.entries != self._matrix_size():
            raise InputError(
                f"The matrix has {self.entries:,} entries instead of {self._matrix_size():,}."
            )
        self.entries = 0

    def _number(self, token: str) -> int:
        if not re.fullmatch(r"-?\d{1,18}", token):
            if token in self.names:
                return self.names[token]
            raise InputError(f"{token!r} is not a vertex.")
        vertex = abs(int(token))  # a minus sign only hides a line in drawings
        if not self.first_id <= vertex < self.first_id + (self.size or 0):
            raise InputError(f"There is no vertex {vertex}: the file announces {self.size:,}.")
        return vertex

    def _vertex(self, tokens: list[str]) -> None:
        if tokens[0] == "0" and not self.collector.numbers:
            self.first_id = 0
        vertex = self._number(tokens[0])
        self.collector.node(vertex, {"label": tokens[1]} if tokens[1:] else {})
        if tokens[1:]:
            self.names[tokens[1]] = vertex

    def _edges(self, tokens: list[str], line: int) -> None:
        if re.fullmatch(r"\d+:", tokens[0]):  # the number of a relation
            tokens = tokens[1:]
        listed = self.section.endswith("list")
        if len(tokens) < 2 - listed:
            raise InputError("An edge needs two vertices.")
        data = {}
        if not listed:
            extra = tokens[2:]
            if extra and is_number(extra[0]):
                data["weight"] = extra.pop(0)
            pairs = zip(extra[::2], extra[1::2], strict=False)  # as networkx adds attributes
            data |= {k: v for k, v in pairs if len(k) > 2 or (k == "p" and is_number(v))}
        source, two_way = self._number(tokens[0]), self.section.startswith("edges")
        for target in tokens[1:] if listed else tokens[1:2]:
            self.collector.edge(source, self._number(target), data, two_way, line)

    def _matrix_size(self) -> int:
        return (self.first_mode or self.size or 0) * ((self.size or 0) - self.first_mode)

    def _matrix_entries(self, tokens: list[str], line: int) -> None:
        for token in tokens:
            if not is_number(token) or self.entries >= self._matrix_size():
                raise InputError(f"{token!r} does not belong in the matrix.")
            row, column = divmod(self.entries, (self.size or 0) - self.first_mode)
            self.entries += 1
            if number(token):
                ends = row + self.first_id, column + self.first_id + self.first_mode
                self.collector.edge(*ends, {"weight": token}, bool(self.first_mode), line)
