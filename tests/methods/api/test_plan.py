"""What `plan` promises, whichever search it takes."""

import json
import math
import re
from dataclasses import replace

import numpy as np
import pytest

import kboost
from tests import naive
from tests.helpers import medium_network

TINY, SMALL, LARGE = (medium_network(n=n, m=4 * n) for n in (7, 40, 400))
NETWORKS = pytest.mark.parametrize("network", [TINY, SMALL, LARGE], ids=["tiny", "small", "large"])
EXTRAS = {"curve": True, "sensitivity": True}


def prices(network, low, high):
    return dict(enumerate(np.random.default_rng(1).uniform(low, high, network.n).tolist()))


@NETWORKS
def test_prices_that_add_up_to_the_budget_on_paper_fit_it(network):
    plan = kboost.plan(network, 0.3, seed_cost=0.1, boost_cost=1)
    assert (len(plan.seeds), plan.cost) == (3, 0.3)
    assert len(kboost.plan(network, 0.3 - 1e-10, seed_cost=0.1, boost_cost=1).seeds) == 2


@NETWORKS
@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_the_cost_is_the_sum_of_the_prices_in_any_unit(network, unit):
    seed_cost, boost_cost = prices(network, 2 * unit, 5 * unit), prices(network, 0.1 * unit, unit)
    plan = kboost.plan(network, 9 * unit, seed_cost=seed_cost, boost_cost=boost_cost)
    paid = [seed_cost[int(s)] for s in plan.seeds] + [boost_cost[int(b)] for b in plan.boosted]
    assert plan.prices.tolist() == paid
    assert plan.cost == pytest.approx(math.fsum(paid), rel=1e-12)
    assert 7 * unit < plan.cost <= plan.budget
    assert not set(plan.seeds) & set(plan.boosted)


@NETWORKS
@pytest.mark.parametrize("revenue", [None, 1])
def test_what_is_free_is_taken_without_a_budget(network, revenue):
    seeds, free = [0, 1], range(2, 7)
    costs = dict.fromkeys(range(network.n), 1) | dict.fromkeys(free, 0)
    plan = kboost.plan(network, 0, seeds=seeds, boost_cost=costs, revenue=revenue, **EXTRAS)
    assert plan.cost == 0
    assert set(map(int, plan.boosted)) <= set(free)
    everyone = kboost.evaluate(network, seeds, free).spread_after.mean
    assert plan.spread.mean == pytest.approx(everyone, rel=0.03)
    json.dumps(plan.to_dict(), allow_nan=False)
    plan = kboost.plan(network, 0, seed_cost=costs, boost_cost=1, revenue=revenue)
    assert set(map(int, plan.seeds)) == set(free)


@NETWORKS
def test_a_budget_without_end_buys_only_what_adds_something(network):
    plan = kboost.plan(network, 1e12, seed_cost=3, boost_cost=1)
    assert (plan.spread.mean, plan.boosted) == (network.n, [])
    assert "is left" in plan.notes[0]


@pytest.mark.parametrize(("network", "hedge"), [(TINY, False), (TINY, True), (LARGE, True)])
def test_nothing_is_bought_where_nothing_pays(network, hedge):
    terms = {"seed_cost": 10, "boost_cost": 5, "revenue": 0.01, "hedge": hedge, "epsilon": 1}
    plan = kboost.plan(network, 20, **terms, **EXTRAS)
    assert (plan.seeds, plan.cost, plan.net.mean, plan.stops_paying) == ([], 0, 0, 0)
    assert plan.notes[0].startswith("Nothing is bought")
    assert [row.share for row in plan.sensitivity] == [None] * 3
    assert len(plan.to_frame()) == 0
    assert len(plan.node_frame()) == network.n
    json.dumps(plan.to_dict(), allow_nan=False)


@pytest.mark.parametrize(("network", "revenue"), [(TINY, None), (TINY, 6), (LARGE, 3)])
def test_the_curve_and_the_table_of_doubt_agree_with_the_plan(network, revenue):
    shares = []
    terms = {"seed_cost": prices(network, 4, 9), "boost_cost": 1, "revenue": revenue, "beta": 2}
    terms["epsilon"] = 1
    plan = kboost.plan(network, 24, progress=lambda x, _: shares.append(x), **terms, **EXTRAS)
    assert (plan.curve[0].budget, plan.curve[0].spread.mean, plan.curve[-1].budget) == (0, 0, 48)
    assert all(point.cost <= point.budget for point in plan.curve)
    [own] = [point for point in plan.curve if point.is_plan]
    assert (own.cost, own.spread) == (plan.cost, plan.spread)
    doubled = kboost.plan(network, 48, **terms | {"revenue": None})
    assert plan.curve[-1].spread.mean == pytest.approx(doubled.spread.mean, rel=0.04)

    assert plan.sensitivity[1].spread == plan.spread
    assert plan.other_model.diffusion == "threshold"
    for row in [*plan.sensitivity, plan.other_model]:
        model = {"scale": row.scale, "diffusion": row.diffusion, "beta": 2}
        true = kboost.evaluate(network, plan.seeds, plan.boosted, **model).spread_after.mean
        assert row.spread.mean == pytest.approx(true, rel=0.03)
    strong = kboost.plan(network, 24, scale=2, **terms)
    best = plan.sensitivity[2].best_net or plan.sensitivity[2].best
    assert best.mean == pytest.approx((strong.net or strong.spread).mean, rel=0.04)
    assert 0 <= min(shares) <= max(shares) <= 1
    assert np.diff(shares).min() > -1e-9


