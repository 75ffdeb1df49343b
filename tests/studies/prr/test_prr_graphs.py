"""The studies behind the PRR-graphs page, and the slides that are made of their examples."""

from collections import Counter

import numpy as np
import pytest

import kboost
from kboost.engine.diffusion.coins import coins, sample_key
from kboost.engine.diffusion.graph import Graph
from kboost.engine.reference import KINDS, Wiring, World, generate
from kboost.engine.sampling import phase_one
from kboost.engine.sampling.replay import BLOCKED
from kboost.io.samples import SAMPLES, load_sample
from kboost.model.problem import Problem
from kboost.studies.prr import examples as prr_examples
from kboost.studies.prr import sampling, statistics
from kboost.studies.prr.examples import EXAMPLE_KINDS, draw_example, figure_2
from kboost.studies.prr.statistics import compression, convergence, kind_shares
from tests import naive
from tests.studies.prr.pictures import check_pictures


def path_of(n, p, p_boosted):
    return naive.network_of(n, [(node, node + 1, p, p_boosted) for node in range(n - 1)])


def assert_near(estimate, value):
    """Within twice the 95% interval, which a right estimate all but never leaves."""
    assert abs(estimate.mean - value) <= estimate.high - estimate.low + 1e-12


@pytest.mark.parametrize("variant", ["receptive", "influential"])
@pytest.mark.parametrize("case", range(4))
def test_shares_match_the_spread_with_no_boosts_and_with_all(case, variant):
    network = naive.random_network(np.random.default_rng(case), 7, 12)
    shares = kind_shares(network, [0], 7, samples=20_000, variant=variant, values={3: 5})
    none, everyone = (naive.spread(network, [0], nodes, variant) / 7 for nodes in ((), range(7)))
    assert_near(shares.activated, none)
    assert_near(shares.boostable, everyone - none)
    assert_near(shares.hopeless, 1 - everyone)
    assert shares.to_frame()["share"].sum() == pytest.approx(1)


def test_a_root_beyond_k_boosts_is_hopeless():
    shares = kind_shares(path_of(10, 0, 1), [0], 3, samples=20_000)
    assert_near(shares.boostable, 0.3)
    assert_near(shares.hopeless, 0.6)


def test_graphs_cut_short_widen_the_intervals_to_cover_the_truth(monkeypatch):
    monkeypatch.setattr(sampling, "SIZE_LIMIT", 2)
    shares = kind_shares(path_of(10, 0, 1), [0], 9, samples=5000)
    assert shares.boostable.mean < 0.5 < 0.9 <= shares.boostable.high + 1e-12
    assert shares.hopeless.low == 0


def test_seeds_that_reach_nobody_give_exact_answers():
    network = path_of(4, 0.5, 0.75)
    shares = kind_shares(network, [3], 2)
    assert (shares.samples, shares.activated.mean, shares.hopeless.mean) == (0, 0.25, 0.75)
    assert compression(network, [3], 2).ratio is None
    result = convergence(network, [3], [1])
    assert result.estimate == kboost.Estimate.exactly(0)
    assert "The seeds reach nobody" in result.why_zero
    assert draw_example(network, [3], 2, kind="hopeless").trace.kind == "hopeless"
    assert draw_example(network, [3], 2, kind="activated").trace.searched.root == 3


