"""The fast sampler, Algorithm 1 and brute force, on the same coins and sample by sample."""

import itertools
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pytest

from kboost.engine.diffusion.graph import Graph
from kboost.engine.reference import Wiring, World, generate
from kboost.engine.sampling.prepare import prepare_for_boosts
from kboost.engine.sampling.prr import PrrSampler
from kboost.engine.sampling.replay import LIVE, UPON_BOOST, edge_states, sample_root
from kboost.engine.sampling.store import CRITICAL
from kboost.engine.selection.coverage import verdicts
from kboost.model.problem import Problem
from tests.naive import network_of, random_network, reach

NO_LIMIT = 10_000


class Case:
    def __init__(self, problem, stream):
        self.graph, self.stream = Graph.of(problem), stream
        self.prepared, self.wiring = prepare_for_boosts(self.graph), Wiring.of(self.graph)
        self.seeds = set(self.graph.seeds.tolist())
        tails = np.repeat(np.arange(self.graph.n), np.diff(self.graph.edges.starts))
        self.arcs = list(zip(tails.tolist(), self.graph.edges.ends.tolist(), strict=True))

    def fast(self, start, stop, k, size_limit=NO_LIMIT, optimistic=False):
        edges, roots = self.prepared.edges, self.prepared.roots
        sampler = PrrSampler(edges, roots, self.stream, k, size_limit, optimistic)
        return sampler.draw(start, stop)

    def fast_values(self, store, boosted):
        """f_R(B) and its lower bound in a store of one graph, or of none."""
        numbers = self.prepared.number[np.array(boosted, int)]
        covered, critical = verdicts(store, self.prepared.n, numbers[numbers > 0])
        return int(covered.sum()), int(critical.sum())

    def fast_critical(self, store):
        return set(self.prepared.original[store.nodes[store.flags == CRITICAL]].tolist())

    def replay(self, sample, k):
        states = edge_states(self.graph, self.prepared, self.stream, sample)
        root = sample_root(self.prepared, self.stream, sample)
        live, upon_boost = (
            list(itertools.compress(self.arcs, states == state)) for state in (LIVE, UPON_BOOST)
        )
        trace = generate(World(self.wiring, states), root, self.seeds, k)
        return trace, BruteForce(self.seeds, root, live, upon_boost)


@dataclass
class BruteForce:
    seeds: set
    root: int
    live: list
    upon_boost: list

    def reaches(self, boosted):
        arcs = self.live + [arc for arc in self.upon_boost if arc[1] in boosted]
        return self.root in reach(self.seeds, arcs)

    def values(self, k):
        """f_R(B) for every B of up to k nodes whose boost changes an edge."""
        heads = sorted({head for _, head in self.upon_boost})
        sets = (each for size in range(k + 1) for each in itertools.combinations(heads, size))
        inactive = not self.reaches(())
        return {boosted: int(inactive and self.reaches(boosted)) for boosted in sets}


def sparse_network(random, n, m):
    """Few live edges and many that need a boost, so that paths of several boosts are common."""
    pairs = {tuple(random.choice(n, 2, replace=False)) for _ in range(m)}
    chances = [(0, 1), (0, 0.7), (0.1, 0.8), (0.4, 0.9), (1, 1)]
    return network_of(n, [(*pair, *chances[random.integers(5)]) for pair in sorted(pairs)])


def small_problem(random, flavour):
    n = int(random.integers(4, 8 if flavour == "influential" else 11))
    make = random_network if random.random() < 0.4 else sparse_network
    network = make(random, n, int(random.integers(n, 3 * n)))
    some = random.choice(n, n - 2, replace=False).tolist()
    options = {
        "plain": {},
        "values": {"values": {node: random.random() + 0.1 for node in some}},
        "eligible": {"eligible": some},
        "influential": {"variant": "influential"},
    }[flavour]
    return Problem.of(network, random.choice(n, random.integers(1, 3), replace=False), **options)


def hub_problem(random, degree):
    """Three hubs with `degree` in-edges each, from nodes that the seed reaches now and then."""
    spokes = range(4, degree + 2)
    edges = [(0, spoke, 0.15, 0.3) for spoke in spokes]
    for hub in (1, 2, 3):
        edges += [(spoke, hub, 1.5 / degree, 5 / degree) for spoke in spokes]
        edges += [(other, hub, 0.2, 0.6) for other in (1, 2, 3) if other != hub]
        edges += [(hub, spoke, 0.05, 0.05) for spoke in random.choice(spokes, 5, replace=False)]
    return Problem.of(network_of(degree + 2, edges), [0], values={1: 1, 2: 1, 3: 1})


def cases(name, count, flavour="plain"):
    random = np.random.default_rng(list(repr((name, flavour)).encode()))
    made = (Case(small_problem(random, flavour), stream) for stream in itertools.count())
    return itertools.islice((case for case in made if len(case.graph.gainers)), count)


