"""On a fitted model, the spread over time: with nothing done, and with the campaign."""

from dataclasses import replace

import numpy as np

from kboost.engine.diffusion.cascades import WORK, launched, run_cascades
from kboost.engine.diffusion.graph import Graph
from kboost.engine.diffusion.simulation import PROBE_RUNS, extend
from kboost.methods.context import Context
from kboost.model.arrays import Floats, Ints
from kboost.model.fitted.running import NEVER
from kboost.model.progress import Progress, part_of

TIMING_WORK, FEWEST_RUNS, MOST_RUNS = 2_000_000, 32, 2000  # the work is in tosses
LATE_SHARE = 0.002  # of the spread: the rest of the time is left out once no more is to come


def spread_by_day(
    context: Context, seeds: Ints, boosts: Ints, ends: tuple[float, float], progress: Progress
) -> Floats:
    """A row (time, without, with) for the end of each period, or no rows if time is unknown.

    `seeds` are added to the context's. Timed cascades give the shape of the two curves, which end
    at the result's own means, `ends`.
    """
    problem, model = context.problem, context.problem.network.fitted
    is_timed = problem.periods is not None or (problem.is_plain and problem.variant == "receptive")
    if model is None or not model.delays or not is_timed:
        return np.empty((0, 3))
    graph = Graph.of(replace(problem, periods=problem.periods or NEVER))
    timing, runs, curves = graph.timing, 0, []
    assert timing is not None
    for done, added in enumerate([(seeds[:0], boosts[:0]), (seeds, boosts)]):
        campaign = launched(graph, *added, context.stream("days"))
        tally = run_cascades(campaign, 0, PROBE_RUNS)
        affordable = TIMING_WORK * PROBE_RUNS / tally.totals[WORK]
        runs = runs or int(np.clip(affordable, FEWEST_RUNS, MOST_RUNS))
        part = part_of(progress, done / 2, (done + 1) / 2, "Timing the purchases")
        extend(campaign, tally, PROBE_RUNS, runs, context.workers, part)
        curves.append(tally.rounds.cumsum())

    sure = graph.sure_value
    before = sure + max(ends[0] - sure, 0) * _shares(curves[0])
    lead = curves[1] - curves[0] if curves[1][-1] > curves[0][-1] else curves[1]
    after = np.minimum(np.maximum.accumulate(before + (ends[1] - ends[0]) * _shares(lead)), ends[1])
    steps = int(np.count_nonzero(after < (1 - LATE_SHARE) * ends[1])) + 1
    if problem.periods is not None:
        steps = min(-(-problem.periods // timing.step), len(after))
    periods = np.minimum((np.arange(steps) + 1) * timing.step, timing.periods)
    times = (timing.now + periods) * model.period.in_units
    rows = np.column_stack([times, before[:steps], after[:steps]])
    rows[-1, 1:] = ends
    return rows


def _shares(curve: Floats) -> Floats:
    return curve / curve[-1] if curve[-1] > 0 else np.ones(len(curve))
