from contextlib import ExitStack, closing

import pytest

from tests.browser.driver import Server
from tests.dashboard.client import Client


@pytest.fixture(scope="session")
def running_server():
    with Server() as server:
        yield server


@pytest.fixture
def connect(running_server):
    """A function that opens a path as a new visitor, and returns the settled `Client`."""
    with ExitStack() as clients:
        yield lambda path="/": clients.enter_context(closing(Client(running_server, path))).settle()
