"""The largest input that kboost accepts. docs/input.md states these."""

from kboost.model.errors import InputError

FILE_BYTES = 2 * 1024**3
UNPACKED_BYTES = 2 * 1024**3
NODES = 10_000_000
EDGES = 100_000_000
COLUMNS = 20_000
NESTING = 100  # levels of XML, JSON, GML or DOT
ARCHIVE_DEPTH = 3  # archives inside archives
# Of an amount or a setting. Variances need its square, summed over many people and cascades.
LARGEST_NUMBER = 1e100


def check_limit(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"There are {count:,} {what}, and kboost's limit is {most:,}.")


def check_size(nodes: int, edges: int = 0) -> None:
    check_limit(nodes, NODES, "nodes")
    check_limit(edges, EDGES, "edges")


def check_nesting(depth: int) -> None:
    if depth > NESTING:
        raise InputError(f"The file nests deeper than kboost's limit of {NESTING} levels.")
