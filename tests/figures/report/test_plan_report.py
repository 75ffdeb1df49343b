"""What the reports say. tests/browser/test_printed_reports.py counts their pages."""

from dataclasses import replace
from html.parser import HTMLParser

import kboost
from kboost.figures.network.excerpt import Atlas
from kboost.figures.report.page import report_html
from kboost.figures.report.plan_page import plan_report_html
from kboost.model.settings import Settings
from tests.io.test_saving import example_with_plans


def parsed(html):
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.update([tag, *dict(attributes)])
    parser.handle_data = texts.append
    parser.feed(html)
    return tags, "|".join(texts)


def test_a_plans_report_has_spend_return_assumptions_doubt_groups_and_people():
    example = example_with_plans()
    tags, text = parsed(plan_report_html(example.network, example.settings, example.plan))
    assert not {"c", "img", "script", "link", "src", "href"} & tags
    for words in (
        "Spend 112.50 of 120 on 1 seed and 1 boost",
        "Net gain, as a what-if|190",  # 400 × 0.75 − 112.50
        "Assumed, not measured: weighted cascade, all × 0.5",
        "Linear threshold, with a deadline of 1 round",
        "Boosts: from a table of 2 prices. Seeds: 100 each.",
        "Half the chances",
        "Reach by team",
        "1|3|<c>|Seed|100|",
    ):
        assert words in text


def test_a_plan_that_buys_nothing_has_a_report():
    network = kboost.read_network("figure-1")
    terms = {"budget": 0.5, "boost_cost": 0.25, "revenue": 0.01}
    plan = kboost.plan(network, **terms, seeds=["s"], curve=True, sensitivity=True)
    _, text = parsed(plan_report_html(network, Settings(**terms), plan))
    assert "Buy nothing" in text and "No spending pays" in text and "not measured" not in text


def test_the_boost_report_states_the_model():
    example = example_with_plans()
    [result], settings = example.results, replace(example.settings, values=None)
    _, text = parsed(report_html(Atlas(example.network).around_result(result), settings, result))
    assert "are assumed (weighted cascade)" in text and "all × 0.5" in text
    assert "Linear threshold, with a deadline of 1 round" in text and "Reach by team" in text


def test_one_person_can_be_seeded_and_boosted():
    network = kboost.read_network(b"source,target,p\n1,2,0.5", nodes=b"id,name\n1,Ann\n2,Bo")
    terms = {"budget": 3, "boost_cost": 1, "seed_cost": 2, "variant": "influential"}
    _, text = parsed(plan_report_html(network, Settings(**terms), kboost.plan(network, **terms)))
    assert "1|1|Ann|Seed|2|" in text and "2|1|Ann|Boost|1|" in text
