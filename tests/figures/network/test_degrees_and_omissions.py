import networkx as nx
import numpy as np

import kboost
from kboost.figures.network.excerpt import Atlas
from kboost.figures.network.network_drawings import draw_roles, left_out_sentence, sized_by_degree


def picture_of(graph, seed):
    excerpt = Atlas(kboost.Network.from_networkx(graph)).around_seeds([seed])
    drawing = draw_roles(excerpt, seeds={seed})
    nodes = [int(node.id) for node in drawing.nodes]
    ends = [
        np.array([count[node] for node in nodes]) for count in (graph.out_degree, graph.in_degree)
    ]
    return sized_by_degree(drawing, *ends), excerpt


def test_a_hub_far_from_the_seed_is_drawn_largest_though_most_of_its_edges_are_not():
    graph = nx.gnm_random_graph(500, 10_000, seed=1, directed=True)
    graph.add_edges_from((1000, leaf) for leaf in range(1001, 1334))
    drawing, excerpt = picture_of(graph, "0")
    hub = max(drawing.nodes, key=lambda node: node.size)
    assert (hub.id, hub.label, hub.tooltip) == ("1000", "1000", "1000\nEdges: 333 out, 0 in")
    assert sum(edge.source == "1000" for edge in drawing.edges) < 20
    sentence = left_out_sentence(drawing, excerpt, "hubs")
    assert "180 of its 834 people (hubs)" in sentence and "of its 10,333 edges" in sentence


def test_left_out_edges_are_counted_even_when_everyone_is_drawn():
    graph = nx.gnm_random_graph(80, 4000, seed=1, directed=True)
    drawing, excerpt = picture_of(graph, "0")
    lines = {(int(edge.source), int(edge.target)) for edge in drawing.edges}
    shown = sum((u, v) in lines or (v, u) in lines for u, v in graph.edges)
    assert f"only {shown:,} of its 4,000 edges" in left_out_sentence(drawing, excerpt, "")
    assert left_out_sentence(*picture_of(nx.path_graph(40).to_directed(), "0"), "") == ""
