"""What every method promises, whatever it does inside."""

import json

import numpy as np
import pytest

import kboost
from kboost.methods.choose.registry import METHODS
from tests import naive
from tests.helpers import medium_network

GENERAL = [name for name in METHODS if "cycles" in METHODS[name].supports and name != "exact"]
_random = np.random.default_rng(1)
TREE = naive.network_of(
    9,
    [
        (*ends, p, 1 - (1 - p) ** 2)
        for child in range(1, 9)
        for ends in (((child - 1) // 2, child), (child, (child - 1) // 2))
        for p in [_random.uniform(0.2, 0.6)]
    ],
)
MEDIUM = medium_network()
every_method = pytest.mark.parametrize("method", METHODS)


@every_method
def test_the_result_is_the_exact_value_of_the_set(method):
    result = kboost.boost(TREE, [0], 3, method=method)
    nodes = [int(label) for label in result.boosted]
    used = "exact" if method == "auto" else method
    assert (result.method, result.k, len(set(nodes)), 0 in nodes) == (used, 3, 3, False)
    before = naive.spread(TREE, [0])
    curve = [naive.spread(TREE, [0], nodes[:size]) - before for size in (1, 2, 3)]
    assert result.exact
    assert result.spread_before.low == result.spread_before.high == pytest.approx(before)
    assert result.boost.mean == pytest.approx(curve[-1])
    assert result.to_frame()["boost"].tolist() == pytest.approx(curve)
    assert result.to_frame()["adds"].sum() == pytest.approx(curve[-1])
    assert result.node_frame()["after"].tolist() == pytest.approx(
        naive.activation(TREE, [0], nodes)
    )
    assert result.certificate.upper_bound >= naive.best_boost(TREE, [0], 3)
    assert 0 < result.certificate.ratio <= 1
    assert json.loads(json.dumps(result.to_dict()))["boosted"] == result.boosted


@every_method
def test_constraints_are_honoured(method):
    values = np.array([0, 0, 0, 1, 0, 5, 0, 9, 0.0])
    result = kboost.boost(
        TREE,
        [0],
        2,
        method=method,
        eligible=[1, 2, 3, 7],
        already_boosted=[1],
        values={3: 1, 5: 5, 7: 9},
    )
    nodes = [int(label) for label in result.boosted]
    assert len(nodes) == 2
    assert set(nodes) <= {2, 3, 7}
    assert result.spread_before.mean == pytest.approx(naive.spread(TREE, [0], [1], values=values))
    after = naive.spread(TREE, [0], [1, *nodes], values=values)
    assert result.spread_after.mean == pytest.approx(after)


@every_method
def test_the_influential_variant_is_served_or_refused(method):
    try:
        result = kboost.boost(TREE, [0], 2, method=method, variant="influential")
    except kboost.InputError as error:
        assert method == "dp-boost"
        assert "influential" in str(error)
        return
    nodes = [int(label) for label in result.boosted]
    assert result.spread_after.mean == pytest.approx(naive.spread(TREE, [0], nodes, "influential"))
    if method in ("prr-boost", "prr-boost-lb", "greedy-boost", "exact"):
        assert 0 in nodes  # the seed itself is the best to boost


@every_method
@pytest.mark.parametrize(
    "network, options, cause",
    [
        (TREE, {"beta": 1}, "β = 1"),
        (TREE, {"eligible": [0]}, "No eligible node"),
        (TREE, {"values": {0: 1}}, "anyone who has a value"),
        (naive.network_of(3, [(1, 0, 0.5, 0.7), (1, 2, 0.5, 0.7)]), {}, "seeds reach nobody"),
        (naive.network_of(3, [(0, 1, 1, 1), (2, 1, 0.5, 0.7)]), {}, "as surely without"),
    ],
)
def test_a_zero_answer_says_why(method, network, options, cause):
    result = kboost.boost(network, [0], 2, method=method, **options)
    assert (result.boosted, result.boost) == ([], kboost.Estimate(0, 0, 0))
    assert cause in result.notes[0]
    assert len(result.to_frame()) == 0


@every_method
def test_a_short_answer_says_why(method):
    result = kboost.boost(TREE, [0], 10**12, method=method)
    assert len(result.boosted) == 8
    assert "uses 8 of the 1,000,000,000,000 boosts" in result.notes[0]


@every_method
def test_progress_rises_and_can_cancel(method):
    fractions = []
    kboost.boost(TREE, [0], 2, method=method, progress=lambda share, _: fractions.append(share))
    assert np.all(np.diff([0, *fractions, 1]) >= -1e-9)

    def cancel(fraction, step):
        raise kboost.Cancelled

    with pytest.raises(kboost.Cancelled):
        kboost.boost(TREE, [0], 2, method=method, progress=cancel)


@pytest.mark.parametrize("method", GENERAL)
def test_one_random_seed_gives_one_result_on_any_number_of_threads(method):
    def run(**options):
        result = kboost.boost(MEDIUM, [0, 1], 5, method=method, runs=30_000, **options)
        return result.to_dict() | {"seconds": 0, "nodes": result.reached_after.tolist()}

    assert run(threads=1) == run(threads=3) != run(threads=3, random_seed=1)


@pytest.mark.parametrize("method", ["greedy-boost", "dp-boost"])
def test_tree_methods_refuse_a_cycle(method):
    with pytest.raises(kboost.InputError, match="cycle"):
        kboost.boost(MEDIUM, [0], 2, method=method)


@pytest.mark.parametrize(
    "arguments, options, message",
    [
        (([], 1), {}, "No seeds"),
        ((None, 1), {}, "No seeds"),
        ((["Valjaen"], 1), {}, "Unknown seed 'Valjaen'.*Nearest names: 'Valjean'"),
        ((["?"], 1), {}, "Its names look like"),
        ((["Myriel"], 0), {}, "k must be at least 1, not 0"),
        ((["Myriel"], 1.5), {}, "k must be a whole number"),
        ((["Myriel"], 1), {"beta": 0.5}, "at least 1"),
        ((["Myriel"], 1), {"beta": float("nan")}, "is nan. It must be a number"),
        ((["Myriel"], 1), {"epsilon": 0}, "epsilon must be above 0"),
        ((["Myriel"], 1), {"certify": 95}, "certify must be above 0 and at most 1"),
        ((["Myriel"], 1), {"method": "best"}, "Unknown method 'best'.*prr-boost"),
        ((["Myriel"], 9), {"method": "exact"}, "too large"),
        ((["Myriel"], 1), {"variant": "loud"}, "Unknown variant"),
        ((["Myriel"], 1), {"threads": 0}, "threads must be at least 1"),
        ((["Myriel"], 1), {"runs": 0}, "runs must be at least 1"),
        ((["Myriel"], 1), {"random_seed": -1}, "random_seed"),
        ((["Myriel"], 1), {"values": {"Javert": -1}}, "'Javert'.*negative"),
        ((["Myriel"], 1), {"values": {"Javert": 0}}, "Every value is 0"),
        ((["Myriel"], 1), {"eligible": ["Javer"]}, "Unknown eligible node"),
    ],
)
def test_bad_input_names_its_cause(arguments, options, message):
    with pytest.raises(kboost.InputError, match=message):
        kboost.boost(kboost.read_network("les-miserables"), *arguments, **options)
