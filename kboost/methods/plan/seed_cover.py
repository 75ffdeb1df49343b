"""The best seeds for a sum of money, by greedy cover of reverse-reachable sets."""

from collections.abc import Callable, Sequence

import numpy as np

from kboost.engine.sampling.gains import largest
from kboost.engine.selection.weighted_cover import WeightedSets, move
from kboost.methods.choose.seeds import rr_pool
from kboost.methods.context import Context
from kboost.methods.plan.prices import divisors
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress

FEW_SEEDS, MAX_SWAPPED = 6, 30  # the more seeds there are, the closer greedy comes to the best
OUTSIDERS = 3  # by gain, and as many by gain for the money
CONTENDERS, CONTENDERS_PER_SEED = 500, 4
_ROUNDING = 1e-9


class SeedCover:
    """It holds a set of seeds, and what each contender adds to the others in it."""

    def __init__(
        self,
        contexts: Sequence[tuple[Context, float]],
        prices: Floats,
        limit: float,
        work: float,
        purpose: object,
        progress: Progress,
    ) -> None:
        """Gains are summed over the `contexts`, each with its weight."""
        from scipy import sparse

        n, on_offer = len(prices), np.isfinite(prices)
        alone, blocks, worths = np.zeros(n), [sparse.csr_array((0, n), dtype=np.int8)], [prices[:0]]
        for context, weight in contexts:
            pool, nodes = rr_pool(context, context.problem.seeds, on_offer, purpose)
            if pool is not None:
                pool.grow(1, progress)
                pool.grow(work * pool.count / (pool.work + 4 * pool.count), progress)
                store, worth = pool.store, weight * pool.value_of(1)
                rows = (np.ones(len(store.nodes), np.int8), nodes[store.nodes], store.slot_starts)
                blocks.append(sparse.csr_array(rows, shape=(store.graphs, n)))
                worths.append(np.full(store.graphs, worth))
                alone[nodes[1:]] += worth * pool.alone[1:]
        sets, weights = sparse.vstack(blocks, "csr"), np.concatenate(worths)
        gains = alone + sets.T @ weights
        most = np.searchsorted(np.sort(prices).cumsum(), limit, "right")
        wanted = int(CONTENDERS + CONTENDERS_PER_SEED * most)
        self._nodes = np.union1d(largest(gains / divisors(prices), wanted), largest(gains, wanted))
        rows = sets[:, self._nodes]
        columns = rows.tocsc()
        arrays = (rows.indptr, rows.indices, columns.indptr, columns.indices)
        self._sets = WeightedSets(weights, *(a.astype(np.int32, copy=False) for a in arrays))
        self._prices, self._divisors = prices[self._nodes], divisors(prices)[self._nodes]
        self._gains, self._covers = gains[self._nodes], np.zeros((len(weights), 2), np.int32)
        self._least, self._uneven = _ROUNDING * gains.max(), len(set(self._prices.tolist())) > 1
        self._picks: list[int] = []
        self._is_outside = np.ones(len(self._nodes), np.bool_)
        self._covered = self._limit = self._break_even = 0.0

    def best(self, limit: float, break_even: float = 0.0, *, rough: bool = False) -> Ints:
        """Those who cover the most, less `break_even` times their cost; the best buys first.

        It starts from the last answer, and so is quickest for a limit near the last one.
        """
        self._limit, self._break_even = limit, break_even
        self._trim()
        self._fill()
        if len(self._picks) <= (FEW_SEEDS if rough else MAX_SWAPPED):
            while self._sweep() and len(self._picks) <= FEW_SEEDS:
                pass
        return self._in_order()

    def runners_up(self) -> list[Ints]:
        """The last answer with its worst buy replaced, if it is so short that one seed matters.

        A seed that is second best here may be the best once it has boosts of its own.
        """
        if not 0 < len(self._picks) <= FEW_SEEDS:
            return []
        before = set(self._picks)
        self._move(worst := self._worst(self._picks))
        self._fill_without(worst)
        seeds = self._in_order()
        self._restore(before)
        return [seeds]

    def _in_order(self) -> Ints:
        picks = np.array(self._picks, np.int64)
        order = np.argsort(-self._gains[picks] / self._divisors[picks], kind="stable")
        return self._nodes[picks[order]].astype(np.int32)

    @property
    def _spent(self) -> float:
        return float(self._prices[self._picks].sum())

    @property
    def _worth(self) -> float:
        return self._covered - self._break_even * self._spent

    def _offers(self, left: float) -> Floats:
        """What each further seed within a sum would add to the worth."""
        gains = self._gains - self._break_even * self._prices
        return gains * ((self._prices <= left) & (gains > self._least) & self._is_outside)

    def _fill(self) -> None:
        while (gains := self._offers(self._limit - self._spent)).any():
            self._move(int(np.argmax(gains / self._divisors)))

    def _fill_without(self, outsider: int) -> None:
        self._is_outside[outsider] = False
        self._fill()
        self._is_outside[outsider] = True

    def _worst(self, picks: list[int]) -> int:
        return picks[np.argmin(self._gains[picks] / self._divisors[picks])]

    def _trim(self, kept: int = -1) -> None:
        """Drop the worst buys, until the rest are within the limit and each of them pays."""
        while picks := [pick for pick in self._picks if pick != kept]:
            worst = self._worst(picks)
            pays = self._gains[worst] > self._break_even * self._prices[worst] + self._least
            if pays and self._spent <= self._limit:
                break
            self._move(worst)

    def _sweep(self) -> bool:
        """Try each seed's money on others, and then outsiders in place of the worst buys."""
        improved = [self._try(self._replace, pick) for pick in self._picks.copy()]
        if self._uneven:
            gains = self._offers(self._limit)
            outsiders = {*largest(gains, OUTSIDERS), *largest(gains / self._divisors, OUTSIDERS)}
            improved += [self._try(self._force, int(node)) for node in sorted(outsiders)]
        return any(improved)

    def _try(self, change: Callable[[int], None], node: int) -> bool:
        """Keep a change only if it raises the worth."""
        before, worth = set(self._picks), self._worth
        change(node)
        self._fill()
        if self._worth > worth + self._least:
            return True
        self._restore(before)
        return False

    def _restore(self, picks: set[int]) -> None:
        for changed in sorted(picks ^ set(self._picks)):
            self._move(changed)

    def _replace(self, pick: int) -> None:
        """By the largest gain that its money buys, or by several cheaper seeds."""
        if self._is_outside[pick]:
            return
        self._move(pick)
        gains = self._offers(self._limit - self._spent)
        if gains.any() and (best := int(np.argmax(gains))) != pick:
            self._move(best)
        elif self._uneven:
            self._fill_without(pick)

    def _force(self, outsider: int) -> None:
        if self._is_outside[outsider]:
            self._move(outsider)
            self._trim(kept=outsider)

    def _move(self, node: int) -> None:
        """Add a seed, or drop one."""
        step = 1 if self._is_outside[node] else -1
        (self._picks.append if step > 0 else self._picks.remove)(node)
        self._is_outside[node] = step < 0
        self._covered += step * self._gains[node]
        move(self._sets, self._covers, self._gains, node, step)
