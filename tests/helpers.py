"""Small problems that several test files share."""

import numpy as np

from kboost.engine.runtime.workers import Workers
from kboost.methods.context import Context
from kboost.model.options import Options
from kboost.model.problem import Problem
from tests import naive


class Inline(Workers):
    """Workers that need no pool."""

    def __init__(self):
        pass

    def together(self, *calls):
        return [call() for call in calls]

    def map(self, task, shared, ranges, progress, step):
        return (task(shared, *range_) for range_ in ranges)


def context_of(network, seeds, random_seed=0, **keywords):
    options = Options.of(random_seed=random_seed, **keywords)
    return Context(Problem.of(network, seeds, options), Inline(), options)


def random_case(number, constrained=True):
    """A small network with seed 0, the constraints as kboost takes them, and as `naive` does."""
    random = np.random.default_rng(number)
    n = int(random.integers(4, 8))
    network = naive.random_network(random, n, int(random.integers(n + 1, 2 * n)))
    constraints, model = {}, {}
    if constrained and random.random() < 0.4:
        constraints["variant"] = model["variant"] = "influential"
    if constrained and random.random() < 0.4:
        model["values"] = random.choice([0, 0.5, 1, 7], n) + np.eye(n)[-1]
        constraints["values"] = dict(enumerate(model["values"].tolist()))
    if constrained and random.random() < 0.4:
        constraints["eligible"] = sorted(random.choice(n, n - 2, replace=False).tolist())
    return network, constraints, model


def medium_network(number=0, n=60, m=240, p=0.15):
    """Too large for exact values."""
    random = np.random.default_rng(number)
    pairs = {(u, v) for u, v in random.integers(0, n, (m, 2)).tolist() if u != v}
    chances = random.uniform(0, 2 * p, len(pairs))
    edges = [(u, v, x, 1 - (1 - x) ** 2) for (u, v), x in zip(sorted(pairs), chances, strict=True)]
    return naive.network_of(n, edges)


def chain(length):
    """0 → 1 → … in which each step needs a boost."""
    return naive.network_of(length + 1, [(u, u + 1, 0, 1) for u in range(length)])


def set_cover_gadget(sets, elements):
    """The paper's reduction: seed 0, then a node for each set, then one for each element."""
    edges = [(0, 1 + i, 0.5, 1) for i in range(len(sets))]
    edges += [(1 + i, 1 + len(sets) + e, 1, 1) for i, members in enumerate(sets) for e in members]
    return naive.network_of(1 + len(sets) + elements, edges)


MODELS = [
    {"deadline": deadline, **diffusion}
    for diffusion in ({}, *({"diffusion": "threshold", "beta": beta} for beta in (1, 1.5, 2, 3)))
    for deadline in (None, 0, 1, 2, 3, 4)
]


def model_case(number):
    """A small network that seed 0 leads into, and options: one of the `MODELS`, and constraints."""
    random, options = np.random.default_rng(number), dict(MODELS[number % len(MODELS)])
    n = int(random.integers(5, 8))
    pairs = {(int(random.integers(max(v - 2, 0), v)), v) for v in range(1, n)}
    pairs |= {(u, v) for u, v in random.integers(0, n, (5, 2)).tolist() if u != v}
    chances = np.sort(random.uniform(0.05, 0.9, (len(pairs), 2)))
    chances[random.integers(len(pairs))] = 1
    network = naive.network_of(n, [(*e, *p) for e, p in zip(sorted(pairs), chances, strict=True)])
    if random.random() < 0.4:
        options["values"] = dict(
            enumerate((random.choice([0, 0.5, 1, 7], n) + np.eye(n)[-1]).tolist())
        )
    if random.random() < 0.3:
        options["eligible"] = sorted(random.choice(n, n - 1, replace=False).tolist())
    if random.random() < 0.3:
        options["already_boosted"] = [int(random.integers(1, n))]
    return network, options


def dense_network(n=300, degree=24, number=0):
    """Uneven weights that sum to about 1, on so many in-edges that few of them are live."""
    random = np.random.default_rng(number)
    edges = [
        (u, v, p, 1 - (1 - p) ** 2)
        for v in range(n)
        for u, p in zip(
            random.choice(n, degree, replace=False).tolist(),
            random.choice([0.6, 1.2], degree) / degree,
            strict=True,
        )
        if u != v
    ]
    return naive.network_of(n, edges)


def grid_network(side, p, beta):
    """Node side · row + column has a tie, both ways, to each of its four neighbours."""
    ties = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    ties += [(v, v + side) for v in range(side * (side - 1))]
    edges = [(*ends, p, 1 - (1 - p) ** beta) for tie in ties for ends in (tie, tie[::-1])]
    return naive.network_of(side * side, edges)
