"""What the Budget page's jobs find must be what `kboost.plan` gives, and survive a save."""

import pytest

import kboost
from kboost.dashboard.session import loading, plans
from kboost.dashboard.session.jobs import Job, JobBoard
from kboost.dashboard.session.scenario import MAX_PINNED, OpenScenario
from kboost.dashboard.views.boost import snippet
from kboost.dashboard.views.boost.answers import answer_key, find_answer
from kboost.dashboard.views.budget.hand_over import python_for_plan
from kboost.io.recipe import Recipe, Upload
from kboost.model.plan import PinnedPlan

EDGES = Upload("it's.csv", b"from,to,p\na,b,0.2\nb,c,0.5\nc,d,0.5\ne,c,0.4\nq,r,0.9\n")
PEOPLE = Upload("people.csv", b"id,region,fee\na,N,9\nb,N,8\nc,S,7\nd,S,6\ne,S,5\nq,N,7\nr,N,7\n")
TERMS = {"budget": 9.0, "seed_cost": "fee", "boost_cost": (("b", 1.0), ("c", 2.0), ("r", 3.0))}
CHANGES = {
    "budget": 8.0,
    "seed_cost": None,
    "boost_cost": 1.0,
    "revenue": 20.0,
    "hedge": True,
    "keep_seeds": False,
    "seeds": ("b",),
    "deadline": 1,
    "epsilon": 0.2,
    "redeem_cost": (("b", 2.0),),
    "spend_at_most": (("S", "50%"),),
    "must_boost": ("r",),
}


@pytest.fixture
def scenario():
    start = OpenScenario.of_sample("figure-1")
    built = loading.build_scenario(Recipe(EDGES, node_table=PEOPLE), start)
    return built.changed(seeds=("a",), groups="region", **TERMS)


def found(scenario):
    return plans.find_plan(scenario, Job(None))


def test_the_key_holds_all_that_bears_on_a_plan_and_nothing_else(scenario):
    key = plans.plan_key(scenario)
    keys = {plans.plan_key(scenario.changed(**{name: new})) for name, new in CHANGES.items()}
    assert len(keys - {key}) == len(CHANGES)
    assert plans.plan_key(scenario.changed(k=3, groups=None, own_set=("b",))) == key
    alone = scenario.changed(keep_seeds=False)
    assert plans.plan_key(alone.changed(seeds=("q",))) == plans.plan_key(alone)


def test_a_boosted_set_is_held_against_the_best_without_the_rules_of_a_plan(scenario):
    result = kboost.boost(scenario.network, ["a"], 1)
    ruled = scenario.changed(max_boosts=0, must_seed=("q",), redeem_cost=5.0)
    rows, _ = plans.find_doubt(ruled, result, Job(None))
    assert [row.best.mean for row in rows if row.scale == 1] == [pytest.approx(result.spread.mean)]


def test_a_file_gets_the_whole_plan_that_the_library_gives(scenario):
    whole = plans.whole_plan(scenario, found(scenario), JobBoard()).to_dict()
    asked = {"curve": True, "sensitivity": True, "groups": "region"}
    expected = kboost.plan(scenario.network, seeds=["a"], **TERMS, **asked).to_dict()
    assert whole | {"seconds": 0} == expected | {"seconds": 0}
    assert whole["curve"] and whole["sensitivity"] and whole["groups"]


@pytest.mark.parametrize("name", CHANGES)
def test_the_python_reproduces_the_plan(name, scenario, tmp_path, monkeypatch):
    scenario = scenario.changed(**{name: CHANGES[name]})
    monkeypatch.chdir(tmp_path)
    for upload in (EDGES, PEOPLE):
        (tmp_path / upload.name).write_bytes(upload.data)
    exec(python_for_plan(scenario), names := {})
    shown = plans.find_justified(scenario, found(scenario), Job(None))
    apart = {"seconds": 0, "groups": {}}  # the page counts by group only when asked
    assert names["plan"].to_dict() | apart == shown.to_dict() | apart


def test_the_python_takes_a_long_table_of_prices_from_the_scenario(tmp_path, monkeypatch):
    scenario = OpenScenario.of_sample("customers")
    prices = tuple((label, 1.0 + at % 7) for at, label in enumerate(scenario.network.labels))
    scenario = scenario.changed(budget=20.0, boost_cost=prices)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "customers.kboost").write_bytes(loading.saved_bytes(scenario, None))
    exec(code := python_for_plan(scenario), names := {})
    assert names["plan"].boosted == found(scenario).boosted != [] and len(code) < 1000


def test_a_scenario_keeps_prices_plan_and_pins_and_its_plan_serves_only_its_own_terms(scenario):
    plan = found(scenario)
    scenario = scenario.pinning([PinnedPlan("Old", ("a",), ("q",), ("c",))])
    opened = loading.open_saved(saved := loading.saved_bytes(scenario, None, plan))
    assert (opened.settings, opened.pinned) == (scenario.settings, scenario.pinned)
    assert found(opened).to_dict() == plan.to_dict()  # with the very seconds, so not found anew
    assert not loading.open_saved(
        loading.saved_bytes(scenario.changed(budget=20.0), None, plan)
    ).saved
    loaded = loading.plans_in(Upload("May.kboost", saved), scenario)
    assert loaded == [PinnedPlan.of("May", plan), *scenario.pinned]
    with pytest.raises(kboost.InputError, match="wrong file"):
        loading.plans_in(Upload("May.kboost", saved), OpenScenario.of_sample("figure-1"))


def test_a_revised_network_keeps_the_pins_and_the_prices_of_those_who_stay(scenario):
    scenario = scenario.pinning([PinnedPlan("Old", (), ("q",))])
    recipe = Recipe(EDGES, largest_component=True, node_table=PEOPLE)
    revised = loading.build_scenario(recipe, scenario)
    assert revised.settings.boost_cost == (("b", 1.0), ("c", 2.0))
    rows = plans.compare_pinned(revised, found(revised), revised.pinned, Job(None))
    assert "not in this network" in rows[1].notes[0]


def test_pinning_never_replaces_a_plan(scenario):
    first, second = (PinnedPlan("Plan", (seed,)) for seed in "ab")
    pinned = scenario.pinning([first, second, first]).pinned
    assert [(plan.name, plan.seeds) for plan in pinned] == [("Plan", ("a",)), ("Plan (2)", ("b",))]
    with pytest.raises(kboost.InputError, match="Unpin"):
        scenario.pinning(PinnedPlan(str(number)) for number in range(MAX_PINNED + 1))


def test_boost_shows_an_opened_plan_as_it_is_until_the_question_changes(scenario):
    poor = PinnedPlan("Poor", ("a",), ("e",), ("d",))
    opened = scenario.with_plan_open(poor).changed(beta=3.0)
    result = find_answer(opened, Job(None)).result
    assert (result.seeds, result.boosted) == (["a", "e"], ["d"])
    anew = opened.changed(k=1)
    assert answer_key(anew) != answer_key(opened)
    assert find_answer(anew, Job(None)).result.boosted != ["d"]
    assert opened.with_plan_closed().settings == scenario.changed(beta=3.0).settings

    line = OpenScenario.of_sample("figure-1").with_plan_open(PinnedPlan("", ("s",), (), ("v1",)))
    exec(snippet.python_for(line), names := {})
    assert names["result"].boost.mean == pytest.approx(0.02)
