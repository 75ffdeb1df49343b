"""Edge tables as people and programs save them."""

import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.sparse

from kboost.io.read import preview_table, read_network
from kboost.io.tables import delimited
from kboost.model.errors import InputError, InputWarning
from tests.io.helpers import arcs, edges, read, refusal, report, upload
from tests.io.writers import written, zipped

LINE = {("a", "b"): 0.5, ("b", "c"): 0.25}


@pytest.fixture(params=["careful", "quick"], autouse=True)
def parser(request, monkeypatch):
    monkeypatch.setattr(delimited, "QUICK_FROM_BYTES", 0 if request.param == "quick" else 10**9)


@pytest.mark.parametrize(
    "text",
    [
        "a b 0.5\nb c 0.25",
        "  a   b\t.5 \nb \t c  2.5e-1\n\n",
        "a\t\tb\t0.5\nb\tc\t\t0.25",
        "a b 0,5\nb c 0,25",
        "a, b, 0.5\nb, c, 0.25",
        '"a" , "b" , "0,5"\n"b" , "c" , "0,25"',
        "'a','b',0.5\n'b','c',0.25",
        "a;b;50 %\nb;c;25 %",
        "a b 0.5 # close\n# a remark\nb c 0.25",
        "sep=;\nVon;Nach;Wahrscheinlichkeit\na;b;0,5\nb;c;0,25",
        "Source,Target,Probability (%)\na,b,50\nb,c,25",
        "p(u;v),To User,From User\n0.5,b,a\n0.25,c,b",
        "#source,target,p\na,b,0.5\nb,c,0.25",
        "# dst src prob\nb a 0.5\nc b 0.25",
        "boss,worker,trust\na,b,0.5\nb,c,0.25",
        "Character A,Character B,weight\na,b,0.5\nb,c,0.25",
        "id,person,friend,p\n1,a,b,0.5\n2,b,c,0.25",
        ",u,v,weight\n0,a,b,0.5\n1,b,c,0.25",
        '"from" "to" "weight"\n"1" "a" "b" 0.5\n"2" "b" "c" 0.25',
        '"","V1","V2","V3"\n"1","a","b",0.5\n"2","b","c",0.25',
        "Ties, as of May\nExported by: kboost\n\nsource,target,p\na,b,0.5\nb,c,0.25",
        "From a to b\nsource target p\na b 0.5\nb c 0.25",
        "My ties\na,b,0.5\nb,c,0.25",
        "source,target,p\na,b,0.5\nsource,target,p\nb,c,0.25",
        "source,target,p,\na,b,0.5,\nb,c,0.25,\n,,,\n",
        'source,target,p,remark\na,b,0.5\nb,c,0.25,"two\nlines"',
        "```\n| source | target | p |\n|---|---|---|\n| a | b | 0.5 |\n| b | c | 0.25 |\n```",
        "a b {'weight': 0.5}\nb c {'weight': 0.25}",
        "a,b,{'kind': 'x, y', 'p': np.float64(0.5)}\nb,c,{'p': 0.25}",
        "3 2\na b 0.5\nb c 0.25",
        "a,b,weight\na,b,0.5\nb,c,0.25",
        "0,1,2\na,b,0.5\nb,c,0.25",
        ",0,1,2\n0,a,b,0.5\n1,b,c,0.25",
        "[('a', 'b', 0.5), ('b', 'c', 0.25)]",
        "[('a', 'b', {'weight': 0.5}), ('b', 'c', {'weight': 0.25})]",
        "interaction,shared name,weight\npp,a (pp) b,0.5\npp,b (pp) c,0.25",
        "a,0,0.5,0\nb,0,0,0.25\nc,0,0,0",
        ",a,b,c\na,0,0.5,0\nb,0,0,0.25\nc,0,0,0",
        "who;c;b;a\na;;0,5;\nb;0,25;;\nc;;;",
        '"a" "b" "c"\n"a" 0 0.5 0\n"b" NA 0 0.25\n"c" 0 0 0',
        "a,b,c\n0,0.5,0\n0,0,0.25\n0,0,0",
    ],
)
def test_spellings_of_one_network(text):
    assert edges(read(text)) == LINE


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b", "a>b"),
        ("u v\nv w", "u>v v>w"),
        ("node1,node2\nnode2,node3", "node1>node2 node2>node3"),
        ("user1,user2\nuser3,user4", "user1>user2 user3>user4"),
        ("node1,node2\nAnn,Bo", "Ann>Bo"),
        ("node_1,node_2\n0,1\n0,2", "0>1 0>2"),
        ("source a\na target", "a>target source>a"),
        ("start,end\nend,x", "end>x start>end"),
        ("root,1\n1,2\n1,3\n2,4", "1>2 1>3 2>4 root>1"),
        ("boss,worker\n1,2\n2,3", "1>2 2>3"),
        ("My network\nboss worker\n1 2\n2 3", "1>2 2>3"),
        ("Ann Lee,Bo Li\nBo Li,Cy Wu", "Ann Lee>Bo Li Bo Li>Cy Wu"),
        ("Lee, Ann;Li, Bo\nLi, Bo;Wu, Cy", "Lee, Ann>Li, Bo Li, Bo>Wu, Cy"),
        ("Ann Lee -> Bo\nBo -> Cy", "Ann Lee>Bo Bo>Cy"),
        ("a -- b\nb -- c", "a>b b>a b>c c>b"),
        ("#one,#two\n#two,#three", "#one>#two #two>#three"),
        ("1 2\n#2 3\n3 4", "1>2 3>4"),
        ('"Al" Y\tBo\n5" disk\tBo', '"Al" Y>Bo 5" disk>Bo'),
        ("007,7\n7,7.0\nNA,null", "007>7 7>7.0 NA>null"),
        ("1,2.0\n2,3.0\n3,1.0", "1>2 2>3 3>1"),
        ("Zoe\u0308,a\na,Zoë\nx\xa0y,a\na,x y", "Zoë>a a>Zoë a>x y x y>a"),
        ("3 2\n1 2\n2 3", "1>2 2>3"),
        ("1 2\n2 3\n3 1", "1>2 2>3 3>1"),
        ("0 1\n1 2", "0>1 1>2"),
        ("0 1 0\n0 0 1\n1 0 0", "0>1 1>2 2>0"),
        ("1 2 5\n2 3 1\n3 1 4", "1>2 2>3 3>1"),
        (",1,2,3\n1,0,1,0\n2,0,0,1\n3,0,0,0", "1>2 2>3"),
        ('"","X1","A.b"\n"1",0,1\n"A b",0,0', "1>A b"),
        ("0 1 3\n0 2 4\n0 3 1\n0 4 2", "0>1 0>2 0>3 0>4"),
        ("2024-01-31 a b\n2024-02-01 b c", "a>b b>c"),
        ("a\tb\tfriend\nb\tc\tfriend", "a>b b>c"),
        ("a pp b c\nb pd c\nd", "a>b a>c b>c"),
        ("Source,Target,Type\na,b,Undirected\nb,c,Directed", "a>b b>a b>c"),
        ("from,to,type\na,b,mention\nb,c,link", "a>b b>c"),
        ("source_name,source_id,target_name,target_id\nA,1,B,2", "A>B"),
        ("# Undirected graph: x\n# FromNodeId\tToNodeId\n1\t2", "1>2 2>1"),
        ("% sym unweighted\n1 2 \n", "1>2 2>1"),
        ("% bip unweighted\n1 1\n2 1", "L1>R1 L2>R1 R1>L1 R1>L2"),
        ("a b {}\nb c {}", "a>b b>c"),
        ("#script.py\n# GMT Mon\n# \na b c\nb\nc", "a>b a>c"),
        ("Employee,Reports To\nAnn,Bo", "Ann>Bo"),
        ("Name,Friend\nAnn,Bo", "Ann>Bo"),
        ("manager,employee\nemployee,customer", "employee>customer manager>employee"),
        ("user_id,follower_id\n1,2\n2,3", "1>2 2>3"),
        ("influencer_id,influencer_name,follower_id\n1,A,2", "1>2"),
        ("a,pp,b\nb,pd,c", "a>b b>c"),
        ("a pp p\nb pp 7\nc pp 8", "a>p b>7 c>8"),
        ("a: b c\nb: c", "a>b a>c b>c"),
        ("(1, 2)\n(2, 3)", "1>2 2>3"),
        ("[[0,1,0],[0,0,1],[0,0,0]]", "0>1 1>2"),
        ("% asym positive\n1 2 1 1200000000\n2 3\n3 1 1 1200000005", "1>2 2>3 3>1"),
        ("#script.py\n# GMT Mon\n# \n1 2 3 4\n2 3\n4", "1>2 1>3 1>4 2>3"),
    ],
)
def test_headers_comments_and_layouts_are_told_from_edges(text, expected):
    assert arcs(read(text)) == expected


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["José", "Müller"]),
        ("cp1252", ["Søren", "Conceição", "O’Neil"]),
        ("cp1252", ["Émile", "Ann"]),
        ("cp1250", ["Łukasz", "Wałęsa", "Dvořák"]),
        ("cp1254", ["Çağrı", "Işık"]),
        ("mac-roman", ["José", "Müller"]),
        ("cp850", ["José", "Müller"]),
        ("cp1251", ["Иван", "Мария", "Пётр"]),
        ("cp1253", ["Γιώργος", "Μαρία", "Νίκος"]),
        ("cp932", ["田中", "さくら"]),
        ("gbk", ["张伟", "王芳", "李娜"]),
        ("cp949", ["김민준", "이서연"]),
    ],
)
def test_legacy_code_pages_are_recognised_and_reported(encoding, names):
    network = read("".join(f"{name};hub\r\n" for name in names).encode(encoding))
    assert set(network.labels) == {*names, "hub"}
    assert "not UTF-8" in report(network)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        (" \n\n", "empty"),
        ("# only a comment\n", "empty"),
        ("source,target\n", "no rows"),
        ("a\nb\nc", "line 1 has only 'a'"),
        ("source,target\na,b\n\nc\n", "Line 4 has no target"),
        ("source,target,p\na,b,0.5\nc,,0.5", "Line 3 has a number in column 'p', but only one end"),
        ("source,target\nLee, Ann,b\nb,c", "Line 2 has 3 values"),
        ("source,target,p\na,b,0,5\nb,c,0,25", "Line 2 has 4 values"),
        ("a b\nNew York Boston\nb c", "Line 2 has 3 values"),
        ("1 2 3 4\n2 5\n2 6", "Line 1 has 4 values"),
        ('a,b\n"c,d\ne,f\n', "Line 2 opens a quote"),
        ("4 3\n0 1 0.5\n1 2 0.5", "announces 3 edges, but 2 follow"),
        ("a b {'p': 0.5}\nb c {'p': 0.", "Line 2 is cut short"),
        ("Id,Label\n1,Ann\n2,Bo", "table of nodes"),
        ("Ann Lee Bo Li\nBo Li Cy Wu", "more names than two"),
        ("p edge 3 2\ne 1 2\ne 2 3", "DIMACS"),
        ("Source,Target,Type\na,b,Directed\nb,c,Both", "Line 3 has 'Both'"),
        (",a,b,z\na,0,1,0\nb,1,0,1\nc,1,0,1", "looks like a matrix"),
        (",a,b,c\na,0,1,0\nb,1,0,1", "column for 'c', but no row"),
        (",a,b,c\na,0,1,0\nb,1,0,oops\nc,0,0,0", "Line 3: the entry 'oops'"),
        ("é,ü\nö,".encode() + b"\xff", "Line 2 is not valid UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0\0\0\1\0\x08\2", "not text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as .xlsx"),
        ("dl n=3\nformat=edgelist1\ndata:\n1 2", "UCINET"),
        (zipped(b"a b", "one.csv", **{"two.csv": b"c d"}), "several files"),
    ],
)
def test_a_fault_is_named_with_its_line(text, words):
    assert words in refusal(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Hirte,Schaf\na,b\nb,c\nc,a", "If it is a header"),
        ("Ann,b\nann,b", "'Ann' and 'ann' are different nodes"),
        ("1,2\n#N/A,2", "#N/A is read as a missing value"),
        ("# Nodes: 9 Edges: 7\n1 2", "may be cut short"),
        ("My ties\na,b\nb,c", "Skipped 1 line"),
    ],
)
def test_doubts_are_reported(text, words):
    assert words in report(read(text))


