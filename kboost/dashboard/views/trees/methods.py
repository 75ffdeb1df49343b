"""The Trees page's three methods: on the tree itself, in sweeps, and in one sentence."""

from dataclasses import dataclass, replace

import pandas as pd
import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import LinkedState
from kboost.dashboard.shell.present import LinkedField, keep_fields_in_address
from kboost.dashboard.views.trees.picture import set_own_boosts, unit_words
from kboost.dashboard.views.trees.source import SHAPES, ChosenTree
from kboost.dashboard.widgets.charts import chart
from kboost.dashboard.widgets.controls import page_setting, side_by_side
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.text import plain, show_notes
from kboost.figures.charts.trees import boost_figure, time_figure
from kboost.methods.choose.registry import METHODS
from kboost.model.settings import Settings
from kboost.studies import trees
from kboost.studies.trees import GeneratedTree, Trial, compare_on_trees
from kboost.text.amounts import count
from kboost.text.digits import figure_of
from kboost.text.names import listed

IDEAS = {method.title: method.description for method in METHODS.values()}
SWEEPS = {"k": "Number of boosts", "epsilon": "Allowed loss ε", "nodes": "Size of the tree"}
EPSILONS = [tenths / 10 for tenths in range(1, 11)]
CHANCES = ("beta", "organic", "organic_boosted", "acceptance")
PICKS_SHOWN = 4
MAX_NODES_UNASKED = 5000  # on a larger tree, a sweep waits for a click
SAME = 0.001  # boosts that differ by a smaller share count as equal


@dataclass
class Accuracy(LinkedState):
    epsilon: float = 0.2


def run_methods(tree: OpenScenario) -> pd.DataFrame | None:
    """A row for each method, once they are ready."""
    accuracy = state.for_workspace(Accuracy)
    keep_fields_in_address(accuracy, {"epsilon": LinkedField("epsilon", EPSILONS)})
    epsilon = accuracy.epsilon
    trial = Trial((tree.network, tree.settings.seeds), tree.settings.k, epsilon)
    return run_job(
        "trees-methods",
        (tree.key(), epsilon),
        lambda job: compare_on_trees([trial], **tree.options(job)),
        label="Running the three methods",
        keep_stale=False,
    ).value


def show_methods(table: pd.DataFrame | None) -> None:
    """A card for each method."""
    page_setting(
        st.select_slider,
        "Share of the best boost that DP-Boost may lose (ε)",
        state.for_workspace(Accuracy),
        "epsilon",
        options=EPSILONS,
        width=380,
        help="Smaller is slower and surer. PRR-Boost gets the same ε, which sets how much it "
        "samples.",
    )
    with st.container(horizontal=True):
        for row in () if table is None else table.to_dict("records"):
            with st.container(border=True, height="stretch", key=f"card-{row['method']}"):
                _card(pd.Series(row))


def show_sweep(chosen: ChosenTree) -> None:
    epsilon = state.for_workspace(Accuracy).epsilon
    against = str(
        st.segmented_control(
            "Vary",
            list(SWEEPS),
            default="k",
            format_func=SWEEPS.__getitem__,
            key="trees-sweep",
            required=True,
            persist_state="session",
            label_visibility="collapsed",
        )
    )
    tree, trials, caption = _sweep(chosen, against, epsilon)
    st.caption(caption)
    table = run_job(
        "trees-sweep-job",
        (tree.key(), chosen.recipe, against, None if against == "epsilon" else epsilon),
        lambda job: compare_on_trees(trials, **tree.options(job)),
        label="Comparing the methods",
        keep_stale=False,
        button="Run the comparison" if tree.network.n > MAX_NODES_UNASKED else None,
    ).value
    with st.container():
        if table is not None:
            _charts(table, against, tree.unit)


