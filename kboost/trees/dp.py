"""DP-Boost: a rounded dynamic program that reaches (1 − ε) of the best boost on a forest."""

import bisect
from dataclasses import dataclass, replace

import numpy as np

from kboost.model.arrays import Ints
from kboost.model.checks import positive_number, whole_number
from kboost.model.errors import InputError
from kboost.model.problem import Problem
from kboost.model.progress import Progress, part_of, silent
from kboost.trees.exact import prefix_boosts
from kboost.trees.greedy import greedy_boost
from kboost.trees.leaves import with_leaves
from kboost.trees.ranges import Ranges, ranges_of
from kboost.trees.rounding import Choices, Rounding, choices_of, rounding_of
from kboost.trees.structure import layout_of
from kboost.trees.tables import best_places, count_steps, table_sizes

MAX_BYTES = 1e9
MAX_STEPS = 5e10
SUGGESTED_EPSILONS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)


class TablesTooLarge(InputError):
    """DP-Boost's refusal. `epsilon` is a value that would fit, or None."""

    def __init__(self, message: str, epsilon: float | None = None) -> None:
        super().__init__(message)
        self.epsilon = epsilon


@dataclass(frozen=True, eq=False)
class RoundedOptimum:
    """The dynamic program's own answer."""

    nodes: Ints  # in no particular order
    rounded_boost: float  # at most their boost, and at least the optimum less ε · greedy's boost
    delta: float


def dp_boost(problem: Problem, k: int, epsilon: float, progress: Progress = silent) -> Ints:
    """Up to k candidates with at least (1 − ε) of the best boost, the most useful first.

    Rounding can hide small gains and so leave boosts unspent. Those are spent greedily.
    """
    problem = with_leaves(problem)
    nodes = rounded_optimum(problem, k, epsilon, part_of(progress, 0, 0.96)).nodes
    among_them = replace(problem, eligible=problem.mask(nodes))
    order = greedy_boost(among_them, k, part_of(progress, 0.96, 0.98, "Ordering the set"))
    if len(order) == k:
        return order
    rest = greedy_boost(problem.after_boosting(order), k - len(order), part_of(progress, 0.98, 1))
    return np.concatenate([order, rest])


def rounded_optimum(
    problem: Problem, k: int, epsilon: float, progress: Progress = silent
) -> RoundedOptimum:
    """Run the dynamic program. Of Greedy-Boost it takes only the size of the boost, to set δ."""
    k = whole_number(k, "k", least=0)
    epsilon = positive_number(epsilon, "epsilon (ε)", most=1)
    assert problem.variant == "receptive"
    problem = with_leaves(problem)
    layout = layout_of(problem.network)
    greedy = greedy_boost(problem, k, part_of(progress, 0, 0.04, "Bounding the optimum"))
    lower_bound = float(prefix_boosts(problem, greedy, part_of(progress, 0.04, 0.05))[-1])
    if lower_bound == 0:  # Greedy-Boost gains something whenever any k nodes do
        return RoundedOptimum(np.empty(0, np.int32), 0.0, 0.0)
    choices = choices_of(problem, layout, min(k, problem.network.n))
    rounding = rounding_of(choices, layout, part_of(progress, 0.05, 0.08))

    def ranges_at(epsilon: float) -> Ranges | None:
        progress(0.08, "Sizing the tables")
        return _ranges_that_fit(choices, rounding, epsilon * lower_bound)

    if (ranges := ranges_at(epsilon)) is None:
        larger = [value for value in SUGGESTED_EPSILONS if value > epsilon]
        # Whatever the search returns has been tried, and fits.
        first = bisect.bisect(larger, False, key=lambda value: ranges_at(value) is not None)
        raise _refusal(problem, k, epsilon, larger[first] if first < len(larger) else None)
    boosted, rounded_boost = best_places(choices, ranges, part_of(progress, 0.1, 1))
    delta = epsilon * lower_bound * rounding.delta
    return RoundedOptimum(layout.node[boosted], rounded_boost, delta)


def _ranges_that_fit(choices: Choices, rounding: Rounding, loss: float) -> Ranges | None:
    ranges = ranges_of(choices, rounding, loss)
    if ranges is None or 8 * table_sizes(choices, ranges).sum() > MAX_BYTES:
        return None
    return ranges if count_steps(choices, ranges) <= MAX_STEPS else None


def _refusal(problem: Problem, k: int, epsilon: float, fitting: float | None) -> TablesTooLarge:
    advice = (
        "No ε up to 1 would fit. Use greedy-boost, or make fewer nodes eligible."
        if fitting is None
        else f"ε = {fitting:g} would fit, and greedy-boost needs no tables."
    )
    return TablesTooLarge(
        f"DP-Boost's tables for {problem.network.name} with k = {k:,} and ε = {epsilon:g} would "
        f"pass its limit of {MAX_BYTES / 1e9:g} GB or {MAX_STEPS / 1e9:g} billion steps. " + advice,
        fitting,
    )