def test_a_contact_log_starts_with_the_time():
    pairs = [(str(node), str((node + 1) % 15)) for node in range(15)]
    text = "".join(f"{20 * (at + 1)}\t{u}\t{v}\n" for at, (u, v) in enumerate(pairs))
    assert edges(read(text)).keys() == set(pairs)


def test_announced_nodes_without_edges_are_kept():
    assert set(read("4 1\n0 1 0.5").labels) == {"0", "1", "2", "3"}


def test_the_edge_file_is_picked_from_an_archive():
    assert arcs(read(zipped(b"a b", "edges.csv", **{"nodes.csv": b"id\na"}))) == "a>b"


def test_a_spreadsheets_numbers_are_labels_as_it_shows_them():
    book = openpyxl.Workbook()
    for row in [[12.0, 7, 0.5], [7, "7", 0.25], [datetime.datetime(2024, 1, 31), 1.5, 0.1]]:
        book.active.append([None, *row])
    book.active["C1"].number_format = book.active["B2"].number_format = "000"
    expected = {("12", "007"): 0.5, ("007", "7"): 0.25, ("2024-01-31", "1.5"): 0.1}
    assert edges(read(written(book.save))) == expected


def test_a_csv_left_in_the_first_column_of_a_sheet():
    book = openpyxl.Workbook()
    for line in ("source,target,p", "a,b,0.5", "b,c,0.25"):
        book.active.append([line])
    assert edges(read(written(book.save))) == LINE


