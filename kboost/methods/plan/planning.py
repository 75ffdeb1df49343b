"""What the steps of planning share, and what they ask about a purchase."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from kboost.io.read import read_network
from kboost.methods import tuning
from kboost.methods.context import Context, open_context
from kboost.methods.plan.buying.earlier_waves import EarlierWaves
from kboost.methods.plan.buying.redemption import BuyingChances, Redemptions, measured_rules
from kboost.methods.plan.buying.rules import ROUNDING, Rules
from kboost.methods.plan.cases import Case
from kboost.methods.plan.prices import Prices, total
from kboost.methods.plan.purchase import Purchase
from kboost.model.arrays import Floats, Ints
from kboost.model.intent.declared import with_rules_applied
from kboost.model.network import Network
from kboost.model.options import Options, Terms
from kboost.model.plan import PinnedPlan
from kboost.model.problem import Labels, Problem
from kboost.model.progress import Progress, silent
from kboost.model.results import CampaignResult


@dataclass(frozen=True, eq=False)
class Planning:
    """A network with a plan's terms. Unlike `Rules`, it measures what redemptions will cost."""

    network: Network  # as it was given, before any scale or model
    context: Context  # its seeds are the free ones, and may be none
    terms: Terms
    prices: Prices

    @cached_property
    def rules(self) -> Rules:
        return Rules.of(self.context, self.terms, self.prices)

    @cached_property
    def pays_on_redemption(self) -> bool:
        return bool(self.prices.redeem.any())

    def in_case(self, case: Case) -> "Planning":
        """Return the same terms, if this case were true. For the assumed one that is `self`."""
        if case.network is self.network and case.options == self.context.options:
            return self
        problem = Problem.of(case.network, None, case.options)
        problem = problem.with_seeds(self.context.problem.seeds)
        context = Context(problem, self.context.workers, case.options)
        return replace(self, network=case.network, context=context)

    def on_terms(self, **changes: Any) -> "Planning":
        """Return it with another budget, revenue, hedge or rule. The prices stay."""
        return replace(self, terms=replace(self.terms, **changes))

    def purchase_in(self, plan: CampaignResult | PinnedPlan) -> Purchase:
        seeds = self.network.nodes_of(plan.seeds, "seed")
        bought = seeds[~self.context.problem.is_seed[seeds]]
        return Purchase(bought, self.network.nodes_of(plan.boosted, "boosted node"))

    def launched(self, purchase: Purchase) -> Context:
        """Put a purchase in place, with nothing left to choose. All such meet the same cascades."""
        problem = self.context.problem
        problem = problem.with_seeds(np.append(problem.seeds, purchase.seeds))
        return self.context.on(problem.after_boosting(purchase.boosts).as_it_stands())

    def redemptions(
        self, purchase: Purchase, progress: Progress = silent, *, rough: bool = False
    ) -> Redemptions:
        share = tuning.ROUGH_SPEND_SHARE if rough else 1
        runs = tuning.MIN_SPEND_RUNS
        if self.terms.overspend:
            runs = max(runs, int(tuning.MIN_OVERSPENDING_RUNS / self.terms.overspend))
        launched = self.launched(purchase)
        work = share * tuning.SPEND_WORK
        return Redemptions(launched, purchase.boosts, int(share * runs), work, progress)

    def priced(
        self,
        purchase: Purchase,
        rules: Rules | None = None,
        progress: Progress = silent,
        *,
        rough: bool = False,
    ) -> Rules:
        """Return the rules, with this purchase's coupons at what they will cost in it."""
        rules = rules or self.rules
        if self.prices.redeem[purchase.boosts].any():
            redemptions = self.redemptions(purchase, progress, rough=rough)
            rules = measured_rules(rules, redemptions, self.terms.overspend)
        else:
            rules = replace(rules, margins=0.0)
        return rules.leaving_room_for(self._earlier.holders, self.earlier_coupons_cost(purchase))

    def earlier_coupons_cost(self, purchase: Purchase) -> Floats:
        """Return what a purchase adds to the mean cost of each coupon of an earlier wave."""
        if not len(self._earlier.holders):
            return np.zeros(0)
        added = self._earlier_chances(purchase) - self._earlier_chances_anyway
        return self._earlier.coupons * np.maximum(added, 0)

    @cached_property
    def _earlier(self) -> EarlierWaves:
        return EarlierWaves.of(self.context.problem)

    @cached_property
    def _earlier_chances_anyway(self) -> Floats:
        return self._earlier_chances(Purchase())

    def _earlier_chances(self, purchase: Purchase) -> Floats:
        launched, holders = self.launched(purchase), self._earlier.holders
        return Redemptions(launched, holders, tuning.MIN_SPEND_RUNS, 0, silent).chances

    def estimated_rules(
        self, purchase: Purchase, rules: Rules | None = None, progress: Progress = silent
    ) -> Rules:
        """Return the rules, with everyone's coupon at roughly its cost beside this purchase."""
        rules = rules or self.rules
        if not self.pays_on_redemption:
            return rules
        stream = self.context.stream("buying", purchase.size)
        work = tuning.ROUGH_SPEND_SHARE * tuning.SPEND_WORK
        chances, _ = BuyingChances(self.context).estimate(purchase, stream, work, progress)
        return replace(rules, chances=chances)

    def prices_of(self, purchase: Purchase) -> Floats:
        """Return the mean spend on each seed and then each boost, or infinity without a price."""
        prices = self.prices.each(purchase)
        coupons = self.prices.redeem[purchase.boosts]
        if coupons.any():
            prices[len(purchase.seeds) :] += coupons * self.redemptions(purchase).chances
        return prices

    def cost(self, purchase: Purchase) -> float:
        """Return the mean spend. Whoever has no price is left out of it."""
        cost = total(self.prices_of(purchase))
        budget = self.terms.budget
        return budget if budget < cost <= budget * (1 + 2 * ROUNDING) else cost

    def allows(self, purchase: Purchase, progress: Progress = silent) -> bool:
        return self.priced(purchase, progress=progress).allows(purchase)

    def best_allowed(
        self,
        seed_gains: Floats,
        boost_gains: Floats,
        *,
        spend: float | None = None,
        rough: bool = False,
        progress: Progress = silent,
    ) -> Purchase | None:
        """Return the allowed purchase whose gains add up to the most, or None if none is found.

        `spend` caps its mean spend. A `rough` purchase is allowed too, but only near the best.
        """
        rules = self.rules if spend is None else self.rules.spending_at_most(spend)
        if self.pays_on_redemption:
            # Any chance lets a floor be met, which gives a first plan to measure.
            rules = replace(rules, chances=np.full(rules.people, 0.5))
            for _ in range(2):
                purchase = rules.best(seed_gains, boost_gains, rough=True) or rules.required
                rules = self.estimated_rules(purchase, rules, progress)
        if rough and (found := self.trimmed(rules, seed_gains, boost_gains, progress, rough=True)):
            return found
        return self.trimmed(rules, seed_gains, boost_gains, progress)

    def trimmed(
        self,
        rules: Rules,
        seed_gains: Floats,
        boost_gains: Floats,
        progress: Progress,
        *,
        rough: bool = False,
    ) -> Purchase | None:
        """Choose, measure the spend and choose again, until the plan is allowed as measured.

        `rules` have the best guess of everyone's chance of buying. Each new choice shifts the
        chances a little, so each round keeps further from the limits than the one before.
        """
        if not self.pays_on_redemption and not rough:
            return rules.best(seed_gains, boost_gains)
        allowed = None
        clearances = tuning.CLEARANCES
        for clearance in clearances:
            bounds = np.where(np.isfinite(rules.most), rules.most, rules.least)
            margins = rules.margins + clearance * bounds * rules.is_money
            purchase = replace(rules, margins=margins).best(seed_gains, boost_gains, rough=rough)
            if purchase is None and clearance:
                purchase = rules.best(seed_gains, boost_gains, rough=rough)
            if purchase is None:
                break
            rules = self.priced(purchase, rules, progress)
            if rules.allows(purchase):
                allowed = purchase
            # The first choice rests on guessed chances, and may leave money unspent.
            is_guess = self.pays_on_redemption and clearance == clearances[0]
            if allowed is not None and not is_guess:
                break
        return allowed


def just(people: Ints, n: int) -> Floats:
    """Return the gains with which `Rules.best` buys these people, and nobody else."""
    gains = np.full(n, -np.inf)
    gains[people] = np.inf
    return gains


@contextmanager
def open_planning(
    network: Network, seeds: Labels | None, terms: Terms, options: Options
) -> Iterator[Planning]:
    """Check a plan's inputs against its network, and start the workers. `seeds` may be empty."""
    if not isinstance(network, Network):
        network = read_network(network)
    free = network.labels_of(network.nodes_of(() if seeds is None else seeds, "seed"))
    terms = with_rules_applied(terms, network)
    with open_context(network, free or None, options, choosing_seeds=True) as context:
        yield Planning(network, context, terms, Prices.of(context.problem, terms))
