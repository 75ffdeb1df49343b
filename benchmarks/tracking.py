"""Tracking against a true process: `python benchmarks/tracking.py [PART ...]`.

The companies are those of tests/companies.py. Each is fitted once and planned once, and its
campaigns differ in their appeal and their luck. KBOOST_COMPANIES and KBOOST_CAMPAIGNS set how many
there are. The exit status is 1 if a target is missed.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).parents[1]))

import kboost
from benchmarks.fitting import fitted_company
from benchmarks.measure import THREADS, Row, run_parts, timed
from benchmarks.yardstick import y_seconds
from kboost.fitting.tracking.result import status_of
from kboost.io.scenario import save_scenario
from tests.companies import Company

COMPANIES = int(os.environ.get("KBOOST_COMPANIES", "10"))
CAMPAIGNS = int(os.environ.get("KBOOST_CAMPAIGNS", "10"))  # for each company
SECOND_WAVES = 2  # for each company
BUDGET, REVENUE = 4000, 100
PRICES = {"seed_cost": 150, "boost_cost": 8}
LAUNCH, DAY = pd.Timestamp("2026-09-01"), 14
TODAY = str((LAUNCH + pd.Timedelta(days=DAY)).date())
TRUE_RUNS, RUNS = 150, 2000


class Launch(NamedTuple):
    appeal: float
    days: np.ndarray  # of each person's purchase
    added: int  # the buyers who, with the same luck, would not have bought without the offers
    tracked: kboost.Track


@cache
def planned(seed: int) -> tuple[Company, kboost.Scenario]:
    """A company, and its first wave for half of the budget."""
    made, fitted = fitted_company(seed)
    plan = kboost.plan(fitted.network, BUDGET / 2, **PRICES, runs=RUNS)
    return made, kboost.Scenario(fitted.network, plan._settings, plan=plan)


def offers_of(made: Company, plan: kboost.Plan) -> tuple[np.ndarray, np.ndarray]:
    return made.numbers(plan.seeds), made.numbers(plan.boosted)


@cache
def launch(seed: int, number: int, strength: float = 1.0) -> Launch:
    made, scenario = planned(seed)
    appeal = strength * made.draw_appeal(np.random.default_rng([seed, number, 3]))
    days, without = (
        made.play(*offers, np.random.default_rng([seed, number, 4]), appeal)
        for offers in (offers_of(made, scenario.plan), ([], []))
    )
    log = made.log_of(days, "new", LAUNCH)
    tracked = kboost.track(scenario, log, launched=str(LAUNCH.date()), today=TODAY, budget=BUDGET)
    return Launch(appeal, days, int(np.isfinite(days).sum() - np.isfinite(without).sum()), tracked)


def share_row(work: str, flags: list[bool], least: float = 0, most: float = 1) -> Row:
    target = f"at least {least:.0%}" if least else f"at most {most:.0%}" if most < 1 else ""
    met = bool(least <= np.mean(flags) <= most) if target else None
    return Row(work, target, f"{sum(flags)} of {len(flags)}", met)


def holds(estimate: kboost.Estimate, truth: float) -> bool:
    return bool(estimate.low <= truth <= estimate.high)


def statuses(seed: int, strength: float) -> list[str]:
    """A plan's band does not depend on what then happens, so one tracking serves many campaigns."""
    made, scenario = planned(seed)
    band, random = launch(seed, 0).tracked.expected, np.random.default_rng([seed, 5])
    found = []
    for _ in range(100):
        appeal = strength * made.draw_appeal(random)
        buyers = np.sum(made.play(*offers_of(made, scenario.plan), random, appeal) < DAY + 1)
        found.append(status_of(buyers, band))
    return found


def status() -> Iterator[Row]:
    """What is said at day 14, of ordinary campaigns and of those at a third of the strength."""
    flags = [each != "on track" for seed in range(COMPANIES) for each in statuses(seed, 1)]
    yield share_row("ordinary campaigns called behind or ahead", flags, most=0.1)
    flags = [each == "behind" for seed in range(COMPANIES) for each in statuses(seed, 1 / 3)]
    yield share_row("campaigns at a third of the strength called behind", flags, least=0.9)


