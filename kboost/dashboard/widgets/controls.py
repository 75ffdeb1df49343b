"""Widgets that show and change the shared scenario, and columns that wrap."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from kboost.dashboard.internals import Container, release_upload
from kboost.dashboard.session import state
from kboost.io.recipe import Upload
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
    """A widget that always shows `value`, and hands what the user enters to `on_change`.

    When the value changes from elsewhere, or the choices or the network do, a new widget takes the
    old one's place. Otherwise a message that the browser sent a moment earlier would look like the
    user changing it back, or would name a choice that no longer exists.

    Text that the user has just entered is respelled in place instead, as "3100" becomes "3,100".
    A field that has the cursor would stay on the screen beside its successor.
    """
    held = st.session_state
    turn, built_for = held.get(f"{key}-turn", 0), (_network_key(), _choices(options))
    differs = held.get(f"{key}-{turn}", value) != value
    is_outdated = held.get(f"{key}-for", built_for) != built_for
    was_typed = held.pop(f"{key}-entered", False) and widget.__name__ == "text_input"
    if differs and was_typed and not is_outdated:
        held[f"{key}-{turn}"] = value
        value = ""  # Streamlit warns if a widget gets a default as well
    elif differs or is_outdated:
        turn = held[f"{key}-turn"] = turn + 1
    held[f"{key}-for"] = built_for
    # As the default, and not through the session state: that is sent once, and a browser that
    # misses it would report the widget's own default as the user's choice.
    if widget.__name__ in ("radio", "selectbox"):
        options["index"] = None if value is None else list(options["options"]).index(value)
    elif widget.__name__ in ("multiselect", "pills", "segmented_control"):
        options["default"] = value
    else:
        options["value"] = value

    def changed() -> None:
        try:
            if held.get(f"{key}-turn", 0) == turn and _network_key() == built_for[0]:
                held[f"{key}-entered"] = True
                on_change(held[f"{key}-{turn}"])
        except KboostError as error:
            state.refuse(error)

    widget(label, key=f"{key}-{turn}", on_change=changed, **options)


def setting(widget: Callable[..., Any], label: str, name: str, **options: Any) -> None:
    """A widget for the field of `Settings` called `name`."""
    value = getattr(state.current().settings, name)
    mirror(widget, label, value, lambda new: state.update(**{name: new}), key=name, **options)


def page_setting(
    widget: Callable[..., Any], label: str, kept: object, name: str, **options: Any
) -> None:
    """A widget for the field called `name` of a page's own state, which it changes in place."""
    key = options.pop("key", f"{type(kept).__name__}-{name}")
    mirror(widget, label, getattr(kept, name), partial(setattr, kept, name), key=key, **options)


def view_switch(kept: object, titles: Mapping[str, str], **options: Any) -> None:
    """A row of buttons that chooses the `view` in a page's own state, among these titled ones."""
    page_setting(
        st.segmented_control,
        "Show",
        kept,
        "view",
        options=list(titles),
        format_func=titles.__getitem__,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **options,
    )


def side_by_side(
    key: str, *, wide_left: bool = False, wide_right: bool = False
) -> tuple[Container, Container]:
    """Two columns that stack when the page is narrow, where `st.columns` would squeeze them."""
    kind = "wide" if wide_left else "narrow" if wide_right else "even"  # of the left column
    row = st.container(horizontal=True, gap="medium", key=f"{kind}-{key}")
    return row.container(), row.container()


def upload_box(
    label: str, on_upload: Callable[[Upload], object], *, key: str, help: str | None = None
) -> None:
    """A box that hands a file to `on_upload` and is then empty again, ready for the next.

    A second message from the browser can stop `on_upload` midway, so it must be safe to repeat.
    """
    taken: list[str] = st.session_state.setdefault(f"{key}-taken", [])
    box = f"{key}-{len(taken)}"

    def take() -> None:
        # A late message can name a file that has been released: that has no content.
        file: Any = st.session_state.get(box)
        if hasattr(file, "getvalue") and file.file_id not in taken:
            on_upload(Upload(file.name, file.getvalue()))
            taken.append(file.file_id)  # unlike a write to the session state, it cannot be stopped
            release_upload(file.file_id)

    with st.container(key=key):
        left_over = st.file_uploader(label, key=box, on_change=take, help=help)
    if left_over is not None:  # Streamlit does not repeat a callback that it stopped
        take()
        st.rerun()


def _network_key() -> str:
    return state.current().network.fingerprint


def _choices(options: dict[str, Any]) -> int:
    """A digest of the choices as the browser knows them, which is by their titles."""
    if options.get("accept_new_options"):
        return 0
    return hash(tuple(map(options.get("format_func", str), options.get("options", ()))))
