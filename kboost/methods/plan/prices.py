"""What each seed, boost and redeemed coupon costs."""

import math
from dataclasses import dataclass

import numpy as np

from kboost.io.nodes.money import attribute_prices
from kboost.methods.plan.purchase import Purchase
from kboost.model.arrays import Floats
from kboost.model.intent.declared import PER_PERSON
from kboost.model.intent.strangers import table_nodes
from kboost.model.network import Network
from kboost.model.options import Cost, Terms
from kboost.model.problem import Problem
from kboost.text.amounts import count


@dataclass(frozen=True, eq=False)
class Prices:
    """Each array has a price for every person. It is infinite for one who cannot be bought."""

    seed: Floats
    boost: Floats  # paid in any case
    redeem: Floats  # paid on top if the boosted person buys; never infinite
    notes: list[str]

    @classmethod
    def of(cls, problem: Problem, terms: Terms) -> "Prices":
        network = problem.network
        seed, seed_notes = _price_array(network, terms.seed_cost, "seed_cost")
        boost, boost_notes = _price_array(network, terms.boost_cost, "boost_cost")
        redeem_cost = 0 if terms.redeem_cost is None else terms.redeem_cost
        redeem, redeem_notes = _price_array(network, redeem_cost, "redeem_cost")
        boost = np.where(np.isfinite(redeem), boost, np.inf)
        redeem = np.where(np.isfinite(redeem), redeem, 0)

        if terms.seed_cost is not None:
            seed_notes += _unpriced_notes(problem, seed, "seed")
        boost_notes += _unpriced_notes(problem, boost, "boost")
        notes = list(dict.fromkeys(seed_notes + boost_notes + redeem_notes))
        return cls(seed, boost, redeem, notes)

    def each(self, purchase: Purchase) -> Floats:
        """Return what is paid in any case for each seed, and then for each boost."""
        return np.append(self.seed[purchase.seeds], self.boost[purchase.boosts])


def total(prices: Floats) -> float:
    """Add up the finite prices as on paper, where three times 0.1 is 0.3."""
    exact_sum = math.fsum(prices[np.isfinite(prices)])
    return float(f"{exact_sum:.15g}")


def divisors(prices: Floats) -> Floats:
    """Return prices to divide gains by. What is free then comes first, by its gains."""
    paid = prices[(prices > 0) & np.isfinite(prices)]
    return np.maximum(prices, 1e-9 * paid.min(initial=1))


def _price_array(network: Network, cost: Cost | None, setting: str) -> tuple[Floats, list[str]]:
    if isinstance(cost, str):
        return attribute_prices(network, cost)
    if not isinstance(cost, tuple):
        return np.full(network.n, np.inf if cost is None else float(cost)), []
    prices = np.full(network.n, np.inf)
    nodes, amounts, notes = table_nodes(network, cost, PER_PERSON[setting])
    prices[nodes] = amounts
    return prices, notes


def _unpriced_notes(problem: Problem, prices: Floats, action: str) -> list[str]:
    unpriced = int(np.count_nonzero(np.isinf(prices) & problem.eligible & ~problem.is_seed))
    if not unpriced:
        return []
    who = count(unpriced, "person has", "people have")
    return [f"{who} no price as a {action}, and so cannot be bought as one."]
