import pytest

import kboost
from kboost.dashboard.session import links
from kboost.dashboard.session.scenario import OpenScenario
from kboost.io.samples import DEFAULT_SAMPLE, SAMPLES


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_comes_back_from_its_link(name):
    scenario = OpenScenario.of_sample(name)
    for seeds in (scenario.network.labels[:3], ()):
        changed = scenario.changed(seeds=seeds, k=7, beta=1.25)
        restored, faults = links.from_query(links.to_query(changed))
        assert (restored.sample, restored.settings, faults) == (name, changed.settings, [])


@pytest.mark.parametrize("deadline", [0, 3])
def test_a_link_holds_the_model(deadline):
    usual = OpenScenario.of_sample("karate-club")
    changed = usual.changed(deadline=deadline, diffusion="threshold", scale=0.5)
    query = links.to_query(changed)
    assert (query["deadline"], query["diffusion"], query["scale"]) == (
        str(deadline),
        "threshold",
        "0.5",
    )
    assert links.from_query(query)[0].settings == changed.settings
    assert list(links.to_query(usual)) == ["sample", "seeds", "k"]


def test_an_own_network_leaves_no_trace():
    assert links.to_query(OpenScenario.starting_on(kboost.read_network(b"a,b\nb,c"))) == {
        "private": "1"
    }


@pytest.mark.parametrize(
    ("key", "text"),
    [
        *[("k", text) for text in ("0", "2.5", "ten", "", "nan", "1e99")],
        *[("beta", text) for text in ("0.5", "inf", "-1")],
        *[("deadline", text) for text in ("-1", "1.5", "soon")],
        *[("scale", text) for text in ("0", "nan")],
        ("diffusion", "linear"),
        *[("seeds", text) for text in ("nobody", '"x', "3,\0")],
        *[("sample", text) for text in ("pyproject.toml", "")],
    ],
)
def test_a_bad_part_is_named_and_ignored(key, text):
    scenario, faults = links.from_query({key: text})
    assert scenario.settings == OpenScenario.of_sample(DEFAULT_SAMPLE).settings
    assert len(faults) == 1 and key.removesuffix("s") in faults[0]


@pytest.mark.parametrize(
    ("query", "sample", "seeds", "k"),
    [
        ({"sample": "les-miserables"}, "les-miserables", ("Myriel", "Fantine"), 5),
        ({"sample": "les-miserables", "seeds": "Javert"}, "les-miserables", ("Javert",), 5),
        ({"k": "4"}, "scale-free", ("3", "2", "13"), 4),
        ({"seeds": "7"}, "scale-free", ("7",), 10),
    ],
)
def test_released_links_keep_their_meaning(query, sample, seeds, k):
    scenario, _ = links.from_query(query)
    assert (scenario.sample, scenario.settings.seeds, scenario.settings.k) == (sample, seeds, k)


def test_no_rule_of_thumb_comes_close_on_the_opening_scenario():
    scenario, faults = links.from_query({})
    assert (scenario.sample, faults) == ("les-miserables", [])
    gains = kboost.compare(scenario.network, scenario.settings.seeds, scenario.settings.k).methods
    rules = ("high-degree-global", "high-degree-local", "pagerank", "more-seeds")
    assert max(gains[rule].mean for rule in rules) < 0.85 * gains["prr-boost"].mean
