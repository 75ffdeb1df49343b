"""Which workspace belongs to this browser tab, and the clock that releases those of closed tabs."""

import logging
import threading
import time
from dataclasses import dataclass, field

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state import SessionState

from kboost.dashboard.session import links, memory, start_up
from kboost.dashboard.session.environment import whole_number_in
from kboost.dashboard.session.store import KEEP_SECONDS, MEMORY_MB, WorkspaceStore
from kboost.dashboard.session.workspace import Workspace

SWEEP_SECONDS = 2

logger = logging.getLogger(__name__)
_stores: list[WorkspaceStore] = []
_starting = threading.Lock()


@dataclass
class Tab:
    """It names the workspace and does not hold it, since Streamlit keeps closed tabs for long."""

    key: str | None  # of its workspace
    may_resume: bool  # its address had no key, but the browser may remember one
    has_link: bool  # its address named a sample's scenario
    address_keys_taken: set[str] = field(default_factory=set)


def this_tab() -> Tab:
    if "tab" not in st.session_state:
        key = st.query_params.get(links.WORKSPACE)
        has_link = any(name in st.query_params for name in links.KEYS)
        st.session_state["tab"] = Tab(key, key is None, has_link)
    return st.session_state["tab"]


def workspace() -> Workspace:
    tab = this_tab()
    found = None if tab.key is None else store().claim(tab.key, tab_id())
    if found is None:
        found = store().add(start_up.first_workspace(st.query_params), tab_id())
        if tab.key is not None:
            found.replaces_expired, tab.may_resume = True, False
    tab.key = found.key
    return found


def resume(key: str, *, reloaded: bool) -> None:
    """Go back to the workspace that the browser remembers for this tab. A link still counts."""
    tab, fresh = this_tab(), workspace()
    if not tab.may_resume or key == fresh.key:
        return
    tab.may_resume = False
    if (earlier := store().claim(key, tab_id())) is None:
        fresh.replaces_expired = reloaded
        return
    same = reloaded and links.to_query(fresh.scenario) == links.to_query(earlier.scenario)
    if tab.has_link and not same:
        same_network = fresh.scenario.network is earlier.scenario.network
        earlier.replace(fresh.scenario.pinning(earlier.scenario.pinned if same_network else ()))
        earlier.page, earlier.message = fresh.page, fresh.message
    store().discard(fresh.key)
    tab.key, tab.address_keys_taken = earlier.key, set()


def tab_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def store() -> WorkspaceStore:
    """The server's one store. The first call starts its clock."""
    with _starting:
        if not _stores:
            keep = whole_number_in("KBOOST_KEEP_SECONDS", KEEP_SECONDS)
            cap = whole_number_in("KBOOST_MEMORY_MB", MEMORY_MB) * 2**20
            _stores.append(WorkspaceStore(_is_connected, _close, keep_seconds=keep, max_bytes=cap))
            threading.Thread(target=_keep_sweeping, name="kboost-sweep", daemon=True).start()
    return _stores[0]


def _is_connected(tab: str) -> bool:
    return runtime.exists() and runtime.get_instance().is_active_session(tab)


def _close(tab: str) -> None:
    """A session's uploads and callbacks hold on to networks. Only the server's loop may end it."""
    if runtime.exists():
        server = runtime.get_instance()
        loop = server.stopped.get_loop()  # type: ignore[attr-defined]
        loop.call_soon_threadsafe(_end_session, server, tab)


def _end_session(server: runtime.Runtime, tab: str) -> None:
    if server.is_active_session(tab):
        return
    try:
        # The server's loop keeps the last session that it served, so that one must be emptied.
        if (found := server._session_mgr.get_session_info(tab)) is not None:
            found.session._session_state = SessionState()
            found.session._fragment_storage.clear()
    finally:
        server.close_session(tab)


def _keep_sweeping() -> None:
    memory.keep_little_freed_memory()
    released = False
    while True:
        time.sleep(SWEEP_SECONDS)
        if released:  # a round later, when cancelled jobs and closed sessions have let go
            memory.return_freed_memory()
        try:
            released = store().sweep()
        except Exception:
            logger.exception("Expired workspaces could not be released")
