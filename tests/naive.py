"""Slow, plain twins of the engine, written from the model's definition alone."""

import itertools

import numpy as np

from kboost.model.arrays import row_starts
from kboost.model.network import Network


def network_of(n, edges):
    """Nodes "0" to "n − 1" with edges (u, v, p, p′)."""
    table = np.array(sorted(edges), float).reshape(-1, 4)
    return Network(
        tuple(map(str, range(n))),
        row_starts(table[:, 0].astype(int), n),
        table[:, 1].astype(np.int32),
        table[:, 2].copy(),
        table[:, 3].copy(),
    )


def random_probabilities(random):
    """(p, p′), often at the extremes."""
    draws = [random.choice([0.0, 1.0, random.random()], p=[0.15, 0.1, 0.75]) for _ in range(2)]
    return (draws[0], draws[0]) if random.random() < 0.1 else (min(draws), max(draws))


def random_network(random, n, m):
    pairs = list(itertools.permutations(range(n), 2))
    chosen = random.choice(len(pairs), min(m, len(pairs)), replace=False)
    return network_of(n, [(*pairs[i], *random_probabilities(random)) for i in chosen])


def reach(starts, arcs):
    reached = set(starts)
    while new := {v for u, v in arcs if u in reached and v not in reached}:
        reached |= new
    return reached


def activation(network, seeds, boosted=(), variant="receptive"):
    """Each node's activation probability, by trying both sides of every coin that is tossed."""
    edges = []
    for u, v, p, q in zip(
        network.sources.tolist(),
        network.targets.tolist(),
        network.p.tolist(),
        network.p_boosted.tolist(),
        strict=True,
    ):
        edges.append((u, v, q if (v if variant == "receptive" else u) in boosted else p))
    total = np.zeros(network.n)

    def toss(active, untried, chance):
        for i, (u, v, p) in enumerate(untried):
            if u in active and v not in active:
                rest = untried[:i] + untried[i + 1 :]
                if p > 0:
                    toss(active | {v}, rest, chance * p)
                if p < 1:
                    toss(active, rest, chance * (1 - p))
                return
        total[list(active)] += chance

    toss({int(seed) for seed in seeds}, edges, 1.0)
    return total


def spread(network, seeds, boosted=(), variant="receptive", values=None):
    reached = activation(network, seeds, boosted, variant)
    return float(reached.sum() if values is None else reached @ values)


def best_boost(network, seeds, k, candidates=None, **model):
    """The largest boost of any k candidates."""
    candidates = list(range(network.n) if candidates is None else candidates)
    sets = itertools.combinations(candidates, min(k, len(candidates)))
    best = max(spread(network, seeds, chosen, **model) for chosen in sets)
    return best - spread(network, seeds, **model)
