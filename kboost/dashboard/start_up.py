"""A visitor's first scenario, and compiling the kernels while the first page loads."""

import logging
import os
import threading
import time
from functools import cache, lru_cache
from pathlib import Path

import streamlit as st

from kboost.dashboard import links, loading, state
from kboost.dashboard.scenario import Scenario
from kboost.io.samples import SAMPLES

NOTICE_AFTER_SECONDS = 2.5  # loading kernels that are already compiled takes less

logger = logging.getLogger(__name__)


def welcome() -> None:
    """Give a new visitor the scenario in the address, or else the one to start with."""
    if "visitor" in st.session_state:
        return
    _compiling()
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


def show_compiling_notice() -> None:
    thread, began = _compiling()

    @st.fragment(run_every=1)
    def notice() -> None:
        if not thread.is_alive():
            if shown:
                shown.clear()
                st.rerun()
        elif time.monotonic() - began > NOTICE_AFTER_SECONDS:
            shown.append(True)
            st.info(
                "kboost is compiling its engine for this computer. This happens once, and takes "
                "up to a minute.",
                icon=":material/build:",
            )

    shown: list[bool] = []
    if thread.is_alive():
        notice()


def _open(path: Path) -> Scenario:
    return _read(path, path.stat().st_mtime if path.exists() else 0)


@lru_cache(maxsize=1)
def _read(path: Path, modified: float) -> Scenario:
    """Every visitor and every reload starts from this file, so it is read once."""
    return loading.open_path(path)


@cache
def _compiling() -> tuple[threading.Thread, float]:
    thread = threading.Thread(target=_warm_up, name="kboost-warm-up", daemon=True)
    thread.start()
    return thread, time.monotonic()


def _warm_up() -> None:
    try:
        from kboost.methods.warm_up import warm_up

        warm_up()
    except Exception as error:  # each kernel still compiles when it is first needed
        logger.warning("The kernels could not be compiled in advance: %s", error)
