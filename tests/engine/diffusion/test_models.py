"""Deadlines and the threshold model, against their definitions and against CyNetDiff."""

import array

import numpy as np
import pytest
from cynetdiff.models import IndependentCascadeModel, LinearThresholdModel

import kboost
from kboost.engine.diffusion import cascades
from kboost.engine.diffusion.simulation import simulate
from kboost.methods.measure.explain import cascade_rounds
from kboost.model.progress import silent
from tests import naive, naive_models
from tests.helpers import MODELS, context_of, dense_network, medium_network, model_case


@pytest.mark.parametrize("number", range(2 * len(MODELS)))
def test_enumeration_and_simulation_match_the_definition(number):
    network, options = model_case(number)
    order = np.random.default_rng(number).permutation(options.get("eligible", network.n))[:3]
    rounds = [naive_models.spread_by_round(network, [0], order[:i], **options) for i in range(4)]
    curve = [each[-1] - rounds[0][-1] for each in rounds[1:]]

    result = kboost.evaluate(network, [0], order, **options)
    assert result.exact
    assert result.curve[:, 0] == pytest.approx(curve, abs=1e-9)
    assert result.spread_after.mean == pytest.approx(rounds[3][-1])
    expected = np.column_stack([rounds[0], rounds[3]])
    assert result.rounds == pytest.approx(expected[: len(result.rounds)])
    assert result.rounds[-1] == pytest.approx(expected[-1])
    assert options["deadline"] in (None, len(result.rounds) - 1)

    context = context_of(network, [0], **options)
    simulation = simulate(context.graph, order, number, context.workers, silent, 20_000)
    _, low, high = simulation.curve(z=4.5).T
    assert np.all((low - 1e-9 <= curve) & (curve <= high + 1e-9))
    assert simulation.activation()[1] == pytest.approx(result.reached_after, abs=0.017)
    by_round = rounds[0][0] + simulation.tally.rounds.cumsum()[: len(rounds[0])] / 20_000
    assert by_round == pytest.approx(rounds[0], rel=0.04)


def cynetdiff_rounds(network, seeds, diffusion, rounds, runs):
    arrays = [array.array("I", part.tolist()) for part in (network.indptr[:-1], network.targets)]
    p = array.array("f", network.p.tolist())
    if diffusion == "cascade":
        model = IndependentCascadeModel(*arrays, activation_probs=p, rng=0)
    else:
        model = LinearThresholdModel(*arrays, influence=p, rng=0)
    model.set_seeds(seeds)
    sizes = np.zeros((runs, rounds + 1))
    for run in range(runs):
        model.reset_model()
        for round_ in range(rounds + 1):
            sizes[run, round_] = model.get_num_activated_nodes()
            model.advance_model()
    return sizes


@pytest.mark.parametrize("diffusion", ["cascade", "threshold"])
def test_rounds_agree_with_cynetdiff_on_a_real_network(data_folder, diffusion):
    network = kboost.read_network(data_folder / "networks" / "email-Eu-core.txt.gz")
    seeds = np.argsort(-np.diff(network.indptr))[:10].tolist()
    sizes = cynetdiff_rounds(network, seeds, diffusion, 12, 2000)
    means, errors = sizes.mean(axis=0), 4.5 * sizes.std(axis=0) / 2000**0.5 + 1e-9
    for deadline in (None, 2, 12):
        options = {"diffusion": diffusion, "deadline": deadline, "runs": 10_000}
        result = kboost.evaluate(network, network.labels_of(seeds), **options)
        ours = result.rounds[:13, 0]
        assert len(ours) == (deadline or 12) + 1
        assert np.all(np.abs(ours - means[: len(ours)]) <= errors[: len(ours)])
        assert result.rounds[-1, 0] == pytest.approx(result.spread_before.mean)


