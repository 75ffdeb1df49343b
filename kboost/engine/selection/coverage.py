"""What a boosted set does in stored PRR-graphs: f_R(B), and who would change it."""

from typing import NamedTuple

import numpy as np

from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.engine.sampling.store import CRITICAL, EXIT, FED, Store
from kboost.model.arrays import Flags, Ints

# The state of a slot under the boosts so far.
FRONTIER = FED  # boosting it would activate it
PASSES = EXIT  # were it active, the root would be
ON = 4  # active
DECISIVE = FRONTIER | PASSES


class Coverage(NamedTuple):
    """Stored graphs with a boosted set on them."""

    store: Store
    boosted: Flags  # for each node
    states: Ints  # for each slot, as `refresh` last left it


def coverage_of(store: Store, n: int, boosted: Ints | None = None) -> Coverage:
    coverage = Coverage(store, np.zeros(n, np.bool_), store.flags.copy())
    if boosted is not None:
        coverage.boosted[boosted] = True
    return coverage


def verdicts(store: Store, n: int, boosted: Ints) -> tuple[Flags, Flags]:
    """For each graph: whether the set activates its root, and whether it holds a critical node."""
    covered, critical = np.zeros(store.graphs, np.bool_), np.zeros(store.graphs, np.bool_)
    _judge(coverage_of(store, n, boosted), covered, critical)
    return covered, critical


def losses(store: Store, n: int, boosted: Ints) -> Ints:
    """For each boosted node, the graphs that would no longer be covered without it."""
    counts = np.zeros(n, np.int64)
    _count_losses(coverage_of(store, n, boosted), counts)
    return counts[boosted]


def joint_gains(store: Store, n: int, boosted: Ints, budget: int) -> tuple[Ints, Ints]:
    """Pairs that cover a graph only together, and in about how many graphs each does.

    Graphs are skipped evenly where looking at all would take more than `budget` steps.
    """
    steps = int(np.diff(store.slot_starts).astype(np.int64) @ np.diff(store.edge_starts))
    found = np.empty(1 << 20, np.int64)
    stride = 1 + steps // budget
    found = found[: _list_pairs(coverage_of(store, n, boosted), stride, found)]
    keys, counts = np.unique(found, return_counts=True)
    # A pair that was seen once among many skipped graphs says nothing of those.
    return np.column_stack(np.divmod(keys, n)), (counts - 1) * stride + 1


@bare_kernel
def refresh(coverage: Coverage, graph: int) -> bool:
    """Bring a graph's states up to date. True if its root is active.

    States start from the stored flags and only gain bits, so the passes end. `ON` travels along
    edges that are live under the boosts, and `PASSES` against them.
    """
    store, boosted, states = coverage
    first, stop = store.slot_starts[graph], store.slot_starts[graph + 1]
    for slot in range(first, stop):
        flags = store.flags[slot]
        states[slot] = flags | ON if flags & FED and boosted[store.nodes[slot]] else flags
    low, high = store.edge_starts[graph], store.edge_starts[graph + 1]
    changed = high > low
    while changed:
        changed = False
        # Edges are stored from the root outward. Each kind of news goes the way it travels.
        for edge in range(high - 1, low - 1, -1):
            tail, head = first + store.tails[edge], first + (store.heads[edge] >> 1)
            if states[tail] & ON and not states[head] & ON:
                if _is_live(coverage, edge, head):
                    states[head] |= ON
                    changed = True
                else:
                    states[head] |= FRONTIER
        for edge in range(low, high):
            tail, head = first + store.tails[edge], first + (store.heads[edge] >> 1)
            if (
                states[head] & PASSES
                and not states[tail] & PASSES
                and _is_live(coverage, edge, head)
            ):
                states[tail] |= PASSES
                changed = True
    covered = False
    for slot in range(first, stop):
        covered |= states[slot] & (ON | PASSES) == ON | PASSES
    return covered


@inlined
def _is_live(coverage: Coverage, edge: int, head: int) -> bool:
    return not coverage.store.heads[edge] & 1 or coverage.boosted[coverage.store.nodes[head]]


@bare_kernel
def _judge(coverage: Coverage, covered: Flags, critical: Flags) -> None:
    """Fill in `verdicts`, an entry for each graph. One boost covers only as a critical node."""
    store = coverage.store
    for graph in range(len(covered)):
        held = 0
        for slot in range(store.slot_starts[graph], store.slot_starts[graph + 1]):
            if coverage.boosted[store.nodes[slot]]:
                held += 1
                critical[graph] |= store.flags[slot] == CRITICAL
        covered[graph] = critical[graph] or (held > 1 and refresh(coverage, graph))


@bare_kernel
def _count_losses(coverage: Coverage, counts: Ints) -> None:
    """Add to `counts`, by node, each covered graph that needs that node's boost.

    Each boost is lifted in turn and put back, so `boosted` is whole again after every graph.
    """
    store = coverage.store
    for graph in range(len(store.slot_starts) - 1):
        first, stop = store.slot_starts[graph], store.slot_starts[graph + 1]
        held = critical = keeper = 0
        for slot in range(first, stop):
            if coverage.boosted[store.nodes[slot]]:
                held += 1
                if store.flags[slot] == CRITICAL:
                    critical, keeper = critical + 1, store.nodes[slot]
        if held == critical == 1:
            counts[keeper] += 1
        elif held > 1 and critical < 2 and refresh(coverage, graph):
            for slot in range(first, stop):
                node = store.nodes[slot]
                if coverage.boosted[node]:
                    coverage.boosted[node] = False
                    counts[node] += not refresh(coverage, graph)
                    coverage.boosted[node] = True


@bare_kernel
def _list_pairs(coverage: Coverage, stride: int, found: Ints) -> int:
    """List the pairs that cover one of every `stride` graphs together, and return how many.

    `found` holds a pair as first · n + second. Each trial boost is undone before the next.
    """
    store, boosted, states = coverage
    size = 0
    for graph in range(0, len(store.slot_starts) - 1, stride):
        if store.edge_starts[graph] == store.edge_starts[graph + 1] or refresh(coverage, graph):
            continue
        first, stop = store.slot_starts[graph], store.slot_starts[graph + 1]
        for slot in range(first, stop):
            if states[slot] & DECISIVE == DECISIVE:  # one boost is enough here
                break
        else:
            for slot in range(first, stop):
                opener = store.nodes[slot]
                if states[slot] & (FRONTIER | ON) == FRONTIER:
                    boosted[opener] = True
                    refresh(coverage, graph)
                    for other in range(first, stop):
                        if states[other] & DECISIVE == DECISIVE and size < len(found):
                            found[size] = opener * len(boosted) + store.nodes[other]
                            size += 1
                    boosted[opener] = False
                    refresh(coverage, graph)
    return size