@pytest.mark.parametrize("k", [1, 2, 5])
def test_compiled_phase_one_gives_the_sizes_of_algorithm_1(k):
    random, boostable = np.random.default_rng(k), 0
    for case in range(24):
        network = naive.random_network(random, *((9, 20) if case % 6 else (36, 1200)))
        if not case % 6:  # over 32 in-edges a node, most of them blocked
            network = network.with_probability(0.02).with_beta(3)
        variant = "influential" if case % 4 == 1 else "receptive"
        graph = Graph.of(Problem.of(network, [0, 1], variant=variant))
        walker, wiring = phase_one.walker_of(graph, k, case), Wiring.of(graph)
        scratch, m = phase_one.new_scratch(walker.edges), len(graph.edges.ends)
        place = np.zeros(m, int)
        open_edges = wiring.origin[graph.edges.open[wiring.origin] > 0]
        place[open_edges] = np.arange(len(open_edges))
        for sample in range(20 if len(walker.roots) else 0):
            key = sample_key(case, sample)
            coin, root = (
                coins(key, place),
                walker.roots[sample_key(~case, sample) % len(walker.roots)],
            )
            states = (coin >= graph.edges.live[:m]).astype(int) + (coin >= graph.edges.open[:m])
            trace = generate(World(wiring, states), int(root), {0, 1}, k)
            walk = phase_one.next_boostable(walker, scratch, sample, 0)
            assert bool(walk.edges) == (trace.kind == "boostable")
            if walk.edges:
                rest = phase_one.edges_that_matter(walker, scratch, walk)
                assert (walk.edges, statistics.compressed_size(scratch, *rest, k)) == trace.sizes
                boostable += 1
    assert boostable >= 40


def test_compression_of_a_path():
    # Roots 2 to 5 search back to the seed. Root 2 keeps one edge, and the others two.
    edges = [(0, 1, 1, 1), (1, 2, 0, 1), (2, 3, 1, 1), (3, 4, 1, 1), (4, 5, 1, 1)]
    result = compression(naive.network_of(6, edges), [0], 1, samples=800)
    assert set(result.sizes) == {(2, 1), (3, 2), (4, 2), (5, 2)}
    assert len(result.to_frame()) == 800
    assert_near(result.before, 3.5)
    assert_near(result.after, 1.75)
    assert result.ratio == result.before.mean / result.after.mean


def test_work_is_bounded(monkeypatch):
    monkeypatch.setattr(statistics, "MAX_WORK", 50_000)
    monkeypatch.setattr(statistics, "MAX_TOSSES", 5000)
    network = path_of(30, 0.1, 1)
    assert 0 < kind_shares(network, [0], 30).samples < 10_000
    assert 0 < convergence(network, [0], range(30)).samples < 10_000
    assert 0 < len(compression(network, [0], 30).sizes) < 1000
    monkeypatch.setattr(statistics, "MAX_EDGES_COMPRESSED", 5)
    result = compression(network, [0], 30)
    assert result.too_large
    assert result.ratio is None


@pytest.mark.parametrize("options", [{}, {"variant": "influential"}, {"values": {"r": 7, "v5": 1}}])
def test_the_estimate_closes_in_on_the_exact_boost(options):
    boosted = ["v2", "v5", "v7"]
    result = convergence(load_sample("figure-2"), ["v7", "v9"], boosted, samples=1 << 16, **options)
    table = result.to_frame()
    assert (result.runs, result.samples) == (0, 1 << 16)
    assert result.truth.mean > 0.1
    assert_near(result.estimate, result.truth.mean)
    assert (table["boost_high"] - table["boost_low"]).is_monotonic_decreasing
    assert (table["lower_bound"] <= table["boost"]).all()
    assert table["lower_bound_high"].iloc[-1] < result.truth.mean


def test_figure_2_is_the_papers():
    example = figure_2()
    assert (len(example.nodes), len(example.states), example.trace.sizes) == (12, 16, (14, 7))
    assert Counter(example.states.values()) == {0: 7, 1: 8, BLOCKED: 1}
    assert set(map(example.name, example.trace.final.critical)) == {"v1", "v3"}
    assert set(map(example.name, example.trace.final.joint_pair())) == {"v2", "v5"}


@pytest.mark.parametrize("variant", ["receptive", "influential"])
@pytest.mark.parametrize("kind", EXAMPLE_KINDS)
def test_examples_are_of_the_kind_asked_for(kind, variant):
    network, seeds = load_sample("karate-club"), SAMPLES["karate-club"].seeds
    examples = [
        draw_example(network, seeds, 3, kind=kind, number=number, variant=variant)
        for number in (0, 1, 2, 0)
    ]
    assert examples[0].states == examples[3].states != examples[1].states
    for example in examples:
        graph = example.trace.searched
        assert example.trace.kind == kind.replace("joint", "boostable")
        assert graph.root < network.n
        check_pictures(example)
        if kind == "joint":
            pair = [example.boost_of(example.person(node)) for node in graph.joint_pair()]
            assert [graph.f(pair), graph.f(pair[:1]), graph.f(pair[1:])] == [1, 0, 0]


