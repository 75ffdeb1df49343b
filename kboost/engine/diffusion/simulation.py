"""Monte-Carlo estimates from paired cascades, with their intervals."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.cascades import (
    ADDED_SQUARED,
    AFTER_SQUARED,
    BEFORE,
    BEFORE_SQUARED,
    GAIN,
    GAIN_SQUARED,
    WORK,
    Campaign,
    Tally,
    campaign_of,
    run_cascades,
)
from kboost.engine.diffusion.graph import Graph
from kboost.engine.runtime.workers import Workers, split
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.progress import Progress, part_of
from kboost.model.results import Z_95, Estimate

PRECISION = 0.01  # the half-width aimed at, as a share of the boost
PROBE_RUNS, MIN_RUNS, USUAL_RUNS, MAX_RUNS = 16, 400, 20_000, 2_000_000
USUAL_WORK = 12_000_000  # tosses, a fraction of a second
WORK_TIMES_PRECISION = 1_200_000  # caps the tosses: a few seconds' worth at the usual precision
RARE = 30  # a node that is reached fewer times has not shown its part in the variance
MIN_MISSED = 0.1
_ROUNDING = 1e-10


class Reach(NamedTuple):
    """For each node, the value that it would add as a seed; 0 where it could not be reached."""

    by_anyone: Floats
    by_boosts: Floats


@dataclass(frozen=True, eq=False)
class Simulation:
    graph: Graph
    boosted: Ints
    tally: Tally
    runs: int
    reach: Reach | None = None  # without it, intervals know only of what the cascades showed
    added_seeds: int = 0  # so many of the first `boosted` are seeded instead

    @property
    def spread_before(self) -> Estimate:
        return self._spread(self.tally.totals[BEFORE], self.tally.totals[BEFORE_SQUARED])

    @property
    def spread_after(self) -> Estimate:
        gain = self.tally.moments[-1, GAIN] if len(self.boosted) else 0
        return self._spread(
            self.tally.totals[BEFORE] + gain, self.tally.totals[AFTER_SQUARED], True
        )

    def boost(self, z: float = Z_95) -> Estimate:
        return Estimate.from_row(self.curve(z)[-1]) if len(self.boosted) else Estimate.exactly(0)

    def curve(self, z: float = Z_95) -> Floats:
        """The boost of each prefix."""
        moments = self.tally.moments
        most = np.logical_or.accumulate(self._can_add) * self._most_gain
        sums, squares = moments[:, GAIN], moments[:, GAIN_SQUARED]
        return score_interval(sums, squares, self.runs, most, z, self.rare_gain)

    def adds(self) -> Floats:
        moments = self.tally.moments
        sums = np.maximum(np.diff(moments[:, GAIN], prepend=0), 0)
        most = self._can_add * self._most_gain
        return score_interval(
            sums, moments[:, ADDED_SQUARED], self.runs, most, Z_95, self.rare_gain
        )

    def activation(self) -> tuple[Floats, Floats]:
        """Each node's chance of being reached, without and with the boosts."""
        before = self.tally.reached / self.runs
        before[self.graph.seeds] = 1
        return before, np.minimum(before + self.tally.gained / self.runs, 1)

    @cached_property
    def rare_gain(self) -> float:
        """The most that one node would add, of those whom the boosts seldom or never won."""
        return self._largest(self.reach.by_boosts, self.tally.gained) if self.reach else 0

    @cached_property
    def rare_spread(self) -> float:
        """The same, of those whom the cascades seldom or never reached at all."""
        counts = self.tally.reached + self.tally.gained
        return self._largest(self.reach.by_anyone, counts) if self.reach else 0

    def _largest(self, reach: Floats, counts: Ints) -> float:
        missed = np.maximum(
            1 - self.activation()[1], MIN_MISSED
        )  # it adds only where it was missed
        return float((reach / missed)[counts < RARE].max(initial=0))

    @cached_property
    def _can_add(self) -> Flags:
        """Which of the `boosted` could make a difference. With further seeds, any could."""
        if self.added_seeds:
            return np.ones(len(self.boosted), np.bool_)
        return self.graph.is_boostable[self.boosted]

    @cached_property
    def _most_gain(self) -> float:
        if self.added_seeds:
            return float(self.graph.values[~self.graph.is_certain].sum())
        return float(self.graph.values[self.graph.gainers].sum())

    def _spread(self, total: float, squares: float, after: bool = False) -> Estimate:
        graph = self.graph
        own = graph.sure_value
        most = graph.values[graph.reachable[len(graph.seeds) :]].sum()
        if after and self.added_seeds:
            most = graph.values.sum() - own
        sums, squared, limits = np.array([[total], [squares], [most]])
        row = score_interval(sums, squared, self.runs, limits, Z_95, self.rare_spread)
        return Estimate.from_row(own + row[0])


