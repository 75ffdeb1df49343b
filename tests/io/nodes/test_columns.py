"""Tables about people: naming their columns, and checking that they fit the network."""

import io
import json

import networkx as nx
import numpy as np
import openpyxl
import pytest

from kboost.cli.main import main
from kboost.io.actions.log import read_log
from kboost.io.nodes.finder import LabelFinder
from kboost.io.nodes.lists import read_labels, read_values
from kboost.io.nodes.prices import preview_prices, read_cost
from kboost.io.nodes.table import preview_nodes
from kboost.io.write.graph_xml import gexf_bytes, graphml_bytes
from kboost.model.attributes import attribute_values, groups_of
from tests.io.helpers import arcs, read, refusal
from tests.io.writers import written

LINE = "1 2\n2 3\n3 4"
NAMED = "from,to\nAda Finch,Ben Gorse\nBen Gorse,Cy Heath"
STAR = "0,1,1\n1,0,0\n1,0,0"


def prices_by_label(network):
    return dict(zip(network.labels, network.attributes["price"], strict=True))


@pytest.mark.parametrize("matrix", [STAR, np.array([[0, 1, 1], [1, 0, 0], [1, 0, 0]])])
def test_a_matrix_takes_the_ids_of_its_node_table(matrix):
    network = read(matrix, nodes=b"kids,household,price\n0,2,10\n0,1,40\n2,3,9")
    assert (arcs(network), network.warnings) == ("1>2 1>3 2>1 3>1", ())
    assert prices_by_label(network) == {"1": "40", "2": "10", "3": "9"}
    assert prices_by_label(read(matrix, nodes=b"id,price\n2,9\n0,40\n1,10"))["0"] == "40"
    in_order = read(matrix, nodes=b"name,price\nAda,40\nBo,10\nCy,9")
    assert arcs(in_order).startswith("Ada>Bo Ada>Cy") and "in order" in in_order.warnings[0]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("id,age\n0,5\n1,6\n2,7\n3,8", "higher by one"),
        ("id,age\n2,5\n3,6\n4,7\n5,8", "lower by one"),
        ("id,age\n1,50\n2,60\n3,70\n004,80", "'4' where the node table has '004'"),
        ("id,age\n1,50\n2,60\n30,70\n40,80", "2 of 4 nodes have no row"),
        ("id,age\n1,50\n2,60\n3,70\n4,80\nAll of them,65", "last row, 'All of them'"),
        ("id,age\n1,50\n2,60", None),
        ("id,age\n" + "\n".join(f"{id_},50" for id_ in range(20)), None),
    ],
)
def test_a_node_table_that_does_not_fit(table, words):
    warnings = read(LINE, nodes=table.encode()).warnings
    assert [words in warning for warning in warnings] == ([True] if words else [])


@pytest.mark.parametrize("last", ["Total,,35", ",GRAND TOTAL,35", "Everyone,,35", ",,35"])
def test_a_row_of_totals_is_no_person(last):
    table = f"id,region,price\n1,N,10\n2,S,5\n3,N,12\n4,S,8\n{last}".encode()
    network = read(LINE, nodes=table)
    assert (network.n, network.warnings) == (4, ())
    assert len(read_cost(table, network, "boost")[0]) == 4
    amounts, notes = read_values(table, network)
    assert (len(amounts.pairs(network)), notes) == (4, [])


def test_someone_called_total_stays():
    assert read("Ann,Total\nBo,Ann", nodes=b"id,x\nAnn,1\nTotal,2").attributes["x"][1] == "2"


def test_a_person_in_two_rows():
    table = "id,user,club\n1,u1,Dock\n2,u2,Mill\n3,u2,{}"
    network = read("u1 u2", nodes=table.format("Mill").encode())
    assert network.attributes == {"club": ("Dock", "Mill")}
    assert "differ in column 'club'" in refusal("u1 u2", nodes=table.format("Pier").encode())


def test_the_exponents_of_r():
    network = read("from,to\n99999,1e+05\n1e+05,1500000", nodes=b"id,x\n100000,a\n1.5e+06,b")
    assert (arcs(network), network.warnings) == ("100000>1500000 99999>100000", ())
    assert network.attributes["x"] == ("", "a", "b")
    assert read_labels(b"1e+05", network) == ["100000"]


def test_excels_carriage_returns():
    book = openpyxl.Workbook()
    for row in [("from", "to"), ("Ada", "Bo_x000D_\n"), ("Bo", "Cy_x000D_")]:
        book.active.append(row)
    assert (
        arcs(read(written(book.save)))
        == arcs(read("from,to\nAda,Bo_x000D_\nBo,Cy"))
        == "Ada>Bo Bo>Cy"
    )


