"""PRR-Boost and PRR-Boost-LB: the paper's Algorithm 2.

The boost Δ is not submodular, but its lower bound μ, which counts only what one boost achieves
alone, is. So sample as IMM would for μ, choose greedily for μ and for Δ, and keep the better set.
PRR-Boost-LB stops at μ, and so needs only each graph's critical nodes.
"""

from functools import partial

import numpy as np

from kboost.engine.sampling.pool import Pool
from kboost.engine.sampling.prr import PrrSampler
from kboost.engine.selection.coverage import verdicts
from kboost.engine.selection.greedy import Index, Selection, index_of, select
from kboost.methods.choose.polish import polish
from kboost.methods.context import Context
from kboost.methods.imm import sample_like_imm
from kboost.methods.method import Choice, Method
from kboost.model.arrays import Ints
from kboost.model.progress import Progress, part_of


def prr_boost(
    context: Context, k: int, progress: Progress, *, lower_bound_only: bool = False
) -> Choice:
    pool = context.prr_pool("choose", depth=1 if lower_bound_only else k)
    notes = sample_like_imm(pool, context, k, part_of(progress, 0, 0.85))
    nodes, first = choose_on(context, pool, k, part_of(progress, 0.85, 1)), pool.count

    def refine(factor: int, progress: Progress) -> tuple[Ints, int]:
        pool.grow(factor * first, part_of(progress, 0, 0.85))
        return choose_on(context, pool, k, part_of(progress, 0.85, 1)), pool.count

    return Choice(nodes, notes, first, pool, refine, sees_pairs=not lower_bound_only)


PRR_BOOST = Method(
    name="prr-boost",
    title="PRR-Boost",
    description="The paper’s main algorithm. Samples how campaigns could unfold, and boosts those "
    "who would tip the most.",
    choose=prr_boost,
)
PRR_BOOST_LB = Method(
    name="prr-boost-lb",
    title="PRR-Boost-LB",
    description="Quicker than PRR-Boost, but blind to boosts that only work together.",
    choose=partial(prr_boost, lower_bound_only=True),
)


def choose_on(context: Context, pool: Pool[PrrSampler], k: int, progress: Progress) -> Ints:
    """The better of the greedy sets for μ and for Δ, polished."""
    progress(0, "Choosing whom to boost")
    store, n = pool.store, pool.n
    if pool.sampler.depth == 1:
        return context.nodes_of(pool.best_cover(k).nodes)

    def greedy_for_mu() -> Selection:
        nodes = pool.best_cover(k).nodes
        return Selection(nodes, int(np.count_nonzero(verdicts(store, n, nodes)[0])))

    def greedy_for_delta() -> tuple[Selection, Index]:
        index = index_of(store, n)
        return select(store, n, k, index=index), index

    for_mu, (best, index) = context.workers.together(greedy_for_mu, greedy_for_delta)
    if for_mu.covered > best.covered:
        best = select(store, n, k, for_mu.nodes, index)  # and spend any picks that it left over
    return context.nodes_of(polish(context, pool, index, best, k, progress))
