"""Single PRR-graphs to teach with: the paper's Figure 2, and samples from any network."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from kboost.engine.diffusion.graph import Graph
from kboost.engine.reference import (
    KINDS,
    SUPER_SEED,
    Arc,
    PrrGraph,
    TooLarge,
    Trace,
    Wiring,
    World,
    generate,
)
from kboost.engine.sampling.replay import BLOCKED, LIVE, UPON_BOOST
from kboost.io.samples import SAMPLES, load_sample
from kboost.methods.context import open_context
from kboost.methods.measure.shortfall import why_nothing_to_gain
from kboost.model.arrays import Flags
from kboost.model.checks import one_of, whole_number
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels, Problem, require_sure_starts
from kboost.model.progress import Progress, silent
from kboost.studies.prr.excerpt import excerpt_of
from kboost.studies.prr.sampling import Sampling

EXAMPLE_KINDS = (*KINDS, "joint")
"""In a "joint" example, which is boostable, two boosts work only together."""

_FIGURE_2_STATES = {
    LIVE: "v0>r v1>r v2>r v3>v0 v6>v4 v7>v4 v8>v2",
    UPON_BOOST: "v2>v1 v4>v1 v5>v2 v4>v3 v1>v5 v7>v5 v7>v6 v10>v7",
    BLOCKED: "v9>v5",
}
MAX_TRIES = 100
MAX_COINS = 40_000_000  # each try tosses one for every edge of the network
SMALL_EDGES, MAX_EDGES = 45, 60_000  # each click goes over all edges, in Python
MIN_EDGES, MAX_TIDY_EDGES, MIN_KEPT = 8, 16, 4  # of a sample that teaches well


@dataclass(frozen=True, eq=False)
class Example:
    """One run of Algorithm 1, with the part of its sample that is worth drawing.

    In the influential variant, node n + u is a switch that stands for "u is boosted".
    """

    network: Network
    world: World
    trace: Trace
    seeds: frozenset[int]
    eligible: Flags  # for each node of the network, whether it may be boosted
    states: Mapping[Arc, int]  # of the edges to draw, some of them blocked or never searched
    switches: bool = False

    @cached_property
    def nodes(self) -> frozenset[int]:
        """The nodes to draw."""
        return frozenset({self.trace.searched.root}).union(*self.states)

    @property
    def whole(self) -> bool:
        """Whether all that the search found is drawn."""
        return self.trace.searched.edges.keys() <= self.states.keys()

    @cached_property
    def known(self) -> PrrGraph:
        """All that is searched or drawn, without the blocked edges."""
        searched = self.trace.searched
        drawn = {arc: state for arc, state in self.states.items() if state != BLOCKED}
        seeds = searched.seeds | (self.seeds & self.nodes)
        return PrrGraph(searched.root, seeds, {**searched.edges, **drawn})

    def name(self, node: int) -> str:
        if node == SUPER_SEED:
            return "super-seed"
        return self.person(node) + "*" * (node >= self.network.n)

    def person(self, node: int) -> str:
        """The label of the network's node that a node stands for."""
        return self.network.labels[node % self.network.n]

    def boost_of(self, label: str) -> int:
        """The node whose in-edges come alive when a person is boosted."""
        return self.network.index[label] + self.network.n * self.switches


def figure_2(k: int = 2) -> Example:
    """The paper's example, with each edge in the state that the paper gives it.

    >>> example = figure_2()
    >>> sorted(map(example.name, example.trace.final.critical))
    ['v1', 'v3']
    """
    network = load_sample("figure-2")
    problem = Problem.of(network, SAMPLES["figure-2"].seeds)
    graph = Graph.of(problem)
    given = {arc: state for state, arcs in _FIGURE_2_STATES.items() for arc in arcs.split()}
    arcs = zip(network.labels_of(network.sources), network.labels_of(network.targets), strict=True)
    world = World(Wiring.of(graph), np.array([given[f"{u}>{v}"] for u, v in arcs]))
    seeds = frozenset(graph.seeds.tolist())
    trace = generate(world, network.index["r"], seeds, whole_number(k, "k"))
    return Example(network, world, trace, seeds, problem.eligible, excerpt_of(world, trace))


