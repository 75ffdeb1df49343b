"""The check at the end of an ascent: would swapping one boost for another gain clearly more?

Ascent chooses by gains that are averaged over its steps, while the set changed. Where boosts depend
strongly on one another, that can end at a set which one swap improves.
"""

from dataclasses import dataclass

import numpy as np

from kboost.engine.sampling.gains import Gains
from kboost.methods import tuning
from kboost.methods.choose.ascent_loop import ChooseSet, EstimateGains
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, part_of

DEVIATIONS = 2.5  # by which a swap must lead; it is the best of many, so chance flatters it


@dataclass(frozen=True, eq=False)
class Swaps:
    """A local search on fresh estimates. Its caller confirms the result on fresh cascades."""

    estimate: EstimateGains
    choose: ChooseSet
    nodes: Ints  # that may be boosted
    prices: Floats  # by node of the graph; all above 0
    break_even: float  # the gain that pays for one unit of money
    work: float  # for each estimate

    def improved(self, picks: Ints, progress: Progress) -> Ints:
        """Swap until no swap gains clearly more."""
        progress = part_of(progress, 0, 0, "Trying swaps")
        if not 0 < len(picks) <= tuning.FEW_BOOSTS:
            return picks
        for _ in range(tuning.MOST_SWAPS):
            swapped = self._swapped(picks, progress)
            if swapped is None:
                break
            picks = swapped
        return picks

    def _swapped(self, picks: Ints, progress: Progress) -> Ints | None:
        outsiders = np.setdiff1d(self.nodes, picks)
        if not len(outsiders) or not len(picks):
            return None
        rates = self.estimate(picks, self.work, progress).as_boost / self.prices

        # Add the best outsider, and see who is then needed least.
        larger = np.append(picks, outsiders[np.argmax(rates[outsiders])])
        gains = self.estimate(larger, self.work, progress)
        proposal = self.choose(larger, gains.as_boost[larger])
        if self._leads(proposal, picks, gains):
            return proposal

        # Drop the weakest pick, and see who would then add most.
        smaller = np.delete(picks, np.argmin(rates[picks]))
        gains = self.estimate(smaller, self.work, progress)
        is_kept = np.isin(self.nodes, smaller)
        proposal = self.choose(self.nodes, np.where(is_kept, np.inf, gains.as_boost[self.nodes]))
        return proposal if self._leads(proposal, picks, gains) else None

    def _leads(self, proposal: Ints, picks: Ints, gains: Gains) -> bool:
        added = np.setdiff1d(proposal, picks)
        dropped = np.setdiff1d(picks, proposal)
        net_gains = gains.as_boost[added] - self.break_even * self.prices[added]
        net_losses = gains.as_boost[dropped] - self.break_even * self.prices[dropped]
        noise = np.sqrt(gains.variance[added].sum() + gains.variance[dropped].sum())
        least = max(DEVIATIONS * noise, tuning.TOLERATED_LOSS * gains.as_boost[picks].sum())
        return bool(net_gains.sum() - net_losses.sum() > least)
