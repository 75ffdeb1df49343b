"""With no log: the one scale of the assumed probabilities at which a past total comes out."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from kboost.engine.diffusion.cascades import WORK, campaign_of, run_cascades, spreads_in_each
from kboost.engine.runtime.workers import split
from kboost.fitting.sampler.design import LAUNCH_SHAPE
from kboost.fitting.sampler.draws import appeal_of
from kboost.methods.context import Context
from kboost.model.arrays import Floats
from kboost.model.errors import InputError
from kboost.model.fitted.findings import UNCLEAR, Check, Findings
from kboost.model.fitted.parameters import (
    FRIENDS,
    RECEIVER,
    TIE,
    Appeal,
    Covariate,
    Factor,
    FittedModel,
    Period,
)
from kboost.model.network import Network
from kboost.model.prediction import covariates as kinds
from kboost.model.prediction.covariates import raw_values, tie_strengths
from kboost.model.prediction.networks import with_rates
from kboost.model.prediction.rates import Predictor
from kboost.model.problem import Problem
from kboost.model.progress import Progress, part_of
from kboost.model.uncertainty.estimate import Z_95, Estimate

LOWEST, HIGHEST = 1e-4, 1e3  # factors on the assumed rates
HALVINGS = 13  # these find the factor to within 0.2%
DRAWS = 96
STEP_WORK, FEWEST_RUNS, MOST_RUNS = 4_000_000, 80, 2000
ONE_TOTAL = Check(
    "Enough data",
    UNCLEAR,
    "The model rests on one past total. It cannot show that friends brought those buyers, and "
    "which ties are strong, and what a coupon does, are still assumed.",
    "A log of who bought when would measure them.",
)


def calibrated_model(
    network: Network, context: Context, reached: int, progress: Progress
) -> FittedModel:
    """The context has the past campaign's seeds and options."""
    model = _assumed_model(network)
    rates = Predictor(model, network).mean()
    seeds = network.labels_of(context.problem.seeds)

    def totals(factor: float, part: Progress) -> Floats:
        problem = Problem.of(with_rates(network, rates, factor), seeds, context.options)
        return _totals(context.on(problem.as_it_stands()), part)

    _require_possible(reached, *(totals(x, part_of(progress, 0, 0)) for x in (LOWEST, HIGHEST)))
    # The range holds the factors at which this total would be no surprise.
    tests: list[Callable[[Floats], float]] = [
        lambda each: each.mean() - reached,
        lambda each: np.mean(each >= reached) - 0.025,
        lambda each: np.mean(each > reached) - 0.975,
    ]
    best, low, high = (
        _root(totals, test, part_of(progress, place / 3, (place + 1) / 3))
        for place, test in enumerate(tests)
    )
    factors = (best, min(low, best), max(high, best))
    sums = [float(with_rates(network, rates, factor).p.sum()) for factor in factors]
    assumed = float(rates.friends.mean.sum())
    findings = Findings(
        launches=1,
        purchases=reached,
        scale=Estimate(*(total / assumed for total in sums)),
        convinces=Estimate(*(total / network.n for total in sums)),
        checks=(ONE_TOTAL,),
    )
    appeal = _appeal(Estimate(*factors), np.random.default_rng(abs(context.stream("appeal"))))
    return replace(model, appeals={FRIENDS: appeal}, findings=findings)


def _assumed_model(network: Network) -> FittedModel:
    """A model whose rates are the file's probabilities, a constant, or else weighted cascade."""
    strength = raw_values(network, kinds.STRENGTH)
    centre = 0.0 if np.isnan(strength).all() else float(strength.mean())
    tie = Covariate(kinds.STRENGTH, centre=centre)
    if isinstance(network.probability, float):
        factors = {TIE: _fixed((), math.log(max(network.probability, 1e-6)))}
    elif tie_strengths(network) is network.p:
        factors = {TIE: _fixed((tie,), centre, 1)}
    else:
        shared = (Covariate(kinds.IN_DEGREE), Covariate(kinds.IN_STRENGTH, centre=centre))
        factors = {TIE: _fixed((tie,), 0, 1), RECEIVER: _fixed(shared, 0, -1, -1)}
        if tie_strengths(network) is None:
            factors = {RECEIVER: _fixed(shared[:1], 0, -1)}
    ones = np.ones(DRAWS)
    return FittedModel(
        people=(),
        traits=(),
        factors=factors,
        appeals={FRIENDS: Appeal(typical=ones, mean=ones, shape=ones, next_launch=ones)},
        delays={},
        period=Period(),
        findings=Findings(launches=1, purchases=0),
    )


def _fixed(covariates: tuple[Covariate, ...], *coefficients: float) -> Factor:
    return Factor(covariates, np.tile(np.array(coefficients, float), (DRAWS, 1)))


def _totals(context: Context, progress: Progress) -> Floats:
    """The buyers of single campaigns. Every factor meets the same cascades."""
    graph = context.graph
    campaign = campaign_of(graph, graph.seeds[:0], context.stream("calibration"))
    work = max(run_cascades(campaign, 0, 4).totals[WORK] / 4, 1)
    runs = int(np.clip(STEP_WORK / work, FEWEST_RUNS, MOST_RUNS))
    ranges = split(0, runs, work, graph.n)
    parts = context.workers.map(spreads_in_each, campaign, ranges, progress, "Trying a scale")
    return graph.sure_value + np.concatenate(list(parts))


def _require_possible(reached: int, fewest: Floats, most: Floats) -> None:
    if reached <= fewest.mean():
        raise InputError(
            f"The campaign would reach {fewest.mean():,.0f} people even if nobody convinced "
            f"anyone, so {reached:,} leaves nothing for friends to explain. Count the seeds in "
            "the total."
        )
    if reached > most.mean():
        raise InputError(
            f"Even if every tie convinced, the campaign would reach only {most.mean():,.0f} "
            f"people, not {reached:,}. Check the seeds and the direction of the edges, or say with "
            "--organic how many buy with no friend's doing."
        )


def _root(
    totals: Callable[[float, Progress], Floats], test: Callable[[Floats], float], progress: Progress
) -> float:
    """The factor at which the test turns positive, by bisection."""
    low, high = LOWEST, HIGHEST
    for step in range(HALVINGS):
        middle = math.sqrt(low * high)
        if test(totals(middle, part_of(progress, step / HALVINGS, (step + 1) / HALVINGS))) < 0:
            low = middle
        else:
            high = middle
    return math.sqrt(low * high)


def _appeal(factor: Estimate, random: np.random.Generator) -> Appeal:
    """The next launch differs from the past one by that one's luck, and by its own appeal."""
    from scipy.special import ndtri

    normal = random.permutation(ndtri((np.arange(DRAWS) + 0.5) / DRAWS)) / Z_95
    arms = np.where(normal < 0, factor.mean / factor.low, factor.high / factor.mean)
    typical = np.full(DRAWS, factor.mean)
    shape = np.full(DRAWS, LAUNCH_SHAPE.median / 2)  # both launches' appeals are unknown
    return appeal_of(typical, typical * arms**normal, shape, random.standard_normal(DRAWS))
