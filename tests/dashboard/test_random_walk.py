"""For a longer search, set KBOOST_WALK_STEPS, and KBOOST_WALK_SEED for other walks."""

import itertools
import os

import pytest

from kboost.dashboard.shell.menu import PAGES
from tests.dashboard.ledger import Ledger, entry_of
from tests.dashboard.walk import FILES, Walk

STEPS = int(os.environ.get("KBOOST_WALK_STEPS", 10))
STEPS_BETWEEN_MOVES = 6  # to revise, rename, switch or reopen
SEED = os.environ.get("KBOOST_WALK_SEED", "0")


@pytest.mark.parametrize("page", PAGES)
def test_no_step_makes_a_page_raise_or_loses_work(page, connect, running_server):
    logged = len(running_server.log())
    path = "" if page == "boost" else page
    client = connect("/network?sample=figure-2")
    client.upload(client.find("A list of who"), "plain.csv", FILES["plain.csv"]).settle()
    if page == "budget":  # with attributes, for prices and groups
        client.upload(client.find("A table with a row"), "people.csv", FILES["people.csv"]).settle()
    walk = Walk(client, f"{page} {SEED}")
    ledger = Ledger()

    def take(step, on_page):
        if client.page != on_page:
            client.go_to(on_page).settle()
        before = entry_of(client)
        step()
        log = running_server.log()[logged:]
        assert not client.exceptions and "Traceback" not in log, "\n".join([*walk.trail, log])
        try:
            ledger.check(before, entry_of(client), walk.trail[-1])
        except AssertionError as error:
            error.add_note("\n".join(walk.trail))
            raise

    sets_much = page in ("boost", "network", "budget")
    moves = itertools.cycle([walk.rename, walk.revise, walk.reopen, walk.switch])
    for number in range(1, STEPS * (3 if sets_much else 1) + 1):
        take(walk.step, path)
        if sets_much and number % STEPS_BETWEEN_MOVES == 0:
            if not client.chosen("Network").startswith("plain"):
                take(walk.switch, "network")
            if client.chosen("Network").startswith("plain"):  # unless the walk has removed it
                take(next(moves), "network")