def coverage() -> Iterator[Row]:
    """How often the intervals of day 14 hold what then happens."""
    ordinary = [launch(seed, number) for seed in range(COMPANIES) for number in range(CAMPAIGNS)]
    numbers = range(max(CAMPAIGNS // 2, 1))
    weak = [launch(seed, number, 1 / 3) for seed in range(COMPANIES) for number in numbers]
    for name, launches, least in (("ordinary", ordinary, 0.88), ("weak", weak, 0)):
        flags = [holds(each.tracked.final, np.isfinite(each.days).sum()) for each in launches]
        yield share_row(f"the interval for the end covers it, {name}", flags, least)
        flags = [holds(each.tracked.added, each.added) for each in launches]
        yield share_row(f"the interval for the extra buyers covers them, {name}", flags)
        ratio = sum(x.tracked.added.mean for x in launches) / sum(x.added for x in launches)
        yield Row(f"estimated ÷ true extra buyers, {name}", "", f"{ratio:.2f}")


def true_second_gain(made: Company, first: kboost.Plan, second: kboost.Plan, run: Launch) -> float:
    """Given what has happened so far."""
    coupons = offers_of(made, first)[1]
    seeds, more = offers_of(made, second)
    gain = 0
    for number in range(TRUE_RUNS):
        for sign, offers in ((1, (seeds, np.append(coupons, more))), (-1, ([], coupons))):
            random = np.random.default_rng(number)
            days = made.play_on(run.days, DAY + 1, *offers, random, run.appeal)
            gain += sign * np.isfinite(days).sum()
    return gain / TRUE_RUNS


def waves() -> Iterator[Row]:
    """Half of the money at the launch and half after day 14, against all of it at the launch."""
    rows = []
    for seed in range(COMPANIES):
        made, scenario = planned(seed)
        whole = kboost.plan(scenario.network, BUDGET, **PRICES, runs=RUNS)
        for number in range(SECOND_WAVES):
            run = launch(seed, number)
            second = run.tracked.plan(runs=RUNS)
            campaigns = [([], []), offers_of(made, scenario.plan), offers_of(made, whole)]
            nothing, half, one = made.buyers(campaigns, TRUE_RUNS, appeal=run.appeal).sum(axis=1)
            gain = true_second_gain(made, scenario.plan, second, run)
            forecast = second.forecast.gain
            rows.append((one - nothing, half - nothing + gain, gain, forecast.mean))
            rows[-1] += (holds(forecast, gain),)
    one, two, truth, forecast, covered = np.array(rows).T
    for name, gains in (("one wave", one), ("two waves", two)):
        net = REVENUE * gains.mean() - BUDGET
        measured = f"{gains.mean():.1f} extra buyers, a net gain of {net:,.0f}"
        yield Row(f"{name} for {BUDGET:,}, at {REVENUE} a buyer", "", measured)
    ratios = two / one
    yield Row(
        "two waves ÷ one", "", f"{ratios.mean():.2f} ({ratios.min():.2f} to {ratios.max():.2f})"
    )
    errors = forecast / truth - 1
    measured = f"{np.abs(errors).mean():.0%} off, and {errors.mean():+.0%} on balance"
    met = bool(np.abs(errors).mean() <= 0.25)
    yield Row("the second wave's forecast gain, on average", "within 25%", measured, met)
    yield share_row("its interval covers the true gain", covered.astype(bool).tolist())


def deadline() -> Iterator[Row]:
    """Plans for the first 14 days, by the true process."""
    rows = []
    for seed in range(COMPANIES):
        made, scenario = planned(seed)
        plan = kboost.plan(scenario.network, BUDGET / 2, **PRICES, deadline=f"{DAY}d", runs=RUNS)
        campaigns = [([], []), offers_of(made, scenario.plan), offers_of(made, plan)]
        early = np.zeros(len(campaigns))
        for number in range(TRUE_RUNS):
            for place, offers in enumerate(campaigns):
                days = made.play(*offers, np.random.default_rng(number))
                early[place] += np.count_nonzero(days < DAY) / TRUE_RUNS
        nothing, untimed, ours = early
        rows.append((plan.gain.mean / (ours - nothing), (ours - nothing) / (untimed - nothing)))
    names = (
        "forecast ÷ true gain by day 14",
        "its true gain ÷ that of a plan without the deadline",
    )
    for name, ratios in zip(names, np.array(rows).T, strict=True):
        yield Row(name, "", f"{ratios.mean():.2f} ({ratios.min():.2f} to {ratios.max():.2f})")


def speed() -> Iterator[Row]:
    """The whole command, once its kernels are compiled."""
    made, scenario = planned(0)
    with tempfile.TemporaryDirectory() as folder:
        save_scenario(scenario, Path(folder, "plan.kboost"))
        made.log_of(launch(0, 0).days, "new", LAUNCH).to_csv(Path(folder, "log.csv"), index=False)
        command = [sys.executable, "-m", "kboost", "track", "plan.kboost", "log.csv"]
        command += ["--today", TODAY, "--threads", str(THREADS), "-o", "wave.kboost"]
        _, seconds = timed(subprocess.run, command, cwd=folder, check=True, capture_output=True)
    ys = seconds / y_seconds()
    yield Row("`kboost track` on 3,000 people", "2 Y", f"{ys:.2f} Y ({seconds:.1f} s)", ys <= 2)


if __name__ == "__main__":
    run_parts(__doc__, status, coverage, waves, deadline, speed)
