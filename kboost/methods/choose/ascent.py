"""The method `ascent`: the best k boosts, by the loop in `ascent_loop.py`."""

import itertools
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kboost.engine.sampling import pool
from kboost.engine.sampling.gains import Gains, largest
from kboost.methods import tuning
from kboost.methods.choose.ascent_loop import Ascent, fading_overshoots
from kboost.methods.choose.average_gains import AverageGains
from kboost.methods.choose.halving import best_boosts_among, load_comparing
from kboost.methods.choose.nearby import NearbyEstimator
from kboost.methods.choose.swaps import Swaps
from kboost.methods.compiling import compile_once
from kboost.methods.context import Context
from kboost.methods.method import ALL_FEATURES, Choice, Method
from kboost.model.arrays import Floats, Ints
from kboost.model.problem import Problem
from kboost.model.progress import Progress, in_parts, part_of

NOTABLE_LOSS = 0.03  # from which a note advises a longer search
MAX_REFINEMENT = 4  # times the first effort, where a certificate asks for a better set
AVERAGING_WASTE = 1.3  # recent steps count more, so some of the earlier work is lost


class Detour(NamedTuple):
    """How the first steps of a search differ from the usual, so that it may find another peak."""

    overshoot: float = 1.0  # they pick this many times k, and later steps come down to k
    barred: Ints = np.empty(0, np.int32)  # people whom they may not pick
    start: Ints | None = None  # people who are boosted in the very first


DIRECT = Detour()


def ascent(context: Context, k: int, progress: Progress) -> Choice:
    compile_once(load_comparing, progress=progress, diffusion=context.problem.diffusion)
    effort = tuning.effort_of(context.options)
    latest = first = AscentSearch(context, k, effort).run(progress)

    def refine(factor: int, progress: Progress) -> tuple[Ints, int]:
        nonlocal latest
        if factor <= MAX_REFINEMENT:
            search = AscentSearch(context, k, factor * effort)
            latest = search.run(progress, Detour(start=latest.nodes))
        return latest.nodes, latest.samples

    return replace(first, refine=refine)


ASCENT = Method(
    name="ascent",
    title="Ascent",
    description="Estimates what every person’s boost would add, and improves the set step by step. "
    "Quick on large networks, but blind to boosts that are each worthless alone.",
    choose=ascent,
    supports=ALL_FEATURES,
)


def has_many_peaks(problem: Problem, boosts: Ints) -> bool:
    """A few strong boosts depend on one another, so an ascent can end on a lower peak."""
    network = problem.network
    raised = problem.mask(boosts)[problem.boost_owner]
    are_strong = network.p_boosted[raised].sum() > tuning.STRONG_BOOST * network.p[raised].sum()
    return bool(are_strong and len(boosts) <= tuning.FEW_BOOSTS)


