"""Ascent: boost those with the largest gains, estimate all gains again, and repeat.

A pick raises its neighbours' gains, so chains of boosts grow, and a pick that others have made idle
drops out. Averaging the estimates over the steps keeps the set from swinging to and fro.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from kboost.engine.sampling.gains import GainEstimator, largest
from kboost.engine.sampling.pool import MAX_WORK
from kboost.engine.sampling.worlds import NOBODY, Chances
from kboost.methods.choose.average_gains import AverageGains
from kboost.methods.context import Context
from kboost.methods.method import ALL_FEATURES, Choice, Method
from kboost.model.arrays import Floats, Ints
from kboost.model.options import Options
from kboost.model.progress import Progress, part_of

STEPS, NARROW_AFTER = 32, 14
_SIZES = np.arange(1, STEPS + 1) ** 2 + STEPS**2 / 4  # of the steps' work
# At the usual ε and ℓ: the share of the boost that noise may cost, and limits on the work.
TOLERATED_LOSS = 0.003
MIN_WORK, MIN_WORK_PER_NODE = 3_000_000, 30_000
WORK_LIMIT, WORK_LIMIT_PER_EDGE = 48_000_000, 24
# Past this many nodes a toss misses the processor's cache, so fewer fit into the same wait.
CACHED_NODES, SLOWDOWN_POWER = 5000, 0.35
FIRST_WORK_PER_EDGE = 300
AVERAGING_WASTE = 1.3  # recent steps count more, so some of the earlier work is lost
NOTABLE_LOSS = 0.03
ORDER_STAGES, ORDER_SHARE, ORDER_MIN_WORK, ORDER_DRIFT = 6, 0.08, 2_400_000, 0.4
MAX_REFINEMENT = 4


def effort_of(options: Options) -> float:
    """Work, and the inverse of the tolerated loss, against those at the usual ε and ℓ."""
    return Options.epsilon / options.epsilon * (1 + options.ell) / (1 + Options.ell)


def ascent(context: Context, k: int, progress: Progress) -> Choice:
    latest = first = _ascend(context, k, effort_of(context.options), None, progress)

    def refine(factor: int, progress: Progress) -> tuple[Ints, int]:
        nonlocal latest
        if factor <= MAX_REFINEMENT:
            effort = factor * effort_of(context.options)
            latest = _ascend(context, k, effort, latest.nodes, progress)
        return latest.nodes, latest.samples

    return Choice(
        first.nodes, first.notes, first.samples, None, refine, first.work, first.reserve, False
    )


ASCENT = Method(
    name="ascent",
    title="Ascent",
    description="Estimates what every person’s boost would add, and improves the set step by step. "
    "Quick on large networks, but blind to boosts that are each worthless alone.",
    choose=ascent,
    supports=ALL_FEATURES,
)


def _ascend(
    context: Context, k: int, effort: float, start: Ints | None, progress: Progress
) -> Choice:
    graph, estimator = context.graph, GainEstimator(context.gain_sampler, context.workers)
    offset, edges = graph.helper_offset, len(graph.edges.ends)
    average = AverageGains(context.useful + offset)
    slowdown = max(graph.n / CACHED_NODES, 1) ** SLOWDOWN_POWER
    limit = min(effort * max(WORK_LIMIT / slowdown, WORK_LIMIT_PER_EDGE * edges), MAX_WORK)
    least = min(effort * min(MIN_WORK, MIN_WORK_PER_NODE * len(average.nodes)), limit)
    planned = min(max(effort * FIRST_WORK_PER_EDGE * edges, least), limit)
    boosts = (
        _at_random(average.nodes, k) if start is None else estimator.nearly_sure(start + offset)
    )
    picks = Picks(graph.n, context.stream("ascent"))

    for step in range(STEPS):
        work = max(planned - estimator.work, 0) * _SIZES[step] / _SIZES[step:].sum()
        work = max(work, least * _SIZES[step] / _SIZES.sum())
        part = part_of(progress, 0.9 * step / STEPS, 0.9 * (step + 1) / STEPS)
        stream = context.stream("ascent", effort if start is not None else 0, step)
        average.add(estimator.estimate(stream, work, part, boosts), work, work * (step + 0.3) ** 2)
        if step + 1 == NARROW_AFTER:
            contenders = average.contenders(k)
            average.narrow(np.union1d(contenders, picks.restless(average)))
            estimator.watch(average.nodes)
        if step + 1 >= NARROW_AFTER:
            needed = AVERAGING_WASTE * average.work * average.loss(k) * effort / TOLERATED_LOSS
            planned = min(needed, limit)
        boosts = estimator.nearly_sure(picks.move(average, partial(largest, k=k)))

    ranked = largest(average.mean, len(average.nodes))
    order = _in_order(context, estimator, average, ranked[:k], part_of(progress, 0.9, 1))
    notes = []
    if NOTABLE_LOSS < (loss := average.loss(k)) < math.inf:
        notes.append(
            f"The gains here are hard to tell apart, so a longer search might find {loss:.0%} "
            "more. A smaller ε searches longer."
        )
    return Choice(
        (order - offset).astype(np.int32),
        notes,
        int(estimator.worlds),
        work=estimator.work,
        reserve=average.nodes[ranked[k:]] - offset,
    )


class Picks:
    """Who is boosted, from step to step.

    Two who would reach the same people could come and go together for ever. So whoever has come
    and gone before sits out every other step, by chance.
    """

    def __init__(self, nodes: int, stream: int) -> None:
        self._picked, self._moves = np.zeros(nodes, np.bool_), np.zeros(nodes, np.int8)
        self._random = np.random.default_rng(stream % 2**63)

    def restless(self, average: AverageGains) -> Ints:
        """The places of those who have come and gone."""
        return np.flatnonzero(self._moves[average.nodes] >= 2)

    def move(self, average: AverageGains, best: Callable[[Floats], Ints]) -> Ints:
        """The next picks. `best` gives the places of the best set for some gains."""
        gains, nodes, restless = average.mean.copy(), average.nodes, self.restless(average)
        resting = restless[self._random.random(len(restless)) < 0.5]
        gains[resting] = np.where(self._picked[nodes[resting]], np.inf, 0)
        picks, now = nodes[best(gains)], np.zeros_like(self._picked)
        now[picks] = True
        self._moves += now != self._picked
        self._picked = now
        return picks


def _at_random(nodes: Ints, k: int) -> Chances:
    """The first step's boosts. Where k is a fair share of the nodes, that shows pairs too."""
    share = k / len(nodes)
    return Chances.of(nodes, np.full(len(nodes), min(share, 0.5))) if share > 0.05 else NOBODY


