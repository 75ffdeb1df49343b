"""What the three teaching pages share: the Present switch, steps, and a lesson as a link."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import LinkedState
from kboost.dashboard.shell.address import keep_in_address, take_from_address
from kboost.dashboard.shell.frame import open_page
from kboost.dashboard.widgets.controls import mirror, page_setting
from kboost.dashboard.widgets.text import plain
from kboost.dashboard.widgets.web import WEB_FOLDER, web_source
from kboost.model.checks import one_of
from kboost.model.errors import InputError, KboostError

LAST_STEP = 10**6  # a step past the end stands for the last
PRESENT_HELP = "The lesson alone, in large type. Arrow keys step, and the address holds the step."


class LinkedField(NamedTuple):
    """A field of a page's state that a link can set."""

    name: str
    allowed: Collection[Any]  # its values, or a range of whole numbers


@dataclass
class _Mode(LinkedState):
    present: bool = False


@dataclass
class Place(LinkedState):
    """Where a visitor is in a lesson. Each page keeps a subclass of its own."""

    step: int = 0

    def go_to(self, step: int) -> None:
        self.step = step

    @property
    def is_aside(self) -> bool:
        """Whether the visitor's own clicks are on show in place of the step."""
        return False


def presenting() -> bool:
    return state.for_workspace(_Mode).present


def open_lesson(question: str, lead: str, **options: Any) -> OpenScenario:
    """`open_page` for a page that can be presented. The options are those of `open_page`."""
    mode = state.for_workspace(_Mode)

    def read_mode(text: str) -> None:
        mode.present = one_of(text, "value of present", ("0", "1")) == "1"

    from_link("present", read_mode)
    scenario = open_page(question, lead, bare=mode.present, **options)
    st.html(WEB_FOLDER / "lesson.css")
    with st.container(key="present", width="content"):
        page_setting(st.toggle, "Present", mode, "present", key="present-switch", help=PRESENT_HELP)
        if mode.present:
            st.html(WEB_FOLDER / "present.css")
    keep_in_address(present=1 if mode.present else None)
    return scenario


def from_link(key: str, use: Callable[[str], object]) -> None:
    """Hand what the opening link says for `key` to `use`, once. What it refuses is ignored."""
    if (text := take_from_address(key)) is None:
        return
    try:
        use(text)
    except KboostError as error:
        st.toast(plain(f"Part of this link was ignored. {error}"), duration="long")


def keep_fields_in_address(kept: LinkedState, fields: Mapping[str, LinkedField]) -> None:
    """Read fields of a page's state from the opening link, and show those that are not default."""
    query = {}
    for key, (name, allowed) in fields.items():
        from_link(key, partial(_read_field, kept, key, name, allowed))
        value = getattr(kept, name)
        query[key] = None if value == getattr(type(kept), name) else value
    keep_in_address(**query)


def _read_field(kept: object, key: str, name: str, allowed: Collection[Any], text: str) -> None:
    if not isinstance(allowed, range):
        by_text = {str(value): value for value in allowed}
        setattr(kept, name, by_text[one_of(text, key, by_text)])
    elif text.isdecimal() and len(text) <= 9 and int(text) in allowed:
        setattr(kept, name, int(text))
    else:
        limits = f"from {allowed[0]:,} to {allowed[-1]:,}"
        raise InputError(f"{key} must be a whole number {limits}, not {text!r}.")


def number_in_link(text: str, key: str) -> int:
    """A link counts from 1, and the result from 0."""
    if not (text.isdecimal() and len(text) <= 9 and int(text) >= 1):
        raise InputError(f"{key} must be a whole number from 1, not {text!r}.")
    return int(text) - 1


def step_bar(place: Place, stages: Sequence[str]) -> int:
    """Back, Next and the stages, given each step's stage. Returns the step to show.

    The arrow keys step too, and the address holds the step.
    """
    last = len(stages) - 1
    from_link("step", lambda text: setattr(place, "step", number_in_link(text, "step")))
    step = place.step = min(place.step, last)
    aside = place.is_aside

    def move(steps: int) -> None:  # from the step of the moment, so that quick presses all count
        to = min(max(place.step + steps, 0), last)
        if to != place.step or (steps and place.is_aside):
            place.go_to(to)

    with st.container(horizontal=True, vertical_alignment="center", key="step-bar"):
        st.button("Back", on_click=move, args=(-1,), disabled=step == 0 and not aside)
        ends = step == last and not aside
        st.button("Next", on_click=move, args=(1,), disabled=ends, type="primary")
        mirror(
            st.pills,
            "Jump to a stage",
            None if aside else stages[step],
            lambda stage: place.go_to(stages.index(stage) if stage in stages else 0),
            key="stage",
            options=list(dict.fromkeys(stages)),
            required=True,
            wrap=True,
            label_visibility="collapsed",
        )
    _listen_to_keys(move)
    keep_in_address(step=step + 1 if step or presenting() else None)
    return step


def step_sentence(step: int, steps: int, title: str, *markdown: str) -> None:
    """What a step says, in a box of one height, so that the pictures stay put."""
    with st.container(key="slide"):
        st.markdown(f"**Step {step + 1} of {steps}. {plain(title)}.** " + "  \n".join(markdown))


def _listen_to_keys(move: Callable[[int], None]) -> None:
    """A button's `shortcut` would lose quick presses, and any made while a switch has the focus."""

    def pressed() -> None:
        listener, total = st.session_state["step-keys"].get("steps") or (None, 0)
        earlier_listener, earlier = st.session_state.get("step-keys-seen", (None, 0))
        st.session_state["step-keys-seen"] = listener, total
        move(total - earlier * (listener == earlier_listener))

    with st.container(key="unseen-step-keys"):
        st.components.v2.component("kboost_step_keys", js=web_source("step_keys.js"))(
            key="step-keys", data={"presenting": presenting()}, on_steps_change=pressed
        )
