"""One sample of the fast sampler, spelled out edge by edge."""

import numpy as np

from kboost.engine.diffusion.coins import coins, sample_key
from kboost.engine.diffusion.graph import Graph
from kboost.engine.sampling.prepare import Prepared
from kboost.engine.sampling.roots import root_of
from kboost.model.arrays import Ints

LIVE, UPON_BOOST, BLOCKED = range(3)


def edge_states(graph: Graph, prepared: Prepared, stream: int, sample: int) -> Ints:
    """The state of each of the graph's edges. Those that the sampler dropped get spare coins."""
    m, kept = len(graph.edges.ends), len(prepared.edge_origin)
    place = np.arange(kept, kept + m)
    place[prepared.edge_origin] = np.arange(kept)
    coin = coins(sample_key(stream, sample), place)
    return (coin >= graph.edges.live[:m]).astype(np.int8) + (coin >= graph.edges.open[:m])


def sample_root(prepared: Prepared, stream: int, sample: int) -> int:
    """The sample's root, as a node of the graph."""
    return int(prepared.original[root_of(prepared.roots, stream, sample)])
