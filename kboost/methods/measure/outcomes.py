"""What a mean hides: how single campaigns end, and which groups are reached."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from kboost.engine.diffusion.cascades import WORK, campaign_of, run_cascades, spreads_in_each
from kboost.engine.diffusion.simulation import PROBE_RUNS
from kboost.engine.runtime.workers import split
from kboost.methods.context import Context
from kboost.methods.measure.paired import BATCHES, Spread, usual_runs
from kboost.methods.measure.scoring import exact_activation
from kboost.model.arrays import Ints
from kboost.model.attributes import attribute_cells, groups_of
from kboost.model.plan import Outcomes
from kboost.model.progress import Progress, part_of
from kboost.model.results import BoostResult, CampaignResult, Estimate, Group

MIN_RUNS, MAX_RUNS, OUTCOME_WORK = 100, 600, 2_000_000


def single_outcomes(context: Context, progress: Progress) -> Outcomes:
    """Of the context's seeds, with whatever boosts are in place."""
    problem = context.problem
    campaign = campaign_of(context.graph, problem.seeds[:0], context.stream("outcomes"))
    work = run_cascades(campaign, 0, PROBE_RUNS).totals[WORK] / PROBE_RUNS
    runs = int(np.clip(OUTCOME_WORK / work, MIN_RUNS, MAX_RUNS))
    ranges = split(0, runs, work, problem.network.n)
    parts = context.workers.map(
        spreads_in_each, campaign, ranges, progress, "Playing single campaigns"
    )
    spreads = context.graph.sure_value + np.concatenate(list(parts))
    return Outcomes(*np.quantile(spreads, (0.1, 0.5, 0.9), method="inverted_cdf").tolist())


def check_groups(context: Context, attribute: str | None) -> None:
    """Refuse an unknown attribute before any work is done."""
    if attribute is not None:
        attribute_cells(context.problem.network, attribute)


def with_groups(
    context: Context, result: BoostResult, attribute: str | None, progress: Progress
) -> BoostResult:
    """The last step of a call, if it was asked for."""
    if attribute is None:
        return result
    groups = reach_by_group(context, result, attribute, part_of(progress, 1, 1))
    return replace(result, groups=groups)


def reach_by_group(
    context: Context, result: CampaignResult, attribute: str, progress: Progress
) -> list[Group]:
    """The share of each group's people that is reached, the largest group first.

    The context's own seeds are ignored. Shares count people, whatever their values. Customers
    are not counted, and a group of only customers is left out.
    """
    problem, network = context.problem, context.problem.network
    names, member = groups_of(network, attribute)
    seeds, boosted = network.nodes_of(result.seeds), network.nodes_of(result.boosted)
    bought = network.nodes_of(result.bought_seeds)
    problems = (problem.with_seeds(np.setdiff1d(seeds, bought)), problem.with_seeds(seeds))
    problems = (problems[0], problems[1].after_boosting(boosted))
    tally = partial(np.bincount, minlength=len(names))
    people, chosen = tally(member[~problem.is_customer]), tally(member[np.union1d(bought, boosted)])
    before, after = (
        _shares(context.on(each.as_it_stands()), member, np.maximum(people, 1), progress)
        for each in problems
    )
    return [
        Group(name, int(people[at]), after[at], before[at], int(chosen[at]))
        for at, name in enumerate(names)
        if people[at]
    ]


def _shares(context: Context, member: Ints, people: Ints, progress: Progress) -> list[Estimate]:
    problem, graph = context.problem, context.graph
    counts = ~problem.is_customer
    if exact := exact_activation(context):
        shares = np.bincount(member, exact(problem.seeds[:0]) * counts) / people
        return [Estimate.exactly(min(share, 1)) for share in shares]
    runs = context.options.runs or usual_runs(context)
    cuts = np.linspace(0, runs, min(BATCHES, runs) + 1).astype(np.int64)
    campaign = campaign_of(graph, problem.seeds[:0], context.stream("score"))
    ranges, sizes = list(pairwise(cuts.tolist())), np.diff(cuts)
    tallies = context.workers.map(run_cascades, campaign, ranges, progress, "Counting by group")
    reached = [np.bincount(member, tally.reached * counts) for tally in tallies]
    batches = np.array(reached) / sizes[:, None]
    least, most = (
        np.bincount(member[nodes], counts[nodes], minlength=len(people)) / people
        for nodes in (graph.seeds, graph.reachable)
    )
    return [
        Spread(least[at] + batches[:, at] / size, sizes, least[at], most[at], False).estimate()
        for at, size in enumerate(people)
    ]
