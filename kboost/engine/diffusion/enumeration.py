"""Exact activation probabilities on tiny networks, by enumerating the sets a cascade can end in.

Let R(A) be the chance that a cascade confined to A reaches all of A, and Q(A, D) the chance that
no edge from A or the seeds into D is live. The cascade ends in A with chance R(A)·Q(A, rest),
and R(A) = 1 − Σ R(A′)·Q(A′, A − A′) over the proper subsets A′. That takes 3ⁿ steps.
"""

import numpy as np

from kboost.engine.diffusion.graph import Graph
from kboost.engine.runtime.jit import bare_kernel
from kboost.model.arrays import Floats, Ints
from kboost.model.problem import Problem

MAX_NODES = 14  # that are reachable but not certain


def uncertain_nodes(graph: Graph) -> Ints:
    nodes = graph.reachable[~graph.is_certain[graph.reachable]]
    return nodes[nodes < (graph.helper_offset or graph.n)]


def enumerate_activation(problem: Problem, graph: Graph, boosted: Ints) -> Floats:
    """Each node's activation probability. `boosted` must be eligible."""
    network, nodes = problem.network, uncertain_nodes(graph)
    count = len(nodes)
    activation = graph.is_certain[: network.n].astype(np.float64)
    row = np.where(activation > 0, count, -1)  # the last row is for all that are certain
    row[nodes] = np.arange(count)
    tails, heads = row[network.sources], row[network.targets]
    kept = (tails >= 0) & (heads >= 0) & (heads < count)
    miss = np.ones((count + 1, count))
    np.multiply.at(miss, (tails[kept], heads[kept]), 1 - problem.probabilities_with(boosted)[kept])

    escapes = miss[-1:]  # for each set, each node's chance of not being convinced by it
    for node in range(count):
        escapes = np.concatenate([escapes, escapes * miss[node]])
    endings = np.ones(1 << count)
    _ending_chances(escapes.copy(), endings, np.ones(1 << count), np.zeros(1 << count, np.int64))
    members = np.arange(1 << count)[:, None] >> np.arange(count) & 1
    activation[nodes] = np.clip((endings[:, None] * members).sum(axis=0), 0, 1)
    return activation


@bare_kernel
def _ending_chances(escapes: Floats, chances: Floats, shares: Floats, extras: Ints) -> None:
    """`chances` comes in as ones, holds R(A) until A's turn, and then the chance to end in A.

    Sets are bit masks, so all subsets of A have had their turn before it. `escapes[A, v]` is Q(A,
    v). In A's turn, `extras` lists the sets D outside A, and `shares` holds R(A)·Q(A, D).
    """
    for reached in range(len(chances)):
        shares[0], size = chances[reached], 1
        for node in range(escapes.shape[1]):
            if not reached >> node & 1:
                for place in range(size):
                    shares[size + place] = shares[place] * escapes[reached, node]
                    extras[size + place] = extras[place] | 1 << node
                size *= 2
        for place in range(1, size):
            chances[reached | extras[place]] -= shares[place]
        chances[reached] = shares[size - 1]
