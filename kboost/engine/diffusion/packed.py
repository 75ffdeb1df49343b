"""The spreads of many plans on a small network, all on the same cascades, 64 to a machine word."""

from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import LANES, count_bits, lowest_bit, sample_key
from kboost.engine.diffusion.edges import Edges, Rule
from kboost.engine.diffusion.graph import Graph
from kboost.engine.diffusion.starts import Starts, accepts, buys_if_boosted, draw_starters
from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.model.arrays import Flags, Floats, Ints

MAX_ACTIONS = 63  # a plan is a bit mask of them
_LONE, _IF_BOOSTED, _IF_SEEDED = range(3)  # rows of `PackedCascades.starts`


class PackedCascades(NamedTuple):
    edges: Edges
    live: Ints  # by head unboosted or boosted, edge and word: a bit for each cascade
    starts: Ints  # by row, node and word: a bit for each cascade in which the node starts
    values: Floats
    deadline: int  # −1 without one

    @classmethod
    def of(cls, graph: Graph, stream: int, words: int) -> "PackedCascades":
        live = np.zeros((2, len(graph.edges.ends), words), np.int64)
        for bits, limits in zip(live, (graph.edges.live, graph.edges.open), strict=True):
            _toss_all(graph.rule, limits, stream, bits)
        starts = np.zeros((3, graph.n, words), np.int64)
        starts[_LONE, graph.seeds] = -1
        starts[_IF_SEEDED, graph.starts.acceptance == 1] = -1
        _draw_starts(graph.starts, stream, starts, *np.zeros((2, graph.n), np.int32))
        deadline = -1 if graph.deadline is None else graph.deadline
        return cls(graph.edges, live, starts, graph.values, deadline)

    def spreads(self, nodes: Ints, seed_count: int, plans: Ints) -> Floats:
        """Bit i of a plan makes nodes[i] a seed if i < seed_count, and boosts it otherwise."""
        n, spreads = len(self.values), np.zeros(len(plans))
        reached, flags = np.zeros((2, n, self.live.shape[2]), np.int64), np.zeros((3, n), np.bool_)
        _spreads(self, nodes.astype(np.int32), seed_count, plans, reached, flags, spreads)
        return spreads


@bare_kernel
def _draw_starts(starts: Starts, stream: int, bits: Ints, queue: Ints, levels: Ints) -> None:
    """Set the bits of the starts that depend on chance. `queue` and `levels` are scratch."""
    for run in range(64 * bits.shape[2]):
        key = sample_key(stream, run)
        bit = np.int64(1) << (run & 63)
        for place in range(draw_starters(starts, key, queue, 0, levels, run + 1)):
            bits[_LONE, queue[place], run >> 6] |= bit
    for node in range(bits.shape[1]):
        if starts.by_boost[node] == 0 and not 0 < starts.acceptance[node] < 1:
            continue
        for run in range(64 * bits.shape[2]):
            key = sample_key(stream, run)
            bit = np.int64(1) << (run & 63)
            if buys_if_boosted(starts, key, node):
                bits[_IF_BOOSTED, node, run >> 6] |= bit
            if accepts(starts, key, node):
                bits[_IF_SEEDED, node, run >> 6] |= bit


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
            flags[0, node] = False
            for word in range(words):
                reached[0, node, word] = cascades.starts[_LONE, node, word]
        for bit in range(len(nodes)):
            if plans[place] >> bit & 1:
                node = nodes[bit]
                row = _IF_SEEDED if bit < seed_count else _IF_BOOSTED
                flags[0, node] |= row == _IF_BOOSTED
                for word in range(words):
                    reached[0, node, word] |= cascades.starts[row, node, word]
        for node in range(n):
            started = 0
            for word in range(words):
                started |= reached[0, node, word]
            flags[1, node] = started != 0
        _spread(cascades, reached, flags)
        for node in range(n):
            count = 0
            for word in range(words):
                count += count_bits(reached[0, node, word])
            spreads[place] += cascades.values[node] * count / (64 * words)
