"""The offers that a scenario has made, what they have cost, and what they may still cost."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kboost.io.scenario import Scenario
from kboost.methods.plan.prices import Prices, total
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.campaign.under_way import running_on
from kboost.model.errors import InputError
from kboost.model.fitted.running import NEVER, Offer
from kboost.model.intent.people import id_of, node_with_id
from kboost.model.network import Network
from kboost.model.plan import Plan
from kboost.model.problem import Problem
from kboost.model.uncertainty.draws import from_quantiles
from kboost.model.uncertainty.estimate import Estimate


class Accounts(NamedTuple):
    offers: tuple[Offer, ...]  # each with what is committed to it
    spent: float
    coupons_out: int  # that will cost something if they are redeemed
    liability: Estimate
    reserved: float


def offers_in(scenario: Scenario) -> tuple[Offer, ...]:
    """Those of earlier waves, and then those of its plan, or else of its boosted set."""
    network, running = scenario.network, running_on(scenario.network)
    result = scenario.plan or next(iter(scenario.results), None)
    if result is None and running is None:
        raise InputError(
            "The scenario holds no plan, so there is nothing to track. Save the plan that was "
            "carried out, as in: kboost plan model.kboost --budget 5000 --boost-cost 10 "
            "--output plan.kboost"
        )
    offers = list(running.offers if running else ())
    period = running.now if running else 0

    def add(labels: Sequence[str], is_seed: bool, prices: Prices | None = None) -> None:
        made = {offer.person for offer in offers if offer.is_seed == is_seed}
        for node in network.nodes_of(labels).tolist():
            offer = Offer(person=id_of(network, node), is_seed=is_seed, period=period)
            if offer.person in made:
                continue
            if prices is None:
                offers.append(replace(offer, is_free=True))
                continue
            price = (prices.seed if is_seed else prices.boost)[node]
            redeem_cost = 0.0 if is_seed else float(prices.redeem[node])
            price = float(price) if math.isfinite(price) else 0.0
            offers.append(replace(offer, price=price, redeem_cost=redeem_cost))

    add(scenario.settings.already_boosted, is_seed=False)
    if result is not None:
        prices = _prices(scenario)
        add(result.free_seeds, is_seed=True)
        add(result.bought_seeds, is_seed=True, prices=prices)
        add(result.boosted, is_seed=False, prices=prices)
    return tuple(offers)


def whole_budget(scenario: Scenario) -> float | None:
    """Of all waves. Whatever a later wave's budget was raised by is added."""
    running = running_on(scenario.network)
    budget = scenario.plan.budget if scenario.plan else scenario.settings.budget
    if running is None or budget is None:
        return budget
    committed = sum(offer.committed for offer in running.offers)
    if running.budget is not None and budget == left_of(running.budget, committed):
        return running.budget
    return round(committed + budget, 2)


def left_of(budget: float, committed: float) -> float:
    """In whole cents, and never below 0."""
    return max(math.floor(100 * (budget - committed) + 1e-6) / 100, 0.0)


def holders(network: Network, offers: Sequence[Offer]) -> Ints:
    """The person who got each offer, or −1 for one who has left the network."""
    nodes = (node_with_id(network, offer.person) for offer in offers)
    return np.array([-1 if node is None else node for node in nodes], np.int64)


def accounts_of(
    offers: Sequence[Offer], bought: Ints, will_buy: Flags, overspend: float | None
) -> Accounts:
    """`bought` has the period of each holder's purchase, and `will_buy` a row for each run.

    What is held back for the coupons that are out is their mean cost. With `overspend`, it is what
    they exceed in at most that share of the runs.
    """
    prices = np.array([offer.price for offer in offers])
    redeem_costs = np.array([offer.redeem_cost for offer in offers])
    periods = np.array([offer.period for offer in offers], np.int64)
    paid = prices + redeem_costs * ((bought >= periods) & (bought < NEVER))
    at_stake: Floats = redeem_costs * (bought == NEVER)
    owed = np.einsum("ro,o->r", will_buy, at_stake)
    held_back = at_stake * will_buy.mean(axis=0)
    if overspend == 0:
        held_back = at_stake
    elif overspend is not None and held_back.any():
        held_back *= np.quantile(owed, 1 - overspend) / held_back.sum()
    committed = (paid + held_back).tolist()
    return Accounts(
        offers=tuple(replace(x, committed=c) for x, c in zip(offers, committed, strict=True)),
        spent=total(paid),
        coupons_out=int(np.count_nonzero(at_stake)),
        liability=from_quantiles(owed),
        reserved=total(held_back),
    )


def _prices(scenario: Scenario) -> Prices:
    """A boosted set that was chosen with no price in mind costs nothing here."""
    settings, network = scenario.settings, scenario.network
    if settings.boost_cost is None:
        prices = Prices(np.zeros(network.n), np.zeros(network.n), np.zeros(network.n), notes=[])
        if isinstance(plan := scenario.plan, Plan):
            seeds = len(plan.bought_seeds)
            prices.seed[network.nodes_of(plan.bought_seeds)] = plan.prices[:seeds]
            prices.boost[network.nodes_of(plan.boosted)] = plan.prices[seeds:]
        return prices
    terms = replace(settings, budget=settings.budget or 0).terms()
    return Prices.of(Problem.of(network, None), terms)
