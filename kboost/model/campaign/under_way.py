"""A campaign under way, as a change of graph: only what is still to come is left of each chance."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kboost.model.arrays import Floats, Ints
from kboost.model.fitted.parameters import FRIENDS, ORGANIC, SEEDING, FittedModel
from kboost.model.fitted.running import NEVER, Running
from kboost.model.intent.people import node_with_id
from kboost.model.network import Behaviour, Network


class Situation(NamedTuple):
    """The period of each person's offers and purchase, or `NEVER`, as known before `now`."""

    seeded: Ints
    boosted: Ints
    bought: Ints
    now: int = 0

    @classmethod
    def of(cls, network: Network, running: Running) -> Situation:
        """Whoever has left the network is left out."""
        seeds = [(offer.person, offer.period) for offer in running.offers if offer.is_seed]
        coupons = [(offer.person, offer.period) for offer in running.offers if not offer.is_seed]
        purchases = zip(running.buyers, running.bought.tolist(), strict=True)
        seeded, boosted, bought = (_periods(network, each) for each in (seeds, coupons, purchases))
        return cls(seeded, boosted, bought, running.now)


def running_on(network: Network) -> Running | None:
    return None if network.fitted is None else network.fitted.running


def nodes_with_ids(network: Network, ids: Iterable[str]) -> Ints:
    nodes = (node_with_id(network, person) for person in ids)
    return np.array([node for node in nodes if node is not None], np.int32)


def what_is_left(network: Network, situation: Situation) -> Network:
    """Cut each chance down to the part of its rate that has not run out.

    A buyer starts for sure, and so tries their friends with what is left. A seed who has not
    answered starts by what is left of their acceptance. Neither can be seeded again.
    """
    model, now = network.fitted, situation.now
    assert model is not None
    own = network.behaviour or Behaviour()
    left = _share_left(model, FRIENDS, now - situation.bought)[network.sources]
    p = partly(network.p, left)
    p_boosted = np.maximum(partly(network.p_boosted, left), p)

    acceptance = np.ones(network.n) if own.acceptance is None else own.acceptance
    has_bought, is_seeded = situation.bought < NEVER, situation.seeded < NEVER
    may_answer = partly(acceptance, _share_left(model, SEEDING, now - situation.seeded))
    starts = np.where(has_bought, 1.0, may_answer * is_seeded)

    def starting(chance: Floats | None) -> Floats:
        if chance is None:
            return starts
        return 1 - (1 - starts) * (1 - partly(chance, _share_left(model, ORGANIC, now)))

    behaviour = replace(
        own,
        organic=starting(own.organic),
        organic_boosted=starting(own.organic_boosted),
        acceptance=np.where(has_bought | is_seeded, 0.0, acceptance),
    )
    return network._with(p=p, p_boosted=p_boosted, behaviour=behaviour)


def _share_left(model: FittedModel, cause: str, periods_passed: Ints | int) -> Floats:
    elapsed = model.elapsed(cause)
    return np.maximum(elapsed[-1] - elapsed[np.clip(periods_passed, 0, len(elapsed) - 1)], 0)


def partly(chance: Floats, share: Floats | float) -> Floats:
    """The chance that a share of the rate gives."""
    return 1 - (1 - chance) ** share


def _periods(network: Network, events: Iterable[tuple[str, int]]) -> Ints:
    periods = np.full(network.n, NEVER, np.int64)
    for person, period in events:
        if (node := node_with_id(network, person)) is not None:
            periods[node] = min(periods[node], period)
    return periods
