"""Compressed PRR-graphs in flat arrays.

A graph is a run of *slots*, one for each of its nodes, and a run of edges between its slots.
The super-seed and the root are flags on slots. Most graphs have no edges: they are a bare set
of critical nodes. A reverse-reachable set is stored as one of those.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kboost.model.arrays import Ints

FED = 1  # has a live-upon-boost edge from the super-seed
EXIT = 2  # reaches the root by live edges
CRITICAL = FED | EXIT
# Entries of `Output.used`.
GRAPHS, SLOTS, EDGES, WORK, ACTIVATED, CUT_SHORT = range(6)


class Store(NamedTuple):
    slot_starts: Ints  # int32, as are all but the flags
    nodes: Ints
    flags: Ints
    edge_starts: Ints
    tails: Ints  # slot within the graph
    heads: Ints  # twice the slot within the graph, plus 1 if the edge is live only upon boost

    @property
    def graphs(self) -> int:
        return len(self.slot_starts) - 1

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in self)


class Output(NamedTuple):
    """A store that a kernel is filling."""

    store: Store
    used: Ints


class Batch(NamedTuple):
    """What a range of samples gave."""

    store: Store
    work: int  # tosses made: a measure of time that is the same on every machine
    activated: int
    cut_short: int
    alone: Ints | None = None  # for each node, the sets of it alone that were not stored


def fill(kernel: Callable[..., int], arguments: tuple[Any, ...], start: int, stop: int) -> Batch:
    """Run a sampling kernel, which returns the sample at which it ran out of room, or `stop`."""
    stores, counts = [], np.zeros(6, np.int64)
    room, sample = max(1 << 14, (stop - start) // 4), start
    while sample < stop:
        output = Output(_with_room(room), np.zeros(6, np.int64))
        sample = kernel(*arguments, output, start, stop, sample)
        graphs, slots, edges = output.used[:3]
        sizes = (graphs + 1, slots, slots, graphs + 1, edges, edges)
        stores.append(Store(*(a[:size] for a, size in zip(output.store, sizes, strict=True))))
        counts += output.used
        room *= 4
    work, activated, cut_short = counts[[WORK, ACTIVATED, CUT_SHORT]].tolist()
    return Batch(joined(stores), work, activated, cut_short)


def joined(stores: Sequence[Store]) -> Store:
    def starts(parts: list[Ints]) -> Ints:
        offsets = np.cumsum([0] + [part[-1] for part in parts[:-1]], dtype=np.int32)
        shifted = (part[1:] + offset for part, offset in zip(parts, offsets, strict=True))
        return np.concatenate([np.zeros(1, np.int32), *shifted])

    slot_starts, nodes, flags, edge_starts, tails, heads = map(list, zip(*stores, strict=True))
    return Store(
        starts(slot_starts),
        np.concatenate(nodes),
        np.concatenate(flags),
        starts(edge_starts),
        np.concatenate(tails),
        np.concatenate(heads),
    )


def sets_of(store: Store, keep: Ints) -> Store:
    """Each graph reduced to a bare set of the slots in `keep`. Empty sets are dropped."""
    running = np.zeros(len(keep) + 1, np.int32)
    np.cumsum(keep, out=running[1:])
    ends = running[store.slot_starts]
    starts = np.append(ends[:-1][ends[1:] > ends[:-1]], running[-1:])
    nodes, none = store.nodes[keep], np.empty(0, np.int32)
    flags = np.full(len(nodes), CRITICAL, np.uint8)
    return Store(starts, nodes, flags, np.zeros(len(starts), np.int32), none, none)


def critical_sets(store: Store) -> Store:
    """The graphs as the lower bound μ sees them."""
    return sets_of(store, store.flags == CRITICAL) if len(store.tails) else store


def empty_store() -> Store:
    return _with_room(0)


def _with_room(room: int) -> Store:
    sizes = (room + 1, room, room, room + 1, room, room)
    kinds = (np.int32, np.int32, np.uint8, np.int32, np.int32, np.int32)
    store = Store(*(np.empty(size, kind) for size, kind in zip(sizes, kinds, strict=True)))
    store.slot_starts[0] = store.edge_starts[0] = 0
    return store
