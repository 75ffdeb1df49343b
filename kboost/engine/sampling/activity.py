"""Is a node active without any boost? Asked lazily, and remembered for the rest of the sample.

The search runs backward over live edges, depth first, and stops at the first active node. It is
Tarjan's search for strongly connected components: on success every node still on the component
stack is active, and every finished component is inactive. So no edge is searched twice.
"""

from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import LANES, lowest_bit, toss
from kboost.engine.diffusion.edges import Edges
from kboost.engine.runtime.jit import inlined
from kboost.engine.runtime.prefetch import prefetch
from kboost.model.arrays import Ints

# A node's mark, less the sample's epoch. Below 0 it is unknown; from OPEN on, a place on the stack.
INACTIVE, ACTIVE, OPEN = range(3)
_NODE, _FIRST, _HITS, _LOW = range(4)


class Memo(NamedTuple):
    marks: Ints
    stack: Ints
    frames: Ints  # the searches that are waiting for a neighbour's answer


def new_memo(n: int) -> Memo:
    return Memo(np.zeros(n, np.int64), np.empty(n, np.uint32), np.empty((n, 4), np.int64))


@inlined
def settle(edges: Edges, memo: Memo, key: int, epoch: int, node: int) -> int:
    """Mark an unknown node as active or inactive. Returns the number of tosses."""
    marks, stack, frames = memo
    size, depth, tosses = 1, 0, 1
    stack[0] = node
    low = marks[np.uint32(node)] = epoch + OPEN
    first, stop = edges.starts[np.uint32(node)], edges.starts[np.uint32(node + 1)]
    hits = toss(key, edges.live, first, stop)
    while True:
        if hits:
            tail = edges.ends[np.uint32(first + lowest_bit(hits))]
            hits &= hits - 1
            prefetch(edges.starts, tail)
            mark = marks[np.uint32(tail)]
            if mark < epoch:
                at = np.uint32(depth)
                frames[at, _NODE], frames[at, _FIRST] = node, first
                frames[at, _HITS], frames[at, _LOW] = hits, low
                node, depth = tail, depth + 1
                stack[np.uint32(size)] = node
                low = marks[np.uint32(node)] = epoch + OPEN + size
                size, tosses = size + 1, tosses + 1
                first, stop = edges.starts[np.uint32(node)], edges.starts[np.uint32(node + 1)]
                prefetch(edges.ends, first)
                hits = toss(key, edges.live, first, stop)
            elif mark == epoch + ACTIVE:
                for place in range(size):
                    marks[stack[place]] = epoch + ACTIVE
                return tosses
            elif mark != epoch + INACTIVE:
                low = min(low, mark)
        elif first + LANES < stop:
            first, tosses = first + LANES, tosses + 1
            hits = toss(key, edges.live, first, stop)
        else:
            if low == marks[np.uint32(node)]:
                while size > low - epoch - OPEN:
                    size -= 1
                    marks[stack[np.uint32(size)]] = epoch + INACTIVE
            if depth == 0:
                return tosses
            depth -= 1
            at = np.uint32(depth)
            node, first, hits = frames[at, _NODE], frames[at, _FIRST], frames[at, _HITS]
            low, stop = min(low, frames[at, _LOW]), edges.starts[np.uint32(node + 1)]
