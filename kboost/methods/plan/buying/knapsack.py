"""The set of items with the largest sum of gains, under floors and caps on other sums."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kboost.methods import tuning
from kboost.methods.compiling import clock_stopped
from kboost.methods.plan.prices import divisors
from kboost.model.arrays import Flags, Floats, Ints

_SOLVER_TOLERANCE = 1e-5  # HiGHS lets a sum pass its bound by a tenth of this
_stdout_lock = threading.Lock()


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

    def best(self) -> Flags | None:
        """Return a set that keeps every limit and is near the best, or None if none is found.

        An integer program would find the very best, but can take seconds for a hundred items. So
        it is asked only where nothing quicker finds a set that keeps the limits.
        """
        if len(self.gains) <= tuning.MOST_ENUMERATED:
            return self._best_of_all()
        parts = self.solve(whole=False)
        if parts is None:
            return None
        starts = [self.greedy(), parts > 0.5]
        if np.count_nonzero(parts) <= tuning.FEW_PURCHASES:  # one large gain may beat the rest
            starts.append(self.greedy(by=self.gains))
        found = [taken for taken in map(self._exchanged, starts) if self.holds(taken)]
        if not found and (taken := self._any_allowed()) is not None:
            found = [self._exchanged(taken)]
        return max(found, key=lambda taken: self.gains[taken].sum(), default=None)

    def roughly_best(self) -> Flags | None:
        """Round the answer of the linear program, which may miss a limit by about one item."""
        if len(self.gains) > tuning.MOST_UNBUNDLED and (taken := self._best_bundles()) is not None:
            return taken
        parts = self.solve(whole=False)
        return None if parts is None else parts > 0.5

    def greedy(self, by: Floats | None = None) -> Flags:
        """Take the best items for their price while they fit, first those that floors need.

        It ignores the pairs, and may miss a floor.
        """
        ranked = np.argsort(-(self._rates if by is None else by), kind="stable")
        is_needed = np.zeros(len(ranked), np.bool_)
        for row, floor in zip(self.usage[:, ranked], self.least, strict=True):
            is_needed |= (row > 0) & (row.cumsum() - row < floor)
        waiting = np.append(ranked[is_needed], ranked[~is_needed & (self.gains[ranked] > 0)])

        taken = np.zeros(len(self.gains), np.bool_)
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

    def solve(
        self, *, whole: bool | Flags, upper: float | Floats = 1, gap: float = 1e-3
    ) -> Floats | None:
        """Return how much to take of each item, from 0 to `upper`, or None if no way was found.

        With `whole=False` this is the linear program, in which a part of an item can be taken.
        Otherwise the solver stops once no answer can be better by more than the share `gap`.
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
        one_of_each_pair = LinearConstraint(csr_array(pair_rows, (pairs, items)), ub=1)
        # A limit on nodes, unlike one on time, gives the same answer on every machine.
        options = {"mip_rel_gap": gap, "node_limit": tuning.SOLVER_NODES}
        with _stdout_discarded() if np.any(whole) else nullcontext():
            result = milp(
                costs,
                constraints=[limits, one_of_each_pair],
                integrality=np.broadcast_to(whole, items).astype(np.int8),
                bounds=Bounds(0, upper),
                options=options | {"presolve": False},
            )
        return None if result.x is None else np.asarray(result.x)

    @cached_property
    def _rates(self) -> Floats:
        return self.gains / divisors(self.usage[0])

    @cached_property
    def _scales(self) -> Floats:
        """The solver's tolerances are absolute, so each row is divided by its largest number."""
        largest = self.usage.max(axis=1, initial=0)
        return np.where(largest > 0, largest, 1)

    def _best_of_all(self) -> Flags | None:
        items = len(self.gains)
        sets = np.arange(2**items)[:, None] >> np.arange(items) & 1 > 0
        sums = sets @ self.usage.T
        is_allowed = ((self.least <= sums) & (sums <= self.most)).all(axis=1)
        is_allowed &= ~(sets[:, self.pairs[:, 0]] & sets[:, self.pairs[:, 1]]).any(axis=1)
        allowed = sets[is_allowed]
        return allowed[np.argmax(allowed @ self.gains)] if len(allowed) else None

    def _best_bundles(self) -> Flags | None:
        """Solve the far smaller program in which similar items are taken together."""
        items, bundles = self._bundled()
        starts = np.flatnonzero(np.diff(bundles, prepend=-1))
        bundled = replace(
            self,
            gains=np.add.reduceat(self.gains[items], starts),
            kinds=self.kinds[items[starts]],
            usage=np.add.reduceat(self.usage[:, items], starts, axis=1),
            pairs=self.pairs[:0],
        )
        parts = bundled.solve(whole=False)
        if parts is None:
            return None
        counts = np.round(parts * np.bincount(bundles))
        ranks = np.arange(len(items)) - starts[bundles]
        taken = np.zeros(len(items), np.bool_)
        taken[items] = ranks < counts[bundles]
        return self._without_clashes(taken)

    def _bundled(self) -> tuple[Ints, Ints]:
        """Cut each kind into bands by price, and those by gain. Return the items and bundles."""
        bundles: list[Ints] = []
        for kind in np.flatnonzero(np.bincount(self.kinds)):
            members = np.flatnonzero(self.kinds == kind)
            by_price = members[np.lexsort((self.gains[members], self.usage[0, members]))]
            for band in np.array_split(by_price, tuning.BUNDLE_CUTS):
                by_gain = band[np.argsort(-self.gains[band], kind="stable")]
                bundles += filter(len, np.array_split(by_gain, tuning.BUNDLE_CUTS))
        sizes = [len(bundle) for bundle in bundles]
        return np.concatenate(bundles), np.repeat(np.arange(len(bundles)), sizes)

    def _without_clashes(self, taken: Flags) -> Flags:
        """Drop the second of each pair that is taken whole."""
        kept = taken.copy()
        kept[self.pairs[taken[self.pairs].all(axis=1), 1]] = False
        return kept

    def _any_allowed(self) -> Flags | None:
        margins = _SOLVER_TOLERANCE * self._scales
        stricter = {"least": self.least + margins, "most": np.maximum(self.most - margins, 0)}
        for bounds in ({}, stricter):
            parts = replace(self, **bounds).solve(whole=True, gap=tuning.LAST_RESORT_GAP)
            if parts is None or self.holds(parts > 0.5):
                return None if parts is None else parts > 0.5
        return None

    def _exchanged(self, taken: Flags) -> Flags:
        """Add, drop or swap one item at a time: first to keep the limits, and then to gain more."""
        taken = self._without_clashes(taken)
        # The last place stands for no item, so that a swap with it adds or drops one.
        nothing = len(self.gains)
        gains = np.append(self.gains, 0)
        usage = np.vstack([self.usage.T, np.zeros(len(self.most))])
        partners = np.full(nothing + 1, nothing)
        partners[self.pairs] = self.pairs[:, ::-1]
        going_rate = max(np.quantile(self._rates[taken], 0.1), 0) if taken.any() else 0
        taken = np.append(taken, False)

        for _ in range(tuning.EXCHANGES_PER_LIMIT * len(self.most)):
            sums = usage[taken].sum(axis=0)
            excess = self._excess(sums)
            drops, adds = self._worth_exchanging(taken[:-1], excess)
            gained = gains[adds] - gains[drops, None]
            excess_after = self._excess(sums + usage[adds] - usage[drops, None]).sum(axis=2)
            clashes = taken[partners[adds]] & (partners[adds] != drops[:, None])
            if excess.any():
                mended = excess.sum() - excess_after
                is_better = (mended > 1e-9 * excess.sum()) & ~clashes
                # Money that an exchange frees could be spent elsewhere, at the going rate.
                lost = going_rate * (usage[adds, 0] - usage[drops, :1]) - gained
                scores = -np.maximum(lost, 0) / np.sqrt(np.where(is_better, mended, 1))
            else:
                is_better = (gained > 0) & (excess_after == 0) & ~clashes
                scores = gained
            if not is_better.any():
                break
            best = np.argmax(np.where(is_better, scores, -np.inf))
            drop, add = np.unravel_index(best, scores.shape)
            taken[adds[add]] = True
            taken[[drops[drop], nothing]] = False
        return taken[:-1]

    def _excess(self, sums: Floats) -> Floats:
        """Return by how much sums, along the last axis, miss their limits: in money, and squared.

        The square lets a miss be halved at the cost of an equal one elsewhere, which opens a way
        where a floor and a cap meet.
        """
        missed = np.maximum(sums - self.most, self.least - sums)
        return np.asarray((np.maximum(missed, 0) * self._money_per_unit) ** 2)

    @cached_property
    def _money_per_unit(self) -> Floats:
        """This is about 1 for a limit on money, and the mean price for one on a count."""
        money = (self.usage > 0) @ divisors(self.usage[0])
        units = self.usage.sum(axis=1)
        weights = np.divide(money, units, out=np.ones(len(units)), where=units > 0)
        weights[0] /= 2  # so a floor is met first, and the money is then taken from anywhere
        return np.asarray(weights)

    def _worth_exchanging(self, taken: Flags, excess: Floats) -> tuple[Ints, Ints]:
        """Return the worst items that are taken and the best that are not, each ending in none."""
        counts_most = self.usage[np.argmax(excess)] > 0

        def first(among: Flags, *rankings: Floats) -> Ints:
            items = np.flatnonzero(among)
            # Mending a limit to the cent takes a wider choice of prices.
            count = tuning.EXCHANGED_PER_KIND * (3 if excess.any() else 1)
            places = np.concatenate(
                [leading(by[items], self.kinds[items], count) for by in rankings]
            )
            items = items[np.unique(places)]
            items = items[np.lexsort((-rankings[0][items], ~counts_most[items]))]
            return np.append(items[: tuning.MOST_EXCHANGED], len(taken))

        return first(taken, -self._rates, -self.gains), first(~taken, self._rates, self.gains)


def leading(
    scores: Floats,
    kinds: Ints,
    count: int,
    prices: Floats | None = None,
    money: Floats | None = None,
) -> Ints:
    """Return the places of each kind's highest scores: what its `money` buys, and `count` more."""
    places = []
    for kind in np.flatnonzero(np.bincount(kinds)):
        members = np.flatnonzero(kinds == kind)
        ranked = members[np.argsort(-scores[members], kind="stable")]
        bought = 0
        if prices is not None and money is not None:
            bought = int(np.count_nonzero(prices[ranked].cumsum() <= money[kind]))
        places.append(ranked[: bought + count])
    return np.concatenate([np.empty(0, np.int64), *places])


@contextmanager
def _stdout_discarded() -> Iterator[None]:
    """Some releases of HiGHS print a debugging line from C, which would spoil a command's JSON."""
    with _stdout_lock, open(os.devnull, "w") as nowhere:
        if sys.__stdout__ is None:  # the process has no such stream
            yield
            return
        sys.__stdout__.flush()
        kept = os.dup(1)
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            os.dup2(kept, 1)
            os.close(kept)
