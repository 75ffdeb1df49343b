"""What the last revision did to the visitor's work, on every page until it is dismissed."""

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.workspace import Workspace
from kboost.dashboard.widgets.text import plain


def show_notices(workspace: Workspace) -> None:
    if not (notices := workspace.scenario.notices):
        return
    first, *rest = map(plain, notices)
    lines = [f":blue[:material/update:] {first}", *(f"- {sentence}" for sentence in rest)]
    with st.container(horizontal=True, border=True, key="revision"):
        st.markdown("\n".join(lines), width="stretch")
        st.button("Dismiss", key="dismiss-revision", type="tertiary", on_click=_dismiss)


def _dismiss() -> None:
    state.replace(state.current().noting(()))
