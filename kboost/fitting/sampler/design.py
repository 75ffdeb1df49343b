"""What each factor of the model depends on, and the priors."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kboost.fitting.sampler.conditionals import LogNormal
from kboost.model.arrays import Floats, Ints
from kboost.model.fitted import parameters as names
from kboost.model.fitted.parameters import Covariate, Trait
from kboost.model.network import Network
from kboost.model.prediction import covariates as kinds
from kboost.model.prediction.covariates import Features


class Normal(NamedTuple):
    mean: float
    deviation: float


# Priors on the shape of gamma effects, which is 1 / their variance: people may differ by half, and
# launches by a quarter. With one launch, that prior is all that is known of how launches differ.
OWN_SHAPE, LAUNCH_SHAPE = LogNormal(4, 1.2), LogNormal(20, 1.1)
# A trait's groups do not differ at all, or by one of these shapes. Most traits matter for nothing,
# and an offer's effect differs less often than the others.
NO_DIFFERENCE, GROUP_SHAPES = 1e4, (40.0, 15.0, 6.0, 2.5, 1.0)
TRAIT_MATTERS, OFFER_ODDS = (0.5, 1.0), 0.25  # a beta distribution, and a factor on its odds
TRAIT_SCALE = 0.05  # of Student's prior on a trait's coefficient, which pulls weak ones to 0
SHRUNK = None  # stands for that prior

_INTERCEPTS = {
    names.BETA: Normal(math.log(1.7), 0.7),
    names.ORGANIC_BETA: Normal(math.log(1.2), 0.5),
    names.ACCEPTANCE: Normal(0, 1.3),  # from 8% to nearly all
}
_OTHER_INTERCEPTS = Normal(0, 0.3)  # the launches' appeal carries their level
# These lean towards weighted cascade, in which a person's ties share one total by their strength.
_STRUCTURE: dict[str, dict[str, Normal | None]] = {
    names.SENDER: {kinds.OUT_DEGREE: Normal(0, 0.5)},
    names.RECEIVER: {kinds.IN_DEGREE: Normal(-0.6, 0.6), kinds.IN_STRENGTH: Normal(-0.2, 0.4)},
    names.TIE: {kinds.STRENGTH: Normal(0.6, 0.7), kinds.MUTUAL: SHRUNK},
    names.ALONE: {kinds.IN_DEGREE: Normal(0, 0.4), kinds.OUT_DEGREE: Normal(0, 0.4)},
}
FACTORS = (*_STRUCTURE, names.HABIT, *_INTERCEPTS)


@dataclass(frozen=True, eq=False)
class Design:
    """One factor's covariates and groups, for all people or all ties."""

    covariates: tuple[Covariate, ...]
    features: Floats  # a column of ones, and one for each covariate
    priors: tuple[Normal | None, ...]  # for each column
    groups: dict[str, tuple[Ints, int]]  # by trait: each person's group, and the number of groups
    group_odds: float  # a factor on the prior odds that groups differ
    has_own_effects: bool


def designs_for(network: Network, traits: tuple[Trait, ...], launches: int) -> dict[str, Design]:
    features = Features(network, traits)
    groups = {trait.name: (features.groups[trait.name], trait.group_count) for trait in traits}
    designs = {}
    for name in FACTORS:
        priors = _covariates(features, name, traits)
        designs[name] = Design(
            covariates=tuple(priors),
            features=features.matrix(name, tuple(priors)),
            priors=(_INTERCEPTS.get(name, _OTHER_INTERCEPTS), *priors.values()),
            groups={} if name in (names.TIE, names.HABIT) else groups,
            group_odds=OFFER_ODDS if name in _INTERCEPTS else 1.0,
            # One launch tries each tie and each person once, which cannot show how they differ.
            has_own_effects=name == names.SENDER or (launches > 1 and name not in _INTERCEPTS),
        )
    return designs


def _covariates(
    features: Features, factor: str, traits: tuple[Trait, ...]
) -> dict[Covariate, Normal | None]:
    """Those that vary in this network, and that are no copy of another, with their priors."""
    wanted: list[tuple[str, str, Normal | None]] = [
        (kind, "", prior) for kind, prior in _STRUCTURE.get(factor, {}).items()
    ]
    if factor == names.TIE:
        wanted += [(kinds.SAME_GROUP, each.name, SHRUNK) for each in traits if not each.is_number]
    elif factor != names.HABIT:
        wanted += [(kinds.VALUE, each.name, SHRUNK) for each in traits if each.is_number]
    chosen: dict[Covariate, Normal | None] = {}
    columns: list[Floats] = []
    for kind, trait, prior in wanted:
        values = features.values(kind, trait)
        known = values[~np.isnan(values)]
        if not len(known) or np.ptp(known) <= 1e-9 * np.abs(known).max():
            continue
        if any(np.array_equal(values, column) for column in columns):
            continue
        spread = float(known.std()) if kind == kinds.VALUE else 1.0
        chosen[Covariate(kind, trait, float(known.mean()), spread)] = prior
        columns.append(values)
    return chosen
