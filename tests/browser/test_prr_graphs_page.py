import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from kboost.io.revise import load_scenario
from kboost.io.samples import load_sample
from tests import naive
from tests.browser.lessons import address, click_edge, expect_step


def node_id(label):
    return str(load_sample("figure-2").index[label])


def expect_values(dashboard, f, lower_bound):
    expect(dashboard.keyed("slide")).to_contain_text(re.compile(rf"= {f}\..*= {lower_bound}\."))


def expect_lesson_in_view(dashboard):
    pictures = (dashboard.graph(f"step-{part}") for part in ("left", "right", "legend"))
    dashboard.settle().expect_in_view(
        dashboard.keyed("step-bar"), dashboard.keyed("slide"), *pictures
    )


def choose_root(dashboard, label):
    """`Dashboard.choose` ends with Escape, which would empty this box again."""
    box = dashboard.settle().page.get_by_role("combobox", name="Root")
    box.click()
    box.fill(label)
    dashboard.page.get_by_role("option", name=label, exact=True).click()


def test_a_teacher_steps_through_figure_2_and_boosts_by_clicking(visit):
    dashboard = visit("/prr_graphs", height=800)
    slide = dashboard.keyed("slide")
    expect(slide).to_contain_text("Step 1 of 18")
    expect_lesson_in_view(dashboard)
    assert len(dashboard.node_ids("step-right")) == 12
    dashboard.press("Next")
    expect(slide).to_contain_text("d = 0 for v0, v1 and v2")
    dashboard.settle().press("Verdict")
    expect(slide).to_contain_text("This sample is boostable")
    expect(slide).to_contain_text("9 nodes and 13 edges")
    dashboard.settle().press("Critical nodes")
    expect(slide).to_contain_text("Here: v1 and v3.")
    assert len(dashboard.settle().node_ids("step-right")) == 6

    dashboard.press("What if?")
    expect_values(dashboard, 0, 0)
    dashboard.settle().click_node("step-left", node_id("v1"))
    expect_values(dashboard, 1, 1)
    dashboard.settle().click_node("step-right", node_id("v1"))
    expect_values(dashboard, 0, 0)
    dashboard.settle().press("Show teamwork")
    expect(slide).to_contain_text("they work only together")
    expect_values(dashboard, 1, 0)
    expect_lesson_in_view(dashboard)

    dashboard.settle().press("The nodes you clicked")
    expect(dashboard.finding).to_contain_text("boosting v2 and v5")
    network = load_sample("figure-2")
    seeds, pair = network.nodes_of(["v7", "v9"]), network.nodes_of(["v2", "v5"])
    exact = naive.spread(network, seeds, pair) - naive.spread(network, seeds)
    last = pd.read_csv(dashboard.settle().download("csv-prr-convergence")).iloc[-1]
    assert last["truth"] == pytest.approx(exact)
    assert last["boost"] == pytest.approx(exact, rel=0.02)


def test_present_opens_from_a_cold_link_and_follows_keys_and_clicks(visit, cold_server):
    dashboard = visit("/prr_graphs?present=1&step=2", server=cold_server(), height=720)
    slide, keyboard = dashboard.keyed("slide"), dashboard.page.keyboard
    expect_step(dashboard, 2)
    expect(dashboard.sidebar).to_be_hidden()
    assert dashboard.graph("step-left").evaluate("graph => graph.view.fontSize") >= 18
    expect_lesson_in_view(dashboard)
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
        keyboard.press(key)  # quickly, and none may be lost
    expect_step(dashboard, 4)
    for stage in ("Coins", "Verdict", "Compress", "Critical nodes", "What if?"):
        dashboard.settle().press(stage)
        expect(dashboard.keyed("step-bar").get_by_role("radio", name=stage)).to_be_checked()
        expect_lesson_in_view(dashboard)

    edge = f"{node_id('v4')}>{node_id('v1')}"
    click_edge(dashboard, "step-left", edge)
    expect(slide).to_contain_text("This sample is boostable, and v3 is critical")
    click_edge(dashboard.settle(), "step-left", edge)
    expect(slide).to_contain_text("This sample is activated")
    expect(dashboard.page).to_have_url(re.compile("edges=v4-v1-live"))
    dashboard.settle().press("Reset")
    expect(slide).to_contain_text("v1 and v3 are critical")

    dashboard.settle().press("Present")
    expect(dashboard.sidebar).to_be_visible()
    dashboard.settle()
    keyboard.press("ArrowLeft")  # with the focus still on the switch
    expect_step(dashboard, 17)
    assert "present" not in address(dashboard)


def type_in_first_row(dashboard, share_of_width, text):
    grid = dashboard.page.get_by_test_id("data-grid-canvas")
    place = {"x": share_of_width * grid.bounding_box()["width"], "y": 50}
    grid.dblclick(position=place, force=True)
    dashboard.page.locator(".gdg-input").fill(text)
    dashboard.page.keyboard.press("Enter")


def test_figure_2_is_edited_by_hand_and_then_is_a_network_like_any_other(visit):
    dashboard = visit("/prr_graphs")
    dashboard.press("Edit by hand")
    expect(dashboard.graph("editor")).to_be_visible()
    type_in_first_row(dashboard, 0.15, "Ann")  # in place of v0, in v0 → r
    expect(dashboard.page.get_by_role("dialog")).to_contain_text("now uses figure-2-edited")
    assert "Ann" in dashboard.settle().node_ids("editor")
    type_in_first_row(dashboard, 0.62, "50")
    expect(dashboard.alert).to_contain_text("For 50 in 100, type 50%")
    type_in_first_row(dashboard.settle(), 0.62, "30%")
    expect(dashboard.alert).to_have_count(0)
    dashboard.settle().press("Done")
    expect(dashboard.page.get_by_role("button", name="Draw another")).to_be_visible()
    dashboard.settle().go_to("Boost")
    expect(dashboard.sidebar).to_contain_text("13 people, 16 edges, 2 seeds")
    dashboard.settle().press("Save or open")
    saved = load_scenario(dashboard.download("save-scenario")).network.to_networkx()
    assert saved.edges["Ann", "r"] == {"p": 0.3, "p_boosted": 0.84}
    assert not saved.has_edge("v0", "r")


def test_samples_of_the_visitors_network_show_its_labels_as_typed(visit, cold_server, tmp_path):
    seed, middle, root = "<b>x</b>", "![a](b)", "$x$"
    file = tmp_path / "markup.csv"
    rows = [f"{seed},{middle},0,1", f"{middle},{root},0,1", f"{seed},other,1,1"]
    file.write_text("\n".join(["source,target,p,p_boosted", *rows]))
    dashboard = visit("/prr_graphs", server=cold_server(KBOOST_OPEN=file))
    slide = dashboard.keyed("slide")
    dashboard.press("Your network")
    expect(slide).to_contain_text(f"One person, {middle}, is the root")
    choose_root(dashboard, root)
    expect(dashboard.main).to_contain_text(f"No boostable sample turned up for the root '{root}'")

    dashboard.settle().fill("Number of boosts (k)", 2)
    expect(slide).to_contain_text(f"One person, {root}, is the root")
    dashboard.settle().press("Verdict")
    expect(slide).to_contain_text(f"the seed {seed} needs 2")
    dashboard.settle().press("What if?")
    dashboard.press("Show teamwork")
    expect(slide).to_contain_text(f"You boost {middle} and {root}.")
    expect(dashboard.finding).to_contain_text(f"boosting {middle} and {root} reaches 2")
    assert not {"root", "boost"} & address(dashboard).keys()  # own names stay out of the history
