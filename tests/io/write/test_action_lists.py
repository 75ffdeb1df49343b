"""Action lists, and the way back from them to a plan or a list."""

import csv
import io
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

import kboost
from kboost.io.nodes.lists import read_labels, read_values
from kboost.io.nodes.plans import read_plan
from kboost.io.write.actions import action_list, with_attributes
from kboost.io.write.export import csv_bytes, xlsx_bytes
from kboost.model.plan import PinnedPlan

EDGES = b"source,target,p\n1,2,0.5\n1,3,0.4\n4,5,0.5\n5,006,0.5\n"
PEOPLE = """id,name,role,zip,price,fee,score
1,Ann,seed,01234,9,9,1.10
2,=1+1,clerk,10001,1,$1.50,2
3,"Bo; =x, jr",clerk,10001,1.5,,3
4,5,boss,,10,2,4
5,Zoë,clerk,10001,2,2,5
006,4,clerk,10001,,2,6
""".encode()
WRITERS = {"csv": csv_bytes, "xlsx": lambda table: xlsx_bytes({"actions": table}), "frame": None}


@pytest.fixture(scope="module")
def network():
    return kboost.read_network(EDGES, nodes=PEOPLE)


@pytest.fixture(scope="module")
def plan(network):
    plan = kboost.plan(network, 20, seeds=["Ann"], seed_cost={"5": 10}, boost_cost="price")
    assert (plan.bought_seeds, set(plan.boosted)) == (["5"], {"=1+1", "Bo; =x, jr", "Zoë"})
    return plan


def test_an_action_list_has_ids_prices_and_attributes(network, plan):
    table = action_list(network, plan)
    assert list(table)[:7] == ["id", "name", "action", "price", "adds", "adds_low", "adds_high"]
    assert list(table)[7:14] == list(plan.reasons[0].to_dict())
    assert list(table)[14:] == ["role", "zip", "original price", "fee", "score"]
    assert table.iloc[0].tolist()[:5] == ["4", "5", "seed", 10, pytest.approx(1.75)]
    assert dict(zip(table.id, table.price, strict=True)) == {"4": 10, "2": 1, "3": 1.5, "5": 2}
    assert table.adds.sum() == pytest.approx(plan.gain.mean)


@pytest.mark.parametrize(
    ("cost", "prices"),
    [
        (None, [-1, -1]),
        ("gone", [-1, -1]),
        (3, [3, 3]),
        ("fee", [1.5, -1]),
        ((("Bo; =x, jr", 7),), [-1, 7]),
    ],
)
def test_boosts_have_the_prices_that_are_known(network, cost, prices):
    table = action_list(network, kboost.boost(network, ["Ann"], 2), cost)
    assert (table.id.tolist(), set(table.action)) == (["2", "3"], {"boost"})
    assert table.price.fillna(-1).tolist() == prices


def test_text_stays_text_and_plain_numbers_can_be_summed(network, plan):
    table = with_attributes(plan.node_frame(), network)
    assert list(table)[: plan.node_frame().shape[1]] == list(plan.node_frame())
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"all": table}))).active
    cells = {title: list(column) for title, *column in zip(*sheet.values, strict=True)}
    assert cells["id"] == ["1", "2", "3", "4", "5", "006"]
    assert (cells["zip"][0], cells["score"][0], cells["original role"][1]) == (
        "01234",
        "1.10",
        "clerk",
    )
    assert cells["price"] == [9, 1, 1.5, 10, 2, None]
    assert "f" not in {cell.data_type for row in sheet for cell in row}
    rows = csv.DictReader(io.StringIO(csv_bytes(table).decode("utf-8-sig")))
    assert [row["price"] for row in rows] == ["9", "1", "1.5", "10", "2", ""]


@pytest.mark.parametrize("kind", WRITERS)
def test_an_action_list_is_read_back(network, plan, kind):
    """Here one person's id is another's name."""
    table = action_list(network, plan)
    saved = WRITERS[kind](table) if WRITERS[kind] else table
    assert read_plan(saved, network, "Old", ["Ann"]) == PinnedPlan.of("Old", plan)
    assert read_labels(saved, network, "seeds") == plan.bought_seeds
    assert read_labels(saved, network, "own_set") == plan.boosted
    assert read_labels(saved, network, "eligible") == plan.bought_seeds + plan.boosted
    by_id = read_plan(saved, kboost.read_network(EDGES), "Old")
    assert (by_id.bought_seeds, set(by_id.boosted)) == (("4",), {"2", "3", "5"})


def test_the_other_exports_are_read_back_too(network):
    result = kboost.boost(network, ["Ann"], 2)
    for table in (result.to_frame(), result.node_frame()):
        saved = csv_bytes(with_attributes(table, network))
        assert read_plan(saved, network, "Old", ["Ann"]) == PinnedPlan.of("Old", result)
    assert read_labels(saved, network, "eligible") == list(network.labels)
    book = xlsx_bytes({"notes": pd.DataFrame({"a": ["Ann"]}), "list": action_list(network, result)})
    assert read_labels(book, network, "own_set") == result.boosted


def test_a_list_that_was_edited_by_hand(network):
    text = "Spring campaign\nCustomer;Action\nZoë; Boost\nAnn;SEED\n=1+1;\nZoë;boost\n".encode()
    assert read_plan(text, network, "x", ["Ann"]) == PinnedPlan("x", ("Ann",), (), ("Zoë",))
    assert read_plan("Zoë\nAnn".encode(), network, "x").boosted == ("Zoë", "Ann")
    assert read_plan(b"name,role\nAnn,seed\n=1+1,clerk", network, "x").boosted == ("Ann", "=1+1")


def test_a_plan_that_buys_nothing_has_an_empty_list(network):
    plan = kboost.plan(network, 20, seeds=["Ann"], boost_cost=10, revenue=1)
    saved = csv_bytes(action_list(network, plan))
    assert read_plan(saved, network, "Old", ["Ann"]) == PinnedPlan("Old", ("Ann",))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (b"name,action\nAnn,seed\n5,bost", "Line 3: the action is 'bost'"),
        (b"name,action\nAnn,seed\nAnne,boost\nBob,boost", "2 of the 3 .*'Anne'.* wrong file"),
        (b" ", "names no one"),
    ],
)
def test_a_bad_list_is_refused_with_its_row(network, text, words):
    with pytest.raises(kboost.InputError, match=words):
        read_plan(text, network, "x")


def test_boosts_are_never_taken_for_seeds(network):
    with pytest.raises(kboost.InputError, match="no one to seed, only people to boost"):
        read_labels(b"name,action\nAnn,boost", network, "seeds")


def test_a_result_of_another_network_is_refused(network, plan):
    with pytest.raises(kboost.InputError, match="another network"):
        action_list(replace(network, labels=tuple("abcdef")), plan)


def test_values_can_come_from_an_attribute(network):
    assert list(dict(read_values("Price", network)[0].pairs(network)).values()) == [
        9,
        1,
        1.5,
        10,
        2,
        0,
    ]
    with pytest.raises(kboost.InputError, match=r"no file 'worth'.*'price'"):
        read_values("worth", network)
