"""Which search serves a plan, and the hedge that is built on several."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kboost.methods.choose.ascent import effort_of
from kboost.methods.compiling import compile_once
from kboost.methods.context import Context
from kboost.methods.measure.paired import Spread, spreads_along, usual_runs
from kboost.methods.plan.goal import Goal
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.prices import Prices, Purchase
from kboost.methods.plan.small import has_few_offers, is_small, polished, search_small
from kboost.methods.plan.split import SplitSearch
from kboost.model.progress import Progress, part_of

SCALES = (0.5, 1.0, 2.0)  # of the assumed probabilities
HEDGE_EFFORT = 0.5  # for each of the scales


def best_purchase(
    planning: Planning, progress: Progress, effort: float = 1.0, starts: Sequence[Purchase] = ()
) -> Purchase:
    """`starts` are plans within the budget that the answer should at least match."""
    if not planning.terms.hedge:
        return _search(_goal_of(planning), effort, starts, progress)
    effort *= HEDGE_EFFORT
    scaled = [planning.on_terms(hedge=False).scaled(scale) for scale in SCALES]
    goal, rivals, best = _goal_of(planning), [], []
    for done, each in enumerate(scaled):
        part = part_of(progress, done / 6, (done + 1) / 6)
        rivals.append(best_purchase(each, part, effort))
        spread = spreads_of(each, rivals[-1:], part_of(part, 1, 1))[0].mean
        best.append(spread - goal.break_even * planning.cost(rivals[-1]))
    goal = replace(goal, contexts=tuple(each.context for each in scaled), best=tuple(best))
    return _search(goal, effort, [*starts, *rivals], part_of(progress, 0.5, 1))


def spreads_of(
    planning: Planning, purchases: Sequence[Purchase], progress: Progress
) -> list[Spread]:
    """On the same fresh cascades, as many as the first purchase needs."""
    distinct = {id(purchase): purchase for purchase in purchases}
    spreads, runs = {}, planning.context.options.runs
    for done, (key, purchase) in enumerate(distinct.items()):
        context = planning.launched(purchase)
        runs = runs or usual_runs(context)
        part = part_of(progress, done / len(distinct), (done + 1) / len(distinct))
        spreads[key] = spreads_along(context, purchase.boosts[:0], {0}, "plans", runs, part)[0]
    return [spreads[id(purchase)] for purchase in purchases]


def _load(context: Context, small: bool, progress: Progress) -> None:
    """Run the kernels of a search once, so that they are compiled."""
    ones = np.ones(context.problem.network.n)
    goal = Goal((context,), Prices(ones, ones / 2, []).on_offer(context.problem, 2), 2, 0)
    if small:
        search_small(goal, 0.01, progress)
    else:
        SplitSearch(goal, 0.001).run([], progress)


def _goal_of(planning: Planning) -> Goal:
    context, terms = planning.context, planning.terms
    prices = planning.prices.on_offer(context.problem, terms.budget)
    return Goal((context,), prices, terms.budget, 1 / (terms.revenue or np.inf))


def _search(goal: Goal, effort: float, starts: Sequence[Purchase], progress: Progress) -> Purchase:
    if not any(map(len, goal.prices.offered)):
        return Purchase()
    effort *= effort_of(goal.contexts[0].options)
    small, diffusion = is_small(goal), goal.contexts[0].problem.diffusion
    if small:
        compile_once(_load, True, progress=progress, diffusion=diffusion)
        if has_few_offers(goal):
            return search_small(goal, effort, progress)
    compile_once(_load, False, progress=progress, diffusion=diffusion)
    share = 0.5 if small else 1
    purchase = SplitSearch(goal, effort).run(list(starts), part_of(progress, 0, share))
    return polished(goal, purchase, effort, part_of(progress, share, 1)) if small else purchase