def score_interval(
    sums: Floats, squares: Floats, runs: int, most: Floats, z: float = Z_95, rare: float = 0
) -> Floats:
    """Rows (mean, low, high) for quantities that lie between 0 and `most`.

    This is the normal interval where gains are common. Where they are rare, it lets the variance
    grow with the mean, as Wilson's does, so that it leans upward and never collapses to a point.
    The upper limit also allows that the mean is higher through events of the size `rare`, too few
    of which have been seen.
    """
    mean = sums / runs
    variance = (squares - sums * mean) / max(runs - 1, 1)
    # Where every run gave the same, allow for one that would have given nothing.
    variance = np.where(variance > _ROUNDING * mean**2, variance, mean**2 / runs)
    dispersion = np.divide(variance, mean, out=most.astype(np.float64), where=mean > 0)
    down, up = (z * z * size / (2 * runs) for size in (dispersion, np.maximum(dispersion, rare)))
    low = mean + down - np.sqrt(down * (2 * mean + down))
    high = mean + up + np.sqrt(2 * down * mean + up * up)
    return np.column_stack([mean, np.clip(low, 0, mean), np.maximum(np.minimum(high, most), mean)])


def simulate(
    graph: Graph,
    boosted: Ints,
    stream: int,
    workers: Workers,
    progress: Progress,
    runs: int | None = None,
    precision: float = PRECISION,
    reach: Reach | None = None,
    added_seeds: int = 0,
) -> Simulation:
    """Run `runs` paired cascades, or else as many as `precision` needs and a cap allows.

    The first `added_seeds` of `boosted` are seeded instead, and count towards the boost.
    """
    campaign = campaign_of(graph, boosted, stream, added_seeds)
    done = min(PROBE_RUNS, runs or PROBE_RUNS)
    tally = run_cascades(campaign, 0, done)
    if runs is None:
        work_each = tally.totals[WORK] / done
        usual = int(np.clip(USUAL_WORK / work_each, MIN_RUNS, USUAL_RUNS))
        extend(campaign, tally, done, usual, workers, part_of(progress, 0, 0.3))
        so_far = Simulation(graph, boosted, tally, usual, reach, added_seeds)
        needed = _runs_needed(so_far, precision)
        affordable = WORK_TIMES_PRECISION / precision / work_each
        runs = max(usual, int(min(needed, affordable, MAX_RUNS)))
        done, progress = usual, part_of(progress, 0.3, 1)
    extend(campaign, tally, done, runs, workers, progress)
    return Simulation(graph, boosted, tally, runs, reach, added_seeds)


def _runs_needed(so_far: Simulation, precision: float) -> float:
    goal = so_far.boost() if len(so_far.boosted) else so_far.spread_before
    if goal.mean == 0:
        return np.inf if goal.high else 0
    # The interval's lean shrinks as 1/runs, and the rest of its width as the root of that.
    lean, wanted = max((goal.high + goal.low) / 2 - goal.mean, 0), precision * goal.mean
    rest = max((goal.high - goal.low) / 2 - lean, 0)
    return so_far.runs * ((rest + np.sqrt(rest**2 + 4 * wanted * lean)) / (2 * wanted)) ** 2


def extend(
    campaign: Campaign,
    tally: Tally,
    done: int,
    runs: int,
    workers: Workers,
    progress: Progress,
) -> None:
    """Add the cascades from `done` up to `runs` to a tally of those before."""
    ranges = split(done, runs, tally.totals[WORK] / done, len(campaign.values))
    for part in workers.map(run_cascades, campaign, ranges, progress, "Simulating fresh cascades"):
        tally.add(part)
