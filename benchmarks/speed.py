"""PRR-Boost, IMM and scoring against their targets: `python benchmarks/speed.py [PART ...]`.

Times are on 2 threads, once compiled, and are medians unless the work is long. Digg is measured
if KBOOST_DATA names the data folder. The exit status is 1 if a target is missed.
"""

import platform
import re
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import numba

import kboost
from benchmarks.measure import THREADS, Row, in_fresh_process, peak_gigabytes, run_parts, timed
from benchmarks.networks import best_connected, digg
from benchmarks.power_law import power_law_network
from benchmarks.yardstick import AUTHORS, Y_CASCADES, pynetim_seeds, y_seconds
from kboost.engine.diffusion import cascades
from kboost.engine.sampling import prr, rr
from kboost.methods.choose.registry import warm_up
from kboost.methods.context import open_context
from kboost.model.options import Options
from kboost.model.progress import silent
from kboost.studies.budget.allocate import allocate_budgets

REPEATS, RUNS = 5, 20_000
PRR_BOOST = {"method": "prr-boost", "threads": THREADS}
MIN_BOOSTS = (114.5, 414, 972, 183)  # for the runs in AUTHORS
SPEED_UPS = (30, 30, 30, 20)
THOROUGH_BOOSTS = (116.5, 422, 982)
# Nodes, edges and mean probability of the paper's three larger networks, and the seconds allowed.
LARGE = (
    (96_000, 485_000, 0.228, 10),
    (323_000, 2_140_000, 0.608, 30),
    (1_450_000, 2_150_000, 0.013, 30),
)


def digg_boosts(run_number: int, epsilon: float, repeats: int) -> tuple[float, float, float]:
    """Median seconds and mean true boost over random seeds 0, 1, …, and the peak memory."""
    (network, seeds), run = digg(), AUTHORS[run_number]
    options = PRR_BOOST | {"epsilon": epsilon, "runs": RUNS}
    results = [
        kboost.boost(network, seeds[run.seeds], run.k, random_seed=repeat, **options)
        for repeat in range(repeats)
    ]
    seconds = statistics.median(result.seconds for result in results)
    return seconds, statistics.mean(result.boost.mean for result in results), peak_gigabytes()


def against_others() -> Iterator[Row]:
    network, lists = digg()
    seeds = lists["seeds50.txt"]
    y = y_seconds()
    yield Row(
        "Y: 5,000 cascades on Digg in CyNetDiff, which stands in for the authors' program",
        "",
        f"{y:.2f} s",
    )
    for number, (run, least, times) in enumerate(zip(AUTHORS, MIN_BOOSTS, SPEED_UPS, strict=True)):
        seconds, boost, peak = in_fresh_process(digg_boosts, number, 0.5, REPEATS)
        yield Row(
            f"PRR-Boost on Digg, {len(lists[run.seeds])} seeds, k = {run.k}",
            f"{times}× the authors' {run.ys} Y (indirect); "
            f"boost ≥ {least} (theirs {run.boost}); < 1 GB",
            f"{seconds:.3f} s, {run.ys * y / seconds:.0f}×; boost {boost:.1f}; {peak:.2f} GB",
            run.ys * y / seconds >= times and boost >= least and peak < 1,
        )
    for number, least in enumerate(THOROUGH_BOOSTS):
        run = AUTHORS[number]
        seconds, boost, _ = in_fresh_process(digg_boosts, number, 0.15, 3)
        yield Row(
            f"thorough (ε = 0.15), k = {run.k}",
            f"within the authors' {run.ys * y:.1f} s; boost ≥ {least}",
            f"{seconds:.2f} s; boost {boost:.1f}",
            seconds <= run.ys * y and boost >= least,
        )

    boosted = kboost.boost(network, seeds, 100, threads=THREADS).boosted
    seconds = statistics.median(
        kboost.evaluate(network, seeds, boosted, runs=RUNS, threads=THREADS).seconds
        for _ in range(3)
    )
    times = y * RUNS / Y_CASCADES / seconds
    yield Row(
        "`evaluate`: 20,000 paired cascades on Digg",
        "10× CyNetDiff's plain ones",
        f"{seconds:.2f} s, {times:.1f}×",
        times >= 10,
    )

    results = [
        kboost.select_seeds(network, 50, threads=THREADS, random_seed=seed)
        for seed in range(REPEATS)
    ]
    seconds = statistics.median(result.seconds for result in results)
    spread = statistics.mean(result.spread.mean for result in results)
    measured, theirs = f"{seconds:.3f} s, spread {spread:,.0f}", pynetim_seeds(network, 50, 0.5)
    if theirs is None:
        measured += "; PyNetIM is not installed"
    else:
        their_spread = kboost.evaluate(network, theirs[0]).spread_before.mean
        measured += f"; PyNetIM {theirs[1]:.2f} s, spread {their_spread:,.0f}"
    met = spread >= 2490 and (theirs is None or seconds <= theirs[1])
    yield Row(
        "IMM on Digg, 50 seeds, ε = 0.5", "spread ≥ 2,490; no slower than PyNetIM", measured, met
    )


