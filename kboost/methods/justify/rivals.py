"""What simple rules would get for a plan's spend, under the same limits.

Each rival ranks people in its own way. It buys seeds from the top for as much as the plan spends
on seeds, and boosts from the top with the rest. So it differs from the plan only in whom it picks.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kboost.methods.justify.alternatives import NOTHING, alternatives_to
from kboost.methods.plan.buying.rules import ROUNDING
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.prices import divisors
from kboost.methods.plan.purchase import Purchase
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.network import Network
from kboost.model.plan import Plan, Rival
from kboost.model.progress import Progress, part_of

# The rules choose by gains, so a ranking becomes gains for the money. These fall by a factor of
# e^STEEPNESS over as many places as the plan buys: a place then counts for more than a price.
STEEPNESS = 5
FEWEST_PLACES = 10
LEAST_RATE = 1e-4  # keeps those far down in order too, since a floor may need them
STEP = "Trying simple rules"


class _SimpleRule(NamedTuple):
    name: str
    seed_order: Ints  # everyone, the first choice first
    boost_order: Callable[[Ints], Ints]  # likewise, given all the seeds


def rivals_of(planning: Planning, plan: Plan, progress: Progress) -> list[Rival]:
    """Return doing nothing, and then each simple rule that can keep the plan's limits."""
    named = rival_purchases(planning, plan, part_of(progress, 0, 0, STEP))
    return alternatives_to(planning, plan, named, part_of(progress, 0, 1, STEP))


def rival_purchases(
    planning: Planning, plan: Plan, progress: Progress
) -> list[tuple[str, Purchase]]:
    """Return each rival's name, and whom it buys."""
    named = [("Doing nothing", NOTHING)]
    for rule in _simple_rules(planning):
        purchase = _purchase_by(rule, planning, plan, progress) if len(plan.prices) else NOTHING
        if purchase is not None:
            named.append((rule.name, purchase))
    return named


def _simple_rules(planning: Planning) -> list[_SimpleRule]:
    network, problem = planning.network, planning.context.problem
    connections = np.diff(network.indptr)
    by_connections = np.argsort(-connections, kind="stable")
    by_value = np.lexsort((-connections, -problem.values))
    by_lot = np.random.default_rng(planning.context.stream("rivals") % 2**63).permutation(network.n)

    def friends_first(seeds: Ints) -> Ints:
        is_friend = _friends_of(network, seeds)
        return by_connections[np.argsort(~is_friend[by_connections], kind="stable")]

    # Where everyone is worth the same, the ranking by value is left with its ties.
    values_differ = np.ptp(problem.values[~problem.is_customer]) > 0
    valuable = "The most valuable" if values_differ else "The most connected, for boosts too"
    return [
        _SimpleRule("The most connected, and their friends", by_connections, friends_first),
        _SimpleRule(valuable, by_value, lambda _: by_value),
        _SimpleRule("A random choice", by_lot, lambda _: by_lot),
    ]


def _friends_of(network: Network, seeds: Ints) -> Flags:
    is_friend = np.zeros(network.n, np.bool_)
    is_friend[network.targets[np.isin(network.sources, seeds)]] = True
    return is_friend


def _purchase_by(
    rule: _SimpleRule, planning: Planning, plan: Plan, progress: Progress
) -> Purchase | None:
    prices = planning.prices
    seeds = _first_seeds(planning, rule.seed_order, plan.seed_spend)
    boost_order = rule.boost_order(np.append(planning.context.problem.seeds, seeds))
    likely_prices = prices.boost + prices.redeem * np.maximum(plan.reached_after, 0.01)
    boost_gains = _gains_in_order(boost_order, likely_prices, len(plan.boosted))
    # Further seeds take only what the boosts cannot, as under a cap on their number.
    seed_gains = LEAST_RATE**2 * _gains_in_order(rule.seed_order, prices.seed, len(seeds))
    # The first seeds are kept if the limits allow it, and otherwise only preferred.
    for first_gains in (np.inf, 2 * divisors(prices.seed)[seeds]):
        seed_gains[seeds] = first_gains
        purchase = planning.best_allowed(
            seed_gains, boost_gains, spend=plan.cost, rough=True, progress=progress
        )
        if purchase is not None:
            return purchase
    return None


def _first_seeds(planning: Planning, order: Ints, spend: float) -> Ints:
    """Take seeds from the top while the money lasts, passing over those whom a limit rules out."""
    rules = planning.rules
    seeds = rules.required.seeds.tolist()
    sums = rules.sums(rules.required)
    left = spend * (1 + ROUNDING) - planning.prices.seed[seeds].sum()
    offered = np.setdiff1d(rules.offered.seeds, seeds)
    order = order[np.isin(order, offered) & (planning.prices.seed[order] <= left)]
    for person, usage in zip(order.tolist(), rules.usage(order).T, strict=True):
        price = planning.prices.seed[person]
        if price <= left and rules.leave_room((sums + usage)[:, None])[0]:
            seeds.append(person)
            sums = sums + usage
            left -= price
    return np.array(seeds, np.int32)


def _gains_in_order(order: Ints, prices: Floats, bought: int) -> Floats:
    """Return gains for which the best buys come in this order, whatever their prices."""
    depth = np.empty(len(order))
    depth[order] = np.arange(len(order)) / max(bought, FEWEST_PLACES)
    rates = np.exp(-STEEPNESS * depth) + LEAST_RATE / (1 + depth)
    return rates * np.where(np.isfinite(prices), divisors(prices), 0)
