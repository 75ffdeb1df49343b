"""Choosing seeds: by IMM, by degree, or at random."""

import time
from dataclasses import replace

import numpy as np

from kboost.engine.sampling.pool import Pool
from kboost.engine.sampling.prepare import prepare_for_seeds
from kboost.engine.sampling.rr import RrSampler
from kboost.methods.choose.imm import sample_like_imm
from kboost.methods.choose.prr_boost import Choice
from kboost.methods.compiling import compile_once
from kboost.methods.context import Context, open_context
from kboost.methods.measure.scoring import score
from kboost.model.arrays import Flags, Ints
from kboost.model.checks import one_of, positive_number, whole_number
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.problem import Labels, Values
from kboost.model.progress import Progress, part_of, silent
from kboost.model.results import SeedResult

SEED_METHODS = ("imm", "degree", "random")
PILOT_SAMPLES, PILOT_WORK, PILOT_SET_LIMIT = 1024, 1_000_000, 5000
LARGE_SET = 20  # mean size of reverse-reachable sets from which a first seed is fixed early


def select_seeds(
    network: Network,
    k: int,
    *,
    method: str = "imm",
    epsilon: float = 0.5,
    ell: float = 1.0,
    runs: int | None = None,
    beta: float | None = None,
    variant: str = "receptive",
    eligible: Labels | None = None,
    values: Values | None = None,
    already_boosted: Labels | None = None,
    random_seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> SeedResult:
    """Choose k seeds among the eligible nodes, and estimate their spread.

    `method` is "imm" (the largest spread), "degree" (most out-edges) or "random". The other
    options are those of `boost`.

    >>> import kboost
    >>> kboost.select_seeds(kboost.read_network("figure-1"), 1).seeds
    ['s']
    """
    k, method = whole_number(k, "k"), one_of(method, "seed method", SEED_METHODS)
    epsilon, ell = positive_number(epsilon, "epsilon", most=1), positive_number(ell, "ell")
    runs = None if runs is None else whole_number(runs, "runs")
    progress = progress or silent
    with open_context(
        network,
        None,
        choosing_seeds=True,
        beta=beta,
        variant=variant,
        eligible=eligible,
        values=values,
        already_boosted=already_boosted,
        random_seed=random_seed,
        threads=threads,
        scheduler=scheduler,
    ) as context:
        if method == "imm":
            compile_once(imm_seeds, 1, 0.5, 1.0, progress=progress)
        started = time.perf_counter()
        choice = choose_seeds(context, k, method, epsilon, ell, part_of(progress, 0, 0.7))
        seconds = time.perf_counter() - started
        seeded = context.on(context.problem.with_seeds(choice.nodes))
        result = score(seeded, choice.nodes[:0], part_of(progress, 0.7, 1), runs=runs).result
    return SeedResult(
        method=method,
        seeds=context.problem.network.labels_of(choice.nodes),
        spread=result.spread_before,
        samples=choice.samples,
        seconds=seconds,
        notes=choice.notes,
    )


def choose_seeds(
    context: Context, k: int, method: str, epsilon: float, ell: float, progress: Progress
) -> Choice:
    """k seeds, or every eligible node if there are fewer. Each prefix is a choice for less."""
    problem = context.problem
    allowed = np.flatnonzero(problem.eligible)
    if not len(allowed):
        raise InputError("Nobody is eligible, so no seed can be chosen.")
    if method == "random":
        ranked = np.random.default_rng(context.random_seed).permutation(allowed)
    else:
        ranked = allowed[np.argsort(-np.diff(problem.network.indptr)[allowed], kind="stable")]
    choice = (
        imm_seeds(context, k, epsilon, ell, progress) if method == "imm" else Choice(ranked[:k])
    )
    notes, filler = (
        list(choice.notes),
        ranked[~np.isin(ranked, choice.nodes)][: k - len(choice.nodes)],
    )
    if len(filler):
        notes.append(
            f"No seed after number {len(choice.nodes):,} added anything in the samples, so the "
            "rest were chosen by degree."
        )
    if len(allowed) < k:
        notes.append(f"Only {len(allowed):,} nodes can be seeds, so all of them are.")
    return Choice(np.append(choice.nodes, filler).astype(np.int32), choice.pool, notes)


def imm_seeds(
    context: Context,
    k: int,
    epsilon: float,
    ell: float,
    progress: Progress,
    allowed: Flags | None = None,
) -> Choice:
    """Up to k seeds that add the most to the problem's own, if it has any."""
    problem = context.problem
    allowed = problem.eligible if allowed is None else allowed
    first = problem.seeds[:0]
    pool, original = _rr_pool(context, problem.seeds, allowed)
    if pool is not None and k > 1:
        pilot = Pool(pool.sampler._replace(size_limit=PILOT_SET_LIMIT), context.workers)
        pilot.grow(1, part_of(progress, 0, 0))
        if len(pilot.store.nodes) > LARGE_SET * pilot.count:
            # Above the epidemic threshold most large sets are one and the same. With a seed
            # that reaches it in place, each of them is dropped as soon as the seed is met.
            samples = max(PILOT_SAMPLES, PILOT_WORK * pilot.count / pilot.work)
            pilot.grow(samples, part_of(progress, 0, 0.1))
            first = original[pilot.best_cover(1).nodes]
            pool, original = _rr_pool(context, np.append(problem.seeds, first), allowed)
    if pool is None:
        return Choice(first)
    n, rest, progress = problem.network.n, k - len(first), part_of(progress, 0.1, 1)
    notes = sample_like_imm(pool, n, rest, epsilon, ell, progress, count_activated=len(first) > 0)
    return Choice(np.append(first, original[pool.best_cover(rest).nodes]), pool, notes)


def _rr_pool(context: Context, seeds: Ints, allowed: Flags) -> tuple[Pool | None, Ints]:
    """No pool where the seeds leave nothing to gain. Also the node for each number in it."""
    problem = context.problem.with_seeds(seeds)
    unboosted = replace(problem, eligible=np.zeros_like(allowed), variant="receptive")
    prepared = prepare_for_seeds(context.on(unboosted).graph)
    if not len(prepared.roots.nodes):
        return None, prepared.original
    stream = context.stream("seeds", len(seeds))
    allowed = allowed[prepared.original]
    sampler = RrSampler(prepared.edges, prepared.roots, stream, allowed, prepared.n + 1)
    return Pool(sampler, context.workers), prepared.original
