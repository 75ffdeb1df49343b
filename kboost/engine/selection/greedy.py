"""Greedy selection over stored graphs. After a pick, only the graphs that hold it are revisited."""

from typing import Any, NamedTuple

import numpy as np

from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.engine.runtime.prefetch import prefetch
from kboost.engine.sampling.store import EXIT, FED, Store
from kboost.engine.selection.coverage import DECISIVE, Coverage, coverage_of, refresh
from kboost.model.arrays import Flags, Ints

_FAR = 1 << 30
_AHEAD = 8  # entries of the index
_BID_UNIT = 1 << 32


class Selection(NamedTuple):
    nodes: Ints  # in order of choice
    covered: int


class Index(NamedTuple):
    """Where each node stands. Graphs of one node, which most are, need no revisit and no entry."""

    starts: Ints
    slots: Ints
    graphs: Ints  # of those slots
    shared: Ints  # the graphs of several nodes, and then −1


class _Scores(NamedTuple):
    gains: Ints  # uncovered graphs that boosting each node would cover
    bids: Ints  # a tournament: entry i is the larger of 2i and 2i + 1, and nodes are the leaves
    covered: Flags


class _Paths(NamedTuple):
    """Scratch for the cheapest way to cover a graph."""

    cost: Ints
    via: Ints
    votes: Ints


def index_of(store: Store, n: int) -> Index:
    sizes = (len(store.nodes), len(store.nodes), store.graphs + 1)
    index = Index(np.zeros(n + 2, np.int32), *(np.empty(size, np.int32) for size in sizes))
    _fill_index(store, index)
    return index


def select(
    store: Store,
    n: int,
    k: int,
    first: Ints | None = None,
    index: Index | None = None,
    *,
    alone: Ints | None = None,
) -> Selection:
    """Up to k nodes that cover the most graphs, starting with those in `first`.

    There are fewer than k where the picks that are left cannot cover any further graph.
    `alone` counts, for each node, further sets that hold only it.
    """
    alone = np.zeros(n, np.int32) if alone is None else alone
    scores = _Scores(alone.copy(), np.empty(2 * n, np.int64), np.zeros(store.graphs, np.bool_))
    picks = np.full(min(k, n), -1, np.int32)
    if first is not None:
        picks[: len(first)] = first
    paths = _Paths(np.empty(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int32))
    size, covered = _select(
        coverage_of(store, n), index or index_of(store, n), scores, paths, picks
    )
    return Selection(picks[:size], int(covered))


@bare_kernel
def _fill_index(store: Store, index: Index) -> None:
    """A counting sort, by node, of the slots in graphs of several nodes.

    While they are dealt out, `starts[node + 1]` is the node's next free entry. In the end a node's
    entries are `starts[node]` to `starts[node + 1]`.
    """
    starts, bounds = index.starts, store.slot_starts
    shared = 0
    for graph in range(len(bounds) - 1):  # without a branch, which could not be predicted
        index.shared[np.uint32(shared)] = graph
        shared += int(bounds[graph + 1] - bounds[graph] > 1)
    index.shared[shared] = -1
    for place in range(shared):
        for slot in range(bounds[index.shared[place]], bounds[index.shared[place] + 1]):
            starts[store.nodes[slot] + 2] += 1
    for node in range(2, len(starts)):
        starts[node] += starts[node - 1]
    for place in range(shared):
        graph = index.shared[place]
        for slot in range(bounds[graph], bounds[graph + 1]):
            entry = starts[store.nodes[slot] + 1]
            starts[store.nodes[slot] + 1] += 1
            index.slots[entry], index.graphs[entry] = slot, graph


@inlined
def _bid(scores: _Scores, node: int) -> int:
    """Orders nodes by gain, and then by lowest number."""
    return (int(scores.gains[np.uint32(node)]) + 1) * _BID_UNIT - 1 - int(node)


@inlined
def _best(scores: _Scores) -> int:
    """A fallen gain is only entered in the tournament once its old bid comes out on top."""
    bids = scores.bids
    while True:
        node = _BID_UNIT - 1 - bids[1] % _BID_UNIT
        bid = _bid(scores, node)
        if bid == bids[1]:
            return node
        place = len(scores.gains) + node
        while place > 1:
            bids[np.uint32(place)] = bid
            bid = max(bid, bids[np.uint32(place ^ 1)])
            place >>= 1
        bids[1] = bid


