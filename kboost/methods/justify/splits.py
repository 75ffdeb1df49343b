"""What a budget achieves with more or less of it on seeds, at the plan's own prices and rules."""

import numpy as np

from kboost.methods.justify.alternatives import alternatives_to
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.search import best_for_splits
from kboost.model.plan import Plan, Rival
from kboost.model.progress import Progress, part_of

SHARES = (0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1)  # of the money, on seeds
THIS_PLAN = "This plan"


def splits_of(planning: Planning, plan: Plan, progress: Progress) -> list[Rival]:
    """Return the plan and the best found for other spends on seeds, the smallest spend first."""
    money = min(plan.budget, 2 * plan.cost)  # a plan for net gain can leave most of its budget
    spends = np.array(SHARES) * money
    if not plan.hedge:  # the plan is the best that is known for its own split
        inner = spends[1:-1]
        spends = np.setdiff1d(spends, inner[abs(inner - plan.seed_spend) < SHARES[1] * money / 2])
    found = best_for_splits(
        planning.on_terms(hedge=False), spends.tolist(), part_of(progress, 0, 0.8)
    )
    named = [] if plan.hedge else [(THIS_PLAN, planning.purchase_in(plan))]
    named += [("Another split", purchase) for purchase in found if purchase is not None]
    by_spend: dict[float, Rival] = {}
    for split in alternatives_to(planning, plan, named, part_of(progress, 0.8, 1)):
        by_spend.setdefault(split.seed_spend, split)
    return [by_spend[spend] for spend in sorted(by_spend)]
