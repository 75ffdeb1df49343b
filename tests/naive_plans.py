"""Every plan that a budget can buy, and its spread, without any of kboost's search or kernels."""

import numpy as np

from tests import naive, naive_models


def affordable(seed_prices, boost_prices, budget):
    """(seeds, boosts, cost) for every choice from two mappings of node to price."""
    plans = [((), (), 0.0)]
    for node, price in seed_prices.items():
        plans += [((*s, node), b, c + price) for s, b, c in plans if c + price <= budget + 1e-9]
    for node, price in boost_prices.items():
        plans += [(s, (*b, node), c + price) for s, b, c in plans if c + price <= budget + 1e-9]
    return plans


def scaled(network, scale):
    """For a network with boosted probabilities of its own."""
    edges = naive_models.edges_of(network)
    return naive.network_of(
        network.n, [(u, v, min(scale * p, 1), min(scale * q, 1)) for u, v, p, q in edges]
    )


class Campaigns:
    """Many independent cascades at once: bit i of a Python integer stands for the i-th."""

    def __init__(self, network, count, random_seed=0):
        random, self.count = np.random.default_rng(random_seed), count
        self.out = [[] for _ in range(network.n)]
        for u, v, *chances in naive_models.edges_of(network):
            coins = random.random(count)
            live = [int.from_bytes(np.packbits(coins < p).tobytes()) for p in chances]
            self.out[u].append((v, live))

    def spread(self, seeds, boosts):
        return sum(bits.bit_count() for bits in self.reached(seeds, boosts).values()) / self.count

    def reached(self, seeds, boosts):
        """The cascades that reach each node."""
        reached = dict.fromkeys(seeds, (1 << self.count) - 1)
        waiting = list(seeds)
        for u in waiting:
            for v, live in self.out[u]:
                before = reached.get(v, 0)
                if (after := before | reached[u] & live[v in boosts]) != before:
                    reached[v] = after
                    waiting.append(v)
        return reached


def against_best(plan, network, terms):
    """Its share of the best spread or net return, and that plan. Rough runs narrow the field."""
    free = tuple(terms["seeds"])

    def ranked(plans, count):
        campaigns, worths = Campaigns(network, count, count), {}
        for seeds, boosts, cost in plans:
            spread = campaigns.spread(free + seeds, boosts)
            worths[seeds, boosts, cost] = plan.revenue * spread - cost if plan.revenue else spread
        return dict(sorted(worths.items(), key=lambda item: -item[1]))

    plans = affordable(terms["seed_cost"] or {}, terms["boost_cost"], plan.budget)
    plans = list(ranked([p for p in plans if free or p[0]], 512))[:200]
    plans = list(ranked(plans, 8192))[:10]
    own = tuple(map(int, plan.bought_seeds)), tuple(map(int, plan.boosted)), plan.cost
    worths = ranked([*plans, own, ((), (), 0)], 200_000)
    best = next(iter(worths))
    return worths[own] / worths[best] if worths[best] else 1 - plan.cost, best


def priced_case(number, least=8, most=30, plans=20_000):
    """A network, prices that may be very uneven, and terms under which `plans` can be bought."""
    random = np.random.default_rng(number)
    n = int(random.integers(least, most + 1))
    pull = random.pareto(1.5, n) + 0.3
    tails = random.choice(n, int(n * random.uniform(1.5, 3.5)), p=pull / pull.sum())
    pairs = sorted({(int(u), int(random.integers(n))) for u in tails} - {(v, v) for v in range(n)})
    p = random.uniform(0, random.choice([0.2, 0.4, 0.7]), len(pairs))
    boosted = 1 - (1 - p) ** random.choice([2, 2, 4])
    network = naive.network_of(n, [(*e, *c) for e, *c in zip(pairs, p, boosted, strict=True)])
    unevenness = random.choice([0.2, 0.6, 1.3])
    seed_prices, boost_prices = (
        dict(enumerate((usual * random.lognormal(0, unevenness, n) + 0.01).round(2).tolist()))
        for usual in (random.choice([2, 5, 12]) * (pull / pull.mean()) ** random.integers(2), 1)
    )
    free = [int(np.argmax(pull))] if random.random() < 0.5 else []
    if free and random.random() < 0.4:
        seed_prices = {}
    seed_prices = {v: price for v, price in seed_prices.items() if v not in free}
    budget = min((boost_prices if free else seed_prices).values())
    if not free:  # cheap boosts could otherwise be bought in too many ways
        boost_prices = {v: round(price + budget / 4, 2) for v, price in boost_prices.items()}
    while budget < 100 and len(affordable(seed_prices, boost_prices, 1.1 * budget)) < plans:
        budget *= 1.1
    revenue = float(random.choice([2, 5, 15])) if number % 2 else None
    terms = {"seed_cost": seed_prices or None, "boost_cost": boost_prices, "revenue": revenue}
    return network, terms | {"budget": round(budget, 2) + 0.01, "seeds": free}
