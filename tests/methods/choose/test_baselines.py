import networkx as nx
import numpy as np
import pytest

import kboost
from kboost.methods.choose.baselines import degree_orders, pagerank
from kboost.model.problem import Problem
from tests import naive
from tests.helpers import medium_network

NETWORK = medium_network(n=40, m=260)
GRAPH = NETWORK.to_networkx()
PROBLEM = Problem.of(NETWORK, [0])


def degree(node, definition, chosen):
    skipped = chosen if definition % 2 else []
    if definition < 2:
        return sum(edge["p"] for v, edge in GRAPH.succ[node].items() if v not in skipped)
    return sum(e["p_boosted"] - e["p"] for v, e in GRAPH.pred[node].items() if v not in skipped)


@pytest.mark.parametrize("local", [False, True])
@pytest.mark.parametrize("definition", range(4))
def test_degree_orders_follow_the_papers_definitions(definition, local):
    hops = nx.single_source_shortest_path_length(GRAPH, "0")
    left, chosen = set(GRAPH) - {"0"}, []
    for _ in range(15):
        pick = max(left, key=lambda v: (-hops.get(v, 99) * local, degree(v, definition, chosen)))
        chosen.append(pick)
        left.remove(pick)
    assert NETWORK.labels_of(degree_orders(PROBLEM, 15, local=local)[definition]) == chosen


def test_the_best_definition_is_the_one_reported():
    orders = [NETWORK.labels_of(order) for order in degree_orders(PROBLEM, 4, local=False)]
    best = max(kboost.evaluate(NETWORK, [0], order).boost.mean for order in orders)
    assert kboost.boost(NETWORK, [0], 4, method="high-degree-global").boost.mean >= 0.95 * best


def test_pagerank_agrees_with_networkx_on_reversed_edges():
    rank = nx.pagerank(GRAPH.reverse(), alpha=0.85, weight="p", tol=1e-10)
    expected = sorted(set(GRAPH) - {"0"}, key=rank.get, reverse=True)[:8]
    assert NETWORK.labels_of(pagerank(PROBLEM, 8)) == expected


def test_more_seeds_picks_the_best_further_seed():
    """The paper's point: in Figure 1, v1 is the better seed but v0 the better boost."""
    network = kboost.read_network("figure-1")
    s, v0, v1 = network.nodes_of(["s", "v0", "v1"])
    assert np.argmax([naive.spread(network, [s, v]) for v in (v0, v1)]) == 1
    assert kboost.boost(network, ["s"], 1, method="more-seeds").boosted == ["v1"]
    assert kboost.boost(network, ["s"], 1).boosted == ["v0"]
