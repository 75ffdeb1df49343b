"""The default method on networks without probabilities: `python benchmarks/ordinary.py [PART ...]`.

They get weighted cascade and β = 2, and the seeds are the ten nodes with the most out-edges. Times
are medians on 2 threads, once compiled. Every set is scored on cascades that its call never saw.
KBOOST_DATA names the data folder. The exit status is 1 if a target is missed.
"""

import statistics
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

import kboost
from benchmarks.measure import THREADS, Row, in_fresh_process, peak_gigabytes, run_parts, timed
from benchmarks.networks import best_connected, digg, published
from benchmarks.yardstick import y_seconds

REPEATS, RUNS, SCORING_SEED = 3, 30_000, 1000
# The best boosts known, from searches of ten times the usual effort or more.
BEST_KNOWN = (
    ("email-Eu-core", 50, 99.4),
    ("Wiki-Vote", 50, 61.1),
    ("Facebook", 50, 73.5),
    ("Facebook", 500, 610.2),
    ("Digg", 100, 117.3),
    ("Digg", 1000, 426.9),
    ("Digg", 5000, 986.7),
)
MODELS = {
    "a deadline of 2": {"deadline": 2},
    "a deadline of 5": {"deadline": 5},
    "thresholds": {"diffusion": "threshold"},
    "thresholds and a deadline of 2": {"diffusion": "threshold", "deadline": 2},
}


class Answers(NamedTuple):
    results: list[kboost.BoostResult]
    choosing: float
    whole: float

    @property
    def certified(self) -> str:
        return f"certified {statistics.median(r.certificate.ratio for r in self.results):.0%}"


def case(name: str) -> tuple[kboost.Network, list[str]]:
    if name == "Digg":
        return digg()[0], digg()[1]["seeds50.txt"]
    return published(name), best_connected(published(name))


def answers(network: kboost.Network, seeds: list[str], k: int, **options: Any) -> Answers:
    small = published("email-Eu-core")
    kboost.boost(small, best_connected(small), 5, **options)  # loads the kernels
    calls = [
        timed(kboost.boost, network, seeds, k, random_seed=seed, threads=THREADS, **options)
        for seed in range(REPEATS)
    ]
    results, wholes = zip(*calls, strict=True)
    choosing = statistics.median(result.seconds for result in results)
    return Answers(list(results), choosing, statistics.median(wholes))


def true_boost(network: kboost.Network, given: Answers, runs: int = RUNS, **model: Any) -> float:
    """The mean over the sets, which meet different cascades."""
    return statistics.mean(
        kboost.evaluate(
            network, result.seeds, result.boosted, runs=runs, random_seed=seed, **model
        ).boost.mean
        for seed, result in enumerate(given.results, SCORING_SEED)
    )


def in_y(seconds: float) -> str:
    return f"{seconds:.2f} s ({seconds / y_seconds():.3f} Y)"


def yardstick() -> Iterator[Row]:
    yield Row("Y: 5,000 cascades on Digg in CyNetDiff", "", f"{y_seconds():.2f} s")


def usual() -> Iterator[Row]:
    for name, k, best in BEST_KNOWN:
        network, seeds = case(name)
        given = answers(network, seeds, k)
        boost = true_boost(network, given)
        yield Row(
            f"{name}, k = {k}",
            f"99% of {best}; chosen in 0.1 Y",
            f"{boost:.1f} ({boost / best:.1%}); chosen in {in_y(given.choosing)}; "
            f"whole call {given.whole:.2f} s; {given.certified}",
            boost >= 0.99 * best and given.choosing <= 0.1 * y_seconds(),
        )


def slashdot() -> Iterator[Row]:
    network, seeds = case("Slashdot")
    given = answers(network, seeds, 50)
    boost, y = true_boost(network, given, RUNS // 2), y_seconds()
    yield Row(
        "Slashdot, k = 50",
        "1,365; chosen in 0.15 Y; whole call in 1 Y",
        f"{boost:,.0f}; chosen in {in_y(given.choosing)}; whole call {in_y(given.whole)}; "
        f"{given.certified}",
        boost >= 1365 and given.choosing <= 0.15 * y and given.whole <= y,
    )


def million_nodes() -> kboost.Network:
    """Both ends of each of 3 million edges are drawn with the weight (i + 10)^−0.7."""
    weights = (np.arange(1_000_000) + 10.0) ** -0.7
    ends = np.random.default_rng(0).choice(len(weights), (3_000_000, 2), p=weights / weights.sum())
    return kboost.read_network(ends)


def million_run() -> tuple[float, float, float, float, str]:
    network = million_nodes()
    given = answers(network, [str(node) for node in range(2000, 2010)], 50)
    peak = peak_gigabytes()
    return true_boost(network, given), given.choosing, given.whole, peak, given.certified


def million() -> Iterator[Row]:
    boost, choosing, whole, peak, certified = in_fresh_process(million_run)
    yield Row(
        "generated, a million nodes, k = 50",
        "whole call in 4 Y; < 1.5 GB",
        f"{boost:,.0f}; chosen in {in_y(choosing)}; whole call {in_y(whole)}; {peak:.2f} GB; "
        f"{certified}",
        whole <= 4 * y_seconds() and peak < 1.5,
    )


def models() -> Iterator[Row]:
    for name in ("Wiki-Vote", "Facebook"):
        network, seeds = case(name)
        plain = answers(network, seeds, 50)
        for title, model in MODELS.items():
            given = answers(network, seeds, 50, **model)
            own, other = (true_boost(network, sets, **model) for sets in (given, plain))
            times = given.choosing / plain.choosing
            yield Row(
                f"{name}, k = 50, {title}",
                "chosen in 3× the plain cascade's time",
                f"{times:.1f}×; boost {own:.1f}, against {other:.1f} for the plain cascade's set",
                times <= 3,
            )


if __name__ == "__main__":
    run_parts(__doc__, yardstick, usual, slashdot, million, models)
