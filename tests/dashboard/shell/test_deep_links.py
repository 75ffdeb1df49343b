"""Until its first visit, Streamlit runs the script of the page asked for, and not app.py."""

from contextlib import closing

import pytest

from kboost.dashboard.shell.menu import PAGES, script_of
from tests.browser.driver import Server
from tests.dashboard.client import Client


@pytest.mark.parametrize("name", [name for name in PAGES if script_of(name).exists()][1:])
def test_a_cold_server_answers_a_deep_link(name):
    with Server() as server, closing(Client(server, f"/{name}?sample=figure-star&k=2")) as client:
        assert (client.page, client.title) == (name, f"{PAGES[name]} · kboost")
        assert client.query.items() >= {"sample": "figure-star", "seeds": "v1,v3", "k": "2"}.items()
        assert client.parts("heading")[0].proto.body.endswith("?")
        assert not client.exceptions and "Traceback" not in server.log()
