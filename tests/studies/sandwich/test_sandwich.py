import itertools
import json
import math

import numpy as np
import pytest

import kboost
from kboost.engine.selection.coverage import verdicts
from kboost.engine.selection.many_sets import SETS_AT_ONCE, count_verdicts
from kboost.model.progress import silent
from kboost.studies.sandwich import gauge
from kboost.studies.sandwich.slices import sandwich_slices
from kboost.studies.sandwich.study import vary
from kboost.studies.sweeps import sandwich_sweep
from tests import helpers, naive


def naive_lower_bound(network, boosted):
    """μ by its definition: over every state of every edge, the nodes that one boost wins alone."""
    arcs = list(zip(network.sources.tolist(), network.targets.tolist(), strict=True))
    chances = [
        [(state, x) for state, x in enumerate((p, q - p, 1 - q)) if x > 0]
        for p, q in zip(network.p, network.p_boosted, strict=True)
    ]
    total = 0.0
    for world in itertools.product(*chances):
        live = [arc for arc, (state, _) in zip(arcs, world, strict=True) if state == 0]
        tempting = [arc for arc, (state, _) in zip(arcs, world, strict=True) if state == 1]
        won = set()
        for node in boosted:
            won |= naive.reach([0], live + [(u, v) for u, v in tempting if v == node])
        total += len(won - naive.reach([0], live)) * math.prod(x for _, x in world)
    return total


def near(estimate, truth):
    """Within about four standard errors."""
    return abs(estimate.mean - truth) <= estimate.high - estimate.low + 1e-9


@pytest.mark.parametrize("number", range(8))
def test_the_solution_matches_both_definitions(number):
    random = np.random.default_rng(number)
    pairs = [(0, 1), (0, 2), (1, 2), (2, 1), (1, 3), (2, 4), (3, 4)]
    network = naive.network_of(5, [(*pair, *sorted(random.random(2))) for pair in pairs])
    result = kboost.sandwich(network, [0], 2 + number % 2, sets=5)
    boosted, point = [int(label) for label in result.solution.boosted], result.points[0]
    boost = naive.spread(network, [0], boosted) - naive.spread(network, [0])
    lower_bound = naive_lower_bound(network, boosted)
    assert near(point.boost, boost)
    assert near(point.lower_bound, lower_bound)
    assert near(result.ratio, lower_bound / boost)


@pytest.mark.parametrize("number", range(20))
def test_constraints_are_honoured(number):
    network, constraints, model = helpers.random_case(number)
    result = kboost.sandwich(network, [0], 2, sets=10, **constraints)
    boosted = [int(label) for label in result.solution.boosted]
    assert set(boosted) <= set(constraints.get("eligible", range(network.n)))
    boost = naive.spread(network, [0], boosted, **model) - naive.spread(network, [0], **model)
    assert near(result.points[0].boost, boost)
    assert all(point.lower_bound.mean <= point.boost.mean for point in result.points)


def test_many_sets_at_once_agree_with_one_at_a_time():
    context = helpers.context_of(helpers.medium_network(p=0.2), [0, 1])
    pool = context.prr_pool("test", 20)
    pool.grow(5000, silent)
    random = np.random.default_rng(0)
    sets = [random.choice(pool.n, random.integers(30), replace=False) for _ in range(SETS_AT_ONCE)]
    singly = [[flags.sum() for flags in verdicts(pool.store, pool.n, s)[::-1]] for s in sets]
    assert count_verdicts(pool.store, pool.n, sets).tolist() == singly
    assert any(critical < covered for critical, covered in singly)


def test_variations_replace_as_many_nodes_as_they_say():
    context = helpers.context_of(helpers.medium_network(), [0, 1], eligible=range(40))
    nodes = np.flatnonzero(context.problem.candidates)[:6]
    variations, replaced = vary(context, nodes, 200)
    assert set(replaced) == {1, 2, 3, 4, 5, 6}
    for variation, gone in zip(variations, replaced, strict=True):
        assert len(set(variation)) == 6
        assert len(set(variation) - set(nodes)) == gone
        assert set(variation) <= set(range(2, 40))


