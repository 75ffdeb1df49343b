"""The corners of each graph format, the limits, and the published files."""

import bz2
import csv
import gzip

import pytest

from kboost.io.generate import generate_network
from kboost.io.read import read_network
from kboost.model import limits
from kboost.model.errors import InputError
from tests.io.helpers import arcs, edges, read, refusal, report
from tests.io.writers import zipped

YED = """<graphml xmlns:y="y"><key id="d" for="node" yfiles.type="nodegraphics"/>
<key id="w" for="edge" attr.name="weight"><default>0.5</default></key>
<graph edgedefault="undirected">
<node id="n0"><data key="d"><y:ShapeNode><y:NodeLabel>Hub<y:LabelModel/></y:NodeLabel>
</y:ShapeNode></data><graph edgedefault="directed">
<node id="n0::1"><data key="d"><y:NodeLabel>Twin</y:NodeLabel></data></node></graph></node>
<node id="n2"><data key="d"><y:NodeLabel>Twin</y:NodeLabel></data></node>
<edge source="n0" target="n2"/>
<edge source="n2" target="n0::1" directed="true"><data key="w">0.1</data></edge>
</graph></graphml>"""
GEXF = """<gexf version="1.3"><graph{}><attributes class="node">
<attribute id="0" title="tags" type="listboolean"/></attributes><nodes>
<node id="0" label="a"><attvalues><attvalue for="0" value="[true]"/></attvalues></node>
<node id="1" label="b"/><node id="2" label="c"/></nodes>
<edges><edge source="0" target="1"/>
<edge source="1" target="2" type="{}"/></edges></graph></gexf>"""
MARKET = "%%MatrixMarket matrix "


def test_yed_labels_groups_defaults_and_mixed_directions():
    network = read(YED)
    assert edges(network) == {
        ("Hub", "Twin (n2)"): 0.5,
        ("Twin (n2)", "Hub"): 0.5,
        ("Twin (n2)", "Twin (n0::1)"): 0.1,
    }
    assert "shared name" in report(network)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (GEXF.format("", "directed"), "a>b b>a b>c"),
        (GEXF.format(' defaultedgetype="directed"', "mutual"), "a>b b>c c>b"),
        (
            '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph>'
            '<edge source="ł" target="b"/></graph></graphml>'.encode("iso-8859-2"),
            "ł>b",
        ),
        ('Creator "x"\ngraph\n[ node [id 1] node [id 2] edge [source 1 target 2] ]', "1>2 2>1"),
        (
            'graph [ directed 1 node [id 1 label "R&D &#233;"] node [id 2 graphics [x 1]]\n'
            "edge [source 1 target 2] edge [source 1 target 2] ]",
            "R&D é>2",
        ),
        (
            '% c\n*Network n\n*Vertices 3\n1 "a b"\n*Arcslist\n1 2 3\n*Edgeslist\n2 3',
            "2>3 3>2 a b>2 a b>3",
        ),
        ("*vertices 2\n*matrix\n0 1\n0 0\n*Partition p\n*Vertices 2\n1\n2", "1>2"),
        ("*Vertices 3 1\n*Matrix\n0 1", "1>3 3>1"),
        ('*Vertices 2\n*Arcs :1 "likes"\n1 2 1 c Blue p Solid\n*Edges', "1>2"),
        (MARKET + "coordinate pattern symmetric\n% c\n3 3 1\n2 1\n", "1>2 2>1"),
        (MARKET + "coordinate integer general\n2 2 2\n1 2 3\n2 1 0\n", "1>2"),
        (MARKET + "array real general\n2 2\n0\n0.5\n0\n0\n", "2>1"),
        ("%MatrixMarket matrix coordinate pattern symmetric \n2 2 1\n2 1", "1>2 2>1"),
        (
            '{"directed": false, "links": [{"source": 1, "target": 0}]}',
            "0>1 1>0",
        ),
        ('{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 1, "target": 0}]}', "1>0"),
        ('{"nodes": [{"id": "x"}, {"id": "y"}], "links": [{"source": 1, "target": 0}]}', "y>x"),
        ('{"nodes": [{"id": 1, "label": "a"}, {"id": 2}], "edges": [{"from": 1, "to": 2}]}', "a>2"),
        (
            '{"edges": [{"source": "a", "target": "b", "undirected": true}]}',
            "a>b b>a",
        ),
        ('{"elements": [{"data": {"id": "a"}}, {"data": {"source": "a", "target": "b"}}]}', "a>b"),
        ('{"graph": {"directed": false, "nodes": {"a": {}}, "edges": [["a", "b"]]}}', "a>b b>a"),
        ('{"source": "a", "target": "b"}\n{"source": "b", "target": "c"}\n', "a>b b>c"),
        ("/* c */ strict graph { rankdir=LR; node [shape=box]; a -- b:port }", "a>b b>a"),
        ("digraph G\n{ a -> {b c} -> d; subgraph s { e->a } }", "a>b a>c b>d c>d e>a"),
        ('digraph { 1 [label=<<b>x</b>>]; 2 [label="y\\nz"]; 1 -> 2 [dir=both] }', "x>y z y z>x"),
        ("digraph {}\n", ""),
    ],
)
def test_corners_of_the_formats(text, expected):
    if expected:
        assert arcs(read(text)) == expected
    else:
        assert "no nodes" in refusal(text)


