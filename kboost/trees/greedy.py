"""Greedy-Boost: k times, boost the node that adds most to the exact spread."""

import numpy as np

from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.model.arrays import Floats, Ints
from kboost.model.checks import whole_number
from kboost.model.problem import Problem
from kboost.model.progress import Progress, silent
from kboost.trees.exact import BoostedTree
from kboost.trees.leaves import with_leaves
from kboost.trees.messages import Messages, Tree, sibling_of
from kboost.trees.structure import TOP


def greedy_boost(problem: Problem, k: int, progress: Progress = silent) -> Ints:
    """Up to k candidates in order of choice, in O(kn).

    Where no node helps alone, it starts on the shortest chain of nodes that help together. It
    stops early only if no set of the boosts that are left could add anything.
    """
    problem = with_leaves(problem)
    candidates = problem.candidates
    k = min(whole_number(k, "k", least=0), int(candidates.sum()))
    state = BoostedTree(problem, np.empty(0, np.int32))
    chosen: list[int] = []
    while len(chosen) < k:
        progress(len(chosen) / k, "Choosing greedily")
        gains = np.where(candidates, state.gains(), 0.0)
        node = int(gains.argmax()) if gains.any() else _start_of_chain(state, k - len(chosen))
        if node is None:
            break
        chosen.append(node)
        candidates[node] = False
        state.boost(node)
    return np.array(chosen, np.int32)


def _start_of_chain(state: BoostedTree, boosts_left: int) -> int | None:
    """The first node on the path to a gain that has the fewest closed edges (p = 0 < p′)."""
    tree, messages = state.tree, state.messages
    eligible = np.append(state.problem.eligible, False)
    (down_owner, up_owner), (best_down, best_up) = state.owners, state.raised
    opened = tree._replace(
        p_down=np.where(eligible[down_owner], best_down, tree.p_down),
        p_up=np.where(eligible[up_owner], best_up, tree.p_up),
    )
    chance = np.concatenate([messages.ap_above * opened.p_down, messages.ap_below * opened.p_up])
    closed = np.flatnonzero((np.concatenate([tree.p_down, tree.p_up]) == 0) & (chance > 0))
    if not len(closed):
        return None
    chains = np.zeros((2, len(tree.parent), 2))
    _find_chains(tree, opened, messages, chains[0], chains[1])
    more_boosts, gain = chains.reshape(-1, 2)[closed].T
    best = np.lexsort((-gain * chance[closed], more_boosts))[0]
    if 1 + more_boosts[best] > boosts_left:
        return None
    return int(np.concatenate(state.owners)[closed[best]])


@bare_kernel
def _find_chains(
    tree: Tree, opened: Tree, messages: Messages, below: Floats, above: Floats
) -> None:
    """For each side of each edge: the fewest boosts that make its g positive, and a gain then.

    `below` and `above` hold that pair by place, and are filled in the order of the messages.
    `opened` is the tree with every eligible node boosted.
    """
    above[TOP, 0] = np.inf
    for place in range(len(tree.parent) - 1, TOP, -1):
        _start_chain(below[place], messages.g_below[place])
        if messages.ap_below[place] < 1:
            for child in (tree.left[place], tree.right[place]):
                _offer_chain(below[place], below[child], tree.p_down[child], opened.p_down[child])
    for place in range(TOP + 1, len(tree.parent)):
        _start_chain(above[place], messages.g_above[place])
        if messages.ap_above[place] < 1:
            parent, sibling = tree.parent[place], sibling_of(tree, place)
            _offer_chain(above[place], above[parent], tree.p_up[parent], opened.p_up[parent])
            _offer_chain(above[place], below[sibling], tree.p_down[sibling], opened.p_down[sibling])


@inlined
def _start_chain(chain: Floats, gain: float) -> None:
    chain[0] = 0.0 if gain > 0 else np.inf
    chain[1] = gain


@inlined
def _offer_chain(chain: Floats, rest: Floats, p: float, p_opened: float) -> None:
    boosts, gain = (rest[0], rest[1] * p) if p > 0 else (rest[0] + 1, rest[1] * p_opened)
    if gain > 0 and (boosts < chain[0] or (boosts == chain[0] and gain > chain[1])):
        chain[0], chain[1] = boosts, gain