def test_the_result_holds_the_solution_of_boost_and_plain_data():
    network = helpers.medium_network()
    result, alone = kboost.sandwich(network, [0, 1], 5), kboost.boost(network, [0, 1], 5)
    assert (result.solution.boosted, result.solution.boost) == (alone.boosted, alone.boost)
    data, frame = json.loads(json.dumps(result.to_dict(), allow_nan=False)), result.to_frame()
    assert len(data["points"]) == len(frame) == 301
    first = data["points"][0]
    assert first["lower_bound"] / first["boost"] == pytest.approx(data["ratio"]["mean"])
    assert list(frame.good) == [point["boost"] >= first["boost"] / 2 for point in data["points"]]
    assert result.guarantee == pytest.approx((0.5 - 1 / math.e) * frame.ratio[frame.good].min())
    assert f"{result.ratio.mean:.0%}" in result.summary()


def test_boosts_that_work_only_together_have_no_lower_bound():
    result = kboost.sandwich(helpers.chain(2), [0], 2, values={2: 1})
    assert (result.points[0].boost.mean, result.ratio.mean, result.guarantee) == (1, 0, 0)


def test_large_graphs_are_kept_whole():
    result = kboost.sandwich(
        helpers.chain(100), [0], 100, sets=0, values=dict.fromkeys(range(101), 1)
    )
    assert result.points[0].boost.mean == pytest.approx(len(result.solution.boosted), rel=0.01)
    assert len(result.solution.boosted) > 64
    assert not any("too large" in note for note in result.notes)


def test_graphs_too_large_to_afford_are_owned_up_to(monkeypatch):
    monkeypatch.setattr(gauge, "MAX_WORK", 1)
    monkeypatch.setattr(gauge, "SIZE_LIMIT", 4)
    result = kboost.sandwich(helpers.chain(20), [0], 20, sets=0)
    assert result.points[0].boost.mean < 10
    assert any("too large" in note and "Cascades give 20" in note for note in result.notes)


def test_nothing_to_gain_says_why():
    network = kboost.read_network("karate-club")
    result = kboost.sandwich(network, ["1"], 3, beta=1)
    assert result.ratio is None
    assert "β = 1" in result.summary()
    assert result.to_dict()["points"] == [{"boost": 0, "lower_bound": 0, "replaced": 0}]
    assert sandwich_slices(network, ["1"], 3, beta=1).empty


@pytest.mark.parametrize("number", range(10))
def test_the_slices_hold_the_best_boost_between_them(number):
    network, _, _ = helpers.random_case(100 + number, constrained=False)
    table = sandwich_slices(network, [0], 3)
    assert table.empty == (naive.best_boost(network, [0], 3) < 1e-12)
    for row in table.itertuples():
        best = naive.best_boost(network, [0], row.k)
        assert row.lower_bound <= row.boost <= best + row.boost_high - row.boost_low + 1e-9
        assert row.upper_bound >= 0.99 * best


def test_each_greedy_order_wins_on_its_own_measure():
    table = sandwich_slices(kboost.read_network("scale-free"), ["3", "2", "13"], 10)
    last = table[table.k == 10].set_index("order")
    assert last.lower_bound["mu"] > last.lower_bound["delta"]
    assert last.boost["delta"] > last.boost["mu"]
    assert 0 < last.shared["mu"] < 10


def test_the_sweep_repeats_the_study_and_publishes_as_it_goes():
    network, published = helpers.medium_network(n=6, m=14), []
    table = sandwich_sweep(network, iter([0, 1]), [2, 4], [1, 3], sets=5, publish=published.append)
    assert [len(part) for part in published] == [1, 7, 8, 14]
    alone = kboost.sandwich(network, [0, 1], 4, beta=3, sets=5).to_frame()
    assert list(table.query("k == 4 and beta == 3").boost) == list(alone.boost)
    assert table.attrs["notes"][0].startswith("k = 2, β = 1: ")


@pytest.mark.parametrize(("k", "authors"), [(100, 0.94), (1000, 0.89), (5000, 0.86)])
def test_the_ratio_on_digg_is_that_of_the_authors_program(digg, k, authors):
    result = kboost.sandwich(*digg, k, runs=400)
    assert result.ratio.mean == pytest.approx(authors, abs=0.015)
    assert result.points[0].boost.mean == pytest.approx(result.solution.boost.mean, rel=0.04)
