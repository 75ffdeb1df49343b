"""What many PRR-graphs show: their kinds, how well they compress, and how they estimate a boost.

Each function takes the model's options as `kboost.boost` does, and does a bounded amount of work:
on a very large network it draws fewer samples, and its intervals are wider.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from kboost.engine.reference import KINDS, PrrGraph
from kboost.engine.reference.compression import compress
from kboost.engine.sampling.phase_one import (
    Scratch,
    edges_that_matter,
    new_scratch,
    next_boostable,
    walker_of,
)
from kboost.engine.sampling.pool import Pool
from kboost.engine.sampling.replay import LIVE, UPON_BOOST
from kboost.engine.sampling.roots import BLOCK
from kboost.engine.selection.coverage import verdicts
from kboost.methods.context import open_context
from kboost.methods.measure.scoring import score
from kboost.methods.measure.shortfall import why_nothing_to_gain
from kboost.model.arrays import Flags, Ints
from kboost.model.checks import whole_number
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels
from kboost.model.progress import Progress, part_of, silent
from kboost.model.results import Z_95, Estimate, wilson_interval
from kboost.studies.prr.sampling import MAX_WORK, SIZE_LIMIT, Sampling

MAX_BYTES = 64 << 20
# What phases I and II may do in all. Each takes a few seconds.
MAX_TOSSES, MAX_EDGES_COMPRESSED = 30_000_000, 300_000


@dataclass(frozen=True)
class Shares:
    """The chance of each kind, for a root drawn uniformly from all nodes."""

    activated: Estimate
    hopeless: Estimate
    boostable: Estimate
    samples: int  # 0 where every root's kind is foregone

    def to_frame(self) -> pd.DataFrame:
        rows = [{"kind": kind, **getattr(self, kind).to_dict()} for kind in KINDS]
        return pd.DataFrame(rows).rename(columns={"mean": "share"})


@dataclass(frozen=True)
class Compression:
    """The edges of boostable PRR-graphs before and after phase II of Algorithm 1."""

    sizes: tuple[tuple[int, int], ...]
    # Sampling stopped at a graph too large for phase II. Means over the smaller ones would
    # mislead, so `before`, `after` and `ratio` are then None, as they are for under two graphs.
    too_large: bool = False

    @property
    def before(self) -> Estimate | None:
        return self._mean(0)

    @property
    def after(self) -> Estimate | None:
        return self._mean(1)

    @property
    def ratio(self) -> float | None:
        """The paper's compression ratio: the mean before over the mean after."""
        return self.before.mean / self.after.mean if self.before and self.after else None

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame(list(self.sizes), columns=["edges_before", "edges_after"])

    def _mean(self, column: int) -> Estimate | None:
        if self.too_large or len(self.sizes) < 2:
            return None
        edges = np.array(self.sizes)[:, column]
        mean, half = float(edges.mean()), float(Z_95 * edges.std(ddof=1) / np.sqrt(len(edges)))
        return Estimate(mean, max(mean - half, 1), mean + half)


@dataclass(frozen=True, eq=False)
class Convergence:
    """Estimates of one set's boost from more and more PRR-graphs, beside its true boost."""

    boosted: list[str]
    table: pd.DataFrame  # samples, then boost (n·E[f_R]) and lower_bound (μ) with _low and _high
    truth: Estimate
    runs: int  # the cascades behind `truth`; 0 where it is exact
    cut_short: int = 0  # graphs that hit the size limit, which can only lower the estimate
    why_zero: str | None = None  # where no set at all could gain anything

    @property
    def samples(self) -> int:
        return int(self.table["samples"].iloc[-1])

    @property
    def estimate(self) -> Estimate:
        """From all the samples."""
        return Estimate.from_row(self.table[["boost", "boost_low", "boost_high"]].to_numpy()[-1])

    def to_frame(self) -> pd.DataFrame:
        truth = self.truth
        return self.table.assign(truth=truth.mean, truth_low=truth.low, truth_high=truth.high)


def kind_shares(
    network: Network,
    seeds: Labels,
    k: int,
    *,
    samples: int = 200_000,
    progress: Progress | None = None,
    **options: Any,
) -> Shares:
    """How often a random PRR-graph is activated, hopeless and boostable.

    >>> import kboost
    >>> shares = kind_shares(kboost.read_network("figure-1"), ["s"], 2)
    >>> round(shares.activated.mean, 2)  # the spread of 1.22, over 3 nodes
    0.41
    """
    k, samples = whole_number(k, "k"), whole_number(samples, "samples")
    progress = progress or silent
    with open_context(network, seeds, Options.of(**options)) as context:
        n, sampler = context.problem.network.n, Sampling(context, k, "kinds").sampler
        certain, drawn = int(context.graph.is_certain[:n].sum()), len(sampler.roots.nodes)
        foregone = np.array([certain, n - certain - drawn, 0]) / n
        if not drawn:
            activated, hopeless, boostable = map(Estimate.exactly, foregone)
            return Shares(activated, hopeless, boostable, 0)
        pool = Pool(sampler, context.workers)
        *_, count = _growing(pool, samples, progress)
        # A graph that was cut short before any path was found might be boostable after all.
        undecided = 0
        if pool.cut_short:
            hopeful = Pool(sampler._replace(optimistic=True), context.workers)
            hopeful.grow(count, progress)
            undecided = hopeful.graphs - pool.graphs
    counts = np.array([pool.activated, count - pool.activated - pool.graphs, pool.graphs])
    low = wilson_interval((counts - [0, undecided, 0]) / count, count)[0]
    high = wilson_interval((counts + np.array([0, 0, undecided])) / count, count)[1]
    rows = (foregone + drawn / n * np.array([counts / count, low, high])).T
    activated, hopeless, boostable = map(Estimate.from_row, rows)
    return Shares(activated, hopeless, boostable, count)


