"""The part of a network that is worth drawing, and where its nodes go."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from kboost.figures.network.layout import lay_out
from kboost.model.arrays import Floats, Ints
from kboost.model.network import Network
from kboost.model.results import CampaignResult

WHOLE_UP_TO = 400  # nodes
PART_NODES = 180
PART_SEEDS = 12
PART_BOOSTED = 25
PART_FOLLOWERS = 12  # of one node
MIN_KNOWN = 0.5  # a part with fewer nodes drawn before is another region, and laid out anew
MAX_EDGES = 3000
PART_EDGES = 300  # above this, only each node's strongest

_whole_layouts: WeakKeyDictionary[Network, tuple[Floats, Ints]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Excerpt:
    network: Network
    nodes: Ints  # sorted
    points: Floats  # one row for each of `nodes`
    edges: Ints  # positions in the network's edge arrays
    bounds: tuple[float, float, float, float]

    @property
    def whole(self) -> bool:
        return len(self.nodes) == self.network.n


class Atlas:
    """Remembers where one network's nodes were drawn, so that they stay put between results."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._points: dict[int, Floats] = {}
        self._bounds = (0.0, 0.0, 0.0, 0.0)
        self._lock = threading.Lock()

    def around_result(self, result: CampaignResult) -> Excerpt:
        """The first boosts, who sets them off, whom they pass the gain to, and the main seeds."""
        network = self.network
        if network.n <= WHOLE_UP_TO:
            return _whole(network)
        sources, targets = network.sources, network.targets
        gain = result.reached_after - result.reached_before
        flow = result.reached_after[sources] * network.p_boosted
        passed = gain[targets] * flow
        boosted = network.nodes_of(result.boosted[:PART_BOOSTED])
        feeding = _strongest(np.flatnonzero(np.isin(targets, boosted)), targets, flow, 1)
        groups = [boosted, sources[feeding], self._main_seeds(result.seeds)]
        room = PART_NODES - sum(map(len, groups))
        front = boosted if len(boosted) else groups[-1]
        for _ in range(3):  # outward from the boosts, while there is room
            outside = ~np.isin(targets, np.concatenate(groups))
            onward = np.flatnonzero(np.isin(sources, front) & outside)
            each = min(-(-room // max(len(front), 1)), PART_FOLLOWERS)
            front = np.unique(targets[_strongest(onward, sources, passed, each)])
            front = front[np.argsort(-gain[front], kind="stable")][:room]
            groups.append(front)
            room -= len(front)
        return self._part(groups, flow)

    def around_seeds(self, seeds: Iterable[str]) -> Excerpt:
        """The main seeds and hubs, and the best-connected nodes within a few steps of them."""
        network = self.network
        if network.n <= WHOLE_UP_TO:
            return _whole(network)
        degree = np.diff(network.indptr) + np.bincount(network.targets, minlength=network.n)
        groups = [self._main_seeds(seeds), _largest(degree, PART_SEEDS)]
        for _ in range(4):
            inside = np.concatenate(groups)
            beside = np.zeros(network.n)
            beside[network.targets[np.isin(network.sources, inside)]] = 1
            beside[inside] = 0
            groups.append(_largest(beside * degree, PART_NODES // 2))
        return self._part([*groups, _largest(degree, PART_NODES)], network.p)

    def _main_seeds(self, seeds: Iterable[str]) -> Ints:
        nodes = self.network.nodes_of(seeds, "seed")
        degree = self.network.indptr[nodes + 1] - self.network.indptr[nodes]
        return nodes[np.argsort(-degree, kind="stable")[:PART_SEEDS]]

    def _part(self, groups: list[Ints], strength: Floats) -> Excerpt:
        network = self.network
        nodes = np.sort(list(dict.fromkeys(np.concatenate(groups).tolist()))[:PART_NODES])
        nodes = nodes.astype(np.int64)
        inner = np.flatnonzero(np.isin(network.sources, nodes) & np.isin(network.targets, nodes))
        edges = _backbone(network, inner, strength, PART_EDGES)
        ends = [np.searchsorted(nodes, end[edges]) for end in (network.sources, network.targets)]
        with self._lock:
            unplaced = np.full(2, np.nan)
            placed = np.array([self._points.get(node, unplaced) for node in nodes.tolist()])
            if np.isfinite(placed).mean() < MIN_KNOWN:
                points = lay_out(len(nodes), *ends)
                self._points, self._bounds = {}, _box(points)
            else:
                points = lay_out(len(nodes), ends[0], ends[1], placed)
            self._points.update(zip(nodes.tolist(), points, strict=True))
            return Excerpt(network, nodes, points, edges, self._bounds)


def _whole(network: Network) -> Excerpt:
    if network not in _whole_layouts:
        edges = _backbone(network, np.arange(network.m), network.p, MAX_EDGES)
        points = lay_out(network.n, network.sources[edges], network.targets[edges])
        _whole_layouts[network] = points, edges
    points, edges = _whole_layouts[network]
    return Excerpt(network, np.arange(network.n), points, edges, _box(points))


def _box(points: Floats) -> tuple[float, float, float, float]:
    if not len(points):
        return 0.0, 0.0, 0.0, 0.0
    (left, top), (right, bottom) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return left, top, right, bottom


def _largest(scores: Floats | Ints, count: int) -> Ints:
    """The nodes with the highest positive scores, highest first."""
    nodes = np.flatnonzero(scores > 0)
    return nodes[np.argsort(-scores[nodes], kind="stable")[:count]]


def _backbone(network: Network, edges: Ints, strength: Floats, most: int) -> Ints:
    """All of `edges` if they are few, else each node's strongest ones in and out."""
    if len(edges) <= most:
        return edges
    incoming = _strongest(edges, network.targets, strength, max(1, most // 1000))
    return np.union1d(incoming, _strongest(edges, network.sources, strength, 1))


def _strongest(edges: Ints, owner: Ints, strength: Floats, count: int) -> Ints:
    """The `count` strongest of `edges` for each owner."""
    ordered = edges[np.lexsort((-strength[edges], owner[edges]))]
    owners = owner[ordered]
    return ordered[np.arange(len(ordered)) - np.searchsorted(owners, owners) < count]
