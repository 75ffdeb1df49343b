"""An analyst's files change every week, and their work must follow the people.

These tests use only the pages' controls, and read the work from the files that the pages give.
"""

import csv
import io
import os
from dataclasses import replace

import pandas as pd
import pytest

import kboost
from tests.browser.driver import PROJECT
from tests.dashboard.client import choices_of

EDGES = b"from,to,p\n1,2,0.5\n1,3,0.5\n2,4,0.5\n3,5,0.5\n6,7,0.9\n6,8,0.9\n"
PEOPLE = b"""id,name,consent
1,Ann,yes
2,Bo,yes
3,Cy,no
4,Di,yes
5,Ed,no
6,Flo,yes
7,Gus,yes
8,Hal,no
"""
PRICES = b"id,price\n2,1\n3,2\n4,3\n5,4\n"
LOG = b"user,item,time\n1,x,1\n2,x,2\n1,y,1\n3,y,2\n"
CUSTOMER_FILES = ("referrals.csv", "customers.csv")
CUSTOMER_TERMS = {
    "Cost of a seed": "seed price",
    "Cost of a boost": "boost price",
    "Revenue a head": "25",
    "Budget": "3000",
}


def bring(client, box, name, data):
    return client.upload(client.find(box, "file_uploader"), name, data).settle()


def bring_edges(client, data=EDGES, name="ties.csv"):
    return bring(client.go_to("network").settle(), "A list of who", name, data)


def bring_people(client, data=PEOPLE):
    return bring(client.go_to("network").settle(), "A table with a row", "people.csv", data)


def press(client, label):
    return client.click(client.find(label, "button")).settle()


def pick(client, label, *choices):
    box = client.find(label, "multiselect")
    return client.set(box, string_array_value={"data": choices}).settle()


def type_in(client, label, text):
    field = next(p for p in client.parts() if getattr(p.proto, "label", "") == label)
    return client.set(field, string_value=text).settle()


def switch_to(client, title):
    return client.set(client.find("Network", "selectbox"), string_value=title).settle()


def open_dialog(client, name):
    return client.click(client.keyed(f"edit-{name}"))


def open_view(client, title):
    views = next(p for p in client.parts("button_group") if title in str(choices_of(p)))
    [view] = (choice for choice in choices_of(views) if title in choice)
    return client.set(views, string_array_value={"data": [view]}).settle()


def saved(client):
    return kboost.load_scenario(client.download(client.find("Save scenario")))


def actions(client):
    text = client.download(client.find("Action list (CSV)")).decode("utf-8-sig")
    return sorted((row["action"], row["id"]) for row in csv.DictReader(io.StringIO(text)))


def choose_by_consent(client):
    open_dialog(client, "eligible")
    client.set(client.find("Attribute", "radio"), string_value="consent")
    entries = client.find("Entries")
    [yes] = (choice for choice in choices_of(entries) if choice.startswith("yes"))
    client.set(entries, string_array_value={"data": [yes]})
    return press(client, "Use these people")


@pytest.fixture
def client(connect):
    return pick(bring_edges(connect("/network")), "Seeds", "1")


def test_names_lose_nothing_that_was_set_by_id(client):
    pick(pick(client, "Who may be boosted", "2", "3", "4"), "Who is boosted already", "5")
    type_in(open_dialog(client, "values"), "Names and values", "2,10\n4,20")
    press(press(client, "Use this list").go_to("").settle(), "Pin")
    bring(client.go_to("budget").settle(), "Boost prices from a table", "prices.csv", PRICES)
    work = saved(bring_people(client))
    settings = work.settings
    assert (settings.seeds, settings.eligible) == (("Ann",), ("Bo", "Cy", "Di"))
    assert (settings.already_boosted, settings.values) == (("Ed",), (("Bo", 10), ("Di", 20)))
    assert settings.boost_cost == (("Bo", 1), ("Cy", 2), ("Di", 3), ("Ed", 4))
    assert (work.pinned[0].seeds, work.pinned[0].boosted) == (("Ann",), ("Bo",))
    assert "8 people have another name" in client.go_to("").settle().text()


def test_a_corrected_node_table_corrects_who_is_eligible(client):
    choose_by_consent(bring_people(client))
    assert actions(client.go_to("").settle()) == [("boost", "2")]
    corrected = PEOPLE.replace(b"Bo,yes", b"Bo,no").replace(b"Cy,no", b"Cy,yes")
    assert actions(bring_people(client, corrected).go_to("").settle()) == [("boost", "3")]
    assert "1 person no longer counts" in client.text()
    press(client, "See the 3 excluded")
    excluded = client.download(client.keyed("csv-excluded")).decode().splitlines()
    assert excluded[1:] == [
        "Bo,consent is no,2,no",
        "Ed,consent is no,5,no",
        "Hal,consent is no,8,no",
    ]


@pytest.mark.parametrize("name", ["ties.csv", "ties in June.csv"])
def test_a_newer_edge_file_is_read_as_the_earlier_one_was(connect, name):
    ties = b"a,b\n2,1\n3,1\n4,2\n2,3\n"
    client = bring_edges(connect("/network"), ties)
    client.set(client.find("From", "selectbox"), string_value="b").settle()
    bring(bring_people(client), "Or learn them", "log.csv", LOG)
    graph = saved(bring_edges(client, ties + b"5,3\n", name)).network.to_networkx()
    assert dict(graph["Ann"].items()).keys() == {"Bo", "Cy"} and graph.has_edge("Cy", "Ed")
    assert (graph["Ann"]["Bo"]["p"], graph["Bo"]["Di"]["p"]) == (0.5, 0)
    assert "1 edge is new" in client.text()


