"""A running average of estimated gains, and what it says about the best k."""

import math

import numpy as np

from kboost.engine.sampling.gains import Gains, largest
from kboost.model.arrays import Ints

SURPRISE = 4  # standard deviations, from which a gain is taken to have changed
# Nodes that may be within this share of the last pick are kept, and a few who are next in line.
NEAR_SHARE, NEAR_DEVIATIONS, MIN_OUTSIDERS = 0.7, 3, 30


class AverageGains:
    """Its arrays have an entry for each of `nodes`."""

    def __init__(self, nodes: Ints) -> None:
        self.nodes = nodes
        self.mean, self.variance = np.zeros(len(nodes)), np.zeros(len(nodes))
        self._noise = np.zeros(len(nodes))  # an estimate's variance times its work
        self._weight = 0.0
        self.work = math.inf  # that a single estimate would need to be as precise

    def add(self, gains: Gains, work: float, weight: float) -> None:
        """A gain that has clearly changed, as others came or went, starts its average afresh."""
        self._weight += weight
        share = weight / self._weight
        change, variance = gains.as_boost[self.nodes] - self.mean, gains.variance[self.nodes]
        # An estimate that missed a rare gain looks sure, so earlier ones have a say in its noise.
        expected = np.maximum(variance, self._noise / work)
        changed = change**2 > SURPRISE**2 * (self.variance + expected)
        shares = np.where(changed, 1, share)
        self.mean += shares * change
        self.variance = (1 - shares) ** 2 * self.variance + shares**2 * variance
        self._noise += share * (variance * work - self._noise)
        self.work = 1 / ((1 - share) ** 2 / self.work + share**2 / work)

    def loss(self, k: int) -> float:
        """The share of the top k's gains that is likely lost by mistaking who they are."""
        from scipy.special import ndtr

        top = self.mean[largest(self.mean, k)]
        if len(top) < k:  # the rest may gain too, but too rarely to have shown it
            return 0 if len(top) == len(self.nodes) else math.inf
        unsure = self.variance > 0
        deviation = np.sqrt(self.variance[unsure])
        gap = np.minimum(np.abs(self.mean[unsure] - top.min()) / deviation, 9)
        each = np.exp(-(gap**2) / 2) / math.sqrt(2 * math.pi) - gap * ndtr(-gap)
        return float((deviation * each).sum() / top.sum())

    def narrow(self, kept: Ints) -> None:
        """Keep only the nodes at these places."""
        self.nodes, self.mean = self.nodes[kept], self.mean[kept]
        self.variance, self._noise = self.variance[kept], self._noise[kept]

    def contenders(self, k: int) -> Ints:
        """The places of those who might yet be among the top k."""
        edge = self.mean[largest(self.mean, k)].min() if np.count_nonzero(self.mean) > k else 0
        near = self.mean + NEAR_DEVIATIONS * np.sqrt(self.variance) >= NEAR_SHARE * edge
        near[largest(self.mean, k + MIN_OUTSIDERS)] = True
        return np.flatnonzero(near)
