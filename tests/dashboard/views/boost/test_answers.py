import io

import pytest

import kboost
from kboost.dashboard.session import loading
from kboost.dashboard.session.jobs import Job, JobBoard
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost import answers
from kboost.figures.sentences import answer_sentence, proof_sentence


def reopened(scenario, result):
    return loading.open_saved(io.BytesIO(loading.saved_bytes(scenario, result)))


@pytest.mark.parametrize(
    "settings",
    [{}, {"method": "prr-boost"}, {"deadline": 2}, {"certify": 0.7}, {"wanted_gain": 1.0}],
    ids=str,
)
def test_an_answer_in_steps_ends_as_the_librarys(settings, monkeypatch):
    monkeypatch.setattr(answers, "COMPLETE_AT_ONCE_EDGES", 0)
    scenario = OpenScenario.of_sample("karate-club").changed(**settings)
    function, goal, options = answers.question_of(scenario.settings)
    whole = getattr(kboost, function)(
        scenario.network, scenario.settings.seeds, goal, **options, **scenario.options()
    )
    first = answers.find_answer(scenario, Job(None))
    assert (first.result.boosted, first.result.method) == (whole.boosted, whole.method)
    assert first.result.boost.mean == pytest.approx(whole.boost.mean, rel=0.1)
    assert first.result.certificate is None or "certify" in settings
    for _ in range(2):  # a download can repeat the page's work
        final = answers.final_result(scenario, first, JobBoard())
        assert final.to_dict() | {"seconds": 0} == whole.to_dict() | {"seconds": 0}


def test_a_saved_result_answers_the_method_that_could_have_made_it():
    scenario = OpenScenario.of_sample("figure-2")
    for made, asked, kept in [
        ("auto", "auto", True),
        ("ascent", "auto", True),
        ("pagerank", "auto", False),
        ("pagerank", "pagerank", True),
        ("auto", "pagerank", False),
    ]:
        settings = scenario.settings
        result = kboost.boost(scenario.network, settings.seeds, settings.k, method=made)
        assert bool(reopened(scenario.changed(method=asked), result).saved) == kept


def test_a_scenario_saved_with_conflicting_settings_opens():
    scenario = OpenScenario.of_sample("figure-1").changed(variant="influential", deadline=2)
    assert reopened(scenario, None).settings == scenario.settings


def test_the_page_goes_on_to_the_final_figures_and_the_certificate(connect):
    scenario = OpenScenario.of_sample("scale-free-large")
    assert scenario.network.m > answers.COMPLETE_AT_ONCE_EDGES
    result = kboost.boost(scenario.network, scenario.settings.seeds, scenario.settings.k)
    page = connect("/?sample=scale-free-large").text().replace("\\", "")
    assert answer_sentence(result)[2] in page
    assert proof_sentence(result) in page
