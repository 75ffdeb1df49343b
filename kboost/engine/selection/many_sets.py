"""What many boosted sets do in stored PRR-graphs. Each set is one bit of a machine word."""

from collections.abc import Sequence

import numpy as np

from kboost.engine.runtime.jit import bare_kernel
from kboost.engine.sampling.store import CRITICAL, EXIT, FED, Store
from kboost.model.arrays import Ints

SETS_AT_ONCE = 63  # the sign bit stays clear


def count_verdicts(store: Store, n: int, sets: Sequence[Ints]) -> Ints:
    """A row for each of at most `SETS_AT_ONCE` sets: the graphs in which it holds a critical
    node, and those whose root it activates.
    """
    holders = np.zeros(n, np.int64)
    for bit, nodes in enumerate(sets):
        holders[nodes] |= 1 << bit
    counts = np.zeros((len(sets), 2), np.int64)
    _count(store, holders, np.empty(n, np.int64), counts)
    return counts


@bare_kernel
def _count(store: Store, holders: Ints, active: Ints, counts: Ints) -> None:
    """Add each graph to the rows of `counts` whose sets are critical in it, or cover it.

    Bit i of `holders[node]` says that set i holds the node, and bit i of `active[slot]` that set i
    activates the slot. Bits are only gained, so the passes end.
    """
    for graph in range(len(store.slot_starts) - 1):
        first, stop = store.slot_starts[graph], store.slot_starts[graph + 1]
        critical = covered = started = 0
        for slot in range(first, stop):
            fed = holders[store.nodes[slot]] if store.flags[slot] & FED else 0
            active[slot - first] = fed
            started |= fed
            if store.flags[slot] == CRITICAL:
                critical |= fed
        changed = started != critical
        while changed:
            changed = False
            for edge in range(store.edge_starts[graph + 1] - 1, store.edge_starts[graph] - 1, -1):
                head = store.heads[edge] >> 1
                news = active[store.tails[edge]] & ~active[head]
                if store.heads[edge] & 1:
                    news &= holders[store.nodes[first + head]]
                active[head] |= news
                changed |= news != 0
        for slot in range(first, stop):
            if store.flags[slot] & EXIT:
                covered |= active[slot - first]
        if covered:
            for bit in range(len(counts)):
                counts[bit, 0] += critical >> bit & 1
                counts[bit, 1] += covered >> bit & 1
