"""The loop of ascent: boost those with the largest gains, estimate all gains again, and repeat.

A pick raises its neighbours' gains, so chains of boosts grow, and a pick that others have made idle
drops out. Averaging the estimates over the steps keeps the set from swinging to and fro. The method
`ascent` and the search for a plan differ only in the two functions that they give it.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from kboost.engine.sampling.gains import Gains
from kboost.methods.choose.average_gains import AverageGains
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, in_parts

EstimateGains: TypeAlias = Callable[[Ints, float, Progress], Gains]
"""Estimates every node's gain with some nodes boosted, for an amount of work."""
ChooseSet: TypeAlias = Callable[[Ints, Floats], Ints]
"""Returns the best allowed set of some nodes, given their gains. An infinite gain means "keep"."""


def fading_overshoots(factor: float, steps: int) -> list[float]:
    """List how many times too many each step picks: `factor`, and in the second half ever fewer."""
    return [factor ** min(2 * (1 - (step + 1) / steps), 1) for step in range(steps)]


class Ascent:
    """Holds who is boosted, and the average gains that they were chosen by."""

    def __init__(
        self,
        estimate: EstimateGains,
        choose: ChooseSet,
        average: AverageGains,
        picks: Ints,
        stream: int,
    ) -> None:
        self._estimate = estimate
        self._choose = choose
        self.average = average
        self.picks = picks
        self._moves = np.zeros(average.nodes.max(initial=0) + 1, np.int32)  # in or out, by node
        self._random = np.random.default_rng(stream % 2**63)

    def climb(self, works: Sequence[float], progress: Progress) -> None:
        """Take one step for each amount of work."""
        for work, part in in_parts(progress, works):
            nodes = self.average.nodes
            gains = self._estimate(self.picks, work, part)
            self.average.add(gains.as_boost[nodes], gains.variance[nodes], work)
            picks = self._choose(nodes, self._gains_with_some_frozen())
            self._moves[np.setxor1d(picks, self.picks)] += 1
            self.picks = picks

    @property
    def oscillating(self) -> Ints:
        """These are the places in the average of those who have come and gone."""
        return np.flatnonzero(self._moves[self.average.nodes] >= 2)

    def _gains_with_some_frozen(self) -> Floats:
        """Two who would reach the same people could come and go together for ever.

        So whoever has come and gone before stays in or out at every other step, by chance.
        """
        oscillating = self.oscillating
        frozen = oscillating[self._random.random(len(oscillating)) < 0.5]
        is_picked = np.isin(self.average.nodes[frozen], self.picks)
        gains = self.average.mean.copy()
        gains[frozen] = np.where(is_picked, np.inf, 0)
        return gains
