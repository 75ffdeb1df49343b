"""What the steps of one call share: problem, options, prepared forms, workers and coins."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

from kboost.engine.diffusion.coins import stream_of
from kboost.engine.diffusion.graph import Graph
from kboost.engine.runtime.executors import open_workers
from kboost.engine.runtime.workers import Workers
from kboost.engine.sampling.gain_sampler import GainSampler
from kboost.engine.sampling.pool import Pool
from kboost.engine.sampling.prepare import Prepared, prepare_for_boosts
from kboost.engine.sampling.prr import PrrSampler
from kboost.io.nodes.chances import with_chances_read
from kboost.io.read import read_network
from kboost.model.arrays import Ints
from kboost.model.intent.declared import with_rules_applied
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels, Problem, require_plain

# Where boosted probabilities are above the epidemic threshold, a full PRR-graph holds much of
# the network. Paths that leave the first few nodes beyond the root's own reach rarely matter.
SIZE_LIMIT = 64


@dataclass(frozen=True, eq=False)
class Context:
    problem: Problem
    workers: Workers
    options: Options

    @cached_property
    def graph(self) -> Graph:
        return Graph.of(self.problem)

    @cached_property
    def prepared(self) -> Prepared:
        require_plain(self.problem, "PRR-graphs")
        return prepare_for_boosts(self.graph)

    @cached_property
    def gain_sampler(self) -> GainSampler:
        return GainSampler.of(self.graph)

    @property
    def can_gain(self) -> bool:
        return len(self.graph.gainers) > 0

    @property
    def useful(self) -> Ints:
        """The nodes whose boost could activate someone."""
        return self.graph.is_boostable.nonzero()[0] - self.graph.helper_offset

    def on(self, problem: Problem) -> "Context":
        return replace(self, problem=problem)

    def stream(self, *purpose: object) -> int:
        return stream_of(self.options.random_seed, *purpose)

    def prr_pool(
        self, purpose: object, depth: int, *, size_limit: int = SIZE_LIMIT, optimistic: bool = False
    ) -> Pool[PrrSampler]:
        """An empty pool of PRR-graphs that hold paths of up to `depth` boosts."""
        edges, roots = self.prepared.edges, self.prepared.roots
        depth = min(depth, self.prepared.n)
        sampler = PrrSampler(edges, roots, self.stream(purpose), depth, size_limit, optimistic)
        return Pool(sampler, self.workers)

    def nodes_of(self, numbers: Ints) -> Ints:
        """The network's nodes for numbers in PRR-graphs."""
        return self.prepared.original[numbers] - self.graph.helper_offset

    def numbers_of(self, nodes: Ints) -> Ints:
        """The numbers in PRR-graphs of those nodes that can be in one."""
        numbers = self.prepared.number[nodes + self.graph.helper_offset]
        return numbers[numbers > 0]


@contextmanager
def open_context(
    network: Network, seeds: Labels | None, options: Options, *, choosing_seeds: bool = False
) -> Iterator[Context]:
    """Check a call's seeds and options against its network, and start the workers."""
    if not isinstance(network, Network):
        network = read_network(network)
    if seeds is None and not choosing_seeds:
        seeds = ()
    options = with_chances_read(with_rules_applied(options, network), network)
    problem = Problem.of(network, seeds, options)
    with open_workers(options.threads, options.scheduler) as workers:
        yield Context(problem, workers, options)
