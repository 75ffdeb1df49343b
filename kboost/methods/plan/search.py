"""Which search serves a plan, and the hedge that is built on several."""

from collections.abc import Sequence

import numpy as np

from kboost.methods import tuning
from kboost.methods.compiling import compile_once
from kboost.methods.context import Context
from kboost.methods.measure.paired import Spread, spreads_along, usual_runs
from kboost.methods.plan.cases import cases_for
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.prices import Prices
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.searches.goal import Goal
from kboost.methods.plan.searches.small import SmallSearch, is_small
from kboost.methods.plan.searches.splits import SplitSearch
from kboost.model.options import Terms
from kboost.model.progress import Progress, in_parts, part_of

MOST_POLISHED = 16  # purchases; a longer plan would leave its shortlist too little room


def best_purchase(
    planning: Planning, progress: Progress, effort: float = 1.0, starts: Sequence[Purchase] = ()
) -> Purchase | None:
    """Return None if no allowed plan is found. It at least matches the allowed `starts`."""
    if not planning.terms.hedge:
        return _search(Goal([planning]), effort, starts, progress)
    effort *= tuning.SIDE_EFFORT
    goal = _hedged_goal(planning, effort, part_of(progress, 0, 0.4))
    if goal is None:
        return None
    return _search(goal, effort, [*starts, *goal.best_plans], part_of(progress, 0.4, 1))


def best_for_splits(
    planning: Planning, seed_spends: Sequence[float], progress: Progress
) -> list[Purchase | None]:
    """Return a plan for each sum of money that may go on seeds, or None where none is allowed."""
    compile_once(_load_splits, progress=progress, diffusion=planning.context.problem.diffusion)
    search = SplitSearch(Goal([planning]), tuning.effort_of(planning.context.options))
    return search.for_seed_spends(seed_spends, progress)


def spreads_of(
    planning: Planning, purchases: Sequence[Purchase], progress: Progress
) -> list[Spread]:
    """Score plans on the same fresh cascades, as many as the first purchase needs."""
    distinct = {purchase.key: purchase for purchase in purchases}
    runs = planning.context.options.runs
    spreads = {}
    for purchase, part in in_parts(progress, list(distinct.values())):
        context = planning.launched(purchase)
        runs = runs or usual_runs(context)
        by_length = spreads_along(context, purchase.boosts[:0], {0}, "plans", runs, part)
        spreads[purchase.key] = by_length[0]
    return [spreads[purchase.key] for purchase in purchases]


def _hedged_goal(planning: Planning, effort: float, progress: Progress) -> Goal | None:
    """Find the best plan in each case, from which the regrets are counted."""
    unhedged = planning.on_terms(hedge=False)
    weighted = [
        (unhedged.in_case(case), case.weight)
        for case in cases_for(planning.network, planning.context.options)
    ]
    weighted.sort(key=lambda pair: pair[0] is not unhedged)
    cases, weights = zip(*weighted, strict=True)
    break_even = Goal([unhedged]).break_even
    best_plans: list[Purchase] = []
    best_nets = []
    for case, part in in_parts(progress, cases):
        # Where the rules cannot hold in another case, the plan for the assumed one stands in.
        purchase = best_purchase(case, part, effort) or next(iter(best_plans), None)
        if purchase is None:
            return None
        [spread] = spreads_of(case, [purchase], part_of(part, 1, 1))
        best_plans.append(purchase)
        best_nets.append(spread.mean - break_even * case.cost(purchase))
    return Goal(cases, weights, best_plans, np.array(best_nets))


def _search(
    goal: Goal, effort: float, starts: Sequence[Purchase], progress: Progress
) -> Purchase | None:
    planning = goal.planning
    if not planning.rules.offered.size:
        return Purchase() if planning.rules.allows(Purchase()) else None
    effort *= tuning.effort_of(planning.context.options)
    diffusion = planning.context.problem.diffusion
    small_search = None
    if is_small(goal):
        compile_once(_load_small, progress=progress, diffusion=diffusion)
        small_search = SmallSearch(goal, effort)
        if small_search.sees_every_offer and (best := small_search.run(starts, progress)):
            return best

    compile_once(_load_splits, progress=progress, diffusion=diffusion)
    share = 1 if small_search is None else 0.5
    best = SplitSearch(goal, effort).run(starts, part_of(progress, 0, share))
    if small_search is None or best is None or best.size > MOST_POLISHED:
        return best
    return small_search.run([best], part_of(progress, share, 1)) or best


def _load_small(context: Context, progress: Progress) -> None:
    """Run the search once on a miniature problem, so that its kernels are compiled."""
    SmallSearch(_miniature_goal(context), 0.01).run([], progress)


def _load_splits(context: Context, progress: Progress) -> None:
    SplitSearch(_miniature_goal(context), 0.001).run([], progress)


def _miniature_goal(context: Context) -> Goal:
    terms = Terms(budget=2, seed_cost=1, boost_cost=0.5)
    network = context.problem.network
    return Goal([Planning(network, context, terms, Prices.of(context.problem, terms))])
