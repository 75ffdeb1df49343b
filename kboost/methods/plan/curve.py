"""Reach against budget."""

from dataclasses import replace

from kboost.methods.plan.planning import Planning
from kboost.methods.plan.prices import Purchase
from kboost.methods.plan.search import best_purchase, spreads_of
from kboost.model.plan import CurvePoint, Plan
from kboost.model.progress import Progress, part_of

SHARES = (0, 0.125, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0)  # of the budget
EFFORT = 0.25
NEARLY_ALL = 0.95  # a plan that spends this much of a budget may have been held back by it


def budget_curve(planning: Planning, plan: Plan, progress: Progress) -> list[CurvePoint]:
    """The furthest spread for budgets from 0 to twice the plan's, whether it pays or not."""
    own, planning = planning.purchase_in(plan), planning.on_terms(hedge=False)
    purchases = _known(planning, plan, own, part_of(progress, 0, 0.15))
    budgets, start = sorted({share * plan.budget for share in SHARES} | {*purchases}), Purchase()
    for done, budget in enumerate(budgets):
        if budget not in purchases:
            part = part_of(
                part_of(progress, 0.15, 0.9), done / len(budgets), (done + 1) / len(budgets)
            )
            spending = planning.on_terms(budget=budget, revenue=None)
            purchases[budget] = best_purchase(spending, part, EFFORT, [start])
        start = purchases[budget]
    chosen = [purchases[budget] for budget in budgets]
    spreads = spreads_of(planning, [own, *chosen], part_of(progress, 0.9, 1))[1:]
    points = [
        CurvePoint(
            budget,
            planning.on_terms(budget=budget).cost(purchase),
            plan.spread if purchase is own else spread.estimate(),
            *map(len, purchase),
        )
        for budget, purchase, spread in zip(budgets, chosen, spreads, strict=True)
    ]
    return _rising(points, max((at for at, p in enumerate(chosen) if p is own), default=0))


def _known(
    planning: Planning, plan: Plan, own: Purchase, progress: Progress
) -> dict[float, Purchase]:
    """By budget. A plan with the highest net return is also the best for what it spends."""
    known = {}
    if not plan.hedge:
        known[plan.budget if plan.revenue is None else plan.cost] = own
    if plan.revenue is not None:
        doubled = planning.on_terms(budget=2 * plan.budget)
        richest = best_purchase(doubled, progress, starts=[own])
        if (cost := doubled.cost(richest)) < NEARLY_ALL * 2 * plan.budget:
            known |= {cost: richest} if plan.hedge or cost > plan.budget else {}
    return known


def _rising(points: list[CurvePoint], own: int) -> list[CurvePoint]:
    """More money can always buy what less could. No point before the plan's `own` lies above it."""
    ceiling = points[own].spread.mean
    for place, point in enumerate(points[:own]):
        if point.spread.mean > ceiling:
            lowered = replace(point.spread, mean=ceiling, low=min(point.spread.low, ceiling))
            points[place] = replace(point, spread=lowered)
    for place in range(1, len(points)):
        if points[place].spread.mean < points[place - 1].spread.mean:
            points[place] = replace(points[place - 1], budget=points[place].budget)
    return points
