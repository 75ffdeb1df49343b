"""Exact activation probabilities on tiny networks, by enumerating sets of nodes.

Let Q(A, D) be the chance that no edge from A or the sure nodes into D is live. That is all that the
diffusion model has to say here. Sets are bit masks over the nodes whose fate is uncertain.

Without a deadline, starting by chance counts as one more edge from a sure node. Let R(A) be the
chance that a cascade confined to A reaches all of A. The cascade ends in A with chance
R(A)·Q(A, rest), and R(A) = 1 − Σ R(A′)·Q(A′, A − A′) over the proper subsets A′. That takes 3ⁿ
steps.

Round by round, a state is who was active before the last round, A′, and who is now, A. Each other
node v stays out with chance Q(A, v)/Q(A′, v). That takes at most 4ⁿ steps a round.
"""

from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.graph import Graph
from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.model.arrays import Floats, Ints
from kboost.model.problem import Problem

MAX_NODES, MAX_NODES_WITH_DEADLINE = 14, 12  # that are reachable but not certain


class _Outcomes(NamedTuple):
    """A list of sets of nodes, each with a chance. It doubles with each node that is added."""

    sets: Ints
    chances: Floats

    @classmethod
    def for_nodes(cls, count: int) -> "_Outcomes":
        return cls(np.zeros(1 << count, np.int64), np.zeros(1 << count))


def uncertain_nodes(graph: Graph) -> Ints:
    """The people who can be reached, but are not sure to be."""
    nodes = graph.reachable[~graph.is_certain[graph.reachable]]
    return nodes[nodes < (graph.helper_offset or graph.n)]


def enumeration_steps(graph: Graph) -> float:
    """What one set of boosts costs; infinite where the network is too large, or timed."""
    if graph.timing is not None:
        return np.inf
    count = len(uncertain_nodes(graph))
    if graph.deadline is None:
        return 3**count if count <= MAX_NODES else np.inf
    return 3**count * min(graph.deadline, count) if count <= MAX_NODES_WITH_DEADLINE else np.inf


def enumerate_activation(problem: Problem, graph: Graph, boosted: Ints) -> Floats:
    """Each node's activation probability. `boosted` must be eligible."""
    if graph.deadline is not None:
        return enumerate_rounds(problem, graph, boosted)[-1]
    nodes = uncertain_nodes(graph)
    starting = problem.chances_of_starting(boosted)[nodes]
    escapes = _escapes(problem, graph, boosted) * (1 - starting)
    endings = np.ones(1 << len(nodes))
    _ending_chances(escapes, endings, _Outcomes.for_nodes(len(nodes)))
    reached = (endings[:, None] * _members(len(nodes))).sum(axis=0)
    activation = graph.is_certain[: problem.network.n].astype(np.float64)
    activation[nodes] = np.clip(reached, 0, 1)
    return activation


def enumerate_rounds(problem: Problem, graph: Graph, boosted: Ints) -> Floats:
    """A row of activation probabilities for each round, up to the graph's deadline or the end."""
    nodes = uncertain_nodes(graph)
    count = len(nodes)
    starting = problem.chances_of_starting(boosted)[nodes]
    escapes = _escapes(problem, graph, boosted)
    members = _members(count)
    # A mask read in base 3, so that ternary[A] + ternary[A′] numbers the state (A′, A).
    ternary = members @ 3 ** np.arange(count)

    states = np.zeros(3**count)
    states[ternary] = np.where(members, starting, 1 - starting).prod(axis=1)
    added = [starting]
    last_round = min(graph.deadline or 0, count)
    outcomes = _Outcomes.for_nodes(count)
    for round_ in range(1, last_round + 1):
        # In round 1 not even the sure nodes have tried anyone yet.
        earlier_escapes = escapes if round_ > 1 else np.ones_like(escapes)
        following = np.zeros(3**count if round_ < last_round else 0)
        added.append(np.zeros(count))
        _play_round(escapes, earlier_escapes, ternary, states, following, outcomes, added[-1])
        states = following

    certain = graph.is_certain[: problem.network.n].astype(np.float64)
    rounds = np.tile(certain, (len(added), 1))
    rounds[:, nodes] = np.minimum(np.cumsum(added, axis=0), 1)
    return rounds


def _members(count: int) -> Ints:
    """A row for each set, with a 1 for each node that is in it."""
    return np.arange(1 << count)[:, None] >> np.arange(count) & 1


def _escapes(problem: Problem, graph: Graph, boosted: Ints) -> Floats:
    """Q(A, v), with a row for each set A of uncertain nodes and a column for each of them as v."""
    network = problem.network
    nodes = uncertain_nodes(graph)
    count = len(nodes)
    # The sure nodes share the last row, and nodes that are out of reach have none.
    row = np.where(graph.is_certain[: network.n], count, -1)
    row[nodes] = np.arange(count)
    tails = row[network.sources]
    heads = row[network.targets]
    edges = np.flatnonzero((tails >= 0) & (heads >= 0) & (heads < count))
    places = np.array([tails[edges], heads[edges]])
    shape = np.array([count + 1, count])
    return np.ascontiguousarray(graph.rule.escapes(problem, boosted, edges, places, shape))


@inlined
def _branch(outcomes: _Outcomes, size: int, node: int, with_it: float, without_it: float) -> int:
    """Split each of the first `size` outcomes by whether it holds a node. Returns the new size."""
    for place in range(size):
        outcomes.sets[size + place] = outcomes.sets[place] | 1 << node
        outcomes.chances[size + place] = outcomes.chances[place] * with_it
        outcomes.chances[place] *= without_it
    return 2 * size


@bare_kernel
def _ending_chances(escapes: Floats, chances: Floats, outcomes: _Outcomes) -> None:
    """Turn `chances`, which come in as ones, into the chance that the cascade ends in each set.

    All subsets of A have had their turn before it, and have left R(A) in its place. In A's turn,
    `outcomes` lists each set D outside A with R(A)·Q(A, D). The last of them is all the rest.
    """
    for reached in range(len(chances)):
        outcomes.chances[0] = chances[reached]
        size = 1
        for node in range(escapes.shape[1]):
            if not reached >> node & 1:
                size = _branch(outcomes, size, node, escapes[reached, node], 1.0)
        for place in range(1, size):
            chances[reached | outcomes.sets[place]] -= outcomes.chances[place]
        chances[reached] = outcomes.chances[size - 1]


@bare_kernel
def _play_round(
    escapes: Floats,
    earlier_escapes: Floats,
    ternary: Ints,
    states: Floats,
    following: Floats,
    outcomes: _Outcomes,
    added: Floats,
) -> None:
    """From the chances of the `states`, add up each node's chance of being won in the next round.

    `following` gets the chances of the states after that round, unless it is empty. A state in
    which nobody was won is left out, as its cascade is over.
    """
    for active in range(len(ternary)):
        earlier = active
        while True:
            chance = states[ternary[active] + ternary[earlier]]
            if chance > 0:
                outcomes.chances[0] = chance
                size = 1
                for node in range(len(added)):
                    now = escapes[active, node]
                    before = earlier_escapes[earlier, node]
                    if active >> node & 1 or now >= before:
                        continue
                    stays_out = now / before
                    added[node] += chance * (1 - stays_out)
                    if len(following):
                        size = _branch(outcomes, size, node, 1 - stays_out, stays_out)
                for place in range(1, size):
                    state = ternary[active | outcomes.sets[place]] + ternary[active]
                    following[state] += outcomes.chances[place]
            if earlier == 0:
                break
            earlier = (earlier - 1) & active  # the next smaller subset
