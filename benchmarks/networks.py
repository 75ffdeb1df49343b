"""The published networks that benchmarks share, from the folder that KBOOST_DATA names."""

import os
from functools import cache
from pathlib import Path

import numpy as np

import kboost

FILES = {
    "email-Eu-core": "email-Eu-core.txt.gz",
    "Wiki-Vote": "Wiki-Vote.txt",
    "Facebook": "facebook_combined.txt",
    "Slashdot": "soc-Slashdot0902.txt.gz",
}


class MissingData(Exception):
    """Skips the part of a benchmark that needs it."""


def data_file(name: str) -> Path:
    if not (path := Path(os.environ.get("KBOOST_DATA", ""), name)).exists():
        raise MissingData(f"{name} is not in the folder that KBOOST_DATA names")
    return path


@cache
def published(name: str) -> kboost.Network:
    options = {"directed": False} if name == "Facebook" else {}
    return kboost.read_network(data_file(f"networks/{FILES[name]}"), **options)


@cache
def digg() -> tuple[kboost.Network, dict[str, list[str]]]:
    """The network, and its lists of seeds by their files' names."""
    lists = ("seeds50.txt", "seeds500_random.txt")
    seeds = {name: data_file(f"digg/{name}").read_text().split() for name in lists}
    return kboost.read_network(data_file("digg/graph_ic_nm.inf")), seeds


def best_connected(network: kboost.Network, count: int = 10) -> list[str]:
    return network.labels_of(np.argsort(-np.diff(network.indptr), kind="stable")[:count])
