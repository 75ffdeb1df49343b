"""One chain of the Gibbs sampler.

Given how often each try succeeded, every factor is a Poisson regression or has a gamma posterior.
A sweep therefore draws those hits, and then each factor in turn.
"""

import numpy as np

from kboost.fitting.sampler.design import NO_DIFFERENCE, TRAIT_MATTERS, Design
from kboost.fitting.sampler.exposures import Exposures
from kboost.fitting.sampler.factor import FactorState
from kboost.fitting.sampler.kernels import draw_hits, multiply
from kboost.fitting.sampler.timing import TimingState
from kboost.model.arrays import Floats
from kboost.model.fitted.parameters import FRIENDS, HABIT, ORGANIC, RECEIVER, SENDER, TIE

USUAL_SHARE = 0.3  # of the purchases, where the priors on both causes' levels are centred
LARGEST_HAZARD = 50.0  # success is then as good as sure


class Chain:
    def __init__(
        self,
        exposures: Exposures,
        designs: dict[str, Design],
        random: np.random.Generator,
        share_by_friends: float = 0.5,
    ) -> None:
        """The chain starts where friends explain about that share of the purchases."""
        self.exposures = exposures
        self.random = random
        self.timings = {
            cause: TimingState(exposures, cause)
            for cause, rows in exposures.spans.items()
            if len(rows) or cause == FRIENDS
        }
        links = {name: exposures.link(name) for name in designs}
        always = (SENDER, RECEIVER, TIE) if FRIENDS in self.timings else ()
        self.factors = {
            name: FactorState(design, links[name])
            for name, design in designs.items()
            if (len(links[name].rows) or name in always)
            and (name != HABIT or design.has_own_effects)
        }
        self._traits = list(designs[SENDER].groups)
        self._start_levels(share_by_friends)
        self.expected = self._expected()
        self.hits = np.zeros(len(self.expected))
        self._peers = exposures.rows.peer[exposures.attempts]
        self._attempts = {cause: exposures.attempts_by(cause) for cause in self.timings}
        self._attempt_hits = (self._peers < 0).astype(float)

    def sweep(self) -> None:
        exposures = self.exposures
        hazards = self._hazards()
        draw_hits(self.random, exposures.attempt_starts, hazards, self._peers, self._attempt_hits)
        self.hits[exposures.attempts] = self._attempt_hits
        for timing in self.timings.values():
            timing.update(self.random, self.expected, self.hits)
        odds = {trait: self._draw_odds(trait) for trait in self._traits}
        for factor in self.factors.values():
            factor.update(self.random, self.expected, self.hits, odds)

    def share_by_friends(self) -> float:
        """The share of all purchases that the present hits credit to friends."""
        exposures = self.exposures
        purchases = exposures.rows.purchase[exposures.attempts]
        totals = np.bincount(purchases, self._attempt_hits)
        own = self._attempts[FRIENDS][0]
        credit = self._attempt_hits[own] / totals[purchases[own]]
        return float(credit.sum() / exposures.history.purchases.size)

    def _draw_odds(self, trait: str) -> float:
        """A trait that matters for one factor is more likely to matter for another."""
        shapes = [factor.group_shapes[trait] for factor in self.factors.values() if factor.groups]
        matters = sum(shape < NO_DIFFERENCE for shape in shapes)
        yes = self.random.standard_gamma(TRAIT_MATTERS[0] + matters)
        no = self.random.standard_gamma(TRAIT_MATTERS[1] + len(shapes) - matters)
        return max(yes / no, 1e-9)

    def _start_levels(self, share_by_friends: float) -> None:
        at_level_one = self._expected()
        purchases = max(int(np.count_nonzero(np.diff(self.exposures.attempt_starts))), 1)
        for cause, share in ((FRIENDS, share_by_friends), (ORGANIC, 1 - share_by_friends)):
            if cause in self.timings:
                exposure = max(at_level_one[self.exposures.spans[cause]].sum(), purchases)
                level = purchases / exposure
                self.timings[cause].start_at(share * level, USUAL_SHARE * level)

    def _expected(self) -> Floats:
        """The hits to expect in each row. The updates keep these up to date."""
        expected = self.exposures.rows.sign.copy()
        for timing in self.timings.values():
            multiply(expected, *timing.windows.link, timing.values())
        for factor in self.factors.values():
            multiply(expected, *factor.link, factor.values_for(factor.seen))
        return expected

    def _hazards(self) -> Floats:
        """For each try that ended with a purchase, the hits to expect in that period."""
        hazards = self.expected[self.exposures.attempts]
        for cause, timing in self.timings.items():
            places, start, stop = self._attempts[cause]
            hazards[places] *= timing.last_period_share(start, stop)
        return np.clip(hazards, 1e-200, LARGEST_HAZARD)