def test_the_work_on_a_sample_is_there_on_coming_back(connect):
    client = pick(connect("/?sample=figure-2"), "Who may be boosted", "v0", "v1")
    type_in(press(pick(client, "Seeds", "v2"), "Pin").go_to("budget").settle(), "Budget", "123")
    before, title = saved(client), client.chosen("Network")
    other = next(each for each in choices_of(client.find("Network")) if "Figure 1" in each)
    after = saved(switch_to(switch_to(client, other), title))
    assert (after.settings, after.pinned) == (before.settings, before.pinned)
    assert after.settings.budget == 123 and after.pinned


def test_no_network_is_dropped_to_make_room(client):
    for first in "abcd":
        type_in(client, "Edges", f"from,to\n{first},{first}1\n{first}1,{first}2")
        press(client, "Read this text")
    own = [title for title in choices_of(client.find("Network")) if "(yours)" in title]
    assert [saved(switch_to(client, title)).network.labels[0] for title in own] == [*"1abcd"]
    press(client, "Remove network")
    assert own[-1] not in choices_of(client.find("Network"))
    assert saved(press(client, "Undo")).network.labels[0] == "d"


def test_an_opened_scenario_learns_again_from_its_log(client, connect):
    bring(client, "Or learn them", "log.csv", LOG)
    file = client.download(client.find("Save scenario"))
    fresh = bring(connect("/network"), "Open a scenario", "work.kboost", file)
    assert fresh.chosen("The chance that an edge") == "Learned from a log"
    assert saved(fresh).network.p.max() == 0.5
    fresh.set(fresh.find("Reverse every edge"), bool_value=True).settle()
    assert saved(fresh).network.p.max() == 0  # nobody bought before 1 did


def test_one_stranger_does_not_cost_a_list(client):
    client.go_to("budget").settle()
    bring(client, "Boost prices from a table", "prices.csv", PRICES + b"99,5\n")
    assert len(saved(client).settings.boost_cost) == 4
    assert "1 person in the boost prices is not in this network" in client.text()
    open_view(client, "Side by side")
    bring(client, "Load a plan", "May.csv", b"id,action\n6,seed\n2,boost\n99,boost\n")
    assert "1 person is not in this network" in client.text()
    assert ("99", 5) in saved(bring_edges(client, EDGES + b"5,99,0.5\n")).settings.boost_cost


def test_a_plan_opened_in_boost_still_pays_for_its_seeds(client):
    client.go_to("budget").settle()
    planned = actions(type_in(client, "Budget", "120"))
    [(_, seed)] = (row for row in planned if row[0] == "seed")
    assert actions(press(client, "Open in Boost")) == planned
    press(press(client, "Choose boosts anew"), "Pin")
    assert ("seed", seed) in actions(client)
    work = saved(client)
    assert (work.pinned[0].free_seeds, work.pinned[0].bought_seeds) == ((), (seed,))
    assert work.settings.seeds == ("1",)


def test_your_own_set_can_be_exported(client):
    pick(client.go_to("").settle(), "Your own set", "4", "5")
    client.set(client.find("Whose set"), string_array_value={"data": ["Your own set"]}).settle()
    assert actions(client) == [("boost", "4"), ("boost", "5")]


def test_a_link_does_not_cost_the_work_on_its_sample(connect):
    client = pick(connect("/?sample=figure-2"), "Who may be boosted", "v0")
    before = saved(client).settings
    client.open("/?sample=figure-2&k=4").settle()
    assert saved(client).settings == replace(before, eligible=None, k=4)
    assert saved(switch_to(client, "figure-2 (yours)")).settings == before


def plan_for_customers(client, referrals, customers):
    edges, people = (table.to_csv(index=False).encode() for table in (referrals, customers))
    bring_people(bring_edges(client, edges, "referrals.csv"), people)
    client.go_to("budget")
    while client.busy() and "Reach by round" not in client.text():
        client.settle(0.2)
    open_view(client, "Reach by round")  # the first view would plan for many more budgets
    for label, text in CUSTOMER_TERMS.items():
        client.set(client.find(label, "text_input"), string_value=text)
    work = saved(client.settle())
    action_list = client.download(client.find("Action list (CSV)"))
    return action_list, work.settings, work.network.notes, work.plan.to_dict() | {"seconds": 0}


def test_a_second_plan_from_newer_files_gives_what_a_fresh_start_gives(connect):
    """It takes part of the sample's people, or all with KBOOST_SAMPLE_PEOPLE=1000."""
    folder = PROJECT / "sample_graphs"
    referrals, customers = (pd.read_csv(folder / name, dtype=str) for name in CUSTOMER_FILES)
    customers = customers.head(int(os.environ.get("KBOOST_SAMPLE_PEOPLE", 150))).copy()
    referrals = referrals[referrals.isin(set(customers.id)).all(axis=1)]
    client = connect("/")
    first = plan_for_customers(client, referrals, customers)
    # The best seed leaves, a newcomer refers ten people, and every tenth coupon is dearer.
    leaver = pd.read_csv(io.BytesIO(first[0]), dtype=str).id[0]
    referrals = referrals[(referrals != leaver).all(axis=1)]
    referrals = pd.concat([referrals, referrals.tail(10).assign(referrer="newcomer")])
    customers["id"] = customers.id.replace(leaver, "newcomer")
    customers.loc[::10, "boost price"] = "99"
    second = plan_for_customers(client, referrals, customers)
    assert "1 person left" in client.text()
    assert second == plan_for_customers(connect("/"), referrals, customers)
    assert second[0] != first[0]
