"""Workspaces on a running server."""

import re
import time
from contextlib import closing

from tests.browser.driver import PATIENCE_SECONDS, Server
from tests.dashboard.client import Client

PRIVATE = b"from,to\nQuirin,Xaver\nXaver,Ysolde\n"


def with_own_network(client):
    return client.upload(client.find("A list of who"), "private.csv", PRIVATE).settle()


def test_an_own_network_and_a_pages_state_survive_a_reload(connect):
    client = with_own_network(connect("/network"))
    assert client.query == {"private": "1"}
    client.set(client.find("Number of boosts"), double_value=2)
    client.set(client.find("Longest delay"), string_value="12h")
    client.reload().settle()
    assert "Quirin" in client.text()
    assert client.find("Number of boosts").proto.default == 2
    assert client.find("Longest delay").proto.default == "12h"
    copied = connect(client.address).text()
    assert "Quirin" not in copied and "a link never carries" in copied


def test_a_samples_link_gives_nothing_away_and_a_reload_still_finds_the_workspace(connect):
    client = with_own_network(connect("/network"))
    client.set(client.find("Network"), string_value="Florentine families").settle()
    assert (
        client.query["sample"] == "florentine-families" and client.remembered not in client.address
    )
    assert "(yours)" not in connect(client.address).text()
    assert "private (yours)" in client.reload().settle().text()


def test_a_shared_link_gives_each_visitor_a_copy_until_it_is_withdrawn(connect):
    owner = with_own_network(connect("/network"))
    owner.set(owner.find("Number of boosts"), double_value=2)
    owner.click(owner.find("Share a copy"))
    [link] = re.findall(r"\?workspace=[\w-]{22}", owner.text())
    assert owner.remembered not in link
    owner.upload(owner.find("A list of who"), "later.csv", b"from,to\nZeno,Wanda\n").settle()

    guest = connect(f"/network{link}")
    assert "Quirin" in guest.text() and "Zeno" not in guest.text()
    assert guest.query == {"private": "1"}
    guest.set(guest.find("Number of boosts"), double_value=3)
    owner.reload()
    assert connect(f"/network{link}").find("Number of boosts").proto.default == 2

    owner.click(owner.find("Stop sharing"))
    assert "Quirin" not in connect(f"/network{link}").text()
    assert "Quirin" not in connect(f"/network?workspace={guest.remembered}").text()
    assert "Quirin" in guest.open(f"/network{link}").text()


def test_a_workspace_expires_by_the_clock_and_the_page_says_so():
    with (
        Server(KBOOST_KEEP_SECONDS=1) as server,
        closing(Client(server, "/network")) as client,
    ):
        with_own_network(client.settle())
        deadline = time.monotonic() + PATIENCE_SECONDS
        while "Quirin" in client.text() and time.monotonic() < deadline:
            client.close()
            time.sleep(3.5)  # a look at it starts its time again
            client.reload()
        assert "Your workspace has expired" in client.text() and "Quirin" not in client.text()
        assert "Traceback" not in server.log()
