"""Recognise a forest, and lay it out as one binary tree for the kernels."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from kboost.engine.runtime.jit import kernel
from kboost.model.arrays import Flags, Ints, row_starts
from kboost.model.errors import InputError
from kboost.model.network import Network

NOBODY = 0  # the place that stands for a missing parent or child
TOP = 1  # a made-up node whose children are the roots of the forest
NO_EDGE, JUNCTION_EDGE = -1, -2  # they index from the end of a padded array
CYCLE_LABELS_SHOWN = 8


class Search(NamedTuple):
    """A breadth-first search that ignores directions. Node n is the parent of every root."""

    order: Ints  # the children of a node are next to each other
    parent: Ints
    down_edge: Ints  # the edge from a node's parent, or NO_EDGE
    up_edge: Ints  # the edge to it, or NO_EDGE
    closing: Ints  # the ends of the first edge that closes a cycle; −1 in a forest


class BinaryTree(NamedTuple):
    """A forest as one binary tree. Arrays are indexed by place; parents come before children.

    A node with more than two children reaches them through a balanced tree of junctions: copies
    of itself, worth nothing, and tied to it by edges that always succeed.
    """

    node: Ints  # the network's node; n at NOBODY, and at TOP and its junctions
    junction: Flags
    parent: Ints
    left: Ints
    right: Ints
    down_edge: Ints  # as in `Search`, or JUNCTION_EDGE
    up_edge: Ints
    place: Ints  # indexed by node


_LAYOUTS: WeakKeyDictionary[Network, BinaryTree] = WeakKeyDictionary()


def is_forest(network: Network) -> bool:
    """Whether the network has no cycle, once directions and two-way edges are ignored."""
    if network in _LAYOUTS or network.m == 0:
        return True
    if _has_too_many_ties(network):
        return False
    found = search(network)
    if found.closing[0] < 0:  # whoever asks goes on to use it
        _LAYOUTS[network] = _lay_out(network.n, found)
    return network in _LAYOUTS


def why_no_forest(network: Network) -> str | None:
    """The words after a name that refuse a network and show its cycle; None for a forest."""
    if is_forest(network):
        return None
    return (
        f"works only on trees and forests, but {network.name} has a cycle "
        f"(directions ignored): {_describe_cycle(network, search(network))}"
    )


def require_forest(network: Network, who: str) -> None:
    if why := why_no_forest(network):
        raise InputError(f"{who} {why}. prr-boost works on any network.")


def layout_of(network: Network) -> BinaryTree:
    require_forest(network, "Exact evaluation")
    if network not in _LAYOUTS:  # it has no edges, so nothing was searched
        _LAYOUTS[network] = _lay_out(network.n, search(network))
    return _LAYOUTS[network]


def search(network: Network) -> Search:
    """Root each tree at its first node. The search stops at the first cycle."""
    n = network.n
    found = Search(*(np.full(size, -1, np.int64) for size in (n, n, n, n, 2)))
    ends = np.concatenate([network.sources, network.targets]).astype(np.int64)
    _breadth_first(ends, row_starts(ends, n), np.argsort(ends, kind="stable"), found)
    return found


def _has_too_many_ties(network: Network) -> bool:
    """Whether n or more pairs are joined. It compiles nothing, but can miss some cases."""
    n, m = network.n, network.m
    if not n <= m <= 2 * (n - 1):
        return m >= n
    rising = int(np.count_nonzero(network.sources < network.targets))
    if 2 * rising == m:  # as where all ties run both ways: sorting would rarely tell more
        return False
    low = np.minimum(network.sources, network.targets).astype(np.int64)
    pairs = np.sort(low * n + np.maximum(network.sources, network.targets))
    return 1 + int(np.count_nonzero(np.diff(pairs))) >= n


def _describe_cycle(network: Network, found: Search) -> str:
    one, other = ([int(end)] for end in found.closing)
    # A breadth-first search numbers parents before children, so climb from the later end.
    rank = np.zeros(network.n, np.int64)
    reached = found.order[found.order >= 0]
    rank[reached] = np.arange(len(reached))
    while one[-1] != other[-1]:
        later = one if rank[one[-1]] > rank[other[-1]] else other
        later.append(int(found.parent[later[-1]]))
    cycle = one[::-1] + other[:-1]
    shown = [repr(label) for label in network.labels_of(cycle[:CYCLE_LABELS_SHOWN])]
    if len(cycle) > CYCLE_LABELS_SHOWN:
        shown.append(f"({len(cycle) - CYCLE_LABELS_SHOWN:,} more)")
    return " – ".join([*shown, shown[0]])


def _lay_out(n: int, found: Search) -> BinaryTree:
    children = np.bincount(found.parent, minlength=n + 1)
    size = n + 2 + int(np.maximum(children - 2, 0).sum())
    layout = BinaryTree(
        node=np.full(size, n, np.int32),
        junction=np.zeros(size, np.bool_),
        parent=np.zeros(size, np.int32),
        left=np.zeros(size, np.int32),
        right=np.zeros(size, np.int32),
        down_edge=np.full(size, JUNCTION_EDGE, np.int64),
        up_edge=np.full(size, JUNCTION_EDGE, np.int64),
        place=np.zeros(n, np.int32),
    )
    by_parent = np.argsort(found.parent, kind="stable")
    _halve_families(by_parent, row_starts(found.parent, n + 1), np.zeros((size, 2), int), layout)
    layout.down_edge[: TOP + 1] = layout.up_edge[: TOP + 1] = NO_EDGE
    layout.down_edge[layout.place] = found.down_edge
    layout.up_edge[layout.place] = found.up_edge
    return layout


@kernel
def _breadth_first(ends: Ints, starts: Ints, by_node: Ints, found: Search) -> None:
    """Edge e leaves `ends[e]` and enters `ends[m + e]`; `by_node` groups these ends by node."""
    n, m = len(found.order), len(ends) // 2
    head = tail = 0
    for root in range(n):
        if found.parent[root] >= 0:
            continue
        found.parent[root] = n
        found.order[tail] = root
        tail += 1
        while head < tail:
            u = found.order[head]
            head += 1
            for slot in range(starts[u], starts[u + 1]):
                end = by_node[slot]
                v = ends[end + m] if end < m else ends[end - m]
                if v == found.parent[u]:
                    continue
                if found.parent[v] < 0:
                    found.parent[v] = u
                    found.order[tail] = v
                    tail += 1
                elif found.parent[v] != u:
                    found.closing[0], found.closing[1] = u, v
                    return
                if end < m:
                    found.down_edge[v] = end
                else:
                    found.up_edge[v] = end - m


@kernel
def _halve_families(by_parent: Ints, starts: Ints, share: Ints, layout: BinaryTree) -> None:
    """`share[place]` is the stretch of `by_parent` that hangs below a place."""
    share[TOP, 0], share[TOP, 1] = starts[-2], starts[-1]
    free = TOP + 1
    for place in range(TOP, len(share)):
        first, last = share[place, 0], share[place, 1]
        middle = (first + last + 1) // 2
        for side in range(min(last - first, 2)):
            start, stop = (first, middle) if side == 0 else (middle, last)
            if stop - start == 1:
                child = by_parent[start]
                layout.node[free] = child
                layout.place[child] = free
                start, stop = starts[child], starts[child + 1]
            else:
                layout.node[free] = layout.node[place]
                layout.junction[free] = True
            share[free, 0], share[free, 1] = start, stop
            layout.parent[free] = place
            (layout.left if side == 0 else layout.right)[place] = free
            free += 1
