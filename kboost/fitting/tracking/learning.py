"""What a running campaign adds to the history: this launch's appeal, and what its offers do.

For each draw of the model, five levels are drawn anew and all else stays. Given which tries
succeeded, each level has a gamma posterior, so a few Gibbs sweeps do without a new fit.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kboost.engine.runtime.workers import Workers
from kboost.fitting.tracking.campaign import Campaign
from kboost.fitting.tracking.result import Change
from kboost.fitting.tracking.survivors import OF_PEOPLE, with_survivors
from kboost.fitting.tracking.tries import ALONE, AS_SEED, BY_FRIEND, KINDS, NO_HAZARD
from kboost.model.arrays import Floats
from kboost.model.fitted.parameters import (
    ACCEPTANCE,
    BETA,
    FRIENDS,
    ORGANIC,
    ORGANIC_BETA,
    BeforeLaunch,
    Factor,
    FittedModel,
)
from kboost.model.fitted.running import NEVER
from kboost.model.prediction.rates import ASSUMED_BETA_DOUBT, Predictor
from kboost.model.probabilities import DEFAULT_BETA
from kboost.model.progress import Progress
from kboost.model.uncertainty.draws import from_quantiles

SWEEPS = 12
# A few launches cannot rule out one that is unlike them all. Without this doubt, a launch that
# flops would be expected to recover.
UNUSUAL_CHANCE, UNUSUAL_SHAPE = 0.1, 2.0
# The kinds of try that each level multiplies.
_KINDS_OF = {
    FRIENDS: [BY_FRIEND, BY_FRIEND + 1],
    ORGANIC: [ALONE, ALONE + 1],
    BETA: [BY_FRIEND + 1],
    ORGANIC_BETA: [ALONE + 1],
    ACCEPTANCE: [AS_SEED],
}
_OF_OFFERS = (BETA, ORGANIC_BETA, ACCEPTANCE)
_OVERRULED_BY = {
    ORGANIC: ("organic",),
    BETA: ("beta",),
    ORGANIC_BETA: ("organic_boosted",),
    ACCEPTANCE: ("acceptance",),
}


class Gamma(NamedTuple):
    """For each draw, the prior of a factor on that draw's rates."""

    mean: Floats
    shape: Floats


class _Question(NamedTuple):
    campaign: Campaign
    predictor: Predictor
    priors: dict[str, Gamma]


def before_launch(model: FittedModel) -> FittedModel:
    """The model as the history left it."""
    if (before := model.before_launch) is None:
        return replace(model, running=None)
    factors = {name: factor for name, factor in model.factors.items() if name not in _OF_OFFERS}
    return replace(
        model,
        appeals=before.appeals,
        factors=factors | dict(before.factors),
        findings=replace(model.findings, beta=before.beta),
        running=None,
        before_launch=None,
    )


def updated_model(
    campaign: Campaign, predictor: Predictor, workers: Workers, progress: Progress
) -> tuple[FittedModel, list[Change]]:
    """The model of this launch, and what has changed."""
    model = campaign.model
    strengths = _strengths(predictor)
    priors = _priors(campaign, strengths)
    ranges = [(draw, draw + 1) for draw in range(model.draws)]
    question = _Question(campaign, predictor, priors)
    rows = list(workers.map(_drawn_factors, question, ranges, progress, "Learning from the launch"))
    drawn = {name: np.array([row[name] for row in rows]) for name in priors}

    appeals, factors, findings = dict(model.appeals), dict(model.factors), model.findings
    changes = []
    for name, factor in drawn.items():
        if name in appeals:
            appeal = appeals[name]
            appeals[name] = replace(
                appeal, typical=appeal.typical * factor.mean(), next_launch=appeal.typical * factor
            )
            before = from_quantiles(appeal.next_launch / appeal.typical)
            changes.append(Change(name, before, from_quantiles(factor)))
            continue
        factors[name] = _scaled(factors.get(name), factor)
        if name == BETA:
            after = from_quantiles(strengths[name] * factor)
            changes.append(Change(name, findings.beta, after))
            findings = replace(findings, beta=after)
    earlier = BeforeLaunch(
        appeals=model.appeals,
        factors={
            name: model.factors[name] for name in (*_OF_OFFERS, *OF_PEOPLE) if name in model.factors
        },
        beta=model.findings.beta,
    )
    model = replace(model, appeals=appeals, factors=factors, findings=findings)
    return replace(with_survivors(campaign, model), before_launch=earlier), changes


