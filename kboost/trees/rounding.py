"""DP-Boost's rounding parameter δ, and how far each message may be rounded down."""

from typing import NamedTuple

import numpy as np

from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.problem import Problem
from kboost.model.progress import Progress
from kboost.trees.messages import Tree, by_place, sibling_of, tree_of
from kboost.trees.structure import TOP, BinaryTree


class Choices(NamedTuple):
    """What the dynamic program may do at each place."""

    tree: Tree
    junction: Flags
    options: Ints  # 2 where the place's node may be boosted, else 1
    most: Ints  # the most boosts that fit at and below the place
    p_down: Floats  # [b, place], where b says whether the edge's head is boosted
    p_up: Floats


class Rounding(NamedTuple):
    """The steps that lose at most 1 of the spread in all. They scale with the loss allowed."""

    delta: float
    c_step: Floats  # for ap(v\u) at the place v with parent u; infinite where it cannot matter
    f_step: Floats  # for ap(u\v)


def choices_of(problem: Problem, layout: BinaryTree, k: int) -> Choices:
    network, candidates = problem.network, problem.candidates
    tree = tree_of(problem, layout, network.p)
    best_down, best_up = by_place(layout, problem.probabilities_with(np.flatnonzero(candidates)))
    boostable = np.append(candidates, False)[layout.node]
    inside = (boostable & ~layout.junction).astype(np.int64)
    _sum_subtrees(layout.parent, inside)
    return Choices(
        tree,
        layout.junction,
        1 + boostable,
        np.minimum(inside, k),
        np.stack([tree.p_down, best_down]),
        np.stack([tree.p_up, best_up]),
    )


def rounding_of(choices: Choices, layout: BinaryTree, progress: Progress) -> Rounding:
    """The paper's δ = ε · LB / Σ p⁽ᵏ⁾(x ⇝ v), for ε · LB = 1.

    As in the paper, a node with d > 2 children counts twice in the sum, and rounds d − 2 partial
    results, one at each junction, by δ/(d − 2).
    """
    tree, k = choices.tree, int(choices.most[TOP])
    sides, across = np.zeros((2, 2, len(tree.parent)))
    for boosts in range(k + 1):
        progress(boosts / (k + 1), "Choosing the rounding")
        if not _allow_one_more_boost(choices, sides, across):
            break
    downward, upward = across
    reach = tree.value + upward + downward[tree.left] + downward[tree.right]
    junctions = np.bincount(layout.node, layout.junction)[layout.node]
    rounds = ~tree.seed & ~layout.junction
    delta = 1 / float(reach[rounds] @ np.where(junctions[rounds] > 0, 2.0, 1.0))
    step = delta / np.where(layout.junction, junctions, 1)
    return Rounding(delta, np.where(upward > 0, step, np.inf), np.where(downward > 0, step, np.inf))


@bare_kernel
def _sum_subtrees(parent: Ints, counts: Ints) -> None:
    """Turn each place's count into its subtree's. Children come later, and so are summed first."""
    for place in range(len(parent) - 1, TOP, -1):
        counts[parent[place]] += counts[place]


@bare_kernel
def _allow_one_more_boost(choices: Choices, sides: Floats, across: Floats) -> bool:
    """Bound Σ value(v) · p(x ⇝ v) over the nodes v beyond each edge; say if a bound rose.

    x is the edge's head in `sides` and its tail in `across`. Row 0 is for the edge from a place's
    parent, row 1 for the edge to it. Called on zeros, it allows no boost. Every branch may use
    all the boosts, which is never more than the paper allows: all of them on every path.
    """
    tree, rose = choices.tree, False
    for place in range(len(tree.parent) - 1, TOP, -1):
        if not tree.seed[place]:
            side = tree.value[place] + across[0, tree.left[place]] + across[0, tree.right[place]]
            rose |= _cross(choices.p_down, side, sides[0], across[0], place)
    for place in range(TOP + 1, len(tree.parent)):
        parent = tree.parent[place]
        if not tree.seed[parent]:
            side = tree.value[parent] + across[1, parent] + across[0, sibling_of(tree, place)]
            rose |= _cross(choices.p_up, side, sides[1], across[1], place)
    return rose


@inlined
def _cross(p: Floats, side: float, sides: Floats, across: Floats, place: int) -> bool:
    with_one_less, sides[place] = sides[place], side
    across[place] = max(p[0, place] * side, p[1, place] * with_one_less)
    return side > with_one_less
