"""`kboost plan`, and the flags for groups and for the model on every command."""

import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import kboost
from kboost.io.scenario import save_scenario
from kboost.model.plan import PinnedPlan

# Two lines: a1 → a2 → a3 with p = 0.5 (p′ = 0.75), and b1 → b2 with p = 0.2 (p′ = 0.36).
EDGES = "source,target,p\n1,2,0.5\n2,3,0.5\n4,5,0.2\n"
PEOPLE = (
    "id,name,team,fee,worth\n"
    '1,a1,A,"$1,000",1\n2,a2,A,$100,1\n3,a3,A,$200,1\n4,b1,B,"$1,000",1\n5,b2,B,,10\n'
)
NETWORK = ["net.csv", "--nodes", "people.csv"]
PLAN = ["plan", *NETWORK, "--budget", "$1,100", "--boost-cost", "fee", "--seed-cost", 1000]


@pytest.fixture(autouse=True)
def files(run):
    Path("net.csv").write_text(EDGES)
    Path("people.csv").write_text(PEOPLE)


def test_the_json_has_the_plan_and_its_details(run):
    data = run(*PLAN, "--revenue", 1000, "--curve", "--sensitivity", "--groups", "team", "--json")
    assert (data["seeds"], data["boosted"], data["cost"]) == (["a1"], ["a2"], 1100)
    assert data["spread"] == pytest.approx(dict.fromkeys(("mean", "low", "high"), 2.125))
    assert (data["net"]["mean"], data["seconds"] >= 0) == (pytest.approx(1025), True)
    assert {k: v["mean"] for k, v in data["groups"].items()} == pytest.approx(
        {"A": 2.125 / 3, "B": 0}
    )
    assert data["curve"][-1]["budget"] == 2200
    assert all(point["cost"] <= point["budget"] for point in data["curve"])
    spreads = {row["scale"]: row["spread"] for row in data["sensitivity"]}
    assert spreads == pytest.approx({0.5: 1 + 0.4375 * 1.25, 1: 2.125, 2: 3})
    assert all(row["best"] >= row["spread"] for row in data["sensitivity"])
    assert "net" not in run(*PLAN, "--json")


def test_a_cost_is_an_amount_a_file_or_an_attribute(run):
    Path("fees.csv").write_text("customer;price\n2;1.200,50 €\na3;99,50 €\n")
    start = ["plan", *NETWORK, "--seeds", "a1", "--budget", 1300, "--json", "--boost-cost"]
    costs = [run(*start, cost)["cost"] for cost in ("12.5", "fees.csv", "Fee")]
    assert costs == [25, 1300, 300]
    assert any("price" in note for note in run(*start, "fees.csv")["notes"])


def test_values_can_be_an_attribute(run):
    assert run(*PLAN, "--values", "worth", "--json")["seeds"] == ["b2"]


def test_the_summary_says_what_the_answer_rests_on(run):
    flags = ["--revenue", 1000, "--curve", "--sensitivity", "--groups", "team", "--deadline", 5]
    lines = run(*PLAN, "--probability", 0.5, *flags).splitlines()
    assert lines[2] == (
        "What-if: Spend 1,100 on 1 seed and 1 boost to win about 2.1 extra buyers, "
        "against none if nothing is done."
    )
    assert "the net gain over doing nothing is about 1,000." in lines[3]
    assert lines[4].endswith("the gain is 1.5 to 3 people, and the net gain 450 to 1,900.")
    assert lines[5].startswith("The probabilities are assumed (0.5 on every edge)")
    assert lines[6] == "Deadline: 5 rounds."
    assert "exact" not in "\n".join(lines)
    for words in (
        "8 of 10 reach 1 to 3 people",
        "More spending still pays",
        "at least 95% of the best net gain",
        "from 0% of “B” to 71% of “A”",
    ):
        assert words in "\n".join(lines)
    assert "are assumed" not in run(*PLAN)
    assert "are assumed (weighted cascade)" in run("boost", "karate-club", "--seeds", 0, "-k", 1)


