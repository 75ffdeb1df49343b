"""Missing ends, stated directions, weights of 0, other shapes, and files of several tables."""

import json

import numpy as np
import openpyxl
import pytest

from kboost.io.nodes.lists import read_labels
from tests.io.helpers import arcs, edges, read, report
from tests.io.writers import written, zipped


@pytest.mark.parametrize(
    "text",
    [
        "source,target\na,b\nb,c\nd,",
        "source,target,p\na,b,0.5\nd,,\nb,c,0.5\nc,,",
        "boss,worker\n,d\na,b\nb,c",
        "a\tb\nb\tc\nd\t",
        "source,target\na,b\nb,c\nd,\n(3 rows)",
        '"from","to"\n"a","b"\n"b","c"\n"c",NA\n"d",NA',
        "from,to\na,b\nb,c\nc,NULL\nd,NULL",
        "from\tto\na\tb\nb\tc\nd\t\\N",
    ],
)
def test_a_row_with_one_end_is_a_node(text):
    network = read(text)
    assert (arcs(network), sorted(network.labels), network.warnings) == ("a>b b>c", [*"abcd"], ())


@pytest.mark.parametrize("marker", ["NA", "NULL", "nan", "None", "#N/A"])
def test_a_marker_among_numbers_is_missing(marker):
    network = read(f"from,to\n1,2.0\n2,3.0\n4,{marker}\n3,1.0")
    assert (arcs(network), network.n, network.warnings) == ("1>2 2>3 3>1", 4, ())


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ('"from","to"\n"Ada","NA"\n"Bo","NA"', False),
        ("from,to\nZA,NA\nBW,NA", False),
        ("from,to\nAda,NA\nNA,Bo", False),
        ("from,to\nAda,NA\nBo,NA", True),
    ],
)
def test_na_can_be_a_name(text, warned):
    network = read(text)
    assert ("NA" in network.labels, network.m, bool(network.warnings)) == (True, 2, warned)


@pytest.mark.parametrize(
    ("one_way", "two_way"),
    [
        ("Orienté", "Non orienté"),
        ("Dirigé", "Non dirigé"),
        ("Dirigida", "No dirigida"),
        ("Direcionado", "Não direcionado"),
        ("Orientato", "Non orientato"),
        ("Gerichtet", "Ungerichtet"),
        ("Skierowana", "Nieskierowana"),
        ("Ориентированное", "Неориентированное"),
        ("有向", "无向"),
        ("방향성", "무방향성"),
        ("one-way", "mutual"),
    ],
)
def test_stated_directions(one_way, two_way):
    assert arcs(read(f"Source,Target,Typ\na,b,{one_way}\nb,c,{two_way}")) == "a>b b>c c>b"
    assert arcs(read(f"Source,Target,Typ\na,b,{two_way}")) == "a>b b>a"


def test_other_kinds_of_tie_state_no_direction():
    assert read("from,to,type\na,b,direct\nb,c,indirect").m == 2
    assert read("from,to,tie\n" + "a,b,mutual\n" * 300 + "b,c,follows").m == 2


@pytest.mark.parametrize(("default", "count"), [("directed", 3), ("undirected", 4)])
def test_a_gexf_type_that_is_no_direction(default, count):
    ties = '<edge source="a" target="b" type="reply"/><edge source="b" target="c" type="mutual"/>'
    text = f'<gexf><graph defaultedgetype="{default}"><edges>{ties}</edges></graph></gexf>'
    assert read(text).m == count


def test_a_strict_dot_graph_has_each_edge_once():
    body = "graph { a -- b [p=0.5]; b -- a [p=0.2]; a -- b }"
    assert edges(read("strict " + body)) == {("a", "b"): 0.2, ("b", "a"): 0.2}
    assert arcs(read("strict digraph { a -> b [dir=both]; a -> b [dir=forward] }")) == "a>b"


