"""The best seeds for a sum of money, by greedy cover of reverse-reachable sets."""

from collections.abc import Sequence

import numpy as np

from kboost.engine.sampling.gains import largest
from kboost.methods.choose.seeds import rr_pool
from kboost.methods.context import Context
from kboost.methods.plan.prices import divisors
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress

MAX_SWAPPED = 30  # with more seeds, greedy is close enough
CONTENDERS, CONTENDERS_PER_SEED = 500, 4
_ROUNDING = 1e-9


class SeedCover:
    """It holds a set of seeds, and each contender's gain on top of them."""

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
        sets, self._worths = sparse.vstack(blocks, "csr"), np.concatenate(worths)
        gains = alone + sets.T @ self._worths
        most = np.searchsorted(np.sort(prices).cumsum(), limit, "right")
        wanted = int(CONTENDERS + CONTENDERS_PER_SEED * most)
        self._nodes = np.union1d(largest(gains / divisors(prices), wanted), largest(gains, wanted))
        self._members = sets[:, self._nodes]
        self._sets_of = self._members.tocsc()
        self._prices, self._divisors = prices[self._nodes], divisors(prices)[self._nodes]
        self._gains, self._counts = gains[self._nodes], np.zeros(len(self._worths), np.int32)
        self._least = _ROUNDING * gains.max()
        self._picks: list[int] = []
        self._covered = 0.0

    def best(self, limit: float) -> Ints:
        """The best for the money first. It is quickest for a limit near the last one."""
        while self._picks and self._spent > limit:
            self._drop(self._picks[-1])
        self._fill(limit)
        if 0 < len(self._picks) <= MAX_SWAPPED:
            self._improve(limit)
        return self._nodes[self._picks].astype(np.int32)

    @property
    def _spent(self) -> float:
        return float(self._prices[self._picks].sum())

    def _offers(self, left: float) -> Floats:
        gains = np.where((self._prices <= left) & (self._gains > self._least), self._gains, 0)
        gains[self._picks] = 0
        return gains

    def _fill(self, limit: float) -> None:
        while (gains := self._offers(limit - self._spent)).any():
            self._add(int(np.argmax(gains / self._divisors)))

    def _improve(self, limit: float) -> None:
        """Swap each seed for the best that its money buys. Then try a dear one for several."""
        for pick in self._picks.copy():
            place = self._picks.index(pick)
            self._drop(pick)
            if (gains := self._offers(limit - self._spent)).any():
                self._add(int(np.argmax(gains)))
                self._picks.insert(place, self._picks.pop())
        self._fill(limit)
        gains, before, covered = self._offers(limit), self._picks.copy(), self._covered
        if not gains.any() or np.ptp(self._prices) == 0:
            return
        self._add(dear := int(np.argmax(gains)))
        while self._spent > limit:
            others = [pick for pick in self._picks if pick != dear]
            self._drop(min(others, key=lambda pick: self._loss(pick) / self._divisors[pick]))
        self._fill(limit)
        if self._covered < covered:
            for pick in set(self._picks) - set(before):
                self._drop(pick)
            for pick in set(before) - set(self._picks):
                self._add(pick)
            self._picks = before

    def _sets(self, pick: int) -> Ints:
        starts = self._sets_of.indptr
        return np.asarray(self._sets_of.indices[starts[pick] : starts[pick + 1]])

    def _loss(self, pick: int) -> float:
        """A pick's entry in `_gains` is what it alone can reach: nobody else is in those sets."""
        sets = self._sets(pick)
        return float(self._gains[pick] + self._worths[sets[self._counts[sets] == 1]].sum())

    def _add(self, pick: int) -> None:
        sets = self._sets(pick)
        self._covered += self._gains[pick]
        self._shift(sets[self._counts[sets] == 0], -1)
        self._counts[sets] += 1
        self._picks.append(pick)

    def _drop(self, pick: int) -> None:
        sets = self._sets(pick)
        self._counts[sets] -= 1
        self._shift(sets[self._counts[sets] == 0], 1)
        self._covered -= self._gains[pick]
        self._picks.remove(pick)

    def _shift(self, sets: Ints, sign: int) -> None:
        if len(sets):
            self._gains += sign * (self._worths[sets] @ self._members[sets])
