"""Every view and file of the Budget page, for plans at the edge of what is usual."""

from dataclasses import replace

import pytest

import kboost
from kboost.dashboard.session import loading, plans
from kboost.dashboard.session.jobs import Job, JobBoard
from kboost.dashboard.views.budget.figures import VIEWS
from kboost.figures.report.plan_page import plan_report_html
from kboost.figures.report.workbook import plan_workbook
from kboost.io.scenario import Scenario, scenario_bytes
from kboost.model.plan import PinnedPlan
from kboost.model.settings import Settings
from tests.browser.driver import PROJECT

EDGES = b"from,to,p\n*s*,<b>,0.2\n<b>,=1+1,0.5\n=1+1,d,0.5\n"
PEOPLE = b"id,team\n*s*,$x$\n<b>,$x$\n=1+1,\nd,2024\n"
USUAL = Settings(seeds=("*s*",), budget=12.0, seed_cost=10.0, boost_cost=1.0, groups="team")
CASES = {
    "nothing pays, and nobody starts": {"revenue": 0.01, "keep_seeds": False},
    "nothing pays": {"revenue": 0.01, "hedge": True},
    "all is free": {"budget": 0.0, "boost_cost": 0.0, "seed_cost": None},
    "only seeds": {"budget": 10.0, "keep_seeds": False, "deadline": 0},
    "values": {"values": (("d", 50.0),), "revenue": 2.0, "diffusion": "threshold"},
    "convincing": {"variant": "influential", "already_boosted": ("<b>",), "groups": "gone"},
}


def saved(case):
    pinned = (PinnedPlan("**Old**", ("*s*",), ("nobody",), ("d",)), PinnedPlan("Empty"))
    network = kboost.read_network(EDGES, nodes=PEOPLE)
    return scenario_bytes(Scenario(network, replace(USUAL, **CASES[case]), pinned=pinned))


def assert_every_view_answers(client, content):
    client.upload(client.find("Open a scenario"), "case.kboost", content).settle()
    assert "private" in client.query
    for title, _ in VIEWS.values():
        client.set(client.find("Show"), string_array_value={"data": [title]}).settle()
        errors = [p.proto.body for p in client.parts("alert") if p.proto.format == p.proto.ERROR]
        assert not errors and not client.exceptions, title
        assert any(part.id.endswith("-finding") for part in client.parts()), title


@pytest.mark.parametrize("case", CASES)
def test_every_view_answers_and_boost_takes_the_plan(case, connect):
    assert_every_view_answers(client := connect("/budget?sample=figure-1"), saved(case))
    if case != "nothing pays, and nobody starts":
        client.click(client.find("Open in Boost")).settle()
        assert "as it was chosen" in client.text() and not client.exceptions
        assert any(part.id.endswith("-finding") for part in client.parts())


@pytest.mark.parametrize("file", sorted((PROJECT / "tests" / "io").glob("*.kboost")))
def test_a_scenario_of_every_format_gets_a_plan(file, connect):
    assert_every_view_answers(connect("/budget?sample=figure-1"), file.read_bytes())


@pytest.mark.parametrize("case", CASES)
def test_the_files_hold_the_pinned_plans(case):
    scenario = loading.open_saved(saved(case)).changed(groups="team")
    plan = plans.whole_plan(scenario, plans.find_plan(scenario, Job(None)), JobBoard())
    compared = plans.compare_pinned(scenario, plan, scenario.pinned, Job(None))
    contents = (scenario.network, scenario.settings, plan, compared)
    assert "**Old**" in plan_report_html(*contents)
    assert plan_workbook(*contents).startswith(b"PK")
