import array

import numpy as np
import pytest
from cynetdiff.models import IndependentCascadeModel

import kboost
from kboost.engine.diffusion.enumeration import enumerate_activation
from kboost.engine.diffusion.simulation import simulate
from kboost.model.progress import silent
from tests import naive
from tests.helpers import context_of, medium_network, random_case, set_cover_gadget


def simulated(context, boosted, runs, stream=0):
    nodes = np.array(boosted, np.int32) + context.graph.helper_offset
    return simulate(context.graph, nodes, stream, context.workers, silent, runs)


@pytest.mark.parametrize("number", range(60))
def test_enumeration_and_simulation_match_the_definition(number):
    network, constraints, model = random_case(number)
    context = context_of(network, [0], **constraints)
    order = np.random.default_rng(number).permutation(constraints.get("eligible", network.n))[:3]
    reached = naive.activation(network, [0], order, model.get("variant", "receptive"))
    assert enumerate_activation(context.problem, context.graph, order) == pytest.approx(
        reached, abs=1e-12
    )

    simulation = simulated(context, order, 20_000, number)
    before = naive.spread(network, [0], **model)
    curve = [
        naive.spread(network, [0], order[: i + 1], **model) - before for i in range(len(order))
    ]
    _, low, high = simulation.curve(z=4.5).T
    assert np.all((low - 1e-9 <= curve) & (curve <= high + 1e-9))
    assert simulation.activation()[1][: network.n] == pytest.approx(reached, abs=0.017)
    assert simulation.adds()[:, 0].sum() == pytest.approx(simulation.boost().mean)


@pytest.mark.parametrize(
    "network, runs",
    [
        (set_cover_gadget([[0, 1], [1, 2], [2, 3]], 4), 300),
        # A rare and lopsided gain: about six cascades in a run see any.
        (naive.network_of(6, [(0, 1, 0.02, 0.04), *((1, v, 0.5, 0.7) for v in range(2, 6))]), 300),
    ],
)
def test_intervals_cover_the_exact_value_about_95_times_in_100(network, runs):
    context = context_of(network, [0])
    before, after = naive.spread(network, [0]), naive.spread(network, [0], [1, 2])
    covered = np.zeros(3)
    for stream in range(1000):
        simulation = simulated(context, [1, 2], runs, stream << 32)
        estimates = (simulation.spread_before, simulation.spread_after, simulation.boost())
        truths = (before, after, after - before)
        covered += [e.low <= truth <= e.high for e, truth in zip(estimates, truths, strict=True)]
    assert np.all((covered >= 925) & (covered <= 975)), covered


def test_a_gain_that_was_never_seen_is_not_called_exact():
    network = naive.network_of(3, [(0, 1, 1e-7, 2e-7), (1, 2, 0.5, 0.5)])
    boost = simulated(context_of(network, [0]), [1], 1000).boost()
    assert boost.mean == boost.low == 0
    assert 1.5e-7 < boost.high < 0.01


def test_node_intervals_cover_about_95_in_100():
    network = naive.network_of(
        400, [(0, v, v / 800, v / 400) for v in range(1, 400)] + [(1, 2, 0, 0)]
    )
    frame = kboost.evaluate(network, [0], range(1, 400), runs=500).node_frame()[1:]
    for column, truth in (("before", 800), ("after", 400), ("gain", 800)):
        share = np.arange(1, 400) / truth
        inside = (frame[f"{column}_low"] <= share) & (share <= frame[f"{column}_high"])
        assert 0.91 <= inside.mean() <= 0.985


@pytest.mark.parametrize("number", range(3))
def test_simulation_agrees_with_cynetdiff(number):
    network = medium_network(number, n=300, m=3000, p=0.08)
    seeds, boosted, runs = [0, 1, 2], range(3, 90), 4000
    ours = kboost.evaluate(network, seeds, boosted, runs=20_000)
    raised = np.where(np.isin(network.targets, boosted), network.p_boosted, network.p)
    for estimate, p in ((ours.spread_before, network.p), (ours.spread_after, raised)):
        model = IndependentCascadeModel(
            array.array("I", network.indptr[:-1].tolist()),
            array.array("I", network.targets.tolist()),
            activation_probs=array.array("f", p.tolist()),
            rng=number,
        )
        model.set_seeds(seeds)
        sizes = []
        for _ in range(runs):
            model.reset_model()
            model.advance_until_completion()
            sizes.append(model.get_num_activated_nodes())
        assert estimate.mean == pytest.approx(np.mean(sizes), abs=4.5 * np.std(sizes) / runs**0.5)
    assert ours.boost.low > 0.2 * ours.spread_before.mean


def test_a_round_wide_enough_to_be_sorted_loses_nobody():
    width = 6000
    firsts = np.random.default_rng(0).permutation(width) + 3
    edges = [(0, 1, 1, 1), (0, 2, 1, 1)] + [(1 + u % 2, u, 1, 1) for u in firsts.tolist()]
    edges += [(u, u + width, u % 3 == 0, 1) for u in firsts.tolist()]
    network = naive.network_of(2 * width + 3, edges)
    before, after = simulated(context_of(network, [0]), [width + 4], 3).activation()
    live = [(u, v) for u, v, p, _ in edges if p]
    assert set(np.flatnonzero(before == 1).tolist()) == naive.reach([0], live)
    assert np.flatnonzero(after != before).tolist() == [width + 4]
