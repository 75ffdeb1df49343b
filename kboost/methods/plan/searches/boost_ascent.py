"""Ascent with prices: the best boosts for some seeds, under a plan's rules."""

import itertools
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from kboost.engine.sampling.gains import Gains, largest
from kboost.methods import tuning
from kboost.methods.choose.ascent_loop import Ascent, fading_overshoots
from kboost.methods.choose.average_gains import AverageGains
from kboost.methods.choose.nearby import NearbyEstimator
from kboost.methods.choose.swaps import Swaps
from kboost.methods.plan.buying.redemption import BuyingChances
from kboost.methods.plan.buying.rules import Rules
from kboost.methods.plan.planning import just
from kboost.methods.plan.prices import divisors
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.searches.goal import Goal
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, part_of


@dataclass(frozen=True, eq=False)
class Candidate:
    """A purchase, with what was learned in choosing it. A later ascent can start from all that."""

    purchase: Purchase
    rules: Rules  # with the chances of buying that it was priced at
    gains: AverageGains  # of each boost on offer, by node of the graph
    spend: float | None = None  # what went on boosts whether or not they pay, if anything did


class GoalEstimator:
    """Estimates what each boost would add to a goal, and each person's chance of buying."""

    def __init__(self, goal: Goal) -> None:
        planning = goal.planning
        self.goal = goal
        self.weights = np.array(goal.weights)  # of the cases; a hedge shifts them as it goes
        self.offset = planning.context.graph.helper_offset
        self.nodes = planning.rules.offered.boosts + self.offset
        contexts = [case.context for case in goal.cases]
        self._estimators = [
            NearbyEstimator(context, context.gain_sampler.counting_everyone().watching(self.nodes))
            for context in contexts
        ]
        self.buying = BuyingChances(planning.context) if planning.pays_on_redemption else None
        self.streams = (planning.context.stream("plan", "gains", i) for i in itertools.count())

    @property
    def case_factors(self) -> Floats:
        """This has what a gain in each case counts for. They sum to 1."""
        factors = self.weights / self.goal.units
        return np.asarray(factors / factors.sum())

    def gains(self, seeds: Ints, boosts: Ints, work: float, progress: Progress) -> Gains:
        stream = next(self.streams)
        progress = part_of(progress, 0, 0, "Choosing boosts")
        by_case = [each.gains(seeds, boosts, stream, work, progress) for each in self._estimators]
        factors = self.case_factors
        return by_case[0]._replace(
            as_boost=factors @ [gains.as_boost for gains in by_case],
            variance=factors**2 @ [gains.variance for gains in by_case],
        )

    def candidate_for(self, purchase: Purchase) -> Candidate:
        """Return a candidate about which nothing is known yet."""
        return Candidate(purchase, self.goal.planning.rules, AverageGains(self.nodes))


