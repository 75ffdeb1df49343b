"""Seeded random forests, and their optima by brute force."""

import itertools

import numpy as np

from kboost.model.problem import Problem
from tests import naive

NO_BOOSTS = np.empty(0, np.int32)


def two_way(n, ties, p, p_boosted):
    edges = [(u, v, p, p_boosted) for a, b in ties for u, v in ((a, b), (b, a))]
    return naive.network_of(n, edges)


def random_problem(random, n, variant="receptive", probabilities=naive.random_probabilities):
    """Paths, hubs, several trees, one-way edges, seeds anywhere, values and ineligible nodes."""
    name = random.permutation(n)
    shape = random.choice(["any", "hubs", "long"])
    edges = []
    for v in range(1, n):
        low, high = {"any": (0, v), "hubs": (0, min(v, 2)), "long": (max(v - 2, 0), v)}[shape]
        u = random.integers(low, high)
        edges += [
            (name[a], name[b], *probabilities(random))
            for a, b in ((u, v), (v, u))
            if random.random() < 0.88
        ]
    worth = random.choice([0, 0.01, 1, 7], n)
    worth[random.integers(n)] = 1
    return Problem.of(
        naive.network_of(n, edges),
        random.choice(n, random.integers(1, max(n // 3, 1) + 1), replace=False),
        variant=variant,
        eligible=np.flatnonzero(random.random(n) < 0.75) if random.random() < 0.3 else None,
        values=dict(enumerate(worth)) if random.random() < 0.4 else None,
    )


def mostly_closed(random):
    """(p, p′) for edges that mostly carry nothing until they are boosted."""
    p = random.choice([0.0, 0.5, 1.0], p=[0.8, 0.1, 0.1])
    return p, max(p, random.choice([0.3, 1.0]))


def naive_spread(problem, boosted):
    chosen = {int(node) for node in boosted}
    return naive.spread(problem.network, problem.seeds, chosen, problem.variant, problem.values)


def naive_boost(problem, boosted):
    return naive_spread(problem, boosted) - naive_spread(problem, ())


def naive_optimum(problem, k):
    nodes = np.flatnonzero(problem.eligible)
    sets = itertools.combinations(nodes, min(k, len(nodes)))
    return max(naive_spread(problem, chosen) for chosen in sets) - naive_spread(problem, ())
