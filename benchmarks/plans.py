"""Plans in money on networks without probabilities: `python benchmarks/plans.py [PART ...]`.

A seed costs 200 and a boost 10. Times are medians on 2 threads, once compiled. Every plan is scored
on cascades that its call never saw. KBOOST_DATA names the data folder. The exit status is 1 if a
target is missed.
"""

import statistics
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1]))

import kboost
from benchmarks.measure import THREADS, Row, run_parts, timed
from benchmarks.networks import published
from benchmarks.yardstick import y_seconds

REPEATS, RUNS, SCORING_SEED = 3, 20_000, 1000
TERMS = {"seed_cost": 200, "boost_cost": 10, "threads": THREADS}
# The budget, and the best spread known from a search that shares no code with `plan`.
BEST_KNOWN = {"email-Eu-core": (5000, 661.9), "Wiki-Vote": (4000, 504.9), "Facebook": (4000, 1136)}


@cache
def load_kernels() -> None:
    kboost.plan(published("email-Eu-core"), 300, sensitivity=True, **TERMS)


def planned(name: str, **options: Any) -> tuple[kboost.Plan, float]:
    load_kernels()
    return timed(kboost.plan, published(name), BEST_KNOWN[name][0], **TERMS, **options)


def true_spread(name: str, plan: kboost.Plan, scale: float = 1) -> float:
    options = {"scale": scale, "runs": RUNS, "random_seed": SCORING_SEED}
    return kboost.evaluate(published(name), plan.seeds, plan.boosted, **options).spread_after.mean


def spreads() -> Iterator[Row]:
    for name, (budget, best) in BEST_KNOWN.items():
        plans, wholes = zip(*(planned(name, random_seed=r) for r in range(REPEATS)), strict=True)
        each = [true_spread(name, plan) for plan in plans]
        seconds = statistics.median(plan.seconds for plan in plans)
        yield Row(
            f"plan for {budget:,} on {name}",
            f"99.5% of {best:,}; chosen in 0.3 Y",
            f"{statistics.mean(each):,.1f} (the worst of {REPEATS}: {min(each) / best:.1%}); "
            f"chosen in {seconds:.2f} s ({seconds / y_seconds():.2f} Y); "
            f"whole call {statistics.median(wholes):.2f} s",
            min(each) >= 0.995 * best and seconds <= 0.3 * y_seconds(),
        )


def hedge() -> Iterator[Row]:
    """Against plans that are searched for at each scale with four times the usual effort."""
    name, scales = "email-Eu-core", (0.5, 1, 2)
    best = {s: true_spread(name, planned(name, scale=s, epsilon=0.125)[0], s) for s in scales}
    plans = [planned(name, hedge=True, random_seed=r)[0] for r in range(REPEATS)]
    worst = [min(true_spread(name, plan, s) / best[s] for s in scales) for plan in plans]
    yield Row(
        f"hedged plan on {name}: its least share of the best",
        "0.92",
        f"{', '.join(f'{share:.3f}' for share in worst)}; "
        f"chosen in {statistics.median(plan.seconds for plan in plans):.2f} s",
        min(worst) >= 0.92,
    )


def extras() -> Iterator[Row]:
    for extra in ("curve", "sensitivity"):
        _, seconds = planned("email-Eu-core", **{extra: True})
        yield Row(f"plan on email-Eu-core with `{extra}`, whole call", "", f"{seconds:.1f} s")


if __name__ == "__main__":
    run_parts(__doc__, spreads, hedge, extras)
