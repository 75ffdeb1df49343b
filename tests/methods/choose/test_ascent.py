import itertools

import numpy as np
import pytest

import kboost
from kboost.engine.sampling.gains import GainEstimator
from kboost.io.generate import generate_network
from kboost.methods.choose.nearby import NearbyEstimator
from kboost.methods.choose.swaps import Swaps
from kboost.methods.tuning import effort_of
from kboost.model.options import Options
from kboost.model.progress import silent
from tests import naive, naive_models, naive_plans
from tests.helpers import (
    MODELS,
    chain,
    context_of,
    dense_network,
    grid_network,
    medium_network,
    model_case,
    set_cover_gadget,
)


def numbers(result):
    return [int(label) for label in result.boosted]


@pytest.mark.parametrize("number", range(len(MODELS)))
def test_chosen_sets_reach_98_percent_of_the_optimum_under_every_model(number):
    network, options = model_case(number)
    sets = itertools.combinations(options.get("eligible", range(1, network.n)), 2)
    best = max(naive_models.spread(network, [0], nodes, **options) for nodes in sets)
    before = naive_models.spread(network, [0], (), **options)
    for method, share in (("ascent", 0.98), ("auto", 1), ("exact", 1)):
        result = kboost.boost(network, [0], 2, method=method, **options)
        ours = naive_models.spread(network, [0], numbers(result), **options)
        assert ours - before >= share * (best - before) - 1e-9
        assert result.boost.mean == pytest.approx(ours - before, abs=1e-9)
        assert result.certificate.upper_bound >= best - before - 1e-9


@pytest.mark.parametrize("number", [0, 30, 60, 90])
def test_it_ends_where_its_plain_twin_does(number):
    network, _ = model_case(number)
    ours = numbers(kboost.boost(network, [0], 2, method="ascent"))
    twin = naive_models.ascent(network, [0], 2)
    assert naive.spread(network, [0], ours) >= 0.995 * naive.spread(network, [0], twin)


