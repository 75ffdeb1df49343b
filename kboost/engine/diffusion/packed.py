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


class Offers(NamedTuple):
    """What plans are made of. Bit i of a plan says whether it buys offer i."""

    nodes: Ints  # the node that each offer seeds or boosts
    seed_count: int  # so many of the first offers are seeds
    people: Ints  # the same, but with the person in place of a helper
    coupons: Floats  # what an offer costs if its person is reached


class PlanMeans(NamedTuple):
    """Means over the cascades. Each array has an entry or a row for every plan."""

    spreads: Floats
    chances: Floats  # for each offer that the plan buys, that its person is reached; else 0
    overspent: Floats  # the share of cascades in which the coupons cost more than is left for them


class _Scratch(NamedTuple):
    reached: Ints  # see `_play`
    flags: Flags
    paid: Floats  # in each cascade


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

    @property
    def runs(self) -> int:
        return 64 * int(self.live.shape[2])

    def means(self, plans: Ints, offers: Offers, money_left: Floats) -> PlanMeans:
        """`money_left` is what each plan may pay for coupons. Infinity spares the count."""
        n, words = len(self.values), self.live.shape[2]
        scratch = _Scratch(
            reached=np.zeros((2, n, words), np.int64),
            flags=np.zeros((3, n), np.bool_),
            paid=np.zeros(self.runs),
        )
        chances = np.zeros((len(plans), len(offers.nodes)))
        means = PlanMeans(np.zeros(len(plans)), chances, np.zeros(len(plans)))
        nodes, people = offers.nodes.astype(np.int32), offers.people.astype(np.int32)
        offers = offers._replace(nodes=nodes, people=people)
        _score(self, offers, plans, money_left, scratch, means)
        return means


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


@inlined
def _play(cascades: PackedCascades, offers: Offers, plan: int, reached: Ints, flags: Flags) -> None:
    """Fill `reached[0]` with each node's cascades.

    `flags[0]` says who is boosted, and `flags[1]` who has been reached in more cascades since last
    passing them on.
    """
    n, words = len(cascades.values), reached.shape[2]
    for node in range(n):
        flags[0, node] = False
        for word in range(words):
            reached[0, node, word] = cascades.starts[_LONE, node, word]
    for offer in range(len(offers.nodes)):
        if plan >> offer & 1:
            node = offers.nodes[offer]
            row = _IF_SEEDED if offer < offers.seed_count else _IF_BOOSTED
            flags[0, node] |= row == _IF_BOOSTED
            for word in range(words):
                reached[0, node, word] |= cascades.starts[row, node, word]
    for node in range(n):
        started = 0
        for word in range(words):
            started |= reached[0, node, word]
        flags[1, node] = started != 0
    _spread(cascades, reached, flags)


@inlined
def _share_reached(reached: Ints, node: int) -> float:
    count = 0
    for word in range(reached.shape[2]):
        count += count_bits(reached[0, node, word])
    return float(count / (64 * reached.shape[2]))


@inlined
def _share_overspent(offers: Offers, plan: int, scratch: _Scratch, money_left: float) -> float:
    """Return the share of the cascades in which the plan's coupons cost more than is left."""
    paid = scratch.paid
    for run in range(len(paid)):
        paid[run] = 0
    for offer in range(len(offers.nodes)):
        if plan >> offer & 1 and offers.coupons[offer] > 0:
            for word in range(scratch.reached.shape[2]):
                bits = scratch.reached[0, offers.people[offer], word]
                for bit in range(64):
                    paid[np.uint32(64 * word + bit)] += offers.coupons[offer] * (bits >> bit & 1)
    count = 0
    for run in range(len(paid)):
        count += int(paid[run] > money_left)
    return count / len(paid)


@bare_kernel
def _score(
    cascades: PackedCascades,
    offers: Offers,
    plans: Ints,
    money_left: Floats,
    scratch: _Scratch,
    means: PlanMeans,
) -> None:
    """Play each plan in turn, and fill in its means, which come in as 0."""
    reached = scratch.reached
    for place in range(len(plans)):
        plan = plans[place]
        _play(cascades, offers, plan, reached, scratch.flags)
        for node in range(len(cascades.values)):
            means.spreads[place] += cascades.values[node] * _share_reached(reached, node)
        face_value = 0.0
        for offer in range(len(offers.nodes)):
            if plan >> offer & 1:
                means.chances[place, offer] = _share_reached(reached, offers.people[offer])
                face_value += offers.coupons[offer]
        if face_value > money_left[place]:
            means.overspent[place] = _share_overspent(offers, plan, scratch, money_left[place])
