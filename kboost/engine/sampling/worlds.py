"""The kernel behind `gains`. docs/methods.md derives its estimate.

A world is one cascade, under boosts and seeds that are drawn by their chances. It gives each node
that the cascade tried and missed a weight: the chance that a boost decides its fate. Walks
backward from missed roots then find out whom each node would reach in turn.
"""

from typing import Any, NamedTuple

import numpy as np

from kboost.engine.diffusion.cascades import (
    STARTER_WORK,
    UNBOOSTED,
    CascadeInputs,
    Marks,
    begin,
    new_marks,
    run_ranges,
    spread,
)
from kboost.engine.diffusion.coins import LANES, sample_key, uniform
from kboost.engine.diffusion.edges import list_hits
from kboost.engine.diffusion.starts import accepts, buys_if_boosted, enqueue
from kboost.engine.runtime.jit import bare_kernel, inlined
from kboost.engine.runtime.prefetch import prefetch
from kboost.engine.sampling.gain_sampler import BOOSTED, WATCHED, GainSampler, Watched
from kboost.engine.sampling.roots import root_at
from kboost.model.arrays import Floats, Ints

# Entries of `GainSums.totals`. Work is counted in tosses, or what takes as long.
SPREAD, CASCADE_WORK, WALK_WORK = range(3)
NODE_WORK, STEP_BACK_WORK, EDGES_PER_WORK = 2, 6, 8
MAX_REDRAWS = 4
# Further keys are drawn from a key by these numbers, which rules and redraws do not use.
_BOOSTS, _SEEDS, _ROOTS, _WALKS, _THINNING = range(-105, -100)
_SPARE_PLACES = 1000  # for a node's in-edges that are drawn more than once


class Chances(NamedTuple):
    """Nodes, and each one's chance of being picked in a world."""

    nodes: Ints
    chances: Floats

    @classmethod
    def of(cls, nodes: Ints, chances: Floats | None = None) -> "Chances":
        """For sure, unless chances are given."""
        chances = np.ones(len(nodes)) if chances is None else np.array(chances, np.float64)
        return cls(np.array(nodes, np.int32), chances)


NOBODY = Chances.of(np.empty(0, np.int32))


class Worlds(NamedTuple):
    """One kind of world."""

    stream: int
    boosts: Chances
    seeds: Chances  # besides the graph's own
    walks: int  # in each world
    walk_allowance: int  # the work of a world's walks, after which they are thinned out


class GainSums(NamedTuple):
    """Sums over worlds. Those of separate ranges add up."""

    totals: Floats
    as_boost: Floats  # these three are for each node
    as_boost_squared: Floats
    as_seed: Floats  # less the node's own value in every world


class _Tries(NamedTuple):
    """An entry for each missed node and each round in which it was tried. Entry 0 is nobody's."""

    latest: Ints  # each node's last entry
    node: Ints
    earlier: Ints  # the same node's entry before this one
    level: Ints  # at which a success would have put the node
    lift: Floats  # of all tries up to this one
    passed_on: Floats  # the value that a success by then would have reached through others


class _Scratch(NamedTuple):
    marks: Marks
    tries: _Tries
    new_lift: Floats  # of each node, in the round at hand; 0 between rounds
    chance: Floats  # of each node, of being boosted
    seen: Ints  # the stamp of the last walk that met each node
    found: Ints  # the live in-edges of the node at hand


class _Walk(NamedTuple):
    world_key: int
    floor: int
    key: int
    stamp: int  # higher than that of any walk before


def run_worlds(worlds: Worlds, sampler: GainSampler, start: int, stop: int) -> GainSums:
    campaign, watched = sampler.campaign, sampler.watched
    n = len(campaign.values)
    size = len(watched.heads if campaign.tick else watched.nodes) + len(watched.starters) + 2
    sums = GainSums(np.zeros(3), np.zeros(n), np.zeros(n), np.zeros(n))
    numbers = [np.zeros(length, np.int32) for length in (n, size, size, size)]
    tries = _Tries._make([*numbers, np.zeros(size), np.zeros(size)])
    chance, found = np.zeros(n), np.empty(n + _SPARE_PLACES, np.int32)
    chance[worlds.boosts.nodes] = worlds.boosts.chances
    sampler = sampler._replace(campaign=campaign._replace(rank=campaign.rank.copy()))
    for first, last in run_ranges(campaign, start, stop):
        new_lift, seen = np.zeros(n, np.float32), np.zeros(n, np.int32)
        scratch = _Scratch(new_marks(n), tries, new_lift, chance, seen, found)
        _run(sampler, worlds, scratch, sums, first, last)
    return sums


