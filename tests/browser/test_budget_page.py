"""The Budget page. What it shows must be what the library computes."""

import re
import shutil

import pandas as pd
from playwright.sync_api import expect

import kboost
from kboost.figures.cases import worst_case_sentence
from kboost.figures.plan_sentences import answer_sentence, paying_sentence
from kboost.io.samples import SAMPLES

CUSTOMERS = SAMPLES["customers"]
PRICES = {"seed_cost": "seed price", "boost_cost": "boost price"}


def sample_plan(**options):
    settings = CUSTOMERS.settings()
    terms = {"seeds": settings.seeds, "revenue": settings.revenue} | PRICES | options
    return kboost.plan(kboost.read_network("customers"), settings.budget, **terms)


def expect_plan(dashboard, plan):
    expect(dashboard.answer).to_contain_text("".join(answer_sentence(plan)))
    expect(dashboard.keyed("stale-plan")).to_have_count(0)
    return dashboard.settle()


def printed_pages(page):
    """Chromium leaves each page's dictionary uncompressed."""
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4", prefer_css_page_size=True)))


def test_the_first_screen_has_inputs_answer_and_curve_and_one_click_hedges(visit):
    plan = sample_plan(curve=True)
    dashboard = expect_plan(visit("/budget?sample=customers", height=800), plan)
    curve = dashboard.keyed("chart-reach-by-budget")
    expect(curve).to_contain_text("Spending stops paying at")
    expect(dashboard.finding).to_contain_text(paying_sentence(plan))
    dashboard.expect_in_view(dashboard.keyed("terms"), dashboard.answer, curve)
    table = pd.read_csv(dashboard.download("csv-reach-by-budget"))
    assert table.budget.max() == 2 * plan.budget

    expect(dashboard.answer).to_contain_text("The probabilities are assumed")
    dashboard.press("What if they are wrong?")
    expect(dashboard.keyed("doubt")).to_contain_text("Linear threshold model")
    dashboard.settle().main.get_by_text("Hedge: choose a plan").click()
    hedged = sample_plan(hedge=True, sensitivity=True)
    expect_plan(dashboard, hedged)
    expect(dashboard.main).to_contain_text(worst_case_sentence(hedged, hedged.sensitivity))


def test_a_typed_amount_is_respelled_in_the_same_field_which_keeps_the_cursor(visit):
    dashboard = visit("/budget?sample=figure-1")
    field = dashboard.keyed("terms").get_by_label("Budget", exact=True)
    for typed, shown in (("3100", "3,100"), ("750,50", "750.50"), ("lots", "750.50")):
        field.fill(typed)
        field.press("Enter")
        expect(field).to_have_value(shown)
        dashboard.settle()
        expect(field).to_be_focused()
    expect(dashboard.alert).to_contain_text("lots")
    expect(dashboard.answer).to_contain_text("750.50")


def test_boost_shows_the_very_plan_and_budget_is_the_same_afterwards(visit):
    network, plan = kboost.read_network("customers"), sample_plan()
    assert plan.bought_seeds and plan.boosted
    dashboard = expect_plan(visit("/budget?sample=customers"), plan)
    dashboard.press("Open in Boost")
    dashboard.expect_answer(kboost.evaluate(network, plan.seeds, plan.boosted))
    assert list(pd.read_csv(dashboard.download("csv-boosted")).node) == plan.boosted

    expect(dashboard.answer).to_contain_text("The probabilities are assumed")
    dashboard.press("By group")
    expect(dashboard.graph("boost")).to_contain_text("North")
    dashboard.settle().press("Groups")
    expect(dashboard.keyed("group-table")).to_contain_text("North")
    dashboard.settle().press("If the chances are wrong")
    expect(dashboard.keyed("doubt")).to_contain_text("Half the chances")
    dashboard.settle().go_to("Budget")
    expect_plan(dashboard, plan)


def test_from_two_files_to_a_comparison_a_short_report_and_a_scenario(visit, cold_server, tmp_path):
    network = kboost.read_network(CUSTOMERS.path, nodes=CUSTOMERS.node_path)
    lean, rich = (kboost.plan(network, budget, revenue=25, **PRICES) for budget in (600, 1500))
    dashboard = visit("/network")
    dashboard.upload("network-file", CUSTOMERS.path)
    expect(dashboard.sidebar).to_contain_text(f"{network.m:,} edges")
    dashboard.settle().press("Node table")
    dashboard.upload("node-file", CUSTOMERS.node_path)
    expect(dashboard.main).to_contain_text("In use: customers.csv")
    dashboard.settle().go_to("Budget")
    typed = {"Budget": 600, "Revenue a head": "$25"}
    typed |= {"Cost of a seed": "seed price", "Cost of a boost": "Boost price"}
    for label, text in typed.items():  # as an analyst would, without waiting for each answer
        dashboard.fill(label, text)
    expect_plan(dashboard, lean).press("Pin this plan")
    dashboard.fill("Name of the plan", "Lean <b>")
    dashboard.press("Pin")
    expect(dashboard.keyed("pinned-0")).to_contain_text("Lean <b> has the same people")
    dashboard.settle().fill("Budget", 1500)
    expect_plan(dashboard, rich)
    expect(dashboard.keyed("pinned-0")).to_contain_text("reaches less far than this plan")
    compared = pd.read_csv(dashboard.download("csv-side-by-side"))
    assert list(compared.cost) == [rich.cost, lean.cost]
    difference = lean.spread.mean - rich.spread.mean
    assert abs(compared.difference[1] - difference) < 0.05 * rich.spread.mean
    changes = pd.read_csv(dashboard.download("csv-changes")).query("change == 'dropped'")
    dropped = {*rich.seeds} - {*lean.seeds} | {*rich.boosted} - {*lean.boosted}
    assert set(changes.node) == dropped

    actions = shutil.copy(dashboard.download("export-csv"), tmp_path / "handed over.csv")
    listed = pd.read_csv(actions)
    assert listed.price.sum() == rich.cost and listed.region.notna().all()
    sheets = pd.read_excel(dashboard.download("export-xlsx").open("rb"), None)
    assert any(sheet.shape == listed.shape for sheet in sheets.values())
    dashboard.upload("plan-file", actions)
    expect(dashboard.keyed("pinned-1")).to_contain_text("handed over has the same people")
    shown = dashboard.settle().keyed("side-by-side").locator("td").all_inner_texts()
    saved = shutil.copy(dashboard.download("export-scenario"), tmp_path / "spring.kboost")

    report = shutil.copy(dashboard.download("export-html"), tmp_path / "report.html")
    paper = dashboard.context.new_page()
    paper.goto(report.as_uri())
    for words in ("".join(answer_sentence(rich)), "Half the", "North", "Lean <b>"):
        expect(paper.locator("body")).to_contain_text(words)
    assert printed_pages(paper) in (1, 2)
    paper.evaluate("document.body.style.minHeight = '100cm'")
    assert printed_pages(paper) > 2  # so the count can fail

    fresh = visit("/budget?sample=figure-1", server=cold_server())
    fresh.press("Save or open")
    fresh.upload("open-scenario", saved)
    expect_plan(fresh, rich).press("Side by side")
    expect(fresh.keyed("side-by-side").locator("td")).to_have_text(shown)
    for label, text in {"Budget": "1,500", "Cost of a seed": "seed price"}.items():
        expect(fresh.keyed("terms").get_by_label(label, exact=True)).to_have_value(text)