def check_agreement(case, sample, k, seen):
    trace, brute = case.replay(sample, k)
    batch, values = case.fast(sample, sample + 1, k), brute.values(k)
    kind = "activated" if brute.reaches(()) else "boostable" if any(values.values()) else "hopeless"
    assert trace.kind == kind
    assert (batch.activated, batch.store.graphs) == (kind == "activated", kind == "boostable")
    assert not batch.cut_short
    critical = {boosted[0] for boosted, f in values.items() if f and len(boosted) == 1}
    assert trace.searched.critical == trace.final.critical == critical
    assert case.fast_critical(batch.store) == critical
    seen[kind] += 1
    if kind != "boostable":
        return
    for boosted, f in values.items():
        expected = (f, int(not critical.isdisjoint(boosted)))
        assert case.fast_values(batch.store, boosted) == expected
        assert (trace.final.f(boosted), trace.final.f_lower(boosted)) == expected
        assert trace.searched.f(boosted) == f
    pairs = {pair for pair, f in values.items() if f and len(pair) == 2 and not critical & {*pair}}
    found = trace.final.joint_pair()
    assert tuple(sorted(found)) in pairs if pairs else found is None
    seen["joint"] += bool(pairs)


@pytest.mark.parametrize("k", [1, 2, 3, 6])
@pytest.mark.parametrize("flavour", ["plain", "values", "eligible", "influential"])
def test_all_three_agree_on_small_networks(flavour, k):
    seen = Counter()
    for case in cases(k, 40, flavour):
        for sample in range(0, 512, 43):  # roots are stratified by sample number
            check_agreement(case, sample, k, seen)
    assert min(seen[kind] for kind in ("activated", "hopeless", "boostable")) >= 20
    assert k == 1 or seen["joint"] >= 10


@pytest.mark.parametrize("degree", [15, 16, 17, 32, 33, 50])
def test_all_three_agree_where_coins_are_tossed_in_several_runs(degree):
    case, seen = Case(hub_problem(np.random.default_rng(degree), degree), degree), Counter()
    assert np.diff(case.prepared.edges.starts).max() == degree
    for sample in range(0, 256, 2):
        check_agreement(case, sample, 2, seen)
    assert min(seen.values()) >= 5
    assert len(seen) == 4


def graphs_in(store):
    slots, edges = itertools.pairwise(store.slot_starts), itertools.pairwise(store.edge_starts)
    return Counter(
        (
            *(tuple(array[slice(*own_slots)]) for array in (store.nodes, store.flags)),
            *(tuple(array[slice(*own_edges)]) for array in (store.tails, store.heads)),
        )
        for own_slots, own_edges in zip(slots, edges, strict=True)
    )


@pytest.mark.parametrize(("start", "stop"), [(0, 256), (7, 100), (250, 900)])
def test_a_range_gives_the_graphs_of_its_samples(start, stop):
    graphs = 0
    for case in cases(start, 6):
        whole = case.fast(start, stop, 3)
        singles = [case.fast(sample, sample + 1, 3) for sample in range(start, stop)]
        assert graphs_in(whole.store) == sum((graphs_in(one.store) for one in singles), Counter())
        assert whole.activated == sum(one.activated for one in singles)
        graphs += whole.store.graphs
    assert graphs >= 50


def test_a_range_that_outgrows_its_arrays_loses_and_repeats_nothing():
    path = network_of(40, [(node, node + 1, 0.1, 1) for node in range(39)])
    case = Case(Problem.of(path, [0]), 5)
    whole = case.fast(0, 3000, 40)
    parts = [case.fast(start, start + 100, 40) for start in range(0, 3000, 100)]
    assert len(whole.store.nodes) > 1 << 15
    assert graphs_in(whole.store) == sum((graphs_in(part.store) for part in parts), Counter())
    assert whole.activated == sum(part.activated for part in parts)


@pytest.mark.parametrize("size_limit", [1, 2, 3])
def test_a_size_limit_errs_only_on_the_side_asked_for(size_limit):
    seen = Counter()
    for case, sample in itertools.product(cases(size_limit, 80), range(0, 512, 43)):
        trace, brute = case.replay(sample, 3)
        low, high = (case.fast(sample, sample + 1, 3, size_limit, side) for side in (False, True))
        assert case.fast_critical(low.store) == trace.final.critical
        assert low.activated == high.activated == (trace.kind == "activated")
        for boosted, f in brute.values(3).items():
            least, most = (case.fast_values(batch.store, boosted)[0] for batch in (low, high))
            assert least <= f <= most
            assert least == most or (low.cut_short and high.cut_short)
            seen.update(under=least < f, over=most > f)
    assert seen["under"] > 0
    assert seen["over"] > 0
