"""An outline's blocks on a page."""

from collections.abc import Iterable

import pandas as pd
import streamlit as st

from kboost.dashboard.widgets.charts import chart
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import emphasised, plain
from kboost.figures.outline.blocks import Block, Chart, Facts, Note, Section, Sentence, Table, Tags

ICONS = {"remark": ":material/info:", "caveat": ":orange[:material/help:]"}


def show_section(section: Section) -> None:
    """Show its blocks without its heading, which the page may use as the title of a view.

    The first sentence of the section "answer" is large. Draw that one in the page's answer box.
    """
    blocks = list(section.blocks)
    if section.key == "answer":
        with st.container(key="answer-sentence"):
            show_blocks([blocks.pop(0)], key="answer-sentence")
    show_blocks(blocks, key=section.key, alt=section.heading)


def show_blocks(blocks: Iterable[Block], *, key: str, alt: str = "") -> None:
    """`key` is unique on the page, and `alt` describes any table to screen readers."""
    for place, block in enumerate(blocks):
        match block:
            case Sentence(figure=""):
                st.markdown(plain(block))
            case Sentence():
                st.markdown(emphasised(block.start, block.figure, block.end))
            case Note(kind="warning"):
                st.warning(plain(block.text), icon=":material/warning:")
            case Note():
                st.caption(f"{ICONS[block.kind]} {plain(block.text)}")
            case Tags():
                st.markdown(" ".join(f":blue-badge[{plain(text)}]" for text in block.texts))
            case Facts():
                lines = (f"**{plain(name)}:** {plain(text)}" for name, text in block.values.items())
                st.markdown("  \n".join(lines))
            case Table():
                show_table(pd.DataFrame(block.columns), key=f"{key}-{place}", alt=alt)
            case Chart() if block.figure and block.data:
                chart(block.figure(), block.data, name=f"{key}-{place}", alt=block.alt)
