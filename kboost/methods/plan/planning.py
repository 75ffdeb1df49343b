"""What the steps of planning share."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kboost.io.read import read_network
from kboost.methods.context import Context, open_context
from kboost.methods.plan.prices import Prices, Purchase, spendable
from kboost.model.network import Network
from kboost.model.options import Options, Terms
from kboost.model.plan import PinnedPlan
from kboost.model.problem import Labels, Problem
from kboost.model.results import CampaignResult


@dataclass(frozen=True, eq=False)
class Planning:
    network: Network  # as it was given, before any scale or model
    context: Context  # its seeds are the free ones, and may be none
    terms: Terms
    prices: Prices

    def under(self, **changes: Any) -> "Planning":
        """With other options, such as another scale."""
        options = replace(self.context.options, **changes)
        if options == self.context.options:
            return self
        problem = Problem.of(self.network, None, options).with_seeds(self.context.problem.seeds)
        return replace(self, context=Context(problem, self.context.workers, options))

    def scaled(self, factor: float) -> "Planning":
        return self.under(scale=self.context.options.scale * factor)

    def on_terms(self, **changes: Any) -> "Planning":
        """With another budget, revenue or hedge. The prices stay."""
        return replace(self, terms=replace(self.terms, **changes))

    def purchase_in(self, plan: CampaignResult | PinnedPlan) -> Purchase:
        seeds = self.network.nodes_of(plan.seeds, "seed")
        bought = seeds[~self.context.problem.is_seed[seeds]]
        return Purchase(bought, self.network.nodes_of(plan.boosted, "boosted node"))

    def cost(self, purchase: Purchase) -> float:
        """Of a purchase that was chosen within the budget, which only rounding can exceed."""
        cost, budget = self.prices.cost(purchase), self.terms.budget
        return budget if budget < cost <= budget * (1 + 1e-12) else cost

    def could_buy(self, purchase: Purchase) -> bool:
        offers = self.prices.on_offer(self.context.problem, self.terms.budget)
        return bool(offers.each(purchase).sum() <= spendable(self.terms.budget))

    def launched(self, purchase: Purchase) -> Context:
        """With a purchase in place, and nothing left to choose. All such meet the same cascades."""
        problem = self.context.problem
        problem = problem.with_seeds(np.append(problem.seeds, purchase.seeds))
        return self.context.on(problem.after_boosting(purchase.boosts).as_it_stands())


@contextmanager
def open_planning(
    network: Network, seeds: Labels | None, terms: Terms, options: Options
) -> Iterator[Planning]:
    """Check a plan's inputs against its network, and start the workers. `seeds` may be empty."""
    if not isinstance(network, Network):
        network = read_network(network)
    free = network.labels_of(network.nodes_of(() if seeds is None else seeds, "seed"))
    with open_context(network, free or None, options, choosing_seeds=True) as context:
        yield Planning(network, context, terms, Prices.of(context.problem, terms))
