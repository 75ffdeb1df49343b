"""The headline figures of a fitted model, and the effects of its traits."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kboost.model.arrays import Floats
from kboost.model.fitted import parameters as names
from kboost.model.fitted.findings import Effect, Findings
from kboost.model.fitted.parameters import Covariate, FittedModel, Trait
from kboost.model.network import Network
from kboost.model.prediction import covariates as kinds
from kboost.model.prediction.factors import AppliedFactor
from kboost.model.prediction.rates import Predictor, chance
from kboost.model.uncertainty.draws import from_few
from kboost.model.uncertainty.estimate import Estimate

GROUPS_SHOWN = 6  # of one trait, for one factor
_ON = {
    names.TIE: "a tie's influence",
    names.SENDER: "convincing others",
    names.RECEIVER: "being convinced",
    names.ALONE: "buying unprompted",
    names.BETA: "a coupon's strength",
    names.ORGANIC_BETA: "a coupon's strength without friends",
    names.ACCEPTANCE: "taking part as a seed",
}
_DOUBLED = {
    kinds.STRENGTH: "a tie twice as strong",
    kinds.IN_DEGREE: "twice as many ties in",
    kinds.OUT_DEGREE: "twice as many ties out",
    kinds.IN_STRENGTH: "all ties in twice as strong",
}


def figures_of(model: FittedModel, network: Network) -> Findings:
    """The model's findings, with its means over all people and its effects."""
    predictor = Predictor(model, network)
    convinces, organic = [], []
    for draw in predictor.some_draws():
        rates = predictor.mean([draw])
        convinces.append(chance(rates.friends).sum() / network.n)
        if rates.organic is not None:
            organic.append(chance(rates.organic).mean())
    effects = (
        _effects(model, name, predictor.factors[name]) for name in _ON if name in model.factors
    )
    return replace(
        model.findings,
        convinces=from_few(np.array(convinces)),
        organic=from_few(np.array(organic), most=1) if organic else None,
        beta=_mean_factor(predictor, names.BETA),
        organic_beta=_mean_factor(predictor, names.ORGANIC_BETA),
        acceptance=_acceptance(predictor),
        effects=tuple(effect for found in effects for effect in found),
    )


def _mean_factor(predictor: Predictor, name: str) -> Estimate | None:
    if (factor := predictor.factors.get(name)) is None:
        return None
    means = [factor.by_traits(draw).mean() for draw in range(predictor.model.draws)]
    return from_few(np.array(means))


def _acceptance(predictor: Predictor) -> Estimate | None:
    if (factor := predictor.factors.get(names.ACCEPTANCE)) is None:
        return None
    means = [-np.expm1(-factor.by_traits(draw)).mean() for draw in range(predictor.model.draws)]
    return from_few(np.array(means), most=1)


def _effects(model: FittedModel, name: str, applied: AppliedFactor) -> Iterator[Effect]:
    """Those of degrees and strength, and those of traits where the interval leaves out 1."""
    factor = applied.factor
    for column, covariate in enumerate(factor.covariates, 1):
        slopes = factor.coefficients[:, column]
        if covariate.kind in _DOUBLED:
            yield Effect(_DOUBLED[covariate.kind], _ON[name], _ratio(slopes * np.log(2)))
        elif covariate.kind != kinds.VALUE and _is_clear(ratio := _ratio(slopes)):
            yield Effect(_tie_trait(covariate), _ON[name], ratio)
    traits = {trait.name: trait for trait in model.traits}
    for place, fitted in enumerate(factor.groups):
        found = _trait_ratios(applied, place, traits[fitted.trait])
        clear = [(words, ratio) for words, ratio in found if _is_clear(ratio)]
        clear.sort(key=lambda effect: -abs(np.log(effect[1].mean)))
        yield from (Effect(words, _ON[name], ratio) for words, ratio in clear[:GROUPS_SHOWN])


def _tie_trait(covariate: Covariate) -> str:
    if covariate.kind == kinds.MUTUAL:
        return "a tie that runs both ways"
    return f"both having the same {covariate.trait}"


def _trait_ratios(applied: AppliedFactor, place: int, trait: Trait) -> list[tuple[str, Estimate]]:
    """Each group against the rest, or for a number, its upper half against its lower half."""
    factor, groups = applied.factor, applied.groups[place]
    logs = np.log(factor.groups[place].effects)
    sizes = np.bincount(groups, minlength=trait.group_count)
    columns = [c for c, each in enumerate(factor.covariates, 1) if each.trait == trait.name]
    if columns:
        values = applied.design[:, columns[0]]
        middle = np.median(values)
        upper = values > middle if (values > middle).any() else values >= middle
        weights = np.where(upper, 1 / upper.sum(), -1 / (~upper).sum())
        by_slope = factor.coefficients[:, columns[0]] * (weights * values).sum()
        by_groups = (logs * np.bincount(groups, weights, len(sizes))).sum(axis=1)
        return [(f"{trait.name} in its upper half", _ratio(by_slope + by_groups))]
    rest = ((logs * sizes).sum(axis=1, keepdims=True) - logs * sizes) / (sizes.sum() - sizes)
    ratios = [
        (f"{trait.name} = {value or '(empty)'}", _ratio(logs[:, group] - rest[:, group]))
        for group, value in enumerate(trait.values)
    ]
    return [max(ratios, key=lambda effect: effect[1].mean)] if len(ratios) == 2 else ratios


def _ratio(logs: Floats) -> Estimate:
    return from_few(np.exp(logs), mean=float(np.exp(logs.mean())))


def _is_clear(ratio: Estimate) -> bool:
    return not ratio.low <= 1 <= ratio.high
