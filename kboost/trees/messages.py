"""What the two sides of each edge of a tree tell each other.

Cut the edge between u and v. The paper's ap(u\\v) is the chance that u is activated by its own
side, and g(u\\v) is what that side gains if u is activated from outside. Both follow from the same
two numbers of u's other neighbours. A place has at most two of those, so the paper's quotients,
which can be 0/0, become products.
"""

from typing import NamedTuple

import numpy as np

from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.problem import Problem, require_plain
from kboost.trees.structure import TOP, BinaryTree

NEGLIGIBLE = 1e-290  # smaller numbers become 0: arithmetic near underflow is very slow


class Tree(NamedTuple):
    """A problem by place. `p_down` and `p_up` belong to the edges from and to the parent."""

    parent: Ints
    left: Ints
    right: Ints
    seed: Flags
    value: Floats
    p_down: Floats
    p_up: Floats


class Messages(NamedTuple):
    """For the place v with parent u."""

    ap_below: Floats  # ap(v\u)
    g_below: Floats  # g(v\u)
    ap_above: Floats  # ap(u\v)
    g_above: Floats  # g(u\v)


def tree_of(problem: Problem, layout: BinaryTree, p: Floats) -> Tree:
    """The problem with the probability `p` on each edge of its network."""
    require_plain(problem, "Exact values on trees")
    assert not problem.starts_by_chance  # `with_leaves` turns that into edges
    return Tree(
        layout.parent,
        layout.left,
        layout.right,
        np.append(problem.is_seed, False)[layout.node],
        np.where(layout.junction, 0.0, np.append(problem.values, 0.0)[layout.node]),
        *by_place(layout, p),
    )


def by_place(layout: BinaryTree, p: Floats) -> tuple[Floats, Floats]:
    """The probabilities of the edges from and to each place's parent."""
    padded = np.append(p, (1.0, 0.0))  # for JUNCTION_EDGE and NO_EDGE
    return padded[layout.down_edge], padded[layout.up_edge]


def messages_of(tree: Tree) -> Messages:
    messages = Messages(*np.zeros((4, len(tree.parent))))
    pass_messages(tree, messages)
    return messages


@bare_kernel
def pass_messages(tree: Tree, messages: Messages) -> None:
    """Compute all messages: from the leaves up, then from the top down.

    Parents come before their children, so each message finds those that it depends on ready.
    """
    for place in range(len(tree.parent) - 1, TOP, -1):
        renew_below(tree, messages, place)
    for place in range(TOP + 1, len(tree.parent)):
        renew_above(tree, messages, place)


@inlined
def either(one: float, other: float) -> float:
    """The chance of at least one of two independent events, precise even when both are rare."""
    return one + other * (1.0 - one)


@inlined
def sibling_of(tree: Tree, place: int) -> int:
    parent = tree.parent[place]
    return tree.left[parent] + tree.right[parent] - place


@inlined
def renew_below(tree: Tree, messages: Messages, place: int) -> None:
    messages.ap_below[place], messages.g_below[place] = _meet(
        tree,
        place,
        _from_child(tree, messages, tree.left[place]),
        _from_child(tree, messages, tree.right[place]),
    )


@inlined
def renew_above(tree: Tree, messages: Messages, place: int) -> None:
    parent = tree.parent[place]
    from_above = (
        messages.ap_above[parent] * tree.p_down[parent],
        messages.g_above[parent] * tree.p_up[parent],
    )
    messages.ap_above[place], messages.g_above[place] = _meet(
        tree, parent, from_above, _from_child(tree, messages, sibling_of(tree, place))
    )


@inlined
def _from_child(tree: Tree, messages: Messages, child: int) -> tuple[float, float]:
    """The chance that a child activates its parent, and what an active parent gains there."""
    return messages.ap_below[child] * tree.p_up[child], messages.g_below[child] * tree.p_down[child]


@inlined
def _meet(
    tree: Tree, place: int, one: tuple[float, float], other: tuple[float, float]
) -> tuple[float, float]:
    if tree.seed[place]:
        return 1.0, 0.0
    ap = either(one[0], other[0])
    g = (tree.value[place] * (1.0 - one[0]) + one[1]) * (1.0 - other[0]) + other[1] * (1.0 - one[0])
    return (ap if ap > NEGLIGIBLE else 0.0), (g if g > NEGLIGIBLE else 0.0)