def test_naming_the_columns_of_a_node_table():
    table = b"id,number,alias,name\n1,4,Di,x\n2,3,Cy,y\n3,2,Bo,z\n4,1,Ada,w"
    assert preview_nodes(table, read(LINE), {}).roles == {"id": "id", "name": "name", "group": None}
    network = read(LINE, nodes=table, node_columns={"id": "number", "name": "alias"})
    assert arcs(network) == "Ada>Bo Bo>Cy Cy>Di"
    assert network.attributes["id"] == ("1", "2", "3", "4")
    assert read(LINE, nodes=table, node_columns={"name": None}).labels == ("1", "2", "3", "4")


def test_every_table_follows_the_groups_of_the_edges():
    table = b"Village,kids,id,price,time\nA,2,1,5,1\nA,1,2,6,\nB,2,1,7,3\nB,1,2,8,4"
    network = read("village,from,to\nA,1,2\nB,2,1", columns={"group": "village"}, nodes=table)
    assert prices_by_label(network) == {"A_1": "5", "A_2": "6", "B_1": "7", "B_2": "8"}
    assert list(network.attributes) == ["village", "kids", "price", "time"]
    assert dict(read_cost(table, network, "boost")[0])["B_1"] == 7
    assert network.labels_of(read_log(table, LabelFinder(network)).users) == ["A_1", "B_1", "B_2"]


def test_tabs_separate_names_that_hold_spaces():
    table, network = b"name\tboost price\nAda Finch\t12.50\nBen Gorse\t20.00", read(NAMED)
    expected = (("Ada Finch", 12.5), ("Ben Gorse", 20))
    assert read_cost(table, network, "boost")[0] == expected
    assert read_values(table, network)[0].pairs(network) == expected
    assert read(NAMED, nodes=table).attributes["boost price"] == ("12.50", "20.00", "")


def test_naming_columns_on_the_command_line(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.txt").write_text(LINE)
    (tmp_path / "people.csv").write_text("nr,alias,low,high\n1,a,1,9\n2,b,2,7\n3,c,3,8\n4,d,4,6")
    table = (tmp_path / "people.csv").read_bytes()
    assert preview_prices(table, LabelFinder(read(LINE)), "boost", {}).roles["amount"] is None
    flags = "--nodes people.csv --node-column name=alias --seeds a --probability 0.5 --json"
    prices = "--budget 7 --boost-cost people.csv --price-column boost-cost=high"
    assert not main(f"plan edges.txt {flags} {prices}".split())
    plan = json.loads(capsys.readouterr().out)
    assert (plan["boosted"], plan["cost"]) == (["b"], 7)


@pytest.mark.parametrize(
    "cells", [("$1,200.50", "$3"), ("1.200,50 €", "3 €"), ("CHF 1'200.50", "3"), ("1,200.50", "3")]
)
def test_money_as_values(cells):
    table = "id;value\n1;{}\n2;{}".format(*cells).encode()
    network = read("1 2", nodes=table)
    assert attribute_values(network, "value") == {"1": 1200.5, "2": 3}
    assert read_values(table, network)[0].pairs(network) == (("1", 1200.5), ("2", 3))


def test_groups_that_differ_only_in_case_or_accent_form():
    table = "id,region\n1,Zürich\n2,ZÜRICH\n3,Zu\u0308rich\n4,Bern"
    names, members = groups_of(read(LINE, nodes=table.encode()), "region")
    assert (names, members.tolist()) == (["Zürich", "Bern"], [0, 0, 0, 1])


@pytest.mark.parametrize(
    ("write", "load"), [(graphml_bytes, nx.read_graphml), (gexf_bytes, nx.read_gexf)]
)
def test_graph_files_hold_numbers_as_numbers_under_names_that_gephi_keeps(write, load):
    table = b"id,age,price,zip,Size,x\n1,30,1.5,007,4,left\n2,NA,2,120,5,right"
    graph = load(io.BytesIO(write(read("1 2", nodes=table))))
    assert graph.nodes["1"] == {
        "label": "1",
        "age": 30,
        "price": 1.5,
        "zip": "007",
        "original Size": 4,
        "original x": "left",
    }
    assert "age" not in graph.nodes["2"]


@pytest.mark.parametrize(
    "table",
    ["name,age\nJose\u0301 Li,7", "name,age\nJosé\xa0Li,7", "Who,Facts\nname,age\nJosé Li,7"],
)
def test_a_node_table_that_was_saved_another_way(table):
    network = read("from,to\nJosé Li,Bo", nodes=table.encode())
    assert (network.attributes, network.warnings) == ({"age": ("7", "")}, ())


def test_a_sorted_id_is_a_row_number_only_beside_a_column_of_people():
    network = read(LINE, nodes=b"id,price\n2,1\n3,2\n4,3\n8,4")
    assert prices_by_label(network) == {"1": "", "2": "1", "3": "2", "4": "3", "8": "4"}
    network = read("2 3\n3 4\n4 9", nodes=b"id,customer no,price\n1,9,a\n2,4,b\n3,3,c\n4,2,d")
    assert prices_by_label(network) == {"2": "d", "3": "c", "4": "b", "9": "a"}