@pytest.mark.parametrize(("budget", "stops"), [(10, None), (22, 30), (50, 30)])
def test_the_curve_marks_where_spending_stops_paying(budget, stops):
    """Seeds of 10 each reach 4, 3, 2, 1 and 1 people, and a person earns 6."""
    edges = [(0, 1), (0, 2), (0, 3), (4, 5), (4, 6), (7, 8)]
    network = naive.network_of(11, [(*edge, 1, 1) for edge in edges])
    plan = kboost.plan(network, budget, seed_cost=10, boost_cost=1, revenue=6, curve=True)
    assert plan.stops_paying == stops


def test_return_is_counted_beyond_the_free_seeds():
    plan = kboost.plan("figure-1", 2, seeds=["s"], boost_cost=2, revenue=100)
    assert plan.boosted == ["v0"]
    assert plan.net.mean == pytest.approx(100 * 1.44 - 2)
    assert plan.return_on_spend.mean == pytest.approx(100 * 0.22 / 2)
    assert plan.cost_per_extra == pytest.approx(2 / 0.22)


def test_a_hedge_gives_up_a_little_to_lose_less():
    """Seed 0 needs two coins to reach a value of 400, seed 1 one for 150, and 2 is worth 45."""
    edges = [(0, 3, 0.4, 0.4), (3, 4, 0.4, 0.4), (1, 5, 0.4, 0.4)]
    network, values = naive.network_of(400, edges), {4: 400, 5: 150, 2: 45}
    terms = {"seed_cost": dict.fromkeys(range(3), 1), "boost_cost": 1, "sensitivity": True}
    plain, hedged = (kboost.plan(network, 1, hedge=h, values=values, **terms) for h in (0, 1))
    assert (plain.seeds, hedged.seeds) == (["0"], ["1"])
    assert [row.share for row in plain.sensitivity] == pytest.approx([16 / 45, 1, 1])
    shares = [row.share for row in hedged.sensitivity]
    assert shares == pytest.approx([30 / 45, 60 / 64, 120 / 256])


def test_a_hedge_says_that_it_holds_money_back_for_the_weak_case():
    """The seed earns 10, 11 or 13 at half, once and twice the chance, and costs 12.50."""
    network, terms = naive.network_of(2, [(0, 1, 0.5, 0.5)]), {"boost_cost": 1, "revenue": 1}
    terms |= {"seed_cost": {0: 12.5}, "values": {0: 9, 1: 8}, "scale": 0.5, "sensitivity": True}
    hedged = kboost.plan(network, 20, hedge=True, **terms)
    assert hedged.seeds == []
    assert [row.regret for row in hedged.sensitivity] == pytest.approx([0, 0, 0.5])
    assert "would lower the largest regret" in hedged.notes[0]


@pytest.mark.parametrize(("network", "hedge"), [(SMALL, False), (LARGE, True)])
def test_threads_change_nothing(network, hedge):
    terms = {"seed_cost": 5, "boost_cost": prices(network, 0.5, 2), "hedge": hedge, "epsilon": 1}
    one, three = (kboost.plan(network, 20, threads=t, **terms).to_dict() for t in (1, 3))
    assert one | {"seconds": 0} == three | {"seconds": 0}


def test_those_without_a_price_are_counted_and_not_bought():
    network = replace(TINY, attributes={"Fee": ("$1", "", "$1,000.50", "n/a", "", "", "2")})
    plan = kboost.plan(network, 5000, seed_cost="fee", boost_cost={})
    assert (sorted(plan.seeds), plan.cost) == (["0", "2", "6"], 1003.5)
    assert "4 people have no price as a seed, and so cannot be bought as one." in plan.notes


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"budget": math.nan}, "The budget"),
        ({"budget": math.inf}, "The budget"),
        ({"budget": "plenty"}, "The budget"),
        ({"budget": -1}, "The budget is -1. It cannot be negative."),
        ({"budget": 0.5}, "A budget of 0.50 buys nothing: the cheapest boost costs 1."),
        ({"budget": 4, "seeds": None}, "the cheapest seed costs 5, and a campaign needs one"),
        ({"seeds": [], "seed_cost": None}, "A campaign needs seeds."),
        ({"boost_cost": -2}, "The price of a boost is -2. It cannot be negative."),
        ({"boost_cost": math.nan}, "The price of a boost"),
        ({"boost_cost": None}, "The price of a boost is missing."),
        ({"boost_cost": {1: -2}}, "The boost price of '1' is -2."),
        ({"boost_cost": {1: "dear"}}, "The boost price of '1' is 'dear'"),
        ({"boost_cost": {"nobody": 1}}, "nobody"),
        ({"boost_cost": {}, "seed_cost": None}, "Nobody who may be chosen has a price as a"),
        ({"boost_cost": object()}, "The price of a boost must be a number, the name"),
        ({"seed_cost": "fees"}, "'fees', is not an amount, a file or a node attribute."),
        ({"seed_cost": "town"}, "The 'town' of '0' is 'Ulm', which is not an amount"),
        ({"revenue": 0}, "The revenue"),
        ({"groups": "region"}, "no node attribute 'region'. Its attributes are 'town'."),
    ],
)
def test_bad_terms_are_named(given, message):
    network = replace(TINY, attributes={"town": ("Ulm",) * TINY.n})
    terms = {"budget": 10, "seeds": [0], "seed_cost": 5, "boost_cost": 1} | given
    with pytest.raises(kboost.InputError, match=re.escape(message)):
        kboost.plan(network, **terms)
