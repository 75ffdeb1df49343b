"""The searches on many kinds of network: `python benchmarks/kinds.py [PART ...]`.

The worst of three random seeds is held against the best answer that any method finds at ten times
the usual effort. All answers are scored on the same cascades, which none of them was chosen on.
The parts `boosts` and `plans` take long; `short` runs both on every fourth kind. `grids` needs the
folder that KBOOST_DATA names. The exit status is 1 if a target is missed.
"""

import statistics
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1]))

import kboost
from benchmarks.kinds_of_network import KINDS, case_of, grid, network_of
from benchmarks.measure import THREADS, Row, run_parts
from benchmarks.networks import data_file
from kboost.methods.choose.registry import choose
from kboost.methods.compiling import clock
from kboost.methods.context import open_context
from kboost.methods.plan.planning import open_planning
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.search import best_purchase, spreads_of
from kboost.model.options import Options, Terms
from kboost.model.progress import silent

REPEATS, SCORING_SEED, RUNS, TARGET = 3, 1000, 40_000, 0.97
# Ten times the usual effort: ascent's work grows with 1/ε, and PRR-Boost's with its square.
THOROUGH = {"auto": 0.05, "prr-boost": 0.16}
GRID_PRICES = {"seed_cost": 100, "boost_cost": 5}


def boost_gains(
    network: kboost.Network, seeds: list[str], k: int, searches: Sequence[Any], **options: Any
) -> tuple[list[float], float]:
    """Return the boost of each search, given as method, ε and random seed, and the first's time."""
    gains, seconds = [], []
    for method, epsilon, seed in searches:
        chosen = Options.of(epsilon=epsilon, random_seed=seed, threads=THREADS, **options)
        with open_context(network, seeds, chosen) as context:
            choice = choose(context, method, k, silent)
        boosted = network.labels_of(choice.nodes)
        scoring = {"runs": RUNS, "random_seed": SCORING_SEED}
        gains.append(kboost.evaluate(network, seeds, boosted, **scoring, **options).boost.mean)
        seconds.append(choice.seconds)
    return gains, statistics.median(seconds[:REPEATS])


def plan_gains(
    network: kboost.Network, terms: Terms, searches: Sequence[Any], **options: Any
) -> tuple[list[float], float]:
    """Return the same for plans, given as ε and random seed. With a revenue, gains are net."""
    purchases, seconds = [], []
    for epsilon, seed in searches:
        chosen = Options.of(epsilon=epsilon, random_seed=seed, threads=THREADS, **options)
        with open_planning(network, None, terms, chosen) as planning:
            started = clock()
            purchases.append(best_purchase(planning, silent) or Purchase())
            seconds.append(clock() - started)
    scoring = Options.of(runs=RUNS, random_seed=SCORING_SEED, threads=THREADS, **options)
    with open_planning(network, None, terms, scoring) as planning:
        gains = [spread.mean for spread in spreads_of(planning, purchases, silent)]
        if terms.revenue is not None:
            costs = map(planning.cost, purchases)
            gains = [terms.revenue * gain - cost for gain, cost in zip(gains, costs, strict=True)]
    return gains, statistics.median(seconds[:REPEATS])


def usual(*method: str) -> list[Any]:
    return [(*method, Options.epsilon, seed) for seed in range(REPEATS)]


def row(work: str, gains: Sequence[float], seconds: float, best: float | None = None) -> Row:
    best = best or max(gains)
    worst = min(gains[:REPEATS])
    measured = f"{worst / best:.1%} ({worst:,.1f}); chosen in {seconds:.1f} s"
    return Row(work, f"{TARGET:.0%} of {best:,.1f}", measured, worst >= TARGET * best)


def boosts(every: int = 1) -> Iterator[Row]:
    for name, kind in list(KINDS.items())[::every]:
        network, seeds, options = case_of(kind)
        searches = usual("auto") + [(*search, REPEATS) for search in THOROUGH.items()]
        yield row(
            f"{name}: k = {kind.k}", *boost_gains(network, seeds, kind.k, searches, **options)
        )


def plans(every: int = 1) -> Iterator[Row]:
    """A seed costs as much as 15 boosts, and the budget is two seeds and twice the kind's k."""
    for name, kind in list(KINDS.items())[::every]:
        network, _, options = case_of(kind)
        terms = Terms(budget=30 + 2 * kind.k, seed_cost=15, boost_cost=1)
        searches = [*usual(), (THOROUGH["auto"], REPEATS)]
        yield row(f"{name}: a plan", *plan_gains(network, terms, searches, **options))


def short() -> Iterator[Row]:
    yield from boosts(every=4)
    yield from plans(every=4)


def grids() -> Iterator[Row]:
    """These three have a best known answer from other searches."""
    network = kboost.read_network(data_file("grids/grid-2500.csv"))
    seeds = ["448", "2025", "213", "591", "453"]
    found = boost_gains(network, seeds, 10, usual("auto"), beta=10)
    yield row("grid of 2,500, β 10: k = 10", *found, 27.1)

    network = kboost.read_network(data_file("grids/grid-1936.csv"))
    terms = Terms(budget=10_000, revenue=5, **GRID_PRICES)
    found = plan_gains(network, terms, usual(), beta=4)
    yield row("grid of 1,936, β 4: net gain for 10,000", *found, 1070)

    terms = Terms(budget=2000, **GRID_PRICES)
    found = plan_gains(network_of(grid(316), 0.3), terms, usual())
    yield row("grid of 316 × 316, β 2: a plan for 2,000", *found, 200)


def curve() -> Iterator[Row]:
    """Each point of a curve below its budget, against a plan for that budget alone."""
    network = kboost.read_network("customers")
    prices = {"seed_cost": "seed price", "boost_cost": "boost price"}
    points = kboost.plan(network, 3000, curve=True, threads=THREADS, **prices).curve
    for point in points[1:5]:
        terms = Terms(budget=point.budget, **prices)
        [best], _ = plan_gains(network, terms, [(Options.epsilon / 4, 1)])
        measured = f"{point.spread.mean / best:.1%} ({point.spread.mean:,.1f})"
        work = f"the curve of `customers` at {point.budget:,.0f}"
        yield Row(
            work, f"{TARGET:.0%} of {best:,.1f}", measured, point.spread.mean >= TARGET * best
        )


if __name__ == "__main__":
    run_parts(__doc__, boosts, plans, grids, curve, short)
