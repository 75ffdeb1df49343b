"""A PRR-graph, compressed or not, and what a boosted set does in it."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

from kboost.engine.sampling.replay import LIVE, UPON_BOOST

Arc: TypeAlias = tuple[int, int]
SUPER_SEED = -1


@dataclass(frozen=True, eq=False)
class PrrGraph:
    """A *distance* counts the live-upon-boost edges of a path: the boosts that it needs."""

    root: int
    seeds: frozenset[int]
    edges: Mapping[Arc, int]  # LIVE or UPON_BOOST

    @cached_property
    def nodes(self) -> frozenset[int]:
        return frozenset({self.root}).union(*self.edges)

    @cached_property
    def from_seeds(self) -> dict[int, int]:
        """The paper's d_S, for each node that a seed has a path to."""
        return _distances(self.seeds, self.edges.items())

    @cached_property
    def to_root(self) -> dict[int, int]:
        """The paper's d_r, for each node that has a path to the root."""
        return _distances([self.root], (((v, u), state) for (u, v), state in self.edges.items()))

    @cached_property
    def critical(self) -> frozenset[int]:
        """C_R: the nodes v with f_R({v}) = 1.

        Such a v has a live-upon-boost edge from an active node, and a live path to the root.
        """
        if self.from_seeds.get(self.root) == 0:
            return frozenset()
        return frozenset(
            v
            for (u, v), state in self.edges.items()
            if state == UPON_BOOST and self.from_seeds.get(u) == 0 and self.to_root.get(v) == 0
        )

    def active(self, boosted: Collection[int] = ()) -> set[int]:
        """The nodes that the seeds activate when `boosted` are boosted."""
        return {v for v, distance in self.boosting(boosted).from_seeds.items() if distance == 0}

    def f(self, boosted: Collection[int]) -> int:
        """f_R(B): 1 if the root is inactive without boosts, and active with them."""
        return int(self.from_seeds.get(self.root) != 0 and self.root in self.active(boosted))

    def f_lower(self, boosted: Collection[int]) -> int:
        """f⁻_R(B), the lower bound: 1 if B holds a critical node."""
        return int(not self.critical.isdisjoint(boosted))

    def joint_pair(self) -> tuple[int, int] | None:
        """Two nodes that activate the root together and neither of them alone, if there are any."""
        openers = {
            v
            for u, v in self.edges
            if self.from_seeds.get(u) == 0 and self.from_seeds[v] == 1 == self.to_root.get(v)
        }
        for opener in sorted(openers):
            if partners := self.boosting([opener]).critical - self.critical:
                return opener, min(partners)
        return None

    def boosting(self, boosted: Collection[int]) -> "PrrGraph":
        """The graph in which the edges into `boosted` have come alive."""
        edges = {arc: LIVE if arc[1] in boosted else state for arc, state in self.edges.items()}
        return replace(self, edges=edges)

    def among(self, nodes: Collection[int]) -> "PrrGraph":
        """The graph without the other nodes and their edges."""
        edges = {(u, v): state for (u, v), state in self.edges.items() if u in nodes and v in nodes}
        return replace(self, edges=edges)


def _distances(starts: Iterable[int], edges: Iterable[tuple[Arc, int]]) -> dict[int, int]:
    """Breadth-first search in which a live edge has length 0, and any other length 1."""
    out_edges = defaultdict(list)
    for (u, v), state in edges:
        out_edges[u].append((v, state))
    distances: dict[int, int] = {}
    queue = deque((start, 0) for start in starts)
    while queue:
        u, distance = queue.popleft()
        if u in distances:
            continue
        distances[u] = distance
        for v, state in out_edges[u]:
            if state == LIVE:
                queue.appendleft((v, distance))
            else:
                queue.append((v, distance + 1))
    return distances
