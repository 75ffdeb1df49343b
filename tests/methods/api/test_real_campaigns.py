"""Every call, in campaigns where people buy alone, seeds decline, and some are customers."""

import itertools
import json
from dataclasses import replace

import numpy as np
import pytest

import kboost
from kboost.methods.choose.registry import METHODS
from kboost.methods.measure import certificate
from kboost.methods.measure.scoring import exact_activation
from kboost.model.network import Behaviour
from kboost.studies.prr.examples import draw_example
from kboost.studies.prr.statistics import compression, kind_shares
from tests import naive, naive_campaigns
from tests.helpers import context_of, medium_network
from tests.naive_campaigns import MODELS, case

REAL = {"organic": 0.02, "organic_boosted": 0.05, "acceptance": 0.5, "customers": [1, 7]}
MEDIUM = medium_network()


def spreads_of(network, seeds, options):
    """A function from boosts to the spread. `test_starts.py` holds it against the definition."""
    context = context_of(network, seeds, **options)
    exact = exact_activation(context)
    return lambda boosts: exact(np.array(boosts, np.int32)) @ context.problem.values


def best_gain(network, seeds, k, options):
    spread = spreads_of(network, seeds, options)
    return max(map(spread, itertools.combinations(range(network.n), k))) - spread(())


@pytest.mark.parametrize("number", range(2 * len(MODELS)))
def test_boosts_reach_the_optimum(number):
    network, options = case(number, n=8)
    seeds = [0] if number % 3 else []
    best = best_gain(network, seeds, 2, options)
    # Ascent alone can stop at a set that no single swap improves.
    for method, share in (("auto", 0.98), ("prr-boost", 0.98), ("ascent", 0.95)):
        if not METHODS[method].obstacle(context_of(network, seeds, **options).problem):
            result = kboost.boost(network, seeds, 2, method=method, **options)
            assert share * best <= result.boost.mean <= best + 1e-9


@pytest.mark.parametrize("number", range(4))
def test_tree_methods_reach_the_optimum(number):
    network, options = case(number, model={}, n=9, tree=True)
    best = best_gain(network, [0], 3, options)
    for method in ("greedy-boost", "dp-boost"):
        result = kboost.boost(network, [0], 3, method=method, epsilon=0.02, **options)
        assert result.boost.mean == pytest.approx(best, rel=0.02)


@pytest.mark.parametrize("number", range(len(MODELS)))
def test_plans_reach_the_optimum(number):
    network, options = case(20 + number, model=MODELS[number], n=6)
    people, spreads = range(network.n), {}
    for seed_count, boost_count in ((0, 5), (1, 3), (2, 1)):
        for seeds in itertools.combinations(people, seed_count):
            spread = spreads_of(network, seeds, options)
            spreads |= {(seeds, b): spread(b) for b in itertools.combinations(people, boost_count)}
    nothing = naive_campaigns.spread(network, [], [], **options)

    plan = kboost.plan(network, 5, seed_cost=2, boost_cost=1, **options)
    truth = naive_campaigns.spread(network, plan.seeds, plan.boosted, **options)
    assert plan.spread.mean == pytest.approx(truth)
    assert plan.spread_before.mean == pytest.approx(nothing)
    assert plan.gain.mean == pytest.approx(truth - nothing)
    assert plan.gain.mean >= 0.98 * (max(spreads.values()) - nothing)


@pytest.mark.parametrize("number", range(6))
def test_sampled_certificates_bound_the_optimum(number, monkeypatch):
    monkeypatch.setattr(certificate, "CHEAP_STEPS", 0)
    network, options = case(number, model=MODELS[-(number % 2)], n=8)
    best = best_gain(network, [0], 2, options)
    result = kboost.boost(network, [0], 2, method="pagerank", **options)
    assert result.certificate.samples
    assert best <= result.certificate.upper_bound < 1.3 * best
    assert result.certificate.ratio <= result.boost.mean / best


def test_seeds_are_chosen_for_their_chance_of_accepting_and_of_buying_anyway():
    stars = [(hub, 3 + 10 * hub + leaf, 0.5, 0.5) for hub in range(3) for leaf in range(10 - hub)]
    network = naive.network_of(33, stars)
    assert kboost.select_seeds(network, 1).seeds == ["0"]
    assert kboost.select_seeds(network, 1, acceptance={0: 0.5}).seeds == ["1"]
    result = kboost.select_seeds(network, 1, acceptance={0: 0.5}, organic={1: 0.5})
    assert result.seeds == ["2"]
    assert result.spread.mean == pytest.approx(5 + 0.5 * 5.5)
    assert result.rounds[0] == pytest.approx(1.5, abs=0.02)


def test_a_plans_gain_is_free_of_the_baselines_noise():
    network = medium_network(n=3000, m=6000)
    plan = kboost.plan(network, 4, seed_cost=2, boost_cost=1, organic=0.1, epsilon=1, runs=2000)
    assert plan.bought_seeds
    assert plan.gain.mean == pytest.approx(plan.spread.mean - plan.spread_before.mean)
    assert 0 < plan.gain.high - plan.gain.low < (plan.spread.high - plan.spread.low) / 2


