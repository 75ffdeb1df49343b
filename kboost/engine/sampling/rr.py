"""Reverse-reachable sets: the nodes that, as a further seed, would activate a random root."""

from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import LANES, lowest_bit, sample_key, uniform
from kboost.engine.diffusion.edges import Edges, Rule
from kboost.engine.diffusion.graph import Graph
from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.engine.sampling.prepare import SUPER_SEED, Prepared
from kboost.engine.sampling.roots import Roots, following, root_of
from kboost.engine.sampling.store import (
    ACTIVATED,
    CRITICAL,
    GRAPHS,
    SLOTS,
    WORK,
    Batch,
    Output,
    fill,
)
from kboost.model.arrays import Flags, Floats, Ints

# A sample's key gives further keys by these numbers, which rules do not use.
_STARTS, _ACCEPTS = -1, -2


class RrSampler(NamedTuple):
    edges: Edges
    rule: Rule
    rounds: int  # the most edges between a node and the root
    roots: Roots
    stream: int
    allowed: Flags  # the nodes worth recording
    size_limit: int  # a set is cut short at about this size
    # These two are empty where they would change nothing.
    start_chances: Floats  # a root is active already if a node of its set starts
    acceptance: Floats  # a node that would decline is left out of the set

    @classmethod
    def of(cls, graph: Graph, prepared: Prepared, stream: int, allowed: Flags) -> "RrSampler":
        """For further seeds among the `allowed` nodes of a graph that was prepared for seeds."""
        allowed = allowed.copy()
        allowed[graph.starts.seeds] = False
        nodes = prepared.original
        start_chances = graph.start_chances[nodes]
        acceptance = graph.starts.acceptance[nodes]
        return cls(
            edges=prepared.edges,
            rule=graph.rule.reversed(prepared.edges, prepared.edge_origin),
            rounds=graph.n if graph.deadline is None else graph.deadline,
            roots=prepared.roots,
            stream=stream,
            allowed=allowed[nodes],
            size_limit=prepared.n + 1,
            start_chances=start_chances if start_chances[1:].any() else np.empty(0),
            acceptance=acceptance if (acceptance[1:] < 1).any() else np.empty(0),
        )

    @property
    def kind(self) -> str:
        return "reverse-reachable sets"

    def draw(self, start: int, stop: int) -> Batch:
        n = len(self.edges.starts)
        scratch = _Scratch(np.zeros(n, np.int32), np.empty(n, np.uint32), np.zeros(n - 1, np.int32))
        return fill(_sample, (self, scratch), start, stop)._replace(alone=scratch.alone)


class _Scratch(NamedTuple):
    seen: Ints  # the last entry is the latest stamp
    queue: Ints
    alone: Ints  # sets of one node, which most are where probabilities are low, are only counted


@inlined
def _any_starts(sampler: RrSampler, key: int, queue: Ints, first: int, stop: int) -> bool:
    """Whether any of queue[first:stop] starts by chance."""
    for place in range(first, stop):
        node = queue[place]
        if uniform(sample_key(key, _STARTS), node) < sampler.start_chances[node]:
            return True
    return False


@inlined
def _drop_decliners(sampler: RrSampler, key: int, queue: Ints, size: int) -> int:
    """Keep those of queue[:size] who would take part as seeds, and return their number."""
    kept = 0
    for place in range(size):
        node = queue[place]
        queue[kept] = node
        kept += int(uniform(sample_key(key, _ACCEPTS), node) < sampler.acceptance[node])
    return kept


@bare_kernel
def _sample(
    sampler: RrSampler, scratch: _Scratch, output: Output, start: int, stop: int, sample: int
) -> int:
    """Store the sets from `sample` on. Returns the sample that found no room, or `stop`.

    `queue[:size]` holds the nodes with a live path to the root, and `seen` equals `stamp` for just
    those. `used` advances only once a set is whole, so an interrupted sample can be drawn again.
    """
    edges, (store, used), (seen, queue, alone) = sampler.edges, output, scratch
    may_start, may_decline = len(sampler.start_chances) > 0, len(sampler.acceptance) > 0
    while sample < stop:
        key = sample_key(sampler.stream, sample)
        stamp = seen[-1] = seen[-1] + 1
        queue[0] = root_of(sampler.roots, sampler.stream, sample)
        seen[queue[0]] = stamp
        done, size, tosses, depth, depth_end = 0, 1, 1, 0, 1
        while done < size < sampler.size_limit and seen[SUPER_SEED] != stamp:
            depth, depth_end = (depth + 1, size) if done == depth_end else (depth, depth_end)
            if depth == sampler.rounds:
                break
            if may_start and _any_starts(sampler, key, queue, done, done + 1):
                break
            node = queue[np.uint32(done)]
            done += 1
            last = edges.starts[node + np.uint32(1)]
            for first in range(edges.starts[node], last, LANES):
                hits, tosses = sampler.rule.toss(key, edges.live, first, last), tosses + 1
                while hits:
                    tail = np.uint32(edges.ends[np.uint32(first + lowest_bit(hits))])
                    hits &= hits - 1
                    queue[np.uint32(size)] = tail
                    size += int(seen[tail] != stamp)
                    seen[tail] = stamp
        is_active = seen[SUPER_SEED] == stamp  # the seeds so far reach the root already
        if is_active or (may_start and _any_starts(sampler, key, queue, done, size)):
            used[ACTIVATED] += 1
        else:
            if may_decline:
                size = _drop_decliners(sampler, key, queue, size)
            slots = used[SLOTS]
            if slots + size > len(store.nodes):
                return sample
            for place in range(size):
                store.nodes[slots], store.flags[slots] = queue[place], CRITICAL
                slots += int(sampler.allowed[queue[place]])
            if slots == used[SLOTS] + 1:
                alone[store.nodes[slots - 1]] += 1
            elif slots > used[SLOTS]:
                used[GRAPHS] += 1
                used[SLOTS] = store.slot_starts[used[GRAPHS]] = slots
                store.edge_starts[used[GRAPHS]] = 0
        used[WORK] += tosses
        sample = following(sample, start, stop)
    return stop