def conclusion(tree: OpenScenario, table: pd.DataFrame) -> str:
    """The finding, in Markdown."""
    rows, k = table.set_index("method"), tree.settings.k
    greedy, dp = rows["boost"]["Greedy-Boost"], rows["boost"]["DP-Boost"]
    budget = count(k, "boost")
    if greedy == 0:
        return f"No choice of {budget} adds anything here. {plain(rows['note']['Greedy-Boost'])}"
    adds = f"With {budget}, Greedy-Boost adds **{figure_of(greedy, 4)}** {unit_words(tree)}"
    if (bound := trees.best_possible(table)) is None:
        return f"{adds}. DP-Boost cannot run here, so nothing shows how close to the best that is."
    if greedy < 0.99 * dp:
        verdict = (
            f", only **{greedy / dp:.0%}** of DP-Boost's {figure_of(dp, 4)}: one boost at a time "
            "misses people who pay off together."
        )
    elif abs(greedy - dp) <= SAME * dp:
        verdict = f", **as much as DP-Boost** to within {SAME:.1%}."
    else:
        side = "more" if greedy > dp else "less"
        verdict = f", **{figure_of(100 * abs(greedy / dp - 1), 2)}% {side}** than DP-Boost."
    return f"{adds}{verdict} DP-Boost proves that no choice adds more than {figure_of(bound, 4)}."


def _card(row: pd.Series) -> None:
    method, picks = row["method"], row["boosted"]
    if pd.isna(row["boost"]):
        st.metric(method, None)
        st.caption(plain(row["note"]))
        return
    st.metric(f"{method} adds", figure_of(row["boost"], 4))
    st.button(
        "Show above",
        key=f"show-{method}",
        on_click=set_own_boosts,
        args=(tuple(picks),),
        disabled=not picks,
    )
    names = plain(listed(picks, PICKS_SHOWN, last=", ")) or "nobody"
    st.markdown(f"**Picks:** {names}  \n**Time:** {_duration(row['seconds'])}")
    st.caption(IDEAS[method])
    show_notes([row["note"]] if row["note"] and picks else [])


def _sweep(
    chosen: ChosenTree, against: str, epsilon: float
) -> tuple[OpenScenario, list[Trial], str]:
    """The scenario whose options apply, the trials, and what they are."""
    tree, k = chosen.scenario, chosen.scenario.settings.k
    given = (tree.network, tree.settings.seeds)
    if against == "k":
        budgets = trees.points_around(min(k, tree.network.n))
        trials = [Trial(given, budget, epsilon) for budget in budgets]
        return tree, trials, f"This tree, with ε = {epsilon:g}."
    if against == "epsilon":
        trials = [Trial(given, k, each) for each in trees.EPSILONS]
        return tree, trials, f"This tree, with k = {k:,}. Greedy-Boost has no ε."
    recipe, kind = chosen.recipe, "like this one"
    if recipe is None:
        recipe, kind = GeneratedTree(), "as in the paper, since this tree has only one size"
        # Another tree has other people, so whatever names some of these must go.
        tree = OpenScenario(tree.network, _for_anyone(tree.settings))
    sizes = trees.points_around(recipe.nodes, least=recipe.seeds + 1)
    trials = [Trial(replace(recipe, nodes=n), k, epsilon) for n in sizes]
    setting = f"{count(recipe.seeds, 'seed')}, k = {k:,} and ε = {epsilon:g}"
    return tree, trials, f"{SHAPES[recipe.shape]} trees {kind}, each with {setting}."


def _for_anyone(settings: Settings) -> Settings:
    """Drop the lists of people, and every number that differs from person to person."""
    kept = {name: getattr(settings, name) for name in ("variant", "scale", "random_seed")}
    for name in CHANCES:
        if isinstance(value := getattr(settings, name), int | float):
            kept[name] = value
    return Settings(**kept)


def _charts(table: pd.DataFrame, against: str, unit: str) -> None:
    data, varied = table.drop(columns="boosted"), SWEEPS[against].lower()
    left, right = side_by_side("tree-charts")
    with left:
        alt = f"Each method's boost against the {varied}"
        chart(boost_figure(table, against, unit), data, name="tree-boost", alt=alt)
    with right:
        alt = f"Each method's time against the {varied}"
        chart(time_figure(table, against), data, name="tree-time", alt=alt)
    refusals = table.loc[table["boost"].isna(), "note"]
    show_notes(f"Missing points: {note}" for note in refusals.head(1))


def _duration(seconds: float) -> str:
    number, unit = (1000 * seconds, "ms") if seconds < 1 else (seconds, "s")
    return f"{figure_of(number, 2)}\N{NO-BREAK SPACE}{unit}"
