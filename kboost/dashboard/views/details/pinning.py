"""Keeping an answer under a name, to compare it with later ones."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from kboost.dashboard.session import state
from kboost.model.errors import KboostError
from kboost.model.plan import PinnedPlan

LONGEST_NAME = 60


def pin_button(plan: PinnedPlan, on_pinned: Callable[[], object] | None = None) -> None:
    """The plan's own name is the one that is suggested."""
    # With a new key the box closes, and forgets what was typed.
    key = f"pin-{len(state.current().pinned)}"

    def pin() -> None:
        name = " ".join(st.session_state[f"{key}-name"].split()) or plan.name
        try:
            state.replace(state.current().pinning([replace(plan, name=name)]))
        except KboostError as error:
            state.refuse(error)
        else:
            if on_pinned:
                on_pinned()

    with (
        st.popover("Pin this plan", icon=":material/push_pin:", key=key),
        st.form(f"{key}-form", border=False, width=300),
    ):
        st.text_input(
            "Name of the plan", placeholder=plan.name, max_chars=LONGEST_NAME, key=f"{key}-name"
        )
        st.caption("The Budget page compares pinned plans, whatever you change later.")
        st.form_submit_button("Pin", type="primary", on_click=pin)
