"""A real scheduler and worker processes, on loopback."""

import socket
import subprocess
import sys
import time

import numpy as np
import pytest
from distributed import Client, LocalCluster

import kboost
from kboost.engine.runtime import cluster as cluster_module
from tests.companies import company
from tests.helpers import medium_network

NETWORK = medium_network(n=2000, m=12_000, p=0.1)
SEEDS = range(20)


def local_cluster(workers):
    return LocalCluster(
        host="127.0.0.1",
        n_workers=workers,
        threads_per_worker=1,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        silence_logs=50,
    )


@pytest.fixture(scope="module")
def on_threads():
    return kboost.boost(NETWORK, SEEDS, 20, runs=20_000)


@pytest.fixture(scope="module")
def cluster(on_threads):  # which compiles the kernels that the workers then load
    with local_cluster(2) as cluster:
        yield cluster


def assert_same(result, expected):
    assert result.to_dict() | {"seconds": 0} == expected.to_dict() | {"seconds": 0}
    assert np.array_equal(result.curve, expected.curve)
    assert np.array_equal(result.reached_after, expected.reached_after)


def tasks_done(cluster):
    return sum(prefix.state_counts["memory"] for prefix in cluster.scheduler.task_prefixes.values())


def test_one_random_seed_gives_one_fit(cluster):
    made = company(0, people=150, convinces=0.7, alone=0.15)
    log, offers = made.history(2, seeds=5)
    here = kboost.fit(made.network(), log, offers=offers, traits=[], threads=1)
    there = kboost.fit(
        made.network(), log, offers=offers, traits=[], scheduler=cluster.scheduler_address
    )
    assert here.to_dict() == there.to_dict()
    assert here.network.fingerprint == there.network.fingerprint
    forecasts = [
        kboost.evaluate(here.network, (), made.ids[:20], runs=500, **where).forecast
        for where in ({"threads": 3}, {"scheduler": cluster.scheduler_address})
    ]
    assert forecasts[0] == forecasts[1]


def test_a_cluster_gives_what_threads_give(cluster, on_threads):
    address = cluster.scheduler_address
    assert_same(kboost.boost(NETWORK, SEEDS, 20, runs=20_000, scheduler=address), on_threads)
    assert tasks_done(cluster) > 10
    seeds = kboost.select_seeds(NETWORK, 5, scheduler=address)
    assert seeds.seeds == kboost.select_seeds(NETWORK, 5).seeds


def test_a_cluster_plans_as_threads_do(cluster):
    terms = {"seed_cost": 10, "boost_cost": 1, "epsilon": 1}
    plan = kboost.plan(NETWORK, 50, scheduler=cluster.scheduler_address, **terms)
    expected = kboost.plan(NETWORK, 50, **terms)
    assert plan.to_dict() | {"seconds": 0} == expected.to_dict() | {"seconds": 0}


def test_a_cluster_plays_a_real_campaign_as_threads_do(cluster):
    betas = {node: 1 + node % 3 for node in range(NETWORK.n)}
    options = {"organic": 0.01, "organic_boosted": 0.03, "acceptance": 0.5, "customers": [3, 50]}
    options |= {"beta": betas, "deadline": 3, "runs": 500, "epsilon": 1}
    result = kboost.boost(NETWORK, SEEDS, 5, scheduler=cluster.scheduler_address, **options)
    assert_same(result, kboost.boost(NETWORK, SEEDS, 5, threads=1, **options))


def test_cancelling_leaves_the_cluster_usable(cluster, on_threads):
    def cancel(fraction, step):
        if step.startswith("Simulating"):
            raise kboost.Cancelled

    address = cluster.scheduler_address
    with pytest.raises(kboost.Cancelled):
        kboost.evaluate(NETWORK, SEEDS, [30], runs=10**9, scheduler=address, progress=cancel)
    assert_same(kboost.boost(NETWORK, SEEDS, 20, runs=20_000, scheduler=address), on_threads)


