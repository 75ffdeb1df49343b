"""Chances and β for each person, in the forms in which users have them."""

import io
import json
from dataclasses import replace

import pandas as pd
import pytest

import kboost
from kboost.cli.main import main
from kboost.io.nodes.chances import read_chances

NETWORK = kboost.read_network([("Ann", "Bo", 0.5), ("Bo", "Cy", 0.5)], beta=2)
READ = (("Ann", 0.05), ("Bo", 1.0), ("Cy", 0.0))


def with_column(*cells, name="chance"):
    return replace(NETWORK, attributes={name: cells})


def workbook():
    file = io.BytesIO()
    pd.DataFrame(READ, columns=["name", "acceptance"]).to_excel(file, index=False)
    return file.getvalue()


@pytest.mark.parametrize(
    "source",
    [
        "Ann,0.05\nBo,1\nCy,0",
        "name,chance\nAnn,5%\nBo,100 %\nCy,0%\n",
        "name;chance\nAnn;0,05\nBo;yes\nCy;No\n",
        "name,Acceptance (%)\nAnn,5\nBo,100\nCy,0\n",
        "age,accepts,name\n31,5e-2,Ann\n40,TRUE,Bo\n52,FALSE,Cy\n",
        "name,chance\nAnn,.05\nBo,1\nCy,0\nAnn,0.05\n,\n".encode("utf-16"),
        {"Ann": "5%", "Bo": True, "Cy": 0, "Di": None},
        pd.Series(dict(READ)),
        pd.DataFrame(READ, columns=["user", "p"]),
        workbook,
    ],
    ids=range(10),
)
def test_a_table_in_any_spelling(source):
    source = source() if callable(source) else source
    assert read_chances(source, NETWORK, "acceptance")[0] == READ


def test_one_table_can_hold_all_four():
    table = "id,organic,organic boosted,acceptance,beta\nAnn,0.1,0.2,0.3,4\nBo,0.1,0.2,0.3,4\n"
    options = ("organic", "organic_boosted", "acceptance", "beta")
    assert [read_chances(table, NETWORK, each)[0][0][1] for each in options] == [0.1, 0.2, 0.3, 4]


def test_an_attribute_with_blanks_gets_the_default_and_a_note():
    result = kboost.evaluate(with_column("20%", "", "no"), [], organic="Chance")
    assert result.reached_before == pytest.approx([0.2, 0.1, 0.05])
    assert "No organic chance is given for 1 person, so theirs is 0." in result.notes


def test_shares_under_a_heading_that_says_percent_get_a_note():
    network = with_column("0.5", "0", "0", name="buys %")
    result = kboost.evaluate(network, [], organic="buys %")
    assert result.reached_before[0] == pytest.approx(0.005)
    assert "If it means 50%, rename the column." in result.notes[0]


@pytest.mark.parametrize(
    "options, words",
    [
        ({"organic": 1.5}, "The organic chance is 1.5. It must be a chance from 0 to 1"),
        ({"organic": float("nan")}, "The organic chance is nan"),
        ({"acceptance": "-3%"}, "The acceptance is '-3%'"),
        ({"organic": "chanse"}, "not a number, a file or a node attribute. Its attributes are"),
        ({"organic": "chance"}, "In the row of 'Bo', the organic chance 'chance' is '40'"),
        ({"beta": "chance"}, "In the row of 'Ann', the beta .* at least 1"),
        ({"organic": "name,p\nAnn,0.1\nBo,soon\n"}, "Line 3: The organic chance of 'Bo' is 'soon'"),
        ({"organic": "Ann,0.1\nBo,0.2\nAnn,0.3\n"}, "Line 3: 'Ann' already has"),
        ({"organic": "id,a,b\nAnn,0.1,0.2\n"}, "name that one 'organic'"),
        ({"organic": {"Di": 0.1, "Ed": 0.1}}, "Is it the wrong file"),
        ({"acceptance": {"Bo": 2}}, "The acceptance of 'Bo' is 2"),
        ({"acceptance": [0.1, 0.2, 0.3]}, "must be a number, the name of a node attribute, or"),
        ({"organic": 0.2, "organic_boosted": {"Cy": 0.1}}, "of 'Cy', 0.1, is below"),
        ({"beta": {"Cy": 500}, "diffusion": "threshold"}, "not 500 as for 'Cy'"),
        ({"customers": ["Ann", "Bo", "Cy"]}, "nobody left to win"),
    ],
)
def test_bad_input_names_its_cause_and_its_row(options, words):
    with pytest.raises(kboost.InputError, match=words):
        kboost.evaluate(with_column("0.1", "40", "0"), ["Ann"], **options)


@pytest.mark.parametrize("options", [{}, {"organic": 0}, {"acceptance": 0.5}])
def test_seeds_are_needed_unless_someone_buys_alone(options):
    with pytest.raises(kboost.InputError, match="No seeds were given"):
        kboost.evaluate(NETWORK, [], **options)


def test_flags_are_read_and_a_scenario_keeps_them(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.csv").write_text("source,target,p\nAnn,Bo,0.5\nBo,Cy,0.5\nDi,Cy,0.5\n")
    (tmp_path / "people.csv").write_text(
        "id,strength,client\nAnn,1,no\nBo,3,no\nCy,2,no\nDi,1,yes\n"
    )
    (tmp_path / "alone.csv").write_text("id,chance\nAnn,40%\n")
    flags = "--nodes people.csv --beta strength --customers client=yes --organic alone.csv"
    flags += " --organic-boosted 50% --acceptance 0.3 --boosted Bo -o saved.kboost"
    outputs = []
    for call in (f"evaluate edges.csv {flags}", "evaluate saved.kboost"):
        assert main([*call.split(), "--json"]) == 0
        outputs.append(json.loads(capsys.readouterr().out)["spread_after"]["mean"])
        (tmp_path / "alone.csv").unlink(missing_ok=True)
    bo = 1 - 0.5 * (1 - 0.4 * 0.875)
    assert outputs == pytest.approx([0.4 + 1.5 * bo] * 2)
