import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import kboost
from kboost.figures import sentences
from kboost.io.samples import DEFAULT_SAMPLE, SAMPLES

SAMPLE = SAMPLES[DEFAULT_SAMPLE]


def default_boost(k=SAMPLE.k, **options):
    return kboost.boost(kboost.read_network(DEFAULT_SAMPLE), SAMPLE.seeds, k, **options)


def test_it_opens_on_a_finished_answer_whose_picture_stays_put(visit):
    dashboard, result = visit("/?sample=scale-free", theme="dark"), default_boost()
    dashboard.expect_answer(result)
    expect(dashboard.answer).to_contain_text(sentences.proof_sentence(result))
    expect(dashboard.finding).to_contain_text(f"Boost “{result.boosted[0]}”")
    expect(dashboard.graph("boost")).to_contain_text("Gain in chance of being reached")
    expect(dashboard.main).not_to_contain_text("only a part")
    table = pd.read_csv(dashboard.download("csv-boosted"), dtype={"node": str})
    assert table["node"].tolist() == result.boosted
    curve = pd.read_csv(dashboard.download("csv-gain-by-boosts"))
    assert curve["boost"].tolist() == pytest.approx(result.curve[:, 0])

    place = dashboard.node_position("boost", "40")
    dashboard.fill("Number of boosts (k)", 3)
    dashboard.expect_answer(default_boost(3))
    assert dashboard.node_position("boost", "40") == place
    dashboard.graph("boost").get_by_role("button", name="Zoom in").click()
    zoomed = dashboard.node_position("boost", "40")
    dashboard.fill("Strength of a boost (β)", 3)
    dashboard.expect_answer(default_boost(3, beta=3))
    assert dashboard.node_position("boost", "40") == zoomed != place


def test_a_click_explains_a_node_and_changes_the_sets(visit):
    dashboard = visit("/?sample=figure-1")
    panel, own = dashboard.keyed("node-panel"), dashboard.keyed("own-score")
    dashboard.click_node("boost", "v0")
    expect(panel).to_contain_text("20% without boosts, 40% with. Both are exact.")
    expect(panel).to_contain_text("0.22 more people (exact). Of that, 9.1% is passed on")
    expect(panel).to_contain_text("“v1” (+2)")

    dashboard.settle().click_node("boost", "v1")
    expect(panel).to_contain_text("One more boost here would reach 0.04 more people")
    dashboard.press("Add to my set")
    expect(own).to_contain_text("reaches 0.02 more people (exact). That is 9.1% of the gain")
    dashboard.press("Drop from my set")
    expect(own).to_have_count(0)
    dashboard.press("Make a seed")
    expect(dashboard.answer).to_contain_text(
        "0.2 more people on average (exact), on top of the 2.2"
    )
    expect(dashboard.page).to_have_url(re.compile("seeds=s,v1&"))

    dashboard.settle().press("Close")
    dashboard.settle().keyed("ranking").get_by_role("cell", name="v0").click()
    expect(panel.get_by_role("heading")).to_have_text("v0")
    dashboard.settle().press("Close")
    dashboard.fill("Look up a person", "v9")
    expect(dashboard.alert).to_contain_text("Unknown person 'v9'")
    dashboard.settle().fill("Look up a person", "s")
    expect(panel).to_contain_text("A seed is convinced from the start.")


def test_one_campaign_plays_round_by_round(visit):
    dashboard = visit("/?sample=scale-free")
    dashboard.press("Play one campaign")
    caption = dashboard.graph("boost").locator(".caption")
    last = re.compile(r"Round (\d+) of \1: (\d+) reached without boosts, (\d+) with\.")
    expect(caption).to_have_text(last)
    _, before, after = map(int, last.fullmatch(caption.inner_text()).groups())
    expect(dashboard.main).to_contain_text(f"the boosts reach {after - before} more")
    assert after > before

    dashboard.graph("boost").get_by_role("slider").fill("0")
    expect(caption).to_have_text("The start: 3 reached without boosts, 3 with.")
    dashboard.graph("boost").get_by_role("button", name="Play").click()
    expect(caption).to_contain_text("Round")
    number = int(re.search(r"Campaign (\d+)", dashboard.main.inner_text())[1])
    dashboard.press("Play another")
    expect(dashboard.main).to_contain_text(f"Campaign {number + 1}.")


def test_answers_and_pictures_are_in_view_and_a_phone_gets_the_list_first(visit):
    dashboard = visit("/compare", height=800)
    table = dashboard.keyed("method-table")
    dashboard.expect_in_view(dashboard.answer, table, dashboard.keyed("chart-methods"))
    for title in ("Ascent", "PRR-Boost", "PRR-Boost-LB"):
        expect(table.get_by_role("cell", name=title, exact=True)).to_be_visible()
    for path in ("/?sample=scale-free-large&deadline=2&diffusion=threshold", "/?k=10"):
        picture = dashboard.open(path).graph("boost")
        dashboard.expect_in_view(dashboard.answer, picture, picture.locator(".legend"))
    dashboard.page.set_viewport_size({"width": 420, "height": 800})
    ranking = dashboard.settle().keyed("ranking").bounding_box()
    assert ranking["y"] + ranking["height"] < picture.bounding_box()["y"]


