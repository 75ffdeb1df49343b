"""Algorithm 1 as a whole: search, and compress what is boostable."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from kboost.engine.reference.compression import compress
from kboost.engine.reference.prr_graph import PrrGraph
from kboost.engine.reference.search import Visit, search
from kboost.engine.reference.world import World

KINDS = ("activated", "hopeless", "boostable")


@dataclass(frozen=True, eq=False)
class Trace:
    """One run of Algorithm 1."""

    k: int
    kind: str  # one of KINDS
    visits: list[Visit]
    searched: PrrGraph  # the result of phase I
    steps: Mapping[str, PrrGraph]  # the graph after each step of phase II; none unless boostable

    @property
    def final(self) -> PrrGraph:
        """The compressed graph; or, where there was nothing to compress, what the search left."""
        return [self.searched, *self.steps.values()][-1]

    @property
    def sizes(self) -> tuple[int, int]:
        """The number of edges before and after compression."""
        return len(self.searched.edges), len(self.final.edges)


def generate(
    world: World, root: int, seeds: Collection[int], k: int, *, most_edges: float = math.inf
) -> Trace:
    """The PRR-graph of a root. Raises `TooLarge` once phase I has passed `most_edges`."""
    kind, searched, visits = search(world, root, seeds, k, most_edges)
    return Trace(k, kind, visits, searched, compress(searched, k) if kind == "boostable" else {})
