import pandas as pd
import pytest
from playwright.sync_api import expect

from kboost.io.samples import load_sample
from kboost.model.problem import Problem
from tests.trees.cases import naive_boost


def trap_boost(*labels):
    network = load_sample("greedy-trap")
    return f"{naive_boost(Problem.of(network, ['s']), network.nodes_of(labels)):.4g}"


def test_clicks_boost_nodes_and_greedy_loses_on_the_trap(visit):
    dashboard = visit("/trees")
    own = dashboard.keyed("trees-own")
    expect(dashboard.finding).to_contain_text("With 4 boosts, Greedy-Boost adds")
    dashboard.press("Where greedy loses")
    expect(dashboard.finding).to_contain_text(f"adds {trap_boost('bait1', 'bait2')} people, only")
    expect(dashboard.finding).to_contain_text(f"DP-Boost's {trap_boost('gate1', 'gate2')}")

    dashboard.settle().click_node("tree", "gate1")
    expect(own).to_contain_text(f"Your boost adds {trap_boost('gate1')},")
    expect(dashboard.settle().hover_node("tree", "gate2")).to_contain_text("if boosted: 1.5 ")
    dashboard.click_node("tree", "gate2")
    expect(own).to_contain_text(f"Your 2 boosts add {trap_boost('gate1', 'gate2')},")
    dashboard.settle().click_node("tree", "gate1")
    expect(own).to_contain_text(f"Your boost adds {trap_boost('gate2')},")
    dashboard.settle().click_node("tree", "s")
    expect(dashboard.page.get_by_test_id("stToast")).to_contain_text("s is a seed")

    dashboard.keyed("show-Greedy-Boost").get_by_role("button").click()
    expect(own).to_contain_text(f"Your 2 boosts add {trap_boost('bait1', 'bait2')},")
    dashboard.press("Clear")
    expect(own).to_contain_text("With no boosts")


def test_a_generated_star_and_its_sweeps(visit):
    dashboard = visit("/trees")
    dashboard.choose("Shape", "Star")
    dashboard.fill("Best seeds", 1)
    # The centre is the seed, and a boost takes a leaf from 30% to 51%.
    expect(dashboard.finding).to_contain_text("With 4 boosts, Greedy-Boost adds 0.84 people")
    for title, caption, column, points in (
        ("Allowed loss ε", "Greedy-Boost has no ε", "epsilon", [0.2, 0.4, 0.6, 0.8, 1]),
        ("Size of the tree", "Star trees like this one", "nodes", [16, 31, 47, 62, 78]),
        ("Number of boosts", "This tree, with ε = 0.2", "k", [2, 4, 6, 8, 10]),
    ):
        dashboard.keyed("trees-sweep").get_by_text(title).click()
        expect(dashboard.main).to_contain_text(caption)
        table = pd.read_csv(dashboard.settle().download("csv-tree-boost"))
        assert list(table[column].unique()) == points
        assert set(table["method"]) == {"Greedy-Boost", "DP-Boost", "PRR-Boost"}
        assert list(table["boost"]) == pytest.approx(list(0.21 * table["k"]))
    dashboard.fill("Best seeds", 40)
    expect(dashboard.main).to_contain_text("40 seeds leave nobody to boost")


def test_the_loaded_network_is_used_if_it_is_a_tree_and_else_shows_a_cycle(visit):
    dashboard = visit("/trees?sample=greedy-trap&k=1")
    expect(dashboard.finding).to_contain_text(
        f"With 1 boost, Greedy-Boost adds {trap_boost('bait1')} people, as much as DP-Boost"
    )
    dashboard.fill("Number of boosts (k)", 2)
    expect(dashboard.finding).to_contain_text("pay off together")
    dashboard.choose("Network", "Scale-free network")
    expect(dashboard.finding).to_contain_text("With 4 boosts")
    dashboard.press("Loaded")
    expect(dashboard.main).to_contain_text("has a cycle")
