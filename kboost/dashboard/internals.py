"""All that kboost takes from Streamlit beyond its documented interface.

Any release of Streamlit may move these parts. So each is looked up when it is used, and the
dashboard does without one that is gone. It then frees memory later, or a download takes a second
click, and no work is lost.
"""

import logging
import secrets
import threading
from collections.abc import Callable
from functools import cache, wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar
from weakref import WeakValueDictionary

import streamlit as st

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator as Container
else:
    Container = Any

P = ParamSpec("P")
T = TypeVar("T")

STAND_IN = "kboost-"  # begins the id of a session where Streamlit does not tell its own
DOWNLOAD_SECONDS = 30  # for a browser to begin fetching a file that it has asked for

logger = logging.getLogger(__name__)


class Session:
    """One browser's connection. It lives for as long as Streamlit keeps the session's state."""

    def __init__(self) -> None:
        self.id = _streamlits_session_id() or STAND_IN + secrets.token_hex(16)


_sessions: WeakValueDictionary[str, Session] = WeakValueDictionary()


def session_id() -> str:
    """Name the session whose script is running."""
    if "session" not in st.session_state:
        session = Session()
        _sessions[session.id] = st.session_state["session"] = session
    return st.session_state["session"].id


def is_connected(session: str) -> bool:
    """Say whether a session's browser is still there. In doubt, it is."""
    active = None if session.startswith(STAND_IN) else _is_active(session)
    return session in _sessions if active is None else active


def _if_available(use: Callable[P, T]) -> Callable[P, T | None]:
    """Let a function return None where Streamlit no longer has what it uses."""

    @wraps(use)
    def attempt(*arguments: P.args, **keywords: P.kwargs) -> T | None:
        try:
            return use(*arguments, **keywords)
        except (ImportError, AttributeError, TypeError) as error:
            _report_once(str(error))
            return None

    return attempt


@cache
def _report_once(cause: str) -> None:
    logger.warning("kboost does without a part of Streamlit %s: %s", st.__version__, cause)


@_if_available
def close_session(session: str) -> None:
    """End a session whose browser has gone, since its uploads and callbacks hold on to networks."""
    if (server := _server()) is not None:
        # Only the server's own loop may end a session.
        server.stopped.get_loop().call_soon_threadsafe(_end_session, server, session)


@_if_available
def release_upload(file_id: str) -> None:
    """Free a file that has been read. Streamlit would keep it for as long as the session."""
    context = _script_context()
    context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def held_download(make: Callable[[], bytes], name: str, mime: str) -> Callable[[], bytes]:
    """Wrap what makes a download's file, so that the file is still there when the browser comes.

    Streamlit deletes it at the end of the second run after it was made. That counts any visitor's
    runs, and a progress bar has several a second.
    """

    def make_and_hold() -> bytes:
        data = make()
        _hold_file(data, name, mime)
        return data

    return make_and_hold


@_if_available
def stop_address_look_ups() -> None:
    """Keep Streamlit from asking a web service for this computer's address.

    It does so when it meets a foreign origin, and the only setting that prevents it would also
    let every origin in.
    """
    network_tools: Any = import_module("streamlit.net_util")
    network_tools.get_external_ip = lambda: None


@_if_available
def _hold_file(data: bytes, name: str, mime: str) -> None:
    """Let a made-up session show the file for a while. Equal files get the same id."""
    files, holder = _server().media_file_mgr, STAND_IN + secrets.token_hex(16)
    kind = import_module("streamlit.runtime.media_file_storage").MediaFileKind.DOWNLOADABLE
    release = threading.Timer(DOWNLOAD_SECONDS, files.clear_session_refs, [holder])
    release.daemon = True
    with files._lock:
        file_id = files._storage.load_and_get_id(data, mime, kind, name)
        files._files_by_session_and_coord[holder] = {name: file_id}
    release.start()


@_if_available
def _streamlits_session_id() -> str:
    return _script_context().session_id


@_if_available
def _is_active(session: str) -> bool:
    server = _server()
    return server is not None and server.is_active_session(session)


@_if_available
def _end_session(server: Any, session: str) -> None:
    if server.is_active_session(session):
        return
    try:
        # The server's loop keeps the last session that it served, so that one must be emptied.
        if (found := server._session_mgr.get_session_info(session)) is not None:
            found.session._session_state = import_module("streamlit.runtime.state").SessionState()
            found.session._fragment_storage.clear()
    finally:
        server.close_session(session)


def _script_context() -> Any:
    return import_module("streamlit.runtime.scriptrunner").get_script_run_ctx()


def _server() -> Any:
    runtime = import_module("streamlit.runtime")
    return runtime.get_instance() if runtime.exists() else None
