"""A growing collection of samples, with the limits at which it stops growing."""

import math
from contextlib import closing
from typing import Generic, Protocol, TypeVar

import numpy as np

from kboost.engine.diffusion.edges import Edges
from kboost.engine.runtime.workers import Workers, split
from kboost.engine.sampling.roots import BLOCK, Roots
from kboost.engine.sampling.store import Batch, Store, critical_sets, empty_store, joined
from kboost.engine.selection.greedy import Selection, select
from kboost.model.progress import Progress

MAX_BYTES = 200 << 20  # choosing and bounding raise the process to about five times as much
MAX_WORK = 4_000_000_000  # tosses: a minute or two on one core


class Sampler(Protocol):
    """Draws numbered samples, each the same whoever draws it. It is sent whole to the workers."""

    @property
    def edges(self) -> Edges: ...
    @property
    def roots(self) -> Roots: ...
    @property
    def kind(self) -> str:
        """What the samples are called, in the plural."""

    def draw(self, start: int, stop: int) -> Batch: ...


AnySampler = TypeVar("AnySampler", bound=Sampler)


class Pool(Generic[AnySampler]):
    """Samples 0 to `count` of one stream. Its limits give the same result on every machine."""

    def __init__(self, sampler: AnySampler, workers: Workers) -> None:
        self.sampler, self._workers = sampler, workers
        self._stores = [empty_store()]
        self.count = self.graphs = self.nbytes = self.work = self.activated = self.cut_short = 0
        self.limit: str | None = None  # "memory" or "time", once reached
        self.alone = np.zeros(self.n, np.int32)  # for each node, the sets of it alone

    @property
    def n(self) -> int:
        return len(self.sampler.edges.starts) - 1

    @property
    def store(self) -> Store:
        if len(self._stores) > 1:
            self._stores = [joined(self._stores)]
        return self._stores[0]

    def discard(self) -> None:
        """Free the samples, of which only the counts are needed from now on."""
        self._stores = []

    def value_of(self, covered: float) -> float:
        """The gain that a number of covered samples stands for."""
        return covered * self.sampler.roots.total / self.count

    def best_cover(self, k: int) -> Selection:
        """Greedy on the samples as plain sets: of critical nodes, or reverse-reachable."""
        return select(critical_sets(self.store), self.n, k, alone=self.alone)

    def grow(self, count: float, progress: Progress) -> None:
        """Sample until there are at least `count`, or a limit is reached."""
        if self.count == 0:
            self._add([(0, BLOCK)], lambda _, step: progress(0, step))
        work_each = self.work / self.count
        affordable = MAX_WORK / work_each
        stop = math.ceil(min(count, affordable) / BLOCK) * BLOCK
        if self.limit is None:
            self._add(split(self.count, stop, work_each, self.n, BLOCK), progress)
        if self.count < count:
            self.limit = self.limit or "time"

    def _add(self, ranges: list[tuple[int, int]], progress: Progress) -> None:
        draw, step = type(self.sampler).draw, f"Sampling {self.sampler.kind}"
        batches = self._workers.map(draw, self.sampler, ranges, progress, step)
        with closing(batches):
            for (_, stop), batch in zip(ranges, batches, strict=True):
                self._stores.append(batch.store)
                self.count = stop
                self.graphs += batch.store.graphs
                self.nbytes += batch.store.nbytes
                self.work += batch.work
                self.activated += batch.activated
                self.cut_short += batch.cut_short
                if batch.alone is not None:
                    self.alone += batch.alone
                if self.nbytes > MAX_BYTES:
                    self.limit = "memory"
                    return
