"""Every way of choosing whom to boost, behind one signature."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from kboost.methods.api.seeds import imm_seeds
from kboost.methods.choose import baselines
from kboost.methods.choose.optimum import optimum
from kboost.methods.choose.prr_boost import Choice, prr_boost
from kboost.methods.compiling import compile_once
from kboost.methods.context import Context
from kboost.model.progress import Progress
from kboost.trees.dp import dp_boost
from kboost.trees.greedy import greedy_boost
from kboost.trees.structure import require_forest

# Each takes the context, k, ε, ℓ and the progress callback.
METHODS: dict[str, Callable[[Context, int, float, float, Progress], Choice]] = {
    "prr-boost": prr_boost,
    "prr-boost-lb": lambda *arguments: prr_boost(*arguments, lower_bound_only=True),
    "greedy-boost": lambda context, k, _, __, progress: Choice(
        greedy_boost(context.problem, k, progress)
    ),
    "dp-boost": lambda context, k, epsilon, _, progress: Choice(
        dp_boost(context.problem, k, epsilon, progress)
    ),
    "exact": lambda context, k, _, __, progress: Choice(optimum(context, k, progress)),
    "high-degree-global": lambda context, k, _, __, progress: Choice(
        baselines.high_degree(context, k, progress, local=False)
    ),
    "high-degree-local": lambda context, k, _, __, progress: Choice(
        baselines.high_degree(context, k, progress, local=True)
    ),
    "pagerank": lambda context, k, *_: Choice(baselines.pagerank(context.problem, k)),
    "more-seeds": lambda context, k, epsilon, ell, progress: replace(
        imm_seeds(context, k, epsilon, ell, progress, context.problem.candidates), pool=None
    ),
}
TREE_METHODS = {"greedy-boost": "Greedy-Boost", "dp-boost": "DP-Boost"}


def choose(
    context: Context, method: str, k: int, epsilon: float, ell: float, progress: Progress
) -> tuple[Choice, float]:
    """A method's choice, and the seconds that it took once compiled."""
    if method in TREE_METHODS:
        require_forest(context.problem.network, TREE_METHODS[method])
    compile_once(METHODS[method], 2, 0.5, 1.0, progress=progress)
    started = time.perf_counter()
    if context.can_gain:
        choice = METHODS[method](context, min(k, context.problem.network.n), epsilon, ell, progress)
    else:
        choice = Choice(np.empty(0, np.int32))
    return choice, time.perf_counter() - started
