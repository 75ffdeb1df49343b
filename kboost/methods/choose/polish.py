"""Improve a greedy set by swaps, and by pairs that work only together."""

import math
from collections.abc import Iterator

import numpy as np

from kboost.engine.sampling.pool import Pool
from kboost.engine.sampling.store import Store
from kboost.engine.selection.coverage import joint_gains, losses, verdicts
from kboost.engine.selection.greedy import Index, Selection, select
from kboost.methods.context import Context
from kboost.model.arrays import Ints
from kboost.model.progress import Progress, part_of

MIN_TRIES, MAX_TRIES = 3, 60
EFFORT = 6_000_000  # tries × stored entries × k: one swap matters less as the set grows
PAIRS_TRIED, PAIR_STEPS = 2, 300_000
Z_ONE_SIDED = 1.645


def polish(
    context: Context, pool: Pool, index: Index, greedy: Selection, k: int, progress: Progress
) -> Ints:
    """A set that fresh samples confirm to be better, or else the greedy one."""
    store, n = pool.store, pool.n
    if greedy.covered == store.graphs:
        return greedy.nodes
    spare_tries = EFFORT // ((len(store.nodes) + len(store.tails)) * len(greedy.nodes) + 1)
    best, starts = greedy, _fresh_starts(store, n, greedy.nodes, k, spare_tries)
    for done in range(min(MIN_TRIES + spare_tries, MAX_TRIES)):
        progress(done / MAX_TRIES / 2, "Trying swaps")
        if (start := next(starts, None)) is None:
            break
        other = select(store, n, k, start, index)
        if other.covered > best.covered:
            best, starts = other, _fresh_starts(store, n, other.nodes, k, spare_tries)
    # What does not stand out on the samples that suggested it is not worth fresh ones.
    if best is greedy or not _clearly_better(store, n, best.nodes, greedy.nodes):
        return greedy.nodes
    fresh = context.prr_pool(("confirm", pool.count), k)
    fresh.grow(pool.count, part_of(progress, 0.5, 1, "Confirming swaps on fresh samples"))
    return best.nodes if _clearly_better(fresh.store, n, best.nodes, greedy.nodes) else greedy.nodes


def _fresh_starts(store: Store, n: int, nodes: Ints, k: int, spare_tries: int) -> Iterator[Ints]:
    """Parts of the set, some with a new pair, for greedy to complete; the likeliest first."""
    lost = losses(store, n, nodes)
    weakest = np.argsort(lost, kind="stable")
    dropped = weakest[: max(0, len(nodes) + 2 - k)]
    kept = np.delete(nodes, dropped)
    pairs, counts = joint_gains(store, n, kept, PAIR_STEPS)
    for pair in np.argsort(-counts, kind="stable")[:PAIRS_TRIED]:
        if counts[pair] > Z_ONE_SIDED * math.sqrt(2 * lost[dropped].sum()):  # else lost in noise
            yield np.append(kept, pairs[pair])
    # Later picks can leave an earlier one with less to do than the last.
    if len(nodes) and (idle := lost < lost[-1] - Z_ONE_SIDED * math.sqrt(2 * lost[-1])).any():
        yield nodes[~idle]
    for place in weakest[:spare_tries]:
        yield np.delete(nodes, place)


def _clearly_better(store: Store, n: int, challenger: Ints, holder: Ints) -> bool:
    """A sign test over the graphs on which the two sets differ."""
    new, old = verdicts(store, n, challenger)[0], verdicts(store, n, holder)[0]
    wins, defeats = np.count_nonzero(new & ~old), np.count_nonzero(old & ~new)
    return bool(wins - defeats > Z_ONE_SIDED * math.sqrt(wins + defeats))
