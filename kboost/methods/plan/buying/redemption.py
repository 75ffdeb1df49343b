"""What coupons cost that are paid on redemption, which depends on who buys."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from kboost.engine.diffusion.cascades import (
    WORK,
    Campaign,
    campaign_of,
    reached_in_each,
    run_cascades,
)
from kboost.engine.diffusion.simulation import PROBE_RUNS
from kboost.engine.runtime.workers import split
from kboost.engine.sampling.gains import GainEstimator
from kboost.engine.sampling.worlds import CASCADE_WORK, Chances, Worlds, run_worlds
from kboost.methods import tuning
from kboost.methods.context import Context
from kboost.methods.measure.scoring import exact_activation
from kboost.methods.plan.buying.limits import Measure
from kboost.methods.plan.buying.rules import Rules, tilted
from kboost.methods.plan.purchase import Purchase
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.progress import Progress

_STEP = "Counting redeemed coupons"
_LARGEST_TILT = 40.0  # it turns every chance above 0 into 1


@dataclass(frozen=True, eq=False)
class Redemptions:
    """Which of a plan's boosted people buy. One plan always meets the same cascades here."""

    launched: Context  # with the plan in place
    boosts: Ints
    least_runs: int
    work: float
    progress: Progress

    @cached_property
    def bought(self) -> Flags:
        """This has a row for each simulated campaign, and a column for each boost."""
        context = self.launched
        campaign = campaign_of(context.graph, self.boosts[:0], context.stream("spend"))
        work_each = run_cascades(campaign, 0, PROBE_RUNS).totals[WORK] / PROBE_RUNS
        work_each += len(self.boosts)
        runs = int(np.clip(self.work / work_each, self.least_runs, tuning.MAX_SPEND_RUNS))
        ranges = split(0, runs, work_each, context.graph.n)
        task = partial(_who_buys, self.boosts)
        return np.vstack(list(context.workers.map(task, campaign, ranges, self.progress, _STEP)))

    @cached_property
    def exact_chances(self) -> Floats | None:
        exact = exact_activation(self.launched)
        return exact(self.boosts[:0])[self.boosts] if exact else None

    @property
    def chances(self) -> Floats:
        """This has each boosted person's chance of buying."""
        return self.bought.mean(axis=0) if self.exact_chances is None else self.exact_chances

    def paid(self, coupons: Floats) -> Floats:
        """Return what each campaign pays, given the cost of each boost's coupon."""
        return np.asarray(np.einsum("cb,b->c", self.bought, coupons))


def _who_buys(people: Ints, campaign: Campaign, start: int, stop: int) -> Flags:
    return reached_in_each(campaign, people, start, stop)


def measured_rules(rules: Rules, redemptions: Redemptions, overspend: float | None) -> Rules:
    """Price a plan's boosts as measured, and widen each limit's margin to the doubt in its sum."""
    boosts = redemptions.boosts
    coupons = rules.prices.redeem[boosts]
    chances = rules.chances.copy()
    chances[boosts] = redemptions.chances

    margins = np.zeros(len(rules.limits))
    if redemptions.exact_chances is None:
        counted = rules.membership[:, rules.kinds[rules.people + boosts]]
        counted &= np.array([[limit.measure == Measure.MEAN_SPEND] for limit in rules.limits])
        runs = len(redemptions.bought)
        # The first campaigns show a sum's deviation well enough.
        paid = redemptions.bought[: tuning.MIN_SPEND_RUNS] @ (counted * coupons).T
        margins = tuning.SPEND_DEVIATIONS * paid.std(axis=0) / math.sqrt(runs)

    tilt = rules.tilt
    if overspend:
        paid = redemptions.paid(coupons)
        doubt = math.sqrt(overspend * (1 - overspend) / len(paid))
        level = 1 - overspend + tuning.SPEND_DEVIATIONS * doubt
        high = np.quantile(paid, level, method="higher") if level < 1 else coupons.sum()
        tilt = _tilt_for(high, coupons, chances[boosts])
    return replace(rules, chances=chances, tilt=tilt, margins=margins)


def _tilt_for(spend: float, coupons: Floats, chances: Floats) -> float:
    """Find the tilt at which the coupons' prices add up to this spend, by halving."""
    low, high = -_LARGEST_TILT, _LARGEST_TILT
    for _ in range(60):
        middle = (low + high) / 2
        if coupons @ tilted(chances, middle) < spend:
            low = middle
        else:
            high = middle
    return low


class BuyingChances:
    """Estimates every person's chance of buying if boosted, beside a plan's other purchases.

    It runs the worlds of ascent without walks, and with a value of 1 for everyone. A boost's gain
    is then what it adds to its own person's chance.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        sampler = context.gain_sampler
        campaign = sampler.campaign._replace(values=np.ones(context.graph.n))
        self._estimator = GainEstimator(sampler._replace(campaign=campaign), context.workers)

    def estimate(
        self, purchase: Purchase, stream: int, work: float, progress: Progress
    ) -> tuple[Floats, Floats]:
        """Return the chances, and the variances of those estimates."""
        graph, sampler = self._context.graph, self._estimator.sampler
        boosts = self._estimator.nearly_sure(purchase.boosts + graph.helper_offset)
        worlds = Worlds(stream, boosts, Chances.of(purchase.seeds), walks=0, walk_allowance=0)
        sums = run_worlds(worlds, sampler, 0, PROBE_RUNS)
        work_each = sums.totals[CASCADE_WORK] / PROBE_RUNS
        count = max(int(work / work_each), PROBE_RUNS)
        ranges = split(PROBE_RUNS, count, work_each, graph.n)
        task = partial(run_worlds, worlds)
        for part in self._context.workers.map(task, sampler, ranges, progress, _STEP):
            for total, more in zip(sums, part, strict=True):
                total += more

        reached = -sums.as_seed / count
        share_unboosted = np.ones(graph.n)
        share_unboosted[boosts.nodes] -= boosts.chances
        chances = np.clip(reached + share_unboosted * sums.as_boost / count, 0, 1)
        chances = chances[: self._context.problem.network.n]
        return chances, (chances * (1 - chances) + 1 / count) / count