def _strengths(predictor: Predictor) -> dict[str, Floats]:
    """For each factor of the offers, its mean over all people in each draw."""
    draws = range(predictor.model.draws)
    strengths = {BETA: np.full(len(draws), DEFAULT_BETA)}
    for name in _OF_OFFERS:
        if (factor := predictor.factors.get(name)) is not None:
            strengths[name] = np.array([factor.by_traits(draw).mean() for draw in draws])
    return strengths


def _priors(campaign: Campaign, strengths: dict[str, Floats]) -> dict[str, Gamma]:
    """Of the levels that this campaign can tell of, and that no option overrules."""
    model, situation = campaign.model, campaign.situation
    priors = {
        cause: Gamma(appeal.mean / appeal.typical, appeal.shape)
        for cause, appeal in model.appeals.items()
    }
    for name, strength in strengths.items():
        offered = situation.seeded if name == ACCEPTANCE else situation.boosted
        if not (offered < min(situation.now, NEVER)).any():
            continue
        mean, variance = strength.mean(), strength.var()
        if name not in model.factors:
            variance = ((DEFAULT_BETA - 1) * ASSUMED_BETA_DOUBT) ** 2
        priors[name] = Gamma(mean / strength, np.full(model.draws, mean**2 / max(variance, 1e-9)))
    options = vars(campaign.options)
    return {
        name: prior
        for name, prior in priors.items()
        if all(options[option] is None for option in _OVERRULED_BY.get(name, ()))
    }


def _drawn_factors(question: _Question, draw: int, stop: int) -> dict[str, float]:
    """A draw of each level, as a factor on this draw's rates in a typical launch."""
    campaign, tries = question.campaign, question.campaign.tries
    random = campaign.random("learning", draw)
    process = campaign.process(question.predictor.mean([draw]), draw)
    exposures, hazards = tries.exposures(process), tries.hazards(process)
    kinds, hits = tries.kinds[tries.attempts], tries.first_hits()
    factors = dict.fromkeys(question.priors, 1.0)
    by_kind = np.ones(KINDS)
    for _ in range(SWEEPS):
        tries.draw_hits(hazards * by_kind[kinds], hits, random)
        counts = np.bincount(kinds, hits * (hazards > NO_HAZARD), KINDS)
        for name, prior in question.priors.items():
            own = _KINDS_OF[name]
            by_kind[own] /= factors[name]
            mean, shape = prior.mean[draw], prior.shape[draw]
            count, exposure = counts[own].sum(), mean * exposures[own] @ by_kind[own]
            if name not in _OF_OFFERS and _is_unusual(shape, count, exposure, random):
                shape = UNUSUAL_SHAPE
            factors[name] = max(mean * random.gamma(shape + count) / (shape + exposure), 1e-6)
            by_kind[own] *= factors[name]
    return factors


def _is_unusual(shape: float, count: float, exposure: float, random: np.random.Generator) -> bool:
    """Draw whether this launch is unlike those of the history, given its hits."""

    def evidence(shape: float) -> float:
        ways = math.lgamma(shape + count) - math.lgamma(shape) - count * math.log(shape)
        return ways - (shape + count) * math.log1p(exposure / shape)

    prior_odds = math.log(UNUSUAL_CHANCE / (1 - UNUSUAL_CHANCE))
    log_odds = prior_odds + evidence(min(UNUSUAL_SHAPE, shape)) - evidence(shape)
    return shape > UNUSUAL_SHAPE and log_odds > random.logistic()


def _scaled(factor: Factor | None, by: Floats) -> Factor:
    """None stands for a β that was only assumed."""
    factor = factor or Factor((), np.full((len(by), 1), math.log(DEFAULT_BETA)))
    coefficients = factor.coefficients.copy()
    coefficients[:, 0] += np.log(by)
    return replace(factor, coefficients=coefficients)
