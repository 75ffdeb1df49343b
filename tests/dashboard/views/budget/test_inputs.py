"""The Budget page on a running server, with the paper's Figure 1: s → v0 → v1."""

import pytest

import kboost
from kboost.io.scenario import Scenario, scenario_bytes
from kboost.model.settings import Settings

START = "/budget?sample=figure-1"
PEOPLE = b"id,team\ns,North\na,South\nb,South\n"


def words(client):
    return client.text().replace("\\", "").replace("\u2060", "")


def errors(client):
    alerts = [part.proto for part in client.parts("alert")]
    return " ".join(a.body.replace("\\", "") for a in alerts if a.format == a.ERROR)


def enter(client, label, text):
    return client.set(client.find(label, "text_input"), string_value=text).settle()


def set_budget(client, budget):
    return enter(client, "Budget", str(budget))


def test_a_link_from_before_plans_in_money_still_starts_from_no_seeds(connect):
    client = connect(f"{START}&seeds=v1&k=1")
    assert "Spend 300 of 1,000 on 3 seeds" in words(client)
    assert client.find("Seeds").proto.disabled


@pytest.mark.parametrize(
    ("label", "text", "message"),
    [
        ("Cost of a boost", "-3", "cannot be negative"),
        ("Cost of a boost", "", "must be an amount"),
        ("Cost of a seed", "pyproject.toml", "neither an amount nor a node attribute"),
        ("Budget", "1e400", "limit is 1e+100"),
        ("Revenue", "lots", "not an amount of money"),
    ],
)
def test_a_bad_amount_is_explained_and_changes_nothing(label, text, message, connect):
    client = enter(connect(START), label, text)
    assert message in errors(client) and not client.exceptions
    assert "Spend 300 of 1,000" in words(client)


def test_amounts_are_shown_as_they_were_understood(connect):
    client = set_budget(connect(START), "750,50 €")
    assert client.entry("Budget") == "750.50"
    assert "of 750.50 on" in words(client) and "was read as 750.50" in words(client)
    assert "converts no currencies" in words(enter(client, "Cost of a boost", "$4"))
    assert "converts no" not in words(set_budget(client, 800))


def test_prices_come_as_people_write_them_and_a_bad_row_is_named(connect):
    client = set_budget(connect(START), 1202)
    enter(client, "Cost of a seed", "$1,200")
    table = client.find("Boost prices from a table")
    client.upload(table, "prices.csv", b"who,price\nv0,2\nv1,-2\n").settle()
    assert "Line 3" in errors(client) and "'v1'" in errors(client)
    table = client.find("Boost prices from a table")
    client.upload(table, "prices.csv", "who;price\nv0;1,50 €\n".encode()).settle()
    assert "Spend 1,201.50 of 1,202 on 1 seed and 1 boost" in words(client)
    assert "buys nothing" in errors(set_budget(client, 5)) and not client.exceptions


def test_the_note_on_a_price_list_outlasts_a_list_that_is_refused(connect):
    client = connect(START)
    for content in (b"who,seed price\nv0,2\nv1,3\n", b"who,price\nv0,$2\nv1,EUR 3\n"):
        client.upload(client.find("Boost prices from a table"), "prices.csv", content).settle()
        assert "boost prices come from 'seed price'" in words(client)
    assert "in one currency" in errors(client)


def test_a_boost_answer_is_pinned_compared_and_kept_across_a_reload(connect):
    client = connect("/?sample=figure-1")
    client.set(client.find("Name of the plan"), string_value="*Coupon*")
    client.click(client.find("Pin", "button"))
    client.click(client.find(":primary[Compare 1 pinned")).settle()
    assert client.page == "budget"
    for _ in range(2):
        assert "*Coupon*** reaches less far than this plan" in words(client)
        assert "drops 2 seeds" in words(client) and "−1.56" in words(client).replace("u2212", "−")
        client.reload().settle()
    assert "Coupon" not in client.click(client.find("Unpin")).settle().text()


def test_rules_are_read_kept_priced_and_refused_when_they_conflict(connect):
    network = kboost.read_network(b"from,to,p\ns,a,0.2\na,b,0.1\n", nodes=PEOPLE)
    settings = Settings(budget=14.0, seed_cost=10.0, boost_cost=1.0, keep_seeds=False)
    client = connect(START)
    content = scenario_bytes(Scenario(network, settings))
    client.upload(client.find("Open a scenario"), "case.kboost", content).settle()
    assert "Most boosts" not in words(client)
    client.click(client.find("Rules", "button")).settle()

    assert "Nobody's 'team' is 'East'" in errors(enter(client, "Spend at most", "East=1"))
    enter(client, "Spend at most", "south = 1,50")
    assert client.entry("Spend at most") == "South=1.50"
    assert "on 1 seed and 1 boost" in words(client)
    client.click(client.find("What does each rule cost?")).settle()
    assert "for South” costs 0.0324 extra buyers" in words(client)  # 0.36 × (0.19 − 0.1)

    conflict = errors(enter(client, "Spend at least", "South=50%"))
    assert "at least 50%" in conflict and "at most 1.50" in conflict and not client.exceptions
    enter(client, "Spend at least", "")
    enter(client, "Spend at most", "")
    assert "8 of 10 campaigns spend 12 to 13" in words(enter(client, "Cost of a redeemed", "1"))
    enter(client, "Chance of overspending", "0,1")
    assert client.entry("Chance of overspending") == "10%"
    assert client.find("Rules (2)", "button") and "overspend=0.1," in words(client)
