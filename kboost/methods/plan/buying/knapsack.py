"""The set of items with the largest sum of gains, under floors and caps on other sums."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kboost.methods import tuning
from kboost.methods.compiling import clock_stopped
from kboost.methods.plan.prices import divisors
from kboost.model.arrays import Flags, Floats, Ints

_SOLVER_TOLERANCE = 1e-5  # HiGHS lets a sum pass its bound by a tenth of this


@dataclass(frozen=True, eq=False)
class Knapsack:
    """Items of one kind count toward the same limits. Each answer flags the items that it takes."""

    gains: Floats
    kinds: Ints
    usage: Floats  # a row for each limit and a column for each item; the first row has the prices
    least: Floats  # for each limit
    most: Floats
    pairs: Ints  # a row for each two items of which only one may be taken

    def holds(self, taken: Flags) -> bool:
        sums = self.usage[:, taken].sum(axis=1)
        keeps_limits = (self.least <= sums).all() and (sums <= self.most).all()
        return bool(keeps_limits and not taken[self.pairs].all(axis=1).any())

    def greedy(self) -> Flags:
        """Take the best items for their price, while they fit. It ignores floors and pairs."""
        taken = np.zeros(len(self.gains), np.bool_)
        waiting = np.argsort(-self._rates, kind="stable")[: np.count_nonzero(self.gains > 0)]
        room = self.most[:, None]
        while True:
            waiting = waiting[(self.usage[:, waiting] <= room).all(axis=0)]
            if not len(waiting):
                return taken
            sums = self.usage[:, waiting].cumsum(axis=1)
            fitting = np.count_nonzero((sums <= room).all(axis=0))
            taken[waiting[:fitting]] = True
            room = room - sums[:, [fitting - 1]]
            waiting = waiting[fitting:]

    def solve(self, *, whole: bool | Flags, upper: float | Floats = 1) -> Floats | None:
        """Return how much to take of each item, from 0 to `upper`, or None if no way was found.

        With `whole=False` this is the linear program, in which a part of an item can be taken.
        """
        items, pairs = len(self.gains), len(self.pairs)
        if not items:
            return self.gains if self.holds(np.zeros(0, np.bool_)) else None
        with clock_stopped():
            from scipy.optimize import Bounds, LinearConstraint, milp
            from scipy.sparse import csr_array

        costs = -self.gains / (np.abs(self.gains).max() or 1)
        costs[costs == 0] = _SOLVER_TOLERANCE  # so that nothing is taken without need
        scales = self._scales
        limits = LinearConstraint(
            self.usage / scales[:, None], self.least / scales, self.most / scales
        )
        pair_rows = (np.ones(2 * pairs), self.pairs.ravel(), 2 * np.arange(pairs + 1))
        result = milp(
            costs,
            constraints=[limits, LinearConstraint(csr_array(pair_rows, (pairs, items)), ub=1)],
            integrality=np.broadcast_to(whole, items).astype(np.int8),
            bounds=Bounds(0, upper),
            # A limit on nodes, unlike one on time, gives the same answer on every machine.
            options={
                "mip_rel_gap": tuning.SOLVER_GAP,
                "node_limit": tuning.SOLVER_NODES,
                "presolve": False,
            },
        )
        return None if result.x is None else np.asarray(result.x)

    def best(self) -> Flags | None:
        """Solve the integer program. The linear one first settles the clear items."""
        everything = np.ones(len(self.gains), np.bool_)
        if len(self.gains) > tuning.CORE_PER_KIND * 3:
            parts = self.solve(whole=False)
            if parts is None:
                return None
            core = self._core(parts)
            taken = self._best_among(core, (parts > 0.5) & ~core)
            if taken is not None:
                return taken
        return self._best_among(everything, ~everything)

    @cached_property
    def _rates(self) -> Floats:
        return self.gains / divisors(self.usage[0])

    @cached_property
    def _scales(self) -> Floats:
        """The solver's tolerances are absolute, so each row is divided by its largest number."""
        largest = self.usage.max(axis=1, initial=0)
        return np.where(largest > 0, largest, 1)

    def _core(self, parts: Floats) -> Flags:
        """Flag the split items, and of each kind the worst that are taken and the best left out."""
        core = (parts > 1e-6) & (parts < 1 - 1e-6)
        taken = np.flatnonzero(parts > 0.5)
        left_out = np.flatnonzero(parts <= 0.5)
        for items, scores in (
            (taken, -self._rates),
            (left_out, self._rates),
            (left_out, self.gains),
        ):
            first = leading(scores[items], self.kinds[items], tuning.CORE_PER_KIND)
            core[items[first]] = True
        core[self.pairs[core[self.pairs].any(axis=1)]] = True
        return core

    def _best_among(self, free: Flags, settled: Flags) -> Flags | None:
        used = self.usage[:, settled].sum(axis=1)
        room = self.most - used
        new_places = np.cumsum(free) - 1
        for margins in (0, _SOLVER_TOLERANCE * self._scales):
            smaller = Knapsack(
                gains=self.gains[free],
                kinds=self.kinds[free],
                usage=self.usage[:, free],
                least=self.least - used + margins,
                most=np.where(room > margins, room - margins, room),
                pairs=new_places[self.pairs[free[self.pairs].all(axis=1)]],
            )
            parts = smaller.solve(whole=True)
            if parts is None:
                return None
            taken = settled.copy()
            taken[free] = parts > 0.5
            if self.holds(taken):
                return taken
        return None


def leading(
    scores: Floats, kinds: Ints, count: int, prices: Floats | None = None, money: float = 0
) -> Ints:
    """Return the places of each kind's highest scores: all that `money` buys, and `count` more."""
    places = []
    for kind in np.flatnonzero(np.bincount(kinds)):
        members = np.flatnonzero(kinds == kind)
        ranked = members[np.argsort(-scores[members], kind="stable")]
        bought = 0 if prices is None else np.count_nonzero(prices[ranked].cumsum() <= money)
        places.append(ranked[: bought + count])
    return np.concatenate([np.empty(0, np.int64), *places])
