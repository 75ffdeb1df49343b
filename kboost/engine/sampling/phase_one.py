"""Phase I of Algorithm 1, compiled, to measure what the fast sampler never walks.

A few PRR-graphs in a hundred hold most of the edges, so their mean size takes thousands of
samples: too many for `reference.search`, whose twin this is.
"""

from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import LANES, lowest_bit, sample_key, toss
from kboost.engine.diffusion.edges import Edges
from kboost.engine.diffusion.graph import Graph, reversed_edges
from kboost.engine.runtime.jit import bare_kernel, inlined, kernel
from kboost.model.arrays import Flags, Ints

_HOPELESS, _ACTIVATED, _BOOSTABLE = range(3)


class Walker(NamedTuple):
    edges: Edges  # every in-edge; its place here numbers its coin
    is_seed: Flags
    roots: Ints
    stream: int
    k: int


class Scratch(NamedTuple):
    """The graph at hand. Its nodes are numbered by slot, and the root's is 0."""

    slot_of: Ints  # valid for a node only where `nodes` confirms it
    nodes: Ints
    distances: Ints
    waiting: Ints  # two stacks of slots: row d % 2 is for distance d
    tails: Ints
    heads: Ints
    upon_boost: Flags


class Walk(NamedTuple):
    sample: int
    nodes: int
    edges: int
    tosses: int


def walker_of(graph: Graph, k: int, stream: int) -> Walker:
    """Its roots are the network's nodes whose PRR-graph is not sure to be of another kind."""
    everyone = np.arange(graph.n, dtype=np.int32)
    edges, _ = reversed_edges(graph.edges, everyone, everyone + 1, graph.n + 1)
    # `reversed_edges` keeps the number 0 for a super-seed, and there is none here.
    edges = edges._replace(starts=edges.starts[1:], ends=edges.ends - 1)
    roots = graph.reachable[~graph.is_certain[graph.reachable]]
    roots = roots[roots < (graph.helper_offset or graph.n)]
    return Walker(edges, np.isin(everyone, graph.seeds), roots, stream, min(k, graph.n))


def new_scratch(edges: Edges) -> Scratch:
    n, m = len(edges.starts), len(edges.ends)
    slot_of, nodes, distances, tails, heads = (np.zeros(size, np.int32) for size in (n, n, n, m, m))
    waiting = np.zeros((2, 2 * n), np.int32)
    return Scratch(slot_of, nodes, distances, waiting, tails, heads, np.zeros(m, np.bool_))


@inlined
def uniform_root(walker: Walker, sample: int) -> int:
    return walker.roots[sample_key(~walker.stream, sample) % len(walker.roots)]


@bare_kernel
def next_boostable(walker: Walker, scratch: Scratch, sample: int, most_tosses: int) -> Walk:
    """Leave the first boostable graph from `sample` on in `scratch`; no edges if none came.

    Slots are expanded in order of `distances`, the fewest boosts between each and the root.
    """
    tosses = 0
    while True:
        verdict, nodes, edges, more = _search(walker, scratch, sample)
        tosses += more
        if verdict == _BOOSTABLE:
            return Walk(sample, nodes, edges, tosses)
        if tosses >= most_tosses:
            return Walk(sample, 0, 0, tosses)
        sample += 1


def edges_that_matter(walker: Walker, scratch: Scratch, walk: Walk) -> tuple[Ints, Flags]:
    """The edges that lead to the root past no active node, and which slots are active.

    Phase II drops all other edges in its first two steps.
    """
    tails, heads = scratch.tails[: walk.edges], scratch.heads[: walk.edges]
    seeds = walker.is_seed[scratch.nodes[: walk.nodes]]
    active = _reached(seeds, tails, heads, ~scratch.upon_boost[: walk.edges])
    useful = _reached(np.arange(walk.nodes) == 0, heads, tails, ~active[heads]) & ~active
    return np.flatnonzero(useful[heads]), active


@inlined
def _search(walker: Walker, scratch: Scratch, sample: int) -> tuple[int, int, int, int]:
    edges, key, root = walker.edges, sample_key(walker.stream, sample), uniform_root(walker, sample)
    scratch.slot_of[root] = scratch.distances[0] = scratch.waiting[0, 0] = 0
    scratch.nodes[0] = root
    verdict, slots, size, tosses = _HOPELESS, 1, 0, 1
    distance, now, later = 0, 1, 0
    while now or later:
        if not now:
            distance, now, later = distance + 1, later, 0
        now -= 1
        head = scratch.waiting[distance & 1, now]
        if scratch.distances[head] < distance:
            continue
        node = scratch.nodes[head]
        stop = edges.starts[node + 1]
        for first in range(edges.starts[node], stop, LANES):
            live = toss(key, edges.live, first, stop)
            hits = toss(key, edges.open, first, stop) if distance < walker.k else live
            tosses += 1
            while hits:
                lane = lowest_bit(hits)
                hits &= hits - 1
                tail, upon_boost = edges.ends[first + lane], not live >> lane & 1
                slot = scratch.slot_of[tail]
                if slot >= slots or scratch.nodes[slot] != tail:
                    slot = scratch.slot_of[tail] = slots
                    scratch.nodes[slot], scratch.distances[slot] = tail, distance + 2
                    slots += 1
                scratch.tails[size], scratch.heads[size] = slot, head
                scratch.upon_boost[size] = upon_boost
                size += 1
                if distance + upon_boost >= scratch.distances[slot]:
                    continue
                scratch.distances[slot] = distance + upon_boost
                if walker.is_seed[tail]:
                    if scratch.distances[slot] == 0:
                        return _ACTIVATED, slots, size, tosses
                    verdict = _BOOSTABLE
                elif upon_boost:
                    scratch.waiting[~distance & 1, later] = slot
                    later += 1
                else:
                    scratch.waiting[distance & 1, now] = slot
                    now += 1
    return verdict, slots, size, tosses


@kernel
def _reached(starts: Flags, tails: Ints, heads: Ints, usable: Flags) -> Flags:
    """The slots that `usable` edges lead to from `starts`.

    `first_edge` and `next_edge` chain each slot's edges. The stack holds the reached slots whose
    edges are still to be followed.
    """
    first_edge, next_edge = np.full(len(starts), -1), np.empty(len(tails), np.int64)
    for edge in range(len(tails)):
        if usable[edge]:
            next_edge[edge], first_edge[tails[edge]] = first_edge[tails[edge]], edge
    reached = starts.copy()
    stack = [slot for slot in range(len(starts)) if starts[slot]]
    while stack:
        edge = first_edge[stack.pop()]
        while edge >= 0:
            if not reached[heads[edge]]:
                reached[heads[edge]] = True
                stack.append(heads[edge])
            edge = next_edge[edge]
    return reached
