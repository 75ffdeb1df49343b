"""What a boosted set achieves: exactly on trees and tiny networks, otherwise on fresh cascades."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from kboost.engine.diffusion.enumeration import enumerate_activation, enumeration_steps
from kboost.engine.diffusion.simulation import PRECISION, Reach, Simulation, simulate
from kboost.engine.sampling.gains import GainEstimator
from kboost.engine.sampling.worlds import Chances
from kboost.methods.context import Context
from kboost.model.arrays import Floats, Ints
from kboost.model.ingest.origin import Origin
from kboost.model.problem import Problem
from kboost.model.progress import Progress, part_of
from kboost.model.results import BoostResult, Estimate
from kboost.model.settings import Settings
from kboost.trees.exact import activation, prefix_boosts
from kboost.trees.leaves import why_no_leaves
from kboost.trees.structure import is_forest

SURVEY_WORK, SURVEY_WORK_PER_EDGE, SURVEY_WALK_RATIO = 400_000, 200, 4


@dataclass(frozen=True, eq=False)
class Score:
    result: BoostResult  # as `evaluate` would give it
    simulation: Simulation | None = None

    def least_boost(self, z: float) -> float:
        """A lower confidence limit, z standard errors down."""
        return self.simulation.boost(z).low if self.simulation else self.result.boost.mean


def has_tree_values(problem: Problem) -> bool:
    """The linear-time formulas hold for the plain cascade alone."""
    return problem.is_plain and is_forest(problem.network) and not why_no_leaves(problem)


def exact_activation(context: Context) -> Callable[[Ints], Floats] | None:
    """A function from boosted nodes to activation probabilities, where one is affordable."""
    problem = context.problem
    if has_tree_values(problem):
        return lambda boosted: activation(problem, boosted)
    if enumeration_steps(context.graph) < np.inf:
        return lambda boosted: enumerate_activation(problem, context.graph, boosted)
    return None


def reach_of_nodes(context: Context, nodes: Ints, progress: Progress) -> Reach:
    """Roughly what each node would set off, with `nodes` boosted, if a rare chance reached it."""
    graph, boosted = context.graph, nodes + context.graph.helper_offset
    sampler = context.gain_sampler.counting_everyone().watching(boosted)
    estimator = GainEstimator(sampler, context.workers, SURVEY_WALK_RATIO)
    work = min(SURVEY_WORK_PER_EDGE * len(graph.edges.ends), SURVEY_WORK + 2 * graph.n)
    part = part_of(progress, 0, 0, "Looking for rare, large gains")
    reach = estimator.estimate(
        context.stream("reach"), work + 1000, part, Chances.of(boosted)
    ).if_reached
    limits, reached = sampler.campaign.edges.open, np.zeros((2, graph.n), np.bool_)
    starters = graph.is_certain | (graph.start_chances > 0)
    starters[boosted] |= graph.start_lifts[boosted] > 0
    reached[0, graph.downstream(np.flatnonzero(starters), limits)] = True
    boosted = boosted[reached[0, boosted] & graph.is_boostable[boosted]]
    reached[1, graph.downstream(boosted, limits)] = True
    return Reach(*(reach * (reached & ~graph.is_certain)))


def score(
    context: Context,
    nodes: Ints,
    progress: Progress,
    *,
    runs: int | None = None,
    purpose: object = "score",
    precision: float = PRECISION,
) -> Score:
    """Sets that are scored for the same `purpose` meet the same cascades."""
    network, graph = context.problem.network, context.graph
    if exact := exact_activation(context):
        figures, simulation = _exact_figures(context, exact, nodes, progress), None
    else:
        boosted, stream = nodes + graph.helper_offset, context.stream(purpose)
        reach = reach_of_nodes(context, nodes, progress)
        simulation = simulate(
            graph, boosted, stream, context.workers, progress, runs, precision, reach
        )
        figures = _simulated_figures(simulation, network.n)
    result = BoostResult(
        method="given",
        k=len(nodes),
        seeds=network.labels_of(context.problem.seeds),
        boosted=network.labels_of(nodes),
        labels=network.labels,
        _settings=Settings.sharing(context.options),
        _origin=Origin.of(network),
        **figures,
    )
    return Score(result, simulation)


def load_scoring(context: Context, progress: Progress) -> None:
    """Run the kernels behind a simulated score once, so that they are compiled."""
    nobody = context.problem.seeds[:0]
    reach_of_nodes(context, nobody, progress)
    simulate(context.graph, nobody, 0, context.workers, progress, 1)


def _simulated_figures(simulation: Simulation, n: int) -> dict[str, Any]:
    before, after = simulation.activation()
    return {
        "boost": simulation.boost(),
        "spread_before": simulation.spread_before,
        "spread_after": simulation.spread_after,
        "runs": simulation.runs,
        "curve": simulation.curve(),
        "adds": simulation.adds(),
        "reached_before": before[:n],
        "reached_after": after[:n],
    }


def _exact_figures(
    context: Context, exact: Callable[[Ints], Floats], nodes: Ints, progress: Progress
) -> dict[str, Any]:
    problem = context.problem
    progress(0, "Computing exact values")
    matters = np.isin(nodes, context.useful)
    order = nodes[matters]
    before = exact(order[:0])
    if has_tree_values(problem):
        boosts = prefix_boosts(problem, order, progress)
    else:
        sizes = range(len(order) + 1)
        boosts = np.array([(exact(order[:size]) - before) @ problem.values for size in sizes])
    boosts = np.maximum.accumulate(boosts)  # rounding must not show as a loss
    curve, spread = boosts[np.cumsum(matters)], float(before @ problem.values)
    return {
        "boost": Estimate.exactly(boosts[-1]),
        "spread_before": Estimate.exactly(spread),
        "spread_after": Estimate.exactly(spread + boosts[-1]),
        "runs": 0,
        "curve": np.repeat(curve[:, None], 3, axis=1),
        "adds": np.repeat(np.diff(curve, prepend=0)[:, None], 3, axis=1),
        "reached_before": before,
        "reached_after": np.maximum(before, exact(order)),
    }
