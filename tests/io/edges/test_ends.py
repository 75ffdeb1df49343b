"""The two ends are found by what the columns hold, in tables of every size."""

import random

import pytest

from kboost.io.read import preview_table
from tests.io.helpers import arcs, edges, read, refusal

SPELLINGS = {
    "numbers": lambda node: str(node + 1),
    "large numbers": lambda node: str(70_000 + 13 * node),
    "names": lambda node: "".join("bcdfghjklm"[int(digit)] + "a" for digit in str(node)).title(),
    "addresses": lambda node: f"user{node}@example.org",
}
SIZES = [(5, 7), (30, 90), (2500, 5500)]


def random_pairs(nodes, count, rng):
    pairs = {(node, rng.randrange(node)) for node in range(1, nodes)}
    while len(pairs) < count:
        pairs.add(tuple(rng.sample(range(nodes), 2)))
    return rng.sample(sorted(pairs), len(pairs))


def cell(kind, row, u, v, spell, rng):
    """One cell of the edge from u to v. The capitals are the ends."""
    match kind:
        case "U" | "V":
            return spell(u if kind == "U" else v)
        case "u_name" | "v_name":
            return f"Person {u if kind == 'u_name' else v}x"
        case "u_team" | "v_team":
            return ("red", "green", "blue")[(u if kind == "u_team" else v) % 3]
        case "row":
            return str(row + 1)
        case "uuid":
            return f"{rng.getrandbits(64):016x}z"
        case "date":
            return f"2024-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}"
        case "early" | "late":
            return str(rng.randint(2000, 2010) + 10 * (kind == "late"))
        case "stars":
            return str(rng.randint(1, 5))
    return rng.choice(["survey", "interview", "web"])


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("from,to,source", "U V word"),
        ("source,to,from", "word V U"),
        ("source,from,to", "word U V"),
        ("source,sender,receiver", "word U V"),
        ("source,person,contact", "word U V"),
        ("user,friend,source", "U V word"),
        ("Quelle,Von,Nach", "word U V"),
        ("fuente,persona,amigo", "word U V"),
        ("start,end,caller,callee", "date date U V"),
        ("mentor,mentee,start,end", "U V date date"),
        ("mentor,mentee,from,to", "U V early late"),
        ("start,end,speaker,listener", "early late U V"),
        ("friendship_id,user_id,friend_id", "row U V"),
        ("id,user_id,friend_id,since", "row U V date"),
        ("Nr,Wer,Wen", "row U V"),
        ("tx_id,payer,payee,date", "uuid U V date"),
        ("message_id,date,author,replied_to,channel", "uuid date U V word"),
        ("a_id,a_name,b_id,b_name", "U u_name V v_name"),
        ("from_user_id,from_user,to_user,to_user_id", "U u_name v_name V"),
        ("user_id,user_name,friend_id,friend_name", "U u_name V v_name"),
        ("sender_team,receiver_team,sender,receiver", "u_team v_team U V"),
        ("user,user_team,friend,friend_team", "U u_team V v_team"),
        ("user,friend,q1,q2,q3", "U V stars stars stars"),
        ("match_id,player1,player2", "row U V"),
        ("target,kind,source", "V word U"),
        ("subject,predicate,object", "U word V"),
        ("head,relation,tail", "U word V"),
        ("s,p,o", "U word V"),
        ("Timestamp,Your name,Whom do you ask for advice?", "date U V"),
        ("Zeitstempel,Wie heißt du?,Wen fragst du um Rat?", "date U V"),
        ("", "date U V"),
        ("", "U V stars"),
        ("", "U V stars date"),
        ("", "row U V"),
    ],
)
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_the_ends_are_found_among_other_columns(header, kinds, spelling):
    for nodes, count in SIZES if spelling == "numbers" else SIZES[:2]:
        if (header, kinds, spelling, nodes) == ("", "row U V", "numbers", 5):
            continue  # the same as a small tree with weights
        rng, spell = random.Random(nodes), SPELLINGS[spelling]
        pairs = random_pairs(nodes, count, rng)
        rows = [
            ",".join(cell(kind, row, u, v, spell, rng) for kind in kinds.split())
            for row, (u, v) in enumerate(pairs)
        ]
        network = read("\n".join([header, *rows]))
        if network.labels[0].startswith("Person"):  # both names are as good as both ids
            spell = "Person {}x".format
        found = zip(network.sources, network.targets, strict=True)
        assert {(*network.labels_of(pair),) for pair in found} == {
            (spell(u), spell(v)) for u, v in pairs
        }, (nodes, network.columns)
        assert not network.warnings, nodes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("source,target,via\nhub,a,b\nhub,b,c\nhub,c,a", "hub>a hub>b hub>c"),
        ("source,target,was,is\nhub,a,x,y\nhub,b,y,z\nhub,c,z,x", "hub>a hub>b hub>c"),
        ("source,sender,receiver\nweb,hub,a\nweb,hub,b\nmail,hub,c", "hub>a hub>b hub>c"),
        ("id,user_id,friend_id\n1,1,2\n2,1,3\n3,1,4", "1>2 1>3 1>4"),
        ("referral_id,referrer_id,referee_id\n1,1,2\n2,1,3\n3,2,4\n4,3,5", "1>2 1>3 2>4 3>5"),
        ("id,inviter_id,invitee_id\n1,1,2\n2,1,3\n3,2,4\n4,3,5", "1>2 1>3 2>4 3>5"),
        ("Nr,mentor,mentee\n1,1,2\n2,1,3\n3,2,4\n4,3,5", "1>2 1>3 2>4 3>5"),
        ("fan,star,since\na,hub,2020\nb,hub,2021\nc,hub,2020", "a>hub b>hub c>hub"),
        ("student,club\nAda,chess\nBo,choir\nCy,chess", "Ada>chess Bo>choir Cy>chess"),
        ("user,item,rating\n1,101,2\n1,102,1\n2,101,3\n3,102,2", "1>101 1>102 2>101 3>102"),
        ("1 101 2\n1 102 1\n2 101 3\n3 102 2", "1>101 1>102 2>101 3>102"),
        ("order_id,customer,product\n1,a,x\n2,a,y\n3,b,x", "a>x a>y b>x"),
        ("source,user,item\nweb,a,x\nweb,a,y\napp,b,x", "a>x a>y b>x"),
        ("start,end,type,colour\n1,2,x,red\n2,3,y,red\n1,3,x,blue", "1>2 1>3 2>3"),
        ("2 1 5\n3 1 2\n4 2 1\n5 2 5\n6 3 2", "2>1 3>1 4>2 5>2 6>3"),
        ("start,end,length,lanes\n1,3,2,1\n1,4,1,2\n2,4,3,3", "1>3 1>4 2>4"),
        ("2 1 32\n3 1 9\n4 1 1\n5 1 17", "2>1 3>1 4>1 5>1"),
        ("source,source_name,target_id,target\n1,Ada,2,Bo\n2,Bo,1,Ada", "1>2 2>1"),
        ("col0,col1,col2\na,b,0.5\nb,c,0.5", "a>b b>c"),
    ],
)
def test_stars_trees_and_two_mode_data_load_without_a_warning(text, expected):
    network = read(text)
    assert (arcs(network), network.warnings) == (expected, ())