@pytest.mark.parametrize("kind", [*KINDS, None])
def test_an_example_has_the_root_asked_for(kind):
    example = draw_example(load_sample("figure-2"), ["v7"], 2, kind=kind, root="v3")
    assert example.name(example.trace.searched.root) == "v3"
    assert kind in (None, example.trace.kind)
    check_pictures(example)


def dense_network():
    random = np.random.default_rng(0)
    pairs = {(u, v) for u, v in random.integers(1, 300, (2500, 2)).tolist() if u != v}
    return naive.network_of(300, [(0, 1, 0, 1), *((*pair, 0.3, 0.5) for pair in pairs)])


def test_a_large_example_is_drawn_in_part_with_the_path_that_matters():
    example = draw_example(dense_network(), [0], 2, root=7)
    assert example.trace.sizes[0] > 500
    assert not example.whole
    assert example.trace.searched.among(example.nodes).f_lower([1]) == example.trace.final.f([1])
    assert example.trace.searched.among(example.nodes).f(range(300)) == 1
    check_pictures(example)


def test_an_example_beyond_the_limit_is_said_to_be_too_large(monkeypatch):
    monkeypatch.setattr(prr_examples, "MAX_EDGES", 100)
    with pytest.raises(kboost.InputError, match="too large to draw"):
        draw_example(dense_network(), [0], 2, root=7)


def test_one_boost_drops_the_pair_from_figure_2():
    for k, pair in ((1, False), (2, True), (3, True)):
        assert (figure_2(k).trace.final.joint_pair() is not None) == pair
        assert len(figure_2(k).states) == 16
        check_pictures(figure_2(k))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"root": "v77"}, "Unknown root 'v77'"),
        ({"kind": "lucky"}, "Unknown kind"),
        ({"kind": "joint", "k": 1}, "at least 2"),
        ({"k": 0}, "k must be at least 1"),
        ({"root": "v7"}, "No boostable sample turned up for the root 'v7'"),
        ({"root": "v8", "kind": "activated"}, "No activated sample"),
        ({"beta": 1}, "With β = 1 a boost changes no probability"),
        ({"kind": "joint", "eligible": ["v1"]}, "turned up in this network"),
    ],
)
def test_an_example_that_cannot_be_had_gets_a_reason(options, message):
    with pytest.raises(kboost.InputError, match=message):
        draw_example(load_sample("figure-2"), ["v7"], **{"k": 2} | options)


def test_digg_has_the_published_shares_and_sizes(data_folder):
    network = kboost.read_network(data_folder / "digg" / "graph_ic_nm.inf")
    seeds = (data_folder / "digg" / "seeds50.txt").read_text().split()
    shares = kind_shares(network, seeds, 100).to_frame()["share"]
    assert list(shares) == pytest.approx([0.094, 0.864, 0.042], abs=0.002)
    result = compression(network, seeds, 100)
    assert_near(result.before, 1810)
    # The paper's 2.41 counts parallel edges from the super-seed, which are one edge here.
    assert 2 < result.after.mean < 2.41


@pytest.mark.parametrize("variant", ["receptive", "influential"])
def test_any_sample_of_any_small_network_can_be_shown(variant):
    random, kinds = np.random.default_rng(1), Counter()
    for case in range(150):
        n = int(random.integers(2, 30))
        network = naive.random_network(random, n, int(random.integers(0, 3 * n)))
        example = draw_example(network, [0], case % 4 + 1, kind=None, number=case, variant=variant)
        check_pictures(example)
        kinds[example.trace.kind] += 1
    assert min(kinds[kind] for kind in KINDS) >= 8