def test_defaults_in_dot_apply_to_later_edges():
    text = "digraph { edge [p=0.5]; a -> b; b -> c [p=.25] }"
    assert edges(read(text)) == {("a", "b"): 0.5, ("b", "c"): 0.25}


def test_a_label_that_is_a_class_does_not_name_the_nodes():
    nodes = "".join(f'node [id {i} label "{i % 2}"]' for i in range(20))
    assert read(f"graph [ {nodes} ]").labels == tuple(map(str, range(20)))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (YED.replace("0.1", "7").replace('"weight"', '"p"'), "Line 9: the probability 7"),
        ("<graphml>\n<graph>\n</graphml>", "Line 3"),
        ("<!DOCTYPE html><html></html>", "not GraphML or GEXF"),
        ('<graphml><graph>\n<edge source="a"/></graph></graphml>', "Line 2: an edge has no target"),
        ("graph [ node [id 1]\nnode [id 1] ]", "Line 2"),
        ("*Vertices 2\n*Arcs\n1 3", "Line 3: There is no vertex 3"),
        ('*Vertices 2\n1 "a"', "cut short"),
        (MARKET + "coordinate real general\n2 3 0\n", "2 by 3"),
        (MARKET + "coordinate real general\n2 2 1\n1 5 0.5\n", "Line 3"),
        ('{"name": "x"}', "holds no network"),
        ('{"links":\n[,]}', "Line 2"),
        ("digraph {\na -- b }", "Line 2"),
    ],
)
def test_a_fault_is_named(text, words):
    assert words in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 999999999999\n*Arcs",
        MARKET + "coordinate pattern general\n999999999999 999999999999 1\n1 2",
        MARKET + "coordinate pattern general\n5 5 999999999999\n1 2",
        "999999999999 1\n0 1 0.5",
        "[" * 10_000,
        "graph [" + " a [" * 10_000,
        "digraph " + "{" * 10_000,
        "<graphml>" + "<a>" * 10_000,
        "a," * 30_000,
        # Named, as gzip's bytes hold the time and every test process must collect the same ids.
        pytest.param(
            gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"a b")))), id="nested archives"
        ),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_what_is_past_a_limit_is_refused(text):
    assert "limit" in refusal(text)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, zipped])
def test_the_unpacked_size_is_limited(pack, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    assert read(pack(b"a b\n" * 200)).m == 1
    assert "limit" in refusal(pack(b"a b\n" * 300))


def test_the_file_size_and_generated_size_are_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    (tmp_path / "big.txt").write_text("a b\n" * 3)
    for make in (
        lambda: read_network(tmp_path / "big.txt"),
        lambda: generate_network("star", 10**9),
    ):
        with pytest.raises(InputError, match="limit"):
            make()


def test_xml_entities_are_not_expanded(tmp_path):
    (tmp_path / "other.txt").write_text("private")
    for entity in ('"text"', f'SYSTEM "{(tmp_path / "other.txt").as_uri()}"'):
        text = f"<!DOCTYPE graphml [<!ENTITY e {entity}>]><graphml><graph>&e;</graph></graphml>"
        assert "does not expand entities" in refusal(text)


def test_every_published_network_loads_with_its_true_counts(data_folder):
    with open(data_folder / "MANIFEST.tsv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["nodes"]]
    assert len(rows) > 25
    for row in rows:
        network = read_network(data_folder / row["file"])
        assert not network.warnings, row["file"]
        assert (network.n, network.m) == (int(row["nodes"]), int(row["distinct_arcs"])), row["file"]