def compression(
    network: Network,
    seeds: Labels,
    k: int,
    *,
    samples: int = 4000,
    progress: Progress | None = None,
    **options: Any,
) -> Compression:
    """The edges of up to `samples` boostable PRR-graphs, before and after phase II."""
    k, samples = whole_number(k, "k"), whole_number(samples, "samples", least=2)
    progress = progress or silent
    progress(0, "Running Algorithm 1")
    with open_context(network, seeds, Options.of(**options)) as context:
        walker = walker_of(context.graph.with_market(), k, context.stream("compression"))
        if not context.graph.is_boostable.any():
            return Compression(())
    sizes: list[tuple[int, int]] = []
    scratch, sample, done, tosses, compressed = new_scratch(walker.edges), 0, 0.0, 0, 0
    while done < 1:
        walk = next_boostable(walker, scratch, sample, MAX_TOSSES // 100)
        sample, tosses = walk.sample + 1, tosses + walk.tosses + walk.edges
        if walk.edges:
            places, active = edges_that_matter(walker, scratch, walk)
            if len(places) > MAX_EDGES_COMPRESSED:
                return Compression(tuple(sizes), too_large=True)
            sizes.append((walk.edges, compressed_size(scratch, places, active, k)))
            compressed += len(places)
        done = max(len(sizes) / samples, tosses / MAX_TOSSES, compressed / MAX_EDGES_COMPRESSED)
        progress(min(done, 1), "Running Algorithm 1")
    return Compression(tuple(sizes))


def compressed_size(scratch: Scratch, places: Ints, active: Flags, k: int) -> int:
    """Finish phase II on the `edges_that_matter`."""
    tails, heads = scratch.tails[places], scratch.heads[places]
    states = np.where(scratch.upon_boost[places], UPON_BOOST, LIVE).tolist()
    edges = dict(zip(zip(tails.tolist(), heads.tolist(), strict=True), states, strict=True))
    *_, final = compress(PrrGraph(0, frozenset(tails[active[tails]].tolist()), edges), k).values()
    return len(final.edges)


def convergence(
    network: Network,
    seeds: Labels,
    boosted: Labels,
    *,
    samples: int = 1 << 20,
    progress: Progress | None = None,
    **options: Any,
) -> Convergence:
    """n·E[f_R(B)] and μ(B) as the samples double, and the exact or simulated boost of B.

    As in PRR-Boost, roots are drawn by value among the nodes that can gain, and n is their worth.
    """
    samples, progress = whole_number(samples, "samples"), progress or silent
    with open_context(network, seeds, Options.of(**options)) as context:
        nodes = context.problem.network.nodes_of(boosted, "boosted node")
        truth = score(context, nodes, part_of(progress, 0, 0.4)).result
        counts, hits, worth, cut_short = [BLOCK], [[0, 0]], 0.0, 0
        why_zero = None if context.can_gain else why_nothing_to_gain(context)
        if context.can_gain:
            pool = context.prr_pool("convergence", max(len(nodes), 1), size_limit=SIZE_LIMIT)
            counts, hits, numbers = [], [], context.numbers_of(nodes)
            for count in _growing(pool, samples, part_of(progress, 0.4, 1)):
                counts.append(count)
                hits.append([int(each.sum()) for each in verdicts(pool.store, pool.n, numbers)])
            worth, cut_short = pool.sampler.roots.total, pool.cut_short
    rows = []
    for count, hit in zip(counts, hits, strict=True):
        share = np.array(hit) / count
        rows.append(worth * np.column_stack([share, *wilson_interval(share, count)]).ravel())
    names = [name + end for name in ("boost", "lower_bound") for end in ("", "_low", "_high")]
    table = pd.DataFrame(rows, columns=names)
    table.insert(0, "samples", counts)
    return Convergence(truth.boosted, table, truth.boost, truth.runs, cut_short, why_zero)


def _growing(pool: Pool, samples: int, progress: Progress) -> Iterator[int]:
    """Double a pool until it has `samples`, or until doubling would cost too much."""
    while pool.count < samples and 2 * pool.work <= MAX_WORK and 2 * pool.nbytes <= MAX_BYTES:
        wanted = min(max(2 * pool.count, BLOCK), samples)
        done = max(pool.count / samples, pool.work / MAX_WORK)
        pool.grow(wanted, part_of(progress, done, min(2 * done, 1)))
        yield pool.count
