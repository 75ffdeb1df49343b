"""The best of several campaigns on the same fresh cascades, by successive halving."""

from collections.abc import Callable, Sequence

import numpy as np

from kboost.engine.diffusion.cascades import BEFORE, WORK, launched, run_cascades
from kboost.engine.diffusion.simulation import PROBE_RUNS, extend
from kboost.methods.context import Context
from kboost.methods.measure.scoring import exact_activation
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, part_of

MIN_RUNS, MAX_RUNS = 48, 20_000  # in the first round
GROWTH = 2.5  # of the runs, from round to round


class SimulatedCampaign:
    """Runs further seeds and boosts on more and more cascades, which `purpose` decides."""

    def __init__(self, context: Context, seeds: Ints, boosts: Ints, purpose: object) -> None:
        self._context = context
        stream = context.stream("comparison", purpose)
        self._campaign = launched(
            context.graph, seeds, boosts + context.graph.helper_offset, stream
        )
        self._tally = run_cascades(self._campaign, 0, PROBE_RUNS)
        self._runs = PROBE_RUNS
        self.work_each = self._tally.totals[WORK] / PROBE_RUNS

    def spread(self, runs: int, progress: Progress) -> float:
        """Return the mean spread, after running on up to so many cascades."""
        extend(self._campaign, self._tally, self._runs, runs, self._context.workers, progress)
        self._runs = runs
        return float(self._context.graph.sure_value + self._tally.totals[BEFORE] / runs)

    def chances(self, people: Ints) -> Floats:
        """Return how often these people were reached so far."""
        shares = self._tally.reached[people] / self._runs
        return np.maximum(shares, self._context.graph.is_certain[people])


def load_comparing(context: Context, progress: Progress) -> None:
    """Run the kernel of cascades once, so that it is compiled."""
    nobody = context.problem.seeds[:0]
    SimulatedCampaign(context, nobody, nobody, "loading")


def first_runs(trials: Sequence[SimulatedCampaign], work: float) -> float:
    """Return the runs of the first round, if `work` is about what each trial should get."""
    work_each = np.mean([trial.work_each for trial in trials])
    return float(np.clip(work / work_each / 2, MIN_RUNS, MAX_RUNS))


def least_loss(count: int, losses: Callable[[Ints, float], Floats]) -> int:
    """Return the place of the best, or the first of those that tie.

    `losses` measures those at some places, with a factor on the first round's runs.
    """
    remaining = np.arange(count)
    factor = 1.0
    while True:
        ranked = remaining[np.argsort(losses(remaining, factor), kind="stable")]
        if len(ranked) <= 2:
            return int(ranked[0])
        remaining = np.sort(ranked[: max(2, len(ranked) // 2)])
        factor *= GROWTH


def best_boosts_among(
    context: Context, sets: Sequence[Ints], work: float, purpose: object, progress: Progress
) -> int:
    """Return the place of the best set of people to boost, by exact values where there are any."""
    places = {frozenset(sets[place].tolist()): place for place in reversed(range(len(sets)))}
    distinct = sorted(places.values())
    if len(distinct) == 1:
        return 0
    if exact := exact_activation(context):
        spreads = np.array([exact(sets[place]) @ context.problem.values for place in distinct])
        return distinct[int(np.argmax(spreads >= spreads.max() * (1 - 1e-9)))]

    progress = part_of(progress, 0, 0, "Comparing sets")
    trials = [
        SimulatedCampaign(context, sets[place][:0], sets[place], purpose) for place in distinct
    ]
    runs = first_runs(trials, work)

    def losses(places: Ints, factor: float) -> Floats:
        return np.array([-trials[place].spread(int(factor * runs), progress) for place in places])

    return distinct[least_loss(len(trials), losses)]
