"""The default: whichever method serves a problem best. docs/methods.md has the reasons."""

from dataclasses import replace

import numpy as np

from kboost.methods.choose.ascent import ASCENT
from kboost.methods.choose.exact import EXACT
from kboost.methods.choose.prr_boost import PRR_BOOST
from kboost.methods.context import Context
from kboost.methods.measure.optimum import steps_to_optimum
from kboost.methods.measure.paired import spreads_along, usual_runs
from kboost.methods.method import ALL_FEATURES, Choice, Method
from kboost.model.problem import Problem
from kboost.model.progress import Progress, part_of

QUICK_STEPS = 2e8  # of exact search
FEW_EDGES = 5000
HIDDEN_CHAIN = 10  # where a boost multiplies a probability by more, its gain alone says little


def auto(context: Context, k: int, progress: Progress) -> Choice:
    if steps_to_optimum(context, k) <= QUICK_STEPS:
        return EXACT.run(context, k, progress)
    if not _worth_a_second_opinion(context.problem):
        return ASCENT.run(context, k, progress)
    first = PRR_BOOST.run(context, k, part_of(progress, 0, 0.4))
    second = ASCENT.run(context, k, part_of(progress, 0.4, 0.8))
    if np.array_equal(np.sort(first.nodes), np.sort(second.nodes)):
        return replace(first, reserve=second.reserve)
    runs, part = usual_runs(context), part_of(progress, 0.8, 0.8, "Comparing two methods' sets")
    theirs, ours = (
        spreads_along(context, nodes, {len(nodes)}, "auto", runs, part)[len(nodes)]
        for nodes in (first.nodes, second.nodes)
    )
    # PRR-Boost's set has a guarantee, so ascent must lead by more than is usual for chance.
    lead = ours.over(theirs)
    return second if lead.mean > (lead.mean - lead.low) / 4 else first


AUTO = Method(
    name="auto",
    title="Automatic",
    description="Picks the method that suits the network: exact search on tiny ones, ascent on "
    "large ones, and the better of ascent and PRR-Boost in between.",
    choose=auto,
    supports=ALL_FEATURES,
    delegates=True,
)


def _worth_a_second_opinion(problem: Problem) -> bool:
    network = problem.network
    if PRR_BOOST.obstacle(problem):
        return False
    return network.m <= FEW_EDGES or bool((network.p_boosted > HIDDEN_CHAIN * network.p).any())
