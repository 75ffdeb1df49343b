"""An answer's figures under the draws of a fitted model."""

from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from kboost.engine.diffusion.cascades import campaign_of, run_cascades
from kboost.engine.diffusion.graph import Graph
from kboost.engine.diffusion.simulation import Simulation
from kboost.methods.context import Context
from kboost.model.arrays import Floats, Ints
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.prediction.networks import drawn_network
from kboost.model.prediction.rates import Predictor
from kboost.model.problem import Problem
from kboost.model.progress import Progress
from kboost.model.results import CampaignResult, Forecast
from kboost.model.uncertainty.draws import from_few
from kboost.model.uncertainty.estimate import Estimate

Answer = TypeVar("Answer", bound=CampaignResult)

# A draw costs a few passes over the edges. With fewer, Student's interval is somewhat wider.
DRAW_EDGES, FEWEST_DRAWS, MOST_DRAWS = 3_000_000, 8, 32
RUNS_SHARE = 0.01  # of the answer's cascades, for each draw: its gain is then known to about 5%
FEWEST_RUNS, EXACT_RUNS = 16, 2000


class Money(NamedTuple):
    """A plan's revenue for each unit of spread, and its mean spend."""

    revenue: float
    cost: float
    redeem_costs: Floats | None = None  # for each boost, what is paid if that person buys


class _Question(NamedTuple):
    problem: Problem
    options: Options
    predictor: Predictor
    seeds: Ints  # those that are added to the problem's own
    boosts: Ints
    draws: int
    runs: int
    stream: int


def with_forecast(
    context: Context, result: Answer, progress: Progress, money: Money | None = None
) -> Answer:
    """The result with its forecast, if the network is fitted. The context has its free seeds.

    A forecast's mean is the answer's own figure, which is that of a launch of typical appeal.
    """
    problem, network = context.problem, context.problem.unboosted
    if network.fitted is None:
        return result
    question = _Question(
        problem,
        context.options,
        Predictor(network.fitted, network),
        network.nodes_of(result.bought_seeds),
        network.nodes_of(result.boosted),
        draws=int(np.clip(DRAW_EDGES / max(network.m, 1), FEWEST_DRAWS, MOST_DRAWS)),
        runs=max(round(RUNS_SHARE * result.runs), FEWEST_RUNS) if result.runs else EXACT_RUNS,
        stream=context.stream("forecast"),
    )
    ranges = [(number, number + 1) for number in range(-1, question.draws)]
    typical, *drawn = context.workers.map(_outcome, question, ranges, progress, "Forecasting")
    gains, spreads, chances = (np.array(column) for column in zip(*drawn, strict=True))
    most = float(problem.values.sum())
    gain = _interval(result.gain, gains, typical[0], most)
    spread = _interval(result.spread, spreads, typical[1], most)
    net_gain = money and _net_gain(gain, gains, chances, money)
    return replace(result, forecast=Forecast(gain, spread, net_gain))


def _outcome(question: _Question, number: int, stop: int) -> tuple[float, float, Floats]:
    """The gain, the spread and each boosted person's chance in one draw, or for −1 as planned."""
    problem = question.problem
    if number >= 0:
        network = _drawn(question, number)
        problem = Problem.of(network, None, question.options).with_seeds(problem.seeds)
    graph = Graph.of(replace(problem, eligible=problem.mask(question.boosts)))
    turns = np.append(question.seeds, question.boosts + graph.helper_offset).astype(np.int32)
    campaign = campaign_of(graph, turns, question.stream, len(question.seeds))
    tally = run_cascades(campaign, 0, question.runs)
    played = Simulation(graph, turns, tally, question.runs, added_seeds=len(question.seeds))
    return played.boost().mean, played.spread_after.mean, played.activation()[1][question.boosts]


def _drawn(question: _Question, number: int) -> Network:
    rates = question.predictor.one_of(number, question.draws, question.stream)
    return drawn_network(question.problem.unboosted, rates)


def _interval(own: Estimate, drawn: Floats, typical: float, most: float) -> Estimate:
    """All draws met the same few cascades, whose luck the typical launch shows and takes out."""
    if typical > 0:
        drawn = drawn * own.mean / typical
    found = from_few(drawn, own.mean, most)
    return Estimate(own.mean, min(found.low, own.low), max(found.high, own.high))


def _net_gain(gain: Estimate, gains: Floats, chances: Floats, money: Money) -> Estimate:
    """Where coupons are paid on redemption, a stronger launch also costs more."""
    margin = money.revenue
    if money.redeem_costs is not None and gains.var() > 0:
        spends = (chances * money.redeem_costs).sum(axis=1)
        margin -= float(np.cov(gains, spends, ddof=0)[0, 1] / gains.var())
    mean = money.revenue * gain.mean - money.cost
    ends = sorted(mean + margin * (end - gain.mean) for end in (gain.low, gain.high))
    return Estimate(mean, *ends)
