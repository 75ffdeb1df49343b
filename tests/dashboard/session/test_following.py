"""A seeded walk through weeks of changing files, against a plain record of what was asked for.

The record knows people only by id. After every step, each setting in force must be what the record
gives on today's files, as on a fresh start, and whatever a revision changed must be reported.
"""

import random
from dataclasses import fields, replace

import pytest

import kboost
from kboost.dashboard.session import loading
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Workspace
from kboost.io.recipe import Recipe, Upload
from kboost.model.intent.declared import LISTS, PER_PERSON
from kboost.model.intent.people import Amounts, People
from kboost.model.intent.rules import Rule
from kboost.model.settings import Settings
from tests.dashboard.ledger import ids_by_label, unreported, work_by_id

IDS = [str(number) for number in range(1, 13)]
STAYING = IDS[:7]
NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ida", "Jo", "Ann", "Bo", "Kim", "Lu"]


class Analyst:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.workspace = Workspace(OpenScenario.of_sample("figure-1"))
        self.consent = {}  # by id, as the node table has it
        self.asked = {}  # for each setting, a function from an id to whether or how much it counts
        self.pins = {}
        self.revise()
        self.name_some("seeds")

    @property
    def scenario(self):
        return self.workspace.scenario

    @property
    def ids(self):
        return ids_by_label(self.scenario.network)

    def revise(self):
        present = self._some_people()
        rows = [f"{self.random.choice(STAYING)},{id_}" for id_ in present]
        rows += [f"{a},{b}" for a in STAYING for b in STAYING if a < b]
        self.random.shuffle(rows)
        self._read(Recipe(Upload("ties.csv", "\n".join(["from,to", *rows]).encode())))

    def rename(self):
        people = self._some_people()
        self.consent = {id_: self.random.choice(["yes", "no"]) for id_ in people}
        names = self.random.sample(NAMES, len(people))
        rows = [[id_, name, self.consent[id_]] for id_, name in zip(people, names, strict=True)]
        table = Upload.of_rows("people.csv", [["id", "name", "consent"], *rows])
        self._read(self.scenario.recipe.with_node_table(table))

    def drop_the_names(self):
        self.consent = {}
        self._read(self.scenario.recipe.with_node_table(None))

    def reverse(self):
        self._read(replace(self.scenario.recipe, reverse=not self.scenario.recipe.reverse))

    def switch(self):
        title = self.workspace.title_of(self.scenario)
        self.workspace.open_sample("figure-2")
        self.workspace.replace(self.workspace.own[title])

    def reopen(self):
        self.workspace.replace(loading.open_saved(loading.saved_bytes(self.scenario, None)))

    def name_some(self, name=None):
        name, labels = name or self.random.choice(list(LISTS)), self._some_labels()
        self.asked[name] = {self.ids[label] for label in labels}.__contains__
        self._change(**{name: tuple(labels)})

    def choose_by_rule(self):
        name = self.random.choice(list(LISTS))
        self.asked[name] = lambda id_: self.consent.get(id_) == "yes"
        self._change(**{name: People(rule=Rule("consent", ("yes",)))})

    def bar_someone(self):
        allowed, before = self.scenario.members("eligible"), self.asked.get("eligible")
        if allowed and before is None:
            label = self.random.choice(sorted(allowed))
            self.asked["eligible"] = self.ids[label].__ne__
            self.workspace.replace(self.scenario.toggled("eligible", label))

    def give_a_table(self):
        name, labels = self.random.choice(list(PER_PERSON)), self._some_labels()
        numbers = {label: self.random.uniform(0.1, 0.9) + (name == "beta") for label in labels}
        self.asked[name] = {self.ids[label]: number for label, number in numbers.items()}.get
        self._change(**{name: tuple(numbers.items())})

    def aim_at_an_audience(self):
        self.asked["values"] = lambda id_: float(self.consent.get(id_) == "yes")
        self._change(values=Amounts(audience=People(rule=Rule("consent", ("yes",)))))

    def pin(self):
        if len(self.pins) < 3:
            plan = self.scenario.plan_of(f"Plan {len(self.pins)}", self._some_labels())
            self.pins[plan.name] = [self.ids[label] for label in plan.boosted]
            self.workspace.replace(self.scenario.pinning([plan]))

    def check(self):
        ids, settings = self.ids, self.scenario.settings
        for name, counts in self.asked.items():
            expected = {id_: counts(id_) for id_ in ids.values() if counts(id_)}
            value = getattr(settings, name)
            if name in LISTS:
                labels = ids if value is None else value
                assert {ids[label] for label in labels} == expected.keys(), name
            else:
                assert {ids[label]: number for label, number in value or ()} == expected, name
        for plan in self.scenario.pinned:
            expected = [id_ for id_ in self.pins[plan.name] if id_ in ids.values()]
            assert [ids[label] for label in plan.boosted if label in ids] == expected
        assert len(self.scenario.pinned) == len(self.pins)

    def _read(self, recipe):
        before = self.scenario
        self.workspace.replace(after := loading.build_scenario(recipe, before))
        if before.sample is None:
            work = [
                work_by_id(s.settings, s.pinned, ids_by_label(s.network)) for s in (before, after)
            ]
            assert not unreported(*work, " ".join(after.notices)), after.notices

    def _change(self, **settings):
        self.workspace.replace(self.scenario.changed(**settings))

    def _some_people(self):
        return STAYING + self.random.sample(IDS[len(STAYING) :], self.random.randint(0, 4))

    def _some_labels(self):
        return self.random.sample(self.scenario.network.labels, 4)


