"""What the benchmarks share: the data folder, peak memory, and a table of targets."""

import multiprocessing
import os
import platform
import resource
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple


class Row(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool | None = None  # None where there is no target


def digg_folder() -> Path | None:
    folder = Path(os.environ.get("KBOOST_DATA", ""), "digg")
    if folder.is_dir():
        return folder
    print("Digg is skipped: KBOOST_DATA does not name the data folder.", file=sys.stderr)
    return None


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
