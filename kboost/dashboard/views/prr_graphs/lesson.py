"""The two hands-on parts of the PRR-graphs page: stepping through a sample, and boosting in it."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.views.prr_graphs.source import Lesson
from kboost.dashboard.widgets.controls import mirror, side_by_side
from kboost.dashboard.widgets.graph_view import graph_view
from kboost.dashboard.widgets.text import plain
from kboost.engine.reference import SUPER_SEED
from kboost.figures.prr.layout import Positions
from kboost.figures.prr.scenes import Scene, boosted_scene, drawing_of
from kboost.figures.prr.slides import NAMES_SHOWN
from kboost.studies.prr.examples import Example
from kboost.text.amounts import count
from kboost.text.names import listed


@dataclass
class LessonState:
    """The visitor's slide and boosts, which last until the sample changes."""

    key: Hashable = None
    slide: int = 0
    boosts: tuple[str, ...] = ()


def show_steps(lesson: Lesson) -> None:
    slides, kept = lesson.slides, _kept(lesson)
    number, stages = kept.slide, [slide.stage for slide in slides]
    slide = slides[number]

    def go(to: int) -> None:
        kept.slide = min(max(to, 0), len(slides) - 1)

    with st.container(horizontal=True, vertical_alignment="center"):
        # From the slide of the moment, so that quick presses all count.
        st.button("Back", on_click=lambda: go(kept.slide - 1), disabled=number == 0)
        last = number == len(slides) - 1
        st.button("Next", on_click=lambda: go(kept.slide + 1), disabled=last, type="primary")
        mirror(
            st.pills,
            "Jump to a stage",
            slide.stage,
            lambda stage: go(stages.index(stage) if stage in stages else 0),
            key="prr-stage",
            options=list(dict.fromkeys(stages)),
            required=True,
            label_visibility="collapsed",
        )
    with st.container(key="prr-slide"):
        st.markdown(
            f"**Step {number + 1} of {len(slides)}. {plain(slide.title)}.** {plain(slide.text)}"
        )
    _show_scenes(lesson.example, lesson.layout, "step", slide.left, slide.right)
    _show_remarks(lesson.example)


def own_boosts(lesson: Lesson) -> tuple[str, ...]:
    """The people whom the visitor has boosted in this sample."""
    return _kept(lesson).boosts


def show_boosting(lesson: Lesson) -> None:
    example, kept = lesson.example, _kept(lesson)
    searched, final = example.trace.searched, example.trace.final
    boosted = {example.boost_of(label) for label in kept.boosts}

    def boost(nodes: Iterable[int]) -> None:
        kept.boosts = tuple(map(example.person, nodes))

    def toggle(clicked: str) -> None:
        node = int(clicked)
        if node == SUPER_SEED or (node in example.seeds and not example.switches):
            st.toast("Seeds are convinced already, so a boost would change nothing.")
        elif (label := example.person(node)) in kept.boosts:
            kept.boosts = tuple(other for other in kept.boosts if other != label)
        elif label in lesson.eligible:
            kept.boosts += (label,)
        else:
            st.toast(f"{plain(label)} may not be boosted: see “Constraints and goal”.")

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Click a node** to put it in the boosted set B, or to take it out.")
        if lesson.pair:
            st.button("Show two that work only together", on_click=boost, args=(lesson.pair,))
        st.button("Clear", on_click=boost, args=((),), disabled=not boosted)
    with st.container(border=True, horizontal=True, gap="large"):
        with st.container(key="prr-f", gap=None):
            _show_value("f_R(B)", searched.f(boosted))
            st.caption("1 if, in this sample R, the root is reached with B but not without.")
        with st.container(key="prr-f-lower", gap=None):
            _show_value("f^-_R(B)", searched.f_lower(boosted))
            st.caption("Its lower bound: 1 if B holds a critical node, which is enough alone.")
    scenes = [boosted_scene("As searched", searched, boosted)]
    if example.trace.steps:
        scenes.append(boosted_scene("Compressed", final, boosted))
    layout = lesson.layout.cropped_to(example.nodes & searched.nodes)
    _show_scenes(example, layout, "boost", *scenes, on_click=toggle)
    with st.container(key="prr-outcome"):
        st.markdown(plain(_outcome(example, boosted)))


def _show_value(formula: str, value: int) -> None:
    st.markdown(f"### ${formula}$ = :{'green' if value else 'gray'}[{value}]", anchors=False)


def _outcome(example: Example, boosted: set[int]) -> str:
    trace = example.trace
    graph, root = trace.searched, example.name(trace.searched.root)
    if trace.kind == "activated":
        return f"The root {root} is active without any boost, so both values stay 0 for every B."
    if not boosted:
        return f"B is empty, and the campaign does not reach the root {root}."
    if critical := graph.critical & boosted:
        verb = "is" if len(critical) == 1 else "are each"
        who = listed(sorted(map(example.person, critical)), NAMES_SHOWN)
        text = f"The root {root} is reached. {who} {verb} critical, so both values are 1."
    elif graph.f(boosted):
        text = (
            f"The root {root} is reached, but by no single boost: they work only together. The "
            "lower bound misses this. Such teamwork is why greedy choice has no guarantee for the "
            "boost itself, and why PRR-Boost also chooses for the lower bound, which has one."
        )
    else:
        text = f"No path from a seed to the root {root} is live all the way."
    if len(boosted) > trace.k:
        text += (
            f" B has more than the {count(trace.k, 'boost')} allowed, and paths that need more may "
            "have been dropped."
        )
    return f"You boost {listed(sorted(map(example.person, boosted)), NAMES_SHOWN)}. {text}"


def _show_scenes(
    example: Example,
    layout: Positions,
    key: str,
    *scenes: Scene,
    on_click: Callable[[str], None] | None = None,
) -> None:
    columns = side_by_side(f"prr-{key}") if len(scenes) == 2 else [st.container()]
    for column, side, scene in zip(columns, ("left", "right"), scenes, strict=False):
        with column, st.container(gap="xxsmall"):
            st.markdown(
                f":small[{plain(scene.title)}{'' if example.whole else ' (drawn in part)'}]"
            )
            graph_view(
                drawing_of(example, layout, scene),
                key=f"{key}-{side}",
                alt=f"{scene.title}. The text beside the pictures describes it.",
                height=layout.height,
                on_click=on_click,
            )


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


def _kept(lesson: Lesson) -> LessonState:
    kept = state.for_network(LessonState)
    if kept.key != lesson.key:
        kept.key, kept.slide, kept.boosts = lesson.key, 0, ()
    return kept
