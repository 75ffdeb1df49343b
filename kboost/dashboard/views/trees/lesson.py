"""The Trees page in Present: Greedy-Boost pick by pick, and then DP-Boost's choice."""

from typing import NamedTuple

import pandas as pd

from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.present import step_bar, step_sentence
from kboost.dashboard.views.trees.methods import conclusion, run_methods
from kboost.dashboard.views.trees.picture import (
    own_sentence,
    place_on,
    read_picture,
    show_picture,
    unit_words,
)
from kboost.dashboard.views.trees.source import ChosenTree
from kboost.dashboard.widgets.running import run_job
from kboost.studies.trees import read_tree
from kboost.text.digits import figure_of
from kboost.trees.exact import prefix_boosts

MAX_SINGLE_PICKS = 8  # the rest share one step


class TreeSlide(NamedTuple):
    stage: str
    title: str
    markdown: str
    boosts: tuple[str, ...]


def present_tree(chosen: ChosenTree) -> None:
    tree = chosen.scenario
    if (table := run_methods(tree)) is None:
        return
    slides = run_job(
        "trees-slides",
        (tree.key(), table["epsilon"].iloc[0]),
        lambda job: tree_slides(tree, table),
        label="Computing exact gains",
        keep_stale=False,
    ).value
    if slides is None:
        return
    place, last = place_on(chosen), len(slides) - 1
    if place.boosts is not None and {*place.boosts} == {*slides[min(place.step, last)].boosts}:
        place.boosts = None  # the clicks have come back to the step's own picture
    step = step_bar(place, [slide.stage for slide in slides])
    slide = slides[step]
    boosts = slide.boosts if place.boosts is None else place.boosts
    if (picture := read_picture(tree, boosts)) is None:
        return
    if place.boosts is None:
        step_sentence(step, len(slides), slide.title, slide.markdown)
    else:
        text = f"{own_sentence(tree, picture.reading)} Back or Next returns to the lesson."
        step_sentence(step, len(slides), "What if", text)
    show_picture(chosen, picture)


def tree_slides(tree: OpenScenario, table: pd.DataFrame) -> list[TreeSlide]:
    """`table` holds the rows of `compare_on_trees` for this tree."""
    problem, unit = tree.problem(), unit_words(tree)
    picks = table.set_index("method")["boosted"]
    greedy, dp = tuple(picks["Greedy-Boost"]), tuple(picks["DP-Boost"])
    totals = prefix_boosts(problem, problem.network.nodes_of(greedy))
    start = (
        f"The campaign reaches **{figure_of(read_tree(problem).spread, 4)}** {unit} on average. "
        "A label gives a person's chance of being reached, and after the + what boosting them "
        "next would add to the whole spread. Click a person to boost them."
    )
    slides = [TreeSlide("No boosts", "Without boosts", start, ())]
    for number, name in enumerate(greedy[:MAX_SINGLE_PICKS], 1):
        adds = figure_of(totals[number] - totals[number - 1], 4)
        text = f"It takes the largest gain, which adds **{adds}** {unit}. "
        text += (
            f"The {number} boosts together add **{figure_of(totals[number], 4)}**."
            if number > 1
            else "The chances and gains in the picture now count that boost."
        )
        slides.append(
            TreeSlide("Greedy-Boost", f"Greedy-Boost picks {name}", text, greedy[:number])
        )
    if len(greedy) > MAX_SINGLE_PICKS:
        text = f"All {len(greedy):,} boosts together add **{figure_of(totals[-1], 4)}** {unit}."
        slides.append(TreeSlide("Greedy-Boost", "And so on", text, greedy))
    title = "DP-Boost weighs all sets at once" if dp else "The result"
    shown = "The picture shows DP-Boost's choice. " * bool(dp)
    return [*slides, TreeSlide("DP-Boost", title, shown + conclusion(tree, table), dp or greedy)]
