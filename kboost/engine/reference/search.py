"""Phase I of Algorithm 1: the backward search from the root, line by line as in the paper."""

import math
from collections import deque
from collections.abc import Collection
from dataclasses import dataclass, field

from kboost.engine.reference.prr_graph import Arc, PrrGraph
from kboost.engine.reference.world import World
from kboost.engine.sampling.replay import UPON_BOOST
from kboost.model.errors import KboostError


class TooLarge(KboostError):
    """The search passed the number of edges that its caller allowed."""


@dataclass(frozen=True)
class Visit:
    """What the search did when it took one node from its queue."""

    node: int
    distance: int
    added: list[Arc] = field(default_factory=list)
    pruned: list[Arc] = field(default_factory=list)  # every path over these needs over k boosts
    closer: dict[int, int] = field(default_factory=dict)  # the distances that it lowered


def search(
    world: World, root: int, seeds: Collection[int], k: int, most_edges: float = math.inf
) -> tuple[str, PrrGraph, list[Visit]]:
    """The verdict, the graph as far as it was generated, and the visits in their order."""
    edges: dict[Arc, int] = {}
    visits: list[Visit] = []
    distances = {root: 0}

    def verdict(kind: str) -> tuple[str, PrrGraph, list[Visit]]:
        return kind, PrrGraph(root, frozenset(v for v in distances if v in seeds), edges), visits

    if root in seeds:
        return verdict("activated")
    queue = deque([(root, 0)])
    while queue:
        u, distance = queue.popleft()
        if distance > distances[u]:  # u has been processed already
            continue
        visits.append(visit := Visit(u, distance))
        for v, state in world.edges_into(u):
            through_u = distance + (state == UPON_BOOST)
            if through_u > k:
                visit.pruned.append((v, u))
                continue
            edges[v, u] = state
            visit.added.append((v, u))
            if through_u < distances.get(v, math.inf):
                distances[v] = visit.closer[v] = through_u
                if v in seeds:
                    if through_u == 0:
                        return verdict("activated")
                elif through_u == distance:
                    queue.appendleft((v, through_u))
                else:
                    queue.append((v, through_u))
        if len(edges) > most_edges:
            raise TooLarge(f"This PRR-graph has over {most_edges:,.0f} edges before compression.")
    return verdict("boostable" if any(v in seeds for v in distances) else "hopeless")
