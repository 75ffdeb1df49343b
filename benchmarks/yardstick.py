"""Other programs on the same work: CyNetDiff, PyNetIM and, indirectly, the paper's authors' C++.

Their program (github.com/yishilin14/BoostingInformationSpread, -O3, 2 threads, β = 2, ε = 0.5)
was timed once against Y, the time CyNetDiff takes for 5,000 cascades on Digg from its 50 seeds.
Measuring Y again gives its time on this machine, to within about a quarter.
"""

import array
import statistics
import time
from functools import cache
from typing import NamedTuple

from benchmarks.networks import digg
from kboost import Network

Y_CASCADES = 5000


class AuthorsRun(NamedTuple):
    seeds: str
    k: int
    ys: float  # its time, in units of Y
    boost: float  # of its set, on 20,000 fresh cascades


AUTHORS = (
    AuthorsRun("seeds50.txt", 100, 0.89, 115.6),
    AuthorsRun("seeds50.txt", 1000, 1.26, 417.6),
    AuthorsRun("seeds50.txt", 5000, 1.96, 977.4),
    AuthorsRun("seeds500_random.txt", 100, 0.87, 185.7),
)


def cynetdiff_seconds(network: Network, seeds: list[str], cascades: int = Y_CASCADES) -> float:
    from cynetdiff.models import IndependentCascadeModel

    model = IndependentCascadeModel(
        array.array("I", network.indptr[:-1].tolist()),
        array.array("I", network.targets.tolist()),
        activation_probs=array.array("f", network.p.tolist()),
        rng=0,
    )
    model.set_seeds(network.nodes_of(seeds).tolist())
    started = time.perf_counter()
    for _ in range(cascades):
        model.reset_model()
        model.advance_until_completion()
    return time.perf_counter() - started


@cache
def y_seconds() -> float:
    network, lists = digg()
    return statistics.median(cynetdiff_seconds(network, lists["seeds50.txt"]) for _ in range(3))


def pynetim_seeds(network: Network, k: int, epsilon: float) -> tuple[list[str], float] | None:
    """Its IMM's seeds and seconds, or None if it is not installed."""
    try:
        import pynetim
    except ImportError:
        return None
    edges = list(zip(network.sources.tolist(), network.targets.tolist(), strict=True))
    graph = pynetim.IMGraph(edges, network.p.tolist(), directed=True, renumber=False)
    started = time.perf_counter()
    seeds = pynetim.IMMAlgorithm(graph, "IC", epsilon=epsilon, random_seed=0).run(k)
    return network.labels_of(seeds), time.perf_counter() - started
