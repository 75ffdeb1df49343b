import numpy as np
import pytest

import kboost
from kboost.figures.network.tree_drawing import tree_drawing
from kboost.figures.network.tree_layout import MAX_DRAWN, layers_of
from kboost.io.samples import SAMPLES, load_sample
from kboost.model.errors import InputError
from kboost.model.problem import Problem
from kboost.studies.trees import (
    GeneratedTree,
    Trial,
    best_possible,
    compare_on_trees,
    points_around,
    read_tree,
)
from kboost.text.digits import figure_of, short_percent
from tests import naive
from tests.trees.cases import naive_boost, naive_optimum, random_problem, two_way

TRAP = (load_sample("greedy-trap"), SAMPLES["greedy-trap"].seeds)


def test_on_the_trap_greedy_loses_and_every_row_is_exact():
    problem = Problem.of(*TRAP)
    table = compare_on_trees([Trial(TRAP, 2, 0.1)])
    for row in table.itertuples():
        assert row.boost == pytest.approx(naive_boost(problem, TRAP[0].nodes_of(row.boosted)))
        assert row.seconds > 0
    boosts, optimum = table.set_index("method")["boost"], naive_optimum(problem, 2)
    assert boosts["DP-Boost"] == pytest.approx(optimum)
    assert boosts["Greedy-Boost"] < optimum / 2
    assert optimum <= best_possible(table) <= 1.1 * optimum


def test_a_refusal_leaves_a_gap_and_its_reason():
    table = compare_on_trees(
        [Trial(TRAP, 2)], methods=("greedy-boost", "dp-boost"), variant="influential"
    )
    assert list(table["boost"].isna()) == [False, True]
    assert "cannot serve" in table["note"][1]
    assert best_possible(table) is None


def test_a_sweep_over_sizes_builds_each_tree():
    trials = [Trial(GeneratedTree("star", nodes, 1, 0.1), 3) for nodes in points_around(10)]
    table = compare_on_trees(trials, methods=["greedy-boost"])
    assert list(table["nodes"]) == [5, 10, 15, 20, 25]
    assert table["boost"].iloc[-1] == pytest.approx(3 * 0.09)  # IMM seeds the centre


def test_what_the_study_cannot_do_is_named():
    with pytest.raises(InputError, match="leave nobody to boost"):
        GeneratedTree(nodes=5, seeds=5).build()
    with pytest.raises(InputError, match="has a cycle"):
        compare_on_trees([Trial((two_way(3, [(0, 1), (1, 2), (2, 0)], 0.1, 0.2), [0]), 1)])


def test_a_small_forest_is_drawn_whole_with_its_exact_chances():
    random = np.random.default_rng(8)
    for _ in range(40):
        problem = random_problem(random, random.integers(1, 12))
        network, reading = problem.network, read_tree(problem, ["0"])
        layers = layers_of(network, reading.gain)
        drawing = tree_drawing(layers, reading, label="both", unit="people")
        assert len({(node.x, node.y) for node in drawing.nodes}) == network.n
        ties = {frozenset(edge) for edge in network.to_networkx().edges}
        assert {frozenset((edge.source, edge.target)) for edge in drawing.edges} == ties
        chances = naive.activation(network, problem.seeds, {0})
        for node in drawing.nodes:
            shown = float(node.tooltip.split("reached: ")[1].split("%")[0])
            assert shown == pytest.approx(100 * chances[int(node.id)], rel=0.006)


def drawing_of(edges, seeds):
    problem = Problem.of(kboost.read_network(f"source,target,p,p_boosted\n{edges}".encode()), seeds)
    reading = read_tree(problem)
    layers = layers_of(problem.network, reading.gain)
    return tree_drawing(layers, reading, label="both", unit="people")


def test_edges_show_the_chances_of_the_directions_that_a_campaign_can_take():
    edges = "s,a,.2,.4\na,s,.9,1\na,b,.1,.125\nb,a,.5,.6\nt,b,.3,.7\nb,c,.01,.02\nc,b,.8,.9"
    shown = {e.source + e.target: e.label for e in drawing_of(edges, ["s", "t"]).edges}
    assert shown == {
        "sa": "20%\n(40%)",
        "ab": "10%\n(12.5%)",
        "ba": "50%\n(60%)",
        "tb": "30%\n(70%)",
        "bc": "1%\n(2%)",
    }


def test_a_long_name_keeps_its_place_above_its_figures():
    seed, other = drawing_of("Ann,Maximiliane von Berg,.2,.5", ["Ann"]).nodes
    assert (seed.label, seed.detail) == ("Ann", "100%")
    assert (other.label, other.detail) == ("Maximiliane von Berg", "20% +0.30")


@pytest.mark.parametrize("parent_of", [lambda v: v - 1, lambda v: 0, lambda v: v // 3])
def test_a_large_tree_is_drawn_around_its_most_interesting_node(parent_of):
    network = two_way(1000, [(parent_of(v), v) for v in range(1, 1000)], 0.1, 0.2)
    layers = layers_of(network, 1.0 * (np.arange(1000) == 700))
    assert layers.centre == 700 and 700 in layers.position
    assert len(set(layers.position.values())) == len(layers.ties) + 1 == MAX_DRAWN
    assert all(min(tie) == parent_of(max(tie)) for tie in layers.ties)


def test_figures_round_without_misleading():
    chances = [0, 1e-9, 0.0025, 0.0096, 0.19, 0.9999, 1]
    shown = ["0%", "<0.1%", "0.2%", "1%", "19%", ">99%", "100%"]
    assert [short_percent(chance) for chance in chances] == shown
    numbers = [0, 0.012345, 2.5963, 99.96, 12345.6]
    assert [figure_of(x) for x in numbers] == ["0", "0.0123", "2.6", "100", "12,346"]
