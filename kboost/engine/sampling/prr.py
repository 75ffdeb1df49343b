"""The fast PRR-graph sampler. It gives what the paper's Algorithm 1 gives after compression.

The graph grows backward from an inactive root, over inactive nodes only, a level at a time: a
node's level is the number of boosts between it and the root. Active nodes are never expanded.
A live-upon-boost edge from one of them feeds its head from the super-seed, and makes the head's
other live-upon-boost edges redundant. At the end, only what the super-seed reaches is kept.
"""

from typing import Any, NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import LANES, lowest_bit, sample_key, toss
from kboost.engine.diffusion.edges import Edges
from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.engine.runtime.prefetch import prefetch
from kboost.engine.sampling.activity import ACTIVE, OPEN, Memo, new_memo, settle
from kboost.engine.sampling.prepare import SUPER_SEED
from kboost.engine.sampling.roots import BLOCK, Roots, following, root_of, stratum_bounds
from kboost.engine.sampling.store import (
    ACTIVATED,
    CUT_SHORT,
    EDGES,
    EXIT,
    FED,
    GRAPHS,
    SLOTS,
    WORK,
    Batch,
    Output,
    fill,
)
from kboost.model.arrays import Ints

_ENTRIES_PER_LINE = 16
_REACHED = 4  # from a fed node
_KEPT = FED | _REACHED
_HOPEFUL = 8  # has a live-upon-boost edge from an inactive node


class PrrSampler(NamedTuple):
    edges: Edges
    roots: Roots
    stream: int
    depth: int  # paths that need more boosts than this are left out; 1 gives critical sets alone
    size_limit: int  # the most nodes beyond level 0
    optimistic: bool  # if the limit cuts a graph short, overstate it rather than understate it

    @property
    def kind(self) -> str:
        return "PRR-graphs"

    def draw(self, start: int, stop: int) -> Batch:
        n, m = len(self.edges.starts), len(self.edges.ends)
        draft = _Draft(
            np.empty(n, np.uint32),
            np.empty(n, np.uint8),
            np.zeros(n, np.uint32),
            np.empty(n, np.int32),
            np.empty(m + 1, np.uint32),
            np.empty(m + 1, np.uint32),
        )
        return fill(_sample, (self, new_memo(n), draft), start, stop)


class _Draft(NamedTuple):
    """The graph of the sample at hand."""

    nodes: Ints
    flags: Ints
    slot_of: Ints  # valid for a node only where `nodes` confirms it, so it needs no clearing
    spare: Ints
    tails: Ints
    heads: Ints


class _Size(NamedTuple):
    slots: int
    edges: int
    exits: int
    cut_short: bool


@inlined
def _join(draft: _Draft, size: _Size, limit: int, tail: int, head: int) -> _Size:
    """Add the edge from a node to a head in `Store.heads` form, and the node if it is new."""
    slots, edges, exits, cut_short = size
    slot: Any = np.int64(draft.slot_of[np.uint32(tail)])
    if slot >= slots or draft.nodes[np.uint32(slot)] != tail:
        if slots - exits >= limit:
            return _Size(slots, edges, exits, True)
        slot, slots = slots, slots + 1
        draft.slot_of[np.uint32(tail)] = slot
        draft.nodes[np.uint32(slot)], draft.flags[np.uint32(slot)] = tail, 0
    if slot >= exits:  # an exit needs no other way to the root
        draft.tails[np.uint32(edges)], draft.heads[np.uint32(edges)] = slot, head
        edges += 1
    return _Size(slots, edges, exits, cut_short)


@inlined
def _close_level(
    sampler: PrrSampler, draft: _Draft, key: int, size: _Size, slot: int
) -> tuple[_Size, int]:
    """Follow live edges from `slot` on. Their tails are inactive, since their heads are."""
    edges, at_root, tosses = sampler.edges, slot == 0, 0
    while slot < size.slots:
        node = draft.nodes[np.uint32(slot)]
        first, stop = edges.starts[node], edges.starts[node + np.uint32(1)]
        while first < stop:
            hits = toss(key, edges.live, first, stop)
            while hits:
                tail = edges.ends[np.uint32(first + lowest_bit(hits))]
                hits &= hits - 1
                if at_root:  # a new node is an exit, which no limit may drop
                    slots = _join(draft, size, 1, tail, 0).slots
                    size = _Size(slots, 0, slots, False)
                else:
                    size = _join(draft, size, sampler.size_limit, tail, 2 * slot)
            first, tosses = first + LANES, tosses + 1
        slot += 1
    return size, tosses


@inlined
def _ask_neighbours(
    edges: Edges, memo: Memo, key: int, epoch: int, node: int, inactive: Ints
) -> tuple[int, int]:
    """List the tails of a node's live-upon-boost edges: their number, or −1 if one is active."""
    first, stop = edges.starts[np.uint32(node)], edges.starts[np.uint32(node + 1)]
    count = tosses = 0
    while first < stop:
        hits = toss(key, edges.open, first, stop) & ~toss(key, edges.live, first, stop)
        tosses += 1
        while hits:
            tail = edges.ends[np.uint32(first + lowest_bit(hits))]
            hits &= hits - 1
            if memo.marks[np.uint32(tail)] < epoch:
                tosses += settle(edges, memo, key, epoch, tail)
            if memo.marks[np.uint32(tail)] == epoch + ACTIVE:
                return -1, tosses
            inactive[np.uint32(count)] = tail
            count += 1
        first += LANES
    return count, tosses


