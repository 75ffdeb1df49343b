"""The best of several plans for a goal, on the same fresh cascades."""

from collections.abc import Sequence

import numpy as np

from kboost.methods.choose.halving import SimulatedCampaign, first_runs, least_loss
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.searches.goal import Goal
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, part_of


def best_of(
    goal: Goal, purchases: Sequence[Purchase], work: float, purpose: object, progress: Progress
) -> tuple[int, Floats]:
    """Return the place of the best, the first if they tie, and its regret in each case.

    `work` is about what each plan gets in each case, though the better ones get more.
    """
    progress = part_of(progress, 0, 0, "Comparing plans")
    prices = goal.planning.prices
    cases = range(len(goal.cases))
    # A hedge's best plans meet the same cascades, as chance would otherwise swamp the regrets.
    plans = [[*purchases, *goal.best_plans[case : case + 1]] for case in cases]
    trials = [
        [SimulatedCampaign(goal.cases[case].context, *plan, purpose) for plan in plans[case]]
        for case in cases
    ]
    runs = [first_runs(row, work) for row in trials]
    regrets = np.zeros((len(purchases), len(cases)))

    def net(case: int, place: int, factor: float) -> float:
        plan, trial = plans[case][place], trials[case][place]
        spread = trial.spread(int(factor * runs[case]), progress)
        cost = prices.each(plan).sum() + prices.redeem[plan.boosts] @ trial.chances(plan.boosts)
        return float(spread - goal.break_even * cost)

    def largest_regrets(places: Ints, factor: float) -> Floats:
        nets = np.array([[net(case, place, factor) for case in cases] for place in places])
        best_nets = np.array([net(case, -1, factor) for case in cases]) if goal.is_hedge else None
        regrets[places] = goal.regrets(nets, best_nets)
        return np.asarray(regrets[places].max(axis=1))

    best = least_loss(len(purchases), largest_regrets)
    return best, regrets[best]
