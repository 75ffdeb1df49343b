"""Fits against a true process and against real records: `python benchmarks/fitting.py [PART ...]`.

The companies are those of tests/companies.py. KBOOST_COMPANIES sets how many `coverage` takes, and
KBOOST_DATA names the data folder. The exit status is 1 if a target is missed.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).parents[1]))

import kboost
from benchmarks.measure import THREADS, Row, in_fresh_process, peak_gigabytes, run_parts, timed
from benchmarks.networks import data_file
from benchmarks.yardstick import y_seconds
from kboost.fitting.checks.friends import CLEAR_Z, friends_jobs, friends_z
from kboost.fitting.steps import study_of
from tests.companies import Company, company

BOOSTS, SEEDS = 100, 20
TRUE_RUNS = 4000  # of the engine on the true probabilities, which a test holds to the process


def fitted_company(seed: int, launches: int = 4) -> tuple[Company, kboost.Fit]:
    made = company(seed)
    log, offers = made.history(launches, seed)
    return made, kboost.fit(made.network(), log, offers=offers, backtest=False)


def next_seeds(made: Company, seed: int) -> list[str]:
    return list(np.random.default_rng([seed, 2]).choice(made.ids, SEEDS, replace=False))


def true_gain(made: Company, seeds: list[str], boosted: list[str], appeal: float = 1) -> float:
    truth, options = made.true_network(appeal)
    return kboost.evaluate(truth, seeds, boosted, runs=TRUE_RUNS, **options).boost.mean


def choices() -> Iterator[Row]:
    """What 100 boosts truly gain, as a share of what knowing the truth gives."""
    shares: dict[str, list[float]] = {}
    ratios = []
    for seed in range(10):
        made, fitted = fitted_company(seed)
        network, seeds = made.network(), next_seeds(made, seed)
        truth, options = made.true_network()
        chosen = kboost.boost(fitted.network, seeds, BOOSTS, runs=2000)
        degrees = np.bincount(made.senders, minlength=made.n)
        hubs = [x for x in made.ids[np.argsort(-degrees, kind="stable")] if x not in seeds]
        sets = {
            "the most connected": hubs[:BOOSTS],
            "assumed probabilities": kboost.boost(network, seeds, BOOSTS, runs=100).boosted,
            "a fit to four launches": chosen.boosted,
        }
        best = kboost.boost(truth, seeds, BOOSTS, runs=100, **options).boosted
        most = true_gain(made, seeds, best)
        for name, boosted in sets.items():
            shares.setdefault(name, []).append(true_gain(made, seeds, boosted) / most)
        ratios.append(chosen.boost.mean / (shares["a fit to four launches"][-1] * most))
    for name, values in shares.items():
        measured = f"{np.mean(values):.3f} ({min(values):.2f} to {max(values):.2f})"
        is_ours = name.startswith("a fit")
        met = bool(np.mean(values) >= 0.84) if is_ours else None
        yield Row(f"boosts by {name}, share of the attainable", "0.84" * is_ours, measured, met)
    measured = f"{np.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
    yield Row("forecast gain ÷ true gain", "", measured)


def coverage() -> Iterator[Row]:
    """How often the intervals hold the truth, for a further launch with an appeal of its own."""
    companies = int(os.environ.get("KBOOST_COMPANIES", 100))
    covered = {"gain": 0, "β": 0, "acceptance": 0}
    ratios = []
    for seed in range(companies):
        made, fitted = fitted_company(seed)
        seeds = next_seeds(made, seed)
        result = kboost.boost(fitted.network, seeds, BOOSTS, runs=4000)
        appeal = made.draw_appeal(np.random.default_rng([seed, 3]))
        truths = (true_gain(made, seeds, result.boosted, appeal), made.beta, made.acceptance)
        estimates = (result.forecast.gain, fitted.beta, fitted.acceptance)
        for name, truth, estimate in zip(covered, truths, estimates, strict=True):
            covered[name] += bool(estimate.low <= truth <= estimate.high)
        gain = result.forecast.gain
        ratios.append(np.divide([gain.low, gain.high, truths[0]], gain.mean))
        print(f"{seed + 1} companies: {covered}", np.round(ratios[-1], 2), file=sys.stderr)
    for name, times in covered.items():
        met = times >= 0.88 * companies
        yield Row(f"the interval for {name} covers", "88%", f"{times} of {companies}", met)
    low, high, truth = np.median(ratios, axis=0)
    yield Row("the gain's interval ÷ its forecast, median", "", f"{low:.2f} to {high:.2f}")
    measured = f"mean {np.mean(ratios, axis=0)[2]:.2f}, median {truth:.2f}"
    yield Row("the true gain ÷ its forecast", "", measured)


def no_influence() -> Iterator[Row]:
    kinds = {
        "ties at random": {"same_segment": 0},
        "ties follow a trait that drives purchases": {"same_segment": 0.9, "segments_differ": 1},
    }
    for name, options in kinds.items():
        alarms = 0
        for seed in range(20):
            made = company(seed, convinces=0, alone=0.06, **options)
            log, offers = made.history(1 + seed % 4, seed)
            study = study_of(made.network(), log, offers=offers)
            scores = [job.work(job.tracker) for job in friends_jobs(study)]
            alarms += friends_z(study, scores) >= CLEAR_Z
        yield Row(f"friends are said to help, {name}", "1 in 10", f"{alarms} of 20", alarms <= 2)


def surveys() -> Iterator[Row]:
    for name, verdict in (("brazil", "passed"), ("korea", "unclear"), ("doctors", "failed")):
        edges, people, log = (
            data_file(f"adoption/{name}_{x}.csv") for x in ("edges", "people", "log")
        )
        fitted = kboost.fit(kboost.read_network(edges, nodes=people), log)
        found = fitted.checks[1].verdict
        measured = f"{found}, z = {fitted.backtest.friends_z:.1f}"
        yield Row(f"{name}: friends matter", verdict, measured, found == verdict)
        yield _backtest_row(name, fitted)


def forum() -> Iterator[Row]:
    network = kboost.read_network(data_file("networks/christianity_edges.txt"), directed=False)
    fitted, seconds = timed(kboost.fit, network, data_file("networks/christianity_cascades.txt"))
    yield _backtest_row("christianity", fitted)
    yield Row("christianity: friends matter", "", f"z = {fitted.backtest.friends_z:.1f}")
    yield Row("christianity: time", "", f"{seconds:.0f} s")


def _backtest_row(name: str, fitted: kboost.Fit) -> Row:
    test = fitted.backtest
    forecast = test.forecast
    measured = (
        f"{test.actual:,} bought, forecast {forecast.mean:,.0f} ({forecast.low:,.0f} to "
        f"{forecast.high:,.0f}), assumed {test.assumed:,.0f}; "
        f"by friends {fitted.by_friends.mean:.2f}"
    )
    return Row(f"{name}: backtest", "within 2×", measured, 0.5 <= forecast.mean / test.actual <= 2)


def _write(made: Company, launches: int, folder: str, **options: float) -> list[str]:
    """The arguments of `kboost fit` on this company's files."""
    log, offers = made.history(launches, **options)
    tables: dict[str, pd.DataFrame] = {"ties": made.ties(), "people": made.people}
    for name, table in (tables | {"log": log, "offers": offers}).items():
        table.to_csv(Path(folder, f"{name}.csv"), index=False)
    return [
        "fit",
        "ties.csv",
        "log.csv",
        "--nodes",
        "people.csv",
        "--offers",
        "offers.csv",
        "-o",
        "model.kboost",
    ]


