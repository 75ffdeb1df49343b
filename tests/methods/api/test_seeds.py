import itertools

import numpy as np
import pytest

import kboost
from kboost.methods.choose import seeds as seeds_module
from tests import naive
from tests.helpers import chain, medium_network, random_case


@pytest.mark.parametrize("large_set", [seeds_module.LARGE_SET, 0])
@pytest.mark.parametrize("number", range(15))
def test_imm_is_greedy_on_the_exact_spread(number, large_set, monkeypatch):
    monkeypatch.setattr(seeds_module, "LARGE_SET", large_set)
    network, constraints, model = random_case(number)
    allowed = constraints.get("eligible", range(network.n))
    result = kboost.select_seeds(network, 2, **constraints)
    first, second = (int(label) for label in result.seeds)
    assert {first, second} <= set(allowed)
    assert result.spread.mean == pytest.approx(naive.spread(network, [first, second], **model))
    best_first = max(naive.spread(network, [v], **model) for v in allowed)
    best_second = max(naive.spread(network, [first, v], **model) for v in allowed)
    assert naive.spread(network, [first], **model) >= (0.98 if large_set else 0.9) * best_first
    assert result.spread.mean >= 0.98 * best_second
    pairs = itertools.combinations(allowed, 2)
    assert result.spread.mean >= 0.7 * max(naive.spread(network, pair, **model) for pair in pairs)


def test_boosts_in_place_change_the_best_seed():
    network = naive.network_of(6, [(0, 1, 0, 1), (1, 2, 0, 1), (2, 3, 0, 1), (4, 5, 1, 1)])
    assert kboost.select_seeds(network, 1).seeds == ["4"]
    assert kboost.select_seeds(network, 1, already_boosted=[1, 2]).seeds == ["0"]


def test_degree_and_random_seeds():
    network = medium_network()
    degrees = np.diff(network.indptr)
    top = network.nodes_of(kboost.select_seeds(network, 5, method="degree").seeds)
    assert degrees[top].tolist() == sorted(degrees, reverse=True)[:5]
    draws = [
        kboost.select_seeds(network, 5, method="random", eligible=range(20), random_seed=seed).seeds
        for seed in (0, 0, 1)
    ]
    assert draws[0] == draws[1] != draws[2]
    assert all(int(label) < 20 for label in draws[2])


def test_more_seeds_than_help_or_exist():
    result = kboost.select_seeds(chain(2), 9)
    assert (sorted(result.seeds), result.spread.mean) == (["0", "1", "2"], 3)
    assert "Only 3 nodes" in result.notes[-1]
    sure = naive.network_of(3, [(0, 1, 1, 1), (1, 2, 1, 1)])
    assert "chosen by degree" in kboost.select_seeds(sure, 2).notes[0]
