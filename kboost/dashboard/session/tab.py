"""Which workspace belongs to this browser tab, and the clock that releases those of closed tabs."""

import logging
import threading
import time
from dataclasses import dataclass, field
from urllib.parse import parse_qsl

import streamlit as st

from kboost.dashboard import internals
from kboost.dashboard.session import compiling, links, memory, start_up
from kboost.dashboard.session.environment import whole_number_in
from kboost.dashboard.session.store import KEEP_SECONDS, MEMORY_MB, WorkspaceStore
from kboost.dashboard.session.workspace import Workspace

SWEEP_SECONDS = 2
NOT_CARRIED = (
    "This link was copied while a network of the sender's own was open, and a link never carries "
    "one. Ask them for a scenario file, or for the link that “Share a copy” gives."
)

logger = logging.getLogger(__name__)
_stores: list[WorkspaceStore] = []
_starting = threading.Lock()


@dataclass
class Tab:
    """It names the workspace and does not hold it, since Streamlit keeps closed tabs for long."""

    link: dict[str, str]  # the keys of the address that opened it
    keys_taken: set[str] = field(default_factory=set)  # those that the page has used
    key: str | None = None  # of its workspace
    may_resume: bool = True  # the browser has yet to name a workspace that it remembers
    page: str | None = None

    @property
    def waiting(self) -> bool:
        """Whether there is nothing to show until the browser has said which workspace it had."""
        return self.may_resume and links.PRIVATE in self.link

    def enter(self, page: str) -> None:
        """Note the page that is running. A link speaks only to the page that it opened."""
        if self.page not in (None, page):
            self.link = {}
        self.page = page


def this_tab() -> Tab:
    if "tab" not in st.session_state:
        st.session_state["tab"] = Tab(st.query_params.to_dict())
    return st.session_state["tab"]


def workspace() -> Workspace:
    tab, session = this_tab(), internals.session_id()
    found = None if tab.key is None else store().claim(tab.key, session)
    if found is None:
        found = store().add(_workspace_for(tab.link), session)
        found.replaces_expired |= tab.key is not None
    tab.key = found.key
    return found


def resume(key: str | None, *, opened_link: bool, query: str | None) -> None:
    """Go back to the workspace that the browser remembers for this tab, if there is one.

    `opened_link` says that the address is one that the visitor has just opened, and so is to
    be followed. After a dropped connection, `query` is the address as it last stood.
    """
    tab, fresh = this_tab(), workspace()
    if not tab.may_resume or key == fresh.key:
        return
    tab.may_resume = False
    earlier = None if key is None else store().claim(key, internals.session_id())
    if earlier is not None:
        if opened_link and tab.link:
            _follow_link(earlier, fresh)
        else:
            tab.link = {}
        store().discard(fresh.key)
        tab.key, tab.keys_taken = earlier.key, set()
    elif opened_link:
        if links.PRIVATE in tab.link and fresh.change is None:
            fresh.message = NOT_CARRIED
    else:
        if query is not None:
            store().discard(fresh.key)
            tab.key, tab.link, tab.keys_taken = None, dict(parse_qsl(query)), set()
        workspace().replaces_expired = True


def _workspace_for(link: dict[str, str]) -> Workspace:
    compiling.start()
    if links.SHARED not in link:
        return start_up.first_workspace(link)
    if (shared := store().shared(link[links.SHARED])) is None:
        found = start_up.first_workspace(link)
        found.replaces_expired = True
    else:
        found = Workspace(shared)
    return found


def _follow_link(earlier: Workspace, fresh: Workspace) -> None:
    """Make a used tab show what a new one does for the same link. Its other work stays."""
    private = links.PRIVATE in this_tab().link
    keeps_scenario = private or fresh.replaces_expired
    earlier.open_link(earlier.scenario if keeps_scenario else fresh.scenario)
    if not keeps_scenario:
        earlier.change = fresh.change
    earlier.page, earlier.message = fresh.page, fresh.message
    earlier.replaces_expired = fresh.replaces_expired
    if private and earlier.scenario.sample is not None:
        earlier.message = NOT_CARRIED


def store() -> WorkspaceStore:
    """The server's one store. The first call starts its clock."""
    with _starting:
        if not _stores:
            keep = whole_number_in("KBOOST_KEEP_SECONDS", KEEP_SECONDS)
            cap = whole_number_in("KBOOST_MEMORY_MB", MEMORY_MB) * 2**20
            tabs = (internals.is_connected, internals.close_session)
            _stores.append(WorkspaceStore(*tabs, keep_seconds=keep, max_bytes=cap))
            threading.Thread(target=_keep_sweeping, name="kboost-sweep", daemon=True).start()
    return _stores[0]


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
