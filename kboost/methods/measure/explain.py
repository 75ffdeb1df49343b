"""Close-ups of a result: one cascade, and one node's part in the gain."""

from dataclasses import replace

import numpy as np

from kboost.engine.diffusion.cascades import arrival_rounds
from kboost.engine.diffusion.coins import stream_of
from kboost.engine.diffusion.graph import Graph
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
    # With a deadline, however late, the kernel keeps time. Folded in, a boost adds no hop.
    timed = replace(problem, deadline=network.n if problem.deadline is None else problem.deadline)
    before, after = (
        arrival_rounds(Graph.of(each.as_it_stands()), stream_of(random_seed, "replay"), run)
        for each in (timed, timed.after_boosting(boosted))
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
