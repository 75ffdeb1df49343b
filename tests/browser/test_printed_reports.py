"""The reports, as Chromium prints them."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest

import kboost
from kboost.figures.network.excerpt import Atlas
from kboost.figures.report.page import report_html
from kboost.figures.report.plan_page import plan_report_html
from kboost.model.plan import ComparedPlan, Outcomes, ProfileRow, Rival, RuleCost
from kboost.model.results import Estimate, Group
from tests.io.test_saving import example_with_plans

LONG = "<b>Wolfeschlegelsteinhausen</b> WWW & Sons, " * 12
HUGE = Estimate(1_234_567_890.0, 1_234_000_000.0, 1_235_000_000.0)
RULE = "at least 15% of the budget for each region"
RIVALS = ("Doing nothing", "The most connected, with coupons for their friends", "Rich", "Random")
RIVAL = dict.fromkeys(("spread", "gain", "net_gain", "lead"), HUGE) | {"seed_spend": 0}


def crowded():
    """A plan in which everything that can be long, or many, is."""
    names = [f"{LONG}{number}" for number in range(60)]
    network = kboost.read_network(list(itertools.pairwise(names)), name=LONG, probability=0.5)
    network = replace(network, attributes={"id": tuple(f"{n}{'W' * 40}" for n in range(60))})
    example = example_with_plans()
    share = Estimate(0.5, 0.4, 0.6)
    plan = replace(
        example.plan,
        free_seeds=names[:20],
        bought_seeds=names[20:25],
        boosted=names[25:],
        prices=np.full(40, 1_234_567.89),
        adds=np.tile([1_234_567.0, 1_234_000.0, 1_235_000.0], (40, 1)),
        spread=HUGE,
        gain=HUGE,
        notes=[f"Note {n} changes what one of the figures means. " * 4 for n in range(9)],
        budget=2e9,
        spend=Outcomes(1e9, 2e9, 3e9),
        spend_by_group={f"{LONG}{n}": 1e7 for n in range(90)},
        rules=[RULE] * 4,
        rule_costs=[RuleCost(RULE, True, HUGE, HUGE)] * 2,
        rivals=[Rival(name=name, seeds=25, boosts=35, cost=1e9, **RIVAL) for name in RIVALS],
        profile=[ProfileRow(trait=LONG, seeds=1, boosts=2, everyone=3)] * 6,
        groups=[
            Group(f"{LONG}{n}", 100_000, Estimate.exactly(n / 99), share, 5) for n in range(90)
        ],
    )
    settings = replace(
        example.settings, groups=LONG, boost_cost=LONG, seed_cost=LONG, already_boosted=("a",)
    )
    figures = {
        "seeds": 25,
        "boosts": 35,
        "cost": 1e9,
        "spread": HUGE,
        "lead": HUGE,
        "net": HUGE,
        "net_lead": HUGE,
    }
    rival = ComparedPlan(name=LONG, sign=1, added=[], dropped=[], notes=[], **figures)
    return network, settings, plan, [rival] * 9


def pages_of(browser, html, paper):
    with browser.new_context() as context:
        page = context.new_page()
        page.set_content(html)
        # Chromium would shrink a page that is too wide, and so hide that it is too long.
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 680, "height": 900})
        assert page.evaluate("document.documentElement.scrollWidth") <= 680
        return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_most_crowded_plan_prints_on_two_pages(browser, paper):
    assert pages_of(browser, plan_report_html(*crowded()), paper) == 2


@pytest.mark.parametrize("notes", [0, 2, 5])
def test_fewer_notes_leave_room_for_more_rows_and_never_a_third_page(browser, notes):
    network, settings, plan, compared = crowded()
    html = plan_report_html(network, settings, replace(plan, notes=plan.notes[:notes]), compared)
    assert pages_of(browser, html, "Letter") == 2


def test_hundreds_of_boosts_print_on_three_pages(browser):
    network = kboost.read_network("customers")
    settings = kboost.Scenario(network).settings
    result = kboost.evaluate(network, ["C0946"], network.labels[:600], runs=200, groups="region")
    html = report_html(Atlas(network).around_result(result), settings, result)
    assert all(label in html for label in result.boosted)
    assert pages_of(browser, html, "Letter") <= 3
