"""The gains of nodes that cover weighted sets, kept up to date as nodes come and go."""

from typing import NamedTuple

from kboost.engine.runtime.jit import bare_kernel
from kboost.model.arrays import Floats, Ints


class WeightedSets(NamedTuple):
    """One sparse matrix, by row and by column."""

    weights: Floats
    member_starts: Ints
    members: Ints
    set_starts: Ints
    sets: Ints


@bare_kernel
def move(weighted: WeightedSets, covers: Ints, gains: Floats, node: int, step: int) -> None:
    """Add a node to the cover (`step` is 1), or drop it (−1).

    `covers` has a row for each set: how many of its members are in the cover, and the exclusive or
    of their numbers, which names a lone one. `gains` has what each node outside the cover would
    add, and for each node inside, what would be lost without it.
    """
    for place in range(weighted.set_starts[node], weighted.set_starts[node + 1]):
        at = weighted.sets[place]
        others = covers[at, 0] - (step < 0)
        covers[at, 1] ^= node * (step < 0)
        if others == 0:
            for slot in range(weighted.member_starts[at], weighted.member_starts[at + 1]):
                gains[weighted.members[slot]] -= step * weighted.weights[at]
            gains[node] += step * weighted.weights[at]
        elif others == 1:
            gains[covers[at, 1]] -= step * weighted.weights[at]
        covers[at, 0] += step
        covers[at, 1] ^= node * (step > 0)
