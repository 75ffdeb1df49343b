"""What an answer says on each kind of probabilities, in the terminal, a notebook and the report."""

import io
import re
from dataclasses import replace

import pandas as pd
import pytest

import kboost
from kboost.cli.summaries import plan_lines
from kboost.figures.outline.as_text import text_lines
from kboost.figures.outline.blocks import only
from kboost.figures.outline.plans import plan_outline
from kboost.figures.report.plan_page import plan_report_html
from kboost.figures.report.workbook import plan_workbook
from kboost.io.scenario import Scenario, scenario_bytes
from kboost.model.fitted.findings import FAILED, Backtest, Check, Findings
from kboost.model.ingest.origin import Origin
from kboost.model.plan import ComparedPlan, CurvePoint, Outcomes, Rival, RuleCost, Sensitivity
from kboost.model.results import Estimate, Forecast
from kboost.model.settings import Settings
from tests.figures.outline.test_renderers import Page

EDGES = b"source,target,p\ns,a,0.5\na,b,0.5\n"
TERMS = {"budget": 10, "boost_cost": 10, "revenue": 1000}
exactly = Estimate.exactly


def everywhere(network, plan, compared=(), **options):
    """The words of the terminal, the report, the workbook and a notebook."""
    settings = Settings(**TERMS, **options)
    book = pd.read_excel(io.BytesIO(plan_workbook(network, settings, plan, compared)), "summary")
    return [
        "\n".join(plan_lines(network, settings, plan, compared)),
        Page(plan_report_html(network, settings, plan, compared)).text,
        "\n".join(book.value),
        Page(plan._repr_html_()).text,
    ]


@pytest.fixture(scope="module")
def network():
    return kboost.read_network(EDGES, beta=3)


@pytest.fixture(scope="module")
def plan(network):
    """Boosting a lifts the spread from 1.75 to 1 + 0.875 · 1.5, by 0.5625."""
    return kboost.plan(network, seeds=["s"], **TERMS)


def test_the_files_own_probabilities_give_a_plain_answer(network, plan):
    for text in everywhere(network, plan):
        assert "win 0.5625 extra buyers on average (exact), on top of 1.75 who would" in text
        assert "the net gain over doing nothing is 552.5 (exact)" in text
        assert "What-if" not in text and "is assumed" not in text


def test_a_default_beta_is_assumed_and_nothing_on_it_is_exact():
    network = kboost.read_network(EDGES)
    for text in everywhere(network, kboost.plan(network, seeds=["s"], **TERMS)):
        assert "0.375 extra buyers" in text and "(β = 2) is assumed" in text
        assert "(exact)" not in text


@pytest.mark.parametrize("sensitivity", [False, True])
def test_assumed_probabilities_give_a_rounded_what_if_with_its_range(sensitivity):
    network = kboost.read_network(EDGES, probability=0.5, beta=3)
    plan = kboost.plan(network, seeds=["s"], sensitivity=sensitivity, **TERMS)
    for text in everywhere(network, plan):
        assert "What-if: Spend 10 on 1 boost to win about 0.56 extra buyers" in text
        assert "net gain over doing nothing is about 550." in text
        # At half the chances the gain is (1 − 0.75³ − 0.25) · 1.25, and at double there is none.
        assert "the gain is 0 to 0.56 people, and the net gain −10 to 550." in text
        assert "At double it is smaller" in text
        assert "kboost fit" in text and "History page" in text
        assert "(exact)" not in text and "95% interval" not in text


def test_learned_probabilities_keep_their_caveat_also_in_a_saved_scenario(network):
    learned = kboost.learn_probabilities(network, b"user,item,time\ns,x,1\na,x,2\ns,y,3\n")
    plan = kboost.plan(learned, seeds=["s"], **TERMS)
    saved = kboost.load_scenario(scenario_bytes(Scenario(learned, plan=plan)))
    for text in (*everywhere(saved.network, saved.plan), learned._repr_html_()):
        assert "overstates" in text and "kboost fit" in text


def test_with_values_the_answer_has_both_buyers_and_money(network):
    plan = kboost.plan(network, seeds=["s"], values={"a": 1, "b": 80}, **TERMS)
    for text in everywhere(network, plan, values=(("a", 1), ("b", 80))):
        assert "0.5625 extra buyers, worth 15.375" in text


def test_a_real_campaigns_options_are_stated(network):
    options = {"organic": 0.02, "acceptance": (("s", 0.5),), "customers": ("b",)}
    plan = kboost.plan(network, seeds=["s"], **options, **TERMS)
    for text in everywhere(network, plan, **options):
        assert "Buying alone: 2%. Seeds who take part: by person. 1 customer already." in text