@pytest.mark.parametrize(
    "text",
    [
        "referrer,referred\nAda,Bo\nAda,Cy\nBo,Di",
        "referred,referrer\nBo,Ada\nCy,Ada\nDi,Bo",
        "source,customer,referred_by\nweb,Bo,Ada\nmail,Cy,Ada\nweb,Di,Bo",
        "Customer,Region,Invited By\nAda,North,\nBo,South,Ada\nCy,North,Ada\nDi,East,Bo",
        "id,name,referrer_id\n1,Ada,NULL\n2,Bo,1\n3,Cy,1\n4,Di,2",
    ],
)
def test_a_referral_leads_from_the_one_who_made_it(text):
    network = read(text)
    assert (sorted(arcs(network).split()), network.warnings) == (["Ada>Bo", "Ada>Cy", "Bo>Di"], ())


def test_a_column_of_directions_shows_that_the_first_row_is_a_header():
    assert arcs(read("a,b,tie\nAda,Bo,mutual\nBo,Cy,one-way")) == "Ada>Bo Bo>Ada Bo>Cy"


@pytest.mark.parametrize(
    "text",
    [
        "id,name,manager_id\n1,Ada,\n2,Bo,1\n3,Cy,1\n4,Di,2",
        "employee_id,name,age,department_id,manager_id\n"
        "1,Ada,4,2,NULL\n2,Bo,3,1,1\n3,Cy,2,1,1\n4,Di,1,3,2",
        "id,name,reports_to\n1,Ada,\n2,Bo,1.0\n3,Cy,1.0\n4,Di,2.0",
        "id,name,parent\n1,Ada,0\n2,Bo,1\n3,Cy,1\n4,Di,2",
        "Nr;Name;Leitung\n1;Ada;1\n2;Bo;1\n3;Cy;1\n4;Di;2",
        "emp_no,full name,title,boss\nE1,Ada,CEO,NA\nE2,Bo,VP,E1\nE3,Cy,VP,E1\nE4,Di,Dev,E2",
        "name,department,manager\nAda,Board,\nBo,Sales,Ada\nCy,Sales,Ada\nDi,Sales,Bo",
        "_id,_labels,name,_start,_end,_type\n0,:P,Ada,,,\n1,:P,Bo,,,\n2,:P,Cy,,,\n3,:P,Di,,,\n"
        ",,,1,0,KNOWS\n,,,2,0,KNOWS\n,,,3,1,KNOWS",
    ],
)
def test_rows_that_describe_people_and_point_to_others(text):
    network = read(text)
    assert (arcs(network), network.n, network.warnings) == ("Bo>Ada Cy>Ada Di>Bo", 4, ())


