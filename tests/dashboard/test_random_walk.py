"""For a longer search, set KBOOST_WALK_STEPS, and KBOOST_WALK_SEED for other walks."""

import os

import pytest

from kboost.dashboard.shell.menu import PAGES
from tests.dashboard.walk import FILES, Walk

STEPS = int(os.environ.get("KBOOST_WALK_STEPS", 10))
SEED = os.environ.get("KBOOST_WALK_SEED", "0")


@pytest.mark.parametrize("page", PAGES)
def test_no_control_or_upload_makes_a_page_raise(page, connect, running_server):
    logged = len(running_server.log())
    path = "" if page == "boost" else page
    client = connect("/network?sample=figure-2")
    client.upload(client.find("A list of who"), "plain.csv", FILES["plain.csv"]).settle()
    if page == "budget":  # with attributes, for prices and groups
        client.upload(client.find("A table with a row"), "people.csv", FILES["people.csv"]).settle()
    walk = Walk(client, f"{page} {SEED}")
    for _ in range(STEPS * (3 if page in ("boost", "network", "budget") else 1)):
        if client.page != path:
            client.go_to(path).settle()
        walk.step()
        log = running_server.log()[logged:]
        assert not client.exceptions and "Traceback" not in log, "\n".join([*walk.trail, log])
