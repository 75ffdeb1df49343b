"""Improve a greedy set by swaps, and by pairs that work only together."""

import math
from collections.abc import Iterator

import numpy as np

from kboost.engine.coverage import joint_gains, losses, verdicts
from kboost.engine.greedy import Index, Selection, select
from kboost.engine.pool import Pool
from kboost.engine.store import Store
from kboost.methods.context import Context
from kboost.model.arrays import Ints
from kboost.model.progress import Progress, part_of

LEAST_TRIES, MOST_TRIES = 2, 60
EFFORT = 6_000_000  # tries × stored entries × k: one swap matters less as the set grows
PAIRS_TRIED, PAIR_STEPS = 2, 2_000_000
Z_ONE_SIDED = 1.645


def polish(
    context: Context, pool: Pool, index: Index, greedy: Selection, k: int, progress: Progress
) -> Ints:
    """A set that fresh samples confirm to be better, or else the greedy one."""
    store, n = pool.store, pool.n
    if greedy.covered == store.graphs:
        return greedy.nodes
    entries = len(store.nodes) + len(store.tails)
    best, starts = greedy, _fresh_starts(store, n, greedy.nodes, k)
    tries = int(np.clip(EFFORT // (entries * len(greedy.nodes) + 1), LEAST_TRIES, MOST_TRIES))
    for done in range(tries):
        progress(done / tries / 2, "Trying swaps")
        if (start := next(starts, None)) is None:
            break
        other = select(store, n, k, start, index)
        if other.covered > best.covered:
            best, starts = other, _fresh_starts(store, n, other.nodes, k)
    # What does not stand out on the samples that suggested it is not worth fresh ones.
    if best is greedy or not _clearly_better(store, n, best.nodes, greedy.nodes):
        return greedy.nodes
    fresh = context.prr_pool(("confirm", pool.count), k)
    fresh.grow(pool.count, part_of(progress, 0.5, 1, "Confirming swaps on fresh samples"))
    return best.nodes if _clearly_better(fresh.store, n, best.nodes, greedy.nodes) else greedy.nodes


def _fresh_starts(store: Store, n: int, nodes: Ints, k: int) -> Iterator[Ints]:
    """Parts of the set, some with a new pair, for greedy to complete; the likeliest first."""
    weakest = np.argsort(losses(store, n, nodes), kind="stable")
    kept = np.delete(nodes, weakest[: max(0, len(nodes) + 2 - k)])
    pairs, counts = joint_gains(store, n, kept, PAIR_STEPS)
    with_pairs = [
        np.append(kept, pairs[i]) for i in np.argsort(-counts, kind="stable")[:PAIRS_TRIED]
    ]
    yield from with_pairs[:1]
    yield np.delete(nodes, weakest[: max(1, len(nodes) // 10)])
    yield from with_pairs[1:]
    for place in weakest:
        yield np.delete(nodes, place)


def _clearly_better(store: Store, n: int, challenger: Ints, holder: Ints) -> bool:
    """A sign test over the graphs on which the two sets differ."""
    new, old = verdicts(store, n, challenger)[0], verdicts(store, n, holder)[0]
    wins, defeats = np.count_nonzero(new & ~old), np.count_nonzero(old & ~new)
    return bool(wins - defeats > Z_ONE_SIDED * math.sqrt(wins + defeats))