@inlined
def _draw(campaign: CascadeInputs, worlds: Worlds, marks: Marks, key: int, level: int) -> int:
    """Set who is boosted, and put everyone who starts in the queue. Returns their number."""
    size = begin(campaign, marks, key, level)
    nodes, chances = worlds.boosts
    for place in range(len(nodes)):
        node = nodes[place]
        drawn = uniform(sample_key(key, _BOOSTS), node) < chances[place]
        campaign.rank[node] = BOOSTED if drawn else WATCHED
        if drawn and buys_if_boosted(campaign.starts, key, node):
            size = enqueue(marks.queue, size, marks.level, node, level)
    nodes, chances = worlds.seeds
    for place in range(len(nodes)):
        node = nodes[place]
        drawn = uniform(sample_key(key, _SEEDS), node) < chances[place]
        if drawn and accepts(campaign.starts, key, node):
            size = enqueue(marks.queue, size, marks.level, node, level)
    return size


@inlined
def _enter(scratch: _Scratch, nodes: Ints, start: int, stop: int, level: int, entries: int) -> int:
    """Turn the new lifts of nodes[start:stop] into entries, where the tries failed."""
    tries = scratch.tries
    for place in range(start, stop):
        node, entry = np.uint32(nodes[np.uint64(place)]), np.uint32(entries + 1)
        lift, earlier = scratch.new_lift[node], np.uint32(tries.latest[node])
        failed = (lift > 0) & (scratch.marks.level[node] < level)
        tries.node[entry], tries.earlier[entry], tries.level[entry] = node, earlier, level
        tries.lift[entry] = tries.lift[earlier] + lift
        tries.latest[node] = entry if failed else earlier
        scratch.new_lift[node], entries = 0, entries + int(failed)
    return entries


@inlined
def _note_starts(watched: Watched, scratch: _Scratch, level: int) -> int:
    """Enter whom a boost might have started at `level`, as a try with no lift. Returns how many."""
    tries = scratch.tries
    entries = 0
    for node in watched.starters:
        if scratch.marks.level[node] < level:
            entries += 1
            tries.node[entries] = node
            tries.earlier[entries] = 0
            tries.level[entries] = level
            tries.lift[entries] = 0
            tries.latest[node] = entries
    return entries


@inlined
def _note_tries(
    watched: Watched, scratch: _Scratch, start: int, stop: int, level: int, entries: int
) -> tuple[int, int]:
    """Enter whom queue[start:stop] failed to put at `level`. Returns the entries and the steps."""
    queue, steps = scratch.marks.queue, 0
    for place in range(start, stop):
        node = np.uint32(queue[np.uint32(place)])
        first, last = watched.starts[node], watched.starts[node + np.uint32(1)]
        steps += last - first
        for edge in range(first, last):
            head = np.uint32(watched.heads[np.uint64(edge)])
            scratch.new_lift[head] += watched.lifts[np.uint64(edge)]
    if len(watched.nodes) < 2 * steps:
        size = len(watched.nodes)
        return _enter(scratch, watched.nodes, 0, size, level, entries), steps + 3 * size
    for place in range(start, stop):
        node = np.uint32(queue[np.uint32(place)])
        first, last = watched.starts[node], watched.starts[node + np.uint32(1)]
        entries = _enter(scratch, watched.heads, first, last, level, entries)
    return entries, 4 * steps


@inlined
def _step_back(
    sampler: GainSampler, scratch: _Scratch, walk: _Walk, node: int, size: int
) -> tuple[int, int]:
    """Queue the tails of a node's live in-edges, given the cascade. Returns the size and work.

    For a node that was never reached, any coins will do under which no node that had time to try
    it succeeds. Fresh ones let walks average over them. Otherwise the world's own are replayed.
    """
    into, rule, level, seen = sampler.into, sampler.in_rule, scratch.marks.level, scratch.seen
    found, boosted = scratch.found, sampler.campaign.rank[node] == BOOSTED
    key, tried_from = walk.key, walk.floor + sampler.campaign.tick
    count, work, redraws = 0, STEP_BACK_WORK, MAX_REDRAWS if level[node] < walk.floor else 0
    while redraws:
        count, more = rule.draw(key, into, node, boosted, found)
        work, clash = work + more, False
        if rule.links_in_edges():
            for place in range(count):
                clash |= level[into.ends[found[place]]] >= tried_from
        if not clash:
            break
        key, redraws = sample_key(walk.key, -redraws), redraws - 1
    if not redraws:
        limits, last = into.open if boosted else into.live, into.starts[node + np.uint32(1)]
        count, tried_from = 0, UNBOOSTED
        for edge in range(into.starts[node], last, LANES):
            hits = rule.replay(walk.world_key, limits, edge, last)
            count, work = list_hits(hits, edge, found, count), work + 1
    for place in range(count):
        tail = np.uint32(into.ends[np.uint32(found[np.uint32(place)])])
        new = int((seen[tail] != walk.stamp) & (level[tail] < tried_from))
        scratch.marks.queue[np.uint32(size)] = tail
        seen[tail], size = max(seen[tail], new * walk.stamp), size + new
    return size, work


