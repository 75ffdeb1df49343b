"""Every node's gain at once, from as many worlds as a given amount of work allows."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kboost.engine.runtime.workers import MAX_WORK, MIN_WORK, Workers
from kboost.engine.sampling.gain_sampler import GainSampler
from kboost.engine.sampling.worlds import (
    CASCADE_WORK,
    NOBODY,
    SPREAD,
    WALK_WORK,
    Chances,
    GainSums,
    Worlds,
    run_worlds,
)
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress

PILOT_WORK, PILOT_WALKS = 50_000, 16
MIN_WORLDS = 2
WALK_ALLOWANCE = 8  # times the work that a world's walks are meant to take
# Gains are read off the worlds in which a node is missed. If a boost can all but rule that out,
# the node is left unboosted in some worlds.
RARE_MISS, HIGHEST_CHANCE = 0.1, 0.9


class Gains(NamedTuple):
    """Unbiased estimates of σ with a node less σ without it, all others being drawn by chance."""

    as_boost: Floats  # of each node; 0 unless it is watched
    variance: Floats  # of those estimates
    as_seed: Floats  # of each node; 0 if it is a seed already. It allows for declining.
    spread: float
    if_reached: Floats = np.empty(0)  # what each node would add if it started for sure


class GainEstimator:
    """Learns what worlds and walks cost as it goes. Results never depend on the workers."""

    def __init__(self, sampler: GainSampler, workers: Workers, walk_ratio: float = 1.0) -> None:
        """`walk_ratio` is the work to spend on walks for each unit spent on cascades."""
        self.sampler, self._workers, self._walk_ratio = sampler, workers, walk_ratio
        self.worlds = self.work = 0.0
        self._recent = np.zeros(4)  # worlds, their cascades' work, walks, and their work
        self._chances: Floats | None = None

    def watch(self, nodes: Ints) -> None:
        """From now on, only these of the watched nodes may be boosted and get a gain as a boost."""
        self.sampler, self._recent = self.sampler.watching(nodes), np.zeros(4)

    def nearly_sure(self, nodes: Ints) -> Chances:
        """A set of boosts, with the highest chances at which their own gains can still be seen."""
        watched, rule = self.sampler.watched, self.sampler.campaign.rule
        if self._chances is None:
            lifts = np.bincount(watched.heads, watched.lifts, len(watched.starts) - 1)
            ratios = rule.miss_ratio(lifts, np.arange(len(lifts))) * (1 - watched.start_lifts)
            self._chances = np.where(ratios < RARE_MISS, HIGHEST_CHANCE, 1)
        return Chances.of(nodes, self._chances[nodes])

    def estimate(
        self,
        stream: int,
        work: float,
        progress: Progress,
        boosts: Chances = NOBODY,
        seeds: Chances = NOBODY,
    ) -> Gains:
        """`work` is in tosses. `seeds` come on top of the graph's own, and must be other nodes."""
        count, values = MIN_WORLDS, self.sampler.campaign.values
        can_walk = len(self.sampler.roots.nodes) > 0
        if not self._recent[0]:
            pilot = Worlds(~stream, boosts, seeds, PILOT_WALKS * can_walk, PILOT_WORK)
            while self._recent[1] < min(PILOT_WORK, work / 4):
                self._learn(pilot, count, run_worlds(pilot, self.sampler, count, 2 * count))
                count *= 4
        cascade = self._recent[1] / self._recent[0]
        walk = max(self._recent[3] / max(self._recent[2], 1), 1)
        walks = max(round(self._walk_ratio * cascade / walk), 1) * can_walk
        worlds = Worlds(stream, boosts, seeds, walks, int(WALK_ALLOWANCE * walks * walk))
        count = max(round(work / (cascade + walks * walk) / 2) * 2, MIN_WORLDS)

        task, ranges = partial(run_worlds, worlds), _even_ranges(count, work, len(values))
        parts = self._workers.map(task, self.sampler, ranges, progress, "Estimating gains")
        sums = next(parts)
        for part in parts:
            for total, more in zip(sums, part, strict=True):
                total += more
        self._learn(worlds, count, sums)
        self.worlds += count

        mean = sums.as_boost / count
        starts = self.sampler.campaign.starts
        if_reached = np.maximum(values + sums.as_seed / count, 0)
        as_seed = starts.acceptance * if_reached
        # A drawn seed shows its gain only in the worlds in which it is not drawn, or declines.
        taking_part = seeds.chances * starts.acceptance[seeds.nodes]
        as_seed[seeds.nodes] /= np.maximum(1 - taking_part, 1e-9)
        as_seed[starts.seeds] = 0
        variance = np.maximum(sums.as_boost_squared / count - mean**2, 0) / (count - 1)
        return Gains(mean, variance, as_seed, sums.totals[SPREAD] / count, if_reached)

    def _learn(self, worlds: Worlds, count: int, sums: GainSums) -> None:
        cascades, walks = sums.totals[CASCADE_WORK], sums.totals[WALK_WORK]
        self._recent = self._recent / 2 + (count, cascades, count * worlds.walks, walks)
        self.work += cascades + walks


def largest(numbers: Floats, k: int) -> Ints:
    """The places of the k largest positive numbers, the largest first."""
    places = np.flatnonzero(numbers > 0)
    if len(places) > k:
        # Not `argpartition`: how it settles ties depends on the processor.
        places = places[numbers[places] >= np.partition(numbers[places], -k)[-k]]
    return places[np.argsort(-numbers[places], kind="stable")[:k]]


def _even_ranges(count: int, work: float, nodes: int) -> list[tuple[int, int]]:
    """An even number of equal ranges, since all must end before the next estimate can begin."""
    each = max(min(work / 32, MAX_WORK), MIN_WORK, 4 * nodes)  # each range clears its arrays
    ranges = min(max(2 * round(work / each / 2), 2 if work > MIN_WORK else 1), count)
    return list(pairwise(np.linspace(0, count, ranges + 1).astype(np.int64).tolist()))
