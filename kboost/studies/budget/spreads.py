"""Spreads of plans on shared cascades, in batches, so that any two can be compared as a pair."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from kboost.engine.diffusion.cascades import (
    BEFORE,
    BEFORE_SQUARED,
    GAIN,
    WORK,
    campaign_of,
    run_cascades,
)
from kboost.engine.diffusion.simulation import score_interval
from kboost.methods.context import Context
from kboost.methods.measure.scoring import exact_activation
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress
from kboost.model.results import Z_95, Estimate

BATCHES = 32
PILOT_RUNS, MIN_RUNS, MAX_RUNS = 64, 512, 20_000
PRECISION = 0.002  # the half-width aimed at, as a share of the spread
WORK_PER_PLAN = 6_000_000  # tosses


@dataclass(frozen=True, eq=False)
class Spread:
    """One plan's mean spread in each batch of cascades."""

    batches: Floats
    sizes: Ints  # cascades in each batch
    least: float  # what the seeds themselves are worth
    most: float
    exact: bool

    @property
    def mean(self) -> float:
        return float(self.batches[0] if self.exact else np.average(self.batches, None, self.sizes))

    def estimate(self) -> Estimate:
        if self.exact:
            return Estimate.exactly(self.mean)
        runs, mean = int(self.sizes.sum()), max(self.mean - self.least, 0)
        squares = _variance(self.batches, self.sizes) * (runs - 1) + runs * mean**2
        sums, most = np.array([runs * mean]), np.array([self.most - self.least])
        row = score_interval(sums, np.array([squares]), runs, most, _student(len(self.sizes)))[0]
        return Estimate.from_row(self.least + row)

    def over(self, other: "Spread") -> Estimate:
        """How much further this plan spreads than another that met the same cascades."""
        difference = self.mean - other.mean
        if self is other or (self.exact and other.exact):
            return Estimate.exactly(difference)
        variance = _variance(self.batches - other.batches, self.sizes)
        half = _student(len(self.sizes)) * float(np.sqrt(variance / self.sizes.sum()))
        if half == 0:  # chance has not shown in the pairs, which does not rule it out
            mine, theirs = self.estimate(), other.estimate()
            return Estimate(difference, mine.low - theirs.high, mine.high - theirs.low)
        return Estimate(difference, difference - half, difference + half)


def spreads_along(
    context: Context, order: Ints, lengths: set[int], purpose: str, runs: int, progress: Progress
) -> dict[int, Spread]:
    """The spread with each of these numbers of boosts from the front of `order`."""
    problem, graph = context.problem, context.graph
    cuts = np.linspace(0, runs, min(BATCHES, runs) + 1).astype(np.int64)
    sizes, least = np.diff(cuts), float(problem.values[problem.seeds].sum())
    most = max(least, float(graph.values[graph.reachable].sum()))
    exact = exact_activation(context)
    if exact:
        means = {
            length: np.full(len(sizes), exact(order[:length]) @ problem.values)
            for length in lengths
        }
    else:
        campaign = campaign_of(graph, order + graph.helper_offset, context.stream(purpose))
        ranges = list(pairwise(cuts.tolist()))
        tallies = context.workers.map(run_cascades, campaign, ranges, progress, "Simulating")
        sums = np.array(
            [
                tally.totals[BEFORE] + np.append(0, tally.moments[:, GAIN])[sorted(lengths)]
                for tally in tallies
            ]
        )
        means = dict(zip(sorted(lengths), least + sums.T / sizes, strict=True))
    return {
        length: Spread(batches, sizes, least, most, exact is not None)
        for length, batches in means.items()
    }


def usual_runs(context: Context) -> int:
    """Enough to measure the spread of the context's seeds closely, as far as that is cheap."""
    problem = context.problem
    campaign = campaign_of(context.graph, problem.seeds[:0], context.stream("budget", "pilot"))
    totals = run_cascades(campaign, 0, PILOT_RUNS).totals / PILOT_RUNS
    spread = totals[BEFORE] + problem.values[problem.seeds].sum()
    variance = totals[BEFORE_SQUARED] - totals[BEFORE] ** 2
    needed = variance * (Z_95 / (PRECISION * spread)) ** 2 if variance > 0 else MAX_RUNS
    return int(np.clip(min(needed, WORK_PER_PLAN / totals[WORK]), MIN_RUNS, MAX_RUNS))


def _variance(batches: Floats, sizes: Ints) -> float:
    """That of a single cascade, from how the batches' means differ."""
    if np.ptp(batches) == 0:
        return 0.0
    return float(sizes @ (batches - np.average(batches, None, sizes)) ** 2) / (len(sizes) - 1)


def _student(batches: int) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(max(batches - 1, 1), 0.975))
