"""Choosing seeds: by IMM, by degree, or at random."""

import numpy as np

from kboost.engine.sampling.pool import Pool
from kboost.engine.sampling.prepare import prepare_for_seeds
from kboost.engine.sampling.rr import RrSampler
from kboost.methods.context import Context
from kboost.methods.imm import sample_like_imm
from kboost.methods.method import Choice
from kboost.model.arrays import Flags, Ints
from kboost.model.errors import InputError
from kboost.model.progress import Progress, part_of

SEED_METHODS = ("imm", "degree", "random")
PILOT_SAMPLES, PILOT_WORK, PILOT_SET_LIMIT = 1024, 1_000_000, 5000
LARGE_SET = 20  # mean size of reverse-reachable sets from which a first seed is fixed early


def choose_seeds(context: Context, k: int, method: str, progress: Progress) -> Choice:
    """k seeds, or every eligible node if there are fewer. Each prefix is a choice for less."""
    problem = context.problem
    allowed = np.flatnonzero(problem.eligible)
    if not len(allowed):
        raise InputError("Nobody is eligible, so no seed can be chosen.")
    if method == "random":
        ranked = np.random.default_rng(context.options.random_seed).permutation(allowed)
    else:
        ranked = allowed[np.argsort(-np.diff(problem.network.indptr)[allowed], kind="stable")]
    choice = imm_seeds(context, k, progress) if method == "imm" else Choice(ranked[:k])
    filler, notes = ranked[~np.isin(ranked, choice.nodes)][: k - len(choice.nodes)], choice.notes
    if len(filler):
        notes.append(
            f"No seed after number {len(choice.nodes):,} added anything in the samples, so the "
            "rest were chosen by degree."
        )
    if len(allowed) < k:
        notes.append(f"Only {len(allowed):,} nodes can be seeds, so all of them are.")
    return Choice(np.append(choice.nodes, filler).astype(np.int32), notes, choice.samples)


def imm_seeds(context: Context, k: int, progress: Progress, allowed: Flags | None = None) -> Choice:
    """Up to k seeds that add the most to the problem's own, if it has any."""
    problem = context.problem
    allowed = problem.eligible if allowed is None else allowed
    first = problem.seeds[:0]
    pool, original = rr_pool(context, problem.seeds, allowed)
    if pool is not None and k > 1:
        pilot = Pool(pool.sampler._replace(size_limit=PILOT_SET_LIMIT), context.workers)
        pilot.grow(1, part_of(progress, 0, 0))
        if len(pilot.store.nodes) > LARGE_SET * pilot.count:
            # Above the epidemic threshold most large sets are one and the same. With a seed
            # that reaches it in place, each of them is dropped as soon as the seed is met.
            samples = max(PILOT_SAMPLES, PILOT_WORK * pilot.count / pilot.work)
            pilot.grow(samples, part_of(progress, 0, 0.1))
            first = original[pilot.best_cover(1).nodes]
            pool, original = rr_pool(context, np.append(problem.seeds, first), allowed)
    if pool is None:
        return Choice(first)
    rest, progress = k - len(first), part_of(progress, 0.1, 1)
    notes = sample_like_imm(pool, context, rest, progress, count_activated=len(first) > 0)
    return Choice(np.append(first, original[pool.best_cover(rest).nodes]), notes, pool.count)


def rr_pool(
    context: Context, seeds: Ints, allowed: Flags, *purpose: object
) -> tuple[Pool[RrSampler] | None, Ints]:
    """No pool where the seeds leave nothing to gain. Also the node for each number in it."""
    graph = context.on(context.problem.with_seeds(seeds).as_it_stands()).graph
    prepared = prepare_for_seeds(graph)
    if not len(prepared.roots.nodes):
        return None, prepared.original
    stream = context.stream("seeds", len(seeds), *purpose)
    sampler = RrSampler.of(graph, prepared, stream, allowed)
    return Pool(sampler, context.workers), prepared.original
