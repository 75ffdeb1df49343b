"""Words on the page. Streamlit renders Markdown nearly everywhere, so users' text needs care.

Pass anything that can hold a label, a file name or an error's message through `plain`, unless it
goes to `st.text`, `st.code`, a table cell, a drawing, or the options of a select box.
"""

import re
from collections.abc import Iterable

import streamlit as st

# After Markdown's escapes are resolved, Streamlit still turns :codes:, addresses, arrows and
# double dashes into icons, links and symbols. An invisible word joiner breaks those patterns.
_STILL_ACTIVE = re.compile(
    r"(?<=:)(?=\S)|(?<=@)(?=\S)|(?<=www)(?=\.)|(?<=[-<>~])(?=[->=])", re.IGNORECASE
)
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """Markdown that shows `text` as typed, on one line."""
    line = " ".join(str(text).split())
    return _PUNCTUATION.sub(r"\\\g<0>", _STILL_ACTIVE.sub(WORD_JOINER, line))


def emphasised(start: str, middle: str, end: str) -> str:
    """As `plain`, for a sentence in three parts of which the middle one is bold."""
    before, after = " " * start.endswith(" "), " " * end.startswith(" ")
    return f"{plain(start)}{before}**{plain(middle)}**{after}{plain(end)}"


def show_error(error: object) -> None:
    st.error(plain(error), icon=":material/error:")


def show_notes(notes: Iterable[str]) -> None:
    """The remarks that come with a result."""
    for note in notes:
        st.caption(f":material/info: {plain(note)}")


def finding(markdown: str, *, key: str = "finding") -> None:
    """The plain sentence that a page ends in. Browser tests read it as `Dashboard.finding`."""
    with st.container(border=True, key=key):
        st.markdown(f":material/lightbulb: {markdown}")
