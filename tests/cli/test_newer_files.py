"""Next month's plan is one command: a scenario's work on newer files."""

import json
from pathlib import Path

import pandas as pd
import pytest

import kboost
from kboost.cli.main import main
from kboost.io.scenario import save_scenario

# Each row says that `a` follows `b`, so influence runs from b to a.
MAY = "a,b\n2,1\n3,1\n4,2\n5,2\n6,3\n7,3\n"
JUNE = "b,a\n1,2\n1,3\n2,4\n3,6\n3,7\n3,8\n"
PEOPLE = "id,name,consent,worth\n1,Ann,yes,1\n2,Bo,yes,2\n3,Cy,no,3\n4,Di,yes,4\n5,Ed,yes,5\n"
NEWER_PEOPLE = (
    "id,name,consent,worth\n1,Anne,yes,1\n2,Bo,no,2\n3,Cy,yes,9\n4,Di,yes,4\n8,Hal,yes,8\n"
)
PRICES = "id,price\n2,1\n3,2\n4,3\n5,4\n8,5\n"
LOG = "user,item,time\n1,x,1\n2,x,2\n1,y,1\n3,y,2\n8,y,3\n"
READING = "--column source=b --column target=a --probability 0.5"
SETTINGS = "--seeds 1 --eligible consent=yes --values worth --budget 20 --boost-cost prices.csv"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    files = {"may": MAY, "june": JUNE, "people": PEOPLE, "newer": NEWER_PEOPLE}
    for name, text in (files | {"prices": PRICES, "log": LOG}).items():
        Path(f"{name}.csv").write_text(text)

    def run(command, status=0):
        assert main([*command.split(), "--json"]) == status
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out)

    return run


@pytest.fixture
def saved(run):
    return run(f"plan may.csv --nodes people.csv {READING} {SETTINGS} -o may.kboost")


@pytest.mark.parametrize(
    ("newer", "files"),
    [
        ("--network june.csv --nodes newer.csv", "june.csv --nodes newer.csv"),
        ("--network june.csv", "june.csv --nodes people.csv"),
        ("--nodes newer.csv", "may.csv --nodes newer.csv"),
    ],
)
def test_newer_files_give_what_a_fresh_start_gives(run, saved, newer, files):
    revised = run(f"plan may.kboost {newer} -o revised.kboost")
    fresh = run(f"plan {files} {READING} {SETTINGS} -o fresh.kboost")
    for key in ("seeds", "boosted", "cost", "spread", "network"):
        assert revised[key] == fresh[key]
    assert run("show revised.kboost")["settings"] == run("show fresh.kboost")["settings"]
    assert revised["revision"] and set(revised["revision"]) <= set(revised["notes"])


def test_a_revision_says_who_came_and_went_and_what_that_touches(run, saved):
    assert (sorted(saved["boosted"]), saved["revision"]) == (["Bo", "Di", "Ed"], [])
    revised = run("plan may.kboost --network june.csv --nodes newer.csv")
    assert sorted(revised["boosted"]) == ["Cy", "Di", "Hal"]
    assert revised["revision"] == [
        "Since the earlier version, 1 person joined (Hal), 1 person left (Ed), 1 person has "
        "another name, 1 edge is new and 1 edge is gone.",
        "Those who may be chosen (consent=yes): 1 person left the network (Ed), 1 person no "
        "longer counts (Bo) and 2 more people count (Cy and Hal).",
        "The values: 1 person left the network (Ed), 1 more person counts (Hal) and 'worth' "
        "changed for 1 person (Cy).",
        "The boost prices: 1 person left the network (Ed) and 1 more person counts (Hal).",
    ]


def test_someone_who_left_counts_again_on_coming_back(run):
    run("boost may.csv --reverse --seeds 1,5 --already-boosted 5,2 -k 1 -o work.kboost")
    Path("june.csv").write_text(MAY.replace("5,2\n", ""))
    run("boost work.kboost --network june.csv -o work.kboost")
    assert run("show work.kboost")["settings"]["seeds"] == ["1"]
    back = kboost.load_scenario("work.kboost", network="may.csv", nodes=pd.read_csv("people.csv"))
    assert (back.settings.seeds, back.settings.already_boosted) == (("Ann", "Ed"), ("Ed", "Bo"))
    assert "The seeds: 1 more person counts (Ed)." in back.revision
    assert back.network.sources.tolist().count(back.network.index["Ann"]) == 2
    assert not back.results


def test_a_rule_is_never_applied_to_a_column_that_is_gone(run, saved):
    Path("newer.csv").write_text(NEWER_PEOPLE.replace("consent", "opt-in"))
    assert "no attribute 'consent'" in run("plan may.kboost --nodes newer.csv", status=2)
    mended = run("plan may.kboost --nodes newer.csv --eligible opt-in=yes")
    assert "Bo" not in mended["boosted"]


def test_a_table_of_further_columns_is_added_to_the_earlier_one(run, saved):
    Path("fees.csv").write_text("who,fee\n2,10\n3,20\n4,30\n5,40\n")
    plan = run("plan may.kboost --nodes fees.csv --node-column id=who --boost-cost fee")
    assert (plan["boosted"], plan["cost"]) == (["Bo"], 10)
    assert "still gives the names, 'consent' and 'worth'" in plan["revision"][-1]


def test_probabilities_are_learned_again_from_the_scenarios_log(run):
    run("learn may.csv log.csv --column source=a --column target=b -o learned.kboost")
    assert run("inspect learned.kboost")["mean_probability"] == 0
    # 2 and 3 each followed 1 on one of two items, and in June 8 followed 3 on its only one.
    assert run("inspect learned.kboost --reverse")["mean_probability"] == pytest.approx(1 / 6)
    newer = run("inspect learned.kboost --reverse --network june.csv")
    assert newer["mean_probability"] == pytest.approx(2 / 6)


def test_a_scenario_without_its_files_still_knows_how_they_were_read(run):
    Path("may.csv").write_text(MAY + "20,21\n")
    choices = {"reverse": True, "largest_component": True, "probability": 0.3}
    choices |= {"nodes": "people.csv", "columns": {"source": "a", "target": "b"}}
    save_scenario(kboost.Scenario(kboost.read_network("may.csv", **choices)), "old.kboost")
    Path("june.csv").write_text(JUNE + "20,21\n")
    newer = kboost.load_scenario("old.kboost", network="june.csv").network
    fresh = kboost.read_network("june.csv", **choices)
    assert (newer.fingerprint, newer.attributes) == (fresh.fingerprint, fresh.attributes)


def test_newer_edges_need_a_scenario(run):
    assert "is no scenario" in run("inspect may.csv --network june.csv", status=2)


def test_the_error_says_so_where_every_seed_has_left(run):
    run("boost may.csv --reverse --seeds 5 -k 1 -o work.kboost")
    assert "The seeds: 1 person left" in run("boost work.kboost --network june.csv", status=2)


def test_a_revision_names_the_groups_that_came_and_went(run, saved):
    run("boost may.kboost --groups worth -o may.kboost")
    revision = run("inspect may.kboost --nodes newer.csv")["revision"]
    assert "By 'worth', 2 groups are new (8 and 9) and 2 groups are gone (3 and 5)." in revision