def test_every_kind_of_output(run):
    endings = ("csv", "xlsx", "json", "html", "kboost", "graphml", "gexf")
    data = run(*PLAN, "--groups", "team", "--json", *(f"--output=out.{end}" for end in endings))
    assert json.loads(Path("out.json").read_text()) == data
    sheets = pd.read_excel("out.xlsx", None)
    details = ["rivals", "profile", "groups", "doubt", "curve"]
    assert list(sheets) == ["actions", "summary", "figures", *details, "everyone"]
    for table in (pd.read_csv("out.csv"), sheets["actions"]):
        assert table[["id", "name", "action", "price", "team"]].values.tolist() == [
            [1, "a1", "seed", 1000, "A"],
            [2, "a2", "boost", 100, "A"],
        ]
    assert "Half the chances" in Path("out.html").read_text("utf-8")
    assert nx.read_graphml("out.graphml").nodes["a2"]["role"] == "boosted"
    shown = run("show", "out.kboost", "--json", "-o", "again.csv")["plan"]
    assert shown | {name: data[name] for name in ("network", "revision")} == data
    assert Path("again.csv").read_bytes() == Path("out.csv").read_bytes()
    for name in ("out.csv", "out.xlsx"):
        again = run("evaluate", *NETWORK, "--seeds", name, "--boosted", name, "--json")
        assert again["spread_after"] == pytest.approx(data["spread"])


def test_the_exports_of_boosts_and_seeds_keep_ids_and_attributes(run):
    run("boost", *NETWORK, "--seeds", "a1", "-k", 1, "-o", "out.csv", "-o", "out.xlsx")
    run("seeds", *NETWORK, "-k", 1, "-o", "seeds.csv")
    released = ["rank", "node", "adds", "adds_low", "adds_high", "boost", "boost_low", "boost_high"]
    assert list(pd.read_csv("out.csv")) == [*released, "id", "team", "fee", "worth"]
    assert pd.read_csv("seeds.csv").values.tolist() == [[1, "a1", 1, "A", "$1,000", 1]]
    sheets = pd.read_excel("out.xlsx", None)
    assert list(sheets) == ["boosted", "nodes", "actions", "summary", "figures"]
    assert [table["id"].tolist() for table in list(sheets.values())[:3]] == [
        [2],
        [1, 2, 3, 4, 5],
        [2],
    ]


def test_a_scenario_brings_its_terms_and_flags_overrule_them(run):
    Path("fees.csv").write_text("a2,100\na3,200\n")
    first = run(*PLAN, "--boost-cost", "fees.csv", "--hedge", "--json", "-o", "work.kboost")
    Path("fees.csv").unlink()
    again = run("plan", "work.kboost", "--json")
    assert (again["boosted"], again["cost"], again["hedge"]) == (first["boosted"], 1100, True)
    other = run("plan", "work.kboost", "--budget", 300, "--seeds", "a1", "--no-hedge", "--json")
    assert (set(other["boosted"]), other["hedge"]) == ({"a2", "a3"}, False)


def test_saving_over_a_scenario_loses_only_what_the_flags_outdate(run):
    run(*PLAN, "--seeds", "b1", "-o", "work.kboost")
    pinned = (PinnedPlan("Last year", ("b1",), (), ("a3",)),)
    save_scenario(replace(kboost.load_scenario("work.kboost"), pinned=pinned), "work.kboost")

    def after(*arguments):
        text = run(arguments[0], "work.kboost", *arguments[1:], "-o", "work.kboost")
        saved = kboost.load_scenario("work.kboost")
        assert saved.pinned == pinned
        return text, (len(saved.results), saved.plan and saved.plan.budget)

    assert after("boost", "-k", 1)[1] == after("show")[1] == (1, 1100)
    text, kept = after("plan", "--budget", 1000)
    assert kept == (1, 1000)
    rows = [line.split() for line in text.splitlines()]
    assert ["Last", "year", "1", "1", "200", "0", "−1.75"] in rows
    assert after("plan", "--probability", 0.1)[1] == (0, 1000)
    assert after("boost", "--deadline", 1)[1] == (1, None)


