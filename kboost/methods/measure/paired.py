"""Which of two plans does better, or whether they are too close to tell apart.

Plans that meet the same cascades rise and fall together, so their difference is known far better
than either figure. Cascades are run in batches, which lets any two plans be compared as a pair.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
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
from kboost.engine.diffusion.simulation import Simulation, score_interval
from kboost.methods.context import Context
from kboost.methods.measure.scoring import exact_activation, reach_of_nodes
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, part_of
from kboost.model.results import Z_95, Estimate

BATCHES = 32
PILOT_RUNS, MIN_RUNS, MAX_RUNS = 64, 512, 20_000
PRECISION = 0.002  # the half-width aimed at, as a share of the spread
WORK_PER_PLAN = 6_000_000  # tosses
_ROUNDING = 1e-9


def sure_sign(lead: Estimate, size: float) -> int:
    """1 for a sure lead, −1 for a sure deficit, and 0 where it is too close to tell.

    `size` is that of the figures compared, so that their rounding is not taken for a lead.
    """
    return int(lead.low > _ROUNDING * size) - int(lead.high < -_ROUNDING * size)


def unpaired_lead(ours: Estimate, theirs: Estimate) -> Estimate:
    """Limits on a lead that hold however the two figures are related, and so are wide."""
    return Estimate(ours.mean - theirs.mean, ours.low - theirs.high, ours.high - theirs.low)


def leads_over(
    context: Context,
    sets: Sequence[Ints],
    boosts: Sequence[Estimate],
    runs: int,
    progress: Progress,
) -> list[Estimate]:
    """How much more the first set gains than each of the sets, whose boosts `score` has given.

    Only those that their boosts leave in doubt are run again, in pairs.
    """
    leads, spreads = [unpaired_lead(boosts[0], boost) for boost in boosts], {}
    keys = [frozenset(nodes.tolist()) for nodes in sets]
    doubtful = [at for at, lead in enumerate(leads) if runs and not sure_sign(lead, boosts[0].mean)]
    distinct = {keys[at]: sets[at] for at in doubtful}
    if len(distinct) < 2:
        return leads
    step = "Comparing the closest sets"
    for done, (key, nodes) in enumerate(distinct.items()):
        part = part_of(progress, done / len(distinct), (done + 1) / len(distinct), step)
        spreads[key] = spreads_along(context, nodes, {len(nodes)}, "score", runs, part)[len(nodes)]
    for at in doubtful:
        leads[at] = spreads[keys[0]].over(spreads[keys[at]])
    return leads


@dataclass(frozen=True, eq=False)
class Spread:
    """One plan's mean spread in each batch of cascades."""

    batches: Floats
    sizes: Ints  # cascades in each batch
    least: float  # what those who start for sure are worth
    most: float
    exact: bool
    rare: float = 0.0  # the most that a node would add whom the cascades seldom or never reached

    @property
    def mean(self) -> float:
        return float(self.batches[0] if self.exact else np.average(self.batches, None, self.sizes))

    def estimate(self) -> Estimate:
        if self.exact:
            return Estimate.exactly(self.mean)
        runs, mean = int(self.sizes.sum()), max(self.mean - self.least, 0)
        squares = _variance(self.batches, self.sizes) * (runs - 1) + runs * mean**2
        sums, most = np.array([runs * mean]), np.array([self.most - self.least])
        z = _student(len(self.sizes))
        row = score_interval(sums, np.array([squares]), runs, most, z, self.rare)[0]
        return Estimate.from_row(self.least + row)

    def over(self, other: "Spread") -> Estimate:
        """How much further this plan spreads than another that met the same cascades."""
        difference = self.mean - other.mean
        if self is other or (self.exact and other.exact):
            return Estimate.exactly(difference)
        variance = _variance(self.batches - other.batches, self.sizes)
        half = _student(len(self.sizes)) * float(np.sqrt(variance / self.sizes.sum()))
        if half == 0:  # chance has not shown in the pairs, which does not rule it out
            return replace(unpaired_lead(self.estimate(), other.estimate()), mean=difference)
        # Either plan may have a rare, large gain that has not shown, as in `score_interval`.
        z, runs = _student(len(self.sizes)), self.sizes.sum()
        leans = (z * z * plan.rare / (2 * runs) for plan in (other, self))
        down, up = (lean + math.hypot(half, lean) for lean in leans)
        return Estimate(difference, difference - down, difference + up)


def spreads_along(
    context: Context,
    order: Ints,
    lengths: set[int],
    purpose: str,
    runs: int,
    progress: Progress,
    *,
    survey: bool = True,
) -> dict[int, Spread]:
    """The spread with each of these numbers of boosts from the front of `order`.

    Without the `survey` for rare, large gains, the means are the same but intervals may be too
    narrow.
    """
    problem, graph = context.problem, context.graph
    cuts = np.linspace(0, runs, min(BATCHES, runs) + 1).astype(np.int64)
    sizes, least = np.diff(cuts), graph.sure_value
    most = max(least, float(graph.values[graph.reachable].sum()))
    exact, rare = exact_activation(context), 0.0
    if exact:
        means = {
            length: np.full(len(sizes), exact(order[:length]) @ problem.values)
            for length in lengths
        }
    else:
        campaign = campaign_of(graph, order + graph.helper_offset, context.stream(purpose))
        ranges = list(pairwise(cuts.tolist()))
        rows, total = [], run_cascades(campaign, 0, 0)
        for tally in context.workers.map(run_cascades, campaign, ranges, progress, "Simulating"):
            rows.append(
                tally.totals[BEFORE] + np.append(0, tally.moments[:, GAIN])[sorted(lengths)]
            )
            total.add(tally)
        if survey:
            reach = reach_of_nodes(context, order, part_of(progress, 1, 1))
            rare = Simulation(graph, campaign.boosted, total, runs, reach).rare_spread
        sums = np.array(rows)
        means = dict(zip(sorted(lengths), least + sums.T / sizes, strict=True))
    return {
        length: Spread(batches, sizes, least, most, exact is not None, rare)
        for length, batches in means.items()
    }


def usual_runs(context: Context) -> int:
    """Enough to measure the spread of the context's seeds closely, as far as that is cheap."""
    problem = context.problem
    campaign = campaign_of(context.graph, problem.seeds[:0], context.stream("budget", "pilot"))
    totals = run_cascades(campaign, 0, PILOT_RUNS).totals / PILOT_RUNS
    spread = totals[BEFORE] + context.graph.sure_value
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
