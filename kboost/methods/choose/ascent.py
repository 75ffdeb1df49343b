"""The method `ascent`: the best k boosts, by the loop in `ascent_loop.py`."""

import itertools
import math
from dataclasses import replace

import numpy as np

from kboost.engine.sampling import pool
from kboost.engine.sampling.gains import Gains, largest
from kboost.methods import tuning
from kboost.methods.choose.ascent_loop import Ascent
from kboost.methods.choose.average_gains import AverageGains
from kboost.methods.choose.nearby import NearbyEstimator
from kboost.methods.context import Context
from kboost.methods.method import ALL_FEATURES, Choice, Method
from kboost.model.arrays import Floats, Ints
from kboost.model.progress import Progress, in_parts, part_of

NOTABLE_LOSS = 0.03  # from which a note advises a longer search
MAX_REFINEMENT = 4  # times the first effort, where a certificate asks for a better set
AVERAGING_WASTE = 1.3  # recent steps count more, so some of the earlier work is lost


def ascent(context: Context, k: int, progress: Progress) -> Choice:
    effort = tuning.effort_of(context.options)
    latest = first = _Search(context, k, effort).run(None, progress)

    def refine(factor: int, progress: Progress) -> tuple[Ints, int]:
        nonlocal latest
        if factor <= MAX_REFINEMENT:
            latest = _Search(context, k, factor * effort).run(latest.nodes, progress)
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


class _Search:
    """One search for k boosts. Its nodes are the graph's, which may be helpers of people."""

    def __init__(self, context: Context, k: int, effort: float) -> None:
        self._context = context
        self._k = k
        self._effort = effort
        self._nodes = context.useful + context.graph.helper_offset
        self._estimator = NearbyEstimator(context, context.gain_sampler)
        self._streams = (context.stream("ascent", effort, step) for step in itertools.count())

        edges = len(context.graph.edges.ends)
        slowdown = max(context.graph.n / tuning.CACHED_NODES, 1) ** tuning.SLOWDOWN_POWER
        most = max(tuning.MAX_WORK / slowdown, tuning.MAX_WORK_PER_EDGE * edges)
        least = min(tuning.MIN_WORK, tuning.MIN_WORK_PER_NODE * len(self._nodes))
        self._most_work = min(effort * most, pool.MAX_WORK)
        self._least_work = min(effort * least, self._most_work)
        self._first_work = self._within_limits(effort * tuning.FIRST_WORK_PER_EDGE * edges)

    def run(self, start: Ints | None, progress: Progress) -> Choice:
        offset = self._context.graph.helper_offset
        picks = self._random_start() if start is None else start + offset
        average = self._ascend(picks, part_of(progress, 0, 0.9))
        ranked = largest(average.mean, len(average.nodes))
        top, reserve = ranked[: self._k], ranked[self._k :]
        order = self._in_order(average.nodes[top], average.mean[top], part_of(progress, 0.9, 1))

        notes = []
        if NOTABLE_LOSS < (loss := average.loss(self._k)) < math.inf:
            notes.append(
                f"The gains here are hard to tell apart, so a longer search might find {loss:.0%} "
                "more. A smaller ε searches longer."
            )
        return Choice(
            nodes=(order - offset).astype(np.int32),
            notes=notes,
            samples=int(self._estimator.worlds),
            work=self._estimator.work,
            reserve=average.nodes[reserve] - offset,
            sees_pairs=False,
        )

    def _ascend(self, picks: Ints, progress: Progress) -> AverageGains:
        average = AverageGains(self._nodes)
        ascent = Ascent(self._estimate, self._choose, average, picks, next(self._streams))
        sizes = 4.0 + np.arange(tuning.WIDE_STEPS + tuning.NARROW_STEPS)  # later steps get more
        shares = (sizes / sizes.sum()).tolist()

        # 1. Estimate everyone's gain, while the set takes shape.
        works = [self._first_work * share for share in shares[: tuning.WIDE_STEPS]]
        ascent.climb(works, part_of(progress, 0, 0.3))

        # 2. Keep only the contenders.
        average.narrow(np.union1d(average.contenders(self._k), ascent.oscillating))
        self._estimator.watch(average.nodes)

        # 3. Spend what the noise at the edge of the top k calls for.
        for step, part in in_parts(part_of(progress, 0.3, 1), range(tuning.WIDE_STEPS, len(sizes))):
            excess_loss = average.loss(self._k) * self._effort / tuning.TOLERATED_LOSS
            needed = self._within_limits(AVERAGING_WASTE * average.work * excess_loss)
            work = (needed - self._estimator.work) * shares[step] / sum(shares[step:])
            ascent.climb([max(work, self._least_work * shares[step])], part)
        return average

    def _estimate(self, boosts: Ints, work: float, progress: Progress) -> Gains:
        return self._estimator.gains(boosts[:0], boosts, next(self._streams), work, progress)

    def _choose(self, nodes: Ints, gains: Floats) -> Ints:
        return nodes[largest(gains, self._k)]

    def _within_limits(self, work: float) -> float:
        return min(max(work, self._least_work), self._most_work)

    def _random_start(self) -> Ints:
        """Where k is a fair share of the nodes, a random set shows gains that need two boosts."""
        size = min(self._k, len(self._nodes) // 2) if 20 * self._k > len(self._nodes) else 0
        random = np.random.default_rng(next(self._streams) % 2**63)
        return random.choice(self._nodes, size, replace=False)

    def _in_order(self, picks: Ints, within_set: Floats, progress: Progress) -> Ints:
        """Order the picks greedily, in growing batches, so that every prefix is a good set.

        These estimates are rough, so each is blended with the precise gain within the whole set.
        """
        if len(picks) < 2:
            return picks
        self._estimator.watch(picks)
        lengths = np.geomspace(1, len(picks), tuning.ORDERING_STAGES).round().astype(np.int64)
        lengths = np.unique(lengths)
        work = max(tuning.ORDERING_SHARE * self._estimator.work, self._least_work) / len(lengths)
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
