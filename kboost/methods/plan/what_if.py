"""What an answer on assumed probabilities would gain if they were half or twice as large."""

from dataclasses import replace

import numpy as np

from kboost.engine.diffusion.cascades import campaign_of, run_cascades
from kboost.engine.diffusion.simulation import PROBE_RUNS, Simulation, extend
from kboost.methods.context import Context
from kboost.methods.measure.forecast import Answer, Money
from kboost.methods.measure.scoring import exact_activation
from kboost.methods.plan.cases import cases_for
from kboost.model.arrays import Floats, Ints
from kboost.model.network import Network
from kboost.model.plan import net_return
from kboost.model.problem import Problem
from kboost.model.progress import Progress
from kboost.model.results import Estimate, WhatIf

RUNS_SHARE, FEWEST_RUNS = 0.05, 200  # of the answer's cascades: enough for the two digits shown


def with_what_ifs(
    network: Network,
    context: Context,
    result: Answer,
    progress: Progress,
    money: Money | None = None,
) -> Answer:
    """The result with its range, if it is a what-if. Nothing is chosen anew, so this is quick.

    `network` is as it was given to the call, and the context has the result's free seeds.
    """
    if not result._origin.is_guessed or not (result.boosted or result.bought_seeds):
        return result
    seeds, boosts = network.nodes_of(result.bought_seeds), network.nodes_of(result.boosted)
    runs = max(round(RUNS_SHARE * result.runs), FEWEST_RUNS)
    what_ifs = []
    for case in cases_for(network, context.options):
        if case.scale == 1:
            continue
        problem = Problem.of(case.network, None, case.options).with_seeds(context.problem.seeds)
        problem = replace(problem, eligible=problem.mask(boosts))  # a smaller graph is quicker
        scaled = Context(problem, context.workers, case.options)
        figures = _exact(scaled, seeds, boosts) if result.exact else None
        gain, reached = figures or _simulated(scaled, seeds, boosts, runs, progress)
        net_gain = None
        if money is not None:
            cost = money.cost
            if money.redeem_costs is not None:
                cost += float((reached - result.reached_after)[boosts] @ money.redeem_costs)
            net_gain = net_return(gain, cost, money.revenue)
        what_ifs.append(WhatIf(case.scale, gain, net_gain))
    return replace(result, what_ifs=what_ifs)


def _exact(context: Context, seeds: Ints, boosts: Ints) -> tuple[Estimate, Floats] | None:
    """The gain and each person's chance of buying, where they can be calculated."""
    problem = context.problem
    before = exact_activation(context)
    after = exact_activation(context.on(problem.with_seeds(np.append(problem.seeds, seeds))))
    if before is None or after is None:
        return None
    reached = after(boosts)
    return Estimate.exactly(max((reached - before(boosts[:0])) @ problem.values, 0)), reached


def _simulated(
    context: Context, seeds: Ints, boosts: Ints, runs: int, progress: Progress
) -> tuple[Estimate, Floats]:
    graph = context.graph
    turns = np.append(seeds, boosts + graph.helper_offset).astype(np.int32)
    campaign = campaign_of(graph, turns, context.stream("what-if"), len(seeds))
    tally = run_cascades(campaign, 0, PROBE_RUNS)
    extend(campaign, tally, PROBE_RUNS, runs, context.workers, progress)
    played = Simulation(graph, turns, tally, runs, added_seeds=len(seeds))
    return played.boost(), played.activation()[1][: context.problem.network.n]
