"""What a search for a plan maximises."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from kboost.methods.plan.planning import Planning
from kboost.methods.plan.purchase import Purchase
from kboost.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class Goal:
    """A plan's *net* is its spread, less the spread that would pay for its cost.

    Without a hedge there is one case, and the goal is the largest net. A hedge has several, and
    the goal is the least largest regret: how far the net falls short of the best in each case.
    Without a revenue, a regret is taken as a share of that best.
    """

    cases: Sequence[Planning]  # the first is what is assumed, and the rules must hold in it
    weights: Sequence[float] = (1.0,)  # how likely each case is
    best_plans: Sequence[Purchase] = ()  # these two are for a hedge, in each case
    best_nets: Floats = field(default_factory=lambda: np.zeros(1))

    @property
    def planning(self) -> Planning:
        return self.cases[0]

    @property
    def is_hedge(self) -> bool:
        return len(self.cases) > 1

    @property
    def break_even(self) -> float:
        """This is the spread that pays for one unit of money. It is 0 without a revenue."""
        return 1 / (self.planning.terms.revenue or np.inf)

    @cached_property
    def units(self) -> Floats:
        """This has the spread in which each case's regret is counted."""
        if self.is_hedge and not self.break_even:
            return np.maximum(self.best_nets, 1e-300)
        return np.ones(len(self.cases))

    def regrets(self, nets: Floats, best_nets: Floats | None = None) -> Floats:
        """Take nets with the cases along the last axis. The best may be measured beside them."""
        return ((self.best_nets if best_nets is None else best_nets) - nets) / self.units