def studies() -> Iterator[Row]:
    network, lists = digg()
    seeds = lists["seeds50.txt"]
    warm_up()
    for k in (100, 1000, 5000):
        result, seconds = timed(kboost.boost, network, seeds, k, certify=0.95, threads=THREADS)
        ratio = result.certificate.ratio
        yield Row(
            f"`--certify 0.95` on Digg, k = {k}, whole call",
            "succeeds",
            f"{ratio:.3f} in {seconds:.1f} s",
            ratio >= 0.95,
        )
    _, seconds = timed(kboost.allocate_budget, network, 100, 100, threads=THREADS)
    yield Row(
        "`allocate_budget` on Digg: 100 seeds' worth, a cost ratio of 100", "", f"{seconds:.1f} s"
    )
    _, seconds = timed(
        lambda: allocate_budgets(network, [100], [100, 200, 400, 800], threads=THREADS)
    )
    yield Row(
        "budget curve on Digg: 100 seeds' worth, 4 cost ratios, 10 splits",
        "30 s",
        f"{seconds:.1f} s",
        seconds <= 30,
    )


def threads() -> Iterator[Row]:
    network, lists = digg()

    def seconds(count: int) -> float:
        options = PRR_BOOST | {"epsilon": 0.15, "runs": 1, "threads": count}
        return kboost.boost(network, lists["seeds50.txt"], 100, **options).seconds

    times = statistics.median(seconds(1) / seconds(2) for _ in range(3 * REPEATS))
    yield Row(
        "two threads against one: PRR-Boost on Digg, k = 100, thorough",
        "1.7×",
        f"{times:.2f}×",
        times >= 1.7,
    )


def large_run(nodes: int, edges: int, mean_p: float) -> tuple[float, float, float, str, float]:
    network = power_law_network(nodes, edges, mean_p)
    seeds = kboost.select_seeds(network, 50, runs=1, threads=THREADS)
    result, whole = timed(kboost.boost, network, seeds.seeds, 100, **PRR_BOOST)
    return result.seconds, whole, seeds.seconds, " ".join(result.notes), peak_gigabytes()


def large() -> Iterator[Row]:
    for nodes, edges, mean_p, allowed in LARGE:
        seconds, whole, imm, notes, peak = in_fresh_process(large_run, nodes, edges, mean_p)
        yield Row(
            f"PRR-Boost, k = 100, generated: {nodes:,} nodes, {edges:,} edges, mean p {mean_p}",
            f"{allowed} s; < 2 GB",
            f"{seconds:.1f} s ({whole:.1f} s with scoring and certificate; "
            f"50 IMM seeds {imm:.1f} s); {peak:.2f} GB {notes}".strip(),
            seconds <= allowed and peak < 2,
        )


def sample_cost(scale: int) -> tuple[float, float]:
    """Nanoseconds a sample, at as many samples a node as a run draws; and bytes an edge."""
    nodes, edges, mean_p, _ = LARGE[0]
    warm_up()
    idle = peak_gigabytes()
    network = power_law_network(scale * nodes, scale * edges, mean_p)
    seeds = best_connected(network, 50)
    with open_context(network, seeds, Options(threads=THREADS)) as context:
        pool = context.prr_pool("benchmark", 100)
        _, seconds = timed(lambda: pool.grow(40 * network.n, silent))
    return seconds / pool.count * 1e9, (peak_gigabytes() - idle) / network.m * 1e9


def scaling() -> Iterator[Row]:
    (small_time, small_bytes), (big_time, big_bytes) = (
        in_fresh_process(sample_cost, scale) for scale in (1, 10)
    )
    yield Row(
        "the first of those against one ten times its size",
        "time a sample and memory an edge about level (taken as within 1.5×)",
        f"{small_time:.0f} → {big_time:.0f} ns; {small_bytes:.0f} → {big_bytes:.0f} bytes",
        big_time <= 1.5 * small_time and big_bytes <= 1.5 * small_bytes,
    )


def vectors() -> Iterator[Row]:
    """A cached kernel hides its machine code, so each is compiled again."""
    if platform.machine() not in ("x86_64", "AMD64"):
        return
    warm_up()
    widths = {}
    for name, kernel in (("PRR", prr._sample), ("RR", rr._sample), ("cascade", cascades._run)):
        again = numba.jit(kernel.signatures[0], **kernel.targetoptions)(kernel.py_func)
        code = again.inspect_asm(again.signatures[0])
        widths[name] = sorted(set(re.findall(r"pmul(?:ld|udq)\s.*%([xyz]mm)", code)))
    measured = "; ".join(f"{name}: {', '.join(found) or 'none'}" for name, found in widths.items())
    yield Row(
        "registers in which the compiled kernels hash coins",
        "vector",
        measured,
        all(widths.values()),
    )


def starts() -> Iterator[Row]:
    from benchmarks import dashboard
    from tests.browser.driver import chromium

    with chromium() as browser:
        for what, times, target in dashboard.starts(browser):
            seconds = statistics.median(times)
            work = f"dashboard's first answer on the default sample: {what}"
            yield Row(work, f"{target:g} s", f"{seconds:.1f} s", seconds <= target)


if __name__ == "__main__":
    run_parts(__doc__, against_others, studies, threads, large, scaling, vectors, starts)
