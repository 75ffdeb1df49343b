"""Timed campaigns in plain Python, period by period, and a small model to play them on."""

import math

import numpy as np

import kboost
from kboost.model.fitted.findings import Findings
from kboost.model.fitted.parameters import Appeal, Delays, FittedModel, Period
from kboost.model.fitted.running import NEVER
from kboost.model.network import Behaviour

SHARES = {
    "friends": [0.15, 0.3, 0.2, 0.2, 0.1, 0.05],
    "organic": [0.3, 0.2, 0.2, 0.1, 0.1, 0.1],
    "seeding": [0.6, 0.2, 0.1, 0.1, 0.0, 0.0],
}


def small_network(seed, people=14, running=None):
    """Chances are high, so that tries often compete. The model holds only the delays."""
    random = np.random.default_rng(seed)
    pairs = {(u, v) for u, v in random.integers(people, size=(3 * people, 2)).tolist() if u != v}
    pairs |= {(u, (u + 1) % people) for u in range(people)}
    edges = [(f"p{u}", f"p{v}", random.uniform(0.05, 0.45)) for u, v in sorted(pairs)]
    network = kboost.read_network(edges, beta=2.5)
    organic = random.uniform(0.02, 0.15, people)
    behaviour = Behaviour(
        organic=organic,
        organic_boosted=1 - (1 - organic) ** 2,
        acceptance=random.uniform(0.4, 0.9, people),
    )
    level = np.full(8, 0.2)
    appeal = Appeal(typical=level, mean=level, shape=np.full(8, 20.0), next_launch=level)
    model = FittedModel(
        people=network.labels,
        traits=(),
        factors={},
        appeals={"friends": appeal, "organic": appeal},
        delays={name: Delays(np.arange(7), np.tile(x, (8, 1))) for name, x in SHARES.items()},
        period=Period(86_400, dated=True),
        findings=Findings(launches=1, purchases=10),
        running=running,
    )
    return network._with(behaviour=behaviour, fitted=model)


def play(network, seeded, boosted, bought, now, resistances):
    """The period in which each person buys. The first three map people to periods.

    In each period, every try that is under way uses up its share of its rate. It succeeds once it
    has used up more than its resistance since `now`.
    """
    n, m, own = network.n, network.m, network.behaviour
    edges = list(zip(network.sources.tolist(), network.targets.tolist(), strict=True))
    bought, used = dict(bought), [0.0] * (m + 2 * n)

    def succeeds(unit, cause, age, person, period, plain, raised):
        if person in bought or not 0 <= age < len(SHARES[cause]):
            return False
        chance = raised if boosted.get(person, NEVER) <= period else plain
        used[unit] += -math.log(1 - chance) * SHARES[cause][age]
        return used[unit] > resistances[unit]

    period = now
    while period <= max([0, *bought.values(), *seeded.values()]) + len(SHARES["friends"]):
        for person in range(n):
            alone = (own.organic[person], own.organic_boosted[person])
            if succeeds(m + person, "organic", period, person, period, *alone):
                bought[person] = period
            age, accepts = period - seeded.get(person, NEVER), [own.acceptance[person]] * 2
            if succeeds(m + n + person, "seeding", age, person, period, *accepts):
                bought[person] = period
        trying = list(bought)
        for buyer in trying:  # it grows: a buyer tries their friends in the very same period
            for edge, (source, friend) in enumerate(edges):
                chances = (network.p[edge], network.p_boosted[edge])
                age = period - bought[buyer]
                if source == buyer and succeeds(edge, "friends", age, friend, period, *chances):
                    bought[friend] = period
                    trying.append(friend)
        period += 1
    return np.array([bought.get(person, NEVER) for person in range(n)])


def many(network, seeded, boosted, runs, bought=(), now=0):
    """A row for each run. Different campaigns meet the same resistances."""
    random = np.random.default_rng(0)
    draws = random.standard_exponential((runs, network.m + 2 * network.n))
    return np.array([play(network, seeded, boosted, bought, now, row) for row in draws])
