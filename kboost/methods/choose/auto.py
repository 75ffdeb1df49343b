"""The default: whichever method serves a problem best. docs/methods.md has the reasons."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeAlias

import numpy as np

from kboost.methods import tuning
from kboost.methods.choose.ascent import ASCENT, AscentSearch, Detour, has_many_peaks
from kboost.methods.choose.exact import EXACT
from kboost.methods.choose.halving import best_boosts_among
from kboost.methods.choose.prr_boost import PRR_BOOST
from kboost.methods.choose.trees import GREEDY_BOOST
from kboost.methods.compiling import compile_once
from kboost.methods.context import Context
from kboost.methods.measure.optimum import steps_to_optimum
from kboost.methods.measure.scoring import has_tree_values
from kboost.methods.method import ALL_FEATURES, Choice, Method
from kboost.model.problem import Problem
from kboost.model.progress import Progress, in_parts, part_of

QUICK_STEPS = 2e8  # of exact search: a fraction of a second
QUICK_TREE_STEPS = 1e7  # of Greedy-Boost, likewise
PICKS = (EXACT.name, GREEDY_BOOST.name, ASCENT.name, PRR_BOOST.name)  # its results name one

Search: TypeAlias = Callable[[Progress], Choice]


def auto(context: Context, k: int, progress: Progress) -> Choice:
    problem = context.problem
    compile_once(_load, progress=progress, diffusion=problem.diffusion)
    if steps_to_optimum(context, k) <= QUICK_STEPS:
        return EXACT.run(context, k, progress)
    on_tree = has_tree_values(problem) and k * problem.network.n <= QUICK_TREE_STEPS
    first = (GREEDY_BOOST if on_tree else ASCENT).run(context, k, part_of(progress, 0, 0.5))

    choices = [first]
    for search, part in in_parts(part_of(progress, 0.5, 0.9), _further_searches(context, k, first)):
        choices.append(search(part))
    everyone = np.unique(np.concatenate([choice.nodes for choice in choices]))
    if len(everyone) > k and has_many_peaks(problem, first.nodes):
        # The best set may take a part from each peak.
        detour = Detour(overshoot=len(everyone) / k, start=everyone)
        part = part_of(progress, 0.9, 1)
        choices.append(_ascent(context, k, first, tuning.DETOUR_EFFORT, detour, "all", part))

    # PRR-Boost has a guarantee, so it wins a tie. On a tree, the method with exact values does.
    choices.sort(key=lambda choice: on_tree or choice.method != PRR_BOOST.name)
    work = max(tuning.MIN_WORK, tuning.CONFIRMING_SHARE * first.work)
    sets = [choice.nodes for choice in choices]
    best = choices[best_boosts_among(context, sets, work, "auto", part_of(progress, 1, 1))]
    return replace(best, refine=best.refine or first.refine)


AUTO = Method(
    name="auto",
    title="Automatic",
    description="Picks the method that suits the network: exact search on tiny ones, and ascent "
    "on large ones. Where one search may not be enough, it keeps the best of several.",
    choose=auto,
    supports=ALL_FEATURES,
    delegates=True,
)


def _load(context: Context, progress: Progress) -> None:
    """Run the kernels that come before any method's own, so that loading them is not timed."""
    steps_to_optimum(context, 1)


def _further_searches(context: Context, k: int, first: Choice) -> list[Search]:
    """List what is worth trying where the first search is plainly not the last word."""
    problem = context.problem
    is_noisy = first.likely_loss > tuning.NOISY_LOSS
    ascent = partial(_ascent, context, k, first)
    searches: list[Search] = []
    if problem.is_plain and (is_noisy or not len(first.nodes) or _suits_prr_graphs(problem)):
        searches.append(partial(PRR_BOOST.run, context, k))
    if is_noisy:
        searches.append(partial(ascent, tuning.NOISY_EFFORT, Detour(), 0))
    if has_many_peaks(problem, first.nodes):
        detours = [Detour(overshoot) for overshoot in tuning.OVERSHOOTS]
        detours += [Detour(overshoot, barred=first.nodes) for overshoot in (1, 2)]
        for number, detour in enumerate(detours):
            searches.append(partial(ascent, tuning.DETOUR_EFFORT, detour, number))
    return searches


def _ascent(
    context: Context,
    k: int,
    first: Choice,
    effort: float,
    detour: Detour,
    purpose: object,
    progress: Progress,
) -> Choice:
    """Search again, with `effort` times the work that the first search turned out to need."""
    compile_once(ASCENT.choose, 2, progress=progress, diffusion=context.problem.diffusion)
    total_effort = effort * tuning.effort_of(context.options)
    search = AscentSearch(context, k, total_effort, purpose, needed_work=effort * first.work)
    return replace(search.run(progress, detour), method=ASCENT.name)


def _suits_prr_graphs(problem: Problem) -> bool:
    """Say whether they are cheap, or may show chains of boosts that single gains do not."""
    network = problem.network
    hides_chains = (network.p_boosted > tuning.HIDDEN_CHAIN * network.p).any()
    return network.m <= tuning.FEW_EDGES or bool(hides_chains)
