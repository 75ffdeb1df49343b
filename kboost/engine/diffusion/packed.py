"""The spreads of many plans on a small network, all on the same cascades, 64 to a machine word."""

from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import LANES, lowest_bit, sample_key
from kboost.engine.diffusion.edges import Edges, Rule
from kboost.engine.diffusion.graph import Graph
from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.model.arrays import Flags, Floats, Ints

MAX_ACTIONS = 63  # a plan is a bit mask of them
_PAIRS, _FOURS, _BYTES = 0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F


class PackedCascades(NamedTuple):
    edges: Edges
    live: Ints  # by head unboosted or boosted, edge and word: a bit for each cascade
    seeds: Ints
    values: Floats
    deadline: int  # −1 without one

    @classmethod
    def of(cls, graph: Graph, stream: int, words: int) -> "PackedCascades":
        live = np.zeros((2, len(graph.edges.ends), words), np.int64)
        for bits, limits in zip(live, (graph.edges.live, graph.edges.open), strict=True):
            _toss_all(graph.rule, limits, stream, bits)
        deadline = -1 if graph.deadline is None else graph.deadline
        return cls(graph.edges, live, graph.seeds, graph.values, deadline)

    def spreads(self, nodes: Ints, seed_count: int, plans: Ints) -> Floats:
        """Bit i of a plan makes nodes[i] a seed if i < seed_count, and boosts it otherwise."""
        n, spreads = len(self.values), np.zeros(len(plans))
        reached, flags = np.zeros((2, n, self.live.shape[2]), np.int64), np.zeros((3, n), np.bool_)
        _spreads(self, nodes.astype(np.int32), seed_count, plans, reached, flags, spreads)
        return spreads


@bare_kernel
def _toss_all(rule: Rule, limits: Ints, stream: int, bits: Ints) -> None:
    """Set each edge's bit in `bits`, which come in as 0, for the cascades in which it is live."""
    edges, words = bits.shape
    for run in range(64 * words):
        key = sample_key(stream, run)
        for first in range(0, edges, LANES):
            hits = rule.toss(key, limits, first, edges)
            while hits:
                bits[first + lowest_bit(hits), run >> 6] |= np.int64(1) << (run & 63)
                hits &= hits - 1


@inlined
def _ones(word: int) -> int:
    word = (word & _PAIRS) + (word >> 1 & _PAIRS)
    word = (word & _FOURS) + (word >> 2 & _FOURS)
    word = (word + (word >> 4)) & _BYTES
    word += word >> 8
    word += word >> 16
    return (word + (word >> 32)) & 127


@inlined
def _spread(cascades: PackedCascades, reached: Ints, flags: Flags) -> None:
    """With a deadline, a round reads `reached[1]` and `flags[2]`, the copies made at its start."""
    edges, words, timed = cascades.edges, reached.shape[2], int(cascades.deadline >= 0)
    rounds, moved = cascades.deadline, True
    while moved and rounds:
        rounds, moved = rounds - 1, False
        for node in range(len(cascades.values) * timed):
            flags[2, node], flags[1, node] = flags[1, node], False
            for word in range(words * flags[2, node]):
                reached[1, node, word] = reached[0, node, word]
        for node in range(len(cascades.values)):
            if flags[1 + timed, node]:
                flags[1 + timed, node], tail = False, reached[timed, node]
                for edge in range(edges.starts[node], edges.starts[node + 1]):
                    end, news = edges.ends[edge], 0
                    head, live = reached[0, end], cascades.live[int(flags[0, end]), edge]
                    for word in range(words):
                        new = tail[word] & live[word] & ~head[word]
                        head[word] |= new
                        news |= new
                    if news:
                        flags[1, end] = moved = True


@bare_kernel
def _spreads(
    cascades: PackedCascades,
    nodes: Ints,
    seed_count: int,
    plans: Ints,
    reached: Ints,
    flags: Flags,
    spreads: Floats,
) -> None:
    """`reached[0]` has each node's cascades. `flags[0]` says who is boosted, and `flags[1]` who has
    been reached in more cascades since last passing them on."""
    n, words = len(cascades.values), reached.shape[2]
    for place in range(len(plans)):
        for node in range(n):
            flags[0, node] = flags[1, node] = False
        for node in cascades.seeds:
            flags[1, node] = True
        for bit in range(len(nodes)):
            if plans[place] >> bit & 1:
                flags[int(bit < seed_count), nodes[bit]] = True
        for node in range(n):
            for word in range(words):
                reached[0, node, word] = -int(flags[1, node])
        _spread(cascades, reached, flags)
        for node in range(n):
            count = 0
            for word in range(words):
                count += _ones(reached[0, node, word])
            spreads[place] += cascades.values[node] * count / (64 * words)
