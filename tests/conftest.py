import os
from pathlib import Path

import pytest


class Data(os.PathLike):
    """A path whose `/` skips the test if what it names is absent."""

    def __init__(self, path):
        self._path = path

    def __fspath__(self):
        return str(self._path)

    def __truediv__(self, name):
        path = self._path / name
        if not path.exists():
            pytest.skip(f"{name} is not in the folder that KBOOST_DATA names")
        return Data(path) if path.is_dir() else path


@pytest.fixture(scope="session")
def data_folder():
    """The folder of published data sets, which are not part of the project."""
    if not os.environ.get("KBOOST_DATA"):
        pytest.skip("KBOOST_DATA does not name the data folder")
    return Data(Path(os.environ["KBOOST_DATA"]))


@pytest.fixture(scope="session")
def running_server():
    """The dashboard that tests share, with a browser or without one."""
    from tests.browser.driver import Server  # the core's tests do without Playwright

    with Server(KBOOST_DOWNLOAD_WAIT_MS=0) as server:  # tests let a page settle before they click
        yield server
