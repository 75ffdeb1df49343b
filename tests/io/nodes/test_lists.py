"""Lists of nodes, values for nodes, and node tables."""

import pandas as pd
import pytest

from kboost.io.nodes.lists import read_labels, read_values
from kboost.io.read import read_network
from kboost.io.write.export import csv_bytes, xlsx_bytes
from kboost.model.errors import InputError
from tests.io.helpers import arcs, read, report, upload

NAMED = read('"Lee, Ann",José\nBo Li,007\n7,NA\n=1+1,#tag\nUser 1,José')
NUMBERED = read("1 2\n2 3\n3 12\n12 40")
CHOSEN = ["Lee, Ann", "José", "007"]


@pytest.mark.parametrize(
    "source",
    [
        "Lee, Ann,José,007",
        '"Lee, Ann", José, 007, José',
        "Lee, Ann\nJosé\n007\n".encode(),
        "Lee, Ann;José;007".encode("cp1252"),
        'Seeds\r\n"Lee, Ann"\r\n\r\nJose\u0301 \r\n007'.encode("utf-16"),
        "\ufeffOur seeds for May\r# chosen by reach\rLee,\xa0Ann\rJosé\r007".encode(),
        'rank,node,adds\n1,"Lee, Ann",0.5\n2,José,0.2\n3,007,0.1'.encode(),
        '["Lee, Ann", "José", "007"]'.encode(),
        xlsx_bytes({"About": pd.DataFrame({"a": ["b"]}), "S": pd.DataFrame({"name": CHOSEN})}),
        pd.DataFrame({"node": CHOSEN}),
    ],
)
def test_spellings_of_one_list(source):
    assert read_labels(source, NAMED) == CHOSEN


@pytest.mark.parametrize(
    "source",
    [
        "12,3",
        b"12 3",
        b"12.0\n3.0\n",
        b"influencers\n12\n3",
        b'"","x"\n"1",12\n"2",3',
        b"rank,node\n-,-\n1,12\n2,3",
        b"12,0.5\n3,0.25",
        b"12,\n3,\n,\n",
        xlsx_bytes({"S": pd.DataFrame({"seed": [12.0, 3.0]})}),
    ],
)
def test_lists_of_numbers(source):
    assert read_labels(source, NUMBERED) == ["12", "3"]


def test_a_comma_before_node_0_is_not_a_decimal_comma():
    assert read_labels("1,0", read("0 1")) == read_labels(b"1,0", read("0 1")) == ["1", "0"]


def test_an_exported_table_reads_back_as_a_list():
    frame = pd.DataFrame({"rank": [1, 2, 3], "node": ["=1+1", "#tag", "NA"], "adds": 0.5})
    for data in (csv_bytes(frame), xlsx_bytes({"Boosted": frame})):
        assert read_labels(data, NAMED) == ["=1+1", "#tag", "NA"]


@pytest.mark.parametrize(
    ("source", "network", "words"),
    [
        ("Jose,007", NAMED, "Unknown seed 'Jose'.*'José'"),
        (b"Jose\n007", NAMED, "Unknown seed 'Jose'"),
        (b"User 2\n007", NAMED, "Unknown seed 'User 2'"),
        (b"99\n1\n2", NUMBERED, "Unknown seed '99'"),
        (b"99,0.5\n1,0.5\n2,0.5", NUMBERED, "Unknown seed '99'"),
        (b"node,team\nJose,red\n007,blue", NAMED, "Unknown seed 'Jose'"),
        (b"NA,Bo Li,oops\nNA,Bo Li,typo", NAMED, "Unknown seed 'oops'"),
        (b"012", NUMBERED, "Unknown seed '012'"),
        ("seds.txt", NAMED, "no file 'seds.txt'"),
        ("seds", NAMED, "no file of that name"),
    ],
)
def test_an_unknown_label_is_never_dropped(source, network, words):
    with pytest.raises(InputError, match=words):
        read_labels(source, network)


def test_only_a_str_or_a_path_is_looked_up_on_disk(tmp_path):
    path = tmp_path / "seeds.txt"
    path.write_text("12\n3\n")
    assert read_labels(str(path), NUMBERED) == read_labels(path, NUMBERED) == ["12", "3"]
    for pasted in (str(path).encode(), upload(str(path), "pasted")):
        with pytest.raises(InputError, match="Unknown seed"):
            read_labels(pasted, NUMBERED)
    assert read_labels(b" \n", NUMBERED) == []
    assert read_labels(",".join(["12"] * 5000), NUMBERED) == ["12"]


@pytest.mark.parametrize(
    "source",
    [
        "12=1200.5,3=2",
        b"12 1200.5\n3 2",
        b"Worth in May;\nnode;value\n12;1.200,50\n3;2",
        b'value,age,id\n"$1,200.50",1,12.0\n2,2,3.0',
        xlsx_bytes({"V": pd.DataFrame({"customer": [12, 3], "sales": [1200.5, 2]})}),
    ],
)
def test_spellings_of_values(source):
    assert read_values(source, NUMBERED)[0].pairs(NUMBERED) == (("12", 1200.5), ("3", 2))


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (b"node,value\n12,n/a\n3,1", "Line 2: The value of '12'"),
        (b"12,1\n3,-1", "Line 2: The value of '3'"),
        (b"12,1\n3,2\n12,5", "Line 3: '12' already has"),
        (b"node,value\n12,1\n99,2\n98,7", "2 of the 3 people in the values .* wrong file"),
        ("12=1,99=2,3=7", "Unknown node '99'"),
        (b"12\n3", "column of numbers"),
        ("valus.csv", "no file"),
    ],
)
def test_bad_values(source, words):
    with pytest.raises(InputError, match=words):
        read_values(source, NUMBERED)


def test_a_node_table_gives_names_attributes_and_lone_nodes():
    table = "Team;Label;Id\nred;Zoë;1\nred;Twin;2\nblue;Twin;3\nblue;Solo;9".encode("cp1252")
    for network in (
        read("1 2\n2 3\n3 4", nodes=table),
        read_network(read("1 2\n2 3\n3 4"), nodes=table),
    ):
        assert network.labels == ("Zoë", "Twin (2)", "Twin (3)", "4", "Solo")
        assert arcs(network) == "Twin (2)>Twin (3) Twin (3)>4 Zoë>Twin (2)"
        assert network.attributes["Team"] == ("red", "red", "blue", "", "blue")
        assert "matched 3 of 4 nodes" in report(network)
        assert read_labels("1,Solo", network) == ["Zoë", "Solo"]


def test_other_node_tables():
    assert read("1 2", nodes=b"2\tBo\n1\tAnn").labels == ("Ann", "Bo")
    assert read("2 1", nodes=b"Ann\nBo Li\nCy\n").labels == ("Ann", "Bo Li", "Cy")
    assert read("a b", nodes=b"id,name,age\n1,a,30\n2,b,40").attributes["age"] == ("30", "40")
    with pytest.raises(InputError, match=r"n\.csv: No column"):
        read("a b", nodes=upload("id,name\n1,x", "n.csv"))
    with pytest.raises(InputError, match="Line 3 and line 2 both describe '1'"):
        read("1 2", nodes=b"id,name\n1,x\n1,y")


def test_published_lists(data_folder):
    digg = read_network(data_folder / "digg/graph_ic_nm.inf")
    seeds = data_folder / "digg/seeds50.txt"
    assert read_labels(seeds, digg) == seeds.read_text().split()
    names = data_folder / "networks/ent.advogato.user.name"
    advogato = read_network(data_folder / "networks/out.advogato", nodes=names)
    assert advogato.labels[:3] == ("gc", "prigaux", "fred")
