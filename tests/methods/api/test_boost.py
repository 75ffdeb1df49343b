from functools import partial

import numpy as np
import pytest

import kboost
from kboost.engine.sampling import pool
from kboost.methods.choose import polish
from kboost.methods.measure import explain
from kboost.model.problem import Problem
from tests import naive
from tests.helpers import chain, medium_network, random_case

prr_boost = partial(kboost.boost, method="prr-boost")


@pytest.mark.parametrize(
    "boosted, spread", [([], 1.22), (["v0"], 1.44), (["v1"], 1.24), (["v0", "v1"], 1.48)]
)
def test_figure_1(boosted, spread):
    result = kboost.evaluate(kboost.read_network("figure-1"), ["s"], boosted)
    assert result.spread_after.mean == pytest.approx(spread, abs=1e-12)


@pytest.mark.parametrize("number", range(40))
def test_small_networks_get_the_optimum_or_near_it(number):
    network, constraints, model = random_case(number)
    best = naive.best_boost(network, [0], 2, constraints.get("eligible"), **model)
    exact = kboost.boost(network, [0], 2, method="exact", **constraints)
    assert exact.boost.mean == pytest.approx(best, abs=1e-9)
    assert kboost.boost(network, [0], 2, **constraints).boost.mean == pytest.approx(best, abs=1e-9)
    assert prr_boost(network, [0], 2, **constraints).boost.mean >= 0.97 * best - 1e-9


def test_a_chain_is_boosted_whole_though_no_part_pays():
    for method in ("auto", "prr-boost"):
        result = kboost.boost(chain(5), [0], 5, values={5: 1}, method=method)
        assert (sorted(result.boosted), result.boost.mean) == (list("12345"), 1)
    assert result.boosted == list("12345")
    assert kboost.boost(chain(5), [0], 5, values={5: 1}, method="prr-boost-lb").boosted == []


# Two boosts together open a crowd; each of three others gains a little alone.
TRAP = naive.network_of(
    26,
    [(0, 1, 0, 0.3), (1, 2, 0, 1), *((2, v, 1, 1) for v in range(6, 26))]
    + [(0, v, 0, 0.9) for v in (3, 4, 5)],
)


def test_polish_finds_the_pair_that_greedy_misses():
    assert set(kboost.boost(TRAP, [0], 2, method="greedy-boost").boosted) < {"3", "4", "5"}
    assert prr_boost(TRAP, [0], 2).boosted == ["1", "2"]


def test_polish_swaps_out_a_pick_that_later_ones_make_redundant():
    covers = {1: range(6, 14), 2: range(4, 10), 3: range(10, 16)}
    edges = [(0, u, 0, 1) for u in covers] + [(u, v, 1, 1) for u in covers for v in covers[u]]
    assert set(prr_boost(naive.network_of(16, edges), [0], 2).boosted) == {"2", "3"}


def test_polish_keeps_nothing_that_fresh_samples_do_not_confirm(monkeypatch):
    answers = iter([True, False])
    prr_boost(TRAP, [0], 2)  # so that no warming-up takes one of the answers
    monkeypatch.setattr(polish, "_clearly_better", lambda *_: next(answers))
    assert set(prr_boost(TRAP, [0], 2).boosted) < {"3", "4", "5"}


def test_the_boost_shown_is_not_flattered_by_the_choice():
    """All 2,000 nodes gain the same 0.001, so the top 20 in any samples owe it to luck."""
    edges = [(0, v, 0, 0.001) for v in range(1, 2001)] + [(1, 2, 0, 0)]
    result = kboost.boost(naive.network_of(2001, edges), [0], 20, runs=50_000)
    assert not result.exact
    assert result.boost.mean == pytest.approx(0.02, abs=0.0025)


def test_next_to_nothing_to_gain_stops_at_a_cap():
    result = prr_boost(naive.network_of(3, [(0, 1, 0, 1e-9), (1, 2, 0, 1e-9)]), [0], 1)
    assert any("very little to gain" in note for note in result.notes)


@pytest.mark.parametrize("limit, name", [("MAX_BYTES", "memory"), ("MAX_WORK", "time")])
def test_sampling_stops_at_its_limits_and_says_so(monkeypatch, limit, name):
    monkeypatch.setattr(pool, limit, 300_000)
    result = prr_boost(medium_network(), [0, 1], 5, epsilon=0.01)
    assert len(result.boosted) == 5
    assert f"its {name} limit" in result.notes[0]


def test_evaluate_names_boosts_that_do_nothing():
    network = medium_network()
    result = kboost.evaluate(network, [0], [0, 5], runs=100)
    assert "no difference to '0'" in result.notes[0]
    assert result.adds[0].tolist() == [0, 0, 0]
    with pytest.raises(kboost.InputError, match="not eligible: '5'"):
        kboost.evaluate(network, [0], [4, 5], eligible=[4])


@pytest.mark.parametrize("number", range(15))
def test_fewest_boosts_match_brute_force(number):
    network, constraints, model = random_case(number)
    best = [
        naive.best_boost(network, [0], k, constraints.get("eligible"), **model) for k in range(8)
    ]
    gain = 0.8 * best[-1] + 1e-6
    result = kboost.fewest_boosts(network, [0], gain, **constraints)
    if best[-1] < gain:
        assert result.boosted == []
    else:
        assert result.boost.mean >= gain
        assert result.k == len(result.boosted) == np.searchsorted(best, gain)


def test_fewest_boosts_on_a_sampled_network():
    network = medium_network()
    five = kboost.boost(network, [0, 1], 5)
    gain = (five.curve[3, 0] + five.curve[4, 0]) / 2
    assert len(kboost.fewest_boosts(network, [0, 1], gain).boosted) == 5
    assert "out of sure reach" in kboost.fewest_boosts(network, [0, 1], 1000).notes[0]
    assert kboost.fewest_boosts(chain(3), [0], 1, values={3: 1}).boosted == ["1", "2", "3"]


@pytest.mark.parametrize("variant, boosted", [("receptive", 2), ("influential", 1)])
def test_a_replayed_cascade_counts_rounds(variant, boosted):
    network = naive.network_of(5, [(0, 1, 1, 1), (1, 2, 0, 1), (2, 3, 1, 1), (3, 4, 0, 1)])
    problem = Problem.of(network, [0], variant=variant)
    before, after = explain.cascade_rounds(problem, np.array([boosted]), run=3)
    assert (before.tolist(), after.tolist()) == ([0, 1, -1, -1, -1], [0, 1, 2, 3, -1])


def test_passed_gain_is_one_node_on_top_of_the_others():
    network = kboost.read_network("figure-1")
    both = network.nodes_of(["v0", "v1"])
    result = explain.passed_gain(Problem.of(network, ["s"]), both, both[0])
    assert result.boost.mean == pytest.approx(1.48 - 1.24)
    assert (result.reached_after - result.reached_before)[both].tolist() == pytest.approx(
        [0.2, 0.04]
    )
