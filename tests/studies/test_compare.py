import json

import pytest

import kboost
from kboost.model.results import Estimate
from kboost.studies.compare import BASELINES, USUAL_METHODS
from kboost.studies.sweeps import compare_sweep
from tests import helpers, naive


@pytest.mark.parametrize("number", range(15))
def test_each_figure_is_the_true_boost_of_its_set(number):
    network, constraints, model = helpers.random_case(number)
    result = kboost.compare(network, [0], 2, **constraints)
    assert tuple(result.methods) == USUAL_METHODS
    for name, labels in result.boosted.items():
        boosted = [int(label) for label in labels]
        assert len(boosted) <= 2
        assert set(boosted) <= set(constraints.get("eligible", range(network.n)))
        truth = naive.spread(network, [0], boosted, **model) - naive.spread(network, [0], **model)
        assert result.methods[name].mean == pytest.approx(truth, abs=1e-6)


def test_all_sets_meet_the_same_cascades():
    network = helpers.medium_network()
    result = kboost.compare(network, [0, 1], 4)
    assert result.runs > 0
    for name, boosted in result.boosted.items():
        alone = kboost.evaluate(network, [0, 1], boosted, runs=result.runs)
        assert (alone.boost, alone.spread_before) == (result.methods[name], result.spread_before)
    data = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert data["methods"]["pagerank"] == result.methods["pagerank"].to_dict()
    assert list(result.to_frame().seconds) == list(data["seconds"].values())


def result_of(boosts, half):
    return kboost.CompareResult(
        k=3,
        methods={name: Estimate(x, x - half, x + half) for name, x in boosts.items()},
        seconds={},
        boosted={},
        spread_before=Estimate.exactly(1),
        runs=100,
    )


def test_the_summary_names_a_winner_only_where_there_is_one():
    boosts = {"prr-boost": 10.0, "prr-boost-lb": 9.5, "pagerank": 5.0, "more-seeds": 1.0}
    clear, close, vague = (result_of(boosts, half).summary() for half in (0.1, 1, 8))
    assert "PRR-Boost does best" in clear
    assert "rule of thumb, PageRank, gains 5.00, which is 50% less" in clear
    assert "PRR-Boost and PRR-Boost-LB lead, too close to tell apart" in close
    assert "the methods are too close to tell apart" in vague
    assert "PageRank does best" in result_of({"prr-boost": 1, "pagerank": 2}, 0.1).summary()


def test_degenerate_cases_say_why():
    network = kboost.read_network("karate-club")
    assert "β = 1" in kboost.compare(network, ["1"], 3, beta=1).summary()
    rare = kboost.compare(helpers.medium_network(p=1e-9), [0], 1, methods="pagerank", runs=5)
    assert rare.summary() == "No method gained anything in 5 simulated campaigns."
    assert "reach nobody" in kboost.compare(helpers.chain(2), [2], 1).summary()
    [note] = kboost.compare(helpers.chain(2), [0], 50, methods=["prr-boost", "pagerank"]).notes
    assert "2 of the 50" in note


@pytest.mark.parametrize(
    ("methods", "cause"), [([], "No methods"), (["magic"], "magic"), (3, "Unknown method 3")]
)
def test_bad_methods_are_refused(methods, cause):
    with pytest.raises(kboost.InputError, match=cause):
        kboost.compare(helpers.chain(2), [0], 1, methods=methods)


def test_the_sweep_follows_k_and_beta():
    network = kboost.read_network("figure-1")
    table = compare_sweep(network, ["s"], [1, 2], [2, 3], methods="prr-boost")
    for row in table.itertuples():
        stronger = network.with_beta(row.beta)
        seeds = stronger.nodes_of(["s"])
        assert row.boost == pytest.approx(naive.best_boost(stronger, seeds, row.k))
    assert len(table) == 4


@pytest.mark.parametrize("k", [100, 1000])
def test_prr_boost_beats_every_baseline_on_digg(digg, k):
    boosts = kboost.compare(*digg, k, runs=400).methods
    assert all(boosts["prr-boost"].low > boosts[name].high for name in BASELINES)
