from dataclasses import replace

import pytest

import kboost
from kboost.cli.summaries import result_lines
from kboost.figures import sentences
from kboost.figures.network.excerpt import Atlas
from kboost.figures.report.page import report_html
from kboost.figures.style.theme import inert
from kboost.model.results import Certificate, Estimate, Reserve
from kboost.model.settings import Settings


@pytest.fixture(scope="module")
def line():
    return kboost.read_network("figure-1")


@pytest.fixture(scope="module")
def both(line):
    return kboost.boost(line, ["s"], 2)


def test_an_exact_answer_says_so(both):
    assert "".join(sentences.answer_sentence(both)) == (
        "Boosting these 2 people reaches 0.26 more people on average (exact), "
        "on top of the 1.22 reached without boosts."
    )
    assert sentences.certificate_sentence(both) == "This is the best possible choice of 2 people."
    assert sentences.finding_sentence(both) == (
        "Boost “v0” and “v1”: the campaign’s expected reach rises from 1.22 to 1.48, by 21%."
    )


def test_a_certificate_rounds_against_itself(both):
    sampled = replace(
        both,
        runs=1000,
        boost=Estimate(115.0, 114.5, 115.5),
        certificate=Certificate(120.301, 0.9499, samples=10),
    )
    assert sentences.certificate_sentence(sampled) == (
        "With 95% confidence, no choice of 2 people gains more than 120.4, "
        "so this one achieves at least 94% of the best possible."
    )


@pytest.mark.parametrize(
    ("method", "certificate", "words"),
    [
        ("ascent", Certificate(1.2, 0.8, samples=10**6), "at least 80% of the best possible"),
        ("ascent", Certificate(1.4, 0.7, 10**6, "target"), "at least 70% of the best possible"),
        ("ascent", Certificate(1.3, 0.76, samples=10**6), "many gains here need chains"),
        ("ascent", Certificate(1.3, 0.76, samples=50), "too few. A target"),
        ("ascent", Certificate(1.3, 0.76, 50, "bound"), "many gains here need chains"),
        ("ascent", Certificate(1.3, 0.76, 10**6, "time"), "the time limit"),
        ("pagerank", Certificate(5, 0.19, samples=10**6), "better sets exist"),
        ("pagerank", Certificate(5, 0.19), "A better choice exists"),
    ],
)
def test_a_weak_certificate_gives_its_reason_and_no_figure(both, method, certificate, words):
    boost = Estimate(1.0, 0.99, 1.01)
    result = replace(both, method=method, runs=1000, boost=boost, certificate=certificate)
    proof = sentences.proof_sentence(result)
    assert words in proof
    assert ("%" in proof) == ("%" in words)
    assert f"at least {certificate.ratio:.0%}" in sentences.certificate_sentence(result)


def test_a_weak_certificate_is_only_among_the_details_of_a_summary_and_a_report(line, both):
    weak = replace(both, runs=1000, certificate=Certificate(1.2, 0.21, samples=10**6))
    settings = Settings(seeds=("s",), k=2, deadline=4)
    summary = "\n".join(result_lines(line, settings, weak))
    report = report_html(Atlas(line).around_result(weak), settings, weak)
    top, details = report.split("<h2>Settings")
    for text in (summary, top):
        assert "No useful proof" in text and "Deadline: 4 rounds" in text
        assert "at least 21%" not in text
    assert "at least 21%" in details


def test_the_call_is_close_where_the_next_in_line_would_add_about_as_much(line):
    first = kboost.boost(line, ["s"], 1)
    assert sentences.close_call_sentence(first) == (
        "The best one left out, “v1”, would add 0.04, against 0.22 for the last one chosen: "
        "a clear call."
    )
    assert "v1      0.04" in result_lines(line, Settings(), first)
    for adds in (Estimate.exactly(0.21), Estimate(0.1, 0.02, 0.3)):
        rival = replace(first, next_in_line=[Reserve("v1", adds)])
        assert sentences.close_call_sentence(rival).endswith("a close call.")


@pytest.mark.parametrize(
    ("own", "verdict"),
    [
        (["v0"], "It is the same as kboost’s first boost."),
        (["v1"], "That is 9.1% of the gain of kboost’s first boost (0.22)."),
        (["s", "v0", "v1"], "That equals kboost’s 2 boosts (0.26)."),
    ],
)
def test_an_own_set_is_held_against_as_many_of_kboosts(line, both, own, verdict):
    assert sentences.comparison_sentence(kboost.evaluate(line, ["s"], own), both) == verdict


def test_overlapping_intervals_name_no_winner(line, both):
    own = replace(kboost.evaluate(line, ["s"], ["v1"]), runs=10, boost=Estimate(0.3, 0.2, 0.4))
    assert "too close to tell apart" in sentences.comparison_sentence(own, both)


def test_chart_text_is_inert():
    assert inert("<b>$x$ %{y}") == "&lt;b&gt;&#36;x&#36; %&#123;y}"
