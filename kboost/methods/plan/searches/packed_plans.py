"""Plans on a small network as bit masks of a few offers, all scored on the same cascades."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from kboost.engine.diffusion.packed import Offers, PackedCascades
from kboost.methods.plan.buying.limits import Measure
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.searches.goal import Goal
from kboost.model.arrays import Flags, Floats, Ints

DOUBT = 3  # standard errors, within which a simulated spend may or may not keep its limit


@dataclass(frozen=True, eq=False)
class Scores:
    """Each array has an entry for every plan."""

    plans: Ints
    regret: Floats  # the largest among the goal's cases; less is better
    spread: Floats  # summed over the cases
    cost: Floats
    shortfall: Floats  # the share of the floors' money that is missing
    within_caps: Flags  # as far as these cascades can tell
    may_be_allowed: Flags
    is_surely_allowed: Flags

    def __getitem__(self, places: Ints | Flags) -> "Scores":
        return Scores(**{name: array[places] for name, array in vars(self).items()})

    @classmethod
    def joined(cls, first: "Scores", second: "Scores") -> "Scores":
        arrays = zip(vars(first).values(), vars(second).values(), strict=True)
        return cls(*map(np.concatenate, arrays))

    def ranked(self) -> "Scores":
        """Put the best first, and among equals the cheapest."""
        return self[np.lexsort((self.plans, self.cost, self.regret))]

    def without_padded(self) -> "Scores":
        """Of plans that spread exactly alike, keep only the first."""
        return self[np.sort(np.unique(self.spread, return_index=True)[1])]


class PackedPlans:
    """Bit i of a plan says whether it buys offer i of a shortlist."""

    def __init__(self, goal: Goal, shortlist: Purchase) -> None:
        self._goal = goal
        self._rules = goal.planning.rules
        self._shortlist = shortlist
        self._offers = shortlist.offers(self._rules.people)
        self.bits = np.int64(1) << np.arange(len(self._offers))
        self.required = self.plan_of(self._rules.required)
        self._prices = self._rules.prices.each(shortlist)
        coupons = self._rules.prices.redeem[shortlist.boosts]
        self._coupons = np.append(np.zeros(len(shortlist.seeds)), coupons)
        self._usage = self._rules.usage(self._offers)  # before any coupon is redeemed
        # What each coupon that is redeemed adds to that.
        self._coupon_usage = (
            replace(self._rules, chances=np.ones(self._rules.people)).usage(self._offers)
            - self._usage
        )
        both = np.intersect1d(shortlist.seeds, shortlist.boosts).astype(np.int32)
        wasted = self._rules.wasted(Purchase(both, both))
        self._clashes = [self.plan_of(Purchase(one, one)) for one in wasted[:, None]]

    def plan_of(self, purchase: Purchase) -> int:
        return int(self.bits[np.isin(self._offers, purchase.offers(self._rules.people))].sum())

    def purchase_of(self, plan: int) -> Purchase:
        return Purchase.of_offers(self._offers[self.bits & plan > 0], self._rules.people)

    def seed_counts(self, plans: Ints) -> Ints:
        return np.asarray(self._members(plans)[:, : len(self._shortlist.seeds)].sum(axis=1))

    def possible(self, plans: Ints) -> Ints:
        """Keep the plans that hold all that is required, and break no cap before any redemption."""
        plans = plans[plans & self.required == self.required]
        for clash in self._clashes:
            plans = plans[plans & clash != clash]
        sums = self._members(plans) @ self._usage.T
        return plans[(sums <= self._rules.most).all(axis=1)]

    def all_possible(self, most: int) -> Ints | None:
        """List every such plan, unless there are more than `most`."""
        plans = np.array([self.required])
        for bit in self.bits[self.bits & self.required == 0]:
            plans = np.append(plans, self.possible(plans | bit))
            if len(plans) > most:
                return None
        return plans

    def scores(self, plans: Ints, cascades: Sequence[PackedCascades]) -> Scores:
        """Score plans on the cascades of each case."""
        goal, rules = self._goal, self._rules
        seeds, boosts = self._shortlist
        people = np.append(seeds, boosts)
        nodes = np.append(seeds, boosts + goal.planning.context.graph.helper_offset)
        members = self._members(plans)
        paid_anyway = members @ self._prices
        overspend = goal.planning.terms.overspend if self._coupons.any() else None
        left = rules.most[0] - paid_anyway if overspend else np.full(len(plans), np.inf)
        offers = Offers(nodes, len(seeds), people, self._coupons)
        by_case = [each.means(plans, offers, left) for each in cascades]
        spreads = np.column_stack([each.spreads for each in by_case])
        costs = np.column_stack([paid_anyway + each.chances @ self._coupons for each in by_case])
        regrets = goal.regrets(spreads - goal.break_even * costs)

        # The rules must hold in the first case. A sum's doubt is greatest if all buy together.
        assumed = by_case[0]
        sums = members @ self._usage.T + assumed.chances @ self._coupon_usage.T
        errors = np.sqrt(assumed.chances * (1 - assumed.chances) / cascades[0].runs)
        doubts = DOUBT * errors @ self._coupon_usage.T
        if overspend and rules.limits[0].measure == Measure.HIGH_SPEND:
            # The budget's sum becomes one that passes its cap just where too many campaigns do.
            scale = rules.budget or 1
            sums[:, 0] = rules.most[0] + scale * (assumed.overspent - overspend)
            doubts[:, 0] = scale * DOUBT * np.sqrt(overspend * (1 - overspend) / cascades[0].runs)

        within_caps = (sums - doubts <= rules.most).all(axis=1)
        floors = np.maximum(rules.least, 0) * rules.is_money
        return Scores(
            plans=plans,
            regret=regrets.max(axis=1),
            spread=spreads.sum(axis=1),
            cost=costs[:, 0],
            shortfall=np.maximum(floors - sums, 0) @ rules.is_money / (floors.sum() or 1),
            within_caps=within_caps,
            may_be_allowed=within_caps & (sums + doubts >= rules.least).all(axis=1),
            is_surely_allowed=((sums + doubts <= rules.most) & (sums - doubts >= rules.least)).all(
                axis=1
            ),
        )

    def _members(self, plans: Ints) -> Floats:
        """Return a row of 0 and 1 for each plan."""
        octets = plans.astype("<i8").view(np.uint8).reshape(-1, 8)
        bits = np.unpackbits(octets, axis=1, count=len(self.bits), bitorder="little")
        return bits.astype(np.float64)
