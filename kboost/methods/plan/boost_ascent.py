"""Ascent with prices: the best boosts for some seeds and a sum of money."""

import copy
from dataclasses import dataclass
from functools import partial

import numpy as np

from kboost.engine.sampling.gains import GainEstimator, Gains
from kboost.engine.sampling.worlds import Chances
from kboost.methods.choose.ascent import Picks
from kboost.methods.choose.average_gains import AverageGains
from kboost.methods.plan.goal import Goal
from kboost.methods.plan.prices import Purchase, best_buys, divisors
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, part_of

FRESH_SHARE, SETTLED_SHARE = 0.5, 0.2  # of a step in the average, at first and at last


@dataclass(frozen=True, eq=False)
class Draft:
    """A purchase, and the gains that it was chosen by. A later ascent can start from both."""

    purchase: Purchase
    rates: AverageGains | None = None  # gains for a unit of money
    weight: float = 0.0  # of all that went into their average


class BoostAscent:
    def __init__(self, goal: Goal) -> None:
        self.goal, self._offset = goal, goal.contexts[0].graph.helper_offset
        # These three are by node of the graph.
        self._prices = np.append(np.full(self._offset, np.inf), goal.prices.boost)
        self._divisors = divisors(self._prices)
        self._nodes = np.flatnonzero(np.isfinite(self._prices))
        self._estimators = [
            GainEstimator(c.gain_sampler.counting_everyone().watching(self._nodes), c.workers)
            for c in goal.contexts
        ]
        self._steps = 0

    def climb(
        self,
        seeds: Ints,
        start: Draft,
        steps: int,
        work: float,
        progress: Progress,
        lavish_steps: int = 0,
    ) -> Draft:
        """The first `lavish_steps` spend all they can, as boosts may pay only in great numbers."""
        goal, context = self.goal, self.goal.contexts[0]
        left = goal.limit - goal.prices.seed[seeds].sum()
        if not (self._prices <= left).any() or not (len(seeds) or context.problem.can_start):
            return Draft(Purchase(seeds), start.rates, start.weight)
        rates, total = copy.deepcopy(start.rates) or AverageGains(self._nodes), start.weight
        picks = Picks(len(self._prices), context.stream("plan", self._steps))
        boosts = start.purchase.boosts + self._offset
        if start.rates is not None:
            boosts = rates.nodes[self._best(rates.mean, rates.nodes, left, lavish_steps > 0)]
        for step in range(steps):
            part = part_of(progress, step / steps, (step + 1) / steps, "Choosing boosts")
            share = max(FRESH_SHARE * 4 / (step + 4), SETTLED_SHARE)
            weight = total * share / (1 - share) or 1.0
            rates.add(self._rates(seeds, boosts, work / steps, part), work / steps, weight)
            total += weight
            best = partial(self._best, nodes=rates.nodes, left=left, lavish=step < lavish_steps)
            boosts = picks.move(rates, best)
        useless = np.isin(rates.nodes, seeds)  # the average may still hold their gains from before
        boosts = rates.nodes[self._best(rates.mean * ~useless, rates.nodes, left, False)]
        return Draft(Purchase(seeds, (boosts - self._offset).astype(np.int32)), rates, total)

    def _best(self, rates: Floats, nodes: Ints, left: float, lavish: bool) -> Ints:
        prices = self._prices[nodes]
        return best_buys(rates - (not lavish) * self.goal.break_even * (prices > 0), prices, left)

    def _rates(self, seeds: Ints, boosts: Ints, work: float, progress: Progress) -> Gains:
        self._steps += 1
        stream = self.goal.contexts[0].stream("plan", "gains", self._steps)
        each = [
            e.estimate(stream, work, progress, e.nearly_sure(boosts), Chances.of(seeds))
            for e in self._estimators
        ]
        cost = self.goal.prices.cost(Purchase(seeds, boosts - self._offset))
        weights = self.goal.weights(np.array([gains.spread for gains in each]), cost)
        mean = sum(w * gains.as_boost for w, gains in zip(weights, each, strict=True))
        variance = sum(w * w * gains.variance for w, gains in zip(weights, each, strict=True))
        return each[0]._replace(
            as_boost=mean / self._divisors, variance=variance / self._divisors**2
        )
