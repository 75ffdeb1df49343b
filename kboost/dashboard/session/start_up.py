"""A visitor's first scenario."""

import os
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from kboost.dashboard.session import links, loading
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Change, Workspace
from kboost.io.samples import SAMPLES


def first_workspace(address: Mapping[str, str]) -> Workspace:
    """A workspace with the scenario in the address, or else the one to start with."""
    query = {key: address[key] for key in links.KEYS if key in address}
    source = None if query else os.environ.get("KBOOST_OPEN")
    if source in SAMPLES:
        query, source = {"sample": source}, None
    scenario, faults = links.from_query(query)
    workspace = Workspace(scenario)
    if faults:
        workspace.message = f"Part of this link was ignored. {' '.join(faults)}"
    if source:
        path = Path(source)
        workspace.change = Change(f"Opening {path.name}", lambda job: _open(path), first=True)
    return workspace


def _open(path: Path) -> OpenScenario:
    return _read(path, path.stat().st_mtime if path.exists() else 0)


@lru_cache(maxsize=1)
def _read(path: Path, modified: float) -> OpenScenario:
    """Every visitor and every reload starts from this file, so it is read once."""
    return loading.open_path(path)
