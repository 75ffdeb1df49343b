"""A visitor's first scenario."""

import os
from functools import lru_cache
from pathlib import Path

import streamlit as st

from kboost.dashboard.session import compiling, links, loading, state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.io.samples import SAMPLES


def welcome() -> None:
    """Give a new visitor the scenario in the address, or else the one to start with."""
    if "visitor" in st.session_state:
        return
    compiling.start()
    query = {key: st.query_params[key] for key in links.KEYS if key in st.query_params}
    source = None if query else os.environ.get("KBOOST_OPEN")
    if source in SAMPLES:
        query, source = {"sample": source}, None
    scenario, faults = links.from_query(query)
    visitor = st.session_state["visitor"] = state.Visitor(scenario)
    if faults:
        visitor.message = f"Part of this link was ignored. {' '.join(faults)}"
    if source:
        path = Path(source)
        visitor.change = state.Change(f"Opening {path.name}", lambda job: _open(path), first=True)


def _open(path: Path) -> OpenScenario:
    return _read(path, path.stat().st_mtime if path.exists() else 0)


@lru_cache(maxsize=1)
def _read(path: Path, modified: float) -> OpenScenario:
    """Every visitor and every reload starts from this file, so it is read once."""
    return loading.open_path(path)
