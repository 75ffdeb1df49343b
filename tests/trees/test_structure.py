import re

import networkx as nx
import numpy as np
import pytest

from kboost.model.errors import InputError
from kboost.trees import structure
from kboost.trees.structure import is_forest, require_forest
from tests import naive
from tests.trees.cases import two_way


def test_forests_are_recognised_and_other_networks_show_a_true_cycle():
    random = np.random.default_rng(5)
    verdicts = []
    for _ in range(400):
        n = int(random.integers(1, 10))
        network = naive.random_network(random, n, random.integers(2 * n))
        graph = nx.Graph(network.to_networkx())
        verdicts.append(is_forest(network))
        assert verdicts[-1] == nx.is_forest(graph)
        if verdicts[-1]:
            require_forest(network, "DP-Boost")
            continue
        with pytest.raises(InputError, match="DP-Boost works only on trees") as refusal:
            require_forest(network, "DP-Boost")
        cycle = re.findall(r"'(\d+)'", str(refusal.value))
        assert cycle[0] == cycle[-1] and len(set(cycle)) == len(cycle) - 1 >= 3
        assert nx.is_path(graph, cycle)
    assert 100 < sum(verdicts) < 300


def test_a_long_cycle_is_cut_short():
    ring = two_way(1000, [(v, (v + 1) % 1000) for v in range(1000)], 0.1, 0.2)
    with pytest.raises(InputError, match=r"\(992 more\) – '0'"):
        require_forest(ring, "Greedy-Boost")


@pytest.mark.parametrize("edges", [30, 90])
def test_too_many_ties_need_no_search(monkeypatch, edges):
    monkeypatch.delattr(structure, "search")
    assert not is_forest(naive.random_network(np.random.default_rng(0), 20, edges))
