"""Plans against brute force."""

import numpy as np
import pytest

import kboost
from kboost.methods.plan import search
from tests import naive, naive_models, naive_plans
from tests.helpers import MODELS, chain, medium_network

SCALES = (0.5, 1, 2)


def tiny_case(number):
    """A network, terms with random prices, and every option in turn."""
    random, n = np.random.default_rng(number), 5
    network = naive.random_network(random, n, 8)
    options = dict(MODELS[random.integers(len(MODELS))]) if number % 3 == 0 else {}
    if not options and random.random() < 0.4:
        options["variant"] = "influential"
    if random.random() < 0.4:
        options["values"] = dict(enumerate(random.choice([0, 0.5, 1, 7], n) + np.eye(n)[-1]))
    if random.random() < 0.3:
        options["eligible"] = sorted(random.choice(n, n - 1, replace=False).tolist())
    if random.random() < 0.3:
        options["already_boosted"] = [int(random.integers(n))]
    if "beta" not in options and random.random() < 0.3:
        options["scale"] = float(random.choice([0.4, 1.5]))
    seed_cost = dict(enumerate(random.uniform(2, 6, n).round(1).tolist()))
    boost_cost = dict(enumerate((random.uniform(0.3, 2, n) * (random.random(n) > 0.1)).tolist()))
    seeds = [0] if random.random() < 0.5 else []
    terms = {"seeds": seeds, "boost_cost": boost_cost, "budget": random.uniform(6, 8)}
    if seeds and random.random() < 0.5:
        return network, terms | {"budget": random.uniform(2, 3)}, options
    return network, terms | {"seed_cost": seed_cost}, options


def every_plan(terms, options):
    allowed = options.get("eligible", terms["boost_cost"])
    seeds = {v: x for v, x in terms.get("seed_cost", {}).items() if v in allowed}
    seeds = {v: price for v, price in seeds.items() if v not in terms["seeds"]}
    boosts = {v: price for v, price in terms["boost_cost"].items() if v in allowed}
    return naive_plans.affordable(seeds, boosts, terms["budget"])


def true_spread(network, terms, options, seeds, boosts, factor=1):
    if not (seeds := [*terms["seeds"], *seeds]):
        return 0
    network = naive_plans.scaled(network, factor * options.get("scale", 1))
    return naive_models.spread(network, seeds, boosts, **options)


def purchase_of(plan):
    return tuple(tuple(sorted(map(int, nodes))) for nodes in (plan.bought_seeds, plan.boosted))


@pytest.mark.parametrize("number", range(30))
def test_plans_match_brute_force_under_every_option(number):
    network, terms, options = tiny_case(number)
    plans = {
        (seeds, boosts): (true_spread(network, terms, options, seeds, boosts), cost)
        for seeds, boosts, cost in every_plan(terms, options)
    }
    for revenue in (None, 1.5, 6):
        plan = kboost.plan(network, revenue=revenue, **terms, **options)
        spread, cost = plans[purchase_of(plan)]  # so it is allowed, and within the budget
        assert (plan.spread.mean, plan.cost) == pytest.approx((spread, cost), abs=1e-6)
        assert plan.spread_before.mean == pytest.approx(plans[(), ()][0], abs=1e-6)
        assert plan.adds[:, 0].sum() == pytest.approx(plan.gain.mean, abs=1e-6)
        if revenue is None:
            assert spread >= 0.995 * max(s for s, _ in plans.values())
        else:
            assert plan.net.mean == pytest.approx(revenue * spread - cost, abs=1e-5)
            assert plan.net.mean >= 0.995 * max(revenue * s - c for s, c in plans.values()) - 1e-6


@pytest.mark.parametrize("number", [n for n in range(30, 48) if n % 3])
def test_hedges_and_the_table_of_doubt_match_brute_force(number):
    network, terms, options = tiny_case(number)
    spreads = {
        (seeds, boosts): np.array(
            [true_spread(network, terms, options, seeds, boosts, scale) for scale in SCALES]
        )
        for seeds, boosts, _ in every_plan(terms, options)
    }
    best = np.max(list(spreads.values()), axis=0)
    plan = kboost.plan(network, hedge=True, sensitivity=True, **terms, **options)
    own = spreads[purchase_of(plan)]
    assert min(own / best) >= 0.995 * max(min(each / best) for each in spreads.values())
    assert [row.scale for row in plan.sensitivity] == list(SCALES)
    assert [row.spread.mean for row in plan.sensitivity] == pytest.approx(own, abs=1e-6)
    assert [row.best.mean for row in plan.sensitivity] == pytest.approx(best, rel=0.005)


@pytest.mark.parametrize("number", [n for n in range(50, 62) if n % 3])
def test_with_a_revenue_the_hedge_has_the_least_largest_regret(number):
    network, terms, options = tiny_case(number)
    nets = {
        (seeds, boosts): np.array(
            [4 * true_spread(network, terms, options, seeds, boosts, s) - cost for s in SCALES]
        )
        for seeds, boosts, cost in every_plan(terms, options)
    }
    best = np.max(list(nets.values()), axis=0)
    plan = kboost.plan(network, revenue=4, hedge=True, sensitivity=True, **terms, **options)
    regrets = best - nets[purchase_of(plan)]
    assert max(regrets) == pytest.approx(min(max(best - each) for each in nets.values()), abs=1e-6)
    assert [row.regret for row in plan.sensitivity] == pytest.approx(regrets, abs=1e-6)


