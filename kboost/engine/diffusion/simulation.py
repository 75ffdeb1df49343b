"""Monte-Carlo estimates from paired cascades, with their intervals."""

from dataclasses import dataclass

import numpy as np

from kboost.engine.diffusion.cascades import (
    ADDED_SQUARED,
    AFTER_SQUARED,
    BEFORE,
    BEFORE_SQUARED,
    GAIN,
    GAIN_SQUARED,
    WORK,
    CascadeInputs,
    Tally,
    campaign_of,
    run_cascades,
)
from kboost.engine.diffusion.graph import Graph
from kboost.engine.runtime.workers import Workers, split
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, part_of
from kboost.model.results import Z_95, Estimate

PRECISION = 0.01  # the half-width aimed at, as a share of the boost
PROBE_RUNS, MIN_RUNS, USUAL_RUNS, MAX_RUNS = 16, 400, 20_000, 2_000_000
USUAL_WORK = 12_000_000  # tosses, a fraction of a second
WORK_TIMES_PRECISION = 1_500_000  # caps the tosses: a few seconds' worth at the usual precision
_ROUNDING = 1e-10


@dataclass(frozen=True, eq=False)
class Simulation:
    graph: Graph
    boosted: Ints
    tally: Tally
    runs: int

    @property
    def spread_before(self) -> Estimate:
        return self._spread(self.tally.totals[BEFORE], self.tally.totals[BEFORE_SQUARED])

    @property
    def spread_after(self) -> Estimate:
        gain = self.tally.moments[-1, GAIN] if len(self.boosted) else 0
        return self._spread(self.tally.totals[BEFORE] + gain, self.tally.totals[AFTER_SQUARED])

    def boost(self, z: float = Z_95) -> Estimate:
        return Estimate.from_row(self.curve(z)[-1]) if len(self.boosted) else Estimate.exactly(0)

    def curve(self, z: float = Z_95) -> Floats:
        """The boost of each prefix."""
        moments = self.tally.moments
        most = np.logical_or.accumulate(self.graph.is_boostable[self.boosted]) * self._most_gain
        return score_interval(moments[:, GAIN], moments[:, GAIN_SQUARED], self.runs, most, z)

    def adds(self) -> Floats:
        moments = self.tally.moments
        sums = np.maximum(np.diff(moments[:, GAIN], prepend=0), 0)
        most = self.graph.is_boostable[self.boosted] * self._most_gain
        return score_interval(sums, moments[:, ADDED_SQUARED], self.runs, most)

    def activation(self) -> tuple[Floats, Floats]:
        """Each node's chance of being reached, without and with the boosts."""
        before = self.tally.reached / self.runs
        before[self.graph.seeds] = 1
        return before, np.minimum(before + self.tally.gained / self.runs, 1)

    @property
    def _most_gain(self) -> float:
        return float(self.graph.values[self.graph.gainers].sum())

    def _spread(self, total: float, squares: float) -> Estimate:
        values, seeds = self.graph.values, self.graph.seeds
        own = values[seeds].sum()
        most = values[self.graph.reachable[len(seeds) :]].sum()
        row = score_interval(np.array([total]), np.array([squares]), self.runs, np.array([most]))
        return Estimate.from_row(own + row[0])


def score_interval(
    sums: Floats, squares: Floats, runs: int, most: Floats, z: float = Z_95
) -> Floats:
    """Rows (mean, low, high) for quantities that lie between 0 and `most`.

    This is the normal interval where gains are common. Where they are rare, it lets the variance
    grow with the mean, as Wilson's does, so that it leans upward and never collapses to a point.
    """
    mean = sums / runs
    variance = (squares - sums * mean) / max(runs - 1, 1)
    # Where every run gave the same, allow for one that would have given nothing.
    variance = np.where(variance > _ROUNDING * mean**2, variance, mean**2 / runs)
    dispersion = np.divide(variance, mean, out=most.astype(np.float64), where=mean > 0)
    shift = z * z * dispersion / (2 * runs)
    half = np.sqrt(shift * (2 * mean + shift))
    low, high = np.clip(mean + shift - half, 0, mean), np.minimum(mean + shift + half, most)
    return np.column_stack([mean, low, np.maximum(high, mean)])


def simulate(
    graph: Graph,
    boosted: Ints,
    stream: int,
    workers: Workers,
    progress: Progress,
    runs: int | None = None,
    precision: float = PRECISION,
) -> Simulation:
    """Run `runs` paired cascades, or else as many as `precision` needs and a cap allows."""
    campaign = campaign_of(graph, boosted, stream)
    done = min(PROBE_RUNS, runs or PROBE_RUNS)
    tally = run_cascades(campaign, 0, done)
    if runs is None:
        work_each = tally.totals[WORK] / done
        usual = int(np.clip(USUAL_WORK / work_each, MIN_RUNS, USUAL_RUNS))
        _extend(campaign, tally, done, usual, workers, part_of(progress, 0, 0.3))
        needed = _runs_needed(Simulation(graph, boosted, tally, usual), precision)
        affordable = WORK_TIMES_PRECISION / precision / work_each
        runs = max(usual, int(min(needed, affordable, MAX_RUNS)))
        done, progress = usual, part_of(progress, 0.3, 1)
    _extend(campaign, tally, done, runs, workers, progress)
    return Simulation(graph, boosted, tally, runs)


def _runs_needed(so_far: Simulation, precision: float) -> float:
    goal = so_far.boost() if len(so_far.boosted) else so_far.spread_before
    if goal.mean == 0:
        return np.inf if goal.high else 0
    return so_far.runs * ((goal.high - goal.low) / 2 / (precision * goal.mean)) ** 2


def _extend(
    campaign: CascadeInputs,
    tally: Tally,
    done: int,
    runs: int,
    workers: Workers,
    progress: Progress,
) -> None:
    ranges = split(done, runs, tally.totals[WORK] / done, len(campaign.values))
    for part in workers.map(run_cascades, campaign, ranges, progress, "Simulating fresh cascades"):
        for total, more in zip(tally, part, strict=True):
            total += more
