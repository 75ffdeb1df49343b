"""Surveys, referral exports and contact lists: read rightly, or with a warning that leads there."""

import random
import re

import networkx as nx
import pytest

from kboost.io.read import preview_table
from kboost.model.ingest.assemble import reading_of
from tests.io.helpers import arcs, edges, read, refusal

SPELLINGS = {
    "numbers": lambda person: str(person + 1),
    "codes": "C{:04}".format,
    "addresses": "u{}@example.org".format,
}
PEOPLE = range(40)
RNG = random.Random(0)
INVITERS = {person: RNG.randrange(person) for person in PEOPLE[8:]}
FRIENDS = {p: RNG.sample([q for q in PEOPLE if q != p], RNG.randint(1, 3)) for p in PEOPLE}
spellings = pytest.mark.parametrize("spell", SPELLINGS.values(), ids=SPELLINGS)


def csv(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def pairs(network):
    return set(edges(network))


def referrals(spell, pointer, nobody):
    rng = random.Random(1)
    rows = [
        (spell(p), rng.randint(1, 15), rng.randint(0, 4), spell(INVITERS[p]) if p > 7 else nobody)
        for p in PEOPLE
    ]
    return csv(f"case_no,age,kids,{pointer}", rows), {
        (spell(inviter), spell(p)) for p, inviter in INVITERS.items()
    }


@spellings
@pytest.mark.parametrize("pointer", ["infected_by", "Infector", "brought in by", "recruiter.id"])
@pytest.mark.parametrize("nobody", ["", "NA", ".", "-1"])
def test_a_pointer_leads_from_the_one_who_came_first(spell, pointer, nobody):
    text, expected = referrals(spell, pointer, nobody)
    network = read(text, probability=0.1)
    assert (pairs(network), network.n, network.warnings) == (expected, len(PEOPLE), ())


@spellings
@pytest.mark.parametrize(
    ("pointer", "nobody"),
    [("via", ""), ("referred_by", "Organic"), ("referred_by", "Spring fair"), ("inviter", "0")],
)
def test_a_doubtful_pointer_has_a_correction_that_works(spell, pointer, nobody):
    text, expected = referrals(spell, pointer, nobody)
    (doubt,) = read(text).doubts
    corrected = read(text, columns=doubt.columns, probability=0.1)
    assert (pairs(corrected), corrected.warnings) == (expected, ())


@spellings
def test_a_pointer_that_starts_after_many_blanks_is_no_matrix(spell):
    rows = [(spell(p), "", p % 2, 1) for p in range(300)] + [(spell(300), spell(7), 0, 1)]
    for header in ("customer,referred_by,vip,active", "customer,via,vip,active"):
        network = read(csv(header, rows))
        assert (network.n, network.m) == (301, 1)


@spellings
@pytest.mark.parametrize("ends", [("referee_id", "referrer_id"), ("new customer", "inviter")])
def test_an_export_in_which_nobody_is_on_both_sides(spell, ends):
    rows = [("2031-01-02", spell(p + 50), f"Name {chr(65 + p)}", spell(p % 5)) for p in range(20)]
    rows += [("2031-01-03", "null", "Guest", "null")] * 2
    network = read(csv("date,{},name,{}".format(*ends), rows))
    expected = {(spell(p % 5), spell(p + 50)) for p in range(20)}
    assert (pairs(network), network.warnings) == (expected, ())


def survey(spell, traits):
    rng = random.Random(2)
    named = {p: [*map(spell, FRIENDS[p]), 0, 0] for p in PEOPLE}
    rows = [
        (spell(p), 1, spell(p), spell(p), *rng.choices(range(1, 6), k=len(traits)), *named[p][:3])
        for p in PEOPLE
    ]
    expected = {(spell(p), spell(q)) for p in PEOPLE for q in FRIENDS[p]}
    return csv(",".join(["id,card,id1,id2", *traits, "net1,net2,net3"]), rows), expected


@spellings
def test_a_survey_that_repeats_its_id(spell):
    text, expected = survey(spell, ["kids", "rooms"])
    assert (pairs(read(text)), read(text).warnings) == (expected, ())


@pytest.mark.parametrize(
    "traits", [["x1", "x2"], [f"ask{a}{b}" for a in "abcdefg" for b in "hijklmn"]]
)
def test_a_survey_that_gives_few_people_asks_for_its_columns(traits):
    text, expected = survey(SPELLINGS["numbers"], traits)
    assert "40 rows gave only about 5 people" in read(text).warnings[0]
    preview = preview_table(text.encode())
    assert {"net1,net2,net3", "net1 – net3"} & {*preview.together, *preview.columns}
    named = read(text, columns={"source": "id", "target": "net1, net2,net3"})
    assert (pairs(named), named.warnings) == (expected, ())


def test_rows_that_are_nearly_all_loops():
    assert "gave only 1 edge" in read("1 1\n2 2\n3 3\n4 4\n5 5\n1 2").warnings[0]


GROUPED = "A_1>A_2 A_2>A_3 B_1>B_3 B_3>B_2"


@pytest.mark.parametrize(
    ("text", "is_evident"),
    [
        ("school,id,pal1,pal2,pal3\nA,1,2,,\nA,2,3,,\nA,3,0,,\nB,1,3,,\nB,2,,,\nB,3,2,0,", True),
        ("q3,q2,q1,id,village\n,,2,1,A\n,,3,2,A\n,,,3,A\n,,3,1,B\n,,,2,B\n,,2,3,B", True),
        ("village,id,referred_by\nA,1,\nA,2,1\nA,3,2\nB,1,\nB,2,3\nB,3,1", True),
        ("camp,id,referred_by\nA,1,\nA,2,1\nA,3,2\nB,1,\nB,2,3\nB,3,1", False),
        ("village,from,to\nA,1,2\nA,2,3\nB,1,3\nB,3,2", False),
    ],
)
def test_ids_that_start_again_in_each_group(text, is_evident):
    network, group = read(text), re.search("school|village|camp", text)[0]
    if not is_evident:
        assert f"--column group={group}" in network.warnings[0]
        network = read(text, columns=network.doubts[0].columns)
    assert (arcs(network), network.warnings) == (GROUPED, ())
    assert network.attributes[group] == tuple(label[0] for label in network.labels)
    assert arcs(read(text, columns=preview_table(text.encode()).roles | network.columns)) == GROUPED


def test_waves_of_a_survey_are_the_same_people():
    network = read("wave,id,pal1,pal2,pal3\n1,1,2,3,\n1,2,3,,\n1,3,1,,\n2,1,3,,\n2,2,1,,\n2,3,2,,")
    assert (network.n, network.warnings) == (3, ())


@pytest.mark.parametrize(
    ("spelling", "hub"),
    [("numbers", "Organic"), ("numbers", "99999"), ("codes", "0"), ("addresses", "Spring fair")],
)
def test_a_hub_that_is_unlike_the_other_ids_in_any_format(spelling, hub):
    spell = SPELLINGS[spelling]
    ties = [(spell(p), spell(q)) for p in PEOPLE for q in FRIENDS[p]]
    with_hub = ties + [(hub, spell(p)) for p in PEOPLE[::3]]
    assert not read(ties).warnings
    for source in (with_hub, nx.DiGraph(with_hub), csv("from,to", with_hub)):
        assert f"{hub!r} was read as a node, with 14 edges" in read(source).warnings[0]
    assert pairs(read(csv("from,to", with_hub), columns={"missing": hub})) == set(ties)


def test_a_hub_without_a_row_in_the_node_table():
    text = "from,to\nAds,Ann\nAds,Bo\nAds,Cy\nDi,Ed"
    (warning,) = read(text, nodes=b"id,age\nAnn,1\nBo,2\nCy,3\nDi,4\nEd,5").warnings
    assert "'Ads'" in warning and "no row" in warning


@pytest.mark.parametrize(
    "text",
    [
        "user,item\n1,Lamp\n2,Lamp\n3,Lamp\n4,Lamp\n5,Rug\n6,Rug\n7,Rug\n8,Rug\n9,Rug\n1,Rug",
        "from,to\nshop,1\nshop,2\nshop,3\nshop,4",
        "from,to\ns,1\ns,2\ns,3\n1,2\n2,3\n3,4",
        "from,to\n0,1\n0,2\n0,3\n1,2\n2,3",
    ],
)
def test_items_and_roots_are_no_placeholders(text):
    assert not read(text).warnings


def test_contacts_that_are_always_written_one_way():
    rng = random.Random(3)
    ties = [sorted(rng.sample(range(20), 2)) for _ in range(40)]
    meetings = [rng.choice(ties) for _ in range(200)]
    text = "\n".join(f"{1900000000 + 20 * at} {a} {b}" for at, (a, b) in enumerate(meetings))
    assert read(text).doubts[0].correction == "undirected"
    assert not read(text, directed=False).warnings and not read(text, directed=True).warnings
    assert not read(f"{text}\n1900009000 {meetings[0][1]} {meetings[0][0]}").warnings


@pytest.mark.parametrize(
    ("text", "directed", "share"),
    [
        ("from,to,day,weight\na,c,1,2\na,c,2,2\na,c,2,2\nb,c,1,4", True, 0.5),
        ("from,to,weight,subject\na,c,1,x\na,c,1,y\na,c,1,z\nb,c,1,x", True, 0.75),
        (",from,to,weight\n0,a,c,2\n1,a,c,2\n2,b,c,6", True, 0.25),
        ("from,to,weight,from_team\na,c,2,x\nc,a,2,y\nb,c,6,x", False, 0.25),
        ("from,to,weight,date\na,c,3,2031-01-01\nc,a,3,2031-01-02\nb,c,6,2031-01-01", False, 0.5),
    ],
)
def test_repeats_add_up_where_the_rows_differ(text, directed, share):
    assert edges(read(text, directed=directed))["a", "c"] == share


def test_parallel_edges_of_a_graph_add_up_where_they_differ():
    graph = nx.MultiDiGraph([("b", "c", {"weight": 4})])
    graph.add_edges_from(("a", "c", {"weight": 2, "day": day}) for day in (1, 2, 2))
    assert edges(read(graph))["a", "c"] == 0.5


def test_the_reading_in_words():
    text = "patient,infected_by\n7001,\n7002,7001\n7003,7001"
    assert reading_of(read(text).notes) == "Row 3 means: 7001 can convince 7002."
    assert reading_of(read(text, reverse=True).notes) == "Row 3 means: 7002 can convince 7001."
    again = read(read(text), directed=False)
    assert [note for note in again.notes if " means: " in note] == [
        "The first edge means: 7001 and 7002 can convince each other."
    ]


@pytest.mark.parametrize(
    ("start", "program"),
    [
        (b"<stata_dta><header><release>118", "Stata"),
        (b"\x72\x02\x01\x00\x03\x00", "Stata"),
        (b"$FL2@(#) IBM SPSS", "SPSS"),
        (b"RDX3\nX\n\0\0\0\3", "R"),
        (b"X\n\0\0\0\3\0\4", "R"),
        (b"MATLAB 5.0 MAT-file, Platform", "MATLAB"),
    ],
)
def test_files_of_statistics_programs_are_named(start, program):
    for words in (refusal(start + bytes(99)), refusal("a b", nodes=start + bytes(99))):
        assert f"a file of {program}," in words and "CSV" in words


@pytest.mark.parametrize("folder", ["misread", "misread-exports"])
def test_tables_that_were_once_misread(data_folder, folder):
    folder = data_folder / folder
    for line in (folder / "EXPECTED.tsv").read_text().splitlines()[1:]:
        name, table, nodes, count, may_warn, _ = line.split("\t")
        network = read(folder / name, nodes=folder / table if table else None)
        if network.warnings:
            assert may_warn == "yes", name
        else:
            assert (network.n, network.m) == (int(nodes), int(count)), name
