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
