"""The lower bound μ and the boost Δ of any set, on PRR-graphs that played no part in a choice."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kboost.engine.sampling.pool import Pool
from kboost.engine.sampling.store import Store
from kboost.engine.selection.many_sets import SETS_AT_ONCE, count_verdicts
from kboost.methods.context import SIZE_LIMIT, Context
from kboost.model.arrays import Ints
from kboost.model.progress import Progress, part_of
from kboost.model.results import Estimate, wilson_interval

PILOT_SAMPLES = 4096
COVERED_WANTED = 40_000  # measures Δ to about ±1%
COVERED_NEEDED = 2_500  # measures μ/Δ to about ±0.02: worth a longer wait
USUAL_WORK, MAX_WORK = 20_000_000, 300_000_000  # tosses
USUAL_BYTES, MAX_BYTES = 32 << 20, 200 << 20
NEGLIGIBLE = 0.005  # graphs cut short, as a share of those covered


class SetBounds(NamedTuple):
    """μ and Δ of one set. `ratio` is None where the set activated no root."""

    lower_bound: Estimate
    boost: Estimate
    ratio: Estimate | None


@dataclass(frozen=True, eq=False)
class Gauge:
    """Fresh PRR-graphs, enough of them for sets about as good as a given one."""

    context: Context
    pool: Pool

    @classmethod
    def fitted_to(cls, context: Context, nodes: Ints, k: int, progress: Progress) -> "Gauge":
        """Graphs are kept whole where that is affordable, since a cut one understates Δ."""
        numbers, limit = context.numbers_of(nodes), SIZE_LIMIT
        pool = _pilot(context, k, limit, numbers, part_of(progress, 0, 0.1))
        while pool.cut_short > NEGLIGIBLE * _covered(pool, numbers) and limit < pool.n:
            limit *= 4
            larger = _pilot(context, k, limit, numbers, part_of(progress, 0.1, 0.1))
            if _affordable(larger, MAX_WORK, MAX_BYTES) < _to_cover(
                larger, numbers, COVERED_NEEDED
            ):
                break
            pool = larger
        wanted = min(
            _to_cover(pool, numbers, COVERED_WANTED), _affordable(pool, USUAL_WORK, USUAL_BYTES)
        )
        needed = min(
            _to_cover(pool, numbers, COVERED_NEEDED), _affordable(pool, MAX_WORK, MAX_BYTES)
        )
        pool.grow(max(wanted, needed), part_of(progress, 0.1, 1, "Sampling fresh PRR-graphs"))
        return cls(context, pool)

    def read(self, sets: Sequence[Ints], progress: Progress) -> list[SetBounds]:
        pool = self.pool
        trial = _Trial(pool.store, pool.n, [self.context.numbers_of(nodes) for nodes in sets])
        ranges = [(first, first + SETS_AT_ONCE) for first in range(0, len(sets), SETS_AT_ONCE)]
        parts = self.context.workers.map(_count, trial, ranges, progress, "Measuring sets")
        return [self._reading(*counts) for part in parts for counts in part.tolist()]

    def _reading(self, critical: int, covered: int) -> SetBounds:
        samples, total = self.pool.count, self.pool.sampler.roots.total
        return SetBounds(
            _share(critical, samples, total),
            _share(covered, samples, total),
            _share(critical, covered) if covered else None,
        )


class _Trial(NamedTuple):
    store: Store
    n: int
    sets: list[Ints]


def _count(trial: _Trial, start: int, stop: int) -> Ints:
    return count_verdicts(trial.store, trial.n, trial.sets[start:stop])


def _share(hits: int, trials: int, scale: float = 1.0) -> Estimate:
    share = np.array([hits / trials])
    return Estimate.from_row(np.concatenate([share, *wilson_interval(share, trials)]) * scale)


def _pilot(context: Context, k: int, limit: int, numbers: Ints, progress: Progress) -> Pool:
    """Enough samples to tell what more would cost and bring."""
    pool = context.prr_pool("sandwich", k, size_limit=limit)
    pool.grow(1, progress)
    while _covered(pool, numbers) < 200 and pool.limit is None:
        affordable = _affordable(pool, USUAL_WORK, USUAL_BYTES)
        if pool.count * 2 > affordable:
            break
        pool.grow(min(max(PILOT_SAMPLES, pool.count * 4), affordable), part_of(progress, 0, 0))
    return pool


def _covered(pool: Pool, numbers: Ints) -> int:
    return int(count_verdicts(pool.store, pool.n, [numbers])[0, 1])


def _to_cover(pool: Pool, numbers: Ints, graphs: int) -> float:
    return pool.count * graphs / max(_covered(pool, numbers), 1)


def _affordable(pool: Pool, work: int, nbytes: int) -> float:
    return pool.count * min(work / max(pool.work, 1), nbytes / max(pool.nbytes, 1))