def test_frames_and_matrices():
    assert arcs(read_network(pd.DataFrame({"from": [1.0, 2.0], "to": [2, "x"]}))) == "1>2 2>x"
    assert edges(read_network(pd.DataFrame([["a", "b", 0.5], ["b", "c", 0.25]]))) == LINE
    square = np.array([[0, 0.5, 0], [0, 0, 0.25], [0, 0, 0]])
    for matrix in (square, scipy.sparse.csr_array(square), pd.DataFrame(square)):
        assert edges(read_network(matrix)) == {("0", "1"): 0.5, ("1", "2"): 0.25}
    with pytest.raises(InputError, match="square"):
        read_network(np.ones((3, 2)))
    with pytest.raises(InputError, match="Row 1 has no target"):
        read_network(pd.DataFrame({"source": ["a", "b"], "target": [None, None]}))


def test_the_preview_shows_guesses_that_the_user_can_correct():
    data = "Empfänger;Absender;Quote;Jahr\nb;a;0,5;2020\nc;b;0,25;2021".encode("cp1252")
    preview = preview_table(data)
    assert preview.columns == ("Empfänger", "Absender", "Quote", "Jahr")
    assert preview.rows[0] == ("b", "a", "0,5", "2020")
    corrected = preview.roles | {"source": "Absender", "target": "Empfänger", "p": "Quote"}
    assert edges(read(data, columns=corrected)) == LINE
    assert edges(read(data, columns={"source": 1, "p": "quote"})) == LINE
    assert "no column 'Nobody'" in refusal(data, columns={"source": "Nobody"})
    assert "Two roles" in refusal(data, columns={"source": 0, "target": 0})
    assert preview_table(b"digraph { a -> b }") is None