def test_with_values_buyers_are_counted_too():
    values = {node: 1 + node % 5 for node in range(MEDIUM.n)}
    call = {"runs": 8000, **REAL}
    in_value = kboost.evaluate(MEDIUM, [0, 1], [2, 3, 4], values=values, **call)
    in_people = kboost.evaluate(MEDIUM, [0, 1], [2, 3, 4], **call)
    assert in_people.buyers is None
    counted = (in_people.spread_before, in_people.spread_after, in_people.boost)
    for ours, theirs in zip(vars(in_value.buyers).values(), counted, strict=True):
        assert ours.mean == pytest.approx(theirs.mean)
        assert ours.high - ours.low == pytest.approx(theirs.high - theirs.low, rel=0.35)

    plan = kboost.plan(MEDIUM, 5, seed_cost=2, boost_cost=1, values=values, **call)
    again = kboost.evaluate(MEDIUM, plan.seeds, plan.boosted, **call)
    assert plan.buyers.after.mean == pytest.approx(again.spread_after.mean)
    assert plan.to_dict()["buyers"]["gain"]["mean"] == pytest.approx(
        again.spread_after.mean - kboost.evaluate(MEDIUM, [], **call).spread_before.mean
    )


def test_customers_are_left_out_of_the_shares_of_groups():
    network = naive.network_of(5, [(0, 1, 1, 1), (0, 2, 0.5, 0.5), (0, 4, 1, 1)])
    network = replace(network, attributes={"team": ("a", "a", "a", "a", "b")})
    result = kboost.evaluate(network, [0], customers=[0, 4], groups="team")
    assert [(group.name, group.people, group.share.mean) for group in result.groups] == [
        ("a", 3, 0.5)
    ]


def test_the_studies_run_and_name_only_people():
    comparison = kboost.compare(MEDIUM, [], 3, runs=4000, **REAL)
    assert {label for picks in comparison.boosted.values() for label in picks} <= set(MEDIUM.labels)
    assert comparison.methods["prr-boost"].mean > 0.95 * max(
        gain.mean for gain in comparison.methods.values()
    )
    sandwich = kboost.sandwich(MEDIUM, [0], 3, sets=5, **REAL)
    assert sandwich.points[0].boost.mean == pytest.approx(sandwich.solution.boost.mean, rel=0.06)
    assert len(sandwich.solution.node_frame()) == MEDIUM.n
    json.dumps(sandwich.to_dict())

    options = REAL | {"customers": []}
    spread = kboost.evaluate(MEDIUM, [0], **options).spread_before.mean
    shares = kind_shares(MEDIUM, [0], 3, **options)
    assert MEDIUM.n * shares.activated.mean == pytest.approx(spread, rel=0.04)
    assert compression(MEDIUM, [0], 3, samples=20, **options).ratio >= 1
    with pytest.raises(kboost.InputError, match="drawn only for the paper's campaign"):
        draw_example(MEDIUM, [0], 3, **options)


def test_a_budget_may_go_to_boosts_alone_if_people_buy_alone():
    options = {"organic": 0.01, "organic_boosted": 0.5, "acceptance": 0.1, "runs": 500}
    result = kboost.allocate_budget(MEDIUM, 2, 3, **options)
    assert (result.best.seeds, result.best.boosts) == (0, 6)


def test_a_method_that_cannot_serve_says_so():
    network, options = case(1, model={"variant": "influential"}, tree=True)
    with pytest.raises(kboost.InputError, match="both more convincing and likelier to buy"):
        kboost.boost(network, [0], 1, method="greedy-boost", **options)


def fitted(**arrays):
    """0 → 1 with p = 0.2, whose own β is 3."""
    network = naive.network_of(2, [(0, 1, 0.2, 1 - 0.8**3)])
    arrays = {name: np.array(array, float) for name, array in arrays.items()}
    return replace(network, behaviour=Behaviour(beta=np.array([1.0, 3.0]), **arrays))


@pytest.mark.parametrize(
    "options, chance",
    [
        ({}, 1 - (1 - 0.5 * (1 - 0.8**3)) * 0.81),
        ({"acceptance": 1}, 1 - 0.8**3 * 0.81),
        ({"acceptance": 1, "scale": 2}, 1 - 0.6**3 * 0.81),
        ({"acceptance": 1, "beta": 2, "organic": 0}, 1 - 0.8**2),
        ({"acceptance": 1, "diffusion": "threshold"}, 1 - 0.8**3 * 0.81),
        ({"acceptance": 0, "organic": {1: 0.5}}, 0.75),  # a boost still doubles the rate
        ({"acceptance": 0, "organic_boosted": {1: 0.6}}, 0.6),
        ({"acceptance": 0, "organic_boosted": {1: 0.05}}, 0.1),
    ],
)
def test_options_overrule_a_networks_own_behaviour(options, chance):
    network = fitted(organic=[0, 0.1], organic_boosted=[0, 0.19], acceptance=[0.5, 1])
    assert kboost.evaluate(network, [0], [1], **options).reached_after[1] == pytest.approx(chance)


def test_the_fingerprint_covers_behaviour():
    networks = (fitted(), fitted(organic=[0, 0.1]), fitted(acceptance=[0, 0.1]))
    assert len({network.fingerprint for network in networks}) == 3
