"""The browser's address bar. The frame owns the keys in `links`, and a page may own others."""

from typing import Any

import streamlit as st

from kboost.dashboard import internals
from kboost.dashboard.session import links, tab
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.web import web_source


def take_from_address(key: str) -> str | None:
    """Return what the link that opened this page says for `key`, once, and from then on None."""
    this = tab.this_tab()
    if key in this.keys_taken:
        return None
    this.keys_taken.add(key)
    return this.link.get(key)


def keep_in_address(**query: object) -> None:
    """Show these keys in the address, on every run of the page. None removes a key.

    `st.query_params` would add to the history at each change, and so trap the Back button.
    """
    texts = {key: None if value is None else str(value) for key, value in query.items()}
    _run_script("address", f"address-{'-'.join(query)}", {"query": texts})


def keep_scenario_in_address(scenario: OpenScenario, *, shows_network: bool) -> None:
    """Let the address say what a link may say about the scenario."""
    query = links.to_query(scenario, shows_network=shows_network)
    keep_in_address(**dict.fromkeys((*links.KEYS, links.PRIVATE, links.SHARED)) | query)


def find_workspace(page: str) -> None:
    """Ask the browser whether this tab has had a workspace, before a page draws anything."""

    def resume(answer: Any) -> None:
        if answer:
            tab.resume(answer["key"], opened_link=answer["openedLink"], query=answer["query"])

    this = tab.this_tab()
    this.enter(page)
    data = {"key": tab.workspace().key, "mayResume": this.may_resume, "waiting": this.waiting}
    answer = _run_script(
        "resume",
        "resume",
        data,
        on_earlier_change=lambda: resume(st.session_state["resume"].get("earlier")),
    ).get("earlier")
    if answer and this.may_resume:  # in a session's first run, Streamlit calls no callback
        resume(answer)
        st.rerun()
    if this.waiting:
        st.stop()


def hold_links_for_edits() -> None:
    """Have the browser leave a page only after what was typed on it has arrived."""
    _run_script("hold_links", "hold-links", {})


def _run_script(name: str, key: str, data: dict[str, Any], **callbacks: Any) -> Any:
    """Send a script its data, numbered so that it runs again and can tell which is the latest."""
    number = st.session_state.get("messages-sent", 0) + 1
    st.session_state["messages-sent"] = number
    numbered = data | {"session": internals.session_id(), "number": number}
    with st.container(key=f"unseen-{key}"):
        component = st.components.v2.component(f"kboost_{name}", js=web_source(f"{name}.js"))
        return component(key=key, data=numbered, **callbacks)