def draw_example(
    network: Network,
    seeds: Labels,
    k: int,
    *,
    kind: str | None = "boostable",
    root: object = None,
    number: int = 0,
    progress: Progress | None = None,
    **options: Any,
) -> Example:
    """A sample of one of the `EXAMPLE_KINDS`, or with None of any. Each `number` gives another.

    Among the samples of a kind, a small one that shows each step at work is preferred.
    With `kind=None` the sample is taken as it comes. Raises `InputError` if none is found.
    """
    k, number = whole_number(k, "k"), whole_number(number, "number", least=0)
    if kind is not None and one_of(kind, "kind", EXAMPLE_KINDS) == "joint" and k < 2:
        raise InputError("Two boosts can work together only if k is at least 2.")
    progress = progress or silent
    with open_context(network, seeds, Options.of(**options)) as context:
        require_sure_starts(context.problem, "PRR-graphs are drawn")
        network = context.problem.network
        node = None if root is None else int(network.nodes_of([root], "root")[0])
        if kind in ("boostable", "joint") and not context.graph.is_boostable.any():
            raise InputError(f"No sample is boostable. {why_nothing_to_gain(context)}")
        sampling = Sampling(context, k, ("example", number), node)
        found = _best_sample(sampling, kind, progress)
        if found is None:
            raise InputError(_none_found(kind, root))
        world, trace = found
        switches = context.graph.helper_offset > 0
        eligible, states = context.problem.eligible, excerpt_of(world, trace)
        return Example(network, world, trace, sampling.seeds, eligible, states, switches)


def _best_sample(
    sampling: Sampling, kind: str | None, progress: Progress
) -> tuple[World, Trace] | None:
    tries = int(np.clip(MAX_COINS // max(len(sampling.context.graph.edges.ends), 1), 5, MAX_TRIES))
    best: tuple[World, Trace] | None = None
    large = []
    for sample, root in itertools.islice(_candidates(sampling, kind, progress), tries):
        world = sampling.world(sample)
        try:
            trace = sampling.trace(world, root, SMALL_EDGES)
        except TooLarge:
            large.append((sample, root))
            continue
        if _is_of_kind(trace, kind) and (best is None or _flaws(trace) < _flaws(best[1])):
            best = world, trace
            if not _flaws(trace):
                break
    if best is not None:
        return best
    refusal = None
    for sample, root in large[:5]:
        progress(0.9, "Running Algorithm 1")
        world = sampling.world(sample)
        try:
            if _is_of_kind(trace := sampling.trace(world, root, MAX_EDGES), kind):
                return world, trace
        except TooLarge as error:
            refusal = InputError(f"{error} That is too large to draw. Try a smaller k.")
    if refusal is not None:
        raise refusal
    return None


def _candidates(
    sampling: Sampling, kind: str | None, progress: Progress
) -> Iterator[tuple[int, int]]:
    """Samples with their roots: first those the fast sampler finds, then a foregone one."""
    context = sampling.context
    n = context.problem.network.n
    roots = np.arange(n) if sampling.root is None else np.array([sampling.root])
    if kind is not None:
        for sample in sampling.samples_of(kind, progress):
            yield sample, sampling.root_of(sample)
        certain = context.graph.is_certain[roots]
        roots = roots[certain if kind == "activated" else context.prepared.number[roots] < 0]
    if len(roots) and kind not in ("boostable", "joint"):
        yield 0, int(np.random.default_rng(abs(sampling.sampler.stream)).choice(roots))


def _is_of_kind(trace: Trace, kind: str | None) -> bool:
    return trace.final.joint_pair() is not None if kind == "joint" else kind in (None, trace.kind)


def _flaws(trace: Trace) -> int:
    """How far a sample is from one that is easy to read, and gives each step something to do."""
    before, after = trace.sizes
    flaws = max(MIN_EDGES - before, before - MAX_TIDY_EDGES, 0)
    if trace.steps:
        flaws += max(MIN_KEPT - after, 0) + 3 * (after == before) + 3 * (not trace.final.critical)
    return flaws


def _none_found(kind: str | None, root: object) -> str:
    wanted = "sample where two boosts work only together" if kind == "joint" else f"{kind} sample"
    where = "in this network" if root is None else f"for the root {str(root)!r}"
    other = "other seeds" if root is None else "another root"
    return f"No {wanted} turned up {where}: it is rare or impossible. Try another kind, or {other}."
