"""The sample networks, which are ordinary files in sample_graphs/."""

import json
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from kboost.io.importer import import_network
from kboost.model.checks import one_of
from kboost.model.ingest.options import ReadOptions
from kboost.model.network import Network

DEFAULT_SAMPLE = "scale-free"


@dataclass(frozen=True)
class Sample:
    name: str
    title: str
    shows: str  # one line
    credit: str
    seeds: tuple[str, ...]
    k: int

    @property
    def path(self) -> Path:
        return app_folder() / "sample_graphs" / f"{self.name}.csv"


def app_folder() -> Path:
    """The folder that holds app.py, pages/ and sample_graphs/, installed or in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "_app" if (package / "_app").is_dir() else package.parent


def _read_index() -> dict[str, Sample]:
    index = json.loads((app_folder() / "sample_graphs" / "index.json").read_text("utf-8"))
    return {
        name: Sample(name=name, **entry | {"seeds": tuple(entry["seeds"])})
        for name, entry in index.items()
    }


SAMPLES = _read_index()


@cache
def load_sample(name: str) -> Network:
    """The sample's network. `SAMPLES[name]` has seeds and a k that suit it."""
    sample = SAMPLES[one_of(name, "sample", SAMPLES)]
    network = import_network(sample.path, ReadOptions(name=name))
    return replace(network, notes=(f"{sample.title}. {sample.credit}", *network.notes))
