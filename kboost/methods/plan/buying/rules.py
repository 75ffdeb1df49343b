"""What may be bought: what a purchase costs, whether it is allowed, and the best allowed one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kboost.methods import tuning
from kboost.methods.context import Context
from kboost.methods.plan.buying.knapsack import Knapsack, leading
from kboost.methods.plan.buying.limits import Limit, Measure, limits_of
from kboost.methods.plan.prices import Prices, divisors, total
from kboost.methods.plan.purchase import Purchase
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.options import Terms

ROUNDING = 1e-12  # of sums in floating point, where three times 0.1 is more than 0.3


@dataclass(frozen=True, eq=False)
class Rules:
    """A plan's limits at given prices. Every search asks this, and tests no limit by itself.

    A coupon that is paid on redemption is priced by its holder's chance of buying. That depends on
    the whole plan, so `chances` start at 0 and `redemption.py` measures them for a plan at hand.
    """

    prices: Prices
    budget: float
    limits: Sequence[Limit]  # the first is the budget
    kinds: Ints  # of each offer. Offers of one kind count toward the same limits.
    membership: Flags  # a row for each limit, and a column for each kind
    available: Flags  # of each offer
    seed_or_boost: Flags  # the people whose boost is of no use if they are seeded
    chances: Floats  # of each person, of buying if boosted
    tilt: float  # see `tilted`
    margins: Floats | float = 0.0  # that each limit is kept by, as its sum is not known exactly

    @classmethod
    def of(cls, context: Context, terms: Terms, prices: Prices) -> "Rules":
        problem = context.problem
        n = problem.network.n
        limits = limits_of(context, terms, prices)
        kinds, membership = _kinds_of_offers(limits, 2 * n)
        return cls(
            prices=prices,
            budget=terms.budget,
            limits=limits,
            kinds=kinds,
            membership=membership,
            available=_available(context, prices, limits),
            seed_or_boost=(problem.acceptance == 1) & (problem.variant == "receptive"),
            chances=np.zeros(n),
            tilt=np.inf if terms.overspend == 0 else 0.0,
        )

    def with_limits(self, limits: Sequence[Limit]) -> "Rules":
        kinds, membership = _kinds_of_offers(limits, len(self.kinds))
        return replace(self, limits=limits, kinds=kinds, membership=membership, margins=0.0)

    def spending_at_most(self, amount: float) -> "Rules":
        """Cap the mean spend. Limits that are shares of the budget stay as they are."""
        cap = replace(self.limits[0], measure=Measure.MEAN_SPEND, bound=amount, is_share=False)
        return self.with_limits([*self.limits, cap])

    def leaving_room_for(self, people: Ints, spends: Floats) -> "Rules":
        """Stay below each cap on money by what these people's coupons cost besides a purchase."""
        if not len(people):
            return self
        counted = self.membership[:, self.kinds[self.people + people]]
        room = (counted * spends).sum(axis=1) * (self.is_money & ~self._is_floor)
        return replace(self, margins=self.margins + room)

    @property
    def people(self) -> int:
        return len(self.chances)

    @cached_property
    def mean_prices(self) -> Floats:
        """This has each offer's price, with the mean of what its redemption costs."""
        return self._prices_at(self.chances)

    @cached_property
    def least(self) -> Floats:
        """This has each limit's floor, or minus infinity for a cap."""
        floors = self._bounds * (1 - ROUNDING) + self.margins
        return np.where(self._is_floor, floors, -np.inf)

    @cached_property
    def most(self) -> Floats:
        """This has each limit's cap, or infinity for a floor."""
        caps = np.maximum(self._bounds * (1 + ROUNDING) - self.margins, 0)
        return np.where(self._is_floor, np.inf, caps)

    @cached_property
    def is_money(self) -> Flags:
        """This flags the limits that are on a spend, and not on a count."""
        return np.array([limit.measure != Measure.COUNT for limit in self.limits])

    @cached_property
    def required(self) -> Purchase:
        """This is what must be bought in any case."""
        offers = [limit.offers for limit in self.limits if limit.requires_all]
        return Purchase.of_offers(np.concatenate([np.empty(0), *offers]), self.people)

    @cached_property
    def offered(self) -> Purchase:
        """This is all that may be bought, and of which the budget could pay for one."""
        affordable = self._prices_at(np.zeros(self.people)) <= self.budget * (1 + ROUNDING)
        return Purchase.of_offers(np.flatnonzero(self.available & affordable), self.people)

    def cost(self, purchase: Purchase) -> float:
        """Return the mean spend. Whoever has no price is left out of it."""
        return total(self.mean_prices[purchase.offers(self.people)])

    def usage(self, offers: Ints) -> Floats:
        """Return what each offer (a column) adds to the sum of each limit (a row)."""
        prices = self.mean_prices[offers]
        by_measure = np.array([np.ones(len(offers)), prices, self._high_prices[offers]])
        amounts = by_measure[[limit.measure for limit in self.limits]]
        return np.where(self.membership[:, self.kinds[offers]], amounts, 0)

    def sums(self, purchase: Purchase) -> Floats:
        """Return the sum of each limit."""
        return self.usage(purchase.offers(self.people)).sum(axis=1)

    def broken_by(self, purchase: Purchase) -> list[str]:
        """Word each limit that a purchase breaks."""
        sums = self.sums(purchase)
        broken = np.flatnonzero((sums < self.least) | (sums > self.most))
        return [self.limits[place].words for place in broken.tolist()]

    def allows(self, purchase: Purchase) -> bool:
        is_available = bool(self.available[purchase.offers(self.people)].all())
        return is_available and not len(self.wasted(purchase)) and not self.broken_by(purchase)

    def leave_room(self, sums: Floats) -> Flags:
        """Flag the columns of sums that keep every cap, and leave the money that floors need."""
        shortfalls = np.maximum(self.least[:, None] - sums, 0)[self.is_money]
        within_caps = (sums <= self.most[:, None]).all(axis=0)
        return np.asarray(within_caps & (sums[0] + shortfalls.sum(axis=0) <= self.most[0]))

    def best(
        self, seed_gains: Floats, boost_gains: Floats, *, rough: bool = False
    ) -> Purchase | None:
        """Return the allowed purchase whose gains add up to the most, or None if none is found.

        An offer with a gain of infinity is bought in any case, and one of minus infinity never. A
        loss is taken only to meet a floor. A `rough` answer is quicker, and may miss a limit by
        about one purchase. Either way, those that gain most for their price come first.
        """
        gains = np.where(self.available, np.append(seed_gains, boost_gains), -np.inf)
        gains[self.required.offers(self.people)] = np.inf
        kept_seeds = np.flatnonzero(gains[: self.people] == np.inf)
        gains[self.people + self._with_useless_boost(kept_seeds)] = -np.inf
        offers = self._best_offers(gains, rough)
        return None if offers is None else Purchase.of_offers(offers, self.people)

    def knapsack(self, gains: Floats, money: Floats | None = None) -> tuple[Ints, Knapsack]:
        """Return the offers that might be bought besides those of infinite gain, as items.

        `money` is the most that could go on each kind. By default, the limits say that.
        """
        used = self.usage(np.flatnonzero(gains == np.inf)).sum(axis=1)
        least = self.least - used
        most = self.most - used
        if money is None:
            money = self.money_by_kind(most)
        helps_a_floor = self.membership[least > 0].any(axis=0)[self.kinds]
        offers = np.flatnonzero(np.isfinite(gains) & ((gains > 0) | helps_a_floor))

        prices = self.mean_prices[offers]
        rankings = [gains[offers] / divisors(prices)]
        if (~self.is_money & ~self._is_floor).any():
            # A cap on a count favours large gains, and together with a floor, high prices.
            rankings += [gains[offers], prices] if helps_a_floor.any() else [gains[offers]]
        kinds = self.kinds[offers]
        places = [leading(each, kinds, tuning.SPARE_OFFERS, prices, money) for each in rankings]
        if len(prices) and np.ptp(prices) > 0:
            # The largest gains, and the smallest change, can beat what is best for its price.
            places += [leading(by, kinds, tuning.SPARE_OFFERS) for by in (gains[offers], -prices)]
        offers = offers[np.unique(np.concatenate(places))]
        both_ways = self.wasted(Purchase.of_offers(offers, self.people))
        return offers, Knapsack(
            gains=gains[offers],
            kinds=self.kinds[offers],
            usage=self.usage(offers),
            least=least,
            most=most,
            pairs=np.searchsorted(offers, both_ways[:, None] + [0, self.people]),
        )

    def money_by_kind(self, caps: Floats) -> Floats:
        """Return the most that each kind of offer could take, under these caps on the limits."""
        caps_by_kind = np.where(self.membership, caps[:, None], np.inf)[self.is_money]
        most_needed = max(self.budget, self.least[self.is_money].max())
        return np.asarray(caps_by_kind.min(axis=0, initial=most_needed))

    def _best_offers(self, gains: Floats, rough: bool) -> Ints | None:
        offers, knapsack = self.knapsack(gains)
        if (knapsack.most < 0).any():
            return None
        greedy = knapsack.greedy()
        taken: Flags | None = greedy
        if not self._greedy_will_do(knapsack, greedy, rough):
            taken = knapsack.roughly_best() if rough else knapsack.best()
        if taken is None:
            return None
        offers = np.append(np.flatnonzero(gains == np.inf), offers[taken])
        rates = gains[offers] / divisors(self.mean_prices[offers])
        return offers[np.argsort(-rates, kind="stable")]

    def _greedy_will_do(self, knapsack: Knapsack, taken: Flags, rough: bool) -> bool:
        """Under limits on money alone, greedy misses the best by less than a purchase for each."""
        if not knapsack.holds(taken):
            return False
        if np.array_equal(taken, knapsack.gains > 0) or np.ptp(knapsack.usage[0]) == 0:
            return True
        room = knapsack.most - knapsack.usage[:, taken].sum(axis=1)
        is_full = (room < 1) & knapsack.usage.any(axis=1)
        if (is_full & ~self.is_money).any():
            return False
        return rough or bool(taken.sum() > tuning.FEW_PURCHASES)

    def wasted(self, purchase: Purchase) -> Ints:
        """Return those who are bought both ways, where that is neither of use nor required."""
        both = purchase.seeds[np.isin(purchase.seeds, purchase.boosts)]
        return self._with_useless_boost(both)

    def _with_useless_boost(self, seeds: Ints) -> Ints:
        return seeds[self.seed_or_boost[seeds] & ~np.isin(seeds, self.required.boosts)]

    def _prices_at(self, chances: Floats) -> Floats:
        return np.append(self.prices.seed, self.prices.boost + self.prices.redeem * chances)

    @cached_property
    def _high_prices(self) -> Floats:
        return self._prices_at(tilted(self.chances, self.tilt))

    @cached_property
    def _bounds(self) -> Floats:
        bounds = [limit.bound * (self.budget if limit.is_share else 1) for limit in self.limits]
        return np.array(bounds, np.float64) - [limit.used for limit in self.limits]

    @cached_property
    def _is_floor(self) -> Flags:
        return np.array([limit.is_floor for limit in self.limits])


