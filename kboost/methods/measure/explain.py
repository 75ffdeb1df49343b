"""Close-ups of a result: one cascade, and one node's part in the gain."""

from dataclasses import replace

import numpy as np

from kboost.engine.diffusion.coins import coins, sample_key, stream_of, thresholds
from kboost.engine.runtime.executors import open_workers
from kboost.methods.context import Context
from kboost.methods.measure.scoring import score
from kboost.model.arrays import Ints
from kboost.model.options import Options
from kboost.model.problem import Problem
from kboost.model.progress import Progress, silent
from kboost.model.results import BoostResult

CLOSE_UP_PRECISION = 0.05


def cascade_rounds(
    problem: Problem, boosted: Ints, run: int, random_seed: int = 0
) -> tuple[Ints, Ints]:
    """The round in which each node is reached (−1: never), without and with the boosts."""
    network = problem.network
    coin = coins(sample_key(stream_of(random_seed, "replay"), run), np.arange(network.m))
    before, after = (
        _rounds(problem, np.flatnonzero(coin < thresholds(p)[: network.m]))
        for p in (network.p, problem.probabilities_with(boosted))
    )
    return before, after


def passed_gain(
    problem: Problem,
    boosted: Ints,
    node: int,
    random_seed: int = 0,
    *,
    threads: int | None = None,
    progress: Progress = silent,
) -> BoostResult:
    """The effect of boosting one node on top of the others."""
    boosted = np.asarray(boosted, np.int32)
    others = problem.after_boosting(boosted[boosted != node])
    alone = np.array([node], np.int32)
    options = Options(random_seed=random_seed, threads=threads)
    with open_workers(threads) as workers:
        context = Context(replace(others, eligible=others.mask(alone)), workers, options)
        return score(context, alone, progress, precision=CLOSE_UP_PRECISION).result


def _rounds(problem: Problem, live_edges: Ints) -> Ints:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    network = problem.network
    ends = (network.sources[live_edges], network.targets[live_edges])
    live = csr_array((np.ones(len(live_edges)), ends), shape=(network.n, network.n))
    hops = dijkstra(live, indices=problem.seeds, min_only=True)
    return np.where(np.isfinite(hops), hops, -1).astype(np.int32)
