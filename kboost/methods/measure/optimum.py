"""The best set of all, by trying every one. For small networks."""

import itertools
import math

import numpy as np

from kboost.engine.diffusion.enumeration import enumeration_steps
from kboost.methods.context import Context
from kboost.methods.measure.scoring import exact_activation, has_tree_values
from kboost.model.arrays import Ints
from kboost.model.errors import InputError
from kboost.model.progress import Progress

MAX_STEPS = 2e10  # of about a nanosecond
_STEPS_PER_CALL, _STEPS_PER_EDGE = 200_000, 100
_ROUNDING = 1e-12


def steps_to_optimum(context: Context, k: int) -> float:
    """What trying every set would cost; infinite where no exact values can be had."""
    if exact_activation(context) is None:
        return math.inf
    network, useful = context.problem.network, len(context.useful)
    each = float(_STEPS_PER_CALL + _STEPS_PER_EDGE * network.m)
    if not has_tree_values(context.problem):
        each += enumeration_steps(context.graph)
    if min(k, useful - k) > 30:
        return math.inf
    return min(math.comb(useful, min(k, useful)) * each, 1e300)


def optimum(context: Context, k: int, progress: Progress) -> Ints:
    """In greedy order, and without nodes that add nothing."""
    exact = exact_activation(context)
    if exact is None or steps_to_optimum(context, k) > MAX_STEPS:
        raise InputError(
            f"The exact method tries every set, and {context.problem.network.name} is too large "
            f"for that with k = {k}. Use auto."
        )

    def spread(nodes: list[int] | tuple[int, ...]) -> float:
        return float(exact(np.array(nodes, np.int32)) @ context.problem.values)

    useful = context.useful.tolist()
    size = min(k, len(useful))
    best, most, sets = [], -math.inf, math.comb(len(useful), size)
    for done, nodes in enumerate(itertools.combinations(useful, size)):
        progress(done / sets, "Trying every set")
        if (value := spread(nodes)) > most:
            best, most = list(nodes), value
    for node in best.copy():
        rest = [other for other in best if other != node]
        if spread(rest) >= most * (1 - _ROUNDING):
            best = rest
    order: list[int] = []
    while best:
        progress(1, "Ordering the best set")
        order.append(max(best, key=lambda node: spread([*order, node])))
        best.remove(order[-1])
    return np.array(order, np.int32)
