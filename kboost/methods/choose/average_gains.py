"""A running average of estimated gains, and what it says about the best k."""

import copy
import math

import numpy as np

from kboost.engine.sampling.gains import largest
from kboost.methods import tuning
from kboost.model.arrays import Floats, Ints

SURPRISE = 4  # standard deviations, from which a gain is taken to have changed
DOUBT = 3  # standard deviations, by which a contender's gain may have been underestimated
MIN_OUTSIDERS = 30  # enough to name those who are next in line
RESUMED_AGE = 3


class AverageGains:
    """Its arrays have an entry for each of `nodes`. Later estimates count more."""

    def __init__(self, nodes: Ints) -> None:
        self.nodes = nodes
        self.mean = np.zeros(len(nodes))
        self.variance = np.zeros(len(nodes))
        self.work = math.inf  # that a single estimate would need to be as precise
        self._noise = np.zeros(len(nodes))  # an estimate's variance times its work
        self._age = 0
        self._weight: float | None = 0.0  # of all estimates so far; None means that of the next

    def resumed(self) -> "AverageGains":
        """Return a copy for a changed problem, in which all that is known counts as one step."""
        resumed = copy.deepcopy(self)
        if self._age:
            resumed._age = RESUMED_AGE
            resumed._weight = None
        return resumed

    def add(self, gains: Floats, variance: Floats, work: float) -> None:
        """A gain that has clearly changed, as others came or went, starts its average afresh."""
        self._age += 1
        weight = work * self._age**2
        self._weight = weight + (weight if self._weight is None else self._weight)
        share = weight / self._weight

        change = gains - self.mean
        # An estimate that missed a rare gain looks sure, so earlier ones have a say in its noise.
        expected_variance = np.maximum(variance, self._noise / work)
        has_changed = change**2 > SURPRISE**2 * (self.variance + expected_variance)
        shares = np.where(has_changed, 1, share)
        self.mean += shares * change
        self.variance = (1 - shares) ** 2 * self.variance + shares**2 * variance
        self._noise += share * (variance * work - self._noise)
        self.work = 1 / ((1 - share) ** 2 / self.work + share**2 / work)

    def loss(self, k: int) -> float:
        """Return the share of the top k's gains that is likely lost by mistaking who they are."""
        top = self.mean[largest(self.mean, k)]
        if len(top) < k:  # the rest may gain too, but too rarely to have shown it
            return 0 if len(top) == len(self.nodes) else math.inf
        return self.mistaken(top.min()) / float(top.sum())

    def mistaken(self, thresholds: Floats | float) -> float:
        """Return the gain that is likely lost by picking those whose mean is above a threshold."""
        is_unsure = self.variance > 0
        deviations = np.sqrt(self.variance[is_unsure])
        gaps = np.abs(self.mean - thresholds)[is_unsure] / deviations
        return float(deviations @ _mean_excess(gaps))

    def contenders(self, k: int) -> Ints:
        """Return the places of those who might yet be among the top k."""
        last_gain = 0.0
        if np.count_nonzero(self.mean) > k:
            last_gain = self.mean[largest(self.mean, k)].min()
        highest_gains = self.mean + DOUBT * np.sqrt(self.variance)
        is_near = highest_gains >= tuning.CONTENDER_SHARE * last_gain
        is_near[largest(self.mean, k + MIN_OUTSIDERS)] = True
        return np.flatnonzero(is_near)

    def narrow(self, kept: Ints) -> None:
        """Keep only the nodes at these places."""
        self.nodes = self.nodes[kept]
        self.mean = self.mean[kept]
        self.variance = self.variance[kept]
        self._noise = self._noise[kept]


_GAPS = np.linspace(0, 6, 121)
_MEAN_EXCESS = [
    math.exp(-gap * gap / 2) / math.sqrt(2 * math.pi) - gap * math.erfc(gap / math.sqrt(2)) / 2
    for gap in _GAPS
]


def _mean_excess(gaps: Floats) -> Floats:
    """Return the mean of max(Z − gap, 0) for a standard normal Z. A table spares loading SciPy."""
    return np.asarray(np.interp(gaps, _GAPS, _MEAN_EXCESS, right=0))
