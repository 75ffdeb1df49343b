"""Scenario files and exports."""

import csv
import dataclasses
import io
import json
import os
import zipfile
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from kboost.io.read import read_network
from kboost.io.revise import load_scenario
from kboost.io.scenario import (
    VERSION,
    Scenario,
    is_scenario,
    save_scenario,
    scenario_bytes,
)
from kboost.io.write import export
from kboost.model.errors import InputError
from kboost.model.plan import CurvePoint, Outcomes, PinnedPlan, Plan, Sensitivity
from kboost.model.results import BoostResult, Certificate, Estimate, Group, Reserve
from kboost.model.settings import Settings
from tests.io.helpers import edges, read, upload

FOLDER = Path(__file__).parent


def example():
    """What version-1.kboost holds."""
    network = read("1 2 3\n2 3 1\n1 3 4", nodes="id,name,team\n1,Zoë,a\n2,=1+1,b\n3,<c>,".encode())
    network = dataclasses.replace(network, name="example", notes=("A note.",))
    result = BoostResult(
        method="prr-boost",
        k=2,
        seeds=["Zoë"],
        boosted=["=1+1"],
        boost=Estimate(0.2, 0.1, 0.3),
        spread_before=Estimate(2.0, 1.9, 2.1),
        spread_after=Estimate(2.2, 2.1, 2.3),
        runs=1000,
        samples=50,
        seconds=0.25,
        certificate=Certificate(0.4, 0.25, 70, "target"),
        notes=["Short."],
        curve=np.array([[0.2, 0.1, 0.3]]),
        adds=np.array([[0.2, 0.1, 0.3]]),
        labels=network.labels,
        reached_before=np.array([1, 0.5, 0.5]),
        reached_after=np.array([1, 0.625, 0.575]),
    )
    settings = Settings(
        seeds=("Zoë",),
        k=2,
        method="prr-boost",
        beta=3,
        eligible=("=1+1",),
        values=(("<c>", 2.5),),
        random_seed=7,
    )
    return Scenario(network, settings, (result,))


def example_with_plans():
    """What version-2.kboost holds."""
    first = example()

    def about(mean):
        return Estimate(mean, mean - 0.125, mean + 0.125)

    def case(scale, diffusion):
        figures = {"spread": about(2), "best": about(2.5), "spread_before": about(1.5)}
        return Sensitivity(
            scale=scale, diffusion=diffusion, net=about(-1), best_net=about(9), **figures
        )

    rounds, groups = np.array([[1, 1], [2, 2.2]]), [Group("a", 1, about(0.5), about(0.25), 0)]
    reserves = [Reserve("<c>", about(0.25))]
    result = replace(first.results[0], rounds=rounds, groups=groups, next_in_line=reserves)
    plan = Plan(
        budget=120.0,
        cost=112.5,
        free_seeds=["Zoë"],
        bought_seeds=["<c>"],
        boosted=["=1+1"],
        spread=about(2.75),
        spread_before=about(2),
        gain=about(0.75),
        revenue=400.0,
        hedge=True,
        runs=1000,
        seconds=0.5,
        notes=["Some is left."],
        outcomes=Outcomes(2.0, 3.0, 3.0),
        curve=[CurvePoint(0.0, 0.0, about(2), 0, 0), CurvePoint(240.0, 115.0, about(2.875), 1, 2)],
        sensitivity=[case(scale, "threshold") for scale in (0.5, 1.0, 2.0)],
        other_model=case(1.0, "cascade"),
        groups=groups,
        rounds=rounds,
        prices=np.array([100, 12.5]),
        adds=np.array([[0.5, 0.4, 0.6], [0.25, 0.2, 0.3]]),
        labels=first.network.labels,
        reached_before=np.array([1, 0.5, 0.5]),
        reached_after=np.array([1, 0.75, 1]),
    )
    settings = replace(
        first.settings,
        scale=0.5,
        deadline=1,
        diffusion="threshold",
        groups="team",
        budget=120,
        boost_cost=(("=1+1", 12.5), ("<c>", 2.5)),
        seed_cost=100,
        revenue=400,
        hedge=True,
        keep_seeds=False,
    )
    pinned = (PinnedPlan("Spring", ("Zoë",), ("=1+1",), ("<c>",)), PinnedPlan("Nothing"))
    return Scenario(first.network, settings, (result,), plan, pinned)


