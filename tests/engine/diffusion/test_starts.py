"""Buying alone, declining, customers and a β for each person, against their definitions."""

import numpy as np
import pytest

import kboost
from kboost.engine.diffusion import cascades
from kboost.engine.diffusion.packed import Offers, PackedCascades
from kboost.engine.diffusion.simulation import simulate
from kboost.engine.sampling.gains import GainEstimator
from kboost.engine.sampling.worlds import Chances
from kboost.engine.selection.coverage import verdicts
from kboost.methods.choose.seeds import rr_pool
from kboost.methods.measure.scoring import exact_activation
from kboost.model.progress import silent
from tests import naive, naive_campaigns
from tests.helpers import context_of
from tests.naive_campaigns import MODELS, OPTIONS, case

EACH_AND_ALL = [*((name,) for name in OPTIONS), OPTIONS]
NOBODY = np.empty(0, np.int32)


def exact_spread(context, seeds=NOBODY, boosted=NOBODY):
    """With further seeds. The first test holds this enumeration against the definition."""
    problem = context.problem
    seeded = context.on(problem.with_seeds(np.union1d(problem.seeds, seeds)))
    return exact_activation(seeded)(np.array(boosted, np.int32)) @ problem.values


@pytest.mark.parametrize("model", MODELS, ids=str)
@pytest.mark.parametrize("names", EACH_AND_ALL, ids="+".join)
def test_enumeration_and_simulation_match_the_definition(names, model):
    number = 10 * EACH_AND_ALL.index(names) + MODELS.index(model)
    network, options = case(number, names, model)
    order = np.random.default_rng(number).permutation(network.n)[:3]
    values = naive_campaigns.values(network, **options)
    before, after = (
        naive_campaigns.reached_by_round(network, [0], boosted, **options)
        for boosted in ((), order)
    )
    gain = (after[-1] - before[-1]) @ values

    result = kboost.evaluate(network, [0], order, **options)
    assert result.exact
    assert result.reached_before == pytest.approx(before[-1], abs=1e-9)
    assert result.reached_after == pytest.approx(after[-1], abs=1e-9)
    assert result.boost.mean == pytest.approx(gain, abs=1e-9)
    rounds = np.column_stack([before @ values, after @ values])
    assert result.rounds == pytest.approx(rounds[: len(result.rounds)])

    context = context_of(network, [0], **options)
    graph = context.graph
    simulation = simulate(graph, order + graph.helper_offset, 1, context.workers, silent, 20_000)
    _, low, high = simulation.curve(z=4.5).T
    assert np.all((low - 1e-9 <= result.curve[:, 0]) & (result.curve[:, 0] <= high + 1e-9))
    for ours, theirs in zip(simulation.activation(), (before, after), strict=True):
        assert ours[: network.n] == pytest.approx(theirs[-1], abs=0.017)
    assert simulation.spread_after.mean == pytest.approx(rounds[-1, 1], rel=0.04)
    at_start = graph.sure_value + simulation.tally.rounds[0] / simulation.runs
    assert at_start == pytest.approx(rounds[0, 0], rel=0.05)


@pytest.mark.parametrize("number", range(8))
def test_formulas_on_trees_match_the_definition(number):
    model = {"variant": "influential"} if number % 4 == 3 else {}
    names = [name for name in OPTIONS if not (model and name == "organic_boosted")]
    network, options = case(number, names, model, n=6, tree=True)
    result = kboost.evaluate(network, [0, 4], [4, 1, 2], **options)
    before, after = (
        naive_campaigns.reached_by_round(network, [0, 4], boosted, **options)[-1]
        for boosted in ((), (4, 1, 2))
    )
    assert result.reached_before == pytest.approx(before)
    assert result.reached_after == pytest.approx(after)
    values = naive_campaigns.values(network, **options)
    assert result.boost.mean == pytest.approx((after - before) @ values)