def test_of_two_who_would_reach_the_same_people_only_one_is_taken():
    sets = [range(10 * group, 10 * group + 10 - group // 2) for group in range(6) for _ in range(3)]
    network = set_cover_gadget(sets, 60)
    sparse = naive.network_of(
        network.n,
        [(u, v, 0.05 if u == 0 else p, q) for u, v, p, q in naive_models.edges_of(network)],
    )
    for random_seed in range(3):
        result = kboost.boost(sparse, [0], 6, method="ascent", random_seed=random_seed, runs=10)
        assert {(node - 1) // 3 for node in numbers(result)} == set(range(6))


CONSTRAINTS = [
    {},
    {"variant": "influential"},
    {"values": {node: node % 7 for node in range(300)}, "eligible": range(0, 300, 2)},
    {"already_boosted": range(5, 60), "beta": 4},
]


@pytest.mark.parametrize("options", CONSTRAINTS)
def test_it_matches_prr_boost_at_every_prefix(options):
    network = medium_network(1, n=300, m=1500, p=0.13)
    ours, theirs = (
        kboost.boost(network, [0, 1, 2], 24, method=method, runs=20_000, **options)
        for method in ("ascent", "prr-boost")
    )
    assert ours.boost.mean > 0.97 * theirs.boost.mean
    assert np.all(ours.curve[:, 0] > 0.8 * theirs.curve[:, 0])
    assert set(numbers(ours)) <= set(options.get("eligible", range(300)))
    assert not set(numbers(ours)) & set(options.get("already_boosted", ()))


@pytest.mark.parametrize("model", [{}, {"deadline": 3, "diffusion": "threshold", "beta": 2}])
def test_any_number_of_threads_gives_one_result(model):
    first, second = (
        kboost.boost(dense_network(), [0, 1], 5, threads=threads, runs=500, **model)
        for threads in (1, 3)
    )
    assert first.method == "ascent"
    assert first.to_dict() | {"seconds": 0} == second.to_dict() | {"seconds": 0}


def test_epsilon_and_ell_raise_the_effort():
    usual, finer, surer = (
        kboost.boost(medium_network(), [0, 1], 5, method="ascent", runs=10, **options).samples
        for options in ({}, {"epsilon": 0.2}, {"ell": 4})
    )
    assert min(finer, surer) > 1.5 * usual
    assert effort_of(Options()) == 1


def test_auto_finds_chains_that_only_work_together():
    assert kboost.boost(chain(4), [0], 3).boosted == ["1", "2", "3"]
    large = naive_models.edges_of(dense_network())
    prize = [(301, fan, 1, 1) for fan in range(302, 500)]
    network = naive.network_of(500, [*large, (0, 300, 0, 0.9), (300, 301, 0, 0.9), *prize])
    result = kboost.boost(network, [0], 2, values=dict.fromkeys([*range(300), *range(302, 500)], 1))
    assert (result.method, sorted(result.boosted)) == ("prr-boost", ["300", "301"])


def test_auto_leaves_a_lower_peak_where_boosts_are_strong():
    """Each decoy adds about 2.5 by itself. The path pays only once all three of it are boosted."""
    decoys, path, fans = range(1, 21), (21, 22, 23), range(100, 160)
    edges = [(0, decoy, 0.1, 0.9) for decoy in decoys]
    edges += [(decoy, 24 + 2 * decoy + leaf, 1, 1) for decoy in decoys for leaf in (0, 1)]
    edges += [(u, v, 0.1, 0.9) for u, v in itertools.pairwise((0, *path))]
    edges += [(23, fan, 1, 1) for fan in fans]
    network = naive.network_of(160, edges)
    # With a deadline, PRR-Boost cannot come to the rescue.
    result = kboost.boost(network, [0], 3, deadline=9, runs=100, random_seed=1)
    assert (result.method, sorted(numbers(result))) == ("ascent", [21, 22, 23])


def test_swaps_replace_a_pick_that_another_has_made_idle():
    """Boosts 1 and 2 reach the same nine people, and 3 reaches four others."""
    context = context_of(set_cover_gadget([range(9), range(9), range(9, 13)], 13), [0])
    estimator = NearbyEstimator(context, context.gain_sampler)
    streams = itertools.count()
    swaps = Swaps(
        estimate=lambda picks, *rest: estimator.gains(picks[:0], picks, next(streams), *rest),
        choose=lambda nodes, gains: nodes[np.argsort(-gains)[:2]],
        nodes=context.useful,
        prices=np.ones(context.graph.n),
        break_even=0,
        work=100_000,
    )
    assert sorted(swaps.improved(np.array([1, 2]), silent)) in ([1, 3], [2, 3])
    assert sorted(swaps.improved(np.array([1, 3]), silent)) == [1, 3]


def test_walks_from_near_the_campaign_give_the_same_gains_with_far_less_noise():
    network, seed = grid_network(50, 0.2, beta=2), 50 * 25 + 25
    context, nobody = context_of(network, [seed]), np.empty(0, np.int32)
    near = NearbyEstimator(context, context.gain_sampler).gains(nobody, nobody, 1, 2e6, silent)
    anywhere = GainEstimator(context.gain_sampler, context.workers).estimate(1, 2e6, silent)
    campaigns = naive_plans.Campaigns(network, 20_000)
    true = campaigns.spread([seed], [seed + 1]) - campaigns.spread([seed], [])
    assert near.as_boost[seed + 1] == pytest.approx(true, rel=0.1)
    assert near.variance[seed + 1] < anywhere.variance[seed + 1] / 4


def test_auto_names_the_method_that_it_used():
    assert kboost.boost(chain(4), [0], 2).method == "exact"
    assert kboost.boost(medium_network(), [0], 4).method in ("prr-boost", "ascent")
    tree = generate_network("random-tree", 6000, probability=0.2)
    assert kboost.boost(tree, tree.labels[:3], 9).method == "greedy-boost"
    assert kboost.fewest_boosts(dense_network(), [0], 0.5, runs=200).method == "ascent"


@pytest.mark.parametrize("model", [{"deadline": 2}, {"diffusion": "threshold", "beta": 2}])
def test_what_holds_only_for_the_plain_cascade_says_so(model):
    network, tree = medium_network(), kboost.read_network("tree")
    for method in ("prr-boost", "prr-boost-lb", "greedy-boost", "dp-boost"):
        with pytest.raises(kboost.InputError, match=r"holds only for .* Use auto"):
            kboost.boost(tree, tree.labels[:1], 2, method=method, **model)
    with pytest.raises(kboost.InputError, match=r"only for the independent cascade.*use compare"):
        kboost.sandwich(network, [0], 2, **model)
    with pytest.raises(kboost.InputError, match="use the receptive variant"):
        kboost.boost(network, [0], 2, variant="influential", **model)

    result = kboost.boost(dense_network(), [0, 1], 3, certify=0.9, runs=200, **model)
    assert result.certificate is None
    assert any("no certificate" in note for note in result.notes)
    compared = kboost.compare(network, [0, 1], 3, runs=2000, **model)
    assert "ascent" in compared.leaders
    assert "more-seeds" in compared.methods
    assert "PRR-Boost holds only" in " ".join(compared.notes)


def test_a_tree_is_not_valued_by_formulas_that_ignore_the_deadline():
    path = naive.network_of(40, [(u, u + 1, 0.9, 1) for u in range(39)])
    result = kboost.evaluate(path, [0], [1], deadline=20)
    truth = 1 + sum(0.9**hops for hops in range(20))
    assert not result.exact
    assert result.spread_after.mean == pytest.approx(truth, rel=0.02)


def test_the_threshold_model_needs_beta():
    with pytest.raises(kboost.InputError, match=r"own.*Set beta"):
        kboost.evaluate(chain(3), [0], diffusion="threshold")


@pytest.mark.parametrize("number", [1, 2, 3, 18, 20, 21])
def test_seeds_and_budgets_follow_the_model(number):
    network, options = model_case(number)
    allowed = options.get("eligible", range(network.n))
    best = max(naive_models.spread(network, [seed], (), **options) for seed in allowed)
    result = kboost.select_seeds(network, 1, **options)
    assert result.spread.mean >= 0.98 * best
    assert result.rounds[-1] == pytest.approx(result.spread.mean)
    budget = kboost.allocate_budget(network, 2, 2, **options)
    truth = naive_models.spread(network, *budget.plan(budget.best), **options)
    assert budget.best.spread.mean == pytest.approx(truth)