def _forecast_row(network: kboost.Network, name: str, budget: float) -> Row:
    prices = {"seed_cost": 100, "boost_cost": 5, "revenue": 50, "threads": THREADS}
    without = network._with(fitted=None, probability="file")
    kboost.plan(without, budget, **prices)
    seconds = [timed(kboost.plan, each, budget, **prices)[1] for each in (without, network)]
    measured = f"{seconds[0]:.1f} s becomes {seconds[1]:.1f} s"
    return Row(f"a plan's forecast, {name}", "adds half", measured, seconds[1] <= 1.5 * seconds[0])


def speed() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "kboost", *_write(company(0), 4, folder)]
        runs = [
            timed(subprocess.run, command, cwd=folder, check=True, capture_output=True)
            for _ in range(2)
        ]
        ys = runs[1][1] / y_seconds()
        measured = f"{ys:.2f} Y ({runs[1][1]:.1f} s)"
        yield Row("kboost fit, 3,000 people and four launches", "2 Y", measured, ys <= 2)
        network = kboost.read_network(Path(folder, "model.kboost"))
    yield _forecast_row(network, "3,000 people", 3000)


def _large_fit(folder: str, arguments: list[str]) -> tuple[float, float]:
    from kboost.cli.main import main

    os.chdir(folder)
    with open(os.devnull, "w") as sys.stdout:
        status, seconds = timed(main, arguments)
    assert status == 0
    return seconds, peak_gigabytes()


def large() -> Iterator[Row]:
    made = company(0, 140_000, convinces=0.7, alone=0.1)
    with tempfile.TemporaryDirectory() as folder:
        arguments = _write(made, 4, folder, seeds=500)
        purchases = len(pd.read_csv(Path(folder, "log.csv")))
        seconds, gigabytes = in_fresh_process(_large_fit, folder, arguments)
        network = kboost.read_network(Path(folder, "model.kboost"))
    ys = seconds / y_seconds()
    work = f"kboost fit, {len(made.rate):,} edges and {purchases:,} purchases"
    measured = f"{ys:.1f} Y ({seconds:.0f} s), {gigabytes:.2f} GB"
    yield Row(work, "20 Y, 2 GB", measured, ys <= 20 and gigabytes <= 2)
    yield _forecast_row(network, "a million edges", 30_000)


if __name__ == "__main__":
    run_parts(__doc__, choices, coverage, no_influence, surveys, forum, speed, large)