def test_a_weight_of_0_is_no_edge():
    text = "source,target,calls\na,c,30\nb,c,10\nd,c,0"
    assert edges(network := read(text)) == {("a", "c"): 0.75, ("b", "c"): 0.25}
    assert "d" in network.labels
    assert arcs(read(text, probability=0.1)) == "a>c b>c"
    assert read("a b 0\nb c 1\nc d 1\nd e 2").m == 4  # times


def test_weights_lost_to_one_gap_are_a_warning():
    (warning,) = read("source,target,weight\na,b,3\nb,c,\nc,a,5").warnings
    assert "line 3 has no number" in warning


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('"","V1","V2","V3"\n"1",0,1,0\n"2",0,0,1\n"3",1,0,0', "1>2 2>3 3>1"),
        ('"V1" "V2" "V3"\n"a" 0 1 0\n"b" 0 0 5\n"c" 1 0 0', "a>b b>c c>a"),
        (",0,1,2\na,0,1,0\nb,0,0,1\nc,1,0,0", "a>b b>c c>a"),
        ('"","V1","V2","V3"\n"1",1,2,5\n"2",2,3,1\n"3",3,1,4', "1>2 2>3 3>1"),
        (",v1,v2,v3,\n1,0,1,0,\n2,0,0,1,\n3,1,0,0,", "1>2 2>3 3>1"),
        ("My edges\n0,1,2,3,4,5,\n1,2,3,4,5,0,", "0>1 1>2 2>3 3>4 4>5 5>0"),
        ("V1,V2,V3\n0,1,0\n0,0,1\n1,0,0", "V1>V2 V2>V3 V3>V1"),
        ("subject,predicate,object\na,knows,b\nc,likes,d", "a>b c>d"),
        ("from,to\na,b;c\nd,e;f", "a>b a>c d>e d>f"),
        ("0 1 2 3 4 5\n1 2 3 4 5 0", "0>1 1>2 2>3 3>4 4>5 5>0"),
        ("source,a,b,c\ntarget,b,c,a", "a>b b>c c>a"),
        (",0,1,2,3,4,5\n0,1,1,2,2,3,3\n1,2,3,1,3,1,2", "1>2 1>3 2>1 2>3 3>1 3>2"),
        ("[[0, 1, 1, 2], [1, 0, 2, 1]]", "0>1 1>0 1>2 2>1"),
        ("1 2 3 4\n2 5\n3 6 1\n7", "1>2 1>3 1>4 2>5 3>1 3>6"),
        ("a,b,c\nb,c,d\nc,d,a\nd,a,b", "a>b a>c b>c b>d c>a c>d d>a d>b"),
        ("a,knows,b,2020\nb,knows,c,2021\nc,likes,a,2020", "a>b b>c c>a"),
    ],
)
def test_other_shapes(text, expected):
    network = read(text)
    assert (arcs(network), network.warnings) == (expected, ())


@pytest.mark.parametrize(
    ("text", "count", "if_corrected"),
    [
        ("0 1 1 2\n1 0 2 1", 4, 1),
        ("1 2\n2 3 1\n3 1", 4, 3),
        ("Subjekt,Prädikat,Objekt\nAda,kennt,Bo\nBo,mag,Cy\nCy,kennt,Ada", 4, 3),
    ],
)
def test_a_shape_that_could_be_another_is_a_warning(text, count, if_corrected):
    network = read(text)
    assert network.m == count
    corrected = read(text, columns=network.doubts[0].columns)
    assert corrected.m >= if_corrected and corrected.m != count and not corrected.warnings