@pytest.mark.parametrize("number", [1, 2, 4, 5])
def test_the_curve_matches_brute_force_and_a_hedge_does_not_move_its_peak(number):
    network, terms, options = tiny_case(number)
    terms["budget"] /= 1 + ("seed_cost" not in terms)
    plans = every_plan(terms | {"budget": 2 * terms["budget"]}, options)
    spreads = np.array([true_spread(network, terms, options, *plan[:2]) for plan in plans])
    costs = np.array([plan[2] for plan in plans])
    plain, hedged = (
        kboost.plan(network, revenue=3, curve=True, hedge=hedge, **terms, **options)
        for hedge in (False, True)
    )
    furthest = [spreads[costs <= point.budget + 1e-9].max() for point in plain.curve]
    assert [point.spread.mean for point in plain.curve] == pytest.approx(furthest, abs=1e-6)
    assert (hedged.curve, hedged.stops_paying) == (plain.curve, plain.stops_paying)


@pytest.mark.parametrize(
    ("number", "sizes"), [*((n, (8, 30)) for n in range(6)), *((n, (34, 60)) for n in range(6, 10))]
)
def test_plans_with_uneven_prices_match_brute_force(number, sizes):
    network, terms = naive_plans.priced_case(number, *sizes, plans=4000)
    assert naive_plans.against_best(kboost.plan(network, **terms), network, terms)[0] >= 0.99


def test_the_search_for_large_networks_comes_close_by_itself(monkeypatch):
    monkeypatch.setattr(search, "is_small", lambda goal: False)
    shares = []
    for number in range(12):
        network, terms = naive_plans.priced_case(number, plans=2000)
        shares.append(naive_plans.against_best(kboost.plan(network, **terms), network, terms)[0])
    assert min(shares) >= 0.97
    assert np.mean(shares) >= 0.995


def stars(sizes, padding):
    """Node i leads to sizes[i] people for sure. `padding` people beyond make the network large."""
    edges, n = [], len(sizes)
    for centre, size in enumerate(sizes):
        edges += [(centre, leaf, 1, 1) for leaf in range(n, n + size)]
        n += size
    return naive.network_of(n + padding, edges)


@pytest.mark.parametrize("padding", [0, 400])
@pytest.mark.parametrize(
    ("sizes", "prices", "best"),
    [
        ([29, 3], [10, 1], {0}),  # the best for the money would leave too little for it
        ([29, 19, 19], [6, 5, 5], {1, 2}),
        ([39, *[4] * 10], [10, *[1] * 10], set(range(1, 11))),
    ],
)
def test_one_dear_seed_is_weighed_against_several_cheap_ones(sizes, prices, best, padding):
    plan = kboost.plan(stars(sizes, padding), 10, seed_cost=dict(enumerate(prices)), boost_cost=1)
    assert set(map(int, plan.seeds)) == best


@pytest.mark.parametrize("padding", [0, 400])
def test_one_dear_boost_is_weighed_against_a_cheap_one(padding):
    gates = [(2, 0, 0.1, 0.9), (2, 1, 0.1, 0.9)]
    network = stars([29, 3, 0], padding)
    network = naive.network_of(network.n, naive_models.edges_of(network) + gates)
    assert kboost.plan(network, 10, seeds=[2], boost_cost={0: 10, 1: 1}).boosted == ["0"]


def test_boosts_that_are_worthless_alone_are_found_and_bought_only_if_they_pay():
    network, values = chain(3), {3: 10}
    terms = {"seeds": [0], "boost_cost": 1, "values": values}
    assert kboost.plan(network, 5, revenue=0.4, **terms).net.mean == pytest.approx(1)
    assert kboost.plan(network, 5, revenue=0.2, **terms).boosted == []


@pytest.mark.parametrize(
    "options",
    [
        {"deadline": 1},
        {"diffusion": "threshold", "beta": 2},
        {"variant": "influential"},
        {"values": {node: node % 7 for node in range(0, 400, 3)}},
        {"already_boosted": range(0, 400, 2), "scale": 1.5},
    ],
    ids=lambda options: next(iter(options)),
)
def test_on_a_large_network_a_plan_matches_the_best_split_of_seeds_and_then_boosts(options):
    network, options = medium_network(n=400, m=1600), options | {"eligible": range(300)}
    plan = kboost.plan(network, 40, seed_cost=10, boost_cost=1, **options)
    assert plan.cost == 10 * len(plan.seeds) + len(plan.boosted) <= 40
    assert max(map(int, plan.seeds + plan.boosted)) < 300
    assert not set(plan.boosted) & set(map(str, options.get("already_boosted", ())))

    def spread(seeds, boosted):
        return kboost.evaluate(network, seeds, boosted, runs=20_000, **options).spread_after.mean

    seeds = kboost.select_seeds(network, 4, epsilon=0.2, runs=1, **options).seeds
    rivals = [spread(seeds, [])]
    for count in (1, 2, 3):
        boosted = kboost.boost(network, seeds[:count], 40 - 10 * count, runs=1, **options).boosted
        rivals.append(spread(seeds[:count], boosted))
    own = spread(plan.seeds, plan.boosted)
    assert own >= 0.98 * max(rivals)
    assert plan.spread.mean == pytest.approx(own, rel=0.02)
