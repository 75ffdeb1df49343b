import pytest

import kboost
from kboost.model.campaign.edges import others_convinced, scale_for
from tests.dashboard.shell.test_model_settings import ends_in_a_finding

REAL = "sample=figure-star&seeds=&organic=0.1&organic_boosted=0.3&acceptance=0.5"


def enter(client, label, number):
    return client.set(client.find(label, "number_input"), double_value=number).settle()


@pytest.mark.parametrize("page", ["", "network", "budget", "compare", "sandwich", "trees"])
def test_pages_answer_without_seeds_if_people_buy_alone(page, connect):
    assert ends_in_a_finding(connect(f"/{page}?{REAL}"))


def test_prr_graphs_offer_the_papers_campaign(connect):
    client = connect("/prr_graphs?example=any&sample=figure-star&acceptance=0.5")
    assert not ends_in_a_finding(client)
    assert ends_in_a_finding(client.click(client.find("Use the paper’s campaign")).settle())
    assert "acceptance" not in client.query


def test_chances_are_entered_in_percent_and_never_contradict_each_other(connect):
    client = connect("/?sample=figure-1")
    enter(client, "Buying alone (%)", 7)
    enter(client, "Buying alone if boosted", 5)
    assert not ends_in_a_finding(client)
    enter(client, "Buying alone if boosted", 10)
    assert (client.query["organic"], client.query["organic_boosted"]) == ("0.07", "0.1")
    enter(client, "Buying alone (%)", 20)
    assert "organic_boosted" not in client.query
    assert ends_in_a_finding(client)


def test_the_scale_is_offered_as_the_others_whom_a_buyer_convinces(connect):
    client = connect("/?sample=florentine-families")
    assert "Weighted cascade assumes 1" in client.text()
    assert "Assumed: a boost turns" in client.text()
    assert enter(client, "Others whom each buyer convinces", 0.4).query["scale"] == "0.4"
    assert "scale" not in enter(client, "Others whom each buyer convinces", 1).query


@pytest.mark.parametrize("wanted, reached", [(0.1, 0.1), (0.5, 0.5), (0.7, 0.7), (3, 0.75)])
def test_a_scale_makes_up_for_the_edges_that_stop_at_1(wanted, reached):
    network = kboost.read_network([("a", "b", 0.9), ("b", "c", 0.3), ("c", "d", 0.01)])
    assert others_convinced(network, scale_for(network, wanted)) == pytest.approx(reached)


def test_a_table_gives_each_person_a_chance_and_a_bad_row_is_named(connect):
    client = connect("/?sample=figure-1")
    client.click(client.keyed("edit-acceptance")).settle()
    for table, words in (
        ("s,40%\nv0,1.4", "Line 2"),
        ("s,40%", "table of 1 person"),
    ):
        client.set(client.find("Names and numbers"), string_value=table)
        assert words in client.click(client.find("Use this table")).settle().text()
    assert "table of 1 person" in client.reload().settle().text()
    assert "table of 1 person" not in client.click(client.keyed("clear-acceptance")).settle().text()
