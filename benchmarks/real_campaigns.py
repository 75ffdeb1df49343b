"""What buying alone and declining cost in time: `python benchmarks/real_campaigns.py [PART]`.

Each campaign is chosen for right after the paper's, with the same random seed. A figure is the
median of their ratios. `quick` takes half a minute and compares processor time on one thread, which
suits a busy machine. `full` takes about three minutes, and compares `seconds` on 2 threads.
"""

import statistics
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1]))

import kboost
from benchmarks.measure import THREADS, Row, run_parts
from benchmarks.networks import best_connected, published
from kboost.methods.choose.registry import choose, warm_up
from kboost.methods.context import open_context
from kboost.model.options import Options
from kboost.model.progress import silent

K, MOST_TIMES = 50, 2
REAL = {"organic": 0.02, "acceptance": 0.5}
CAMPAIGNS = {
    "2% buy alone, half the seeds take part": REAL,
    "the same, and 4% buy alone if boosted": REAL | {"organic_boosted": 0.04},
}
Timer = Callable[[kboost.Network, dict[str, Any]], float]


def boost_cpu_seconds(network: kboost.Network, keywords: dict[str, Any]) -> float:
    with open_context(network, best_connected(network), Options(threads=1, **keywords)) as context:
        started = time.process_time()
        choose(context, "auto", K, silent)
        return time.process_time() - started


def boost_seconds(network: kboost.Network, keywords: dict[str, Any]) -> float:
    seeds = best_connected(network)
    return kboost.boost(network, seeds, K, threads=THREADS, runs=100, **keywords).seconds


def plan_seconds(network: kboost.Network, keywords: dict[str, Any]) -> float:
    terms = {"seed_cost": 200, "boost_cost": 10, "threads": THREADS, "runs": 100}
    return kboost.plan(network, 4000, **terms | keywords).seconds


def against_plain(work: str, timer: Timer, repeats: int) -> Iterator[Row]:
    warm_up()
    for name in ("Wiki-Vote", "Facebook"):
        network = published(name)
        ratios: dict[str, list[float]] = {title: [] for title in CAMPAIGNS}
        for repeat in range(repeats):
            plain = timer(network, {"random_seed": repeat})
            for title, keywords in CAMPAIGNS.items():
                ratios[title].append(timer(network, keywords | {"random_seed": repeat}) / plain)
        for title, each in ratios.items():
            times = statistics.median(each)
            target = f"at most {MOST_TIMES}× the plain time"
            yield Row(f"{work} on {name}: {title}", target, f"{times:.2f}×", times <= MOST_TIMES)


def quick() -> Iterator[Row]:
    yield from against_plain(f"{K} boosts", boost_cpu_seconds, 3)


def full() -> Iterator[Row]:
    yield from against_plain(f"{K} boosts", boost_seconds, 7)
    yield from against_plain("a plan for 4,000", plan_seconds, 3)


if __name__ == "__main__":
    run_parts(__doc__, quick, full)