def assert_same(found, expected):
    if dataclasses.is_dataclass(expected):
        assert type(found) is type(expected)
        for field in dataclasses.fields(expected):
            if field.name[0] != "_":  # a file holds them once, for all its results
                assert_same(getattr(found, field.name), getattr(expected, field.name))
    elif isinstance(expected, np.ndarray):
        np.testing.assert_array_equal(found, expected, strict=True)
    elif isinstance(expected, tuple):
        assert isinstance(found, tuple)
        for pair in zip(found, expected, strict=True):
            assert_same(*pair)
    else:
        assert found == expected


def edited(change, file=None):
    """A file, by default the example's, after `change(document, members)`."""
    with zipfile.ZipFile(file or io.BytesIO(scenario_bytes(example_with_plans()))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    document = json.loads(members["scenario.json"])
    change(document, members)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in (members | {"scenario.json": json.dumps(document)}).items():
            archive.writestr(name, data)
    return buffer.getvalue()


def test_everything_comes_back(tmp_path):
    path = tmp_path / "work.kboost"
    save_scenario(example(), path)
    for source in (path, str(path), path.read_bytes(), upload(path.read_bytes(), "x")):
        assert is_scenario(source)
        assert_same(load_scenario(source), example())
        assert_same(read_network(source), example().network)
    assert hash(load_scenario(path).settings) == hash(example().settings)
    assert not any(map(is_scenario, (b"a b", "figure-1", tmp_path, example().network)))
    for model in (0.25, "trivalency"):
        scenario = Scenario(read("a b", probability=model))
        assert_same(load_scenario(scenario_bytes(scenario)), scenario)


def test_format_version_1_still_opens():
    expected = example()
    unknown_then = replace(expected.network, columns={})
    assert_same(load_scenario(FOLDER / "version-1.kboost"), replace(expected, network=unknown_then))


def test_format_version_2_still_opens():
    assert_same(load_scenario(FOLDER / "version-2.kboost"), example_with_plans())


def test_every_format_version_has_a_fixture():
    for version in range(1, VERSION + 1):
        with zipfile.ZipFile(FOLDER / f"version-{version}.kboost") as archive:
            assert json.loads(archive.read("scenario.json"))["version"] == version


@pytest.mark.parametrize("cost", [None, 0, 2.5, "team", "12", (), (("<c>", 3),)])
def test_plans_and_every_kind_of_price_come_back(cost):
    scenario = example_with_plans()
    scenario = replace(scenario, settings=replace(scenario.settings, seed_cost=cost))
    again = load_scenario(scenario_bytes(scenario))
    assert_same(again, scenario)
    assert hash(again.settings) == hash(scenario.settings)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda d, _: d.update(version=VERSION + 1), "newer kboost"),
        (lambda d, _: d.pop("network"), "damaged"),
        (lambda d, _: d["settings"].update(k="many"), "damaged"),
        (lambda d, _: d["settings"].update(seeds=None), "damaged"),
        (lambda d, _: d["settings"].update(diffusion="gossip"), "damaged.*diffusion model"),
        (lambda d, _: d["settings"].update(deadline=-1), "damaged.*deadline"),
        (lambda d, _: d["settings"].update(budget=np.nan), "damaged.*budget"),
        (lambda d, _: d["results"][0]["boost"].update(high=-1), "damaged.*boost"),
        (lambda d, _: d["settings"].update(boost_cost=[["a", "b"]]), "damaged.*boost_cost"),
        (lambda d, _: d["settings"].update(boost_cost={"a": 1}), "damaged.*boost_cost"),
        (lambda d, _: d["plan"].update(boosted=["Nobody"]), "damaged.*the plan"),
        (lambda d, _: d["plan"].update(bought_seeds=[]), "damaged.*the plan"),
        (lambda d, _: d["plan"].update(cost=np.inf), "damaged"),
        (lambda d, _: d["plan"].pop("spread"), "damaged.*spread"),
        (lambda d, _: d["plan"]["other_model"].update(diffusion=""), "damaged.*the plan"),
        (lambda d, _: d["pinned"][0].update(boosted=[1]), "damaged.*boosted"),
        (lambda d, m: m.pop(d["plan"]["prices"]["file"]), "damaged"),
        (lambda d, _: d["network"].update(labels=["a", "a", "b"]), "damaged"),
        (lambda d, _: d["network"]["p"].update(dtype="O"), "damaged"),
        (lambda d, _: d["network"].update(behaviour={"beta": d["network"]["p"]}), "behaviour"),
        (lambda d, _: d["intent"]["lists"].update(k={}), "damaged.*intent"),
        (lambda d, _: d.update(recipe={"source": {"name": "a", "data": {"file": "x"}}}), "damaged"),
        (lambda d, _: d["results"][0].update(boosted=[]), "damaged"),
        (lambda d, m: m.update({d["network"]["targets"]["file"]: b"\x63\0\0\0" * 3}), "damaged"),
        (lambda d, m: m.update({d["network"]["p"]["file"]: np.full(3, 2.0).tobytes()}), "damaged"),
    ],
)
def test_a_damaged_or_newer_scenario_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        load_scenario(edited(change))


