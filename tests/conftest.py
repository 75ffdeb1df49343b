import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data_folder():
    """The folder of published data sets, which are not part of the project."""
    folder = Path(os.environ.get("KBOOST_DATA", ""))
    if not (folder / "digg").is_dir():
        pytest.skip("KBOOST_DATA does not name the data folder")
    return folder
