"""Workspaces on a running server."""

import time
from contextlib import closing

from tests.browser.driver import PATIENCE_SECONDS, Server
from tests.dashboard.client import Client

PRIVATE = b"from,to\nQuirin,Xaver\nXaver,Ysolde\n"


def with_own_network(client):
    return client.upload(client.find("A list of who"), "private.csv", PRIVATE).settle()


def test_an_own_network_and_a_pages_state_survive_a_reload(connect):
    client = with_own_network(connect("/network"))
    assert list(client.query) == ["workspace"] and len(client.query["workspace"]) >= 22
    client.set(client.find("Number of boosts"), double_value=2)
    client.set(client.find("Longest delay"), string_value="12h")
    client.remembered = None  # the address is enough
    client.reload().settle()
    assert "Quirin" in client.text()
    assert client.find("Number of boosts").proto.default == 2
    assert client.find("Longest delay").proto.default == "12h"
    assert "Quirin" not in connect("/network").text()


def test_a_samples_link_gives_nothing_away_and_a_reload_still_finds_the_workspace(connect):
    client = with_own_network(connect("/network"))
    key = client.query["workspace"]
    client.set(client.find("Network"), string_value="Florentine families").settle()
    assert client.query["sample"] == "florentine-families" and key not in client.address
    assert "(yours)" not in connect(client.address).text()
    assert "private (yours)" in client.reload().settle().text()


def test_a_workspace_expires_by_the_clock_and_the_page_says_so():
    with Server(KBOOST_KEEP_SECONDS=1) as server:
        with closing(Client(server, "/network")) as client:
            address = with_own_network(client.settle()).address
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:  # a look at it starts its time again
            time.sleep(3.5)
            with closing(Client(server, address)) as client:
                text = client.text()
            if "Quirin" not in text or time.monotonic() > deadline:
                break
        assert "Your workspace has expired" in text and "Quirin" not in text
        assert "Traceback" not in server.log()
