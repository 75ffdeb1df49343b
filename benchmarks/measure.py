"""What the benchmarks share: timing, peak memory, and a table of targets."""

import argparse
import multiprocessing
import os
import platform
import resource
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.networks import MissingData

THREADS = 2


class Row(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool | None = None  # None where there is no target


def timed(call: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, float]:
    started = time.perf_counter()
    return call(*arguments, **options), time.perf_counter() - started


def peak_gigabytes() -> float:
    if sys.platform == "linux":  # there, getrusage would count the parent's memory too
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9


def in_fresh_process(function: Callable[..., Any], *arguments: Any) -> Any:
    """So that its peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def print_table(rows: Iterable[Row]) -> bool:
    """Print Markdown as the rows come. True if every target is met."""
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| work | target | measured | met |\n|---|---|---|---|")
    verdicts = []
    for row in rows:
        verdict = "" if row.met is None else "yes" if row.met else "**no**"
        print(f"| {row.work} | {row.target} | {row.measured} | {verdict} |", flush=True)
        verdicts.append(row.met is None or row.met)
    return all(verdicts)


def run_parts(description: str, *parts: Callable[[], Iterator[Row]]) -> None:
    """Run those that the command line names, or all, and exit with 1 if a target is missed."""
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of: {', '.join(by_name)}")
    names = parser.parse_args().parts or list(by_name)
    if unknown := set(names) - set(by_name):
        parser.error(f"unknown part {unknown.pop()!r}")

    def rows() -> Iterator[Row]:
        for name in names:
            try:
                yield from by_name[name]()
            except MissingData as missing:
                print(f"Skipped {name}: {missing}.", file=sys.stderr)

    sys.exit(not print_table(rows()))
