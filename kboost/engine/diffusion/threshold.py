"""The linear threshold model, in its live-edge form (Kempe, Kleinberg and Tardos, 2003).

Each node lays the weights of its in-edges end to end, and listens to the edge on which its coin
falls. A boosted node tosses β coins. That gives the same cascades, round by round, as a uniform
threshold, and as the lowest of β thresholds.
"""

from typing import Any, NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import (
    CERTAIN,
    below,
    lowest_bit,
    padded,
    sample_key,
    thresholds,
    toss_by,
    uniform,
)
from kboost.engine.diffusion.edges import Edges
from kboost.engine.runtime.jit import inlined_method
from kboost.model.arrays import Floats, Ints
from kboost.model.campaign.edges import betas_of
from kboost.model.probabilities import boosted_by_thresholds
from kboost.model.problem import Problem


class LinearThreshold(NamedTuple):
    """A `Rule`. A node's lift is the weight of the edges that tried it."""

    heads: Ints
    weights: Ints  # as thresholds; an edge with a higher limit leads to a boosted node
    lows: Ints  # an edge is listened to if its head's coin is at least this
    highs: Ints  # and below this
    coins: Ints  # ⌊β⌋, for each node
    fractions: Floats  # each node's chance of one coin more
    fewest_coins: int  # that any boosted node tosses
    most_coins: int

    @classmethod
    def of(cls, problem: Problem, edges: Edges) -> "LinearThreshold":
        weights = thresholds(problem.unboosted.p)
        betas = _betas(problem)
        order = np.argsort(edges.ends, kind="stable")
        running = np.cumsum(weights[order], dtype=np.int64) - weights[order]
        is_first = np.diff(edges.ends[order], prepend=-1) > 0
        lows = np.zeros_like(weights)
        lows[order] = running - np.maximum.accumulate(running * is_first)
        return cls(
            heads=padded(edges.ends),
            weights=weights,
            lows=lows,
            highs=lows + weights,
            coins=betas.astype(np.int32),
            fractions=betas % 1,
            fewest_coins=int(betas.min()),
            most_coins=int(np.ceil(betas.max())),
        )

    def reversed(self, into: Edges, origin: Ints) -> "LinearThreshold":
        heads, weights, lows, highs = (padded(array[origin]) for array in self[:4])
        return self._replace(heads=heads, weights=weights, lows=lows, highs=highs)

    def lifts(self, edges: Edges) -> Floats:
        return self.weights / CERTAIN * (edges.open > edges.live)

    @staticmethod
    def escapes(problem: Problem, boosted: Ints, edges: Ints, places: Ints, shape: Ints) -> Floats:
        network, weights = problem.unboosted, np.zeros(shape)
        np.add.at(weights, tuple(places), network.p[edges])
        raised = (problem.probabilities_with(boosted) > network.p)[edges]
        betas = np.ones(shape[1])
        betas[places[1, raised]] = _betas(problem)[network.targets[edges[raised]]]
        table = weights[-1:]
        for row in weights[:-1]:
            table = np.concatenate([table, table + row])
        return 1 - boosted_by_thresholds(np.minimum(table, 1), betas)

    @inlined_method
    def toss(self, key: int, limits: Ints, first: int, stop: int) -> int:
        hits = self.listened(key, first, stop)
        boosted = below(self.weights, limits, first, stop)
        if not boosted:
            return hits
        for coin in range(1, self.fewest_coins):
            hits |= boosted & self.listened(sample_key(key, coin), first, stop)
        for coin in range(self.fewest_coins, self.most_coins):  # only some nodes toss these
            extra = boosted & self.listened(sample_key(key, coin), first, stop)
            while extra:
                lane = lowest_bit(extra)
                extra &= extra - 1
                head = self.heads[first + lane]
                has_spare = uniform(sample_key(key, 0), head) < self.fractions[head]
                if coin < self.coins[head] + int(has_spare):
                    hits |= 1 << lane
        return hits

    @inlined_method
    def listened(self, key: int, first: int, stop: int) -> int:
        """The edges on which their head's coin falls."""
        too_low = toss_by(key, self.heads, self.lows, first, stop)
        return toss_by(key, self.heads, self.highs, first, stop) & ~too_low

    @inlined_method
    def replay(self, key: int, limits: Ints, first: int, stop: int) -> int:
        return self.toss(key, limits, first, stop)

    @inlined_method
    def draw(self, key: int, into: Edges, node: int, boosted: bool, found: Ints) -> tuple[int, int]:
        """By bisection, so the in-edges must be in the order of their tails."""
        first, last = into.starts[node], into.starts[node + np.uint32(1)]
        if first == last:
            return 0, 0
        key, count, coins = sample_key(key, node), 0, 1
        if (into.open if boosted else into.live)[first] > self.weights[first]:
            coins = self.coins[node] + int(uniform(key, -1) < self.fractions[node])
        for number in range(coins):
            coin, edge, span = sample_key(key, number) & (CERTAIN - 1), first, last - first
            while span > 1:
                half = span >> 1
                edge, span = edge + half * (self.lows[np.uint64(edge + half)] <= coin), span - half
            found[np.uint32(count)] = edge
            count += int(self.lows[edge] <= coin < self.highs[edge])
        return count, 3 * coins

    @inlined_method
    def miss_ratio(self, lift: Any, node: Any) -> Any:
        rest = np.maximum(1.0 - lift, 0.0)
        fraction = self.fractions[node]
        return rest ** (self.coins[node] - 1) * (1 - fraction + fraction * rest)

    @inlined_method
    def links_in_edges(self) -> bool:
        return True


def _betas(problem: Problem) -> Floats:
    betas = betas_of(problem.unboosted)
    assert betas is not None  # `Problem.of` refuses thresholds without β
    return betas
