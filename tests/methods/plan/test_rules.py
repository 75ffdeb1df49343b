"""Plans under a company's rules, against brute force and fresh campaigns."""

import re
from dataclasses import replace

import numpy as np
import pytest

import kboost
from kboost.methods.plan.buying.knapsack import Knapsack
from kboost.methods.plan.planning import open_planning
from kboost.model.options import Options, Terms
from tests import naive, naive_rules
from tests.helpers import medium_network

REGIONS = ("North", "South", "West")


def with_regions(network):
    """The West is the last fifth, so that a floor for it binds."""
    regions = ["West" if 5 * v >= 4 * network.n else REGIONS[v % 2] for v in range(network.n)]
    return replace(network, attributes={"region": tuple(regions)})


def stars(sizes, regions):
    """Node i leads to sizes[i] people for sure, and they all live in regions[i]."""
    edges, cells = [], list(regions)
    for centre, size in enumerate(sizes):
        edges += [(centre, len(cells) + leaf, 1, 1) for leaf in range(size)]
        cells += [regions[centre]] * size
    return replace(naive.network_of(len(cells), edges), attributes={"region": tuple(cells)})


LARGE = with_regions(medium_network(n=400, m=1600))
STARS = stars([9, 7, 5, 2, 1], ["North", "North", "South", "West", "West"])
CENTRES = {"seed_cost": dict.fromkeys(range(5), 10), "boost_cost": {}, "groups": "region"}


@pytest.mark.parametrize("number", range(24))
def test_plans_keep_random_rules_and_match_brute_force(number):
    network, terms = naive_rules.ruled_case(number, most=8, plans=800)
    try:
        plan = kboost.plan(network, **terms)
    except kboost.InputError:
        judge = naive_rules.Judge(network, terms, 20_000)
        assert naive_rules.best_worth(network, terms, judge) is None
        return
    share, broken, true = naive_rules.against_best(plan, network, terms)
    assert broken == []
    assert share >= 0.97
    assert plan.cost == pytest.approx(true.cost, rel=0.01)
    assert plan.spend_by_group == pytest.approx(true.by_group, rel=0.02, abs=0.03)
    assert plan.overspend == pytest.approx(true.overspend, abs=0.01)


@pytest.mark.parametrize(
    "rules",
    [
        {"spend_at_least": "West=40%", "max_seeds": 3},
        {"spend_at_most": "40%", "max_boosts": 12, "must_seed": [399], "must_boost": [1, 398]},
        {"redeem_cost": 3, "spend_at_least": "25%", "revenue": 60, "max_seeds": 4},
        {"redeem_cost": 3, "overspend": 0.1, "spend_at_most": "North=30", "max_seeds": 4},
    ],
    ids=lambda rules: " ".join(rules),
)
def test_rules_hold_on_a_large_network_in_fresh_campaigns(rules):
    terms = {"budget": 120, "seeds": [0], "groups": "region", "seed_cost": 10, "boost_cost": 1}
    terms |= rules
    plan = kboost.plan(LARGE, epsilon=1, **terms)
    for name in {"seed_cost", "boost_cost", "redeem_cost"} & terms.keys():
        terms[name] = dict.fromkeys(range(LARGE.n), terms[name])
    judge = naive_rules.Judge(LARGE, terms, 20_000)
    purchase = tuple(map(int, plan.bought_seeds)), tuple(map(int, plan.boosted))
    true = judge.outcome(*purchase)
    assert judge.broken(*purchase, true, slack=0.003) == []
    assert plan.cost == pytest.approx(true.cost, rel=0.01)
    assert plan.prices.sum() == pytest.approx(plan.cost)
    assert plan.overspend == pytest.approx(true.overspend, abs=0.02)
    assert true.cost > 0.7 * 120
    assert plan.spend.low <= plan.spend.median <= plan.spend.high
    assert (plan.spend.low < plan.cost < plan.spend.high) == ("redeem_cost" in rules)