@inlined
def _grow(
    sampler: PrrSampler, memo: Memo, draft: _Draft, key: int, epoch: int, root: int
) -> tuple[_Size, bool, int]:
    """Draft the graph of an inactive root. Also returns whether any node is fed, and the work."""
    draft.nodes[0], draft.flags[0], draft.slot_of[np.uint32(root)] = root, 0, 0
    size, fed, work = _Size(1, 0, 1, False), False, 0
    slot = level = 0
    while slot < size.slots:
        size, tosses = _close_level(sampler, draft, key, size, slot)
        work, level, level_end = work + tosses, level + 1, size.slots
        while slot < level_end:
            node = draft.nodes[np.uint32(slot)]
            count, tosses = _ask_neighbours(sampler.edges, memo, key, epoch, node, draft.spare)
            work += tosses
            if count < 0:
                draft.flags[np.uint32(slot)], fed = FED, True
            elif count > 0 and level < sampler.depth:
                draft.flags[np.uint32(slot)] = _HOPEFUL
                for place in range(count):
                    tail = draft.spare[np.uint32(place)]
                    size = _join(draft, size, sampler.size_limit, tail, 2 * slot + 1)
            slot += 1
    return size, fed, work


@inlined
def _mark_kept(draft: _Draft, size: _Size) -> None:
    changed = True
    while changed:
        changed = False
        for edge in range(size.edges - 1, -1, -1):  # from the far end, so few passes are needed
            head = draft.heads[edge] >> 1
            if draft.flags[draft.tails[edge]] & _KEPT and not draft.flags[head] & _KEPT:
                draft.flags[head] |= _REACHED
                changed = True


@inlined
def _emit(draft: _Draft, size: _Size, output: Output) -> None:
    store, used = output
    first, slots, edges = used[SLOTS], used[SLOTS], used[EDGES]
    for slot in range(size.slots):
        if draft.flags[slot] & _KEPT:
            draft.spare[slot] = slots - first
            store.nodes[slots] = draft.nodes[slot]
            store.flags[slots] = draft.flags[slot] & FED | (EXIT if slot < size.exits else 0)
            slots += 1
    for edge in range(size.edges):
        if draft.flags[draft.tails[edge]] & _KEPT:
            head = draft.heads[edge]
            store.tails[edges] = draft.spare[draft.tails[edge]]
            store.heads[edges] = 2 * draft.spare[head >> 1] + (head & 1)
            edges += 1
    if slots > first:
        used[GRAPHS] += 1
        used[SLOTS] = store.slot_starts[used[GRAPHS]] = slots
        used[EDGES] = store.edge_starts[used[GRAPHS]] = edges


@inlined
def _overstate(draft: _Draft, size: _Size) -> _Size:
    """Every path ends by boosting a fed or hopeful exit: call them all critical."""
    for slot in range(size.exits):
        if draft.flags[slot] & _HOPEFUL:
            draft.flags[slot] = FED
    return _Size(size.exits, 0, size.exits, True)


@inlined
def _fetch_stratum(
    sampler: PrrSampler, memo: Memo, draft: _Draft, sample: int, visits: int
) -> None:
    """Stream a stratum's roots into the cache, if its visits will touch most of them anyway."""
    edges = sampler.edges
    low, high = stratum_bounds(sampler.roots, sample)
    first, last = edges.starts[low], edges.starts[high + 1]
    if high - low + last - first < _ENTRIES_PER_LINE * visits:
        for node in range(low, high, _ENTRIES_PER_LINE // 2):
            prefetch(edges.starts, node)
            prefetch(memo.marks, node)
            prefetch(draft.slot_of, node)
        for edge in range(first, last, _ENTRIES_PER_LINE):
            prefetch(edges.open, edge)
            prefetch(edges.live, edge)
            prefetch(edges.ends, edge)


@bare_kernel
def _sample(
    sampler: PrrSampler,
    memo: Memo,
    draft: _Draft,
    output: Output,
    start: int,
    stop: int,
    sample: int,
) -> int:
    """Store the boostable graphs from `sample` on. Returns the sample without room, or `stop`.

    `draft` holds the graph at hand, exits first. `epoch` moves past every mark in `memo` before
    each search, so nothing is cleared. `used` advances only once a graph is whole, so an
    interrupted sample can be drawn again.
    """
    edges, used, room = sampler.edges, output.used, len(output.store.nodes)
    epoch = memo.marks[SUPER_SEED]
    while sample < stop:
        key = sample_key(sampler.stream, sample)
        root = root_of(sampler.roots, sampler.stream, sample)
        if sample < start + BLOCK:
            _fetch_stratum(sampler, memo, draft, sample, (stop - start) // BLOCK)
        first, last = edges.starts[np.uint32(root)], edges.starts[np.uint32(root + 1)]
        work = 1
        # Where probabilities are low, nearly every root has all its edges blocked.
        if toss(key, edges.open, first, last) or last - first > LANES:
            epoch += OPEN + len(memo.marks)
            memo.marks[SUPER_SEED] = epoch + ACTIVE
            work = settle(edges, memo, key, epoch, root)
            if memo.marks[np.uint32(root)] == epoch + ACTIVE:
                used[ACTIVATED] += 1
            else:
                size, fed, more = _grow(sampler, memo, draft, key, epoch, root)
                work += more
                if size.cut_short and sampler.optimistic:
                    size, fed = _overstate(draft, size), True
                if fed:
                    if used[SLOTS] + size.slots > room or used[EDGES] + size.edges > room:
                        return sample
                    _mark_kept(draft, size)
                    _emit(draft, size, output)
                used[CUT_SHORT] += size.cut_short
        used[WORK] += work
        sample = following(sample, start, stop)
    return stop
