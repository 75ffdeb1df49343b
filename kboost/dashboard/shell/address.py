"""The browser's address bar. The frame owns the keys in `links`, and a page may own others."""

from typing import Any

import streamlit as st

from kboost.dashboard.session import links, tab
from kboost.dashboard.session.workspace import Workspace
from kboost.dashboard.widgets.web import web_source


def take_from_address(key: str) -> str | None:
    """What the link that opened this tab says for `key`. It is given once, and then None."""
    taken = tab.this_tab().address_keys_taken
    if key in taken:
        return None
    taken.add(key)
    return st.query_params.get(key)


def keep_in_address(**query: object) -> None:
    """Show these keys in the address, on every run of the page. None removes a key.

    `st.query_params` would add to the history at each change, and so trap the Back button.
    """
    texts = {key: None if value is None else str(value) for key, value in query.items()}
    _run_script("address", f"address-{'-'.join(query)}", {"query": texts})


def keep_workspace(workspace: Workspace) -> None:
    """Let a reload find the workspace. A sample's address gets passed on, and so has no key."""

    def resume() -> None:
        if earlier := st.session_state["resume"].get("earlier"):
            tab.resume(str(earlier["key"]), reloaded=bool(earlier["reloaded"]))

    query = links.to_query(workspace.scenario) or {links.WORKSPACE: workspace.key}
    keep_in_address(**dict.fromkeys((*links.KEYS, links.WORKSPACE)) | query)
    data = {"key": workspace.key, "mayResume": tab.this_tab().may_resume}
    _run_script("resume", "resume", data, on_earlier_change=resume)


def _run_script(name: str, key: str, data: dict[str, Any], **callbacks: Any) -> None:
    runs = st.session_state["runs"] = st.session_state.get("runs", 0) + 1  # so that it runs again
    with st.container(key=f"unseen-{key}"):
        component = st.components.v2.component(f"kboost_{name}", js=web_source(f"{name}.js"))
        component(key=key, data=data | {"run": runs}, **callbacks)
