"""The default: whichever method serves a problem best. docs/methods.md has the reasons."""

from dataclasses import replace

import numpy as np

from kboost.methods.choose.ascent import ASCENT
from kboost.methods.choose.exact import EXACT
from kboost.methods.choose.prr_boost import PRR_BOOST
from kboost.methods.choose.trees import GREEDY_BOOST
from kboost.methods.context import Context
from kboost.methods.measure.optimum import steps_to_optimum
from kboost.methods.measure.paired import spreads_along, sure_sign, usual_runs
from kboost.methods.measure.scoring import has_tree_values
from kboost.methods.method import ALL_FEATURES, Choice, Method
from kboost.model.problem import Problem
from kboost.model.progress import Progress, part_of

QUICK_STEPS, QUICK_TREE_STEPS = 2e8, 1e7  # of exact search, and of Greedy-Boost
FEW_EDGES = 5000
PICKS = (EXACT.name, GREEDY_BOOST.name, ASCENT.name, PRR_BOOST.name)  # its results name one
HIDDEN_CHAIN = 10  # where a boost multiplies a probability by more, its gain alone says little


def auto(context: Context, k: int, progress: Progress) -> Choice:
    problem = context.problem
    if steps_to_optimum(context, k) <= QUICK_STEPS:
        return EXACT.run(context, k, progress)
    on_tree = has_tree_values(problem) and k * problem.network.n <= QUICK_TREE_STEPS
    both = _suits_prr_graphs(problem)
    method, part = GREEDY_BOOST if on_tree else ASCENT, part_of(progress, 0, 0.4 if both else 1)
    choice = method.run(context, k, part)
    if both or (problem.is_plain and not len(choice.nodes)):
        other = PRR_BOOST.run(context, k, part_of(progress, 0.4 if both else 1, 1))
        return _better(context, other, choice, part_of(progress, 1, 1, "Comparing two sets"))
    return choice


AUTO = Method(
    name="auto",
    title="Automatic",
    description="Picks the method that suits the network: exact search on tiny ones, ascent on "
    "large ones, and the better of ascent and PRR-Boost in between.",
    choose=auto,
    supports=ALL_FEATURES,
    delegates=True,
)


def _suits_prr_graphs(problem: Problem) -> bool:
    """Whether they are cheap, or may show chains of boosts that single gains do not."""
    network = problem.network
    return problem.is_plain and (
        network.m <= FEW_EDGES or bool((network.p_boosted > HIDDEN_CHAIN * network.p).any())
    )


def _better(context: Context, first: Choice, second: Choice, progress: Progress) -> Choice:
    """The first has a guarantee, so on cascades the second must lead by more than a hair."""
    if not np.array_equal(np.sort(first.nodes), np.sort(second.nodes)):
        runs = usual_runs(context)
        theirs, ours = (
            spreads_along(context, nodes, {len(nodes)}, "auto", runs, progress)[len(nodes)]
            for nodes in (first.nodes, second.nodes)
        )
        lead = ours.over(theirs)
        ahead = (
            sure_sign(lead, ours.mean) >= 0
            if ours.exact
            else lead.mean > (lead.mean - lead.low) / 4
        )
        return second if ahead else first
    return replace(first, reserve=second.reserve)
