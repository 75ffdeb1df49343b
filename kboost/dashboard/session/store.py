"""Every visitor's workspace, released by the clock and under a cap on memory. No Streamlit here."""

import secrets
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Workspace, data_sizes
from kboost.model.errors import InputError

KEEP_SECONDS = 15 * 60
MEMORY_MB = 4096
RELOAD_SECONDS = 20  # a tab that is away for longer has been closed


@dataclass
class _Lease:
    workspace: Workspace
    tab: str  # the one that uses it, or last did
    seen: float  # when that tab was last connected


@dataclass(frozen=True)
class _Share:
    key: str  # of the link, which is never that of a workspace
    scenario: OpenScenario


class WorkspaceStore:
    """Workspaces by key. A tab is a browser's connection, and has a workspace to itself.

    `is_connected` says whether a tab is still there, and `close_tab` frees what the server holds
    for one that is not. Nothing expires unless `sweep` is called.
    """

    def __init__(
        self,
        is_connected: Callable[[str], bool],
        close_tab: Callable[[str], object],
        *,
        keep_seconds: float = KEEP_SECONDS,
        max_bytes: int = MEMORY_MB * 2**20,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.keep_seconds, self.max_bytes = keep_seconds, max_bytes
        self._is_connected, self._close_tab, self._clock = is_connected, close_tab, clock
        self._leases: dict[str, _Lease] = {}
        self._tabs: dict[str, float] = {}  # when each was last connected
        self._shares: dict[str, _Share] = {}  # by the key of the workspace that shares
        self._lock = threading.RLock()

    def add(self, workspace: Workspace, tab: str) -> Workspace:
        with self._lock:
            self._tabs[tab] = now = self._clock()
            self._leases[workspace.key] = _Lease(workspace, tab, now)
        return workspace

    def claim(self, key: str, tab: str) -> Workspace | None:
        """The workspace with this key, or a copy if another tab is using it. None if expired."""
        with self._lock:
            if (lease := self._leases.get(key)) is None:
                return None
            taken = lease.tab != tab and self._is_connected(lease.tab)
            return self.add(lease.workspace.copy() if taken else lease.workspace, tab)

    def share(self, owner: str, scenario: OpenScenario) -> None:
        """Keep a scenario for others to open, for as long as the owner's workspace lasts."""
        with self._lock:
            self._shares[owner] = _Share(secrets.token_urlsafe(16), scenario)

    def stop_sharing(self, owner: str) -> None:
        with self._lock:
            self._shares.pop(owner, None)

    def sharing_key(self, owner: str) -> str | None:
        share = self._shares.get(owner)
        return share.key if share else None

    def shared(self, key: str) -> OpenScenario | None:
        with self._lock:
            return next((s.scenario for s in self._shares.values() if s.key == key), None)

    def discard(self, key: str) -> None:
        with self._lock:
            self.stop_sharing(key)
            if (lease := self._leases.pop(key, None)) is not None:
                lease.workspace.board.clear()

    def require_room(self, scenario: OpenScenario) -> None:
        """Refuse a network that could only be kept by taking one away from an open tab."""
        with self._lock:
            in_use = [each for each in self._leases.values() if self._is_connected(each.tab)]
        held = [kept for lease in in_use for kept in lease.workspace.scenarios()]
        if sum(data_sizes([*held, scenario]).values()) > self.max_bytes:
            raise InputError(
                "There is no room for this network: all open tabs together may hold "
                f"{self.max_bytes / 2**20:,.0f} MB. Close a tab that has a large network, or start "
                "the dashboard with a larger KBOOST_MEMORY_MB."
            )

    def sweep(self) -> bool:
        """Release what has expired or exceeds the cap, and say whether there was any."""
        with self._lock:
            now, before = self._clock(), (len(self._tabs), len(self._leases))
            self._tabs |= {tab: now for tab in self._tabs if self._is_connected(tab)}
            for tab, seen in list(self._tabs.items()):
                if now - seen > min(RELOAD_SECONDS, self.keep_seconds):
                    del self._tabs[tab]
                    self._close_tab(tab)
            for key, lease in list(self._leases.items()):
                lease.seen = self._tabs.get(lease.tab, lease.seen)
                if now - lease.seen > self.keep_seconds:
                    self.discard(key)
                elif lease.tab not in self._tabs:
                    lease.workspace.board.drop_running()
            return self._keep_to_cap() or before != (len(self._tabs), len(self._leases))

    def held_bytes(self) -> int:
        with self._lock:
            shared = [Workspace(share.scenario) for share in self._shares.values()]
            return _bytes_of([*shared, *(lease.workspace for lease in self._leases.values())])

    def _keep_to_cap(self) -> bool:
        """Earlier results go first, since they can be computed again. Then closed tabs' work."""
        if (held := self.held_bytes()) <= self.max_bytes:
            return False
        for lease in self._leases.values():
            lease.workspace.board.drop_earlier()
        for lease in sorted(self._leases.values(), key=lambda lease: lease.seen):
            if not self._is_connected(lease.tab) and self.held_bytes() > self.max_bytes:
                self.discard(lease.workspace.key)
        return self.held_bytes() < held


def _bytes_of(workspaces: Iterable[Workspace]) -> int:
    data: dict[int, int] = {}  # workspaces can share a network
    results = 0
    for workspace in workspaces:
        data |= data_sizes(workspace.scenarios())
        results += workspace.result_bytes()
    return sum(data.values()) + results
