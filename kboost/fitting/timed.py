"""Campaigns played in time: when each person buys, under a fitted model's delays."""

from __future__ import annotations

import heapq
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from kboost.engine.runtime.jit import kernel
from kboost.model.arrays import Floats, Ints
from kboost.model.campaign.under_way import Situation
from kboost.model.fitted.parameters import AT_ONCE, FRIENDS, ORGANIC, SEEDING, Delays
from kboost.model.fitted.running import NEVER
from kboost.model.network import Behaviour, Network


class Cause(NamedTuple):
    """The rates of one cause of purchases, for each edge or for each person."""

    rate: Floats
    boosted_rate: Floats
    elapsed: Floats  # the share of a rate that has run out before each period of a try


class Process(NamedTuple):
    """How purchases spread in a network."""

    indptr: Ints
    targets: Ints
    friends: Cause
    organic: Cause
    seeding: Cause

    @classmethod
    def of(cls, network: Network, delays: Mapping[str, Delays], draw: int | None = None) -> Process:
        """With the network's chances, and the delays of one draw or their mean."""
        behaviour = network.behaviour or Behaviour()
        organic = np.zeros(network.n) if behaviour.organic is None else behaviour.organic
        boosted = organic if behaviour.organic_boosted is None else behaviour.organic_boosted
        acceptance = np.ones(network.n) if behaviour.acceptance is None else behaviour.acceptance
        chances = {
            FRIENDS: (network.p, network.p_boosted),
            ORGANIC: (organic, boosted),
            SEEDING: (acceptance, acceptance),
        }
        causes = [
            Cause(
                rate_of(p),
                rate_of(raised),
                delays[name].elapsed(draw) if name in delays else AT_ONCE,
            )
            for name, (p, raised) in chances.items()
        ]
        return cls(network.indptr, network.targets, *causes)

    def with_appeal(self, friends: float, organic: float) -> Process:
        """With both causes' rates multiplied."""
        return self._replace(
            friends=self.friends._replace(elapsed=friends * self.friends.elapsed),
            organic=self.organic._replace(elapsed=organic * self.organic.elapsed),
        )

    def draw_resistances(self, random: np.random.Generator) -> Floats:
        """For each try, how much of its rate must run out before it succeeds."""
        return random.standard_exponential(len(self.targets) + 2 * len(self.organic.rate))


def rate_of(chance: Floats) -> Floats:
    return -np.log1p(-np.minimum(chance, 1 - 1e-15))


@kernel
def play(process: Process, situation: Situation, resistances: Floats) -> Ints:
    """Play a campaign on from `situation.now`, and give the period in which each person buys.

    `resistances` has one number for each edge, then for each person's buying alone, and then for
    each person's offer. Campaigns that are played with the same ones are paired.
    """
    people, edges, now = len(situation.bought), len(process.targets), situation.now
    bought = situation.bought.copy()
    for person in range(people):
        if bought[person] < NEVER:
            continue
        resistance = resistances[edges + person]
        alone = _success(process.organic, person, 0, now, situation.boosted[person], resistance)
        resistance = resistances[edges + people + person]
        seeded = _success(process.seeding, person, situation.seeded[person], now, NEVER, resistance)
        bought[person] = min(alone, seeded)

    # As in Dijkstra's algorithm, the earliest buyer who is left can no longer be won sooner.
    queue: list[tuple[int, Any]] = [
        (bought[person], person) for person in range(people) if bought[person] < NEVER
    ]
    heapq.heapify(queue)
    while queue:
        period, buyer = heapq.heappop(queue)
        if period > bought[buyer]:
            continue
        for edge in range(process.indptr[buyer], process.indptr[buyer + 1]):
            friend = int(process.targets[edge])
            boosted = situation.boosted[friend]
            won = _success(process.friends, edge, period, now, boosted, resistances[edge])
            if won < bought[friend]:
                bought[friend] = won
                heapq.heappush(queue, (won, np.int64(friend)))
    return bought


@kernel
def _success(cause: Cause, unit: int, began: int, now: int, boosted: int, resistance: float) -> int:
    """Give the period, from `now` on, in which a try succeeds that began in `began`."""
    elapsed = cause.elapsed
    length = len(elapsed) - 1
    if began >= NEVER or resistance >= cause.boosted_rate[unit] * elapsed[length]:
        return NEVER
    start = min(max(now - began, 0), length)
    switch = min(max(boosted - began, start), length)
    unboosted = cause.rate[unit] * (elapsed[switch] - elapsed[start])
    if resistance < unboosted:
        share = elapsed[start] + resistance / cause.rate[unit]
    else:
        share = elapsed[switch] + (resistance - unboosted) / cause.boosted_rate[unit]
    if share >= elapsed[length]:
        return NEVER
    return began + int(np.searchsorted(elapsed, share, side="right")) - 1
