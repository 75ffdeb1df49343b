import numpy as np
import pytest

import kboost
from kboost.engine.sampling import pool as pool_module
from kboost.methods.measure import certificate
from kboost.methods.measure.certificate import FAILURE, upper_bound
from kboost.model.progress import silent
from tests import naive
from tests.helpers import chain, context_of, medium_network, random_case, set_cover_gadget


def cases():
    """Network, constraints for kboost, model for `naive`, and k."""
    for number in range(300):
        yield *random_case(number), 1 + number % 3
    for number in range(60):
        random = np.random.default_rng(number)
        sets = [random.choice(5, random.integers(1, 4), replace=False) for _ in range(4)]
        yield set_cover_gadget(sets, 5), {}, {}, 1 + number % 3
    for number in range(60):  # rival chains, each of which needs two boosts together
        a, b, c, d = np.random.default_rng(number).uniform(0.2, 1, 4)
        edges = [(0, 1, 0, a), (1, 2, 0, b), (0, 3, 0, c), (3, 4, 0, d), (2, 5, 1, 1), (1, 4, 0, d)]
        values = np.array([0, 0, 1, 0, 1, 3])
        constraints = {"values": dict(enumerate(values.tolist()))}
        yield naive.network_of(6, edges), constraints, {"values": values}, 2 + number % 2


@pytest.mark.parametrize("size_limit", [64, 1])
def test_the_bound_holds_as_often_as_it_claims(size_limit):
    """Few samples, so that chance matters. A size limit of 1 cuts most graphs short."""
    misses, bare_misses, looseness = 0, 0, []
    for number, (network, constraints, model, k) in enumerate(cases()):
        context = context_of(network, [0], number, **constraints)
        best = naive.best_boost(network, [0], k, constraints.get("eligible"), **model)
        if context.can_gain and best > 1e-9:
            pool = context.prr_pool("bound", k, size_limit=size_limit, optimistic=True)
            pool.grow(1024, silent)
            bound, bare = upper_bound(pool, k)
            misses += bound < best - 1e-9
            bare_misses += bare < best - 1e-9
            looseness.append(bound / best)
    assert len(looseness) > 300
    assert misses <= FAILURE * len(looseness) < bare_misses
    assert np.median(looseness) < 1.25


def test_the_whole_certificate_holds_where_the_optimum_is_known():
    """Node v gains v/100 whatever else is boosted; the idle edge hides that from exact methods."""
    edges = [(0, v, 0.2, 0.2 + v / 100) for v in range(1, 41)] + [(1, 2, 0, 0)]
    network, best = naive.network_of(41, edges), 0.38 + 0.39 + 0.40
    for random_seed in range(10):
        own = kboost.evaluate(network, [0], [10, 20, 30], certify=True, random_seed=random_seed)
        assert best <= own.certificate.upper_bound <= 1.07 * best
        assert 0.45 < own.certificate.ratio <= 0.6 / best


def test_a_target_is_met_by_sampling_on():
    network = medium_network(p=0.04)
    quick = kboost.boost(network, [0, 1], 3)
    target = quick.certificate.ratio + 0.01
    result = kboost.boost(network, [0, 1], 3, certify=target)
    assert (quick.certificate.stopped, result.certificate.stopped) == (None, "target")
    assert result.certificate.ratio >= target
    assert result.samples > quick.samples


def test_a_loose_bound_stops_early_and_says_so():
    result = kboost.boost(medium_network(p=0.3), [0], 3, certify=0.999)
    assert result.certificate.stopped == "bound"
    assert "short of the 99.9% asked for" in result.notes[0]


@pytest.mark.parametrize("limit, name", [("MAX_BYTES", "memory"), ("MAX_WORK", "time")])
def test_a_limit_stops_it_and_says_so(monkeypatch, limit, name):
    monkeypatch.setattr(pool_module, limit, 300_000)
    result = kboost.boost(medium_network(), [0, 1], 3, certify=0.99)
    assert result.certificate.stopped == name
    assert f"{name} limit" in result.notes[-1]


def test_a_tiny_network_is_held_against_its_optimum():
    result = kboost.boost(chain(2), [0], 2, method="prr-boost-lb")
    assert (result.boosted, result.certificate.ratio) == (["1"], 0.5)
    assert "exact method" in result.notes[-1]


def test_by_default_it_stops_once_the_bound_is_plainly_loose(monkeypatch):
    monkeypatch.setattr(certificate, "QUICK_WORK", 0)
    network = medium_network(n=600, m=3000, p=0.2)
    early = kboost.boost(network, [0], 3, method="ascent", runs=2000)
    monkeypatch.setattr(certificate, "PLAINLY_LOOSE", 0)
    whole = kboost.boost(network, [0], 3, method="ascent", runs=2000)
    assert early.certificate.samples < 0.3 * whole.certificate.samples
    assert early.certificate.ratio <= 1.05 * whole.certificate.ratio < 0.7