def tilted(chances: Floats, tilt: float) -> Floats:
    """Multiply the odds of each chance by exp(tilt). An infinite tilt makes every chance 1.

    In a campaign that spends unusually much, the chances of buying look like this. With the right
    tilt, the high spend that `overspend` bounds is a sum of prices like any other.
    """
    if tilt == np.inf:
        return np.ones(len(chances))
    raised = chances * np.exp(tilt)
    return np.asarray(raised / (raised + (1 - chances)))


def _kinds_of_offers(limits: Sequence[Limit], offers: int) -> tuple[Ints, Flags]:
    """Split the offers by each limit in turn, into those that count toward it and the others."""
    kinds = np.zeros(offers, np.int64)
    for limit in limits:
        kinds *= 2
        kinds[limit.offers] += 1
        numbers = np.cumsum(np.bincount(kinds) > 0) - 1
        kinds = numbers[kinds]
    membership = np.zeros((len(limits), kinds.max() + 1), np.bool_)
    for row, limit in zip(membership, limits, strict=True):
        row[kinds[limit.offers]] = True
    return kinds, membership


def _available(context: Context, prices: Prices, limits: Sequence[Limit]) -> Flags:
    """An offer that can gain nothing is available only where a floor may need it."""
    problem = context.problem
    as_seed = problem.eligible & ~problem.is_seed & ~problem.was_seeded
    as_boost = problem.eligible & ~problem.is_customer & ~problem.starts_for_sure
    as_boost[problem.already_boosted] = False
    possible = np.append(as_seed, as_boost)
    available = np.append(as_seed & (problem.acceptance > 0), problem.candidates)
    for limit in limits:
        if limit.is_floor:
            available[limit.offers] |= possible[limit.offers] | limit.requires_all
    return available & np.isfinite(np.append(prices.seed, prices.boost))