def test_the_user_can_say_whether_there_is_a_header():
    assert arcs(read("boss,worker\na,b", columns={"header": True})) == "a>b"
    assert arcs(read("boss,worker\na,b", columns={"source": "worker"})) == "b>a"
    assert arcs(read("from,to\na,b", columns={"header": False})) == "a>b from>to"


def test_paths_and_uploads(tmp_path):
    path = tmp_path / "ties.csv"
    path.write_text("a,b\n")
    assert read_network(path).name == read_network(upload("a,b", "ties.csv")).name == "ties"
    with path.open() as text, path.open("rb") as binary:
        assert arcs(read_network(text)) == arcs(read_network(binary)) == "a>b"
    with pytest.raises(InputError, match="source column and a target column"):
        read_network(str(path).encode())  # pasted text is never a path
    with pytest.raises(InputError, match=r"no file or sample .*tys\.csv"):
        read_network(str(tmp_path / "tys.csv"))
    with pytest.raises(InputError, match="Cannot read"):
        read_network(tmp_path)


def test_a_first_edge_that_looks_like_counts_can_be_kept():
    text = b"3 2\n1 2\n2 3\n"
    assert read_network(text).m == 2
    assert read_network(text, columns={"header": False}).m == 3


def test_an_announced_count_that_differs_is_reported():
    with pytest.warns(InputWarning, match="announces 4 edges"):
        notes = read_network(b"5 4\n1 2 0.1\n2 3 0.2\n").notes
    assert any("announces 4 edges but lists 2" in note for note in notes)
