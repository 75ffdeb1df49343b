"""Greedy selection over stored graphs. After a pick, only the graphs that hold it are revisited."""

from typing import Any, NamedTuple

import numpy as np

from kboost.engine.coverage import DECISIVE, Board, board_of, refresh
from kboost.engine.jit import bare_kernel, inlined
from kboost.engine.store import EXIT, FED, Store
from kboost.model.arrays import Flags, Ints

_FAR = 1 << 30


class Selection(NamedTuple):
    nodes: Ints  # in order of choice
    covered: int


class Index(NamedTuple):
    """The slots of each node, and the graph of each slot."""

    starts: Ints
    slots: Ints
    graph_of: Ints


class _Scores(NamedTuple):
    gains: Ints  # uncovered graphs that boosting each node would cover
    ceilings: Ints  # for each block of nodes, at least its largest gain
    block_bits: int
    covered: Flags


class _Paths(NamedTuple):
    """Scratch for the cheapest way to cover a graph."""

    cost: Ints
    via: Ints
    votes: Ints


def index_of(store: Store, n: int) -> Index:
    slots = len(store.nodes)
    index = Index(np.zeros(n + 2, np.int32), np.empty(slots, np.int32), np.empty(slots, np.int32))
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
    bits = max(4, n.bit_length() // 2)
    scores = _Scores(
        alone.copy(),
        np.full((n >> bits) + 1, _FAR, np.int32),
        bits,
        np.zeros(store.graphs, np.bool_),
    )
    picks = np.full(min(k, n), -1, np.int32)
    if first is not None:
        picks[: len(first)] = first
    paths = _Paths(np.empty(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int32))
    size = _select(board_of(store, n), index or index_of(store, n), scores, paths, picks)
    picks = picks[:size]
    return Selection(picks, int(np.count_nonzero(scores.covered) + alone[picks].sum()))


@bare_kernel
def _fill_index(store: Store, index: Index) -> None:
    starts = index.starts
    for node in store.nodes:
        starts[node + 2] += 1
    for node in range(2, len(starts)):
        starts[node] += starts[node - 1]
    for graph in range(len(store.slot_starts) - 1):
        for slot in range(store.slot_starts[graph], store.slot_starts[graph + 1]):
            index.graph_of[slot] = graph
            index.slots[starts[store.nodes[slot] + 1]] = slot
            starts[store.nodes[slot] + 1] += 1


@inlined
def _best(scores: _Scores) -> int:
    """The node of the largest gain; the lowest number among equals."""
    gains, ceilings, bits, _ = scores
    while True:
        block = 0
        for other in range(len(ceilings)):
            if ceilings[other] > ceilings[block]:
                block = other
        best, top = 0, -1
        for node in range(block << bits, min((block + 1) << bits, len(gains))):
            if gains[node] > top:
                best, top = node, gains[node]
        if top == ceilings[block]:
            return best
        ceilings[block] = top


@inlined
def _tally(board: Board, scores: _Scores, graph: int, change: int) -> None:
    store = board.store
    for slot in range(store.slot_starts[graph], store.slot_starts[graph + 1]):
        if board.states[slot] & DECISIVE == DECISIVE:
            node = np.uint32(store.nodes[slot])
            scores.gains[node] += change
            if change > 0:
                block = node >> scores.block_bits
                scores.ceilings[block] = max(scores.ceilings[block], scores.gains[node])


@inlined
def _cheapest_path(board: Board, paths: _Paths, graph: int) -> tuple[int, int]:
    """The fewest further boosts that cover a graph, and the first of them."""
    store, (cost, via, _) = board.store, paths
    first = store.slot_starts[graph]
    size = store.slot_starts[graph + 1] - first
    for slot in range(size):
        via[slot] = store.nodes[first + slot]
        fed = store.flags[first + slot] & FED
        cost[slot] = 1 - board.boosted[via[slot]] if fed else _FAR
    changed = True
    while changed:
        changed = False
        for edge in range(store.edge_starts[graph + 1] - 1, store.edge_starts[graph] - 1, -1):
            tail, head = store.tails[edge], store.heads[edge] >> 1
            node = store.nodes[first + head]
            total = cost[tail] + (store.heads[edge] & 1 & (1 - board.boosted[node]))
            if total < cost[head]:
                cost[head], via[head] = total, via[tail] if cost[tail] else node
                changed = True
    least, opener = _FAR, 0
    for slot in range(size):
        if store.flags[first + slot] & EXIT and cost[slot] < least:
            least, opener = cost[slot], via[slot]
    return least, opener


@inlined
def _best_opener(board: Board, scores: _Scores, paths: _Paths, picks_left: int) -> int:
    """Where no node helps alone: the one that starts the most of the shortest paths, or −1."""
    best, least, votes = -1, picks_left + 1, paths.votes
    for graph in range(len(scores.covered)):
        if not scores.covered[graph]:
            cost, opener = _cheapest_path(board, paths, graph)
            if cost < least:
                best, least = opener, cost
                for node in range(len(votes)):
                    votes[node] = 0
            if cost == least and best >= 0:
                votes[opener] += 1
                if (votes[opener], -opener) > (votes[best], -best):
                    best = opener
    return best


@bare_kernel
def _select(board: Board, index: Index, scores: _Scores, paths: _Paths, picks: Ints) -> int:
    for slot in range(len(board.states)):
        scores.gains[board.store.nodes[slot]] += board.states[slot] == DECISIVE
    for size in range(len(picks)):
        node: Any = np.int64(picks[size])
        if node < 0:
            node = _best(scores)
            if scores.gains[node] == 0:
                node = _best_opener(board, scores, paths, len(picks) - size)
            if node < 0:
                return size
        picks[size], board.boosted[node] = node, True
        for place in range(index.starts[node], index.starts[node + 1]):
            slot = index.slots[place]
            graph: Any = np.int64(index.graph_of[slot])
            state = board.states[slot] & DECISIVE
            # A slot that is neither tempted nor passing on changes nothing yet.
            if state and not scores.covered[graph]:
                _tally(board, scores, graph, -1)
                if state == DECISIVE:
                    scores.covered[graph] = True
                else:
                    refresh(board, graph)
                    _tally(board, scores, graph, 1)
        scores.gains[node] = 0
    return len(picks)
