"""What each seed and boost costs, and what a sum of money can buy."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kboost.engine.sampling.gains import largest
from kboost.io.nodes.money import attribute_prices
from kboost.model.arrays import Floats, Ints
from kboost.model.errors import InputError
from kboost.model.intent.strangers import table_nodes
from kboost.model.network import Network
from kboost.model.options import Cost, Terms
from kboost.model.problem import Problem
from kboost.text.amounts import count, money

ROUNDING = 1e-13  # of sums in floating point, where three times 0.1 is more than 0.3
FEW_PICKS, CONTENDERS = 20, 32


class Purchase(NamedTuple):
    seeds: Ints = np.empty(0, np.int32)  # besides those in place
    boosts: Ints = np.empty(0, np.int32)


@dataclass(frozen=True, eq=False)
class Prices:
    """One for each node, and infinite where there is none."""

    seed: Floats
    boost: Floats
    notes: list[str]

    @classmethod
    def of(cls, problem: Problem, terms: Terms) -> "Prices":
        arrays, notes = [], []
        for cost, action in ((terms.seed_cost, "seed"), (terms.boost_cost, "boost")):
            prices, remarks = _price_array(problem.network, cost, action)
            unpriced = np.count_nonzero(np.isinf(prices) & problem.eligible & ~problem.is_seed)
            if unpriced and cost is not None:
                who = count(int(unpriced), "person has", "people have")
                remarks.append(f"{who} no price as a {action}, and so cannot be bought as one.")
            arrays.append(prices)
            notes += remarks
        return cls(arrays[0], arrays[1], list(dict.fromkeys(notes)))

    def on_offer(self, problem: Problem, budget: float) -> "Prices":
        """Only for what is allowed, could be of use, and is within the budget."""
        limit = spendable(budget)
        seed = problem.eligible & ~problem.is_seed & (self.seed <= limit)
        boost = problem.candidates & (self.boost <= limit)
        return Prices(np.where(seed, self.seed, np.inf), np.where(boost, self.boost, np.inf), [])

    @property
    def offered(self) -> Purchase:
        """All that has a price."""
        return Purchase(
            *(np.flatnonzero(p < np.inf).astype(np.int32) for p in (self.seed, self.boost))
        )

    def each(self, purchase: Purchase) -> Floats:
        return np.append(self.seed[purchase.seeds], self.boost[purchase.boosts])

    def cost(self, purchase: Purchase) -> float:
        """Of those who have a price."""
        each = self.each(purchase)
        return float(f"{math.fsum(each[np.isfinite(each)]):.15g}")

    def require_a_purchase(self, problem: Problem, terms: Terms) -> None:
        """Refuse terms under which no campaign can start, or nothing can be bought."""
        if not problem.can_start and terms.seed_cost is None:
            raise InputError("A campaign needs seeds. Name some, or give a price for buying them.")
        seeds = self.seed[problem.eligible & ~problem.is_seed]
        boostable = problem.eligible & ~(problem.is_seed & (problem.variant == "receptive"))
        offers = {"seed": seeds} | ({"boost": self.boost[boostable]} if problem.can_start else {})
        least, action = min((float(p.min(initial=np.inf)), a) for a, p in offers.items())
        if least == np.inf:
            raise InputError(
                f"Nobody who may be chosen has a price as a {' or a '.join(offers)}, so the budget "
                "buys nothing."
            )
        if least > spendable(terms.budget):
            need = "" if problem.can_start else ", and a campaign needs one"
            raise InputError(
                f"A budget of {money(terms.budget)} buys nothing: the cheapest {action} costs "
                f"{money(least)}{need}."
            )


def spendable(budget: float) -> float:
    return budget * (1 + ROUNDING)


def divisors(prices: Floats) -> Floats:
    """Prices to divide gains by. What is free then comes first, in the order of its gains."""
    paid = prices[(prices > 0) & np.isfinite(prices)]
    return np.maximum(prices, 1e-9 * paid.min(initial=1))


def best_buys(rates: Floats, prices: Floats, limit: float) -> Ints:
    """The places that gain the most within a limit, given each one's gain for a unit of money."""
    order = largest(np.where(prices <= limit, rates, 0), len(rates))
    taken, rest, left = order[:0], order, limit
    while len(rest):  # take the best while they fit, and then look for cheaper ones
        totals = np.cumsum(prices[rest])
        fit = int(np.searchsorted(totals, left, "right"))
        taken, left = np.append(taken, rest[:fit]), left - totals[fit - 1]
        rest = rest[fit:][prices[rest[fit:]] <= left]
    if len(taken) > FEW_PICKS or len(taken) == len(order) or np.ptp(prices[order]) == 0:
        return taken
    gains = rates[order] * divisors(prices)[order]
    finite = np.isfinite(gains)
    gains[~finite] = 1 + gains[finite].sum()  # they are to be kept
    near = np.flatnonzero(np.isin(order, taken) | (np.arange(len(order)) < CONTENDERS))
    near = np.union1d(near, largest(gains, 4))
    return order[near[_knapsack(gains[near], prices[order[near]], limit)]]


def _knapsack(gains: Floats, prices: Floats, limit: float) -> Ints:
    """Exact, after Nemhauser and Ullmann: keep each set that gains more than all cheaper ones."""
    costs, totals, sets = np.zeros(1), np.zeros(1), np.zeros(1, np.int64)
    for place, (gain, price) in enumerate(zip(gains.tolist(), prices.tolist(), strict=True)):
        fit = np.searchsorted(costs + price, limit, "right")
        costs = np.concatenate([costs, costs[:fit] + price])
        order = np.argsort(costs, kind="stable")
        totals = np.concatenate([totals, totals[:fit] + gain])[order]
        # A set must lead by a little, or gains in proportion to prices would keep them all.
        steps = np.floor(totals * (1e4 / totals.max()))
        kept = np.append(True, steps[1:] > np.maximum.accumulate(steps)[:-1])
        sets = np.concatenate([sets, sets[:fit] | 1 << place])[order[kept]]
        costs, totals = costs[order[kept]], totals[kept]
    return np.flatnonzero(sets[-1] >> np.arange(len(gains)) & 1)


def _price_array(network: Network, cost: Cost | None, action: str) -> tuple[Floats, list[str]]:
    if isinstance(cost, str):
        return attribute_prices(network, cost)
    if not isinstance(cost, tuple):
        return np.full(network.n, np.inf if cost is None else cost), []
    prices = np.full(network.n, np.inf)
    nodes, amounts, notes = table_nodes(network, cost, f"the {action} prices")
    prices[nodes] = amounts
    return prices, notes
