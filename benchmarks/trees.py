"""Trees: the paper's setting, and exact evaluation of a million nodes.

Run it as `python benchmarks/trees.py`. It exits with status 1 if a target is missed.
"""

import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

import kboost
from benchmarks.measure import peak_gigabytes
from kboost.io.generate import generate_network
from kboost.model.problem import Problem
from kboost.studies.trees import GeneratedTree
from kboost.trees.dp import TablesTooLarge, dp_boost

K, EPSILON, DRAWS = 50, 0.5, 5
MILLION = 1_000_000


def within(name: str, measured: float, most: float, unit: str) -> bool:
    verdict = "met" if measured <= most else "MISSED"
    print(f"{name:<52}{measured:9.3f} {unit:<3} target {most:g} {unit}: {verdict}")
    return measured <= most


def papers_setting() -> list[bool]:
    print(f"Binary trees of 2,000 nodes, trivalency, 50 IMM seeds, k = {K}, ε = {EPSILON}")
    print("draw   Greedy-Boost   seconds       DP-Boost   seconds")
    seconds = []
    for draw in range(DRAWS):
        network, seeds = GeneratedTree(random_seed=draw).build()
        results = [
            kboost.boost(network, seeds, K, method=method, epsilon=EPSILON)
            for method in ("greedy-boost", "dp-boost")
        ]
        seconds.append([result.seconds for result in results])
        print(f"{draw:4}" + "".join(f"{r.boost.mean:15.4f}{r.seconds:10.4f}" for r in results))
    greedy, dp = np.max(seconds, axis=0)
    return [
        within("Greedy-Boost, slowest draw", greedy, 0.1, "s"),
        within("DP-Boost, slowest draw", dp, 60, "s"),
        within("Peak memory of the whole process", peak_gigabytes(), 2, "GB"),
    ]


def million_nodes(shape: str) -> bool:
    """The time includes recognising and laying out the tree, and each of the 50 prefixes."""
    random = np.random.default_rng(0)
    for nodes in (100, MILLION):  # the first round compiles
        network = generate_network(shape, nodes, probability=0.9)
        seeds, boosted = random.choice(nodes, (2, K), replace=False).tolist()
        started = time.perf_counter()
        result = kboost.evaluate(network, seeds, boosted)
        seconds = time.perf_counter() - started
    assert result.exact
    return within(f"Exact evaluation of a {shape} of {MILLION:,} nodes", seconds, 2, "s")


def refusal() -> None:
    """Strong edges make large tables."""
    network, seeds = GeneratedTree(probability=0.5).build()
    problem = Problem.of(network, seeds)
    started = time.perf_counter()
    try:
        dp_boost(problem, K, 0.01)
    except TablesTooLarge as error:
        print(f"Refused in {time.perf_counter() - started:.2f} s: {error}")
    else:
        print(f"ε = 0.01 with p = 0.5 was solved in {time.perf_counter() - started:.2f} s")


if __name__ == "__main__":
    met = [*papers_setting(), million_nodes("path"), million_nodes("star")]
    refusal()
    sys.exit(0 if all(met) else 1)