@pytest.mark.parametrize(
    "question", [["boost", "-k", 1], ["boost", "--gain", 0.3], ["evaluate", "--boosted", "a2"]]
)
def test_groups_of_a_boosted_set(run, question):
    call = [question[0], *NETWORK, "--seeds", "a1,b1", *question[1:], "--groups"]
    data = run(*call, "team", "--json")
    shares = {name: share["mean"] for name, share in data["groups"].items()}
    assert shares == pytest.approx({"A": 2.125 / 3, "B": 0.6})
    assert data["rounds"] == pytest.approx([2, 2.95, 3.325])
    assert "58% → 71%" in run(*call, "team")
    assert "no node attribute 'region'" in run(*call, "region", status=2)


def test_a_boost_names_who_is_next_in_line(run):
    data = run("boost", *NETWORK, "--seeds", "a1,b1", "-k", 1, "--json")
    reserves = [(each["node"], each["adds"]) for each in data["next_in_line"]]
    assert reserves == [("a3", pytest.approx(0.1875)), ("b2", pytest.approx(0.16))]


SPREADS = {  # each command, and the spread that it reports for the seed s with t boosted
    "evaluate --seeds s --boosted t": lambda data: data["spread_after"]["mean"],
    "boost --seeds s -k 1 --eligible t": lambda data: data["spread_after"]["mean"],
    "boost --seeds s --gain 0.001 --eligible t": lambda data: data["spread_after"]["mean"],
    "seeds -k 1 --already-boosted t": lambda data: data["spread"]["mean"],
    "plan --seeds s --budget 1 --boost-cost 1 --eligible t": lambda data: data["spread"]["mean"],
    "budget --budget 1 --cost-ratio 1 --already-boosted t": lambda d: d["best"]["spread"]["mean"],
}
MODELS = {  # flags, and the spread without and with the boost, worked out by hand
    "--scale 0.5": (1.5 + 1 - 0.8 * 0.875, 1.5 + 1 - 0.64 * (0.5 + 0.5 * 0.75**2)),
    "--deadline 1": (2.4, 2.64),
    "--diffusion threshold": (2.9, 2.99),
    "--diffusion threshold --deadline 1 --scale 0.5": (1.7, 1.86),
}


@pytest.mark.parametrize("model", MODELS)
def test_every_command_follows_the_model(run, model):
    Path("fork.csv").write_text("source,target,p\ns,m,1\ns,t,0.4\nm,t,0.5\n")
    before, after = MODELS[model]
    for call, spread_in in SPREADS.items():
        command, *flags = call.split()
        data = run(command, "fork.csv", *flags, *model.split(), "--json")
        assert spread_in(data) == pytest.approx(after, abs=0.02), call
    compare = ["compare", "fork.csv", "--seeds", "s", "-k", 1, "--eligible", "t", "--json"]
    gains = [gain["mean"] for gain in run(*compare, *model.split())["methods"].values()]
    assert max(gains) == pytest.approx(after - before, abs=0.01)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--boost-cost", 1], "--budget 5000"),
        (["--budget", 5], "--boost-cost 10"),
        (["--budget", "lots", "--boost-cost", 1], "The budget is 'lots'"),
        (["--budget", -5, "--boost-cost", 1], "cannot be negative"),
        (["--budget", 5, "--boost-cost", "fee"], "100"),
        (["--budget", 5, "--boost-cost", "price"], "'team', 'fee' and 'worth'"),
        (["--budget", 5, "--boost-cost", "team"], "'team' of 'a1' is 'A'"),
        (["--budget", 5, "--boost-cost", "bad.csv"], "Line 3: the price of 'a3' is '-4'"),
        (["--budget", 5, "--boost-cost", 1, "--revenue", 0], "revenue"),
        (["--budget", 5, "--boost-cost", 1, "--groups", "city"], "no node attribute 'city'"),
        (["--budget", 5, "--boost-cost", "bad.csv", "-o", "bad.csv"], "which this command reads"),
    ],
)
def test_bad_input_is_named(run, flags, words):
    Path("bad.csv").write_text("name,price\na2,3\na3,-4\n")
    assert words in run("plan", *NETWORK, "--seeds", "a1", *flags, status=2)