@inlined
def _tally(coverage: Coverage, scores: _Scores, graph: int, change: int) -> None:
    store = coverage.store
    for slot in range(store.slot_starts[graph], store.slot_starts[graph + 1]):
        if coverage.states[np.uint32(slot)] & DECISIVE == DECISIVE:
            node = store.nodes[np.uint32(slot)]
            scores.gains[np.uint32(node)] += change
            if change > 0:
                place, bid = len(scores.gains) + node, _bid(scores, node)
                while place and scores.bids[np.uint32(place)] < bid:
                    scores.bids[np.uint32(place)] = bid
                    place >>= 1


@inlined
def _cheapest_path(coverage: Coverage, paths: _Paths, graph: int) -> tuple[int, int]:
    """The fewest further boosts that cover a graph, and the first of them."""
    store, (cost, via, _) = coverage.store, paths
    first = store.slot_starts[graph]
    size = store.slot_starts[graph + 1] - first
    for slot in range(size):
        via[slot] = store.nodes[first + slot]
        fed = store.flags[first + slot] & FED
        cost[slot] = 1 - coverage.boosted[via[slot]] if fed else _FAR
    changed = True
    while changed:
        changed = False
        for edge in range(store.edge_starts[graph + 1] - 1, store.edge_starts[graph] - 1, -1):
            tail, head = store.tails[edge], store.heads[edge] >> 1
            node = store.nodes[first + head]
            total = cost[tail] + (store.heads[edge] & 1 & (1 - coverage.boosted[node]))
            if total < cost[head]:
                cost[head], via[head] = total, via[tail] if cost[tail] else node
                changed = True
    least, opener = _FAR, 0
    for slot in range(size):
        if store.flags[first + slot] & EXIT and cost[slot] < least:
            least, opener = cost[slot], via[slot]
    return least, opener


@inlined
def _best_opener(
    coverage: Coverage, index: Index, scores: _Scores, paths: _Paths, picks_left: int
) -> int:
    """Where no node helps alone: the one that starts the most of the shortest paths, or −1."""
    best, least, votes = -1, picks_left + 1, paths.votes
    for graph in index.shared:
        if graph < 0:
            break
        if not scores.covered[graph]:
            cost, opener = _cheapest_path(coverage, paths, graph)
            if cost < least:
                best, least = opener, cost
                for node in range(len(votes)):
                    votes[node] = 0
            if cost == least and best >= 0:
                votes[opener] += 1
                if (votes[opener], -opener) > (votes[best], -best):
                    best = opener
    return best


@inlined
def _fetch(coverage: Coverage, index: Index, place: int) -> None:
    store, slot, graph = coverage.store, index.slots[place], index.graphs[place]
    prefetch(coverage.states, slot)
    prefetch(store.nodes, slot)
    prefetch(store.flags, slot)
    prefetch(store.slot_starts, graph)
    prefetch(store.edge_starts, graph)


@bare_kernel
def _select(
    coverage: Coverage, index: Index, scores: _Scores, paths: _Paths, picks: Ints
) -> tuple[int, int]:
    """Fill the entries of `picks` that are −1. Returns the picks made and the graphs covered.

    Before each pick, `states` is current for what matters in every uncovered graph, `gains` counts
    the uncovered graphs in which each node is decisive, and no node's bid is below its gain.
    """
    for slot in range(len(coverage.states)):
        scores.gains[coverage.store.nodes[slot]] += coverage.states[slot] == DECISIVE
    n, bids = len(scores.gains), scores.bids
    for place in range(2 * n - 1, 0, -1):
        leaf = place >= n
        bids[place] = _bid(scores, place - n) if leaf else max(bids[2 * place], bids[2 * place + 1])
    covered = 0
    for size in range(len(picks)):
        node: Any = np.int64(picks[size])
        if node < 0:
            node = _best(scores)
            if scores.gains[node] == 0:
                node = _best_opener(coverage, index, scores, paths, len(picks) - size)
            if node < 0:
                return size, covered
        picks[size], coverage.boosted[node] = node, True
        covered += int(scores.gains[node])
        for place in range(index.starts[node], index.starts[node + 1]):
            _fetch(coverage, index, min(place + _AHEAD, index.starts[node + 1] - 1))
            slot = index.slots[place]
            graph: Any = np.int64(index.graphs[place])
            state = coverage.states[slot] & DECISIVE
            # A slot that is neither on the frontier nor passing on changes nothing yet.
            if state and not scores.covered[graph]:
                _tally(coverage, scores, graph, -1)
                if state == DECISIVE:
                    scores.covered[graph] = True
                else:
                    refresh(coverage, graph)
                    _tally(coverage, scores, graph, 1)
        scores.gains[node] = 0
    return len(picks), covered
