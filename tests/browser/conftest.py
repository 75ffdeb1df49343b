"""Fixtures that drive the dashboard in Chromium. `pytest -m "not browser"` skips these tests.

A test fails by itself on an exception in the page or the server, or a request beyond loopback.
"""

from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.browser.driver import Dashboard, Server, chromium, find_chromium


def pytest_configure(config):
    config.addinivalue_line("markers", "browser: drives the dashboard in Chromium")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        pytest.skip("Chromium is not on PATH")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    """The server that most tests share."""
    with Server() as started:
        yield started


@pytest.fixture
def cold_server(browser):
    """A function that starts a server nobody has visited. Keywords are environment variables."""
    with ExitStack() as servers:
        yield lambda **environment: servers.enter_context(Server(**environment))


@pytest.fixture
def visit(browser, cold_server, request):
    """A function that opens a path as a new visitor, and returns the settled `Dashboard`.

    It takes `server=`, `theme="dark"`, `width=`, `height=`, and a script to run `before_loading=`.
    """
    visitors = []

    def open_path(path="/", *, server=None, before_loading=None, **look):
        visitors.append(Dashboard(browser, server or request.getfixturevalue("server"), **look))
        if before_loading:
            visitors[-1].page.add_init_script(before_loading)
        return visitors[-1].open(path)

    yield open_path
    problems = [problem for visitor in visitors for problem in visitor.problems()]
    for visitor in visitors:
        visitor.close()
    assert not problems