def test_neo4j_keeps_nodes_without_relationships_and_their_properties():
    network = read("_id,name,born,_start,_end\n0,Ada,1815,,\n1,Bo,,,\n7,Cy,1990,,\n,,,0,1")
    assert (network.labels, network.attributes["born"]) == (
        ("Ada", "Bo", "Cy"),
        ("1815", "", "1990"),
    )


@pytest.mark.parametrize(
    "text",
    [
        "customer_id,name,city,age\n1,Ada,Rome,31\n2,Bo,Oslo,44\n3,Cy,Rome,25",
        "customer_id,city,segment\nc1,Rome,A\nc2,Oslo,B\nc3,Rome,B\nc4,Rome,A",
        "user_id,name,city\n1,Ada,Rome\n2,Ada,Oslo\n3,Bo,Rome",
        "customer_id,first_name,city\n1,Ada,Rome\n2,Ada,Oslo\n3,Bo,Rome\n4,Bo,Bern",
        "name,email\nAda,a@x.org\nBo,b@x.org\nCy,c@x.org",
        "first_name,last_name,city\nAda,Lee,Rome\nLee,Wu,Oslo\nCy,Li,Rome\nDi,Ng,Rome\nEd,Oz,Bern",
        "Kundennummer;Vorname;Wohnort\n1;Ada;Rom\n2;Bo;Oslo\n3;Cy;Rom",
        "customer,city,birth city\nAda,Rome,Oslo\nBo,Oslo,Bern\nCy,Bern,Rome\nDi,Rome,Bern",
        "name,age,income\nAda,31,5000\nBo,44,4000\nCy,25,3000",
        "id,age,visits\n1,31,2\n2,44,3\n3,25,2\n4,31,1\n5,28,9",
        "1,Ada,Rome\n2,Bo,Oslo\n3,Cy,Rome",
    ],
)
def test_a_table_of_customers_is_not_taken_for_a_network_in_silence(text):
    (doubt,) = read(text).doubts
    assert doubt.correction == "node table"


def test_a_close_call_is_a_warning_whose_correction_works():
    text = "name,advice,lunch\nAda,Bo,Cy\nBo,Cy,Ada\nCy,Ada,Di\nDi,Ada,Bo"
    (doubt,) = read(text).doubts
    assert "--column source=name --column target=lunch" in str(doubt)
    corrected = read(text, columns=doubt.columns)
    assert (arcs(corrected), corrected.warnings) == ("Ada>Cy Bo>Ada Cy>Di Di>Bo", ())


SURVEY = "Ada>Bo Ada>Cy Bo>Ada Bo>Di Cy>Di Di>Ada Di>Cy"