@pytest.mark.filterwarnings("ignore::kboost.InputWarning")
@pytest.mark.parametrize("seed", range(4))
def test_every_setting_follows_the_people(seed):
    analyst = Analyst(seed)
    steps = ["revise", "rename", "name_some", "give_a_table"] * 3 + ["choose_by_rule", "pin"] * 2
    steps += ["drop_the_names", "reverse", "switch", "reopen", "aim_at_an_audience"]
    analyst.bar_someone()
    for _ in range(4):
        for step in analyst.random.sample(steps, len(steps)):
            getattr(analyst, step)()
            analyst.check()


def test_every_setting_that_can_name_people_is_declared():
    about_groups = {"spend_at_least", "spend_at_most"}
    words = ("tuple", "Cost", "PerPerson")
    naming = {f.name for f in fields(Settings) if any(word in str(f.type) for word in words)}
    assert naming - about_groups == {*LISTS, *PER_PERSON}


def gml(names, ties):
    nodes = "".join(f'node [ id {at} label "{name}" ]' for at, name in enumerate(names))
    pairs = ((names.index(source), names.index(target)) for source, target in ties)
    edges = "".join(f"edge [ source {source} target {target} ]" for source, target in pairs)
    return Recipe(Upload("net.gml", f"graph [ directed 1 {nodes} {edges} ]".encode()))


def test_people_are_followed_by_name_where_an_export_numbers_them_anew():
    ties = ["AB", "AC", "AD", "DE", "EF"]
    first = loading.build_scenario(gml("ABCDEF", ties), OpenScenario.of_sample("figure-1"))
    first = first.changed(seeds=("A",), eligible=("C", "F"))
    second = loading.build_scenario(gml("ZFEDBA", ["ZA", *ties[:1], *ties[2:]]), first)
    assert (second.settings.seeds, second.settings.eligible) == (("A",), ("F",))
    assert any("matched by name" in notice for notice in second.notices)
    assert loading.build_scenario(gml("CABDEF", ties), second).settings == first.settings


def test_a_newcomer_is_not_taken_for_a_namesake_who_left():
    edges, people = b"1,2\n1,3\n1,4\n", b"id,name\n1,Ann\n2,Bo\n3,Cy\n4,Di\n"
    first = OpenScenario(kboost.read_network(edges, nodes=people), Settings(seeds=("Ann", "Di")))
    newer = kboost.read_network(edges.replace(b"4", b"9"), nodes=people.replace(b"4", b"9"))
    assert first.moved_to(newer).settings.seeds == ("Ann",)
