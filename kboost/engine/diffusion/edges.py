"""Edges as the kernels read them, and what a diffusion model must say about them."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from kboost.engine.diffusion.coins import lowest_bit
from kboost.engine.runtime.jit import inlined
from kboost.model.arrays import Floats, Ints
from kboost.model.problem import Problem


class Edges(NamedTuple):
    """Edges in CSR form, either out of or into each node."""

    starts: Ints  # int64
    ends: Ints  # int32: the node at the other end
    live: Ints  # its chance of being live, as a threshold for coins
    open: Ints  # its chance of being live once the node that it leads to is boosted


class Rule(Protocol):
    """A diffusion model, as a rule for which edges are live. Whom live edges lead to is reached.

    Edges into different nodes must be independent. A rule is a named tuple of arrays in the order
    of one `Edges`, and each kernel that takes one is compiled anew for its class.
    """

    @classmethod
    def of(cls, problem: Problem, edges: Edges) -> "Rule":
        """The rule for a problem's out-edges."""

    def reversed(self, into: Edges, origin: Ints) -> "Rule":
        """The rule for in-edges, given each one's place among the out-edges."""

    def lifts(self, edges: Edges) -> Floats:
        """For each edge, a number whose sum over the edges that tried a node is its lift."""

    @staticmethod
    def escapes(problem: Problem, boosted: Ints, edges: Ints, places: Ints, shape: Ints) -> Floats:
        """For each set of nodes, each node's chance that no edge from the set to it is live.

        `places` holds a row and a column for each of `edges`, in a table of that `shape`. A set
        is a bit mask of rows, and always has the last row.
        """

    # The rest is called by kernels.

    def toss(self, key: int, limits: Ints, first: int, stop: int) -> int:
        """Bit i is set if edge first + i is live. `limits` are the edges' `live` or `open`."""

    def replay(self, key: int, limits: Ints, first: int, stop: int) -> int:
        """The same for in-edges, with the very coins that the out-edges have under this key."""

    def draw(self, key: int, into: Edges, node: int, boosted: bool, found: Ints) -> tuple[int, int]:
        """List a node's live in-edges in `found`, by the quickest way and maybe with repeats.

        Returns their number, and the work in tosses.
        """

    def miss_ratio(self, lift: Any, node: Any) -> Any:
        """A node's chance that all its tries fail if it is boosted, divided by that chance if not.

        Outside kernels, it also takes an array of lifts and one of nodes.
        """

    def links_in_edges(self) -> bool:
        """Whether the state of one edge says something about the others into the same node."""


@inlined
def list_hits(hits: int, first: int, found: Ints, count: int) -> int:
    """Add the edges of one toss to found[:count], and return the new count."""
    while hits:
        found[np.uint32(count)] = first + lowest_bit(hits)
        hits, count = hits & (hits - 1), count + 1
    return count
