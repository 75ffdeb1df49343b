"""Every way of choosing whom to boost. `--help`, the pages and `compare` read this list."""

from functools import partial

from kboost.methods.choose import ascent, auto, baselines, exact, prr_boost, trees
from kboost.methods.choose.seeds import imm_seeds
from kboost.methods.compiling import compile_once
from kboost.methods.context import Context
from kboost.methods.measure.scoring import load_scoring
from kboost.methods.method import Choice, Method
from kboost.model.checks import one_of
from kboost.model.errors import InputError
from kboost.model.problem import Problem
from kboost.model.progress import Progress, silent

METHODS = {
    method.name: method
    for method in (
        auto.AUTO,
        ascent.ASCENT,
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
    return method_for(name, context.problem).run(context, k, progress)


# In the order in which the dashboard's first answer needs them. Choosing seeds comes last, and
# the kernels of trees and of the fit wait until a page asks for them.
WARM_UP_STEPS = (
    partial(compile_once, ascent.ASCENT.choose, 2, progress=silent),
    partial(compile_once, prr_boost.PRR_BOOST.choose, 2, progress=silent),
    partial(compile_once, imm_seeds, 1, progress=silent),
)


def warm_up() -> None:
    """Compile the main job's kernels, then those that choose seeds, before anyone waits."""
    for step in WARM_UP_STEPS:
        step()
    compile_once(load_scoring, progress=silent)