def test_a_coupon_costs_its_chance_of_redemption_or_its_face_value_if_no_risk_is_allowed():
    """Boosted, v0 buys in 40% of campaigns, and v1 behind v0 in 8%."""
    terms = {"seeds": ["s"], "boost_cost": 1, "redeem_cost": 10}
    plan = kboost.plan("figure-1", 12, **terms)
    assert plan.prices.tolist() == pytest.approx([5, 1.8])
    assert (plan.spend.low, plan.spend.median, plan.spend.high) == (2, 2, 12)
    assert plan.overspend == pytest.approx(0.08, abs=0.005)
    assert kboost.plan("figure-1", 12, overspend=0.1, **terms).boosted == ["v0", "v1"]
    for overspend in (0.05, 0):
        careful = kboost.plan("figure-1", 12, overspend=overspend, **terms)
        assert (careful.boosted, careful.overspend) == (["v0"], 0)
        assert careful.notes[0].startswith("7 of the budget is left on average, as")
        assert "earn" not in careful.notes[0]


def test_each_rule_is_priced_against_the_best_plan_without_it():
    rules = {"spend_at_least": "West=10", "max_seeds": 3, "must_seed": [0]}
    plan = kboost.plan(STARS, 30, revenue=10, rule_costs=True, **CENTRES, **rules)
    assert plan.seeds == ["0", "1", "3"]
    assert plan.spend_by_group == {"North": 20, "South": 0, "West": 10}
    assert plan.rules == ["at least 10 for West", "at most 3 seeds", "seeding 0"]
    found = [(row.rule, row.binds, row.spread.mean, row.net.mean) for row in plan.rule_costs]
    assert found == [
        (plan.rules[0], True, 3, 30),
        (plan.rules[1], False, 0, 0),
        (plan.rules[2], False, 0, 0),
    ]


def test_the_curve_and_the_hedge_keep_the_rules():
    rules = {"spend_at_least": "West=10", "max_seeds": 3, "must_seed": [2]}
    plan = kboost.plan(STARS, 40, curve=True, hedge=True, **CENTRES, **rules)
    assert sorted(plan.seeds) == ["0", "2", "3"]
    assert plan.notes[0] == "10 of the budget is left, as the rules allow no further purchase."
    points = [(point.budget, point.spread.mean) for point in plan.curve]
    assert points == [(20, 9), (30, 19), (40, 19), (50, 19), (60, 19), (80, 19)]


@pytest.mark.parametrize(
    ("rules", "named", "enough"),
    [
        ({"spend_at_least": 10}, "the budget of 25, at least 10 for North, at least 10 for", 30),
        ({"must_seed": [0, 1, 2], "max_boosts": 1}, "the budget of 25 and seeding 0, 1 and 2", 30),
        ({"must_seed": [0], "spend_at_most": "20%"}, "20% of the budget for North and seeding", 50),
        ({"spend_at_least": "South=50%"}, "cannot hold, as too little there can be bought", 20),
        ({"spend_at_least": "North=60%,West=50%"}, "for North and at least 50% of the", None),
        ({"must_seed": [0, 1], "max_seeds": 1}, "hold: at most 1 seed and seeding 0 and 1.", None),
        (
            {"spend_at_least": "West=15", "spend_at_most": "West=18,North=20"},
            "hold: at least 15 for West and at most 18 for West.",
            None,
        ),
    ],
)
def test_a_conflict_names_its_rules_and_a_budget_that_would_do(rules, named, enough):
    with pytest.raises(kboost.InputError, match=re.escape(named)) as refusal:
        kboost.plan(STARS, 25, **CENTRES, **rules)
    if enough is None:
        assert "No other budget would do" in str(refusal.value)
    else:
        assert f"A budget of {enough} would do." in str(refusal.value)
        assert kboost.plan(STARS, enough, **CENTRES, **rules).cost <= enough


def test_a_conflict_counts_the_coupons_that_will_be_redeemed():
    terms = {"seeds": ["s"], "boost_cost": 1, "redeem_cost": 10, "must_boost": ["v0"]}
    with pytest.raises(kboost.InputError, match=r"boosting v0\. A budget of about 5 would do"):
        kboost.plan("figure-1", 4, **terms)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"spend_at_least": "10%", "groups": None}, "needs groups"),
        ({"spend_at_least": "East=5"}, "Nobody's 'region' is 'East'. Its values are 'North'"),
        ({"spend_at_most": "150%"}, "lies between 0% and 100%"),
        ({"spend_at_most": "West=much"}, "The limit on the spend for 'West'"),
        ({"spend_at_most": "West=1=2"}, "such as North=15%,West=2000"),
        ({"spend_at_most": "West=1,west=2"}, "'West' has two limits"),
        ({"spend_at_most": {"West": -1}}, "cannot be negative"),
        ({"overspend": 10}, "0.1 lets one campaign in ten"),
        ({"max_seeds": -1}, "max_seeds must be at least 0"),
        ({"max_seeds": 0}, "A campaign needs seeds"),
        ({"must_seed": ["nobody"]}, "nobody"),
        ({"must_seed": [7]}, "7 must be seeded, but cannot be bought without a price"),
        ({"must_seed": [1], "eligible": [0]}, "1 must be seeded, but may not be chosen"),
        ({"redeem_cost": -1}, "cannot be negative"),
    ],
)
def test_bad_rules_are_named(given, message):
    with pytest.raises(kboost.InputError, match=re.escape(message)):
        kboost.plan(STARS, 25, **CENTRES | given)


