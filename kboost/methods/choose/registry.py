"""Every way of choosing whom to boost. `--help`, the pages and `compare` read this list."""

import time
from dataclasses import replace

import numpy as np

from kboost.methods.choose import baselines, exact, prr_boost, trees
from kboost.methods.choose.seeds import imm_seeds
from kboost.methods.compiling import compile_once
from kboost.methods.context import Context
from kboost.methods.method import Choice, Method
from kboost.model.checks import one_of
from kboost.model.errors import InputError
from kboost.model.options import DEFAULT_METHOD
from kboost.model.problem import Problem
from kboost.model.progress import Progress, silent

METHODS = {
    method.name: method
    for method in (
        prr_boost.PRR_BOOST,
        prr_boost.PRR_BOOST_LB,
        trees.GREEDY_BOOST,
        trees.DP_BOOST,
        exact.EXACT,
        baselines.HIGH_DEGREE_GLOBAL,
        baselines.HIGH_DEGREE_LOCAL,
        baselines.PAGERANK,
        baselines.MORE_SEEDS,
    )
}


def title_of(name: str) -> str:
    """A result from a scenario file can name a method that only a later release has."""
    return METHODS[name].title if name in METHODS else name


def method_for(name: str, problem: Problem) -> Method:
    """The method of this name, or an `InputError` if there is none or it cannot serve."""
    method = METHODS[one_of(name, "method", METHODS)]
    if obstacle := method.obstacle(problem):
        able = (other.name for other in METHODS.values() if not other.obstacle(problem))
        raise InputError(f"{method.title} {obstacle}. Use {next(able)}.")
    return method


def choose(context: Context, name: str, k: int, progress: Progress) -> Choice:
    """A method's choice, with its name and the seconds that it took once compiled.

    A method that hands the work to another by calling this gets that one's name and seconds.
    """
    method = method_for(name, context.problem)
    compile_once(method.choose, 2, progress=progress)
    started = time.perf_counter()
    if context.can_gain:
        choice = method.choose(context, min(k, context.problem.network.n), progress)
    else:
        choice = Choice(np.empty(0, np.int32))
    seconds = time.perf_counter() - started
    return choice if choice.method else replace(choice, method=name, seconds=seconds)


def warm_up() -> None:
    """Compile the main job's kernels, then those that choose seeds, before anyone waits."""
    compile_once(METHODS[DEFAULT_METHOD].choose, 2, progress=silent)
    compile_once(imm_seeds, 1, progress=silent)