@pytest.mark.parametrize(
    "text",
    [
        ",gala,fair,ball\nAda,1,0,1\nBo,0,1,0",
        "person;gala;fair\nAda;x;\nBo;;x\nCy;x;",
        "id,e1,e2,e3\n1,1,0,0\n2,0,1,0\n3,0,0,0\n4,0,0,1",
    ],
)
def test_a_two_mode_matrix_leads_from_rows_to_columns(text):
    network = read(text)
    assert (network.m, network.doubts[0].correction) == (3, "undirected")
    for both in (read(text, directed=False), read(network, directed=False)):
        assert (both.m, both.warnings) == (6, ())
        assert "nothing spreads" not in report(both)


def test_long_adjacency_lists_whose_first_rows_share_nothing():
    rows = [[f"p{n + 1000 * at}" for at in range(2 + n % 3)] for n in range(300)]
    assert read("\n".join(map(",".join, rows))).m == 600


def test_kumu():
    people = [{"_id": f"e{n}", "attributes": {"label": name}} for n, name in enumerate("abc")]
    ties = [{"from": "e0", "to": "e1", "direction": "mutual"}, {"from": "b", "to": "c"}]
    assert arcs(read(json.dumps({"elements": people, "connections": ties}))) == "a>b b>a b>c"


def test_several_graphs_in_a_file_get_a_note():
    graph = {"nodes": ["a", "b"], "edges": [["a", "b"]]}
    assert "first of its 2 graphs" in report(read(json.dumps({"graphs": [graph, graph]})))
    part = '<graph><edge source="a" target="b"/></graph>'
    assert "holds 2 graphs" in report(read(f"<graphml>{part * 2}</graphml>"))


PEOPLE = [["id", "name", "team"], [1, "Ada", "red"], [2, "Bo", "red"], [3, "Cy", "blue"]]
LINKS = [["who", "knows"], [1, 2], [2, 1]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


def csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


@pytest.mark.parametrize(
    "data",
    [
        workbook(A=PEOPLE, B=LINKS),
        workbook(A=LINKS, B=PEOPLE),
        zipped(csv(PEOPLE), "staff.csv", **{"ties.csv": csv(LINKS)}),
    ],
    ids=["people first", "links first", "archive"],
)
def test_one_file_gives_both_the_edges_and_the_node_table(data):
    assert arcs(read(data)) == "1>2 2>1"
    network = read(data, nodes=data)
    assert (network.labels, arcs(network)) == (("Ada", "Bo", "Cy"), "Ada>Bo Bo>Ada")


def test_an_archives_table_of_nodes_is_joined():
    data = zipped(csv(LINKS), "net/edges.csv", **{"net/nodes.csv": csv(PEOPLE)})
    assert read(data).labels == ("Ada", "Bo", "Cy")
    assert read(data, nodes=b"id,name\n1,x\n2,y").labels == ("x", "y")
    strangers = read(zipped(csv(LINKS), "edges.csv", **{"nodes.csv": b"id,name\n8,x"}))
    assert strangers.labels == ("1", "2") and "left out" in strangers.warnings[0]


@pytest.mark.parametrize("classes", ["0 1 1 0 2", "0 1 2 3 3", "spam ham ham spam eggs"])
def test_a_class_called_label_does_not_rename_the_nodes(classes):
    table = "id,label\n" + "\n".join(f"{n},{c}" for n, c in enumerate(classes.split(), 1))
    network = read("1 2\n2 3\n3 4\n4 5", nodes=table.encode())
    assert (network.labels, network.attributes["label"]) == ((*"12345",), (*classes.split(),))


def test_rows_of_a_node_table_without_an_id_are_counted():
    network = read("a b", nodes=b"party,handle\nblue,NA\nred,a\nred,\nblue,b")
    assert network.attributes == {"party": ("red", "blue")}
    assert "Left out 2 rows" in report(network)


def test_ids_work_wherever_labels_do():
    network = read("1 2\n2 3", nodes=b"id,name\n1,2\n2,Bo\n3,Cy")
    assert network.labels_of(network.nodes_of([3, "Cy", 2, np.float64(1)])) == ["Cy", "2"]
    assert read_labels("3,2", network) == ["Cy", "2"]
