"""Exact activation probabilities on tiny networks, by enumerating sets of nodes.

Let Q(A, D) be the chance that no edge from A or the seeds into D is live. That is all that the
diffusion model has to say here.

Without a deadline, let R(A) be the chance that a cascade confined to A reaches all of A. The
cascade ends in A with chance R(A)·Q(A, rest), and R(A) = 1 − Σ R(A′)·Q(A′, A − A′) over the proper
subsets A′. That takes 3ⁿ steps.

Round by round, a state is who was active before the last round, A′, and who is now, A. Each other
node v stays out with chance Q(A, v)/Q(A′, v). That takes at most 4ⁿ steps a round.
"""

import numpy as np

from kboost.engine.diffusion.graph import Graph
from kboost.engine.runtime.jit import bare_kernel
from kboost.model.arrays import Floats, Ints
from kboost.model.problem import Problem

MAX_NODES, MAX_NODES_WITH_DEADLINE = 14, 12  # that are reachable but not certain


def uncertain_nodes(graph: Graph) -> Ints:
    nodes = graph.reachable[~graph.is_certain[graph.reachable]]
    return nodes[nodes < (graph.helper_offset or graph.n)]


def enumeration_steps(graph: Graph) -> float:
    """What one set of boosts costs; infinite where the network is too large."""
    count = len(uncertain_nodes(graph))
    if graph.deadline is None:
        return 3**count if count <= MAX_NODES else np.inf
    return 3**count * min(graph.deadline, count) if count <= MAX_NODES_WITH_DEADLINE else np.inf


def enumerate_activation(problem: Problem, graph: Graph, boosted: Ints) -> Floats:
    """Each node's activation probability. `boosted` must be eligible."""
    if graph.deadline is not None:
        return enumerate_rounds(problem, graph, boosted)[-1]
    nodes, escapes = uncertain_nodes(graph), _escapes(problem, graph, boosted)
    count = len(nodes)
    endings = np.ones(1 << count)
    _ending_chances(escapes, endings, np.ones(1 << count), np.zeros(1 << count, np.int64))
    members = np.arange(1 << count)[:, None] >> np.arange(count) & 1
    activation = graph.is_certain[: problem.network.n].astype(np.float64)
    activation[nodes] = np.clip((endings[:, None] * members).sum(axis=0), 0, 1)
    return activation


def enumerate_rounds(problem: Problem, graph: Graph, boosted: Ints) -> Floats:
    """A row of activation probabilities for each round, up to the graph's deadline or the end."""
    nodes, escapes = uncertain_nodes(graph), _escapes(problem, graph, boosted)
    count = len(nodes)
    added = np.zeros((min(graph.deadline or 0, count) + 1, count))
    digits = (np.arange(1 << count)[:, None] >> np.arange(count) & 1) @ 3 ** np.arange(count)
    lists = np.ones(1 << count), np.zeros(1 << count, np.int64)
    _round_chances(escapes, digits, np.zeros((2, 3**count)), *lists, added)
    rounds = np.tile(graph.is_certain[: problem.network.n].astype(np.float64), (len(added), 1))
    rounds[:, nodes] = np.minimum(added.cumsum(axis=0), 1)
    return rounds


def _escapes(problem: Problem, graph: Graph, boosted: Ints) -> Floats:
    """Q(A, v) for each set A of uncertain nodes, as a bit mask, and each of them as v."""
    network, nodes = problem.network, uncertain_nodes(graph)
    count = len(nodes)
    row = np.where(graph.is_certain[: network.n], count, -1)
    row[nodes] = np.arange(count)
    tails, heads = row[network.sources], row[network.targets]
    edges = np.flatnonzero((tails >= 0) & (heads >= 0) & (heads < count))
    places, shape = np.array([tails[edges], heads[edges]]), np.array([count + 1, count])
    return np.ascontiguousarray(graph.rule.escapes(problem, boosted, edges, places, shape))


@bare_kernel
def _ending_chances(escapes: Floats, chances: Floats, shares: Floats, extras: Ints) -> None:
    """`chances` comes in as ones, holds R(A) until A's turn, and then the chance to end in A.

    Sets are bit masks, so all subsets of A have had their turn before it. In A's turn, `extras`
    lists the sets D outside A, and `shares` holds R(A)·Q(A, D).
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


@bare_kernel
def _round_chances(
    escapes: Floats, digits: Ints, states: Floats, shares: Floats, extras: Ints, added: Floats
) -> None:
    """Fill `added` with each node's chance of being reached in just each round.

    `digits` reads a bit mask in base 3, so that digits[A] + digits[A′] numbers a state. The two
    rows of `states` take turns: one holds the chances after the last round and is emptied into
    the other. `extras` lists the sets that a state can add, and `shares` their chances.
    """
    states[1, 0] = 1
    for round_ in range(1, len(added)):
        for active in range(len(digits)):
            earlier = active
            while earlier >= 0:
                state = digits[active] + digits[earlier]
                chance, states[round_ & 1, state] = states[round_ & 1, state], 0
                shares[0], size = chance, int(chance > 0)
                for node in range(escapes.shape[1] * size):
                    before = escapes[earlier, node] if round_ > 1 else 1.0
                    if not active >> node & 1 and escapes[active, node] < before:
                        stays = escapes[active, node] / before
                        added[round_, node] += chance * (1 - stays)
                        for place in range(size * (round_ + 1 < len(added))):
                            shares[size + place] = shares[place] * (1 - stays)
                            extras[size + place] = extras[place] | 1 << node
                            shares[place] *= stays
                        size += size * (round_ + 1 < len(added))
                for place in range(1, size):
                    following = digits[active | extras[place]] + digits[active]
                    states[~round_ & 1, following] += shares[place]
                earlier = (earlier - 1) & active if earlier else -1
