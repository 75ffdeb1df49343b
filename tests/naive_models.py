"""Slow, plain twins for deadlines, the threshold model, gains and ascent.

They follow the definitions: a threshold is a threshold here, not a choice of neighbour.
"""

import itertools
import math
import random

import numpy as np

from tests import naive


def edges_of(network):
    columns = (network.sources, network.targets, network.p, network.p_boosted)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def cascade_rounds(network, seeds, boosted, rounds):
    """Activation probabilities after rounds 0 to `rounds`, by trying both sides of every coin."""
    edges = [(u, v, q if v in boosted else p) for u, v, p, q in edges_of(network)]
    total = np.zeros((rounds + 1, network.n))

    def play(round_, active, newest, chance):
        total[round_, list(active)] += chance
        if round_ < rounds:
            tries = [(v, p) for u, v, p in edges if u in newest and v not in active]
            for outcome in itertools.product((False, True), repeat=len(tries)):
                pairs = list(zip(tries, outcome, strict=True))
                odds = math.prod(p if won else 1 - p for (_, p), won in pairs)
                new = {v for (v, _), won in pairs if won}
                if odds:
                    play(round_ + 1, active | new, new, chance * odds)

    play(0, set(seeds), set(seeds), 1.0)
    return total


def threshold_rounds(network, seeds, boosted, rounds, beta):
    """The same, by trying each node's threshold in every gap between sums of its weights."""
    into = [{u: p for u, v, p, _ in edges_of(network) if v == node} for node in range(network.n)]
    into = [{u: p / max(sum(ties.values()), 1) for u, p in ties.items()} for ties in into]

    def at_most(node, weight):
        if node not in boosted:
            return weight
        whole, part = divmod(beta[node] if isinstance(beta, list) else beta, 1)
        return 1 - (1 - part) * (1 - weight) ** whole - part * (1 - weight) ** (whole + 1)

    options = []
    for node, ties in enumerate(into):
        subsets = (c for size in range(len(ties) + 1) for c in itertools.combinations(ties, size))
        cuts = sorted({round(sum(ties[u] for u in subset), 12) for subset in subsets} | {1})
        gaps = [
            ((a + b) / 2, at_most(node, b) - at_most(node, a)) for a, b in itertools.pairwise(cuts)
        ]
        options.append([(0, 1)] if node in seeds else gaps)
    total = np.zeros((rounds + 1, network.n))
    for world in itertools.product(*options):
        chance, active = math.prod(odds for _, odds in world), set(seeds)
        for round_ in range(rounds + 1):
            total[round_, list(active)] += chance
            active = {
                node
                for node, ties in enumerate(into)
                if sum(p for u, p in ties.items() if u in active) >= world[node][0]
            }
    return total


def spread_by_round(network, seeds, boosted, *, deadline=None, diffusion="cascade", **options):
    """Takes kboost's options, with nodes as numbers."""
    rounds = network.n if deadline is None else deadline
    seeds, boosted = set(map(int, seeds)), {*map(int, boosted), *options.get("already_boosted", ())}
    if diffusion == "threshold":
        reached = threshold_rounds(network, seeds, boosted, rounds, options["beta"])
    else:
        reached = cascade_rounds(network, seeds, boosted, rounds)
    return reached @ [options["values"][v] if "values" in options else 1 for v in range(network.n)]


def spread(network, seeds, boosted, **options):
    if options.get("variant") == "influential":
        values = [options["values"][v] if "values" in options else 1 for v in range(network.n)]
        boosted = {*boosted, *options.get("already_boosted", ())}
        return naive.spread(network, seeds, boosted, "influential", np.array(values))
    return spread_by_round(network, seeds, boosted, **options)[-1]


def estimated_gains(network, seeds, boosted, worlds):
    """What each further boost would add in the plain cascade, estimated one coin at a time."""
    dice, edges, gains = random.Random(0), edges_of(network), np.zeros(network.n)
    for _ in range(worlds):
        live = [(u, v) for u, v, p, q in edges if dice.random() < (q if v in boosted else p)]
        active = naive.reach(seeds, live)
        flips = {}
        for node in set(range(network.n)) - active - set(boosted):
            tries = [(1 - q) / (1 - p) for u, v, p, q in edges if v == node and u in active]
            flips[node] = 1 - math.prod(tries)
            gains[node] += flips[node]
        root = dice.randrange(network.n)
        if root not in active:
            among = [edge for edge in edges if not active & set(edge[:2])]
            back = [(v, u) for u, v, p, q in among if dice.random() < (q if v in boosted else p)]
            for node in naive.reach([root], back) - {root}:
                gains[node] += network.n * flips.get(node, 0)
    return gains / worlds


def ascent(network, seeds, k, steps=8):
    """The set at which ascent on exact gains ends."""
    chosen, mean, weight = set(), np.zeros(network.n), 0
    for step in range(1, steps + 1):
        gains = [
            naive.spread(network, seeds, chosen | {v}) - naive.spread(network, seeds, chosen - {v})
            for v in range(network.n)
        ]
        weight += step**2
        mean += step**2 / weight * (gains - mean)
        chosen = set(np.argsort(-mean)[:k].tolist())
    return chosen
