"""Random rules on small networks, and the best plan that keeps them, by trying every plan."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tests import naive, naive_plans

GROUPS = ("North", "South", "West")


class Outcome(NamedTuple):
    worth: float  # the gain over doing nothing, or with a revenue the net gain
    cost: float
    by_group: dict
    overspend: float


def ruled_case(number, least=6, most=9, plans=3000):
    """A network with groups, and keywords of `plan` in which each rule is present by chance."""
    random = np.random.default_rng([number, 24])
    n = int(random.integers(least, most + 1))
    pairs = sorted({(u, v) for u, v in random.integers(0, n, (3 * n, 2)).tolist() if u != v})
    p = random.uniform(0.05, random.choice([0.3, 0.6]), len(pairs))
    boosted = 1 - (1 - p) ** random.choice([2, 4])
    network = naive.network_of(n, [(*e, *c) for e, *c in zip(pairs, p, boosted, strict=True)])
    regions = tuple(GROUPS[node % 3] for node in random.permutation(n))
    network = replace(network, attributes={"region": regions})

    def prices(low, high):
        if random.random() < 0.3:
            return dict.fromkeys(range(n), float(round((low + high) / 2)))
        return dict(enumerate(random.uniform(low, high, n).round(1).tolist()))

    terms = {"seeds": [0] * (random.random() < 0.5), "groups": "region"}
    dearer = max(n / 9, 1)  # or a larger network would have too many plans for any budget
    terms |= {"seed_cost": prices(4, 10), "boost_cost": prices(0.5 * dearer, 3 * dearer)}
    budget = random.uniform(12, 24)
    while count_plans(terms, budget) > plans:
        budget *= 0.93
    people = random.permutation(np.arange(1, n)).tolist()
    rules = {
        "revenue": (0.4, float(random.choice([4, 8, 20]))),
        "redeem_cost": (0.7, prices(1, 7)),
        "overspend": (0.3, float(random.choice([0.1, 0.1, 0.25]))),
        "spend_at_least": (0.4, ["10%", "North=25%", "West=3,South=15%"][random.integers(3)]),
        "spend_at_most": (0.4, ["60%", "North=25%", "West=8"][random.integers(3)]),
        "max_seeds": (0.3, int(random.integers(1, 3))),
        "max_boosts": (0.3, int(random.integers(0, 4))),
        "must_seed": (0.2, people[:1]),
        "must_boost": (0.2, people[1:2]),
    }
    terms |= {name: value for name, (chance, value) in rules.items() if random.random() < chance}
    return network, terms | {"budget": round(budget, 2)}


def count_plans(terms, budget):
    """How many plans the budget can buy. Prices are whole tenths."""
    by_cost = np.eye(int(10 * budget + 1e-6) + 1)[0]
    for price in (*terms["seed_cost"].values(), *terms["boost_cost"].values()):
        tenths = round(10 * price)
        by_cost[tenths:] += by_cost[:-tenths].copy()
    return by_cost.sum()


def group_limits(terms, name):
    """The amount for each group that has one."""
    text = terms.get(name, "")
    parts = [part.split("=") for part in text.split(",")] if "=" in text else []
    parts = parts or [(group, text) for group in GROUPS if text]
    return {
        group: float(x[:-1]) / 100 * terms["budget"] if x.endswith("%") else float(x)
        for group, x in parts
    }


class Judge:
    """Scores plans on its own campaigns, and checks the rules as the manual words them."""

    def __init__(self, network, terms, count):
        self.network, self.terms = network, terms
        self.campaigns = naive_plans.Campaigns(network, count, count)
        self.nothing = self.campaigns.spread(terms["seeds"], ())

    def outcome(self, seeds, boosts):
        terms, count = self.terms, self.campaigns.count
        reached = self.campaigns.reached([*terms["seeds"], *seeds], boosts)
        coupons = {v: terms.get("redeem_cost", {v: 0})[v] for v in boosts}
        spends = [(v, terms["seed_cost"][v]) for v in seeds]
        spends += [(v, terms["boost_cost"][v]) for v in boosts]
        paid = sum(spend for _, spend in spends)
        spends += [(v, coupons[v] * reached.get(v, 0).bit_count() / count) for v in boosts]
        regions = self.network.attributes["region"]
        by_group = {group: sum(x for v, x in spends if regions[v] == group) for group in GROUPS}
        cost = sum(by_group.values())

        # Split the campaigns by what they have paid so far.
        by_paid = {paid: (1 << count) - 1}
        for v in boosts if paid + sum(coupons.values()) > terms["budget"] else ():
            split = {}
            for amount, bits in by_paid.items():
                buying = bits & reached.get(v, 0)
                for key, part in ((amount + coupons[v], buying), (amount, bits ^ buying)):
                    split[key] = split.get(key, 0) | part
            by_paid = {amount: bits for amount, bits in split.items() if bits}
        over = sum(bits.bit_count() for x, bits in by_paid.items() if x > terms["budget"] + 1e-9)

        gain = sum(bits.bit_count() for bits in reached.values()) / count - self.nothing
        worth = terms["revenue"] * gain - cost if "revenue" in terms else gain
        return Outcome(worth, cost, by_group, over / count)

    def broken(self, seeds, boosts, outcome, slack=0.0):
        """The rules that a plan breaks. `slack` is a share of the budget, and of the campaigns."""
        terms = self.terms
        money = slack * terms["budget"] * ("redeem_cost" in terms) + 1e-9
        floors, caps = (group_limits(terms, f"spend_at_{end}") for end in ("least", "most"))
        holds = {
            "spend_at_least": all(outcome.by_group[g] >= x - money for g, x in floors.items()),
            "spend_at_most": all(outcome.by_group[g] <= x + money for g, x in caps.items()),
            "max_seeds": len(seeds) <= terms.get("max_seeds", np.inf),
            "max_boosts": len(boosts) <= terms.get("max_boosts", np.inf),
            "must_seed": set(terms.get("must_seed", ())) <= set(seeds),
            "must_boost": set(terms.get("must_boost", ())) <= set(boosts),
        }
        if "overspend" in terms:
            holds["overspend"] = outcome.overspend <= terms["overspend"] + slack
        else:
            holds["budget"] = outcome.cost <= terms["budget"] + money
        return [name for name, does_hold in holds.items() if not does_hold]


def best_worth(network, terms, final_judge):
    """That of the best plan that keeps the rules, or None. Rough runs narrow the field."""
    seed_prices = {v: x for v, x in terms["seed_cost"].items() if v not in terms["seeds"]}
    plans = [
        (seeds, boosts)
        for seeds, boosts, _ in naive_plans.affordable(
            seed_prices, terms["boost_cost"], terms["budget"]
        )
        # A coupon for a seed changes nothing, and is bought only on demand.
        if set(boosts) & {*seeds, *terms["seeds"]} <= set(terms.get("must_boost", ()))
    ]
    for judge, slack, kept in ((Judge(network, terms, 2048), 0.03, 60), (final_judge, 0, 1)):
        outcomes = {plan: judge.outcome(*plan) for plan in plans}
        plans = [plan for plan in plans if not judge.broken(*plan, outcomes[plan], slack)]
        plans = sorted(plans, key=lambda plan: -outcomes[plan].worth)[:kept]
    return outcomes[plans[0]].worth if plans else None


def against_best(plan, network, terms, count=100_000):
    """A plan's share of the best worth, the rules that it breaks, and its outcome."""
    judge = Judge(network, terms, count)
    purchase = tuple(map(int, plan.bought_seeds)), tuple(map(int, plan.boosted))
    outcome = judge.outcome(*purchase)
    best = best_worth(network, terms, judge)
    # Where the best earns next to nothing, a loss is set against a tenth of the budget instead.
    scale = max(abs(best or 0), 0.1 * terms["budget"] * ("revenue" in terms), 1e-9)
    share = 1 if best is None else 1 - (best - outcome.worth) / scale
    return share, judge.broken(*purchase, outcome, slack=0.006), outcome
