"""The hands-on part of the PRR-graphs page: stepping through a sample, and changing it."""

from collections.abc import Callable

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.shell.address import keep_in_address
from kboost.dashboard.shell.present import from_link, presenting, step_bar, step_sentence
from kboost.dashboard.views.prr_graphs.source import Lesson
from kboost.dashboard.views.prr_graphs.what_if import WhatIf
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.graph_view import graph_view
from kboost.dashboard.widgets.text import plain
from kboost.figures.network.drawing import Drawing
from kboost.figures.prr.layout import layout_of
from kboost.figures.prr.scenes import drawing_of, shared_legend
from kboost.figures.prr.slides import WHAT_IF, Slide, slides_of
from kboost.model.errors import KboostError
from kboost.studies.prr.examples import Example
from kboost.text.amounts import count


def show_lesson(lesson: Lesson) -> tuple[str, ...]:
    """Returns the people whom the visitor has boosted in this sample."""
    kept = state.for_network(WhatIf)
    kept.start_on(lesson.key, lesson.example)
    from_link("edges", kept.read_edges)
    from_link("boost", kept.read_boosts)
    slides = slides_of(kept.example, kept.boosted)
    step = step_bar(kept, [slide.stage for slide in slides])
    slide = slides[step]
    with st.container(horizontal=True):
        if slide.stage == WHAT_IF:
            step_sentence(step, len(slides), slide.title, plain(slide.text), _values(kept))
            _show_buttons(kept)
        else:
            step_sentence(step, len(slides), slide.title, plain(slide.text))
    _show_pictures(lesson, kept, slide)
    if not presenting():
        _show_remarks(kept.example)
    in_link = lesson.public and not kept.example.switches
    keep_in_address(
        edges=(kept.edges_for_link() or None) if in_link else None,
        boost=(",".join(kept.boosts) or None) if in_link else None,
    )
    return kept.boosts


def _values(kept: WhatIf) -> str:
    def value(number: int) -> str:
        return f":{'green' if number else 'gray'}-background[**{number}**]"

    graph = kept.example.known
    return (
        f"Reached only thanks to B: $f_R(B)$ = {value(graph.f(kept.boosted))}. "
        f"By one boost alone, the lower bound: $f^-_R(B)$ = {value(graph.f_lower(kept.boosted))}."
    )


def _show_buttons(kept: WhatIf) -> None:
    pair = tuple(map(kept.example.person, kept.example.trace.final.joint_pair() or ()))
    with st.container(width="content", gap="xxsmall"):
        st.button(
            "Show teamwork",
            on_click=lambda: setattr(kept, "boosts", pair),
            disabled=not pair,
            width="stretch",
        )
        untouched = not kept.boosts and not kept.changes
        st.button("Reset", on_click=kept.reset, disabled=untouched, width="stretch")


def _show_pictures(lesson: Lesson, kept: WhatIf, slide: Slide) -> None:
    example, scenes = kept.example, {"left": slide.left, "right": slide.right}
    layout = layout_of(example, lesson.layout)
    drawings = {side: drawing_of(example, layout, scene) for side, scene in scenes.items()}
    remarks = [] if example.whole else ["drawn in part"]
    remarks += [f"{count(len(kept.changes), 'edge')} changed"] if kept.changes else []
    remark = f" ({', '.join(remarks)})" if remarks else ""
    with st.container(key="prr-pictures", gap="xxsmall"):
        for column, (side, scene) in zip(side_by_side("prr"), scenes.items(), strict=True):
            with column, st.container(gap="xxsmall"):
                st.markdown(f":small[{plain(scene.title + remark)}]")
                graph_view(
                    Drawing(drawings[side].nodes, drawings[side].edges, (), drawings[side].bounds),
                    key=f"step-{side}",
                    alt=f"{scene.title}. The text above the pictures describes it.",
                    on_click=_telling(kept.click_node) if slide.stage == WHAT_IF else None,
                    on_edge_click=_telling(kept.click_edge),
                )
        legend = shared_legend(list(drawings.values()))
        graph_view(Drawing((), legend=legend), key="step-legend", alt="")


def _telling(click: Callable[[str], None]) -> Callable[[str], None]:
    """The same click, which says why if it is refused."""

    def attempt(clicked: str) -> None:
        try:
            click(clicked)
        except KboostError as refusal:
            st.toast(plain(refusal))

    return attempt


def _show_remarks(example: Example) -> None:
    searched = example.trace.searched
    if not example.whole:
        st.caption(
            f"This sample is too large to draw whole. The pictures show "
            f"{len(example.nodes & searched.nodes)} of the {len(searched.nodes):,} nodes that the "
            "search found, those that matter most. Counts and verdicts are for all of them."
        )
    elif len(example.states) < example.network.m:
        st.caption("Of the edges that the search does not follow, only a few are drawn.")
    if example.switches:
        st.caption(
            "Here a boost makes a person more convincing. A node with a star, u\\*, stands for "
            "that extra sway: the edge from u to u\\* is live only if u is boosted."
        )
