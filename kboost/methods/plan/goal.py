"""What a search for a plan maximises."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kboost.methods.context import Context
from kboost.methods.plan.prices import Prices, spendable
from kboost.model.arrays import Floats

SOFTNESS = 0.03  # a scale whose share is higher by this much counts 1/e as much


@dataclass(frozen=True, eq=False)
class Goal:
    """The spread less the break-even spread of its cost. A hedge has a context for each scale."""

    contexts: tuple[Context, ...]
    prices: Prices  # of what is on offer
    budget: float
    break_even: float  # the spread that pays for one unit of money; 0 without a revenue
    best: tuple[float, ...] = (1.0,)  # for a hedge, the most that can be had in each context

    @property
    def limit(self) -> float:
        return spendable(self.budget)

    def worth(self, spreads: Floats, costs: Floats | float) -> Floats:
        """Of some plans, from their spreads along the last axis: the least share of the best."""
        return np.asarray(self._shares(spreads, costs).min(axis=-1))

    def weights(self, spreads: Floats, cost: float) -> Floats:
        """How much a gain in each context counts towards the worth of one plan. They sum to 1."""
        shares = self._shares(spreads, cost)
        weights = np.exp((shares.min() - shares) / SOFTNESS) / self._sizes
        return np.asarray(weights / weights.sum())

    def _shares(self, spreads: Floats, costs: Floats | float) -> Floats:
        net = spreads - self.break_even * np.asarray(costs)[..., None]
        return (net + (self._sizes - self.best)) / self._sizes

    @cached_property
    def _sizes(self) -> Floats:
        """Where no plan pays, losses are measured against what the best one earns elsewhere."""
        return np.maximum(self.best, 0.1 * max(self.best) * (self.break_even > 0) + 1e-12)
