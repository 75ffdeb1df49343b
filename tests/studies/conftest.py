import pytest

import kboost


@pytest.fixture(scope="session")
def digg(data_folder):
    """The paper's Digg network, and its 50 influential seeds."""
    folder = data_folder / "digg"
    seeds = (folder / "seeds50.txt").read_text().split()
    return kboost.read_network(folder / "graph_ic_nm.inf"), seeds
