"""An outline's blocks on a page."""

from collections.abc import Callable, Iterable

import pandas as pd
import streamlit as st

from kboost.dashboard.widgets.charts import chart
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import emphasised, plain, show_notes
from kboost.figures.assumptions import WAY_TO_MEASURE
from kboost.figures.outline.blocks import Block, Chart, Facts, Note, Section, Sentence, Table, Tags


def show_section(section: Section, *, beside_caveat: Callable[[], None] | None = None) -> None:
    """Show its blocks without its heading, which the page may use as the title of a view.

    The first sentence of the section "answer" is large. Draw that one in the page's answer box.
    `beside_caveat` draws what a visitor can do about a caveat.
    """
    blocks = list(section.blocks)
    if section.key == "answer":
        with st.container(key="answer-sentence"):
            show_blocks([blocks.pop(0)], key="answer-sentence")
    show_blocks(blocks, key=section.key, alt=section.heading, beside_caveat=beside_caveat)


def show_blocks(
    blocks: Iterable[Block],
    *,
    key: str,
    alt: str = "",
    beside_caveat: Callable[[], None] | None = None,
) -> None:
    """`key` is unique on the page, and `alt` describes any table to screen readers."""
    for place, block in enumerate(blocks):
        match block:
            case Sentence(figure=""):
                st.markdown(plain(block))
            case Sentence():
                st.markdown(emphasised(block.start, block.figure, block.end))
            case Note(kind="warning"):
                st.warning(plain(block.text), icon=":material/warning:")
            case Note(kind="caveat"):
                caveat = block.text
                if beside_caveat:  # which links to the page that this sentence names
                    caveat = caveat.removesuffix(f" {WAY_TO_MEASURE}")
                with st.container(horizontal=True, vertical_alignment="center", key="assumed"):
                    st.caption(f":orange[:material/help:] {plain(caveat)}", width="stretch")
                    if beside_caveat:
                        beside_caveat()
            case Note():
                show_notes([block.text])
            case Tags():
                st.markdown(" ".join(f":blue-badge[{plain(text)}]" for text in block.texts))
            case Facts():
                lines = (f"**{plain(name)}:** {plain(text)}" for name, text in block.values.items())
                st.markdown("  \n".join(lines))
            case Table():
                show_table(pd.DataFrame(block.columns), key=f"{key}-{place}", alt=alt)
            case Chart() if block.figure and block.data:
                chart(block.figure(), block.data, name=f"{key}-{place}", alt=block.alt)
