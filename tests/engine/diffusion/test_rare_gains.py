"""Intervals must allow for a large gain that is too rare to have shown."""

import numpy as np
import pytest

import kboost
from kboost.engine.diffusion.simulation import simulate
from kboost.methods.measure.paired import spreads_along
from kboost.methods.measure.scoring import score
from kboost.model.progress import silent
from tests import naive
from tests.helpers import context_of, dense_network, medium_network

SEED, A, BETWEEN, HUB, FIRST_FAN, FANS, RUNS = 0, 1, 2, 3, 30, 500, 4000
TANGLE = [(SEED, 4, 0.1, 0.1)] + [
    (u, 4 + (u + d) % 22, 0.2, 0.2) for u in range(4, 26) for d in (1, 2)
]
FAN_EDGES = [(HUB, FIRST_FAN + fan, 0.9, 0.9) for fan in range(FANS)]
PRIZE, RARELY, TO_A = 1 + 0.9 * FANS, 0.0005, (SEED, A, 0.2, 0.6)
CASES = {  # edges, the boosted node, the hub's value, and the true boost
    "a large reach": (
        [TO_A, (A, HUB, RARELY, RARELY), *FAN_EDGES],
        A,
        1,
        0.4 * (1 + RARELY * PRIZE),
    ),
    "a large value": ([TO_A, (A, HUB, RARELY, RARELY)], A, PRIZE, 0.4 * (1 + RARELY * PRIZE)),
    "two unlikely steps": (
        [TO_A, (A, BETWEEN, 0.02, 0.02), (BETWEEN, HUB, 0.02, 0.02), *FAN_EDGES],
        A,
        1,
        0.4 * (1 + 0.02 * (1 + 0.02 * PRIZE)),
    ),
    "a hub that is often reached anyway": (
        [TO_A, (A, HUB, 2 * RARELY, 2 * RARELY), (SEED, HUB, 0.6, 0.6), *FAN_EDGES],
        A,
        1,
        0.4 * (1 + 0.4 * 2 * RARELY * PRIZE),
    ),
    "a rare boost": ([(SEED, HUB, 0.0002, 0.0004), *FAN_EDGES], HUB, 1, 0.0002 * PRIZE),
}


@pytest.mark.parametrize("case", CASES)
def test_intervals_cover_a_rare_large_gain(case):
    edges, node, worth, truth = CASES[case]
    network = naive.network_of(FIRST_FAN + FANS, edges + TANGLE)
    values = dict.fromkeys(range(network.n), 1) | {HUB: worth}
    context, covered = context_of(network, [SEED], values=values), 0
    reach = score(context, np.array([node]), silent, runs=10).simulation.reach
    for stream in range(100):
        arguments = (
            stream << 32,
            context.workers,
            silent,
            RUNS // (1 + 3 * case.endswith("anyway")),
        )
        boost = simulate(context.graph, np.array([node]), *arguments, reach=reach).boost()
        covered += boost.low <= truth <= boost.high
    assert covered >= 92


def test_by_default_there_are_runs_enough_to_see_it():
    edges = [TO_A, (A, HUB, 0.00005, 0.00005)] + [(HUB, 30 + fan, 0.9, 0.9) for fan in range(5000)]
    network = naive.network_of(5030, edges + TANGLE)
    for random_seed in range(3):
        boost = kboost.evaluate(network, [SEED], [A], random_seed=random_seed).boost
        assert boost.mean == pytest.approx(0.49002, abs=0.055)
        assert boost.high - boost.low < 0.1


def test_plans_allow_for_it_too():
    edges, node, _, truth = CASES["a large reach"]
    network, covered = naive.network_of(FIRST_FAN + FANS, edges + TANGLE), 0
    for random_seed in range(40):
        context = context_of(network, [SEED], random_seed)
        spreads = spreads_along(context, np.array([node]), {0, 1}, "test", RUNS, silent)
        lead = spreads[1].over(spreads[0])
        covered += lead.low <= truth <= lead.high
    assert covered >= 36


@pytest.mark.parametrize("network", [medium_network(n=300, m=3000, p=0.08), dense_network()])
def test_ordinary_intervals_stay_as_narrow(network):
    context, nodes = context_of(network, [0, 1, 2]), np.arange(10, 30)
    ours = score(context, nodes, silent, runs=5000).result.boost
    plain = simulate(
        context.graph, nodes, context.stream("score"), context.workers, silent, 5000
    ).boost()
    assert (ours.mean, ours.low) == (plain.mean, plain.low)
    assert plain.high <= ours.high < plain.high + 0.05 * (plain.high - plain.low)
