"""Head counts for a result whose spreads are in value."""

from dataclasses import replace

import numpy as np

from kboost.engine.diffusion.simulation import MIN_RUNS, simulate
from kboost.methods.context import Context
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress
from kboost.model.results import Buyers, Estimate

PILOT_SHARE = 1 / 8  # of a result's cascades: enough to see how much head counts vary


def count_buyers(
    context: Context,
    seeds: Ints,
    boosts: Ints,
    chances: tuple[Floats, Floats],
    runs: int,
    progress: Progress,
) -> Buyers | None:
    """How many people buy without and with some further seeds and boosts. None without values.

    The means follow from each person's `chances`, before and after, on so many `runs`. A few
    cascades that count heads give the widths of the intervals.
    """
    if context.options.values is None:
        return None
    can_buy = (~context.problem.is_customer).astype(np.float64)
    before, after = (float(each @ can_buy) for each in chances)
    means = (before, after, max(after - before, 0))
    if not runs:
        return Buyers(*map(Estimate.exactly, means))

    graph = context.on(replace(context.problem, values=can_buy)).graph
    pilot_runs = min(runs, max(MIN_RUNS, round(PILOT_SHARE * runs)))
    turns = np.append(seeds, boosts + graph.helper_offset)
    stream = context.stream("score")
    pilot = simulate(
        graph, turns, stream, context.workers, progress, pilot_runs, added_seeds=len(seeds)
    )
    rough = (pilot.spread_before, pilot.spread_after, pilot.boost())
    narrowing = (pilot_runs / runs) ** 0.5
    return Buyers(*(moved(each, mean, narrowing) for each, mean in zip(rough, means, strict=True)))


def moved(estimate: Estimate, mean: float, narrowing: float = 1.0) -> Estimate:
    """An estimate's interval around another mean, and never below 0."""
    down = narrowing * (estimate.mean - estimate.low)
    up = narrowing * (estimate.high - estimate.mean)
    return Estimate(mean, max(mean - down, 0), mean + up)
