import io
from dataclasses import replace

import pytest

import kboost
from kboost.dashboard.session import loading
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost.answers import answer_key
from kboost.io.recipe import Recipe, Upload
from kboost.model.attributes import attribute_values

CHANGES = {
    "scale": 0.5,
    "deadline": 2,
    "diffusion": "threshold",
    "seeds": ("v0",),
    "k": 2,
    "beta": 3.0,
    "variant": "influential",
    "eligible": (),
    "values": (("v1", 2.0),),
    "already_boosted": ("v1",),
    "random_seed": 1,
    "method": "pagerank",
    "epsilon": 0.15,
    "certify": 0.9,
    "wanted_gain": 0.1,
    "customers": ("v1",),
    "organic": 0.1,
    "organic_boosted": 0.2,
    "acceptance": 0.5,
}
WITHOUT_BEARING = {
    "own_set": ("v0",),
    "groups": "region",
    "budget": 5.0,
    "boost_cost": 1.0,
    "seed_cost": 2.0,
    "revenue": 3.0,
    "hedge": True,
    "keep_seeds": False,
    "redeem_cost": 1.0,
    "overspend": 0.1,
    "spend_at_least": "10%",
    "spend_at_most": 3.0,
    "max_seeds": 1,
    "max_boosts": 1,
    "must_seed": ("v0",),
    "must_boost": ("v1",),
}


@pytest.fixture
def line():
    return OpenScenario.of_sample("figure-1")


def test_every_setting_that_bears_on_the_answer_changes_its_key(line):
    keys = [answer_key(line), *(answer_key(line.changed(**{k: v})) for k, v in CHANGES.items())]
    assert len(set(keys)) == len(CHANGES) + 1
    assert answer_key(line.changed(**WITHOUT_BEARING)) == keys[0]
    assert {*CHANGES, *WITHOUT_BEARING} == set(vars(line.settings))


def test_long_lists_are_walked_once_and_not_on_each_rerun(line):
    class Watched(tuple):
        walks = 0

        def __hash__(self):
            Watched.walks += 1
            return super().__hash__()

        def __iter__(self):
            Watched.walks += 1
            return super().__iter__()

    scenario = line.changed(eligible=Watched(["v0"]), values=Watched([("v0", 2.0)]))
    for k in (1, 2, 3):
        scenario = scenario.changed(k=k)
        assert scenario.key() and "v0" in scenario.members("eligible") and scenario.worth("v0") == 2
    assert Watched.walks == 5


def test_clicks_can_be_taken_back(line):
    barred = line.toggled("eligible", "v0")
    assert barred.settings.eligible == ("s", "v1")
    assert barred.toggled("eligible", "v0").settings == line.settings
    valued = line.with_worth("v1", 5)
    assert dict(valued.settings.values) == {"s": 1, "v0": 1, "v1": 5}
    assert valued.with_worth("v1", 1).settings == line.settings


def test_start_up_settings_reach_every_call(line, monkeypatch):
    monkeypatch.setenv("KBOOST_SCHEDULER", "tcp://127.0.0.1:8786")
    monkeypatch.setenv("KBOOST_THREADS", "3")
    options = line.options()
    assert (options["scheduler"], options["threads"]) == ("tcp://127.0.0.1:8786", 3)
    monkeypatch.setenv("KBOOST_THREADS", "many")
    with pytest.raises(kboost.InputError, match="KBOOST_THREADS"):
        line.options()


def test_a_revised_file_keeps_the_settings_and_another_network_does_not(line):
    first = loading.build_scenario(Recipe(Upload("a.csv", b"x,y\ny,z\nq,r")), line)
    mine = first.changed(seeds=("y", "q"), k=9, already_boosted=("r", "z"))
    cut = loading.build_scenario(replace(mine.recipe, largest_component=True), mine).settings
    assert (cut.seeds, cut.k, cut.already_boosted) == (("y",), 9, ("z",))
    again = loading.build_scenario(Recipe(Upload("a.csv", b"x,y\ny,z\nq,r\nr,x")), mine)
    assert again.settings == mine.settings
    assert loading.build_scenario(Recipe(Upload("b.csv", b"x,y\ny,z")), mine).settings.k == 9
    for name in ("a.csv", "b.csv"):
        other = loading.build_scenario(Recipe(Upload(name, b"x,v\nv,w\nw,u\nu,t")), mine)
        assert other.settings.k == 1 and bool(other.notices) == (name == "a.csv")


def test_a_sample_is_itself_again_once_its_revisions_are_taken_back(line):
    turned = loading.build_scenario(replace(loading.recipe_of(line), reverse=True), line)
    assert turned.sample is None
    assert (
        loading.build_scenario(replace(turned.recipe, reverse=False), turned).sample == "figure-1"
    )


def test_a_saved_result_is_reused_only_for_its_own_settings(line):
    result = kboost.boost(line.network, ["s"], 1)
    opened = loading.open_saved(io.BytesIO(loading.saved_bytes(line, result)))
    assert opened.saved[answer_key(opened)].boosted == ["v0"]
    assert answer_key(opened.changed(k=2)) not in opened.saved
    assert not loading.open_saved(loading.saved_bytes(line.changed(k=2), result)).saved


@pytest.mark.parametrize(
    "fault",
    [
        {"k": 0},
        {"seeds": ("nobody",)},
        {"own_set": ("nobody",)},
        {"beta": 0.5},
        {"variant": "loud"},
        {"method": "guess"},
        {"epsilon": 2.0},
        {"certify": 1.5},
        {"wanted_gain": -1.0},
        {"random_seed": -1},
        {"budget": -1.0},
        {"seed_cost": (("v0", -1.0),)},
        {"revenue": 0.0},
        {"random_seed": 2**60},
        {"values": (("v0", -1.0),)},
        {"values": (("v0", 0.0), ("nobody", 0.0))},
    ],
)
def test_a_scenario_with_settings_that_no_control_can_show_is_refused(line, fault):
    settings = replace(line.settings, **fault)
    with pytest.raises(kboost.InputError):
        loading.open_saved(loading.saved_bytes(replace(line, settings=settings), None))


@pytest.mark.parametrize(("entry", "value"), [("2.5", 2.5), ("2,5", 2.5), ("", 0), ("1e3", 1000)])
def test_numeric_attributes_become_values(line, entry, value):
    network = replace(line.network, attributes={"worth": ("1", entry, "0")})
    assert attribute_values(network, "worth") == {"s": 1, "v0": value, "v1": 0}


@pytest.mark.parametrize("entry", ["1,250", "-1", "nan", "high"])
def test_doubtful_attributes_are_refused_with_their_place(line, entry):
    network = replace(line.network, attributes={"worth": ("1", entry, "0")})
    with pytest.raises(kboost.InputError, match="for 'v0'"):
        attribute_values(network, "worth")