@pytest.mark.parametrize("number", range(2 * len(MODELS)))
def test_every_sampler_agrees_with_enumeration(number):
    network, options = case(number, n=7)
    context = context_of(network, [0], **options)
    graph, people = context.graph, np.arange(network.n)
    offset, scale = graph.helper_offset, context.problem.values.max()
    seeds, boosts = np.array([2, 5]), np.array([0, 2, 3])
    whole = exact_spread(context, seeds, boosts)
    close = {"abs": 0.03 * scale, "rel": 0.02}

    added = np.append(seeds, boosts + offset)
    in_turns = simulate(graph, added, 1, context.workers, silent, 30_000, added_seeds=2)
    assert in_turns.spread_after.mean == pytest.approx(whole, **close)
    assert in_turns.curve()[1, 0] == pytest.approx(
        exact_spread(context, seeds) - exact_spread(context), **close
    )
    campaign = cascades.launched(graph, seeds, boosts + offset, 1)
    singles = graph.sure_value + cascades.spreads_in_each(campaign, 0, 30_000)
    assert singles.mean() == pytest.approx(in_turns.spread_after.mean)
    reached = cascades.reached_in_each(campaign, people, 0, 30_000)
    assert reached @ context.problem.values == pytest.approx(singles)
    offers = Offers(added, 2, added, np.zeros(len(added)))
    packed = PackedCascades.of(graph, 1, 512).means(np.array([31]), offers, np.zeros(1))
    assert packed.spreads[0] == pytest.approx(whole, **close)

    estimator = GainEstimator(context.gain_sampler.counting_everyone(), context.workers)
    gains = estimator.estimate(
        1, 4e6, silent, Chances.of(boosts + offset, np.full(3, 0.5)), Chances.of(seeds)
    )
    halves = [boosts[[mask >> bit & 1 == 1 for bit in range(3)]] for mask in range(8)]
    for v in people:
        as_boost = [
            exact_spread(context, seeds, np.union1d(half, v))
            - exact_spread(context, seeds, np.setdiff1d(half, v))
            for half in halves
        ]
        assert gains.as_boost[v + offset] == pytest.approx(np.mean(as_boost), **close)
        if v not in seeds or context.problem.acceptance[v] < 1:
            as_seed = [
                exact_spread(context, np.union1d(seeds, v), half)
                - exact_spread(context, np.setdiff1d(seeds, v), half)
                for half in halves
            ]
            assert gains.as_seed[v] == pytest.approx(np.mean(as_seed), **close)

    pool, nodes = rr_pool(context, context.problem.seeds, np.ones(network.n, bool))
    pool.grow(100_000, silent)
    sets = pool.alone + np.bincount(pool.store.nodes, minlength=pool.n)
    truth = [exact_spread(context, [v]) - exact_spread(context) for v in nodes[1:]]
    assert pool.value_of(sets[1:]) == pytest.approx(truth, **close)

    if context.problem.is_plain:
        pool = context.prr_pool("test", 3)
        pool.grow(100_000, silent)
        covered = verdicts(pool.store, pool.n, context.numbers_of(boosts))[0].sum()
        gain = exact_spread(context, boosted=boosts) - exact_spread(context)
        assert pool.value_of(covered) == pytest.approx(gain, **close)


def test_skipping_gives_each_person_their_own_chance_independently():
    chances = np.resize([1e-4, 0.002, 0.9, 0, 0.05, 0.999999, 0.3], 700)
    context = context_of(naive.network_of(700, []), [], organic=dict(enumerate(chances.tolist())))
    campaign = cascades.campaign_of(context.graph, NOBODY, 5)
    bought = cascades.reached_in_each(campaign, np.arange(700), 0, 5000)
    shares = bought.reshape(-1, 7).mean(axis=0)
    errors = np.sqrt(chances[:7] * (1 - chances[:7]) / 500_000)
    assert np.all(np.abs(shares - chances[:7]) <= 4.5 * errors)
    assert bought.sum(axis=1).var() == pytest.approx((chances * (1 - chances)).sum(), rel=0.08)


def test_the_same_people_buy_alone_whoever_is_seeded_or_boosted():
    network, everyone = naive.network_of(50, []), np.arange(50)
    options = {"organic": 0.2, "organic_boosted": 0.5, "acceptance": 0.5}
    plain, changed = (
        cascades.reached_in_each(cascades.campaign_of(context.graph, NOBODY, 1), everyone, 0, 200)
        for context in (
            context_of(network, [], **options),
            context_of(network, [3], already_boosted=[7], **options),
        )
    )
    assert np.flatnonzero((plain != changed).any(axis=0)).tolist() == [3, 7]
    assert np.all(changed >= plain)
