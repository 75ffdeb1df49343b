"""The kernels that work on stored graphs, against plain reachability in those graphs."""

import itertools

import numpy as np
import pytest

from kboost.engine.sampling.store import EXIT, FED, critical_sets
from kboost.engine.selection.bound import most_covered
from kboost.engine.selection.coverage import joint_gains, losses, verdicts
from kboost.engine.selection.greedy import select
from kboost.model.progress import silent
from tests import naive
from tests.helpers import chain, context_of, random_case


def is_covered(store, graph, boosted):
    slots = slice(*store.slot_starts[graph : graph + 2])
    edges = slice(*store.edge_starts[graph : graph + 2])
    nodes, flags = store.nodes[slots].tolist(), store.flags[slots].tolist()
    arcs = [
        (tail, head // 2)
        for tail, head in zip(store.tails[edges].tolist(), store.heads[edges].tolist(), strict=True)
        if head % 2 == 0 or nodes[head // 2] in boosted
    ]
    starts = [slot for slot, node in enumerate(nodes) if flags[slot] & FED and node in boosted]
    return any(flags[slot] & EXIT for slot in naive.reach(starts, arcs))


def coverage(store, boosted):
    return sum(is_covered(store, graph, set(boosted)) for graph in range(store.graphs))


def sampled(context, samples=256):
    pool = context.prr_pool("test", depth=99)
    pool.grow(samples, silent)
    return pool


@pytest.fixture(params=range(25))
def pool(request):
    random = np.random.default_rng(request.param)
    pairs = {(0, 1), *map(tuple, random.integers(0, 10, (24, 2)).tolist())}
    edges = [(u, v, random.choice([0, 0.15, 0.4]), 0.7) for u, v in sorted(pairs) if u != v]
    return sampled(context_of(naive.network_of(10, edges), [0]))


def test_each_greedy_pick_has_the_largest_gain(pool):
    store, chosen = pool.store, []
    selection = select(store, pool.n, 5)
    for node in selection.nodes.tolist():
        best = max(coverage(store, [*chosen, other]) for other in range(pool.n))
        chosen.append(node)
        assert coverage(store, chosen) == best
    assert selection.covered == coverage(store, chosen)
    assert len(set(chosen)) == len(chosen)


def test_verdicts_losses_and_forced_starts(pool):
    store = pool.store
    boosted = np.random.default_rng(0).permutation(pool.n)[:5].tolist()
    covered, critical = verdicts(store, pool.n, np.array(boosted))
    graphs = range(store.graphs)
    assert covered.tolist() == [is_covered(store, g, boosted) for g in graphs]
    assert critical.tolist() == [any(is_covered(store, g, [v]) for v in boosted) for g in graphs]
    assert coverage(critical_sets(store), boosted) == critical.sum()
    assert select(store, pool.n, len(boosted), np.array(boosted)).covered == covered.sum()
    assert losses(store, pool.n, np.array(boosted)).tolist() == [
        covered.sum() - coverage(store, set(boosted) - {node}) for node in boosted
    ]


def test_listed_pairs_work_only_together(pool):
    store = pool.store
    pairs, counts = joint_gains(store, pool.n, np.empty(0, int), 10**9)
    needs_two = [g for g in range(store.graphs) if not is_critical_for_any(store, g, pool.n)]
    for pair in itertools.combinations(range(pool.n), 2):
        listed = counts[[set(row) == set(pair) for row in pairs.tolist()]].sum()
        assert listed == sum(is_covered(store, g, pair) for g in needs_two)


def is_critical_for_any(store, graph, n):
    return any(is_covered(store, graph, [node]) for node in range(n))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_no_set_covers_more_than_the_bound(pool, k):
    sets = itertools.combinations(range(pool.n), min(k, pool.n))
    best = max(verdicts(pool.store, pool.n, np.array(nodes))[0].sum() for nodes in sets)
    assert best - 1e-9 <= most_covered(pool.store, pool.n, k) <= pool.graphs


@pytest.mark.parametrize("k, expected", [(3, []), (4, [1, 2, 3, 4]), (9, [1, 2, 3, 4])])
def test_picks_of_no_gain_lead_along_a_path_that_can_be_finished(k, expected):
    context = context_of(chain(4), [0], values={4: 1})
    pool = sampled(context)
    assert context.nodes_of(select(pool.store, pool.n, k).nodes).tolist() == expected


@pytest.mark.parametrize("number", range(40))
def test_samples_estimate_the_exact_boost(number):
    network, constraints, model = random_case(number)
    context = context_of(network, [0], **constraints)
    boosted = np.array(constraints.get("eligible", range(network.n)))[:3]
    exact = naive.spread(network, [0], boosted, **model) - naive.spread(network, [0], **model)
    if not context.can_gain:
        assert exact == pytest.approx(0, abs=1e-12)
        return
    pool = sampled(context, 50_000)
    covered = verdicts(pool.store, pool.n, context.numbers_of(boosted))[0].sum()
    assert pool.value_of(covered) == pytest.approx(exact, abs=pool.value_of(4 * covered**0.5 + 9))
