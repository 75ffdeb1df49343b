"""The sections of the Compare page."""

from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

import kboost
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.charts import chart, csv_button
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.outline import show_blocks
from kboost.dashboard.widgets.running import Outcome, run_job
from kboost.dashboard.widgets.study_controls import (
    beta_of,
    k_list,
    number_list,
    study_options,
    sweep_button,
    switch,
)
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain, show_notes
from kboost.figures.basis import Basis
from kboost.figures.charts.compare_charts import (
    gain_chart,
    method_rows,
    pick_data,
    pick_rows,
    ranking_chart,
    time_chart,
)
from kboost.figures.outline.campaign import basis_blocks
from kboost.io.write.actions import with_attributes
from kboost.methods.choose.registry import METHODS, title_of
from kboost.model.network import Network
from kboost.model.progress import part_of
from kboost.studies.compare import BASELINES, CompareResult
from kboost.studies.sweeps import compare_sweep
from kboost.text.amounts import amount, count, percent
from kboost.text.names import listed, shortened

NEARLY = 0.95
SEEDS_NAMED = 10
SEED_KINDS = {"own": "Your seeds", "imm": "Influential seeds", "random": "Random seeds"}
SWEEPS = {"k": "Number of boosts (k)", "beta": "Strength of a boost (β)"}


class Comparison(NamedTuple):
    result: CompareResult
    seeds: tuple[str, ...]


def seed_kind() -> str:
    """Where the seeds come from. It can be asked before `open_page`."""
    return st.session_state.get("compare-seeds", "own")


def run_comparison(scenario: OpenScenario) -> Outcome[Comparison]:
    """Draw the choice of seeds, and compare the methods for them."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = switch(
            "Start the campaign from",
            SEED_KINDS,
            key="compare-seeds",
            help="Influential seeds are picked to spread furthest, as you would recruit them. "
            "Random ones stand for people who start of their own accord.",
        )
        wanted = 0
        if kind != "own":
            usual = max(len(scenario.settings.seeds), 1)
            wanted = st.number_input(
                "How many seeds",
                1,
                None,
                usual,
                key="compare-count",
                width=160,
                persist_state="session",
            )

    def work(job: Job) -> Comparison:
        seeds, options = scenario.settings.seeds, study_options(scenario, job.progress)
        if wanted:
            picking = scenario.options()
            picking["progress"] = part_of(job.progress, 0, 0.15)
            seeds = tuple(
                kboost.select_seeds(scenario.network, wanted, method=kind, **picking).seeds
            )
            options["progress"] = part_of(job.progress, 0.15, 1)
        return Comparison(
            kboost.compare(scenario.network, seeds, scenario.settings.k, **options), seeds
        )

    key = (scenario.key("epsilon", without=("seeds",) if wanted else ()), kind, wanted)
    return run_job("compare", key, work, label="Comparing the methods")


def show_answer(result: CompareResult) -> None:
    with st.container(border=True, gap="xsmall", key="answer"):
        with st.container(key="answer-sentence"):
            st.markdown(_answer(result))
        show_blocks(basis_blocks(Basis.of(result)), key="answer")


def show_ranking(comparison: Comparison, unit: str) -> None:
    result, seeds = comparison
    st.subheader(f"What each method gains with {count(result.k, 'boost')}", anchor=False)
    left, right = side_by_side("ranking")
    with left:
        show_table(method_rows(result), key="method-table", alt="Each method’s gain and time")
        basis = (
            f"All methods met the same {result.runs:,} fresh simulated campaigns, and ± is a 95% "
            "interval."
            if result.runs
            else "The figures are calculated, not simulated."
        )
        st.caption(
            f"The **gain** comes on top of the {amount(result.spread_before)} that "
            f"{count(len(seeds), 'seed')} would reach without boosts. {basis}"
        )
    with right:
        frame = result.to_frame()
        chart(ranking_chart(frame, unit), frame, name="methods", alt="Each method’s gain")
    show_notes(result.notes)


def show_picks(comparison: Comparison, network: Network) -> None:
    result, seeds = comparison
    st.subheader("Whom each method picks", anchor=False)
    with st.container(gap="xxsmall"):
        show_table(pick_rows(result), key="method-picks", alt="The people whom each method boosts")
        with st.container(horizontal=True, vertical_alignment="center"):
            names = listed([shortened(seed) for seed in seeds[:SEEDS_NAMED]], total=len(seeds))
            start = f"The campaign starts from {plain(names)}. " if seeds else ""
            st.caption(f"{start}The CSV has every pick.", width="stretch")
            csv_button(lambda: with_attributes(pick_data(result), network), name="method-picks")
    with st.expander("How each method chooses", icon=":material/help:"):
        methods = (METHODS[name] for name in result.methods)
        st.markdown("\n".join(f"- **{method.title}**: {method.description}" for method in methods))


def show_sweep(seeds: tuple[str, ...], scenario: OpenScenario) -> None:
    st.subheader("Does that hold for other settings?", anchor=False)
    settings = scenario.settings
    ks: tuple[int, ...] = (settings.k,)
    betas: tuple[Any, ...] = (settings.beta,)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        against = switch("Vary", SWEEPS, key="compare-against")
        with st.popover("Values to try", icon=":material/tune:"):
            if against == "k":
                ks = k_list(scenario, (0.2, 0.5, 1, 2), key="compare-ks")
            else:
                usual = (1.5, 2, 3, 5, beta_of(scenario))
                betas = number_list("Values of β", usual, key="compare-betas")

    def work(job: Job) -> pd.DataFrame:
        options = study_options(scenario, job.progress, sets_beta=True)
        return compare_sweep(scenario.network, seeds, ks, betas, publish=job.publish, **options)

    outcome = run_job(
        "compare-sweep",
        (scenario.key("epsilon", without=("seeds", "k", "beta")), seeds, ks, betas),
        work,
        label="Comparing at each setting",
        keep_stale=False,
        button=sweep_button(scenario, "Compare at each setting"),
    )
    if (table := outcome.partial if outcome.value is None else outcome.value) is None:
        return
    left, right = side_by_side("sweep")
    with left:
        figure = gain_chart(table, against, scenario.unit)
        chart(figure, table, name="methods-gain", alt=f"Each method’s gain against {against}")
    with right:
        figure = time_chart(table, against)
        chart(figure, table, name="methods-time", alt=f"Each method’s time against {against}")
    st.caption(
        "Dotted lines are rules of thumb, and thin bands are 95% intervals. Each time is from a "
        "single run, and varies with what else the computer is doing."
    )


def _answer(result: CompareResult) -> str:
    boosts = {name: boost.mean for name, boost in result.methods.items()}
    rule = max(BASELINES, key=boosts.__getitem__)
    title, leaders = f"“{title_of(rule)}”", result.leaders
    if not any(boosts.values()):
        return "**No method gains anything** with these settings."
    if rule not in leaders:
        share = boosts[rule] / max(boosts.values())
        word = "Nearly" if share >= NEARLY else "No"
        return f"**{word}.** The best one, {title}, achieves {percent(share)} of the top gain."
    best = max((name for name in boosts if name not in BASELINES), key=boosts.__getitem__)
    if best in leaders:
        tie = "is too close to {} to tell apart" if result.runs else "equals {}"
        return f"**Here, yes.** {title} {tie.format(title_of(best))}."
    return f"**Here, yes.** {title} does better than {title_of(best)}."
