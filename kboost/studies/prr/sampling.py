"""Random PRR-graphs as the paper draws them: any node can be the root, all alike."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kboost.engine.reference import Trace, Wiring, World, generate
from kboost.engine.sampling.prr import PrrSampler
from kboost.engine.sampling.replay import edge_states, sample_root
from kboost.engine.sampling.roots import BLOCK, roots_of
from kboost.engine.sampling.store import Batch
from kboost.methods.context import Context
from kboost.model.progress import Progress

SIZE_LIMIT = 1000  # far above the methods' own, since these studies describe the graphs
MAX_WORK = 40_000_000  # tosses: a few seconds
MAX_SCANNED = 1 << 20


@dataclass(frozen=True, eq=False)
class Sampling:
    """The fast sampler finds and counts samples, and Algorithm 1 replays those of interest."""

    context: Context
    k: int
    purpose: object
    root: int | None = None  # the only root, if given

    @cached_property
    def sampler(self) -> PrrSampler:
        """It leaves out roots of a foregone kind: sure to be active, or out of the seeds' reach."""
        prepared, n = self.context.prepared, self.context.problem.network.n
        numbers = prepared.number[:n] if self.root is None else prepared.number[[self.root]]
        numbers = np.sort(numbers[numbers > 0])
        pool = self.context.prr_pool(self.purpose, self.k, size_limit=SIZE_LIMIT)
        return pool.sampler._replace(roots=roots_of(numbers, np.ones(len(numbers))))

    def samples_of(self, kind: str, progress: Progress) -> Iterator[int]:
        """The samples of a kind, until the work allowed is spent. "joint" is a kind of boostable
        in which some path needs several boosts.
        """
        shuffle = np.random.default_rng(abs(self.sampler.stream))
        work = 0
        for start in range(0, MAX_SCANNED if len(self.sampler.roots.nodes) else 0, BLOCK):
            progress(max(work / MAX_WORK, start / MAX_SCANNED), "Looking for samples")
            block = self.sampler.draw(start, start + BLOCK)
            if _holds(block, BLOCK, kind):
                # A block's roots come in order, so its first few are no fair sample of it.
                for sample in shuffle.permutation(range(start, start + BLOCK)).tolist():
                    if _holds(self.sampler.draw(sample, sample + 1), 1, kind):
                        yield sample
            if (work := work + block.work) > MAX_WORK:
                return

    def world(self, sample: int) -> World:
        graph, prepared = self.context.graph, self.context.prepared
        return World(self._wiring, edge_states(graph, prepared, self.sampler.stream, sample))

    def root_of(self, sample: int) -> int:
        prepared = replace(self.context.prepared, roots=self.sampler.roots)
        return sample_root(prepared, self.sampler.stream, sample)

    def trace(self, world: World, root: int, most_edges: int) -> Trace:
        return generate(world, root, self.seeds, self.k, most_edges=most_edges)

    @cached_property
    def seeds(self) -> frozenset[int]:
        return frozenset(self.context.graph.seeds.tolist())

    @cached_property
    def _wiring(self) -> Wiring:
        return Wiring.of(self.context.graph)


def _holds(batch: Batch, samples: int, kind: str) -> bool:
    counts = {
        "activated": batch.activated,
        "hopeless": samples - batch.activated - batch.store.graphs,
        "boostable": batch.store.graphs,
        "joint": len(batch.store.tails),
    }
    return counts[kind] > 0