def test_the_result_survives_a_worker_that_is_killed_midway(cluster, on_threads):
    killed = []

    def kill_one(fraction, step):
        if step.startswith("Bounding") and fraction > 0.65 and not killed:
            process = next(iter(cluster.workers.values())).process.process
            killed.append(process.pid)
            cluster.sync(process.kill)

    address = cluster.scheduler_address
    result = kboost.boost(NETWORK, SEEDS, 20, runs=20_000, scheduler=address, progress=kill_one)
    assert killed
    assert_same(result, on_threads)


@pytest.mark.parametrize("moment", ["before", "after"])
def test_the_result_survives_a_worker_that_dies_as_the_network_is_sent(
    cluster, on_threads, moment, monkeypatch
):
    scatter, killed = Client.scatter, []

    def kill_one(now):
        if now == moment and not killed:
            nanny = next(iter(cluster.workers.values()))
            killed.append(nanny.worker_address)
            cluster.sync(nanny.process.process.kill)
            while killed[0] in cluster.scheduler.workers:
                time.sleep(0.01)

    def scatter_and_kill(*arguments, **options):
        kill_one("before")
        futures = scatter(*arguments, **options)
        kill_one("after")
        return futures

    cluster.wait_for_workers(2)
    monkeypatch.setattr(Client, "scatter", scatter_and_kill)
    address = cluster.scheduler_address
    assert_same(kboost.boost(NETWORK, SEEDS, 20, runs=20_000, scheduler=address), on_threads)
    assert killed


@pytest.mark.parametrize("late", [False, True])
def test_a_worker_of_another_release_is_refused(cluster, late):
    """Late, it has passed the first check, like one that is replaced at its address."""

    def become(version):
        import kboost

        kboost.__version__ = version

    def change_one(fraction, step):
        if not changed and (not late or (step.startswith("Simulating") and fraction > 0)):
            changed.append(client.run(become, "0.0.7", workers=[min(client.nthreads())]))

    address, changed = cluster.scheduler_address, []
    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2)
        with pytest.raises(kboost.KboostError, match=f"0.0.7.*this is kboost {kboost.__version__}"):
            kboost.evaluate(NETWORK, SEEDS, runs=10**6, scheduler=address, progress=change_one)
        client.run(become, kboost.__version__)


def test_a_worker_that_joins_with_an_older_layout_is_refused(cluster, tmp_path):
    (tmp_path / "kboost.py").write_text("__version__ = '0.1.0'")
    address, joined = cluster.scheduler_address, []
    command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--host", "127.0.0.1"]
    command += ["--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

    def join(fraction, step):
        if step.startswith("Simulating") and not joined:
            joined.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

    try:
        with pytest.raises(kboost.KboostError, match=r"has kboost 0\.1\.0, but this is kboost"):
            kboost.evaluate(NETWORK, SEEDS, runs=10**7, scheduler=address, progress=join)
    finally:
        joined[0].kill()
        joined[0].wait()


def test_a_cluster_without_workers_is_an_error(monkeypatch):
    monkeypatch.setattr(cluster_module, "IDLE_SECONDS", 0.3)
    with local_cluster(0) as empty, pytest.raises(kboost.KboostError, match="has no workers"):
        kboost.boost(NETWORK, SEEDS, 5, scheduler=empty.scheduler_address)


@pytest.mark.parametrize("listens", [False, True])
def test_a_scheduler_that_does_not_answer_is_an_error(monkeypatch, listens):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(kboost.InputError, match=f"No Dask scheduler answers at {address}"):
            kboost.boost(NETWORK, SEEDS, 5, scheduler=address)


@pytest.mark.parametrize("address", ["", "nonsense://127.0.0.1:1", "tcp://127.0.0.1:port"])
def test_a_malformed_address_is_an_error(address):
    with pytest.raises(kboost.InputError, match="address"):
        kboost.boost(NETWORK, SEEDS, 5, scheduler=address)
