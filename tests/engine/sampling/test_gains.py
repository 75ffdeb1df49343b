import itertools
import math

import numpy as np
import pytest

import kboost
from kboost.engine.sampling.gains import GainEstimator
from kboost.engine.sampling.worlds import NOBODY, Chances, Worlds, run_worlds
from kboost.model.progress import silent
from tests import naive, naive_models
from tests.helpers import MODELS, context_of, dense_network, model_case, random_case


def by_chance(spread, chances):
    """The mean of `spread` over the sets that these chances give."""
    total = 0
    for drawn in itertools.product((False, True), repeat=len(chances)):
        pairs = list(zip(chances.items(), drawn, strict=True))
        odds = math.prod(chance if yes else 1 - chance for (_, chance), yes in pairs)
        total += odds * spread(frozenset(node for (node, _), yes in pairs if yes))
    return total


def assert_gains_match(network, options):
    context = context_of(network, [0], **options)
    offset, useful = context.graph.helper_offset, context.useful.tolist()
    chances, known = dict(zip(useful[::2], (0.5, 0.9), strict=False)), {}

    def spread(boosted):
        if boosted not in known:
            known[boosted] = naive_models.spread(network, [0], boosted, **options)
        return known[boosted]

    boosts = Chances.of(np.array(list(chances), int) + offset, list(chances.values()))
    gains = GainEstimator(context.gain_sampler, context.workers).estimate(1, 1.5e6, silent, boosts)
    assert gains.spread == pytest.approx(by_chance(spread, chances), rel=0.03)
    for node in options.get("eligible", range(network.n)):
        truth = by_chance(lambda drawn, v=node: spread(drawn | {v}) - spread(drawn - {v}), chances)
        error = 4.5 * gains.variance[node + offset] ** 0.5
        assert gains.as_boost[node + offset] == pytest.approx(truth, abs=error + 1e-3)
        assert error < 0.25


@pytest.mark.parametrize("number", range(2 * len(MODELS)))
def test_gains_match_enumeration_under_every_model(number):
    assert_gains_match(*model_case(number))


@pytest.mark.parametrize("number", range(30))
def test_gains_match_enumeration_with_extreme_probabilities_and_both_variants(number):
    network, constraints, _ = random_case(number)
    assert_gains_match(network, constraints)


@pytest.mark.parametrize("number", range(0, len(MODELS), 2))
def test_gains_as_a_seed_match_enumeration(number):
    network, options = model_case(number + number // 6 % 2)
    context = context_of(network, [0], **options)
    estimator = GainEstimator(context.gain_sampler.counting_everyone(), context.workers)
    gains = estimator.estimate(1, 1.5e6, silent, seeds=Chances.of([2], [0.5]))

    def spread(seeds):
        return naive_models.spread(network, {0, *seeds}, (), **options)

    for node in range(1, network.n):
        truth = by_chance(lambda drawn, v=node: spread(drawn | {v}) - spread(drawn - {v}), {2: 0.5})
        assert gains.as_seed[node] == pytest.approx(truth, rel=0.05, abs=0.06)


def test_the_plain_twin_gives_the_same_gains():
    network, _ = model_case(0)
    context = context_of(network, [0])
    estimator = GainEstimator(context.gain_sampler, context.workers)
    ours = estimator.estimate(1, 2e6, silent, Chances.of([2])).as_boost
    theirs = naive_models.estimated_gains(network, [0], {2}, 10_000)
    assert np.delete(ours, 2) == pytest.approx(np.delete(theirs, 2), rel=0.06, abs=0.01)
    assert theirs.max() > 0.2


@pytest.mark.parametrize(
    "model",
    [{}, {"deadline": 3}, {"diffusion": "threshold"}, {"diffusion": "threshold", "deadline": 3}],
)
def test_gains_match_paired_cascades_where_few_of_many_edges_are_live(model):
    network, seeds = dense_network(), range(6)
    options = {"beta": 2.5, "already_boosted": range(20, 50), **model}
    context = context_of(network, seeds, **options)
    estimator = GainEstimator(context.gain_sampler, context.workers)
    nodes = np.argsort(-estimator.estimate(1, 1e6, silent).as_boost)[:2]
    estimator.watch(nodes)
    gains = estimator.estimate(2, 6e6, silent)
    assert np.count_nonzero(gains.as_boost) == 2
    for node in nodes:
        truth = kboost.evaluate(network, seeds, [node], runs=30_000, **options).boost
        error = 2 * (truth.high - truth.mean) + 3 * gains.variance[node] ** 0.5
        assert gains.as_boost[node] == pytest.approx(truth.mean, abs=error)
        assert error < 0.25 * truth.mean


def test_thinning_out_long_walks_adds_no_bias():
    edges = [(0, 1, 0.2, 0.6)] + [(u, u + 1, 0.9, 0.9) for u in range(1, 20)]
    sampler = context_of(naive.network_of(21, edges), [0]).gain_sampler
    full, thinned = (
        run_worlds(Worlds(1, NOBODY, NOBODY, 20, allowance), sampler, 0, 20_000)
        for allowance in (10**6, 60)
    )
    truth = 0.4 * sum(0.9**hops for hops in range(20))
    assert full.as_boost[1] / 20_000 == pytest.approx(truth, rel=0.02)
    assert thinned.as_boost[1] / 20_000 == pytest.approx(truth, rel=0.04)
    assert thinned.totals[-1] < full.totals[-1] / 2