def test_a_deadline_and_a_model_reach_the_answer_the_link_and_the_charts(visit):
    network, options = kboost.read_network("karate-club"), {"diffusion": "threshold", "deadline": 2}
    result = kboost.boost(network, ["0"], 3, **options)
    dashboard = visit("/?sample=karate-club&seeds=0&k=3")
    dashboard.press("Deadline and model")
    dashboard.press("Linear threshold")
    expect(dashboard.answer).to_contain_text("Linear threshold model")
    dashboard.settle().press("Set a deadline")
    dashboard.fill("Deadline (rounds)", 2)
    dashboard.expect_answer(result)
    expect(dashboard.answer).to_contain_text("Deadline: 2 rounds")
    expect(dashboard.answer).to_contain_text("There is no certificate")
    expect(dashboard.page).to_have_url(re.compile("(?=.*deadline=2)(?=.*diffusion=threshold)"))

    dashboard.press("Reach by round")
    rounds = pd.read_csv(dashboard.download("csv-reach-by-round"))
    assert rounds["after"].tolist() == pytest.approx(result.rounds[:, 1])
    dashboard.settle().press("Next in line")
    expect(dashboard.keyed("reserves").locator("td").first).to_have_text(
        result.next_in_line[0].node
    )
    dashboard.settle().press("Play one campaign")
    expect(dashboard.graph("boost").locator(".caption")).to_contain_text("Round 2 of 2")


def test_effort_target_and_method(visit):
    dashboard = visit("/?k=2")
    dashboard.press("Method and effort")
    dashboard.press("Thorough")
    dashboard.expect_answer(thorough := default_boost(2, epsilon=0.15))
    expect(dashboard.answer).to_contain_text(sentences.proof_sentence(thorough))
    dashboard.press("Target")
    dashboard.fill("Prove % of best", 80)
    proven = default_boost(2, certify=0.8)
    assert proven.certificate.ratio >= 0.8
    expect(dashboard.answer).to_contain_text(sentences.proof_sentence(proven))

    dashboard.settle().choose("Method", "Exact search")
    expect(dashboard.alert).to_contain_text("too large")
    if not dashboard.page.get_by_role("combobox", name="Method").is_visible():
        dashboard.keyed("methods").get_by_role("button").first.click()
    dashboard.choose("Method", "PageRank")
    dashboard.expect_answer(default_boost(2, certify=0.8, method="pagerank"))


def test_seeds_by_name_and_by_imm_and_answers_that_are_zero(visit):
    network = kboost.read_network("les-miserables")
    dashboard = visit("/?sample=les-miserables&seeds=Myriel&k=2&beta=1")
    expect(dashboard.answer).to_contain_text("With β = 1 a boost changes no probability")
    dashboard.choose("Seeds", "Javert")
    expect(dashboard.page).to_have_url(re.compile("seeds=Myriel,Javert&"))
    dashboard.settle().press("Other ways to choose")
    dashboard.press("Let kboost choose")
    dashboard.fill("Number of seeds", 3)
    dashboard.press("Choose seeds")
    seeds = ",".join(kboost.select_seeds(network, 3, beta=1).seeds)
    expect(dashboard.page).to_have_url(re.compile(f"seeds={seeds}&"))


def test_digg_from_upload_to_answer(visit, data_folder):
    dashboard = visit("/network")
    dashboard.upload("network-file", data_folder / "digg" / "graph_ic_nm.inf")
    expect(dashboard.sidebar).to_contain_text("26,707 people")
    dashboard.settle().press("Other ways to choose")
    dashboard.upload("list-file", data_folder / "digg" / "seeds50.txt")
    expect(dashboard.keyed("list-file")).to_contain_text("seeds50.txt")
    dashboard.settle().press("Use this list")
    expect(dashboard.sidebar).to_contain_text("50 seeds")
    dashboard.settle().fill("Number of boosts (k)", 100)
    dashboard.settle().go_to("Boost")
    expect(dashboard.answer).to_contain_text("Boosting these 100 people")
    numbers = re.search(
        r"reaches ([\d.]+) more.* the ([\d,]+) reached", dashboard.answer.inner_text()
    )
    assert float(numbers[1]) == pytest.approx(116, abs=4)
    assert float(numbers[2].replace(",", "")) == pytest.approx(2518, abs=15)

    drawn = dashboard.settle().node_ids("boost")
    expect(dashboard.main).to_contain_text(
        f"only a part of the network: {len(drawn)} of its 26,707"
    )
    boosted = pd.read_csv(dashboard.download("csv-boosted"), dtype=str)["node"]
    assert set(boosted[:20]) <= set(drawn)
