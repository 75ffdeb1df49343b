"""The independent cascade: every edge has a coin of its own."""

import math
from typing import Any, NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import CERTAIN, LANES, padded, sample_key, toss, toss_by, uniform
from kboost.engine.diffusion.edges import Edges, list_hits
from kboost.engine.runtime.jit import inlined_method
from kboost.model.arrays import Floats, Ints
from kboost.model.problem import Problem

EDGES_PER_POINT = 8  # a point costs as much as tossing for so many edges
_HALF = 1 << 32


class IndependentCascade(NamedTuple):
    """A `Rule`. A node's lift is −log of its miss ratio. Only in-edges need the arrays."""

    origin: Ints  # each in-edge's place among the out-edges
    # For each node, unboosted and boosted: the highest limit of its in-edges, and the chance that
    # none would be live if all had that limit. The chance is 0 where tossing is quicker.
    highest: Ints
    none_live: Floats

    @classmethod
    def of(cls, problem: Problem, edges: Edges) -> "IndependentCascade":
        return cls(np.empty(0, np.uint32), np.empty((0, 2), np.uint32), np.empty((0, 2)))

    def reversed(self, into: Edges, origin: Ints) -> "IndependentCascade":
        degrees = np.diff(into.starts)
        highest, none_live = np.zeros((len(degrees), 2), np.uint32), np.zeros((len(degrees), 2))
        nodes = np.flatnonzero(degrees >= EDGES_PER_POINT)
        bounds = np.column_stack([into.starts[nodes], into.starts[nodes + 1]]).ravel()
        for column, limits in enumerate((into.live, into.open)):
            highest[nodes, column] = np.maximum.reduceat(limits, bounds)[::2]
            each = 1 - highest[nodes, column] / CERTAIN
            sparse = each > math.exp(-1 / EDGES_PER_POINT)
            none_live[nodes, column] = sparse * each ** degrees[nodes]
        return IndependentCascade(padded(origin), highest, none_live * (none_live > 1e-200))

    def lifts(self, edges: Edges) -> Floats:
        # Counted in coins, so that a tiny difference is not rounded away.
        share = (edges.open - edges.live) / np.maximum(CERTAIN - edges.live, 1)
        with np.errstate(divide="ignore"):
            return -np.log1p(-share)

    @staticmethod
    def escapes(problem: Problem, boosted: Ints, edges: Ints, places: Ints, shape: Ints) -> Floats:
        misses = np.ones(shape)
        np.multiply.at(misses, tuple(places), 1 - problem.probabilities_with(boosted)[edges])
        table = misses[-1:]
        for row in misses[:-1]:
            table = np.concatenate([table, table * row])
        return table

    @inlined_method
    def toss(self, key: int, limits: Ints, first: int, stop: int) -> int:
        return toss(key, limits, first, stop)

    @inlined_method
    def replay(self, key: int, limits: Ints, first: int, stop: int) -> int:
        return toss_by(key, self.origin, limits, first, stop)

    @inlined_method
    def draw(self, key: int, into: Edges, node: int, boosted: bool, found: Ints) -> tuple[int, int]:
        """Where few edges are live, drop a Poisson number of points on them and thin those out."""
        limits, column = (into.open if boosted else into.live), np.uint32(boosted)
        first, last = into.starts[node], into.starts[node + np.uint32(1)]
        none_live, highest = self.none_live[node, column], self.highest[node, column]
        count = work = 0
        if none_live == 0:
            for edge in range(first, last, LANES):
                count, work = list_hits(toss(key, limits, edge, last), edge, found, count), work + 1
            return count, work
        product, key = 1.0, sample_key(key, node)
        while count < len(found):
            bits, work = sample_key(key, work), work + 1
            product *= ((bits >> 32 & (_HALF - 1)) + 1) / _HALF
            if product <= none_live:
                break
            edge = found[np.uint32(count)] = first + ((bits & (_HALF - 1)) * (last - first) >> 32)
            limit = limits[np.uint64(edge)]
            if limit == highest:
                count += 1
            else:
                rate, top_rate = math.log1p(limit / -CERTAIN), math.log1p(highest / -CERTAIN)
                count, work = count + int(uniform(key, -work) * top_rate > rate), work + 1
        return count, work

    @inlined_method
    def miss_ratio(self, lift: Any, node: Any) -> Any:
        return np.exp(-lift)

    @inlined_method
    def links_in_edges(self) -> bool:
        return False