@pytest.mark.parametrize(
    "change",
    [
        lambda model: model["factors"]["sender"]["covariates"].pop(),
        lambda model: model["factors"]["sender"]["own"].update(mean=model["running"]["bought"]),
        lambda model: model["traits"][0]["values"].append("another"),
        lambda model: model["appeals"]["organic"].update(shape=model["running"]["bought"]),
        lambda model: model["delays"]["friends"].update(cuts=model["delays"]["seeding"]["cuts"]),
        lambda model: model["running"]["buyers"].pop(),
    ],
)
def test_a_damaged_model_is_refused(change):
    file = edited(lambda d, _: change(d["network"]["fitted"]), FOLDER / "version-3.kboost")
    with pytest.raises(InputError, match=r"damaged.*the fitted model"):
        load_scenario(file)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "work.kboost"
    path.write_bytes(b"old")

    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space"):
        save_scenario(example(), path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
    with pytest.raises(InputError, match="Cannot write"):
        export.write_atomically(tmp_path / "nowhere" / "x.csv", b"")


def test_spreadsheets_never_get_a_formula():
    labels = ["=1+1", "+a", "-a", "@a", "007", "Zoë", "a\x01", "#N/A"]
    frame = pd.DataFrame({"node": labels, "=x": [-1.5, *[np.nan] * 7], "rank": range(8)})
    rows = list(csv.reader(io.StringIO(export.csv_bytes(frame).decode("utf-8-sig"))))
    assert [row[0] for row in rows[1:7]] == ["'=1+1", "'+a", "'-a", "'@a", "007", "Zoë"]
    assert [row[1] for row in rows[:3]] == ["'=x", "-1.5", ""]
    sheet = openpyxl.load_workbook(io.BytesIO(export.xlsx_bytes({"a/b": frame}))).active
    assert [cell.value for cell in sheet["A"][1:7]] == labels[:6]
    assert {cell.data_type for cell in (*sheet["A"], sheet["B1"])} == {"s"}
    assert [cell.value for cell in sheet[2]] == ["=1+1", -1.5, 0]


def test_a_long_table_goes_on_in_another_sheet(monkeypatch):
    monkeypatch.setattr(export, "SHEET_ROWS", 3)
    data = export.xlsx_bytes({"Nodes": pd.DataFrame({"n": range(5)})})
    sheets = pd.read_excel(io.BytesIO(data), sheet_name=None)
    assert pd.concat(sheets.values())["n"].tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    ("write", "parse"), [(export.graphml_bytes, nx.read_graphml), (export.gexf_bytes, nx.read_gexf)]
)
def test_networkx_reads_roles_and_gains(write, parse):
    scenario = example()
    graph = parse(io.BytesIO(write(scenario.network, scenario.results[0])))
    assert dict(graph.nodes(data="role")) == {"Zoë": "seed", "=1+1": "boosted", "<c>": "other"}
    boosted = graph.nodes["=1+1"]
    assert [boosted[key] for key in ("rank", "adds", "gain", "team")] == [1, 0.2, 0.125, "b"]
    assert {(u, v): p for u, v, p in graph.edges(data="p")} == edges(scenario.network)
    with pytest.raises(InputError, match="another network"):
        write(read("a b"), scenario.results[0])


@pytest.mark.parametrize("beta", [None, 2, 3])
def test_an_edge_list_keeps_lone_nodes_and_boosted_probabilities(beta):
    network = read("source,target,p,p_boosted\na,'-b,1,1\nc,a,0.1,0.7\nz,z,0,0", beta=beta)
    again = read(export.edge_list_bytes(network))
    assert set(again.labels) == {"a", "-b", "c", "z"}
    assert edges(again) == edges(network)
    assert edges(again, "p_boosted") == edges(network, "p_boosted")