class BoostAscent:
    """One ascent for one set of seeds."""

    def __init__(
        self, estimator: GoalEstimator, seeds: Ints, start: Candidate, spend: float | None = None
    ) -> None:
        """With `spend`, up to that much goes on boosts whether or not they pay."""
        self._estimator = estimator
        self._planning = estimator.goal.planning
        self._seeds = seeds
        self._spend = spend
        self._overshoot = 1.0
        self._insists = True  # on its seeds
        self._rules = replace(start.rules, margins=0.0)
        self._chances = AverageGains(np.arange(self._rules.people))
        self._picks = start.purchase.boosts + estimator.offset

        average = start.gains.resumed()
        if average.mean.any():
            self._choose(average.nodes, average.mean)
        stream = next(estimator.streams)
        self._ascent = Ascent(self._estimate, self._choose, average, self._picks, stream)

    def climb(self, steps: int, work: float, progress: Progress) -> "BoostAscent":
        can_start = len(self._seeds) > 0 or self._planning.context.problem.can_start
        if can_start and len(self._estimator.nodes):
            self._ascent.climb([work / steps] * steps, progress)
        return self

    def overshoot(self, factor: float, steps: int, work: float, progress: Progress) -> None:
        """Boost `factor` times as many as are allowed, and then come down to those.

        That shows what lies a few boosts further on, which no single gain does.
        """
        for overshoot in fading_overshoots(factor, steps):
            self._overshoot = overshoot
            self.climb(1, work / steps, progress)

    def candidate(self, progress: Progress) -> Candidate | None:
        """Return the best purchase by the gains so far. It may miss a limit by a little."""
        latest = Purchase(self._seeds, self._picks - self._estimator.offset)
        rules = self._planning.priced(latest, self._rules, progress, rough=True)
        self._rules = replace(rules, margins=0.0)
        average = self._ascent.average
        boost_gains = self._net_gains(average.nodes, average.mean)
        rough = latest.size > tuning.FEW_PURCHASES
        purchase = self._best(boost_gains, rough=rough)
        return None if purchase is None else Candidate(purchase, self._rules, average, self._spend)

    def final(self, progress: Progress) -> Purchase | None:
        """Return the best purchase by the gains so far that is allowed as measured."""
        average = self._ascent.average
        boost_gains = self._net_gains(average.nodes, average.mean)
        for seed_gains in self._seed_gains(boost_gains):
            purchase = self._planning.trimmed(self._rules, seed_gains, boost_gains, progress)
            if purchase is not None:
                return purchase
        return None

    def likely_loss(self) -> float:
        """Return the spread that noise in the gains is likely to cost."""
        average, rules = self._ascent.average, self._rules
        prices = rules.mean_prices[rules.people + average.nodes - self._estimator.offset]
        rates = average.mean / divisors(prices)
        spent = rules.cost(Purchase(boosts=self._picks - self._estimator.offset))
        least_rate = max(_rate_beyond(spent, rates, prices), self._least_rate(rates, prices))
        return average.mistaken(least_rate * prices)

    def swapped(self, purchase: Purchase, work: float, progress: Progress) -> Purchase:
        """Return a purchase of these seeds, with the swaps of boosts that seem to improve it."""
        estimator, rules = self._estimator, self._rules
        self._picks = purchase.boosts + estimator.offset
        prices = np.append(np.full(estimator.offset, np.inf), rules.mean_prices[rules.people :])
        swaps = Swaps(
            estimate=partial(estimator.gains, purchase.seeds),
            choose=self._choose,
            nodes=estimator.nodes,
            prices=divisors(prices),
            break_even=estimator.goal.break_even,
            work=work,
        )
        return Purchase(purchase.seeds, swaps.improved(self._picks, progress) - estimator.offset)

    def _estimate(self, boosts: Ints, work: float, progress: Progress) -> Gains:
        estimator = self._estimator
        if estimator.buying is not None:
            purchase = Purchase(self._seeds, boosts - estimator.offset)
            part = part_of(progress, 0, 0)
            chances = estimator.buying.estimate(purchase, next(estimator.streams), work / 2, part)
            self._chances.add(*chances, work)
            self._rules = replace(self._rules, chances=self._chances.mean.copy())
        return estimator.gains(self._seeds, boosts, work, progress)

    def _choose(self, nodes: Ints, gains: Floats) -> Ints:
        if (purchase := self._best(self._net_gains(nodes, gains), rough=True)) is not None:
            self._picks = purchase.boosts + self._estimator.offset
        extra = round((self._overshoot - 1) * len(self._picks))
        if not extra:
            return self._picks
        prices = self._rules.mean_prices[self._rules.people + nodes - self._estimator.offset]
        rates = np.where(np.isin(nodes, self._picks), 0, gains / divisors(prices))
        return np.union1d(self._picks, nodes[largest(rates, extra)])

    def _best(self, boost_gains: Floats, *, rough: bool) -> Purchase | None:
        """Seeds with which the rules could not hold are not insisted on again, to save time."""
        insisting, yielding = self._seed_gains(boost_gains)
        if self._insists:
            if (purchase := self._rules.best(insisting, boost_gains, rough=rough)) is not None:
                return purchase
            self._insists = False
        return self._rules.best(yielding, boost_gains, rough=rough)

    def _seed_gains(self, boost_gains: Floats) -> tuple[Floats, Floats]:
        """First insist on the seeds. If the rules then cannot hold, change as few as will do."""
        insisting = just(self._seeds, self._rules.people)
        weight = np.abs(boost_gains[np.isfinite(boost_gains)]).max(initial=0) or 1
        return insisting, 100 * weight * np.sign(insisting)

    def _net_gains(self, nodes: Ints, gains: Floats) -> Floats:
        """Return each person's gain as a boost, less the spread that would pay for it."""
        rules = self._rules
        people = nodes - self._estimator.offset
        prices = rules.mean_prices[rules.people + people]
        unit_prices = divisors(prices)
        rates = gains / unit_prices
        # What is to be kept only goes first, since the money may no longer be there for it.
        rates[rates == np.inf] = 2 * rates[rates < np.inf].max(initial=0)
        net_gains = np.full(rules.people, -np.inf)
        net_gains[people] = rates * unit_prices - self._least_rate(rates, prices) * prices
        return net_gains

    def _least_rate(self, rates: Floats, prices: Floats) -> float:
        """Return the gain for a unit of money that a boost must beat.

        Boosts can pay only thanks to one another. Dropping at once all that do not pay could then
        make the rest worthless too, so a step keeps most of the spend of the one before.
        """
        break_even = self._estimator.goal.break_even
        if self._spend is not None:
            return _rate_beyond(self._spend, rates, prices)
        if not break_even:
            return 0
        spent = self._rules.cost(Purchase(boosts=self._picks - self._estimator.offset))
        return min(break_even, _rate_beyond(tuning.LEAST_KEPT * spent, rates, prices))


def _rate_beyond(money: float, rates: Floats, prices: Floats) -> float:
    """Return the rate of the first offer that the money cannot buy, if it buys the best first."""
    useful = np.flatnonzero(rates > 0)
    order = useful[np.argsort(-rates[useful], kind="stable")]
    bought = np.count_nonzero(prices[order].cumsum() <= money)
    return float(rates[order[bought]]) if bought < len(order) else 0.0
