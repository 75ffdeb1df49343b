"""The paper's split and comparison. What they show must be what the library computes."""

import re

import pandas as pd
from playwright.sync_api import expect

import kboost
from kboost.studies.budget.allocate import allocate_budgets

SAMPLE = "figure-2"  # small enough for every figure to be exact, and quick


def click_mark(dashboard, chart, mark):
    """A real click on the middle of a mark, once plotly has noticed the pointer there."""
    chart = dashboard.keyed(f"chart-{chart}")
    chart.evaluate("chart => chart.scrollIntoView({block: 'center'})")
    mark(chart).hover(force=True)
    expect(chart.locator(".hovertext")).to_be_visible()
    dashboard.page.mouse.down()
    dashboard.page.mouse.up()


def test_budget_tries_splits_on_demand_and_sends_a_chosen_one_to_boost(visit):
    network = kboost.read_network(SAMPLE)
    dashboard = visit(f"/budget?sample={SAMPLE}")
    dashboard.fill("Cost of a boost", 100)
    dashboard.settle().fill("Budget", 50)
    expect(dashboard.alert).to_contain_text("buys nothing")
    dashboard.settle().fill("Budget", 500)
    expect(dashboard.answer).to_contain_text("Spend 500 on")
    dashboard.settle().press("Seeds or boosts")
    expect(dashboard.main).to_contain_text("on seeds, the plan wins")
    own_splits = pd.read_csv(dashboard.settle().download("csv-seeds-or-boosts"))
    assert list(own_splits.seed_spend) == [0, 100, 200, 300, 400, 500]
    assert own_splits.gain[0] == 0  # without a seed, nobody starts
    dashboard.main.get_by_text("The paper’s experiment").click()
    dashboard.press("Try the splits")
    results = allocate_budgets(network, [1, 2, 3, 4, 5], [0.5, 1, 2, 4])
    by_terms = {(result.budget, result.cost_ratio): result for result in results}
    own, plan = by_terms[5, 1], dashboard.keyed("plan")
    expect(dashboard.keyed("best-split")).to_contain_text(own.summary())
    dashboard.settle()
    table = pd.read_csv(dashboard.download("csv-budget-splits"))
    assert (table.seeds + table.boosts / table.cost_ratio <= 5).all()
    assert set(table.cost_ratio) == {0.5, 1, 2, 4}

    def second_split(chart):
        return chart.locator(".scatterlayer .trace").first.locator(".point").nth(1)

    click_mark(dashboard, "budget-splits", second_split)
    expect(plan).to_contain_text(own.outlook(own.splits[1]))
    dashboard.settle()
    cell = by_terms[3, 4]  # the twelfth, going up each column in turn
    click_mark(dashboard, "budget-map", lambda chart: chart.locator(".point").nth(11))
    expect(plan).to_contain_text(cell.outlook(cell.best))
    dashboard.settle()
    click_mark(dashboard, "budget-splits", second_split)  # the same point can be chosen again
    expect(plan).to_contain_text(own.outlook(own.splits[1]))
    dashboard.settle()

    seeds, boosted = own.plan(own.splits[1])
    assert list(pd.read_csv(dashboard.download("csv-plan-boosts")).node) == boosted
    dashboard.press("Open this split in Boost")
    expect(dashboard.page).to_have_title("Boost · kboost")
    expect(dashboard.page).to_have_url(re.compile(f"seeds={'(,|%2C)'.join(seeds)}&k=3"))
    dashboard.expect_answer(kboost.evaluate(network, seeds, boosted))


def test_compare_ranks_the_methods_and_sweeps_beta(visit):
    network = kboost.read_network(SAMPLE)
    dashboard = visit(f"/compare?sample={SAMPLE}&k=2")
    assert set(pd.read_csv(dashboard.download("csv-methods-gain")).k) == {1, 2, 4}
    dashboard.press("Influential seeds")
    expect(dashboard.main.get_by_text("How many seeds")).to_be_visible()
    dashboard.fill("How many seeds", 3)
    seeds = kboost.select_seeds(network, 3).seeds
    result = kboost.compare(network, seeds, 2)
    expect(dashboard.finding).to_contain_text(result.summary())
    row = dashboard.keyed("method-picks").get_by_role("row", name="PageRank")
    expect(row).to_contain_text(", ".join(result.boosted["pagerank"]))
    picks = pd.read_csv(dashboard.settle().download("csv-method-picks"))
    assert picks.groupby("method").node.agg(list).to_dict() == result.boosted

    dashboard.keyed("compare-against").get_by_text("Strength of a boost (β)").click()
    expect(dashboard.keyed("chart-methods-time")).to_contain_text("Strength of a boost (β)")
    table = pd.read_csv(dashboard.settle().download("csv-methods-time"))
    assert (set(table.beta), table.method.nunique()) == ({1.5, 2, 3, 5}, 7)
