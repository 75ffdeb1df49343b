import socket
import subprocess
import sys

import pandas as pd
import pytest

import kboost
from kboost.cli.main import main

ESTIMATE = {"mean", "low", "high"}
KARATE = ["karate-club", "--seeds", "0"]


def test_inspect(run, tmp_path):
    (tmp_path / "net.csv").write_text("source,target\na,b\nc,b\nb,b\n")
    data = run("inspect", "net.csv", "--json")
    assert (data["nodes"], data["edges"], data["mean_probability"]) == (3, 2, 0.5)
    assert any("weighted cascade" in note.lower() for note in data["notes"])
    data = run("inspect", "net.csv", "--undirected", "--probability", "0.25", "--json")
    assert (data["edges"], data["mean_probability"]) == (4, 0.25)
    assert "3 nodes, 2 edges; weighted cascade, β = 2" in run("inspect", "net.csv")


def test_a_doubtful_reading_is_a_warning_of_every_command(run, tmp_path, capsys, recwarn):
    (tmp_path / "net.csv").write_text("from,to,calls\na,b,2\nb,NA,3\nc,NA,1")
    (warning,) = run("inspect", "net.csv", "--json")["warnings"]
    assert run("inspect", "karate-club", "--json")["warnings"] == []
    saving = ["evaluate", "net.csv", "--seeds", "a", "--boosted", "b", "--output", "work.kboost"]
    for arguments in (["inspect", "net.csv"], saving, ["show", "work.kboost"]):
        assert main(arguments) == 0
        out, err = capsys.readouterr()
        assert err == f"kboost: Warning about net: {warning}\n"
        assert "Edges from 'from' to 'to', weight in 'calls'." in out
    assert not [caught for caught in recwarn if caught.category is kboost.InputWarning]


def test_seeds(run):
    data = run("seeds", "figure-1", "-k", 1, "--json")
    assert data["seeds"] == ["s"]
    assert data["spread"] == pytest.approx(dict.fromkeys(ESTIMATE, 1.22))


def test_boost_equals_the_library(run):
    data = run("boost", *KARATE, "-k", 3, "--beta", 3, "--random-seed", 4, "--json")
    result = kboost.boost(kboost.read_network("karate-club"), ["0"], 3, beta=3, random_seed=4)
    assert (data["boosted"], data["boost"]) == (result.boosted, result.boost.to_dict())
    assert data["samples"] > 0 < data["seconds"]
    assert set(data["spread_before"]) == ESTIMATE
    assert data["certificate"]["upper_bound"] > data["boost"]["mean"] > data["certificate"]["ratio"]


def test_the_first_line_says_which_beta_was_used(run, tmp_path):
    (tmp_path / "betas.csv").write_text("node,beta\n1,3\n2,5\n")
    command = ("evaluate", *KARATE, "--boosted", "1,2")
    assert "β = 2 (assumed)." in run(*command).splitlines()[0]
    assert "β = 3." in run(*command, "--beta", 3).splitlines()[0]
    assert "a β for each person." in run(*command, "--beta", "betas.csv").splitlines()[0]


def test_evaluate_with_lists_in_files(run, tmp_path):
    (tmp_path / "seeds.txt").write_text("s\n")
    (tmp_path / "values.csv").write_text("label,value\nv1,100\n")
    arguments = ["evaluate", "figure-1", "--seeds", "seeds.txt", "--boosted", "v0,v1"]
    assert run(*arguments, "--json")["boost"]["mean"] == pytest.approx(0.26)
    assert run(*arguments, "--values", "values.csv", "--json")["boost"]["mean"] == pytest.approx(6)
    assert "Boost:         0.26 (exact)" in run(*arguments)
    assert run(*arguments, "--certify", "--json")["certificate"]["ratio"] == 1


@pytest.mark.parametrize(
    "flags, boosted",
    [
        (["-k", 1, "--eligible", "v1"], ["v1"]),
        (["-k", 1, "--already-boosted", "v0"], ["v1"]),
        (["-k", 1, "--variant", "influential"], ["s"]),
        (["-k", 1, "--method", "dp-boost", "--epsilon", 0.1], ["v0"]),
        (["--gain", 0.25], ["v0", "v1"]),
    ],
)
def test_boost_flags(run, flags, boosted):
    assert run("boost", "figure-1", "--seeds", "s", *flags, "--json")["boosted"] == boosted


