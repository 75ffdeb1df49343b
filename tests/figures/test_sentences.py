from dataclasses import replace

import pytest

import kboost
from kboost.figures import sentences
from kboost.figures.style.theme import inert
from kboost.model.results import Certificate, Estimate
from kboost.model.settings import Settings


@pytest.fixture(scope="module")
def line():
    return kboost.read_network("figure-1")


@pytest.fixture(scope="module")
def both(line):
    return kboost.boost(line, ["s"], 2)


def test_an_exact_answer_says_so(both):
    assert "".join(sentences.answer_sentence(both, "people")) == (
        "Boosting these 2 people reaches 0.26 more people on average (exact), "
        "on top of the 1.22 reached without boosts."
    )
    assert sentences.certificate_sentence(both) == "This is the best possible choice of 2 people."
    assert sentences.finding_sentence(both, Settings()) == (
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
