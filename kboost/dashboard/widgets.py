"""Widgets that show and change the shared scenario."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from kboost.dashboard import state
from kboost.model.errors import KboostError


def mirror(
    widget: Callable[..., Any],
    label: str,
    value: Any,
    on_change: Callable[[Any], object],
    *,
    key: str,
    **options: Any,
) -> None:
    """A widget that always shows `value`, and hands what the user enters to `on_change`."""

    def changed() -> None:
        try:
            on_change(st.session_state[key])
        except KboostError as error:
            state.refuse(error)

    # Writing an equal value would wipe out what the user is typing.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    widget(label, key=key, on_change=changed, **options)


def setting(widget: Callable[..., Any], label: str, name: str, **options: Any) -> None:
    """A widget for the field of `Settings` called `name`."""
    value = getattr(state.current().settings, name)
    mirror(widget, label, value, lambda new: state.update(**{name: new}), key=name, **options)
