"""Generated networks of many kinds, each with seeds and options, for `kinds.py`."""

from collections.abc import Callable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

import kboost


class Kind(NamedTuple):
    graph: Callable[[], nx.Graph]
    p: float | tuple[float, float] | None  # one for all, a range, or None for weighted cascade
    beta: float
    k: int
    uneven_values: bool = False


def grid(side: int, removed: float = 0.05, random_seed: int = 0) -> nx.Graph:
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    ties = list(graph.edges)
    lost = np.random.default_rng(random_seed).random(len(ties)) < removed
    graph.remove_edges_from(tie for tie, is_lost in zip(ties, lost, strict=True) if is_lost)
    return graph


def communities() -> nx.Graph:
    return nx.Graph(nx.random_partition_graph([30, 60, 90] * 10, 0.08, 0.0002, seed=1).edges)


def two_mode() -> nx.Graph:
    """People belong to two or three of 200 clubs, some of which are far more popular."""
    random = np.random.default_rng(2)
    pull = random.pareto(2, 200) + 1
    clubs = random.choice(200, (1500, 3), p=pull / pull.sum())
    return nx.Graph((200 + v, int(c)) for v, row in enumerate(clubs) for c in row[: 2 + v % 2])


def forest() -> nx.Graph:
    return nx.disjoint_union_all(nx.barabasi_albert_graph(400, 1, seed=i) for i in range(8))


def small_pieces() -> nx.Graph:
    sizes = np.random.default_rng(3).integers(4, 30, 150).tolist()
    return nx.disjoint_union_all(nx.gnm_random_graph(n, 2 * n, seed=n) for n in sizes)


def small_world() -> nx.Graph:
    return nx.watts_strogatz_graph(2000, 6, 0.05, seed=4)


def scale_free() -> nx.Graph:
    return nx.barabasi_albert_graph(2000, 3, seed=5)


KINDS = {
    "grid, p 0.3, β 10": Kind(lambda: grid(45), 0.3, 10, 8),
    "grid, p 0.2, β 4": Kind(lambda: grid(45), 0.2, 4, 40),
    "grid, p 0.55 (supercritical), β 2": Kind(lambda: grid(40), 0.55, 2, 10),
    "small world, p 0.05, β 10": Kind(small_world, 0.05, 10, 12),
    "small world, p 0.2, β 5, uneven values": Kind(small_world, 0.2, 5, 10, True),
    "communities, p 0.1, β 8": Kind(communities, 0.1, 8, 6),
    "communities, p 0.35 (supercritical), β 3": Kind(communities, 0.35, 3, 15),
    "two-mode, p 0.04, β 10": Kind(two_mode, 0.04, 10, 8),
    "two-mode, weighted cascade, β 2, uneven values": Kind(two_mode, None, 2, 25, True),
    "forest, p 0.05 to 0.4, β 6, uneven values": Kind(forest, (0.05, 0.4), 6, 10, True),
    "small pieces, p 0.15, β 6": Kind(small_pieces, 0.15, 6, 10),
    "scale-free, p 0.02, β 10": Kind(scale_free, 0.02, 10, 10),
    "scale-free, weighted cascade, β 5, uneven values": Kind(scale_free, None, 5, 5, True),
}


def network_of(graph: nx.Graph, p: float | tuple[float, float] | None) -> kboost.Network:
    directed = nx.DiGraph(graph)
    if isinstance(p, tuple):
        chances = np.random.default_rng(6).uniform(*p, len(directed.edges)).tolist()
        nx.set_edge_attributes(directed, dict(zip(directed.edges, chances, strict=True)), "p")
        return kboost.read_network(directed)
    return kboost.read_network(directed, probability=p or "weighted-cascade")


def case_of(kind: Kind) -> tuple[kboost.Network, list[str], dict[str, Any]]:
    """Return the network, five seeds drawn by lot, and the options of every call."""
    network = network_of(kind.graph(), kind.p)
    random = np.random.default_rng(7)
    seeds = network.labels_of(random.choice(network.n, 5, replace=False))
    options: dict[str, Any] = {"beta": kind.beta}
    if kind.uneven_values:
        values = random.lognormal(-1, 1.4, network.n).tolist()
        options["values"] = dict(zip(network.labels, values, strict=True))
    return network, seeds, options
