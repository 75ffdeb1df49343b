"""Random and regular networks of a chosen size, in vectorised numpy."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from kboost.model.arrays import Ints
from kboost.model.checks import one_of, whole_number
from kboost.model.ingest.build import build_network
from kboost.model.ingest.options import ReadOptions
from kboost.model.ingest.records import EdgeRecords
from kboost.model.limits import check_size
from kboost.model.network import Network

Ties: TypeAlias = tuple[Ints, Ints]
Random: TypeAlias = np.random.Generator

REWIRED = 0.1  # of a small world's ties
BETWEEN_COMMUNITIES = 0.08  # of the ties


def _scale_free(nodes: int, ties: int, random: Random) -> Ties:
    """Preferential attachment: each new tie copies a uniformly chosen end of an earlier tie."""
    new = np.repeat(np.arange(1, nodes), ties)
    end = random.integers(0, np.maximum(2 * ties * (new - 1), 1))
    old = np.where(new == 1, 0, np.where(end % 2 == 0, new[end // 2], -1))
    copies = end // 2
    while len(waiting := np.flatnonzero(old < 0)):
        old[waiting] = old[copies[waiting]]
        copies[waiting] = copies[copies[waiting]]
    return new, old


def _community_of(nodes: int) -> Ints:
    return np.arange(nodes) * max(2, round(nodes**0.5 / 3)) // nodes


def _communities(nodes: int, ties: int, random: Random) -> Ties:
    first = np.repeat(np.arange(nodes), ties)
    community = _community_of(nodes)
    starts = np.searchsorted(community, np.arange(community[-1] + 2))
    near = random.integers(starts[community[first]], starts[community[first] + 1])
    leaves = random.random(len(first)) < BETWEEN_COMMUNITIES
    return first, np.where(leaves, random.integers(0, nodes, len(first)), near)


def _small_world(nodes: int, ties: int, random: Random) -> Ties:
    first = np.repeat(np.arange(nodes), ties)
    near = (first + np.tile(np.arange(1, ties + 1), nodes)) % nodes
    rewired = random.random(len(first)) < REWIRED
    return first, np.where(rewired, random.integers(0, nodes, len(first)), near)


def _random(nodes: int, ties: int, random: Random) -> Ties:
    return random.integers(0, nodes, nodes * ties), random.integers(0, nodes, nodes * ties)


GRAPHS: dict[str, Callable[[int, int, Random], Ties]] = {
    "scale-free": _scale_free,
    "communities": _communities,
    "small-world": _small_world,
    "random": _random,
}
TREES: dict[str, Callable[[Ints, Random], Ints]] = {  # each child's parent
    "binary-tree": lambda children, random: (children - 1) // 2,
    "random-tree": lambda children, random: random.integers(0, children),
    "star": lambda children, random: np.zeros_like(children),
    "path": lambda children, random: children - 1,
}
KINDS = (*GRAPHS, *TREES)


def generate_network(
    kind: str,
    nodes: int,
    *,
    degree: int = 6,
    probability: str | float | None = None,
    beta: float | None = None,
    random_seed: int = 0,
) -> Network:
    """A network of one of `KINDS`, with nodes "0", "1", … and every tie in both directions.

    `degree` is roughly the mean number of neighbours, and is ignored for trees. `probability`
    and `beta` are as in `read_network`; the default is weighted cascade.
    """
    one_of(kind, "kind of network", KINDS)
    nodes = whole_number(nodes, "The number of nodes", least=2)
    ties = min(whole_number(degree, "degree", least=2) // 2, nodes - 1)
    check_size(nodes, 2 * nodes * (1 if kind in TREES else ties))
    random = np.random.default_rng(whole_number(random_seed, "random_seed", least=0))
    if kind in TREES:
        first = np.arange(1, nodes)
        second = TREES[kind](first, random)
    else:
        first, second = GRAPHS[kind](nodes, ties, random)
    pairs = np.sort(np.minimum(first, second) * nodes + np.maximum(first, second))
    first, second = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], nodes)
    real = first != second
    records = EdgeRecords(list(map(str, range(nodes))), first[real], second[real], two_way=True)
    records.notes.append(f"Generated, not observed: {kind}, with random seed {random_seed}.")
    if kind == "communities":
        records.attributes["community"] = list(map(str, _community_of(nodes).tolist()))
    options = ReadOptions(
        probability=probability, beta=beta, name=f"{kind}-{nodes}", random_seed=random_seed
    )
    return build_network(records, options)
