"""Rerun the experiments of Lin, Chen and Lui on any network.

    python benchmarks/paper.py NETWORK [--seeds S] [--output FOLDER]

It prints a summary of each experiment. With --output it also writes the full tables as CSV, and
the charts as one page that opens offline.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

sys.path.insert(0, str(Path(__file__).parents[1]))

import pandas as pd

import kboost
from benchmarks.measure import in_fresh_process, peak_gigabytes
from kboost.cli.summaries import network_line
from kboost.figures.charts import budget_charts, compare_charts, sandwich_charts
from kboost.io.nodes.lists import read_labels
from kboost.io.write.export import csv_bytes
from kboost.methods.choose.registry import choose
from kboost.methods.context import open_context
from kboost.model.options import Options
from kboost.model.progress import silent
from kboost.studies.prr.statistics import compression
from kboost.studies.sweeps import budget_sweep, compare_sweep, sandwich_sweep

PAPERS_NODES = 25_000  # a smaller network gets the paper's sizes scaled down
KS, BETAS, COST_RATIOS = (100, 1000, 5000), (2, 3, 4, 5, 6), (100, 200, 400, 800)
SEEDS, BUDGET, RUNS = 50, 100, 20_000
UNIT = "people"


class Experiment(NamedTuple):
    name: str
    table: pd.DataFrame
    summary: pd.DataFrame
    charts: Sequence[Any] = ()


def experiments(
    network: kboost.Network,
    seeds: list[str],
    ks: list[int],
    budget: int,
    ratios: list[int],
    runs: int,
) -> Iterator[Experiment]:
    middle = [ks[len(ks) // 2]]
    for against, sizes, betas in (("k", ks, [None]), ("beta", middle, BETAS)):
        table = compare_sweep(network, seeds, sizes, betas, runs=runs)
        summary = table.pivot(index="method", columns=against, values=["boost", "seconds"])
        charts = [
            compare_charts.gain_chart(table, against, UNIT),
            compare_charts.time_chart(table, against),
        ]
        yield Experiment(f"boost and time against {against}", table, summary, charts)

        table = sandwich_sweep(network, seeds, sizes, betas)
        ratios_of = table[table["good"]].groupby(against)["ratio"]
        summary = ratios_of.agg(solution="first", least="min", sets="count")
        yield Experiment(
            f"sandwich ratio against {against}",
            table,
            summary,
            [sandwich_charts.ratio_chart(table, UNIT)],
        )

    table = pd.DataFrame(footprint(network, seeds, k) for k in (ks[0], ks[-1]))
    yield Experiment("compression and memory", table, table.set_index("k"))

    table = budget_sweep(network, [budget], ratios)
    summary = table[table["best"]].set_index("cost_ratio")[["seeds", "boosts", "spread", "gain"]]
    yield Experiment(
        "budget allocation", table, summary, [budget_charts.curve_chart(table, UNIT, ratios[0])]
    )


def footprint(network: kboost.Network, seeds: list[str], k: int) -> dict[str, float]:
    sizes = compression(network, seeds, k, samples=20_000)
    row = {"k": k, "edges before": sizes.before, "edges after": sizes.after, "ratio": sizes.ratio}
    for method in ("prr-boost", "prr-boost-lb"):
        stored, peak = in_fresh_process(memory, network, seeds, k, method)
        row |= {f"{method} graphs MB": stored, f"{method} process MB": peak}
    return {
        name: getattr(value, "mean", value) if isinstance(value, kboost.Estimate) else value
        for name, value in row.items()
    }


def memory(network: kboost.Network, seeds: list[str], k: int, method: str) -> tuple[float, float]:
    with open_context(network, seeds, Options()) as context:
        pool = choose(context, method, k, silent).pool
    return (pool.nbytes / 1e6 if pool else 0), peak_gigabytes() * 1000


def write(folder: Path, done: list[Experiment]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    parts, script = ['<!doctype html><meta charset="utf-8"><title>kboost experiments</title>'], True
    for name, table, summary, charts in done:
        (folder / f"{name.replace(' ', '-')}.csv").write_bytes(csv_bytes(table))
        parts += [f"<h2>{name}</h2>", summary.round(3).to_html()]
        for chart in charts:
            parts.append(chart.to_html(full_html=False, include_plotlyjs=script))
            script = False
    (folder / "charts.html").write_text("\n".join(parts), "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("network", help="a file, or a sample's name")
    parser.add_argument("--seeds", help="a file or labels; by default, chosen by IMM")
    parser.add_argument("--runs", type=int, default=RUNS, help="cascades that score each set")
    parser.add_argument("--output", type=Path, help="a folder for tables and charts")
    arguments = parser.parse_args()

    network = kboost.read_network(arguments.network)
    scale = min(1, network.n / PAPERS_NODES)

    def scaled(sizes: Sequence[int], power: float) -> list[int]:
        return sorted({max(1, round(size * scale**power)) for size in sizes})

    if arguments.seeds:
        seeds = read_labels(arguments.seeds, network)
    else:
        seeds = kboost.select_seeds(network, scaled([SEEDS], 0.5)[0]).seeds
    print(network_line(network), *network.notes, sep="\n")
    print(f"{len(seeds):,} seeds reach {kboost.evaluate(network, seeds).spread_before}.")
    sizes = (scaled(KS, 1), scaled([BUDGET], 0.5)[0], scaled(COST_RATIOS, 0.5))
    done = []
    for experiment in experiments(network, seeds, *sizes, arguments.runs):
        done.append(experiment)
        notes = experiment.table.attrs.get("notes", [])
        print(
            f"\n{experiment.name}",
            experiment.summary.round(3).to_string(),
            *notes,
            sep="\n",
            flush=True,
        )
        if arguments.output:
            write(arguments.output, done)


if __name__ == "__main__":
    try:
        main()
    except kboost.KboostError as error:
        sys.exit(str(error))
