"""An upper bound on the graphs that any k nodes can cover. docs/certificate.md proves it."""

import math

import numpy as np

from kboost.engine.greedy import select
from kboost.engine.store import EXIT, FED, Store, sets_of
from kboost.model.arrays import Flags, Floats

STEPS = 60


def most_covered(store: Store, n: int, k: int) -> float:
    """W: the smallest value of the dual that a few subgradient steps find."""
    from scipy.sparse import csr_array

    if store.graphs == 0 or k >= n:
        return float(store.graphs)
    gates = sets_of(store, _cheaper_gates(store, n, k))
    sizes = np.diff(gates.slot_starts)
    # y = 1 is best for a gate of one node, so those are only counted.
    alone = np.bincount(gates.nodes[gates.slot_starts[:-1][sizes == 1]], minlength=n)
    members = csr_array(
        (np.ones(len(gates.nodes)), gates.nodes, gates.slot_starts), (len(sizes), n)
    )
    members = members[sizes > 1]

    greedy = np.zeros(n)
    greedy[select(gates, n, k).nodes] = 1
    hits = members @ greedy
    y = 1 / np.maximum(hits, 1)
    best = float(store.graphs)
    for step in range(STEPS):
        loads = alone + members.T @ y
        top = _top(loads, k)
        best = min(best, len(y) - y.sum() + loads @ top)
        # Averaging over steps keeps y from flipping with the nodes at the edge of the top k.
        hits = 0.5 * hits + 0.5 * (members @ top)
        y = np.clip(y - 0.5 / (1 + step / 4) * np.clip(hits - 1, -1, 1), 0, 1)
    return best


def upper_confidence(count: float, failure: float) -> float:
    """An upper limit on the expectation of a sum of independent 0/1 trials seen to be `count`."""
    half = math.log(1 / failure) / 2
    return (math.sqrt(count + half) + math.sqrt(half)) ** 2


def _top(loads: Floats, k: int) -> Floats:
    chosen = np.zeros(len(loads))
    chosen[np.argpartition(-loads, k - 1)[:k]] = 1
    return chosen


def _cheaper_gates(store: Store, n: int, k: int) -> Flags:
    """For each graph, its fed slots or its exits: whichever the best nodes are less part of."""
    fed, exits = (store.flags & FED) > 0, (store.flags & EXIT) > 0
    counts = np.bincount(store.nodes[fed & exits], minlength=n) + 1.0
    price = np.minimum(counts / np.partition(counts, n - k)[n - k], 1) ** 4
    difference = price[store.nodes] * (fed.astype(np.int8) - exits)
    take_fed = np.add.reduceat(difference, store.slot_starts[:-1]) < 0
    return np.where(np.repeat(take_fed, np.diff(store.slot_starts)), fed, exits)
