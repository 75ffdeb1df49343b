"""Those who have not bought so far are harder to win than the history said.

This matters most for the well connected, who have had many tries and on whom cascades depend.
"""

from dataclasses import replace

import numpy as np

from kboost.fitting.tracking.campaign import Campaign
from kboost.model.arrays import Floats
from kboost.model.fitted.parameters import ALONE, HABIT, RECEIVER, FittedModel, OwnEffects
from kboost.model.fitted.running import NEVER
from kboost.model.prediction.rates import Predictor

OF_PEOPLE = (RECEIVER, ALONE, HABIT)


def with_survivors(campaign: Campaign, model: FittedModel) -> FittedModel:
    """Each one's own gamma effects, given that no try has hit them."""
    predictor = Predictor(model, campaign.network)
    by_friends, alone = campaign.tries.exposures_by_person(campaign.process(predictor.mean()))
    exposures = {RECEIVER: by_friends, ALONE: alone, HABIT: by_friends + alone}
    is_known = predictor.places >= 0
    has_not_bought = campaign.situation.bought == NEVER
    factors = dict(model.factors)
    for name in OF_PEOPLE:
        if name not in factors or (own := factors[name].own) is None:
            continue
        by_place = np.zeros(len(model.people))
        by_place[predictor.places[is_known]] = (exposures[name] * has_not_bought)[is_known]
        factors[name] = replace(factors[name], own=_without_a_hit(own, by_place))
    return replace(model, factors=factors)


def _without_a_hit(own: OwnEffects, exposures: Floats) -> OwnEffects:
    mean, variance = np.ones(len(exposures)), np.full(len(exposures), own.variance_of_others)
    mean[own.keys], variance[own.keys] = own.mean, own.variance
    shrinks = 1 / (1 + exposures * variance / mean**2)
    keys = np.arange(len(exposures))
    return replace(own, keys=keys, mean=mean * shrinks, variance=variance * shrinks**2)
