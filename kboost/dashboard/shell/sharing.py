"""Handing a network of one's own to other visitors, which no copied address does."""

import streamlit as st

from kboost.dashboard.session import links, tab
from kboost.dashboard.session.scenario import OpenScenario


def show_sharing(scenario: OpenScenario) -> None:
    """Offer a link to a copy of the scenario, or show the link that is in force."""
    store, owner = tab.store(), tab.workspace().key
    key = store.sharing_key(owner)
    if key is None:
        st.button(
            "Share a copy",
            icon=":material/link:",
            on_click=store.share,
            args=(owner, scenario),
            help="Makes a link to this network, its files and its settings as they are now. "
            "Your other networks and your later changes are not shared.",
            width="stretch",
        )
        return
    st.caption("Anyone who has this link and can reach this dashboard gets a copy of their own:")
    page = (st.context.url or "").partition("?")[0]
    st.code(f"{page}?{links.SHARED}={key}", language=None, wrap_lines=True)
    st.button("Stop sharing", on_click=store.stop_sharing, args=(owner,), width="stretch")
