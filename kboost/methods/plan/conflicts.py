"""Why no plan can be made: the budget buys nothing, or some rules cannot hold together."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kboost.methods.plan.buying.limits import Limit
from kboost.methods.plan.buying.rules import ROUNDING, Rules
from kboost.methods.plan.planning import Planning
from kboost.model.arrays import Floats
from kboost.model.errors import InputError
from kboost.text.amounts import money
from kboost.text.names import listed

LIMITS_SHOWN = 8
MOST_TESTED_SINGLY = 30  # each test solves an integer program
BUDGET_RANGE = 4  # offers are considered for this many times the money that the rules name


def require_a_plan(planning: Planning) -> None:
    """Refuse terms under which no campaign can start, nothing can be bought, or no plan is allowed.

    Rules on coupons that are paid on redemption can be judged only after a search.
    """
    if not planning.pays_on_redemption and not _can_hold(planning.rules):
        raise conflict_in(planning)
    if not planning.rules.required.size:
        _require_a_purchase(planning)


def conflict_in(planning: Planning) -> InputError:
    """Name the limits that cannot hold together, and a budget that would do.

    Coupons that are paid on redemption are priced as in the plan that buys only what it must.
    """
    required = planning.rules.required
    rules = planning.priced(required, planning.estimated_rules(required))
    if _can_hold(rules):
        words = listed([limit.words for limit in rules.limits], LIMITS_SHOWN)
        return InputError(
            f"No plan was found that keeps all of these: {words}. They leave too little room. "
            "Loosen one of them."
        )
    conflict = _smallest_conflict(rules)
    words = listed([limit.words for limit in conflict], LIMITS_SHOWN)
    if len(conflict) > 1:
        fault = f"These rules cannot all hold: {words}."
    else:
        fault = f"This rule cannot hold, as too little there can be bought: {words}."
    budget = _budget_that_would_do(rules)
    if budget is None:
        return InputError(f"{fault} No other budget would do: loosen a rule.")
    about = "about " if planning.pays_on_redemption else ""
    return InputError(f"{fault} A budget of {about}{money(budget)} would do.")


def _require_a_purchase(planning: Planning) -> None:
    problem, terms, prices = planning.context.problem, planning.terms, planning.prices
    if not problem.can_start and terms.seed_cost is None:
        raise InputError("A campaign needs seeds. Name some, or give a price for buying them.")
    if not problem.can_start and terms.max_seeds == 0:
        raise InputError("A campaign needs seeds, but at most 0 may be bought. Name some.")
    cheapest = {"seed": prices.seed[problem.eligible & ~problem.is_seed].min(initial=np.inf)}
    if problem.can_start:
        is_useless = problem.starts_for_sure & (problem.variant == "receptive")
        cheapest["boost"] = prices.boost[problem.eligible & ~is_useless].min(initial=np.inf)
    price, action = min((float(price), action) for action, price in cheapest.items())
    if price == np.inf:
        raise InputError(
            f"Nobody who may be chosen has a price as a {' or a '.join(cheapest)}, so the budget "
            "buys nothing."
        )
    if price > terms.budget * (1 + ROUNDING):
        need = "" if problem.can_start else ", and a campaign needs one"
        raise InputError(
            f"A budget of {money(terms.budget)} buys nothing: the cheapest {action} costs "
            f"{money(price)}{need}."
        )


def _can_hold(rules: Rules) -> bool:
    return rules.best(*np.split(_savings(rules), 2)) is not None


def _savings(rules: Rules) -> Floats:
    """Return the gains with which the best purchase is the cheapest."""
    return np.where(rules.available, -rules.mean_prices, -np.inf)


def _smallest_conflict(rules: Rules) -> list[Limit]:
    """Drop whole rules, and then single limits, for as long as the rest still cannot hold.

    The budget goes first, so that it is named only if no conflict remains without it.
    """
    conflict = list(rules.limits)
    for term in dict.fromkeys(limit.term for limit in rules.limits):
        rest = [limit for limit in conflict if limit.term != term]
        if not _can_hold(_only(rules, rest)):
            conflict = rest
    if len(conflict) <= MOST_TESTED_SINGLY:
        for dropped in reversed(conflict.copy()):
            rest = [limit for limit in conflict if limit is not dropped]
            if not _can_hold(_only(rules, rest)):
                conflict = rest
    return conflict


def _only(rules: Rules, limits: Sequence[Limit]) -> Rules:
    """The first limit must be a budget, so one without end stands in for it."""
    budget = rules.limits[0]
    if budget not in limits:
        limits = [replace(budget, bound=np.inf, is_share=False), *limits]
    return rules.with_limits(limits)


def _budget_that_would_do(rules: Rules) -> float | None:
    """Find the least larger budget under which all limits can hold, or else the largest smaller.

    The budget becomes one more unknown of the integer program, since limits can be shares of it.
    """
    gains = _savings(rules)
    gains[rules.required.offers(rules.people)] = np.inf
    floors = np.maximum(rules.least[rules.is_money], 0).sum()
    unit = rules.budget + floors + rules.cost(rules.required)
    _, knapsack = rules.knapsack(gains, np.full(rules.membership.shape[1], BUDGET_RANGE * unit))

    # The unknown is the change in the budget, in `unit`s. It moves each bound that is a share.
    shifts = unit * np.array([limit.bound * limit.is_share for limit in rules.limits])
    is_offer = np.append(np.ones(len(knapsack.gains), np.bool_), False)
    for direction, most_change in ((1, np.inf), (-1, rules.budget / unit)):
        with_budget = replace(
            knapsack,
            gains=np.where(is_offer, -1e-12, -1.0),
            usage=np.column_stack([knapsack.usage, -direction * shifts]),
        )
        parts = with_budget.solve(whole=is_offer, upper=np.where(is_offer, 1, most_change))
        if parts is not None:
            budget = rules.budget + direction * unit * parts[-1]
            buys_anything = rules.required.size > 0 or (parts[:-1] > 0.5).any()
            return _rounded(rules, budget, direction) if buys_anything else None
    return None


def _rounded(rules: Rules, budget: float, direction: int) -> float:
    """Round to whole units, or else to cents, in the direction in which the rules hold."""
    for step in (1, 0.01):
        rounded = direction * step * math.ceil(direction * budget / step - 1e-3)
        if abs(rounded - budget) < 0.01 * budget and _can_hold(replace(rules, budget=rounded)):
            return rounded
    return budget
