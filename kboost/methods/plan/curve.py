"""Reach against budget."""

from dataclasses import replace

import numpy as np

from kboost.methods.plan.planning import Planning
from kboost.methods.plan.prices import Purchase
from kboost.methods.plan.search import best_purchase, spreads_of
from kboost.model.plan import CurvePoint, Plan
from kboost.model.progress import Progress, part_of

SHARES = (0.125, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0)  # of the budget
EFFORT = 0.2


def budget_curve(planning: Planning, plan: Plan, progress: Progress) -> list[CurvePoint]:
    """The furthest spread for budgets from 0 to twice the plan's, whether it pays or not."""
    own = planning.purchase_in(plan)
    budgets = {share * plan.budget for share in SHARES}
    purchases, budgets_known = {0.0: Purchase()} if plan.budget else {}, {}
    if not plan.hedge:  # the plan is then the best for what it spends
        budgets_known = {plan.budget if plan.revenue is None else plan.cost: own}
    start = Purchase()
    for done, budget in enumerate(todo := sorted(budgets | set(budgets_known))):
        part = part_of(progress, 0.9 * done / len(todo), 0.9 * (done + 1) / len(todo))
        spending = planning.on_terms(budget=budget, revenue=None, hedge=False)
        start = budgets_known.get(budget) or best_purchase(spending, part, EFFORT, [start])
        purchases[budget] = start
    spreads = spreads_of(planning, [own, *purchases.values()], part_of(progress, 0.9, 1))[1:]
    points: list[CurvePoint] = []
    for (budget, purchase), spread in zip(purchases.items(), spreads, strict=True):
        cost = planning.on_terms(budget=budget).cost(purchase)
        estimate = plan.spread if purchase is own else spread.estimate()
        points.append(CurvePoint(budget, cost, estimate, *map(len, purchase)))
    return _rising(points, [purchase is own for purchase in purchases.values()])


def _rising(points: list[CurvePoint], fixed: list[bool]) -> list[CurvePoint]:
    """More money can always buy what less could. No point before the plan's own lies above it."""
    ceiling = np.inf
    for place in reversed(range(len(points))):
        ceiling = points[place].spread.mean if fixed[place] else ceiling
        if (spread := points[place].spread).mean > ceiling:
            lowered = replace(spread, mean=ceiling, low=min(spread.low, ceiling))
            points[place] = replace(points[place], spread=lowered)
    for place in range(1, len(points)):
        if points[place].spread.mean < points[place - 1].spread.mean:
            points[place] = replace(points[place - 1], budget=points[place].budget)
    return points
