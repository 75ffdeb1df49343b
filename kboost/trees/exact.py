"""Exact activation probabilities, spreads and marginal gains on a forest, in linear time."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.problem import Problem
from kboost.model.progress import Progress, silent
from kboost.trees.leaves import with_leaves
from kboost.trees.messages import (
    Messages,
    Tree,
    by_place,
    either,
    messages_of,
    pass_messages,
    renew_above,
    renew_below,
    tree_of,
)
from kboost.trees.structure import TOP, layout_of

STEPS_BETWEEN_REPORTS = 5_000_000


class Raises(NamedTuple):
    """Edges that take p′ one after another."""

    place: Ints  # the lower end
    downward: Flags
    p: Floats
    gain: Floats  # filled in: what each adds to the spread


class BoostedTree:
    """A forest with a growing set of boosts, and its messages."""

    def __init__(self, problem: Problem, boosted: Ints) -> None:
        self.problem = problem
        self.layout = layout_of(problem.network)
        self.tree = tree_of(problem, self.layout, problem.probabilities_with(boosted))
        self.messages = messages_of(self.tree)

    @cached_property
    def owners(self) -> tuple[Ints, Ints]:
        """Who can raise the edges from and to each place's parent; n for nobody."""
        padded = np.append(self.problem.boost_owner, np.full(2, self.problem.network.n, np.int32))
        return padded[self.layout.down_edge], padded[self.layout.up_edge]

    @cached_property
    def raised(self) -> tuple[Floats, Floats]:
        """The p′ of those edges."""
        return by_place(self.layout, self.problem.network.p_boosted)

    def boost(self, node: int) -> None:
        for way, p in enumerate((self.tree.p_down, self.tree.p_up)):
            np.copyto(p, self.raised[way], where=self.owners[way] == node)
        pass_messages(self.tree, self.messages)

    def activation(self) -> Floats:
        place = self.layout.place
        below = self.messages.ap_below[place]
        return below + (1 - below) * self.messages.ap_above[place] * self.tree.p_down[place]

    def gains(self) -> Floats:
        tree, messages, n = self.tree, self.messages, self.problem.network.n
        (down_owner, up_owner), (best_down, best_up) = self.owners, self.raised
        extra_down = messages.ap_above * (best_down - tree.p_down)
        extra_up = messages.ap_below * (best_up - tree.p_up)
        if self.problem.variant == "influential":  # the sides of a node gain independently
            downward = np.bincount(down_owner, extra_down * messages.g_below, n + 1)
            upward = np.bincount(up_owner, extra_up * messages.g_above, n + 1)
            return np.asarray(downward + upward, np.float64)[:n]
        totals = np.zeros((n + 1, 4))
        _gather_tries(tree, messages, self.layout.node, extra_down, extra_up, totals)
        gains = self.problem.values * totals[:n, 1] + totals[:n, 3]
        gains[self.problem.seeds] = 0.0
        return gains


def activation(problem: Problem, boosted: Ints) -> Floats:
    """Every node's chance of being activated once `boosted` are boosted."""
    return BoostedTree(with_leaves(problem), boosted).activation()[: problem.network.n]


def marginal_gains(problem: Problem, boosted: Ints) -> Floats:
    """σ(B ∪ {u}) − σ(B) for every node u, eligible or not, weighted by the nodes' values."""
    return BoostedTree(with_leaves(problem), boosted).gains()[: problem.network.n]


def prefix_boosts(problem: Problem, order: Ints, progress: Progress = silent) -> Floats:
    """The boost of the first 0, 1, … len(order) nodes, in full precision however small it is.

    Raising one edge u → v adds (p′ − p) · ap(u\\v) · g(v\\u). Only the messages on the way from
    one raised edge to the next are renewed, so a boost costs a distance and not the whole tree.
    """
    state = BoostedTree(with_leaves(problem), np.empty(0, np.int32))
    size, never = len(state.layout.node), len(order)
    turn = np.full(state.problem.network.n + 1, never, np.int32)
    nodes, first_turns = np.unique(np.asarray(order, np.int64), return_index=True)
    turn[nodes] = first_turns
    turns = turn[np.concatenate(state.owners)]
    edges = np.flatnonzero(turns < never)
    edges = edges[np.argsort(turns[edges], kind="stable")]
    best = np.concatenate(state.raised)
    raises = Raises(edges % size, edges < size, best[edges], np.zeros(len(edges)))
    way_down, done = np.empty(size, np.int64), 0
    while done < len(edges):
        progress(done / len(edges), "Computing the exact spread")
        done = _raise_edges(state.tree, state.messages, raises, done, way_down)
    added = np.bincount(turns[edges] + 1, raises.gain, never + 1)
    return np.cumsum(added, dtype=np.float64)


@bare_kernel
def _gather_tries(
    tree: Tree, messages: Messages, node: Ints, extra_down: Floats, extra_up: Floats, totals: Floats
) -> None:
    """Fold into each node's row of `totals` the try that each neighbour makes on it.

    `extra_down` and `extra_up` are what a boost adds to the chance of a try from and to each
    place's parent. `_add_try` says what a row holds after each neighbour.
    """
    for place in range(TOP + 1, len(node)):
        child, parent = node[place], node[tree.parent[place]]
        if child == parent:  # a junction
            continue
        down, up = tree.p_down[place], tree.p_up[place]
        chance, onward = messages.ap_above[place] * down, messages.g_above[place] * up
        _add_try(totals[child], chance, extra_down[place], onward)
        chance, onward = messages.ap_below[place] * up, messages.g_below[place] * down
        _add_try(totals[parent], chance, extra_up[place], onward)


@inlined
def _add_try(total: Floats, chance: float, extra: float, onward: float) -> None:
    """Count one more neighbour of a node.

    It activates the node with `chance`, or `chance + extra` if the node is boosted, and its side
    gains `onward` if another neighbour does. `total` holds, for the neighbours so far: the chance
    that one succeeds; the boost's share of that; what their sides gain if the node is activated
    from elsewhere; and what their sides gain from the boost. No spread is subtracted from another,
    so a boost that cannot help gains exactly 0.
    """
    success, added, open_gain, boost_gain = total[0], total[1], total[2], total[3]
    fails_boosted = max(1.0 - chance - extra, 0.0)
    total[0] = either(success, chance)
    total[1] = added * fails_boosted + extra * (1.0 - success)
    total[2] = open_gain * (1.0 - chance) + onward * (1.0 - success)
    total[3] = boost_gain * fails_boosted + extra * open_gain + added * onward


@bare_kernel
def _raise_edges(tree: Tree, messages: Messages, raises: Raises, done: int, way_down: Ints) -> int:
    """Go on for a while after the first `done` raises, and return how many are done then.

    All messages that point toward the edge raised last are up to date.
    """
    steps = 0
    while done < len(raises.place) and steps < STEPS_BETWEEN_REPORTS:
        place = raises.place[done]
        here, there, depth = (raises.place[done - 1] if done else place), place, 0
        while here != there:
            steps += 1
            if here > there:
                here = tree.parent[here]
                renew_below(tree, messages, here)
            else:
                way_down[depth] = there
                depth += 1
                there = tree.parent[there]
        for step in range(depth - 1, -1, -1):
            renew_above(tree, messages, way_down[step])
        if raises.downward[done]:
            p, worth = tree.p_down, messages.ap_above[place] * messages.g_below[place]
        else:
            p, worth = tree.p_up, messages.ap_below[place] * messages.g_above[place]
        raises.gain[done] = (raises.p[done] - p[place]) * worth
        p[place] = raises.p[done]
        done += 1
    return done
