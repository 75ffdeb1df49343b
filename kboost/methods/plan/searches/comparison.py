"""The best of several plans on the same fresh cascades, by successive halving."""

from collections.abc import Sequence

import numpy as np

from kboost.engine.diffusion.cascades import BEFORE, WORK, launched, run_cascades
from kboost.engine.diffusion.simulation import PROBE_RUNS, extend
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.searches.goal import Goal
from kboost.model.arrays import Floats
from kboost.model.progress import Progress, part_of

MIN_RUNS, MAX_RUNS = 48, 5000  # in the first round
GROWTH = 2.5  # of the runs, from round to round


def best_of(
    goal: Goal, purchases: Sequence[Purchase], work: float, purpose: object, progress: Progress
) -> tuple[int, Floats]:
    """Return the place of the best, the first if they tie, and its regret in each case.

    `work` is about what each plan gets, though the better ones get more.
    """
    progress = part_of(progress, 0, 0, "Comparing plans")
    trials = [[_Trial(case, purchase, purpose) for case in goal.cases] for purchase in purchases]
    # A hedge's best plans meet the same cascades, as chance would otherwise swamp the regrets.
    references = [_Trial(*pair, purpose) for pair in zip(goal.cases, goal.best_plans, strict=False)]
    work_each = np.mean([[trial.work_each for trial in row] for row in trials], axis=0)
    runs = np.clip(work / work_each / 2, MIN_RUNS, MAX_RUNS)

    def nets(row: Sequence[_Trial]) -> Floats:
        measured = [
            trial.outcome(int(each), progress) for trial, each in zip(row, runs, strict=True)
        ]
        return np.array([spread - goal.break_even * cost for spread, cost in measured])

    remaining = np.arange(len(purchases))
    while True:
        best_nets = nets(references) if references else None
        regrets = goal.regrets(np.array([nets(trials[place]) for place in remaining]), best_nets)
        order = np.argsort(regrets.max(axis=1), kind="stable")
        if len(remaining) <= 2:
            return int(remaining[order[0]]), regrets[order[0]]
        remaining = remaining[order[: max(2, len(remaining) // 2)]]
        runs = GROWTH * runs


class _Trial:
    """Runs one plan in one case, on more and more cascades."""

    def __init__(self, case: Planning, purchase: Purchase, purpose: object) -> None:
        self._case = case
        self._purchase = purchase
        graph = case.context.graph
        stream = case.context.stream("plan", "comparison", purpose)
        boosts = purchase.boosts + graph.helper_offset
        self._campaign = launched(graph, purchase.seeds, boosts, stream)
        self._tally = run_cascades(self._campaign, 0, PROBE_RUNS)
        self._runs = PROBE_RUNS
        self.work_each = self._tally.totals[WORK] / PROBE_RUNS

    def outcome(self, runs: int, progress: Progress) -> tuple[float, float]:
        """Return the mean spread and the mean spend."""
        context, prices = self._case.context, self._case.prices
        extend(self._campaign, self._tally, self._runs, runs, context.workers, progress)
        self._runs = runs
        spread = context.graph.sure_value + self._tally.totals[BEFORE] / runs
        boosts = self._purchase.boosts
        chances = np.maximum(self._tally.reached[boosts] / runs, context.graph.is_certain[boosts])
        return spread, prices.each(self._purchase).sum() + prices.redeem[boosts] @ chances
