import sys
from contextlib import ExitStack, closing

import pytest
from streamlit.testing.v1 import AppTest

from tests.browser.driver import PATIENCE_SECONDS
from tests.dashboard.client import Client


@pytest.fixture
def connect(running_server):
    """A function that opens a path as a new visitor, and returns the settled `Client`."""
    with ExitStack() as clients:
        yield lambda path="/": clients.enter_context(closing(Client(running_server, path))).settle()


@pytest.fixture
def page_of():
    """A function that makes an `AppTest` of a function and its arguments."""
    main = sys.modules["__main__"]
    yield lambda page, *args: AppTest.from_function(
        page, args=args, default_timeout=PATIENCE_SECONDS
    )
    # Streamlit leaves the page as `__main__`, which processes spawned by later tests would run.
    sys.modules["__main__"] = main
