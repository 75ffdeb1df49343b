"""A slow, plain twin of a real campaign: every way that round 0 can go, times what follows."""

import itertools
import math

import numpy as np

from tests import naive, naive_models

OPTIONS = ("organic", "organic_boosted", "acceptance", "customers", "beta")
MODELS = (
    {},
    {"deadline": 0},
    {"deadline": 2},
    {"diffusion": "threshold"},
    {"diffusion": "threshold", "deadline": 1},
    {"variant": "influential"},
)


def case(number, names=OPTIONS, model=None, n=5, tree=False):
    """A small network, and kboost's keywords with the options in `names`. Nodes are numbers."""
    random = np.random.default_rng(number)
    pairs = {(int(random.integers(v)), v) for v in range(1, n)}
    extra = [(v, u) for u, v in sorted(pairs)[::2]] if tree else random.integers(0, n, (n - 1, 2))
    pairs |= {(int(u), int(v)) for u, v in extra if u != v}
    chances = np.sort(random.uniform(0.05, 0.8, (len(pairs), 2)))
    network = naive.network_of(n, [(*e, *p) for e, p in zip(sorted(pairs), chances, strict=True)])
    organic = random.choice([0, 0.05, 0.3], n) * ("organic" in names)
    drawn = {
        "organic": organic,
        "organic_boosted": np.minimum(organic + random.choice([0, 0.1, 0.1, 0.4, 1], n), 1),
        "acceptance": np.append(0.6, random.choice([0, 0.3, 0.7, 1], n - 1)),
        "beta": random.choice([1, 1.5, 2, 3.25], n),
    }
    options = {name: dict(enumerate(drawn[name].tolist())) for name in names if name in drawn}
    options |= MODELS[number % len(MODELS)] if model is None else model
    if "customers" in names:
        options["customers"] = [int(random.integers(n - 1))]
    if options.get("diffusion") == "threshold":
        options.setdefault("beta", 2)
    if random.random() < 0.4:
        options["values"] = dict(enumerate(random.choice([0.5, 1, 7], n).tolist()))
    if random.random() < 0.3:
        options["already_boosted"] = [int(random.integers(n))]
    return network, options


def values(network, **options):
    worth = np.array([options.get("values", {v: 1})[v] for v in range(network.n)], float)
    worth[options.get("customers", [])] = 0
    return worth


def reached_by_round(network, seeds, boosted, **options):
    """Each person's chance of having it after each round."""
    people, customers = range(network.n), options.get("customers", ())
    boosted = {*map(int, boosted), *options.get("already_boosted", ())}
    seeds = set(map(int, seeds))

    def number(name, person, default):
        given = options.get(name, default)
        return given[person] if isinstance(given, dict) else given

    def starts(person):
        alone = number("organic", person, 0)
        if person in boosted:
            alone = number("organic_boosted", person, alone)
        accepts = number("acceptance", person, 1) if person in seeds else 0
        return accepts if person in customers else 1 - (1 - alone) * (1 - accepts)

    edges, is_threshold = [], options.get("diffusion") == "threshold"
    for u, v, p, q in naive_models.edges_of(network):
        owner = u if options.get("variant") == "influential" else v
        if "beta" in options:
            q = 1 - (1 - p) ** number("beta", owner, None)
        chance = q if owner in boosted and not is_threshold else p
        if v not in customers:
            edges.append((u, v, chance, chance))
    played = naive.network_of(network.n, edges)
    rounds = options.get("deadline", network.n)
    betas = [number("beta", person, 1) for person in people]

    total = np.zeros((rounds + 1, network.n))
    for flags in itertools.product((False, True), repeat=network.n):
        odds = math.prod(starts(v) if flags[v] else 1 - starts(v) for v in people)
        first = {v for v in people if flags[v]}
        if odds and first and is_threshold:
            total += odds * naive_models.threshold_rounds(played, first, boosted, rounds, betas)
        elif odds and first:
            total += odds * naive_models.cascade_rounds(played, first, (), rounds)
    return total


def spread(network, seeds, boosted, **options):
    return reached_by_round(network, seeds, boosted, **options)[-1] @ values(network, **options)
