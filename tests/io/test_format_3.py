"""version-3.kboost is a second wave under a fitted model, with rules, files and both answers."""

import io
import json
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import kboost
from kboost.dashboard.session import loading
from kboost.io.recipe import Recipe, Upload
from kboost.io.scenario import scenario_bytes

FOLDER = Path(__file__).parent
FIXTURE = FOLDER / "version-3.kboost"


def contents(file):
    """A scenario's document, with each array and each file in the place that names it."""
    with zipfile.ZipFile(file) as archive:

        def inline(part):
            is_member = str(part.get("file")).startswith(("arrays/", "files/"))
            return part | {"file": archive.read(part["file"])} if is_member else part

        return json.loads(archive.read("scenario.json"), object_hook=inline)


def lost_parts(old, new, path=""):
    if isinstance(old, dict) and isinstance(new, dict):
        for key, part in old.items():
            yield from lost_parts(part, new.get(key, "gone"), f"{path}.{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for place, parts in enumerate(zip(old, new, strict=True)):
            yield from lost_parts(*parts, f"{path}[{place}]")
    elif old != new:
        yield path


@pytest.mark.parametrize("fixture", sorted(FOLDER.glob("version-*.kboost")), ids=lambda f: f.stem)
def test_every_part_of_a_fixture_is_still_there_when_it_is_saved_again(fixture):
    again = contents(io.BytesIO(scenario_bytes(kboost.load_scenario(fixture))))
    assert list(lost_parts(contents(fixture) | {"version": again["version"]}, again)) == []


def newer_files():
    """Person 1 has withdrawn consent, and someone who was only in the price list has joined."""
    recipe = contents(FIXTURE)["recipe"]
    ties, people = (
        pd.read_csv(io.BytesIO(recipe[part]["data"]["file"]), dtype=str)
        for part in ("source", "node_table")
    )
    ties.loc[len(ties)] = [ties.a[0], "newcomer", "3"]
    people.loc[1, "consent"] = "no"
    people.loc[len(people)] = dict(people.loc[2]) | {"id": "newcomer", "name": "Newcomer"}
    return ties.to_csv(index=False).encode(), people.to_csv(index=False).encode(), ties.a[0]


def check_carried_over(network, settings, sender):
    assert network.probability == "fitted" and "C000011" in network.fitted.running.buyers
    [edge] = (network.targets == network.index["Newcomer"]).nonzero()[0]
    assert network.sources[edge] == network.nodes_of([sender])[0] and network.p[edge] > 0
    assert "Newcomer" in settings.eligible and "Person 1" not in settings.eligible
    assert (dict(settings.boost_cost)["Newcomer"], dict(settings.values)["Newcomer"]) == (3, 3)
    assert (len(settings.customers), settings.must_boost) == (8, ("Person 79",))


def test_it_goes_on_with_newer_files():
    saved = kboost.load_scenario(FIXTURE)
    assert saved.plan.forecast and saved.plan.spend and saved.results[0].forecast
    assert saved.settings.deadline == "14d" and len(saved.plan.days) and saved.plan.rivals
    edges, people, sender = newer_files()
    newer = kboost.load_scenario(FIXTURE, network=edges, nodes=people)
    check_carried_over(newer.network, newer.settings, sender)


def test_the_dashboard_carries_its_model_and_its_history_through_revisions():
    edges, people, sender = newer_files()
    opened = loading.open_saved(FIXTURE)
    revised = loading.build_scenario(Recipe(Upload("June.csv", edges)), opened)
    table = Upload("people.csv", people)
    revised = loading.build_scenario(revised.recipe.with_node_table(table), revised)
    check_carried_over(revised.network, revised.settings, sender)
    assert (revised.recipe.log.name, revised.recipe.offers.name) == ("log.csv", "offers.csv")
    assumed = loading.build_scenario(revised.recipe.with_probability(0.1), revised)
    assert assumed.network.fitted is None and set(assumed.network.p) == {0.1}