@pytest.mark.parametrize(
    "text",
    [
        "name,friend1,friend2\nAda,Bo,Cy\nBo,Ada,Di\nCy,Di,\nDi,Ada,Cy",
        "Schüler;Wahl 1;Wahl 2;Wahl 3\nAda;Bo;Cy;\nBo;Ada;Di;NA\nCy;Di;;\nDi;Ada;;Cy",
        "id,name,age,Q5_1,Q5_2\n1,Ada,9,Bo,Cy\n2,Bo,8,Ada,Di\n3,Cy,9,Di,\n4,Di,7,Ada,Cy",
        "id,name,alter_1,alter_2\n1,Ada,2,3\n2,Bo,1,4\n3,Cy,4,0\n4,Di,1,3",
        "student,First choice,Second choice\nAda,Bo,Cy\nBo,Ada,Di\nCy,Di,-\nDi,Ada,Cy",
        "Class 3b\n\nrespondent,friend1,friend2\nAda,Bo,Cy\nBo,Ada,Di\nCy,Di,\nDi,Ada,Cy",
        "pick3,pick2,pick1,name\n,Bo,Cy,Ada\n,Ada,Di,Bo\n,,Di,Cy\nAda,,Cy,Di",
        "source,target1,target2\nAda,Bo,Cy\nBo,Ada,Di\nCy,Di,\nDi,Ada,Cy",
        "name,friend,friend\nAda,Bo,Cy\nBo,Ada,Di\nCy,Di,\nDi,Ada,Cy",
        "name,friends\nAda,Bo;Cy\nBo,Ada; Di\nCy,Di\nDi,Ada;Cy;",
        "name,friends\nAda,Bo and Cy\nBo,Ada and Di\nCy,Di\nDi,Ada and Cy",
        "from,to\nAda,Bo|Cy\nBo,Ada|Di\nCy,Di\nDi,Ada|Cy",
        'name,age,knows\nAda,9,"Bo, Cy"\nBo,8,"Ada, Di"\nCy,9,Di\nDi,7,"Ada, Cy"',
        "name;friends\nAda;['Bo', 'Cy']\nBo;['Ada', 'Di']\nCy;['Di']\nDi;['Ada' 'Cy']",
        'id,name,follows\n1,Ada,"[2, 3]"\n2,Bo,"[1, 4]"\n3,Cy,[4]\n4,Di,"[1,3]"',
        "name\tfriends\nAda\t{Bo,Cy}\nBo\t{Ada,Di}\nCy\t{Di}\nDi\t{Ada,Cy}",
        "Ada,Bo,Cy\nBo,Ada,Di\nCy,Di\nDi,Ada,Cy",
        "Ada Bo Cy\nBo Ada Di\nCy Di\nDi Ada Cy",
        "Ada;Bo;Cy\nBo;Ada;Di\nCy;Di;\nDi;Ada;Cy",
        "node,neighbours\nAda,Bo,Cy\nBo,Ada,Di\nCy,Di\nDi,Ada,Cy",
    ],
)
def test_several_targets_in_a_row(text):
    network = read(text)
    assert (arcs(network), network.n, network.warnings) == (SURVEY, 4, ())


def test_addresses_are_split_even_where_none_is_a_sender():
    text = "From\tTo\na@x.org\tb@x.org, Cy <c@x.org>\nd@x.org\te@x.org;f@x.org"
    assert read(text).m == 4


@pytest.mark.parametrize(
    "text",
    [
        'from,to\n"Lee, Ann","Li, Bo"\n"Li, Bo","Wu, Cy"',
        'from,to\nAcme,"Acme, Inc."\nBolt,"Cog, Ltd"',
        'from,to\n"(0, 0)","(0, 1)"\n"(0, 1)","(1, 1)"',
        "from,to\nAnn,[deleted]\nBo,Ann",
        "from,to\nAnn,Ann Lee\nBo,Bo Li",
        'paper,author\np1,"Lee, Ann"\np1,"Li, Bo"',
    ],
)
def test_a_name_with_a_separator_in_it_stays_whole(text):
    assert read(text).m == 2


def test_numbered_weights_go_with_numbered_targets():
    text = "name,friend1,weight_1,friend2,weight_2\na,b,0.1,c,0.2\nb,c,0.3,,\nc,a,0.4,b,0.5"
    expected = {"ab": 0.1, "ac": 0.2, "bc": 0.3, "ca": 0.4, "cb": 0.5}
    assert edges(read(text)) == {tuple(pair): p for pair, p in expected.items()}


def test_numbered_columns_can_be_chosen_together_or_alone():
    text = "name,friend1,friend2\nAda,Bo,Cy\nBo,Ada,Di\nCy,Di,\nDi,Ada,Cy"
    assert arcs(read(text, columns=preview_table(text.encode()).roles)) == SURVEY
    assert arcs(read(text, columns={"target": "friend2"})) == "Ada>Cy Bo>Di Di>Cy"


def test_kboosts_own_edge_list_is_never_split():
    assert arcs(read("source,target,p\na,b;c,0.5\nb,a;c,0.5")) == "a>b;c b>a;c"


def test_a_fault_in_a_spread_row_names_its_line():
    assert "Line 3" in refusal("from,to,p\na,b;c,0.5\nb,a;c,7")
