import pandas as pd
import pytest
from playwright.sync_api import expect

from kboost.io.samples import load_sample
from kboost.model.problem import Problem
from tests.browser.lessons import expect_step
from tests.trees.cases import naive_boost


def trap_boost(*labels):
    network = load_sample("greedy-trap")
    return f"{naive_boost(Problem.of(network, ['s']), network.nodes_of(labels)):.4g}"


def test_clicks_boost_nodes_and_greedy_loses_on_the_trap(visit):
    dashboard = visit("/trees", height=800)
    own = dashboard.keyed("trees-own")
    expect(dashboard.finding).to_contain_text("With 3 boosts, Greedy-Boost adds")
    assert len(dashboard.node_ids("tree")) == 15
    dashboard.settle().expect_in_view(dashboard.finding, dashboard.graph("tree"))
    dashboard.press("Where greedy loses")
    expect(dashboard.finding).to_contain_text(f"adds {trap_boost('bait1', 'bait2')} people, only")
    expect(dashboard.finding).to_contain_text(f"DP-Boost's {trap_boost('gate1', 'gate2')}")
    dashboard.settle().expect_in_view(dashboard.finding, dashboard.graph("tree"))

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


def test_present_steps_through_greedys_picks_to_the_better_pair(visit):
    dashboard = visit("/trees?example=greedy-trap&present=1&step=2", height=720)
    slide = dashboard.keyed("slide")
    for step, text in (
        (2, f"adds {trap_boost('bait1')} people"),
        (3, f"together add {trap_boost('bait1', 'bait2')}"),
        (4, f"DP-Boost's {trap_boost('gate1', 'gate2')}"),
    ):
        expect_step(dashboard, step)
        expect(slide).to_contain_text(text)
        dashboard.settle().expect_in_view(slide, dashboard.graph("tree"))
        dashboard.page.keyboard.press("ArrowRight")
    dashboard.settle().click_node("tree", "gate2")
    expect(slide).to_contain_text(f"Your boost adds {trap_boost('gate1')},")
    dashboard.settle().press("Next")  # from a click on the last step, back to that step
    expect(slide).to_contain_text("DP-Boost weighs all sets")


def test_a_generated_star_and_its_sweeps(visit):
    dashboard = visit("/trees")
    dashboard.press("Shape and size")
    dashboard.page.get_by_role("combobox", name="Shape").click()
    dashboard.page.get_by_role("option", name="Star").click()
    # The centre is the seed, and a boost takes a leaf from 30% to 51%.
    expect(dashboard.finding).to_contain_text("With 3 boosts, Greedy-Boost adds 0.63 people")
    dashboard.settle().press("Shape and size")
    for title, caption, column, points in (
        ("Allowed loss ε", "Greedy-Boost has no ε", "epsilon", [0.2, 0.4, 0.6, 0.8, 1]),
        ("Size of the tree", "Star trees like this one", "nodes", [8, 15, 23, 30, 38]),
        ("Number of boosts", "This tree, with ε = 0.2", "k", [2, 3, 5, 6, 8]),
    ):
        dashboard.keyed("trees-sweep").get_by_text(title).click()
        expect(dashboard.main).to_contain_text(caption)
        table = pd.read_csv(dashboard.settle().download("csv-tree-boost"))
        assert list(table[column].unique()) == points
        assert set(table["method"]) == {"Greedy-Boost", "DP-Boost", "PRR-Boost"}
        assert list(table["boost"]) == pytest.approx(list(0.21 * table["k"]))
    dashboard.press("Shape and size")
    dashboard.page.get_by_role("spinbutton", name="Seeds").fill("40")
    dashboard.page.keyboard.press("Enter")
    expect(dashboard.main).to_contain_text("40 seeds leave nobody to boost")


def test_the_loaded_network_is_used_if_it_is_a_tree_and_else_shows_a_cycle(visit):
    dashboard = visit("/trees?sample=greedy-trap&k=1")
    expect(dashboard.finding).to_contain_text(
        f"With 1 boost, Greedy-Boost adds {trap_boost('bait1')} people, as much as DP-Boost"
    )
    dashboard.fill("Number of boosts (k)", 2)
    expect(dashboard.finding).to_contain_text("pay off together")
    dashboard.choose("Network", "Scale-free network")
    expect(dashboard.finding).to_contain_text("With 3 boosts")
    dashboard.press("Your network")
    expect(dashboard.main).to_contain_text("has a cycle")