def _in_order(
    context: Context, estimator: GainEstimator, average: AverageGains, top: Ints, progress: Progress
) -> Ints:
    """Greedily, in growing batches, so that every prefix is a good set.

    These estimates are rough, so each is blended with the precise gain within the whole set.
    """
    rest, within_set = average.nodes[top], average.mean[top]
    if len(rest) < 2:
        return rest
    order, work = rest[:0], max(ORDER_SHARE * estimator.work, min(ORDER_MIN_WORK, estimator.work))
    estimator.watch(rest)
    sizes = np.unique(np.geomspace(1, len(rest), ORDER_STAGES).round().astype(np.int64))
    for stage, size in enumerate(sizes.tolist()):
        part = part_of(progress, stage / len(sizes), (stage + 1) / len(sizes), "Ordering the picks")
        gains = estimator.estimate(
            context.stream("order", stage), work / len(sizes), part, Chances.of(order)
        )
        # A gain that did not show has no variance, but is no surer than the others.
        now, noise = gains.as_boost[rest], gains.variance[rest]
        noise = np.maximum(noise, noise.mean() * np.minimum(within_set / within_set.mean(), 1))
        trust = 1 / (1 + noise / (ORDER_DRIFT * within_set) ** 2)
        ranked = np.argsort(-(within_set + trust * (now - within_set)), kind="stable")
        taken, left = ranked[: size - len(order)], ranked[size - len(order) :]
        order, rest, within_set = np.append(order, rest[taken]), rest[left], within_set[left]
    return order
