"""The browser's address bar. The frame owns `links.KEYS`, and a page may own further keys."""

import streamlit as st

from kboost.dashboard.widgets.graph_view import WEB_FOLDER


def take_from_address(key: str) -> str | None:
    """What the link that opened this tab says for `key`. It is given once, and then None."""
    taken = st.session_state.setdefault("address-keys-taken", set())
    if key in taken:
        return None
    taken.add(key)
    return st.query_params.get(key)


def keep_in_address(**query: object) -> None:
    """Show these keys in the address, on every run of the page. None removes a key.

    `st.query_params` would add to the history at each change, and so trap the Back button.
    """
    runs = st.session_state["runs"] = st.session_state.get("runs", 0) + 1  # so that it runs again
    script = (WEB_FOLDER / "address.js").read_text(encoding="utf-8")
    texts = {key: None if value is None else str(value) for key, value in query.items()}
    name = "-".join(query)
    with st.container(key=f"unseen-{name}"):
        st.components.v2.component("kboost_address", js=script)(
            key=f"address-{name}", data={"query": texts, "run": runs}
        )