@pytest.mark.parametrize("options", [{}, {"diffusion": "threshold", "beta": 2}])
def test_simulated_rounds_with_boosts_are_the_spreads_at_each_deadline(options):
    network, boosted = dense_network(), range(10, 100)
    result = kboost.evaluate(network, [0, 1, 2], boosted, **options)
    assert result.rounds[0].tolist() == [3, 3]
    assert result.rounds[-1] == pytest.approx([result.spread_before.mean, result.spread_after.mean])
    assert np.all(np.diff(result.rounds, axis=0) >= 0)
    for deadline in (1, 4):
        cut = kboost.evaluate(network, [0, 1, 2], boosted, deadline=deadline, **options)
        assert result.rounds[deadline, 1] == pytest.approx(cut.spread_after.mean, rel=0.08)
        assert cut.boost.low > 0.2 * cut.spread_before.mean - 1


def test_a_boost_of_an_influencer_takes_no_extra_round():
    edges = [(0, 1, 0, 1), (1, 2, 1, 1)] + [(2, v, 0.5, 0.5) for v in range(3, 30)] + [(3, 4, 0, 0)]
    result = kboost.evaluate(naive.network_of(30, edges), [0], [0], variant="influential")
    assert result.rounds[:, 1] == pytest.approx([1, 2, 3, 16.5], rel=0.02)


def test_a_boost_counts_where_it_only_brings_someone_in_sooner():
    edges = [(0, 1, 1, 1), (1, 2, 1, 1), (0, 2, 0, 0.5), (2, 3, 1, 1)]
    network = naive.network_of(4, edges)
    gains = [kboost.boost(network, [0], 1, deadline=t).boost.mean for t in (0, 1, 2, 3, None)]
    assert gains == pytest.approx([0, 0.5, 0.5, 0, 0])


def test_levels_never_overflow(monkeypatch):
    context = context_of(medium_network(), [0, 1], deadline=4)
    campaign = cascades.campaign_of(context.graph, np.arange(5, 30), 3)
    whole = cascades.run_cascades(campaign, 0, 200)
    monkeypatch.setattr(cascades, "_MAX_LEVEL", 100)
    assert len(list(cascades.run_ranges(campaign, 0, 200))) > 5
    for ours, theirs in zip(cascades.run_cascades(campaign, 0, 200), whole, strict=True):
        assert np.array_equal(ours, theirs)


@pytest.mark.parametrize("number", [0, 2, 3, 12, 15, 28])
def test_one_played_campaign_follows_the_model_and_the_deadline(number):
    network, options = model_case(number)
    options.pop("values", None)
    problem, boosted = context_of(network, [0], **options).problem, np.array([1, 2, 3])
    played = np.array([cascade_rounds(problem, boosted, run) for run in range(400)])
    assert np.all((played[:, 0] < 0) | ((played[:, 1] >= 0) & (played[:, 1] <= played[:, 0])))
    for side, nodes in enumerate(((), boosted)):
        truth = naive_models.spread_by_round(network, [0], nodes, **options)
        seen = np.bincount(played[:, side].ravel() + 1, minlength=len(truth) + 1)[1:].cumsum() / 400
        assert seen == pytest.approx(truth, abs=0.3)


def test_weights_above_one_are_scaled_down_with_a_note():
    network = naive.network_of(4, [(0, 2, 0.9, 1), (1, 2, 0.6, 1), (0, 3, 0.5, 1)])
    result = kboost.evaluate(network, [0], diffusion="threshold", beta=2)
    assert result.spread_before.mean == pytest.approx(1 + 0.6 + 0.5)
    assert "For 1 person" in result.notes[0]


@pytest.mark.parametrize("beta, boosted", [(None, 0.9), (2, 1 - 0.4**2)])
def test_scaling_follows_beta_or_scales_the_files_own_boosted_probability(beta, boosted):
    network = naive.network_of(3, [(0, 1, 0.2, 0.3), (0, 2, 0.5, 0.6)])
    result = kboost.evaluate(network, [0], [1, 2], scale=3, beta=beta)
    assert result.reached_before == pytest.approx([1, 0.6, 1])
    assert result.reached_after == pytest.approx([1, boosted, 1])
