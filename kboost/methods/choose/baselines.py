"""The paper's baselines. They choose among the nodes on which a boost has an edge to act.

Where nodes have values, each sum over nodes is weighted by them.
"""

import heapq
from dataclasses import replace
from functools import partial

import numpy as np

from kboost.methods.choose.seeds import imm_seeds
from kboost.methods.context import Context
from kboost.methods.measure.scoring import score
from kboost.methods.method import ALL_FEATURES, Choice, Method
from kboost.model.arrays import Floats, Ints, row_starts
from kboost.model.problem import Problem
from kboost.model.progress import Progress, part_of

RESTART = 0.15
PAGERANK_TOLERANCE = 1e-4


def high_degree(context: Context, k: int, progress: Progress, *, local: bool) -> Choice:
    """The best of the four definitions of weighted degree, judged on cascades of their own."""
    orders = degree_orders(context.problem, k, local=local)
    boosts, runs = [], None
    for done, order in enumerate(orders):
        part = part_of(progress, done / 4, (done + 1) / 4, "Trying definitions of degree")
        result = score(context, order, part, runs=runs, purpose="degrees", precision=0.03).result
        boosts.append(result.boost.mean)
        runs = result.runs
    return Choice(orders[int(np.argmax(boosts))])


def degree_orders(problem: Problem, k: int, *, local: bool) -> list[Ints]:
    """By Σ p out of a node, then by Σ (p′ − p) into it; each plain, then discounted.

    A discounted degree leaves out edges to or from nodes that are already chosen. With `local`,
    nodes fewer hops from a seed come first.
    """
    network = problem.network
    tails, heads = network.sources, network.targets
    tiers = _hops_from_seeds(problem) if local and len(problem.seeds) else np.zeros(network.n)
    candidates = np.flatnonzero(problem.candidates)
    orders = []
    for owners, others, weights in (
        (tails, heads, network.p * problem.values[heads]),
        (heads, tails, (network.p_boosted - network.p) * problem.values[heads]),
    ):
        degrees = np.bincount(owners, weights, network.n)
        ranked = candidates[np.lexsort((-degrees[candidates], tiers[candidates]))]
        by_other = np.argsort(others, kind="stable")
        discounts = (row_starts(others, network.n), owners[by_other], weights[by_other])
        orders += [ranked[:k], _discounted(ranked, tiers, degrees, discounts, k)]
    return orders


def pagerank(problem: Problem, k: int) -> Ints:
    """A node votes for those who can convince it, in proportion to their probabilities."""
    network = problem.network
    incoming = np.bincount(network.targets, network.p, network.n)[network.targets]
    shares = np.divide(network.p, incoming, out=np.zeros(network.m), where=incoming > 0)
    restart = problem.values / problem.values.sum()
    rank, change = restart, 1.0
    while change > PAGERANK_TOLERANCE:
        votes = (1 - RESTART) * np.bincount(
            network.sources, shares * rank[network.targets], network.n
        )
        votes += (1 - votes.sum()) * restart  # also from nodes with nobody to vote for
        rank, change = votes, np.abs(votes - rank).sum()
    candidates = np.flatnonzero(problem.candidates)
    return candidates[np.argsort(-rank[candidates], kind="stable")[:k]]


def more_seeds(context: Context, k: int, progress: Progress) -> Choice:
    return replace(imm_seeds(context, k, progress, context.problem.candidates), samples=0)


HIGH_DEGREE_GLOBAL = Method(
    name="high-degree-global",
    title="Most connected",
    description="Rule of thumb: the best connected, by the best of four ways to count connections. "
    "The paper’s HighDegreeGlobal.",
    choose=partial(high_degree, local=False),
    supports=ALL_FEATURES,
    baseline=True,
)
HIGH_DEGREE_LOCAL = Method(
    name="high-degree-local",
    title="Most connected near seeds",
    description="Rule of thumb: the best connected, from the seeds’ own friends outward. "
    "The paper’s HighDegreeLocal.",
    choose=partial(high_degree, local=True),
    supports=ALL_FEATURES,
    baseline=True,
)
PAGERANK = Method(
    name="pagerank",
    title="PageRank",
    description="Rule of thumb: those who influence other influential people.",
    choose=lambda context, k, _: Choice(pagerank(context.problem, k)),
    supports=ALL_FEATURES,
    baseline=True,
)
MORE_SEEDS = Method(
    name="more-seeds",
    title="Next-best seeds",
    description="Rule of thumb: those who would make the best further seeds. "
    "The paper’s MoreSeeds.",
    choose=more_seeds,
    supports=ALL_FEATURES,
    baseline=True,
)


def _discounted(
    ranked: Ints, tiers: Floats, degrees: Floats, discounts: tuple[Ints, Ints, Floats], k: int
) -> Ints:
    starts, owners, weights = discounts
    # Sorted, and so a heap. Degrees only fall, so an entry is checked when it comes to the top.
    heap = list(zip(*(a.tolist() for a in (tiers[ranked], -degrees[ranked], ranked)), strict=True))
    chosen: list[int] = []
    while heap and len(chosen) < k:
        tier, negated, node = heapq.heappop(heap)
        if -negated > degrees[node]:
            heapq.heappush(heap, (tier, -float(degrees[node]), node))
        else:
            chosen.append(node)
            edges = slice(starts[node], starts[node + 1])
            degrees[owners[edges]] -= weights[edges]
    return np.array(chosen, np.int32)


def _hops_from_seeds(problem: Problem) -> Floats:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    network = problem.network
    arrays = (np.ones(network.m), network.targets.copy(), network.indptr.astype(np.int32))
    matrix = csr_array(arrays, shape=(network.n, network.n))
    return dijkstra(matrix, indices=problem.seeds, min_only=True)
