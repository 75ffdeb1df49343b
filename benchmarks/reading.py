"""Time and peak memory of reading large edge lists: `python benchmarks/reading.py`.

Each file is read by a fresh process. "With start-up" adds importing kboost, and "CPU" is the
processor time of that, which tells more on a busy machine. The exit status is 1
if a target is missed.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

SECONDS_PER_MILLION = 2.0
MAX_GIGABYTES = 3.0  # up to ten million edges
SPELLINGS = ("numbers", "names", "quoted", "decimal commas")

READER = """
import json, resource, sys, time
launch = time.perf_counter()
from kboost import read_network
start = time.perf_counter()
network = read_network(sys.argv[1])
stop = time.perf_counter()
if sys.platform == "linux":  # there, getrusage would count the parent's memory too
    peak = 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
else:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(json.dumps([network.m, stop - start, stop - launch, time.process_time(), peak / 1e9]))
"""


def write_edges(path: Path, edges: int, spelling: str) -> int:
    """Random edges in random order, ten for each node. Returns how many are distinct."""
    random = np.random.default_rng(0)
    nodes = edges // 10
    sources, targets = random.integers(0, nodes, (2, edges))
    columns = {"source": pa.array(sources), "target": pa.array(targets)}
    if spelling != "numbers":
        columns = {
            name: pc.binary_join_element_wise("user", ids.cast(pa.string()), "_")
            for name, ids in columns.items()
        }
    columns["p"] = pa.array(random.random(edges).round(6))
    if spelling == "decimal commas":
        columns["p"] = pc.replace_substring(columns["p"].cast(pa.string()), ".", ",")
    options = pyarrow.csv.WriteOptions(
        include_header=spelling != "numbers",
        delimiter={"numbers": " ", "decimal commas": ";"}.get(spelling, ","),
        quoting_style="needed" if spelling == "quoted" else "none",
    )
    pyarrow.csv.write_csv(pa.table(columns), path, options)
    pairs = np.sort((sources * nodes + targets)[sources != targets])
    return 1 + np.count_nonzero(np.diff(pairs))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--millions", type=int, nargs="+", default=[1, 10])
    parser.add_argument("--spellings", nargs="+", choices=SPELLINGS, default=SPELLINGS)
    arguments = parser.parse_args()
    missed = False
    print("| edges | spelling | file | reading | with start-up | CPU | peak memory | target |")
    print("|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.txt"
        for millions in arguments.millions:
            for spelling in arguments.spellings:
                distinct = write_edges(path, millions * 10**6, spelling)
                output = subprocess.check_output([sys.executable, "-c", READER, path])
                edges, seconds, whole, cpu, gigabytes = json.loads(output)
                if edges != distinct:
                    raise SystemExit(f"Read {edges:,} edges instead of {distinct:,}.")
                met = seconds <= SECONDS_PER_MILLION * millions
                met &= gigabytes <= MAX_GIGABYTES * max(1, millions / 10)
                missed |= not met
                print(
                    f"| {millions}M | {spelling} | {path.stat().st_size / 1e6:.0f} MB "
                    f"| {seconds:.2f} s | {whole:.2f} s | {cpu:.2f} s "
                    f"| {gigabytes:.2f} GB | {'met' if met else 'missed'} |",
                    flush=True,
                )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
