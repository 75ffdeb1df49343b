"""Reach against budget."""

from dataclasses import replace

from kboost.methods import tuning
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.scoring import scored_plan
from kboost.methods.plan.search import best_purchase, spreads_of
from kboost.model.plan import CurvePoint, Plan
from kboost.model.progress import Progress, in_parts, part_of

SHARES = (0, 0.125, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0)  # of the budget
NEARLY_ALL = 0.95  # a plan that spends this much of a budget may have been held back by it


def budget_curve(planning: Planning, plan: Plan, progress: Progress) -> list[CurvePoint]:
    """Find the furthest spread for budgets from 0 to twice the plan's, whether it pays or not.

    A budget under which the rules cannot hold has no point. A hedge changes nothing here.
    """
    planning = planning.on_terms(hedge=False)
    if plan.hedge:
        plan = _unhedged(planning, plan, part_of(progress, 0, 0.1))
    own = planning.purchase_in(plan)

    # A plan with the highest net return is also the best for what it spends.
    own_budget = plan.budget if plan.revenue is None else plan.cost
    known = {own_budget: own}
    if plan.revenue is not None:
        known |= _peak_beyond(planning, own, part_of(progress, 0.1, 0.2))

    purchases: dict[float, Purchase] = {}
    budgets = sorted({share * plan.budget for share in SHARES} | known.keys())
    for budget, part in in_parts(part_of(progress, 0.2, 0.9), budgets):
        spending = planning.on_terms(budget=budget, revenue=None)
        starts = list(purchases.values())[-1:]
        purchase = known.get(budget) or best_purchase(spending, part, tuning.SIDE_EFFORT, starts)
        if purchase is not None:
            purchases[budget] = purchase

    _, *spreads = spreads_of(planning, [own, *purchases.values()], part_of(progress, 0.9, 1))
    points = [
        CurvePoint(
            budget=budget,
            cost=planning.on_terms(budget=budget).cost(purchase),
            spread=plan.spread if purchase.key == own.key else spread.estimate(),
            seeds=len(purchase.seeds),
            boosts=len(purchase.boosts),
            is_plan=budget == own_budget,
        )
        for (budget, purchase), spread in zip(purchases.items(), spreads, strict=True)
    ]
    # A floor that is a share of the budget can forbid a plan that less money allowed.
    can_fall = any(limit.is_floor and limit.is_share for limit in planning.rules.limits)
    return points if can_fall else _rising(points, plan, own_budget)


def _unhedged(planning: Planning, hedged: Plan, progress: Progress) -> Plan:
    purchase = best_purchase(planning, part_of(progress, 0, 0.9))
    return scored_plan(planning, purchase, part_of(progress, 0.9, 1)) if purchase else hedged


def _peak_beyond(planning: Planning, own: Purchase, progress: Progress) -> dict[float, Purchase]:
    """Return the plan with the best net return by its cost, if that is up to twice the budget."""
    budget = planning.terms.budget
    doubled = planning.on_terms(budget=2 * budget)
    best_net_return = best_purchase(doubled, progress, starts=[own])
    if best_net_return is None:
        return {}
    cost = doubled.cost(best_net_return)
    return {cost: best_net_return} if budget < cost < NEARLY_ALL * 2 * budget else {}


def _rising(points: list[CurvePoint], plan: Plan, own_budget: float) -> list[CurvePoint]:
    """More money can buy what less could, so a dip is chance, as is a lead over the plan."""
    ceiling = plan.spread.mean
    rising: list[CurvePoint] = []
    for point in points:
        if point.budget < own_budget and point.spread.mean > ceiling:
            lowered = replace(point.spread, mean=ceiling, low=min(point.spread.low, ceiling))
            point = replace(point, spread=lowered)
        if rising and point.spread.mean < rising[-1].spread.mean:
            point = replace(rising[-1], budget=point.budget, is_plan=False)
        rising.append(point)
    return rising