def test_a_forecast_leads_with_the_fits_warnings_and_every_table_repeats_it(plan):
    check = Check("Friends", FAILED, "Your history shows no sign that friends matter.")
    backtest = Backtest(
        held_out="the last launch",
        actual=26,
        forecast=Estimate(19, 9, 40),
        assumed=80,
        friends_help=False,
        friends_z=0,
        timeline=(),
    )
    findings = Findings(launches=4, purchases=900, checks=(check,), backtest=backtest)
    half = exactly(plan.gain.mean / 2)
    rival = Rival(
        name="A random choice",
        seeds=0,
        boosts=1,
        cost=10,
        seed_spend=0,
        spread=exactly(1.75 + half.mean),
        gain=half,
        net_gain=exactly(1000 * half.mean - 10),
        lead=exactly(1000 * half.mean),
    )
    own = {"spread": plan.spread, "spread_before": plan.spread_before, "net": plan.net}
    fitted = replace(
        plan,
        forecast=Forecast(Estimate(0.5625, 0.2, 2), plan.spread, Estimate(552.5, 190, 1990)),
        rivals=[rival],
        curve=[CurvePoint(10, 10, plan.spread, 0, 1)],
        sensitivity=[
            Sensitivity(scale=1, diffusion="cascade", best=plan.spread, best_net=plan.net, **own)
        ],
        _origin=Origin("fitted", findings=findings),
    )
    lines = text_lines(plan_outline(fitted))
    assert lines[0] == (
        "Forecast: Spend 10 on 1 boost to win about 0.56 extra buyers (95% interval 0.2 to 2), "
        "on top of about 1.8 who would buy anyway."
    )
    assert "is about 550 (95% interval 190 to 2,000)" in lines[1]
    assert lines[2] == f"Warning: {check.finding}"
    rows = [re.split(r"\s{2,}", line) for line in lines]
    assert ["This plan", "0", "1", "10", "0.56", "550"] in rows
    assert ["A random choice", "0", "1", "10", "0.28", "270"] in rows
    assert ["10", "0", "1", "0.56", "550"] in rows
    assert any(row[1:3] == ["0.56", "550"] for row in rows)
    assert "nets about 280 more" in "\n".join(lines)


def test_a_pinned_plan_keeps_its_notes_and_does_not_change_the_plans_net_gain(network, plan):
    def compared(name, spread, lead, cost, notes):
        figures = {"spread": exactly(spread), "lead": exactly(lead), "net": None, "net_lead": None}
        lists = {"added": [], "dropped": [], "notes": notes}
        return ComparedPlan(name=name, seeds=1, boosts=1, cost=cost, sign=0, **figures, **lists)

    note = "1 person is without a price, and left out of the cost: b."
    # Scored again, the plan happens to reach 2.4 and not 2.3125.
    plans = [compared("This plan", 2.4, 0, 10, []), compared("Old", 2.15, -0.25, 0, [note])]
    terminal, report, workbook, _ = everywhere(network, plan, plans)
    assert all(f"Old: {note}" in text for text in (terminal, report, workbook))
    rows = [line.split() for line in terminal.splitlines()]
    assert ["This", "plan", "1", "1", "10", "0.5625", "552.5"] in rows
    assert ["Old", "1", "1", "0", "0.3125", "312.5", "−240"] in rows


def test_the_rules_and_the_spend_are_worded(network, plan):
    ruled = replace(
        plan,
        spend=Outcomes(0, 10, 14),
        overspend=0.3,
        rules=["at most 1 boost", "no seeds"],
        rule_costs=[
            RuleCost("at most 1 boost", True, exactly(0.3), exactly(290)),
            RuleCost("no seeds", False, exactly(0), exactly(0)),
        ],
    )
    for text in everywhere(network, ruled):
        assert "8 of 10 campaigns spend 0 to 14. The chance of exceeding the budget is 30%." in text
        assert "at most 1 boost; no seeds." in text
        assert "Keeping “at most 1 boost” costs 290 in net gain." in text


def test_the_report_has_every_note_and_leaves_the_technical_settings_to_the_workbook(network):
    plan = kboost.plan(network, seeds=["s"], sensitivity=True, **TERMS)
    notes = [f"Note {number} changes what a figure means. " * 8 for number in range(12)]
    _, report, workbook, _ = everywhere(network, replace(plan, notes=notes))
    assert all(note in report for note in notes)
    for words in ("ε = 0.5", "random seed", "linear threshold"):
        assert words in workbook and words not in report


def test_the_list_of_people_has_boosts_even_behind_many_seeds():
    network = kboost.read_network([(f"s{n}", f"t{n}", 0.5) for n in range(12)])
    people = {"seeds": [f"s{n}" for n in range(12)], "boosts": [f"t{n}" for n in range(12)]}
    prices = {name: dict.fromkeys(labels, 1) for name, labels in people.items()}
    plan = kboost.plan(network, 24, seed_cost=prices["seeds"], boost_cost=prices["boosts"])
    [people] = only(plan_outline(plan), "people")
    assert people.blocks[0].columns["Action"] == ["Seed"] * 5 + ["Boost"] * 5
    assert people.blocks[0].columns["Person"] == plan.bought_seeds[:5] + plan.boosted[:5]
