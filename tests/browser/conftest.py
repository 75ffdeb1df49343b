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
    with chromium("--process-per-site", "--js-flags=--no-flush-bytecode") as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser, running_server):
    """The server that most tests share."""
    return running_server


@pytest.fixture(scope="session")
def window(browser, running_server):
    """The window that holds every visitor's tab, each with a workspace of its own.

    Its first tab keeps one renderer alive, and with it Streamlit's compiled scripts. A page then
    loads for less than half the work that it takes in a new window.
    """
    with browser.new_context() as context:
        context.new_page().goto(f"{running_server.url}/_stcore/health")
        yield context


@pytest.fixture
def cold_server(browser):
    """A function that starts a server nobody has visited. Keywords are environment variables."""
    with ExitStack() as servers:
        yield lambda **environment: servers.enter_context(Server(**environment))


@pytest.fixture
def visit(browser, window, cold_server, request):
    """A function that opens a path as a new visitor, and returns the settled `Dashboard`.

    It takes `server=`, `theme="dark"`, `width=`, `height=`, and a script to run `before_loading=`.
    """
    visitors = []

    def open_path(path="/", *, server=None, before_loading=None, **look):
        server = server or request.getfixturevalue("server")
        visitors.append(Dashboard(browser, server, context=window, **look))
        if before_loading:
            visitors[-1].page.add_init_script(before_loading)
        return visitors[-1].open(path)

    yield open_path
    problems = [problem for visitor in visitors for problem in visitor.problems()]
    first, *tabs = window.pages
    for tab in tabs:
        tab.close()
    window.set_offline(False)
    first.evaluate(
        "localStorage.clear()"
    )  # where Streamlit keeps the theme and the sidebar's state
    assert not problems