@inlined
def _walk(
    sampler: GainSampler,
    scratch: _Scratch,
    sums: GainSums,
    walk: _Walk,
    root: int,
    value: float,
) -> int:
    """Credit `value` to all who would reach a missed root in time. Returns the work."""
    campaign, tries, queue = sampler.campaign, scratch.tries, scratch.marks.queue
    queue[0], scratch.seen[root], floor = root, walk.stamp, walk.floor
    done, size, work, needed = 0, 1, 0, floor
    while done < size and needed + campaign.tick <= floor + campaign.deadline:
        depth_end = size
        while done < depth_end:
            node: Any = np.uint32(queue[np.uint32(done)])
            size, more = _step_back(sampler, scratch, walk, node, size)
            done, work = done + 1, work + more
        needed += campaign.tick  # the level from which the next nodes are in time
        for place in range(done, size):
            node = np.uint32(queue[np.uint32(place)])
            prefetch(sampler.into.starts, node)
            sums.as_seed[node] += value
            entry = np.uint32(tries.latest[node])
            while campaign.tick and entry and tries.level[entry] < needed:
                entry = np.uint32(tries.earlier[entry])
            tries.passed_on[entry] += value
    return work


@inlined
def _walk_from_roots(
    sampler: GainSampler,
    worlds: Worlds,
    scratch: _Scratch,
    sums: GainSums,
    key: int,
    floor: int,
    stamp: int,
) -> int:
    """From evenly spaced roots. Returns the last walk's stamp.

    Where walks run long, as when a cascade died out early, half of the rest are dropped and the
    others count double. That bounds the work and adds no bias.
    """
    offset, kept, work, allowed = uniform(key, _ROOTS), 1.0, 0, worlds.walk_allowance
    for number in range(worlds.walks):
        root: Any = np.uint32(
            root_at(sampler.roots, min((number + offset) / worlds.walks, 1 - 1e-15))
        )
        walk_key, work = sample_key(sample_key(key, _WALKS), number), work + 1
        missed = scratch.marks.level[root] < floor
        if missed and (kept == 1 or uniform(walk_key, _THINNING) < kept):
            stamp, value = stamp + 1, sampler.roots.total / worlds.walks / kept
            work += _walk(sampler, scratch, sums, _Walk(key, floor, walk_key, stamp), root, value)
            if work > allowed:
                kept, allowed = kept / 2, allowed + worlds.walk_allowance
    sums.totals[WALK_WORK] += work
    return stamp


@inlined
def _settle(
    sampler: GainSampler, scratch: _Scratch, sums: GainSums, floor: int, entries: int
) -> None:
    """Add each tried node's gain as a boost to the sums, and clear its entries."""
    tries = scratch.tries
    boosts_can_start = len(sampler.watched.starters) > 0
    for newest in range(entries, 0, -1):
        node = np.uint32(tries.node[np.uint32(newest)])
        entry = np.uint32(tries.latest[node])
        chance, gain = scratch.chance[node], 0.0
        own = sampler.campaign.values[node] * (scratch.marks.level[node] < floor)
        start_ratio = 1 - sampler.watched.start_lifts[node] if boosts_can_start else 1.0
        while entry:
            ratio = start_ratio * sampler.campaign.rule.miss_ratio(tries.lift[entry], node)
            missed = 1 - chance + chance * ratio
            if missed > 0:
                gain += (1 - ratio) / missed * (own + tries.passed_on[entry])
            tries.passed_on[entry] = own = 0.0
            entry = np.uint32(tries.earlier[entry])
        tries.latest[node] = 0
        sums.as_boost[node] += gain
        sums.as_boost_squared[node] += gain * gain


@bare_kernel
def _run(
    sampler: GainSampler, worlds: Worlds, scratch: _Scratch, sums: GainSums, start: int, stop: int
) -> None:
    """Between worlds, no node has an entry in `scratch.tries`."""
    campaign, marks, stamp = sampler.campaign, scratch.marks, 0
    for world in range(start, stop):
        key = sample_key(worlds.stream, world)
        floor = (world - start + 1) * (campaign.deadline + 1)
        level = floor + campaign.deadline
        starters = _draw(campaign, worlds, marks, key, level)
        size, rounds, tosses = spread(campaign, marks, key, floor, level, WATCHED, starters)
        if len(campaign.starts.alone.nodes):
            tosses += STARTER_WORK * starters
        for place in range(size):
            node = np.uint32(marks.queue[np.uint32(place)])
            sums.totals[SPREAD] += campaign.values[node]
            sums.as_seed[node] -= campaign.values[node]

        entries = _note_starts(sampler.watched, scratch, level)
        edges = done = 0
        for round_ in range(min(rounds, campaign.deadline) if campaign.tick else 1):
            end = marks.round_ends[round_] if campaign.tick else size
            level -= campaign.tick
            entries, more = _note_tries(sampler.watched, scratch, done, end, level, entries)
            edges, done = edges + more, end
        work = tosses + edges // EDGES_PER_WORK + NODE_WORK * (size + entries)
        sums.totals[CASCADE_WORK] += STEP_BACK_WORK + work + len(worlds.boosts.nodes) // 2

        stamp = _walk_from_roots(sampler, worlds, scratch, sums, key, floor, stamp)
        _settle(sampler, scratch, sums, floor, entries)