class AscentSearch:
    """One search for k boosts. Inside, nodes are the graph's, which may be helpers of people."""

    def __init__(
        self, context: Context, k: int, effort: float, purpose: object = "", needed_work: float = 0
    ) -> None:
        """`needed_work` is what the noise calls for, where an earlier search has shown that."""
        self._context = context
        self._k = k
        self._effort = effort
        self._offset = context.graph.helper_offset
        self._estimator = NearbyEstimator(context, context.gain_sampler)
        self._average = AverageGains(context.useful + self._offset)
        self._streams = (context.stream("ascent", purpose, effort, i) for i in itertools.count())
        self._step = DIRECT  # how the step at hand chooses

        edges = len(context.graph.edges.ends)
        slowdown = max(context.graph.n / tuning.CACHED_NODES, 1) ** tuning.SLOWDOWN_POWER
        most = max(tuning.MAX_WORK / slowdown, tuning.MAX_WORK_PER_EDGE * edges)
        least = min(tuning.MIN_WORK, tuning.MIN_WORK_PER_NODE * len(self._average.nodes))
        self._most_work = min(effort * most, pool.MAX_WORK)
        self._least_work = min(effort * least, self._most_work)
        guessed_work = effort * tuning.FIRST_WORK_PER_EDGE * edges
        self._first_work = self._within_limits(max(guessed_work, needed_work))

    def run(self, progress: Progress, detour: Detour = DIRECT) -> Choice:
        self._ascend(detour, part_of(progress, 0, 0.85))
        average = self._average
        picks = self._checked_by_swaps(average.nodes[largest(average.mean, self._k)], progress)
        order = self._in_order(picks, part_of(progress, 0.9, 1))
        ranked = average.nodes[largest(average.mean, len(average.nodes))]

        loss = average.loss(self._k)
        loss = loss if loss < math.inf else 0
        notes = []
        if loss > NOTABLE_LOSS:
            notes.append(
                f"The gains here are hard to tell apart, so a longer search might find {loss:.0%} "
                "more. A smaller ε searches longer."
            )
        return Choice(
            nodes=(order - self._offset).astype(np.int32),
            notes=notes,
            samples=int(self._estimator.worlds),
            work=self._estimator.work,
            reserve=ranked[~np.isin(ranked, picks)] - self._offset,
            sees_pairs=False,
            likely_loss=loss,
        )

    def _ascend(self, detour: Detour, progress: Progress) -> None:
        average = self._average
        picks = self._random_start() if detour.start is None else detour.start + self._offset
        ascent = Ascent(self._estimate, self._choose, average, picks, next(self._streams))
        sizes = 4.0 + np.arange(tuning.WIDE_STEPS + tuning.NARROW_STEPS)  # later steps get more
        shares = (sizes / sizes.sum()).tolist()

        # 1. Estimate everyone's gain, while the set takes shape.
        overshoots = fading_overshoots(detour.overshoot, tuning.WIDE_STEPS)
        for step, part in in_parts(part_of(progress, 0, 0.3), range(tuning.WIDE_STEPS)):
            self._step = detour._replace(overshoot=overshoots[step])
            ascent.climb([self._first_work * shares[step]], part)
        self._step = DIRECT

        # 2. Keep only the contenders.
        average.narrow(np.union1d(average.contenders(self._k), ascent.oscillating))
        self._estimator.watch(average.nodes)

        # 3. Spend what the noise at the edge of the top k calls for.
        for step, part in in_parts(part_of(progress, 0.3, 1), range(tuning.WIDE_STEPS, len(sizes))):
            excess_loss = average.loss(self._k) * self._effort / tuning.TOLERATED_LOSS
            needed = self._within_limits(AVERAGING_WASTE * average.work * excess_loss)
            work = (needed - self._estimator.work) * shares[step] / sum(shares[step:])
            ascent.climb([max(work, self._least_work * shares[step])], part)

    def _checked_by_swaps(self, picks: Ints, progress: Progress) -> Ints:
        progress = part_of(progress, 0.85, 0.85)
        work = self._estimator.work
        swaps = Swaps(
            estimate=self._estimate,
            choose=self._choose,
            nodes=self._average.nodes,
            prices=np.ones(self._context.graph.n),
            break_even=0,
            work=tuning.SWAP_SHARE * work,
        )
        sets = [picks, swaps.improved(picks, progress)]
        people = [nodes - self._offset for nodes in sets]
        work *= tuning.CONFIRMING_SHARE
        return sets[best_boosts_among(self._context, people, work, next(self._streams), progress)]

    def _in_order(self, picks: Ints, progress: Progress) -> Ints:
        """Order the picks greedily, in growing batches, so that every prefix is a good set.

        These estimates are rough, so each is blended with the precise gain within the whole set.
        """
        if len(picks) < 2:
            return picks
        within_set = self._average.mean[np.searchsorted(self._average.nodes, picks)]
        within_set = np.maximum(within_set, 1e-9 * within_set.max())
        self._estimator.watch(picks)
        lengths = np.geomspace(1, len(picks), tuning.ORDERING_STAGES).round().astype(np.int64)
        lengths = np.unique(lengths)
        work = max(tuning.ORDERING_SHARE * self._estimator.work, self._least_work / 2) / len(
            lengths
        )
        order = picks[:0]
        for length, part in in_parts(progress, lengths.tolist()):
            gains = self._estimate(order, work, part_of(part, 0, 1, "Ordering the picks"))
            # A gain that did not show has no variance, but is no surer than the others.
            noise = gains.variance[picks]
            noise = np.maximum(noise, noise.mean() * np.minimum(within_set / within_set.mean(), 1))
            trust = 1 / (1 + noise / (tuning.ORDERING_DRIFT * within_set) ** 2)
            blended = trust * gains.as_boost[picks] + (1 - trust) * within_set
            taken, left = np.split(np.argsort(-blended, kind="stable"), [length - len(order)])
            order = np.append(order, picks[taken])
            picks, within_set = picks[left], within_set[left]
        return order

    def _estimate(self, boosts: Ints, work: float, progress: Progress) -> Gains:
        return self._estimator.gains(boosts[:0], boosts, next(self._streams), work, progress)

    def _choose(self, nodes: Ints, gains: Floats) -> Ints:
        is_barred = np.isin(nodes - self._offset, self._step.barred)
        return nodes[largest(np.where(is_barred, 0, gains), round(self._step.overshoot * self._k))]

    def _within_limits(self, work: float) -> float:
        return min(max(work, self._least_work), self._most_work)

    def _random_start(self) -> Ints:
        """Where k is a fair share of the nodes, a random set shows gains that need two boosts."""
        nodes = self._average.nodes
        size = min(self._k, len(nodes) // 2) if 20 * self._k > len(nodes) else 0
        return np.random.default_rng(next(self._streams) % 2**63).choice(nodes, size, replace=False)
