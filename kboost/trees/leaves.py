"""Starting by chance, as an edge from a leaf that is a seed. A forest stays a forest that way."""

from weakref import WeakKeyDictionary

import numpy as np

from kboost.model.network import Network
from kboost.model.problem import Problem

_GROWN: WeakKeyDictionary[Problem, Problem] = WeakKeyDictionary()


def why_no_leaves(problem: Problem) -> str | None:
    """The words after a method's title, if a boost acts on edges both into and out of a node."""
    if problem.variant == "influential" and (problem.organic_boosted > problem.organic).any():
        return "cannot serve a boost that makes someone both more convincing and likelier to buy"
    return None


def with_leaves(problem: Problem) -> Problem:
    """The same campaign with sure seeds only. The leaves are numbered after the people."""
    if not problem.starts_by_chance:
        return problem
    assert not why_no_leaves(problem)
    if problem not in _GROWN:  # a network's layout is kept for as long as the network is
        _GROWN[problem] = _grow(problem)
    return _GROWN[problem]


def _grow(problem: Problem) -> Problem:
    people = problem.network
    chances = problem.chances_of_starting()
    boosted_chances = problem.chances_of_starting(np.arange(people.n))
    heads = np.flatnonzero((boosted_chances > 0) & (chances < 1))
    leaves = people.n + np.arange(len(heads))
    network = Network(
        labels=people.labels + ("",) * len(heads),
        indptr=np.append(people.indptr, people.m + 1 + np.arange(len(heads))),
        targets=np.append(people.targets, heads).astype(np.int32),
        p=np.append(people.p, chances[heads]),
        p_boosted=np.append(people.p_boosted, boosted_chances[heads]),
        name=people.name,
    )
    return Problem(
        network=network,
        seeds=np.append(np.flatnonzero(chances == 1), leaves).astype(np.int32),
        eligible=np.append(problem.eligible, np.zeros(len(heads), np.bool_)),
        values=np.append(problem.values, np.zeros(len(heads))),
        unboosted=network,
        variant=problem.variant,
        deadline=problem.deadline,
        diffusion=problem.diffusion,
    )
