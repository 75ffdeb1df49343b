"""The draws that chains keep, and the model that is made of them."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from kboost.fitting.sampler.chain import Chain
from kboost.fitting.sampler.design import Design
from kboost.fitting.sampler.kernels import multiply
from kboost.model.arrays import Floats, Ints
from kboost.model.fitted.parameters import (
    ACCEPTANCE,
    ALONE,
    BETA,
    FRIENDS,
    ORGANIC,
    SEEDING,
    SENDER,
    TIE,
    Appeal,
    Delays,
    Factor,
    GroupEffects,
    OwnEffects,
)
from kboost.model.network import Network

# A few launches cannot show whether both causes' appeals rise and fall together. Some of that is
# assumed, which makes a forecast's interval wider.
APPEAL_CORRELATION = 0.5


class Draws:
    """What one chain keeps: the few parameters of each draw, and sums for the many own effects."""

    def __init__(self, chain: Chain) -> None:
        self.by_friends: list[float] = []
        self.log_beta: list[float] = []  # its mean over those who had a coupon
        self.kept: dict[tuple[str, ...], list[Any]] = defaultdict(list)
        self.cuts = {cause: timing.cuts for cause, timing in chain.timings.items()}
        self.seen = {name: factor.seen for name, factor in chain.factors.items()}
        self.own_sums = {
            name: np.zeros((2, len(factor.seen)))
            for name, factor in chain.factors.items()
            if factor.design.has_own_effects
        }
        self.overlaps: dict[str, float] = {}
        self._expected = np.zeros(len(chain.expected))
        self._without_own = np.zeros(len(chain.expected))

    def add(self, chain: Chain) -> None:
        self.by_friends.append(chain.share_by_friends())
        if BETA in chain.factors:
            self.log_beta.append(chain.factors[BETA].mean_log())
        for cause, timing in chain.timings.items():
            total = timing.shares.sum()  # the shares will sum to 1, and the level takes the rest
            self.kept[cause, "shares"].append(timing.shares / total)
            self.kept[cause, "typical"].append(timing.levels.mean() * total)
            self.kept[cause, "mean"].append(timing.mean_level * total)
            self.kept[cause, "shape"].append(timing.shape)
        for name, factor in chain.factors.items():
            self.kept[name, "coefficients"].append(factor.coefficients)
            self.kept[name, "own variance"].append(1 / factor.own_shape)
            for trait, effects in factor.group_effects.items():
                self.kept[name, "effects", trait].append(effects)
                self.kept[name, "variance", trait].append(1 / factor.group_shapes[trait])
            if name in self.own_sums:
                shape, rate = factor.own_posterior
                self.own_sums[name][0] += shape / rate
                self.own_sums[name][1] += shape * (shape + 1) / rate**2
        without_own = chain.expected.copy()
        for name in self.own_sums:
            multiply(without_own, *chain.factors[name].link, 1 / chain.factors[name].own)
        self._expected += chain.expected
        self._without_own += without_own

    def finish(self, chain: Chain) -> None:
        """Find how far the product of the factors' means overstates the mean of their product.

        Own effects compete with each other, and with the traits, to explain the same purchases.
        Their means count those purchases more than once, which adds a few percent to the rates.
        """
        with_means = self._without_own
        for name, sums in self.own_sums.items():
            multiply(with_means, *chain.factors[name].link, sums[0] / len(self.by_friends))
        for cause, name in ((FRIENDS, SENDER), (ORGANIC, ALONE)):
            rows = chain.exposures.spans[cause]
            if (expected := self._expected[rows].sum()) > 0:
                self.overlaps[name] = float(with_means[rows].sum() / expected)
        self._expected = self._without_own = np.zeros(0)


def parameters_of(
    chains: list[Draws], designs: dict[str, Design], network: Network, random: np.random.Generator
) -> dict[str, Any]:
    """The factors, appeals and delays of a `FittedModel`, from the draws of all chains."""

    def stacked(*key: str) -> Floats:
        return np.array([value for chain in chains for value in chain.kept[key]])

    factors = {}
    for name, seen in chains[0].seen.items():
        coefficients = stacked(name, "coefficients")
        if name == ACCEPTANCE:
            coefficients[:, 0] += np.log(stacked(SEEDING, "typical"))
        groups = tuple(
            GroupEffects(trait, stacked(name, "effects", trait), stacked(name, "variance", trait))
            for trait in designs[name].groups
        )
        own = None
        if designs[name].has_own_effects:
            sums = sum(chain.own_sums[name] for chain in chains)
            mean, square = np.divide(sums, len(coefficients))
            of_others = float(stacked(name, "own variance").mean())
            overlap = np.mean([chain.overlaps.get(name, 1.0) for chain in chains])
            variance = (square - mean**2) / overlap**2
            own = OwnEffects(_keys(network, name, seen), mean / overlap, variance, of_others)
        factors[name] = Factor(designs[name].covariates, coefficients, groups, own)
    cuts = chains[0].cuts
    return {
        "factors": factors,
        "appeals": _appeals([cause for cause in cuts if cause != SEEDING], stacked, random),
        "delays": {cause: Delays(cuts[cause], stacked(cause, "shares")) for cause in cuts},
    }


def _keys(network: Network, factor: str, seen: Ints) -> Ints:
    if factor == TIE:
        return network.sources[seen].astype(np.int64) * network.n + network.targets[seen]
    return seen.astype(np.int64)


def _appeals(
    causes: list[str], stacked: Callable[..., Floats], random: np.random.Generator
) -> dict[str, Appeal]:
    draws = len(stacked(causes[0], "mean"))
    shared = random.standard_normal(draws)
    appeals = {}
    for cause in causes:
        own = random.standard_normal(draws)
        luck = np.sqrt(APPEAL_CORRELATION) * shared + np.sqrt(1 - APPEAL_CORRELATION) * own
        typical, mean, shape = (stacked(cause, name) for name in ("typical", "mean", "shape"))
        appeals[cause] = appeal_of(typical, mean, shape, luck)
    return appeals


def appeal_of(typical: Floats, mean: Floats, shape: Floats, luck: Floats) -> Appeal:
    """`luck` ranks the draws' next launches, which are then spread evenly over their quantiles."""
    from scipy.special import gammaincinv

    quantiles = (np.argsort(np.argsort(luck)) + 0.5) / len(luck)
    next_launch = mean * np.maximum(gammaincinv(shape, quantiles) / shape, 1e-6)
    return Appeal(typical=typical, mean=mean, shape=shape, next_launch=next_launch)
