import pandas as pd
import pytest
from playwright.sync_api import expect

from kboost.io.samples import load_sample
from tests import naive


def node_id(label):
    return str(load_sample("figure-2").index[label])


def expect_values(dashboard, f, lower_bound):
    expect(dashboard.keyed("prr-f")).to_contain_text(f"= {f}")
    expect(dashboard.keyed("prr-f-lower")).to_contain_text(f"= {lower_bound}")


def choose_root(dashboard, label):
    """`Dashboard.choose` ends with Escape, which would empty this box again."""
    box = dashboard.settle().page.get_by_role("combobox", name="Root")
    box.click()
    box.fill(label)
    dashboard.page.get_by_role("option", name=label, exact=True).click()


def test_a_teacher_steps_through_figure_2_and_boosts_by_clicking(visit):
    dashboard = visit("/prr_graphs")
    slide, outcome = dashboard.keyed("prr-slide"), dashboard.keyed("prr-outcome")
    expect(slide).to_contain_text("Step 1 of 17")
    assert len(dashboard.node_ids("step-right")) == 12
    dashboard.press("Next")
    expect(slide).to_contain_text("d = 0 for v0, v1 and v2")
    dashboard.settle().press("Verdict")
    expect(slide).to_contain_text("This sample is boostable")
    expect(slide).to_contain_text("9 nodes and 13 edges")
    dashboard.settle().press("Critical nodes")
    expect(slide).to_contain_text("Here: v1 and v3.")
    assert len(dashboard.settle().node_ids("step-right")) == 6

    expect_values(dashboard, 0, 0)
    dashboard.click_node("boost-left", node_id("v1"))
    expect_values(dashboard, 1, 1)
    dashboard.settle().click_node("boost-right", node_id("v1"))
    expect_values(dashboard, 0, 0)
    dashboard.settle().press("Show two that work only together")
    expect(outcome).to_contain_text("they work only together")
    expect_values(dashboard, 1, 0)

    dashboard.settle().press("The nodes you clicked")
    expect(dashboard.finding).to_contain_text("boosting v2 and v5")
    network = load_sample("figure-2")
    seeds, pair = network.nodes_of(["v7", "v9"]), network.nodes_of(["v2", "v5"])
    exact = naive.spread(network, seeds, pair) - naive.spread(network, seeds)
    last = pd.read_csv(dashboard.settle().download("csv-prr-convergence")).iloc[-1]
    assert last["truth"] == pytest.approx(exact)
    assert last["boost"] == pytest.approx(exact, rel=0.02)


def test_samples_of_the_visitors_network_show_its_labels_as_typed(visit, cold_server, tmp_path):
    seed, middle, root = "<b>x</b>", "![a](b)", "$x$"
    file = tmp_path / "markup.csv"
    rows = [f"{seed},{middle},0,1", f"{middle},{root},0,1", f"{seed},other,1,1"]
    file.write_text("\n".join(["source,target,p,p_boosted", *rows]))
    dashboard = visit("/prr_graphs", server=cold_server(KBOOST_OPEN=file))
    slide = dashboard.keyed("prr-slide")
    dashboard.press("Your network")
    expect(slide).to_contain_text(f"One person, {middle}, is the root")
    choose_root(dashboard, root)
    expect(dashboard.main).to_contain_text(f"No boostable sample turned up for the root '{root}'")

    dashboard.settle().fill("Number of boosts (k)", 2)
    expect(slide).to_contain_text(f"One person, {root}, is the root")
    dashboard.settle().press("Verdict")
    expect(slide).to_contain_text(f"the seed {seed} needs 2")
    dashboard.settle().press("Show two that work only together")
    expect(dashboard.keyed("prr-outcome")).to_contain_text(f"You boost {middle} and {root}.")
    expect(dashboard.finding).to_contain_text(f"boosting {middle} and {root} reaches 2")
