"""The sample networks, which are ordinary files in sample_graphs/."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from kboost.io.importer import import_network
from kboost.model.checks import one_of
from kboost.model.ingest.options import ReadOptions
from kboost.model.network import Network
from kboost.model.settings import Settings

DEFAULT_SAMPLE, SAMPLE_WITH_HISTORY = "scale-free", "company"


@dataclass(frozen=True)
class Sample:
    name: str
    title: str
    shows: str  # one line
    credit: str
    seeds: tuple[str, ...]
    k: int
    edge_file: str | None = None  # by default, named after the sample
    node_file: str | None = None
    log_file: str | None = None  # these two are a history to fit
    offers_file: str | None = None
    plan: Mapping[str, Any] = field(default_factory=dict)  # further settings, for a plan in money

    @property
    def path(self) -> Path:
        return app_folder() / "sample_graphs" / (self.edge_file or f"{self.name}.csv")

    @property
    def node_path(self) -> Path | None:
        return self.path.with_name(self.node_file) if self.node_file else None

    def settings(self) -> Settings:
        """Settings that suit the sample."""
        return Settings(seeds=self.seeds, k=self.k, **self.plan)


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
    """The sample's network. `SAMPLES[name]` has settings that suit it."""
    sample = SAMPLES[one_of(name, "sample", SAMPLES)]
    network = import_network(sample.path, ReadOptions(name=name), nodes=sample.node_path)
    return replace(network, notes=(f"{sample.title}. {sample.credit}", *network.notes))
