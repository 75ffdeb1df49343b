import pytest

import kboost
from kboost.io.nodes.lists import read_people, read_values
from kboost.io.nodes.plans import read_plan
from kboost.model.intent.declared import LISTS

EDGES = b"from,to,p\n1,2,0.5\n2,3,0.5\n3,4,0.5\n1,5,0.5"
PEOPLE = b"""id,name,consent,region,a=b
1,Ann,yes,North,1
2,Bo,no,"Leeds, UK",1.0
3,Cy, YES ,West,0
4,Di,,West,0
5,region=West,yes,North,0
"""
NETWORK = kboost.read_network(EDGES, nodes=PEOPLE)


@pytest.mark.parametrize(
    ("rule", "ids"),
    [
        ("consent=yes", "135"),
        ("Consent = No", "2"),
        ("consent!=yes", "24"),
        ("consent=", "4"),
        ("region=North,West", "1345"),
        ("region=North,region=West", "1345"),
        ("region=Leeds, UK", "2"),
        ('region="Leeds, UK",North', "125"),
        ("a=b=1", "12"),
        ("region=West", "5"),  # someone's name
    ],
)
def test_a_rule_stands_wherever_labels_do(rule, ids):
    labels = NETWORK.labels_of(NETWORK.nodes_of(list(ids)))
    assert NETWORK.labels_of(NETWORK.nodes_of(rule)) == labels
    assert list(read_people(rule, NETWORK, LISTS["eligible"])[0].labels(NETWORK)) == labels


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("consent=ys", "Nobody's 'consent' is 'ys'. Its entries are 'yes', 'no'"),
        ("consnet=yes", "needs a node attribute 'consnet'. Its attributes are 'id', 'consent'"),
        (["Ann", "consent=yes"], "cannot stand in a list"),
    ],
)
def test_a_mistyped_rule_is_an_error(rule, words):
    with pytest.raises(kboost.InputError, match=words):
        NETWORK.nodes_of(rule)


def test_the_public_calls_take_rules():
    result = kboost.boost(NETWORK, "id=1", 1, eligible="consent!=yes", already_boosted="id=3")
    assert (result.seeds, result.boosted) == (["Ann"], ["Bo"])
    assert (result._settings.eligible, result._settings.already_boosted) == (("Bo", "Di"), ("Cy",))
    assert read_values("consent=no", NETWORK)[0].pairs(NETWORK) == (("Bo", 1),)


def test_a_stranger_in_a_file_is_counted_but_a_mistyped_seed_is_an_error():
    people, [note] = read_people(b"Ann\nZed\n3", NETWORK, LISTS["eligible"])
    assert people.labels(NETWORK) == ("Ann", "Cy")
    assert note.startswith("1 person in those who may be chosen") and "'Zed'" in note
    for source, name in ((b"Ann\nZed\n3", "seeds"), ("Ann,Zed,3", "eligible")):
        with pytest.raises(kboost.InputError, match=r"Unknown .* 'Zed'"):
            read_people(source, NETWORK, LISTS[name])


def test_a_leaver_on_an_old_action_list_is_not_taken_for_a_namesake():
    old = b"id,name,action\n1,Ann,seed\n9,Bo,seed\n3,Cy,boost\n4,Di,boost"
    assert read_plan(old, NETWORK, "May").bought_seeds == ("Ann", "9")
    people, [note] = read_people(old, NETWORK, LISTS["seeds"])
    assert people.labels(NETWORK) == ("Ann",) and "'9'" in note


@pytest.mark.parametrize("prices", [b"id,price\n2,1\n3,2\n9,1", {"2": 1, "Cy": 2, "9": 1}])
def test_a_price_list_with_one_stranger_is_used(prices):
    plan = kboost.plan(NETWORK, 3, seeds=["Ann"], boost_cost=prices)
    assert (sorted(plan.boosted), plan.cost) == (["Bo", "Cy"], 3)
    assert sum("1 person in the boost prices" in note for note in plan.notes) == 1


def test_a_price_list_of_mostly_strangers_is_the_wrong_file():
    with pytest.raises(kboost.InputError, match=r"2 of the 3 people .* wrong file"):
        kboost.plan(NETWORK, 3, seeds=["Ann"], boost_cost=b"id,price\n2,1\n8,2\n9,1")