@pytest.mark.parametrize("number", range(6))
def test_the_best_purchase_for_given_gains_is_that_of_trying_every_set(number):
    random = np.random.default_rng(number)
    network = with_regions(medium_network(n=7, m=40))
    prices = random.uniform(1, 5, (2, 7))
    gains = random.normal(1, 1, (2, 7))
    seed_cost, boost_cost = (dict(enumerate(row.tolist())) for row in prices)
    rules = {"groups": "region", "spend_at_least": "West=20%", "max_seeds": 2}
    terms = Terms(budget=14, seed_cost=seed_cost, boost_cost=boost_cost, **rules)
    with open_planning(network, None, terms, Options()) as planning:
        seeds, boosts = planning.best_allowed(*gains)

    choices = np.indices([3] * 7).reshape(7, -1).T  # nothing, a seed or a boost for each person
    bought = np.stack([choices == 1, choices == 2], axis=1)
    spends = (bought * prices).sum(axis=1)
    allowed = (spends.sum(axis=1) <= 14) & (spends[:, 6] >= 2.8) & (bought[:, 0].sum(axis=1) <= 2)
    best = (bought * gains).sum(axis=(1, 2))[allowed].max()
    assert gains[0, seeds].sum() + gains[1, boosts].sum() == pytest.approx(best, rel=0.005)


@pytest.mark.parametrize("number", range(3))
def test_among_many_offers_the_best_purchase_is_near_that_of_an_integer_program(number):
    random = np.random.default_rng(number)
    prices = random.lognormal(1, 0.6, 40)
    kinds = random.integers(3, size=40)
    usage = np.array([prices, prices * (kinds == 0), prices * (kinds == 1), np.ones(40)])
    knapsack = Knapsack(
        gains=prices * random.lognormal(0, 0.5, 40) * (1 + kinds),
        kinds=kinds,
        usage=usage,
        least=np.array([-np.inf, 12, -np.inf, -np.inf]),
        most=np.array([45, np.inf, 10, 11]),
        pairs=np.arange(10).reshape(5, 2),
    )
    taken = knapsack.best()
    assert (knapsack.least <= usage @ taken).all() and (usage @ taken <= knapsack.most).all()
    assert not (taken[0:10:2] & taken[1:10:2]).any()
    assert knapsack.gains @ taken >= 0.98 * knapsack.gains @ knapsack.solve(whole=True)


@pytest.mark.parametrize("number", range(3))
def test_the_rough_answer_among_many_offers_is_near_that_of_the_whole_program(number):
    random, items = np.random.default_rng(number), 3000
    prices = random.lognormal(1, 0.4, items)
    kinds = random.integers(3, size=items)
    usage = np.array([prices, prices * (kinds == 0), prices * (kinds == 1), np.ones(items)])
    knapsack = Knapsack(
        gains=prices * random.lognormal(0, 0.5, items) * (1 + kinds),
        kinds=kinds,
        usage=usage,
        least=np.array([-np.inf, 600, -np.inf, -np.inf]),
        most=np.array([2400, np.inf, 500, 620]),
        pairs=np.arange(40).reshape(20, 2),
    )
    taken = knapsack.roughly_best()
    sums = usage @ taken
    assert (0.98 * knapsack.least <= sums).all() and (sums <= 1.02 * knapsack.most).all()
    assert not (taken[0:40:2] & taken[1:40:2]).any()
    assert knapsack.gains @ taken >= 0.97 * knapsack.gains @ knapsack.solve(whole=False)
    assert replace(knapsack, least=np.array([-np.inf, 2500, 0, 0])).roughly_best() is None
