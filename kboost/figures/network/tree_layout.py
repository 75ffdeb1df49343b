"""Where the people of a tree are drawn: in layers, with each parent over its children."""

import math
from dataclasses import dataclass

import numpy as np

from kboost.model.arrays import Floats, row_starts
from kboost.model.network import Network
from kboost.trees.structure import search

MAX_DRAWN = 127
MAX_IN_A_ROW = 8  # more children than this are staggered, to make room for their labels

Arc = tuple[int, int]


@dataclass(frozen=True)
class Layers:
    """Where the nodes of a tree, or of one part of it, are drawn."""

    position: dict[int, tuple[float, float]]
    ties: list[Arc]  # parent and child
    chances: dict[Arc, tuple[float, float]]  # p and p′ of the ties, in each direction they have
    centre: int | None  # the node around which a part is drawn; None for the whole


def layers_of(network: Network, interest: Floats) -> Layers:
    """The whole of a small forest, or else the nodes nearest to the most interesting one."""
    parent = search(network).parent
    by_parent, starts = np.argsort(parent, kind="stable"), row_starts(parent, network.n + 1)
    centre = int(interest.argmax()) if network.n > MAX_DRAWN else None
    roots = by_parent[starts[network.n] :].tolist() if centre is None else [centre]
    order, children = list(roots), {root: list[int]() for root in roots}
    for node in order:
        near = np.append(by_parent[starts[node] : starts[node + 1]], parent[node])
        near = near[near < network.n]
        for other in near[np.argsort(-interest[near], kind="stable")][:MAX_DRAWN].tolist():
            if other not in children and len(order) < MAX_DRAWN:
                order.append(other)
                children[other] = []
                children[node].append(other)
        children[node].sort()
    ties = [(node, child) for node in order for child in children[node]]
    return Layers(_place(roots, order, children), ties, _chances_along(network, ties), centre)


def _place(
    roots: list[int], order: list[int], children: dict[int, list[int]]
) -> dict[int, tuple[float, float]]:
    """Leaves side by side, each parent over its children; sideways if the tree is deep and thin."""
    if len(roots) == 1 and len(order) > MAX_IN_A_ROW and (path := _as_path(order, children)):
        width = math.ceil(math.sqrt(2 * len(path)))  # it winds to and fro
        cells = (divmod(step, width) for step in range(len(path)))
        places = ((width - 1 - column if row % 2 else column, row) for row, column in cells)
        return dict(zip(path, places, strict=True))
    depth, across, leaves = dict.fromkeys(roots, 0.0), {}, 0
    waiting = roots[::-1]
    while waiting:
        node = waiting.pop()
        stagger = 0.4 if len(children[node]) > MAX_IN_A_ROW else 0.0
        for rank, child in enumerate(children[node]):
            depth[child] = depth[node] + 1 + stagger * (rank % 3)
        waiting += children[node][::-1]
        if not children[node]:
            across[node], leaves = float(leaves), leaves + 1
    for node in reversed(order):
        if children[node]:
            across[node] = (across[children[node][0]] + across[children[node][-1]]) / 2
    if max(depth.values()) > max(leaves, 8):
        return {node: (depth[node], across[node]) for node in order}
    return {node: (across[node], depth[node]) for node in order}


def _as_path(order: list[int], children: dict[int, list[int]]) -> list[int] | None:
    """The nodes from one end to the other, if the tree has no branch."""
    root, *others = order
    if len(children[root]) > 2 or any(len(children[node]) > 1 for node in others):
        return None
    arms = [[child] for child in children[root]]
    for arm in arms:
        while children[arm[-1]]:
            arm += children[arm[-1]]
    return [*arms[0][::-1], root, *arms[1]] if len(arms) == 2 else [root, *arms[0]]


def _chances_along(network: Network, ties: list[Arc]) -> dict[Arc, tuple[float, float]]:
    chances = {}
    for u, v in [*ties, *(tie[::-1] for tie in ties)]:
        first, last = network.indptr[u : u + 2]
        edge = first + np.searchsorted(network.targets[first:last], v)
        if edge < last and network.targets[edge] == v:
            chances[u, v] = float(network.p[edge]), float(network.p_boosted[edge])
    return chances
