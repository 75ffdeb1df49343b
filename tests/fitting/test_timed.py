"""Timed cascades, continued campaigns and deadlines in days, against the period-by-period twin."""

from datetime import timedelta

import numpy as np
import pytest

import kboost
from kboost.fitting.timed import Process, play
from kboost.io.scenario import scenario_bytes
from kboost.model.campaign.under_way import Situation
from kboost.model.fitted.running import NEVER, Offer, Running
from tests import naive_timed

TWIN_RUNS, RUNS = 1200, 20_000


def periods(network, events):
    return np.array([events.get(person, NEVER) for person in range(network.n)])


def assert_near(measured, twin_runs):
    """Within four standard errors of the twin's mean."""
    error = twin_runs.std(axis=0) / np.sqrt(len(twin_runs))
    assert np.all(np.abs(measured - twin_runs.mean(axis=0)) <= 4.2 * error + 0.004)


@pytest.mark.parametrize("seed", range(4))
def test_each_purchase_falls_in_the_twins_period(seed):
    network, random = naive_timed.small_network(seed), np.random.default_rng(seed)
    process = Process.of(network, network.fitted.delays)
    won_later = 0
    for now in (0, 1, 3, 8):
        for _ in range(15):
            people = random.permutation(network.n).tolist()
            seeded = {person: int(random.integers(5)) for person in people[:3]}
            boosted = {person: int(random.integers(5)) for person in people[2:8]}
            bought = {person: int(random.integers(now)) for person in people[7:10] if now}
            resistances = process.draw_resistances(random)
            situation = Situation(*(periods(network, x) for x in (seeded, boosted, bought)), now)
            expected = naive_timed.play(network, seeded, boosted, bought, now, resistances)
            assert play(process, situation, resistances).tolist() == expected.tolist()
            won_later += np.count_nonzero(expected < NEVER) - len(bought)
    assert won_later > 150


@pytest.fixture(scope="module")
def launch():
    network = naive_timed.small_network(1)
    seeds, boosted = {0: 0, 5: 0}, dict.fromkeys([1, 2, 6, 9], 0)
    runs = [naive_timed.many(network, seeds, each, TWIN_RUNS) for each in ({}, boosted)]
    return network, network.labels_of(seeds), network.labels_of(boosted), *runs


@pytest.mark.parametrize("days", [1, 3])
def test_a_deadline_in_days_counts_the_twins_early_buyers(launch, days):
    network, seeds, boosted, without, with_boosts = launch
    result = kboost.evaluate(network, seeds, boosted, deadline=f"{days}d", runs=RUNS)
    assert_near(result.reached_before, without < days)
    assert_near(result.reached_after, with_boosts < days)
    assert_near(result.boost.mean, (with_boosts < days).sum(1) - (without < days).sum(1))
    assert result.days[:, 0].tolist() == list(range(1, days + 1))
    assert not len(result.rounds)


def test_reach_by_day_follows_the_twin(launch):
    network, seeds, boosted, without, with_boosts = launch
    result = kboost.evaluate(network, seeds, boosted, runs=RUNS)
    assert len(result.days) > 6
    for time, before, after in result.days:
        assert before == pytest.approx((without < time).sum(1).mean(), abs=0.3)
        assert after == pytest.approx((with_boosts < time).sum(1).mean(), abs=0.3)
    assert result.days[-1, 2] == result.spread.mean


def under_way(now, bought, seeded, boosted):
    labels = naive_timed.small_network(2).labels
    offers = [Offer(person=labels[v], is_seed=True, period=t) for v, t in seeded.items()]
    offers += [Offer(person=labels[v], is_seed=False, period=t) for v, t in boosted.items()]
    running = Running(
        item="",
        launched=0,
        today=now - 1,
        now=now,
        buyers=tuple(labels[v] for v in bought),
        bought=np.array(list(bought.values())),
        offers=tuple(offers),
    )
    return naive_timed.small_network(2, running=running)


def test_a_second_wave_counts_what_the_twin_has_still_to_come():
    bought, seeded, boosted = {0: 0, 1: 1, 7: 1}, {0: 0, 4: 0}, {2: 0, 8: 0}
    network = under_way(2, bought, seeded, boosted)
    offers = (seeded | {10: 2}, boosted | {3: 2, 11: 2})
    twin = naive_timed.many(network, *offers, TWIN_RUNS, bought, now=2)
    seeds, boosts = network.labels_of([10]), network.labels_of([3, 11])
    to_the_end = kboost.evaluate(network, seeds, boosts, runs=RUNS)
    assert_near(to_the_end.reached_after, twin < NEVER)
    assert_near(to_the_end.spread.mean, (twin < NEVER).sum(1) - len(bought))
    in_time = kboost.evaluate(network, seeds, boosts, deadline="4d", runs=RUNS)
    assert_near(in_time.spread.mean, (twin < 4).sum(1) - len(bought))
    assert in_time.days[:, 0].tolist() == [3, 4]
    with pytest.raises(kboost.InputError, match="counts from the launch, and has passed"):
        kboost.evaluate(network, seeds, deadline="2d")


def test_a_plan_by_a_deadline_is_scored_in_time_and_is_saved():
    network = naive_timed.small_network(3)
    plan = kboost.plan(network, 14, seed_cost=5, boost_cost=1, deadline=timedelta(days=2))
    offers = (plan.seeds, plan.boosted)
    seeded, boosted = (dict.fromkeys(network.nodes_of(each).tolist(), 0) for each in offers)
    twin = naive_timed.many(network, seeded, boosted, TWIN_RUNS // 2)
    assert_near(plan.spread.mean, (twin < 2).sum(1))
    saved = kboost.load_scenario(
        scenario_bytes(kboost.Scenario(network, plan._settings, plan=plan))
    )
    assert saved.settings.deadline == "2d"
    assert saved.plan.days.tolist() == plan.days.tolist()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"deadline": "a fortnight"}, "such as 36h, 14d or 6w"),
        ({"deadline": "0d"}, "such as 36h, 14d or 6w"),
        ({"deadline": "14d", "diffusion": "threshold"}, "needs the independent cascade"),
    ],
)
def test_a_deadline_that_cannot_be_timed_is_refused(options, message):
    with pytest.raises(kboost.InputError, match=message):
        kboost.evaluate(naive_timed.small_network(0), ["p0"], **options)


def test_a_deadline_in_days_needs_a_fit():
    with pytest.raises(kboost.InputError, match="14 days needs a model that is fitted to a log"):
        kboost.evaluate(kboost.read_network("figure-1"), ["s"], deadline="14d")
