"""An upper bound on the graphs that any k nodes can cover. docs/certificate.md proves it."""

import math

import numpy as np

from kboost.engine.sampling.store import EXIT, FED, Store, joined, sets_of
from kboost.model.arrays import Floats

STEPS = 40


def most_covered(store: Store, n: int, k: int) -> float:
    """W: the smallest value of the dual that a few subgradient steps find."""
    from scipy.sparse import csr_array

    if store.graphs == 0 or k >= n:
        return float(store.graphs)
    sizes = np.diff(store.slot_starts)
    # A graph of one node is best charged to it in full, so those are only counted.
    alone = np.bincount(store.nodes[store.slot_starts[:-1][sizes == 1]], minlength=n)
    shared = np.repeat(sizes > 1, sizes)
    gates = joined([sets_of(store, shared & (store.flags & flag > 0)) for flag in (FED, EXIT)])
    members = csr_array(
        (np.ones(len(gates.nodes)), gates.nodes, gates.slot_starts), (gates.graphs, n)
    )

    # y has a row for entrances and one for exits. `hits` counts the leading nodes in each gate.
    leaders = _top(alone + members.sum(axis=0), k)
    hits = (members @ leaders).reshape(2, -1)
    y = (1 + np.sign(hits[::-1] - hits)) / 2 / np.maximum(hits, 1)
    best = float(store.graphs)
    for step in range(STEPS):
        loads = alone + members.T @ y.ravel()
        top = _top(loads, k)
        best = min(best, y.shape[1] - y.sum() + float((loads * top).sum()))
        # Averaging over steps keeps y from flipping with the nodes at the edge of the top k.
        leaders = (leaders + top) / 2
        hits = (members @ leaders).reshape(2, -1)
        y -= 0.5 / (1 + step / 4) * np.minimum(hits - 1, 1)
        y = np.clip(y - np.maximum(y.sum(axis=0) - 1, 0) / 2, 0, 1)
    return float(best)


def upper_confidence(count: float, failure: float) -> float:
    """An upper limit on the expectation of a sum of independent 0/1 trials seen to be `count`."""
    half = math.log(1 / failure) / 2
    return (math.sqrt(count + half) + math.sqrt(half)) ** 2


def _top(loads: Floats, k: int) -> Floats:
    chosen = np.zeros(len(loads))
    chosen[np.argpartition(-loads, k - 1)[:k]] = 1
    return chosen
