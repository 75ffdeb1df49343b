"""Why a plan buys each seed and boost: what it would lose without that one alone."""

from functools import partial
from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion import leave_one_out
from kboost.engine.diffusion.cascades import campaign_in_rounds
from kboost.engine.diffusion.simulation import PROBE_RUNS, score_interval
from kboost.engine.runtime.workers import split
from kboost.methods.measure.scoring import exact_activation
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.purchase import Purchase
from kboost.model.arrays import Floats
from kboost.model.plan import Plan, Reason
from kboost.model.progress import Progress
from kboost.model.results import Estimate
from kboost.text.amounts import percent, significant

# More work narrows the intervals. This much keeps the reasons cheap beside the search.
WORK = 10_000_000  # tosses
MIN_RUNS, MAX_RUNS = 200, 20_000
MAX_EXACT_PURCHASES = 30  # each takes an exact computation of its own
_ROUNDING = 1e-12


class _Figures(NamedTuple):
    """Each has an entry for every bought seed, and then for every boost."""

    lost: Floats  # rows of mean, low and high
    chance_without: Floats
    chance_with: Floats


def reasons_for(planning: Planning, plan: Plan, progress: Progress) -> list[Reason]:
    """Give a reason for each bought seed, and then for each boost."""
    problem = planning.context.problem
    purchase = Purchase(*map(planning.network.nodes_of, (plan.bought_seeds, plan.boosted)))
    people = np.append(purchase.seeds, purchase.boosts)
    if not len(people):
        return []
    figures = _exact_figures(planning, purchase) if plan.exact else None
    if figures is None:
        figures = _simulated_figures(planning, purchase, progress)

    reasons = []
    for place, person in enumerate(people):
        lost = Estimate.from_row(figures.lost[place])
        without = float(figures.chance_without[place])
        with_it = float(figures.chance_with[place])
        is_seed = place < len(purchase.seeds)
        among_others = max(lost.mean - problem.values[person] * (with_it - without), 0)
        # A boost can also act on someone who buys anyway: it makes them earlier or more convincing.
        wins = with_it - without > _ROUNDING and (is_seed or problem.variant == "receptive")
        times = with_it - without if wins else with_it
        passes_on = float(among_others / times) if times else 0.0
        others = _others_phrase(passes_on, planning.context.options.unit)
        if problem.is_customer[person] and is_seed:
            why = f"A customer already. Taking part as a seed, they pass it on to {others}."
        else:
            why = _sentence(without, with_it, "seeded" if is_seed else "boosted", wins, others)
        reasons.append(
            Reason(
                lost_without=lost,
                chance_without=without,
                chance_with=with_it,
                passes_on=passes_on,
                why=why,
            )
        )
    return reasons


def _sentence(without: float, with_it: float, action: str, wins: bool, others: str) -> str:
    if wins:
        return (
            f"Their chance to buy goes from {percent(without)} to {percent(with_it)} when "
            f"{action}. Won over, they pass it on to {others}."
        )
    return f"Their chance to buy is {percent(with_it)}. When {action}, they pass it on to {others}."


def _others_phrase(passes_on: float, unit: str) -> str:
    size = significant(passes_on, 2)
    if size == "0":
        return "nobody new"
    return f"{size} more on average" if unit == "people" else f"others worth {size} on average"


def _exact_figures(planning: Planning, purchase: Purchase) -> _Figures | None:
    people = np.append(purchase.seeds, purchase.boosts)
    if len(people) > MAX_EXACT_PURCHASES:
        return None
    seeds, boosts = purchase
    variants = [purchase]
    variants += [Purchase(np.delete(seeds, place), boosts) for place in range(len(seeds))]
    variants += [Purchase(seeds, np.delete(boosts, place)) for place in range(len(boosts))]
    chances = []
    for variant in variants:
        if (exact := exact_activation(planning.launched(variant))) is None:
            return None
        chances.append(exact(boosts[:0]))
    whole, without = chances[0], np.array(chances[1:])
    lost = np.maximum((whole - without) @ planning.context.problem.values, 0)
    own_without = without[np.arange(len(people)), people]
    return _Figures(np.column_stack([lost, lost, lost]), own_without, whole[people])


def _simulated_figures(planning: Planning, purchase: Purchase, progress: Progress) -> _Figures:
    context = planning.context
    graph = context.graph
    nodes = np.append(purchase.seeds, purchase.boosts + graph.helper_offset)
    campaign = campaign_in_rounds(graph, nodes, context.stream("reasons"), len(purchase.seeds))
    task = partial(leave_one_out.run_losses, np.append(purchase.seeds, purchase.boosts))
    sums, work = task(campaign, 0, PROBE_RUNS)
    work_each = work / PROBE_RUNS
    runs = int(np.clip(WORK / work_each, MIN_RUNS, MAX_RUNS))
    ranges = split(PROBE_RUNS, runs, work_each, graph.n)
    for part in context.workers.map(task, campaign, ranges, progress, "Leaving out each person"):
        sums += part.sums

    lost = sums[:, leave_one_out.LOST]
    squares = sums[:, leave_one_out.LOST_SQUARED]
    # Where no run showed a loss, one of the size that the other purchases show is still possible.
    usual_size = squares.sum() / lost.sum() if lost.any() else graph.values.max()
    most = np.where(lost > 0, graph.values.sum(), usual_size)
    return _Figures(
        lost=score_interval(lost, squares, runs, most),
        chance_without=sums[:, leave_one_out.REACHED_WITHOUT] / runs,
        chance_with=sums[:, leave_one_out.REACHED_WITH] / runs,
    )