def test_studies(run):
    points = run("sandwich", *KARATE, "-k", 4, "--json")["points"]
    assert points
    assert all(0 < point["lower_bound"] <= point["boost"] for point in points)
    methods = run("compare", *KARATE, "-k", 4, "--json")["methods"]
    assert set(methods["prr-boost"]) == ESTIMATE
    assert methods["prr-boost"]["mean"] > methods["more-seeds"]["mean"]
    budget = ["budget", "karate-club", "--budget", 3, "--cost-ratio", 5]
    plans = run(*budget, "--json")
    assert plans["best"] in plans["splits"]
    assert all(5 * plan["seeds"] + plan["boosts"] <= 15 for plan in plans["splits"])
    assert "Seeds  Boosts  Spread" in run(*budget)
    assert "pagerank" in run("compare", *KARATE, "-k", 4)
    assert "lower bound captures" in run("sandwich", *KARATE, "-k", 4)


def test_learn(run, tmp_path):
    (tmp_path / "net.csv").write_text("a,b\n")
    (tmp_path / "log.csv").write_text("user,item,time\na,x,1\nb,x,2\na,y,1\nb,y,50\na,z,1\na,w,1\n")
    assert run("learn", "net.csv", "log.csv", "--json")["mean_probability"] == 0.5
    run("learn", "net.csv", "log.csv", "--window", 10, "-o", "learned.csv")
    assert run("inspect", "learned.csv", "--json")["mean_probability"] == 0.25


def test_a_scenario_is_saved_shown_and_run_again(run):
    flags = ["-k", 3, "--beta", 3, "--eligible", "1,2,3,4,5", "--random-seed", 7]
    first = run("boost", *KARATE, *flags, "-o", "plan.kboost", "--json")
    assert run("show", "plan.kboost", "--json")["results"][0]["boost"] == first["boost"]
    rows = run("show", "plan.kboost").partition("Whom to boost\n")[2].splitlines()[1:4]
    assert [row.split()[1] for row in rows] == first["boosted"]
    assert run("boost", "plan.kboost", "--json")["boost"] == first["boost"]
    assert len(run("boost", "plan.kboost", "-k", 2, "--json")["boosted"]) == 2


def test_every_kind_of_output(run, tmp_path):
    names = [f"out.{ending}" for ending in ("csv", "xlsx", "graphml", "gexf", "html")]
    run("boost", "figure-1", "--seeds", "s", "-k", 2, *(f"--output={name}" for name in names))
    assert pd.read_csv("out.csv")["node"].tolist() == ["v0", "v1"]
    assert pd.read_excel("out.xlsx")["boost"].tolist() == pytest.approx([0.22, 0.26])
    assert kboost.read_network("out.graphml").m == kboost.read_network("out.gexf").m == 2
    assert "0.26" in (tmp_path / "out.html").read_text("utf-8")


def test_labels_cannot_steer_the_terminal(run, tmp_path):
    (tmp_path / "net.csv").write_text("source,target,p\ns,a\x1b[2Jb,0.5\n")
    assert "a\\x1b[2Jb" in run("boost", "net.csv", "--seeds", "s", "-k", 1)


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["boost", "figure-1", "--seeds", "v2", "-k", 1], "Nearest names"),
        (["boost", "figure-1", "-k", 1], "No seeds"),
        (["boost", "figure-1", "--seeds", "", "-k", 1], "No seeds"),
        (["boost", "figure-1", "--seeds", "s"], "-k 10"),
        (["boost", "figure-1", "--seeds", "s", "-k", 0], "k must be at least 1"),
        (["boost", "figure-1", "--seeds", "s", "-k", "x"], "invalid int"),
        (["boost", "figure-1", "--seeds", "s", "-k", 1, "-o", "x.pdf"], "Cannot write"),
        (["boost", "figure-1", "--seeds", "s", "-k", 1, "-o", "no/x.csv"], "no/x.csv"),
        (["boost", *KARATE, "-k", 1, "--method", "greedy-boost"], "cycle"),
        (["inspect", "missing.csv"], "no file or sample"),
        (["inspect", "empty.csv"], "empty"),
        (["inspect", "high.csv"], "1.5"),
        (["inspect", "lower.csv"], "below"),
        (["inspect", "figure-1", "--probability", "2"], "between 0 and 1"),
        (["inspect", "figure-1", "--column", "p"], "ROLE=NAME"),
        (["show", "high.csv"], "not a kboost scenario"),
        (["dashboard", "missing.csv"], "no file or sample"),
        (["--port", 70000], "1 to 65535"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(run, tmp_path, arguments, message):
    (tmp_path / "empty.csv").write_text("")
    (tmp_path / "high.csv").write_text("source,target,p\na,b,1.5\n")
    (tmp_path / "lower.csv").write_text("source,target,p,p_boosted\na,b,0.5,0.4\n")
    assert message in run(*arguments, status=2)


def test_a_busy_port_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in run("dashboard", "--port", port, status=2)


def test_the_library_and_commands_load_no_interface_libraries():
    script = (
        "import sys, kboost.cli.commands; print(sorted({'streamlit', 'plotly'} & set(sys.modules)))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"
