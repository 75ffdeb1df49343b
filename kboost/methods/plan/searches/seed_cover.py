"""The best seeds for a sum of money, by greedy cover of reverse-reachable sets, with swaps."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from kboost.engine.sampling.gains import largest
from kboost.engine.selection.weighted_cover import WeightedSets, move
from kboost.methods import tuning
from kboost.methods.choose.seeds import rr_pool
from kboost.methods.context import Context
from kboost.methods.plan.buying.knapsack import leading
from kboost.methods.plan.buying.rules import ROUNDING, Rules
from kboost.methods.plan.prices import divisors
from kboost.methods.plan.purchase import Purchase
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.progress import Progress

if TYPE_CHECKING:
    from scipy import sparse

OUTSIDERS_TRIED = 3  # by gain, and as many by gain for the money
WORK_PER_SET = 4  # storing a set takes about as long as so many tosses


class SeedCover:
    """Holds a set of seeds, and what each contender adds to the others in it.

    Inside, a seed is known by its place among the contenders.
    """

    def __init__(
        self,
        contexts: Sequence[tuple[Context, float]],
        rules: Rules,
        work: float,
        purpose: object,
        progress: Progress,
    ) -> None:
        """Gains are summed over the `contexts`, each with its weight."""
        sets, weights, gains = _sample(contexts, rules, work, purpose, progress)
        self._people = _contenders(rules, gains)
        by_set = sets[:, self._people]
        by_member = by_set.tocsc()
        arrays = (by_set.indptr, by_set.indices, by_member.indptr, by_member.indices)
        self._sets = WeightedSets(weights, *(array.astype(np.int32) for array in arrays))
        self._covers = np.zeros((len(weights), 2), np.int32)
        self._gains = gains[self._people]  # to the others if it is picked, else to all picks
        self._negligible = 1e-9 * gains.max()

        self._rules = rules
        self._prices = rules.prices.seed[self._people]
        self._divisors = divisors(self._prices)
        self._usage = rules.usage(self._people)
        self._is_required = np.isin(self._people, rules.required.seeds)
        self._is_picked = np.zeros(len(self._people), np.bool_)
        self._covered = 0.0
        self._money = self._break_even = 0.0
        self._beside = np.zeros(len(rules.limits))
        self._hold(self._is_required)

    def best(self, money: float, break_even: float = 0.0, beside: Floats | None = None) -> Ints:
        """Return those who cover the most, less `break_even` times their cost.

        `beside` is what the boosts will add to each limit's sum. It starts from the last answer,
        and so is quickest for a sum of money near the last one.
        """
        self._money = money * (1 + ROUNDING)
        self._break_even = break_even
        if beside is None:
            beside = self._rules.sums(Purchase(boosts=self._rules.required.boosts))
        self._beside = beside
        self._trim()
        self._fill()
        if self._is_picked.sum() <= tuning.MOST_SWAPPED_SEEDS:
            while self._swap() and self._is_picked.sum() <= tuning.FEW_SEEDS:
                pass
        return self._in_order()

    def with_runner_up(self, seeds: Ints, rank: int) -> Ints:
        """Return the seeds with their worst replaced by the outsider of this rank, from 0.

        A seed that is second best here may be the best once it has boosts of its own.
        """
        self._hold(np.isin(self._people, seeds))
        self._money = max(self._spent, self._rules.prices.seed[seeds].sum()) * (1 + ROUNDING)
        self._break_even = 0
        barred = np.zeros_like(self._is_picked)
        for _ in range(rank + 1):
            worst = self._worst(self._is_picked)
            if worst is None:
                break
            self._toggle(worst)
            barred[worst] = True
            self._fill(barred)
        return self._in_order()

    def promising(self, count: int) -> Ints:
        """Return the first seeds that greedy would add, whatever they cost together."""
        self._hold(self._is_required)
        self._break_even = 0
        for _ in range(count):
            if (gains := self._net_gains()).any():
                self._toggle(int(np.argmax(gains / self._divisors)))
        return self._people[self._is_picked & ~self._is_required].astype(np.int32)

    def gains_beside(self, seeds: Ints) -> Floats:
        """Return what each person adds to these seeds, or to the rest if among them."""
        self._hold(np.isin(self._people, seeds))
        gains = np.full(self._rules.people, -np.inf)
        gains[self._people] = self._gains
        return gains

    @property
    def _spent(self) -> float:
        return float(self._prices[self._is_picked].sum())

    @property
    def _sums(self) -> Floats:
        return np.asarray(self._beside + self._usage[:, self._is_picked].sum(axis=1))

    @property
    def _is_allowed(self) -> bool:
        return self._spent <= self._money and bool(self._rules.leave_room(self._sums[:, None])[0])

    def _in_order(self) -> Ints:
        picks = np.flatnonzero(self._is_picked)
        order = np.argsort(-self._gains[picks] / self._divisors[picks], kind="stable")
        return self._people[picks[order]].astype(np.int32)

    def _net_gains(self) -> Floats:
        """Return what each outsider would add beyond its cost, or 0 if that is nothing."""
        gains = self._gains - self._break_even * self._prices
        return np.asarray(gains * ((gains > self._negligible) & ~self._is_picked))

    def _fitting_gains(self) -> Floats:
        """Return the same, but 0 for those who cannot be added."""
        fits = self._prices <= self._money - self._spent
        fits &= self._rules.leave_room(self._sums[:, None] + self._usage)
        return np.asarray(self._net_gains() * fits)

    def _worst(self, among: Flags) -> int | None:
        places = np.flatnonzero(among & ~self._is_required)
        if not len(places):
            return None
        return int(places[np.argmin(self._gains[places] / self._divisors[places])])

    def _fill(self, barred: Flags | None = None) -> None:
        """Add the best seed for the money, for as long as one fits."""
        while True:
            gains = self._fitting_gains()
            if barred is not None:
                gains[barred] = 0
            if not gains.any():
                return
            self._toggle(int(np.argmax(gains / self._divisors)))

    def _trim(self, kept: Flags | None = None) -> None:
        """Drop the worst seed for the money, until the rest are allowed and each of them pays."""
        while True:
            worst = self._worst(self._is_picked if kept is None else self._is_picked & ~kept)
            if worst is None:
                return
            pays = self._gains[worst] > self._break_even * self._prices[worst] + self._negligible
            if pays and self._is_allowed:
                return
            self._toggle(worst)

    def _swap(self) -> bool:
        """Try each seed's money on others, and then outsiders in place of the worst seeds."""
        picks = np.flatnonzero(self._is_picked & ~self._is_required)
        improved = [self._keep_if_better(self._replace, pick) for pick in picks.tolist()]
        if np.ptp(self._prices) > 0:
            gains = self._net_gains() * (self._prices <= self._money)
            rankings = (gains, gains / self._divisors)
            outsiders = np.union1d(*(largest(ranking, OUTSIDERS_TRIED) for ranking in rankings))
            improved += [self._keep_if_better(self._force, each) for each in outsiders.tolist()]
        return any(improved)

    def _keep_if_better(self, change: Callable[[int], None], place: int) -> bool:
        picks_before = self._is_picked.copy()
        net_before = self._covered - self._break_even * self._spent
        change(place)
        self._fill()
        net = self._covered - self._break_even * self._spent
        if net > net_before + self._negligible and self._is_allowed:
            return True
        self._hold(picks_before)
        return False

    def _replace(self, pick: int) -> None:
        """Replace a seed by the largest gain that its money buys, or by several cheaper seeds."""
        if not self._is_picked[pick]:
            return
        self._toggle(pick)
        gains = self._fitting_gains()
        if gains.any() and np.argmax(gains) != pick:
            self._toggle(int(np.argmax(gains)))
        elif np.ptp(self._prices) > 0:
            self._fill(barred=self._only(pick))

    def _force(self, outsider: int) -> None:
        if not self._is_picked[outsider]:
            self._toggle(outsider)
            self._trim(kept=self._only(outsider))

    def _only(self, place: int) -> Flags:
        return np.asarray(np.arange(len(self._people)) == place)

    def _hold(self, picks: Flags) -> None:
        for place in np.flatnonzero(picks != self._is_picked).tolist():
            self._toggle(place)

    def _toggle(self, place: int) -> None:
        step = -1 if self._is_picked[place] else 1
        self._is_picked[place] = step > 0
        self._covered += step * self._gains[place]
        move(self._sets, self._covers, self._gains, place, step)


