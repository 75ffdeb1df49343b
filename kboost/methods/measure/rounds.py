"""The spread after each round, without and with the boosts."""

from dataclasses import replace

import numpy as np

from kboost.engine.diffusion.cascades import LAST_ROUND, WORK, campaign_of, run_cascades
from kboost.engine.diffusion.enumeration import (
    MAX_NODES_WITH_DEADLINE,
    enumerate_rounds,
    enumeration_steps,
)
from kboost.engine.diffusion.graph import Graph
from kboost.engine.diffusion.simulation import PROBE_RUNS, USUAL_RUNS, extend
from kboost.methods.context import Context
from kboost.methods.measure.scoring import Score
from kboost.model.arrays import Floats, Ints
from kboost.model.problem import Problem
from kboost.model.progress import Progress, part_of

TIMING_WORK = 1_000_000  # tosses
TIMING_SHARE = 1 / 32  # of the runs behind the result, if that is more


def spread_by_round(context: Context, nodes: Ints, scored: Score, progress: Progress) -> Floats:
    """A row (without, with) for each round. It starts at the seeds and ends at the result's means.

    The cascades behind a result time only the spread without boosts. What the boosts change in
    each round comes from fewer cascades, unless the network is tiny.
    """
    problem, result = context.problem, scored.result
    if problem.periods is not None:  # timed cascades count no rounds
        return np.empty((0, 2))
    problems = [problem.as_it_stands(), problem.after_boosting(nodes).as_it_stands()]
    if result.exact and (rounds := _enumerated(problems)) is not None:
        return _trimmed(rounds, problem.deadline)
    own = context.graph.sure_value
    ends = np.maximum([result.spread_before.mean - own, result.spread_after.mean - own], 0)
    before = after = np.zeros(LAST_ROUND + 1)
    if len(nodes) or scored.simulation is None:
        before, after = _simulated(context, problems, result.runs, progress)
    lead = after - before
    if scored.simulation is not None:
        before = scored.simulation.tally.rounds.cumsum()
    before = ends[0] * _shares(before)
    after = before + lead + (ends[1] - ends[0] - lead[-1]) * _shares(after)
    after = np.clip(np.maximum.accumulate(after), before, ends[1])
    return _trimmed(own + np.column_stack([before, after]), problem.deadline)


def _enumerated(problems: list[Problem]) -> Floats | None:
    deadline, nobody = problems[0].deadline, problems[0].seeds[:0]
    deadline = MAX_NODES_WITH_DEADLINE + 1 if deadline is None else deadline
    graphs = [Graph.of(replace(problem, deadline=deadline)) for problem in problems]
    if max(map(enumeration_steps, graphs)) == np.inf:
        return None
    rounds = np.zeros((MAX_NODES_WITH_DEADLINE + 1, 2))
    for column, (problem, graph) in enumerate(zip(problems, graphs, strict=True)):
        spreads = enumerate_rounds(problem, graph, nobody) @ problem.values
        rounds[:, column] = np.pad(spreads, (0, len(rounds) - len(spreads)), "edge")
    return rounds


def _simulated(
    context: Context, problems: list[Problem], result_runs: int, progress: Progress
) -> list[Floats]:
    """Each problem's mean spread beyond the sure starters after each round, on the same coins."""
    means, runs = [], 0
    for done, problem in enumerate(problems):
        graph = Graph.of(problem)
        campaign = campaign_of(graph, problem.seeds[:0], context.stream("rounds"))
        tally = run_cascades(campaign, 0, PROBE_RUNS)
        affordable = min(TIMING_WORK * PROBE_RUNS / tally.totals[WORK], result_runs or USUAL_RUNS)
        runs = runs or int(max(affordable, TIMING_SHARE * result_runs, PROBE_RUNS))
        part = part_of(progress, done / 2, (done + 1) / 2, "Timing the rounds")
        extend(campaign, tally, PROBE_RUNS, runs, context.workers, part)
        made_sure = graph.sure_value - context.graph.sure_value  # by a boost
        means.append(made_sure + tally.rounds.cumsum() / runs)
    return means


def _shares(spreads: Floats) -> Floats:
    """Of the last. What no cascade showed is put in the first round."""
    return spreads / spreads[-1] if spreads[-1] else np.minimum(np.arange(len(spreads)), 1.0)


def _trimmed(rounds: Floats, deadline: int | None) -> Floats:
    """Up to the deadline, or else to the last round in which anything happened."""
    moves = np.flatnonzero(np.diff(rounds, axis=0).any(axis=1))
    last = moves.max(initial=-1) + 1 if deadline is None else min(deadline, LAST_ROUND)
    return rounds[np.minimum(np.arange(last + 1), len(rounds) - 1)]
