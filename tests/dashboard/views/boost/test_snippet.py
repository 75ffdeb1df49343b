import pytest

from kboost.dashboard.session import loading
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost import snippet
from kboost.dashboard.views.boost.answers import find_answer
from kboost.io.generate import generate_network
from kboost.io.recipe import Recipe, Upload

UPLOAD = Upload("it's.csv", b'source,target,p\nb\\,a\'),0.5\n"c""",b\\,0.2\n')


def sample(**settings):
    return OpenScenario.of_sample("karate-club").changed(**settings)


def uploaded():
    return loading.build_scenario(Recipe(UPLOAD, reverse=True), sample()).changed(
        seeds=("a')",), k=2
    )


def generated():
    network = generate_network("scale-free", 500)
    values = tuple((label, 2.0) for label in network.labels[100:])
    return OpenScenario.starting_on(network).changed(eligible=network.labels[50:], values=values)


@pytest.mark.parametrize(
    "make",
    [
        sample,
        lambda: sample(beta=3.0, variant="influential", already_boosted=("1",), random_seed=4),
        lambda: sample(eligible=("2", "5", "8"), values=(("33", 5.0), ("5", 1.0)), certify=0.7),
        lambda: sample(wanted_gain=2.0, method="prr-boost-lb", epsilon=0.3),
        lambda: sample(deadline=2, diffusion="threshold", scale=0.5),
        lambda: sample(
            organic=0.02, acceptance=(("0", 0.5),), beta=(("5", 4.0),), customers=("1", "2")
        ),
        uploaded,
        generated,
    ],
)
def test_the_snippet_reproduces_the_result(make, tmp_path, monkeypatch):
    scenario = make()
    shown = find_answer(scenario, Job(None)).result
    monkeypatch.chdir(tmp_path)
    (tmp_path / UPLOAD.name).write_bytes(UPLOAD.data)
    (tmp_path / f"{scenario.file_stem}.kboost").write_bytes(loading.saved_bytes(scenario, None))
    code, names = snippet.python_for(scenario), {}
    exec(code, names)
    assert shown.boosted
    assert (names["result"].boosted, names["result"].boost) == (shown.boosted, shown.boost)
    assert len(code) < 1000
