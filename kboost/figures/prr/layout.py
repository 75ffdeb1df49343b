"""Where the nodes of a PRR-graph stand: in layers, by their number of edges to the root."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean

import networkx as nx

from kboost.engine.reference import SUPER_SEED, Arc
from kboost.studies.prr.examples import Example

Point = tuple[float, float]

ROOMY_LAYER = 6  # a fuller layer zigzags, to leave room for labels
CLEAR_COSINE = 0.3  # an edge at a wider angle than this leaves a label alone
CLEARANCE = 0.05  # between an edge and a node that it passes, as a share of the picture


@dataclass(frozen=True)
class Positions:
    """Points in the unit square, with the root on top."""

    points: Mapping[int, Point]

    def bend(self, arc: Arc, drawn: frozenset[int]) -> float:
        """An edge curves where it would otherwise run through a node."""
        (x0, y0), (x1, y1) = (self.points[node] for node in arc)
        dx, dy = x1 - x0, y1 - y0
        length = math.hypot(dx, dy) or 1
        for node in drawn.difference(arc):
            x, y = self.points[node]
            along = ((x - x0) * dx + (y - y0) * dy) / length**2
            aside = ((x - x0) * dy - (y - y0) * dx) / length
            if 0.05 < along < 0.95 and abs(aside) < CLEARANCE:
                return -0.25 if aside > 0 else 0.25
        return 0.0

    def label_side(self, node: int, arcs: Iterable[Arc]) -> str:
        """The side of a node that is furthest from its edges."""
        x, y = self.points[node]
        others = (self.points[u if v == node else v] for u, v in arcs if node in (u, v))
        angles = [math.atan2(other_y - y, other_x - x) for other_x, other_y in others]
        sides = {"below": math.pi / 2, "above": -math.pi / 2}
        sides |= {"right": 0} if x < 0.9 else {}  # a long name would leave the picture
        sides |= {"left": math.pi} if x > 0.1 else {}
        crowding = {
            side: max([CLEAR_COSINE, *(math.cos(angle - other) for other in angles)])
            for side, angle in sides.items()
        }
        return min(crowding, key=crowding.__getitem__)


def layout_of(example: Example, earlier: Positions | None = None) -> Positions:
    """One layout serves every step, so that the eye can follow a node.

    For the same reason an `earlier` layout is kept, if it has a place for every node.
    """
    if earlier is not None and example.nodes <= earlier.points.keys():
        points = {node: earlier.points[node] for node in example.nodes}
    else:
        points = _points(example)
    if example.trace.steps:
        points[SUPER_SEED] = _super_seed_point(example, points)
    return Positions(points)


def _points(example: Example) -> dict[int, Point]:
    graph = nx.Graph(list(example.states))
    graph.add_node(root := example.trace.searched.root)
    layers = _layers(example)
    across = _untangled(layers, graph)
    depth = max(len(layers) - 1, 1)
    points = {
        node: (across[node], (row - 0.3 * (len(layer) > ROOMY_LAYER) * (place % 2)) / depth)
        for row, layer in enumerate(layers)
        for place, node in enumerate(layer)
    }
    if len(points) == 1:
        points[root] = (0.5, 0.5)
    return points


def _layers(example: Example) -> list[list[int]]:
    """By the edges that the search found. Any other node stands below one that it points to."""
    searched = example.trace.searched
    backward = nx.DiGraph([(v, u) for u, v in example.states if (u, v) in searched.edges])
    backward.add_node(searched.root)
    rows = nx.single_source_shortest_path_length(backward, searched.root)
    while below := {
        u: rows[v] + 1 for u, v in reversed(list(example.states)) if v in rows and u not in rows
    }:
        rows |= below
    layers: list[list[int]] = [[] for _ in range(max(rows.values()) + 1)]
    for node in sorted(rows):
        layers[rows[node]].append(node)
    return layers


def _untangled(layers: list[list[int]], graph: nx.Graph) -> dict[int, float]:
    """Sort each layer by where its nodes' neighbours stand, and return each node's x."""
    across: dict[int, float] = {}
    for layer in layers * 3:  # the first pass sees only the layers above
        pull = {
            node: fmean([across[other] for other in graph[node] if other in across] or [0.5])
            for node in layer
        }
        layer.sort(key=pull.__getitem__)
        gap = 1 / max(len(layer) - 1, 3)
        half = gap * (len(layer) - 1) / 2
        centre = min(max(fmean(pull.values()), half), 1 - half)
        across |= {node: centre - half + gap * place for place, node in enumerate(layer)}
    return across


def _super_seed_point(example: Example, points: Mapping[int, Point]) -> Point:
    """It takes over the place of the merged node that feeds most of what remains."""
    active, kept = example.trace.searched.active(), example.trace.final.nodes
    feeding = Counter(u for u, v in example.states if u in active and v in kept)
    merged = sorted(active & points.keys(), key=lambda node: (-feeding[node], node))
    return points[merged[0]] if merged else (1.0, 0.0)