def _sample(
    contexts: Sequence[tuple[Context, float]],
    rules: Rules,
    work: float,
    purpose: object,
    progress: Progress,
) -> tuple["sparse.csr_array", Floats, Floats]:
    """Return the sets as rows, the spread that each stands for, and each person's gain alone."""
    from scipy import sparse

    n = rules.people
    is_offered = np.zeros(n, np.bool_)
    is_offered[rules.offered.seeds] = True
    blocks = [sparse.csr_array((0, n), dtype=np.int8)]
    weights = [np.empty(0)]
    from_sets_of_one = np.zeros(n)  # these are only counted, and not stored
    for context, case_weight in contexts:
        pool, people = rr_pool(context, context.problem.seeds, is_offered, purpose)
        if pool is None:
            continue
        pool.grow(1, progress)
        pool.grow(work / (pool.work / pool.count + WORK_PER_SET), progress)
        store = pool.store
        rows = (np.ones(len(store.nodes), np.int8), people[store.nodes], store.slot_starts)
        blocks.append(sparse.csr_array(rows, shape=(store.graphs, n)))
        weight = case_weight * pool.value_of(1)
        weights.append(np.full(store.graphs, weight))
        from_sets_of_one[people[1:]] += weight * pool.alone[1:]
    sets = sparse.vstack(blocks, "csr")
    all_weights = np.concatenate(weights)
    return sets, all_weights, from_sets_of_one + sets.T @ all_weights


def _contenders(rules: Rules, gains: Floats) -> Ints:
    """Of each kind, take those who gain most alone, outright or for the money."""
    offered = rules.offered.seeds
    prices = rules.prices.seed[offered]
    kinds = rules.kinds[offered]
    money = rules.money_by_kind(rules.most)
    places = [
        # Seeds overlap, so the best set reaches well down the list of those who are best alone.
        leading(ranking, kinds, tuning.SEED_CONTENDERS, prices, 4 * money)
        for ranking in (gains[offered], gains[offered] / divisors(prices))
    ]
    return np.union1d(offered[np.concatenate(places)], rules.required.seeds)
