"""The sections of the Sandwich page."""

import math
from dataclasses import replace
from typing import NamedTuple

import pandas as pd
import streamlit as st

import kboost
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.charts import chart, csv_button
from kboost.dashboard.widgets.controls import side_by_side
from kboost.dashboard.widgets.running import Outcome, run_job
from kboost.dashboard.widgets.study_controls import beta_of, k_list, number_list, study_options
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain, show_notes
from kboost.figures.charts.sandwich_charts import ratio_chart, slices_chart
from kboost.figures.sentences import has_useful_proof, proof_sentence
from kboost.methods.imm import GREEDY_RATIO
from kboost.model.progress import part_of
from kboost.model.results import Estimate
from kboost.studies.sandwich.slices import sandwich_slices
from kboost.studies.sandwich.study import SandwichResult
from kboost.studies.sweeps import sandwich_sweep
from kboost.text.amounts import amount, gain, proven_share, with_margin
from kboost.text.names import listed, shortened

PICKS_NAMED, LONGEST_NAME = 6, 24  # as much as a slide has room for
CANDIDATES = {"mu": "For the lower bound (Bμ)", "delta": "For the gain itself (BΔ)"}

LINES = {  # of the main chart
    "Gain": "The **gain Δ** is the further reach that the chosen boosts bring.",
    "Lower bound": "The **lower bound μ** counts only the people whom a single boost wins over, "
    "and misses what boosts achieve together.",
    "Upper bound": "No set of boosts gains more than the **upper bound**, so the best possible "
    "gain lies between it and Δ.",
}
SLICES_ALT = "The lower bound, the gain and the upper bound against the number of boosts"
RATIOS_ALT = "The ratio of lower bound to gain, against the gain, for sets near the chosen one"
RATIOS_TEXT = (
    "Each dot is the chosen set with some of its people replaced at random. The nearer the dots "
    "lie to the top, the better the lower bound serves as a guide."
)


class Findings(NamedTuple):
    result: SandwichResult
    slices: pd.DataFrame


def run_sandwich(scenario: OpenScenario) -> Outcome[Findings]:
    def work(job: Job) -> Findings:
        settings = scenario.settings
        problem = (scenario.network, settings.seeds, settings.k)
        first, second = (
            study_options(scenario, part_of(job.progress, at, at + 0.5)) for at in (0, 0.5)
        )
        return Findings(
            kboost.sandwich(*problem, **first),
            sandwich_slices(*problem, **second),
        )

    return run_job("sandwich", scenario.key("epsilon"), work, label="Measuring the bounds")


def headline(result: SandwichResult, unit: str) -> tuple[str, str]:
    """The page's one figure in a sentence of Markdown, and where it comes from in another."""
    solution, certificate = result.solution, result.solution.certificate
    assert certificate is not None
    share, sampled = proven_share(certificate.ratio), bool(certificate.samples)
    best = amount(replace(solution.boost, mean=certificate.upper_bound))
    basis = (
        f"With 95% confidence, no choice of {solution.k:,} gains more than {best}."
        if sampled
        else "This network is small enough to try every set, so that share is exact. The chart "
        "shows the sampled bounds that larger networks rely on."
    )
    verdict = (
        f"The chosen boosts achieve **{'at least ' * sampled}{share} of the best possible gain**."
    )
    if not has_useful_proof(solution):
        verdict = proof_sentence(solution) or verdict
        basis += f" They achieve {'at least ' * sampled}{share} of the best possible gain."
    return (
        verdict,
        f"PRR-Boost, the paper’s method, chose {picks_in_words(result)}. "
        f"That reaches {gain(solution.boost, unit)}. {basis}",
    )


def picks_in_words(result: SandwichResult) -> str:
    """Name the first of the chosen people in order, as Markdown."""
    return _named(result.solution.boosted)


def _named(picks: list[str]) -> str:
    first = [f"**{plain(shortened(label, LONGEST_NAME))}**" for label in picks[:PICKS_NAMED]]
    return listed(first, total=len(picks)) or "nobody"


def show_headline(result: SandwichResult, unit: str) -> None:
    sentence, basis = headline(result, unit)
    with st.container(border=True, gap="xsmall", key="answer"):
        with st.container(key="answer-sentence"):
            st.markdown(sentence)
        st.markdown(basis)


def show_slices(result: SandwichResult, slices: pd.DataFrame, unit: str) -> None:
    chart(slices_chart(slices, unit), slices, name="sandwich-by-k", alt=SLICES_ALT)
    st.markdown(" ".join(LINES.values()))
    show_notes(result.notes)


def ratio_table(result: SandwichResult, scenario: OpenScenario) -> pd.DataFrame:
    """What `ratio_chart` takes, for one k and β."""
    beta = scenario.settings.common_beta or scenario.network.beta
    return result.to_frame().assign(k=result.solution.k, beta=beta or math.nan)


def show_ratios(result: SandwichResult, scenario: OpenScenario, *, stale: bool) -> None:
    st.subheader("Is the lower bound tight for other good sets too?", anchor=False)
    st.markdown(RATIOS_TEXT)
    several = st.toggle(
        "Several k and β side by side", key="sandwich-several", persist_state="session"
    )
    table = _grid(scenario) if several and not stale else ratio_table(result, scenario)
    if table is None:
        return
    if not table.good.any():
        show_notes(table.attrs.get("notes", ()))
        return
    chart(
        ratio_chart(table, scenario.unit),
        table,
        name="sandwich-ratios",
        alt=RATIOS_ALT,
    )
    st.caption(
        f"Of {(table['set'] > 0).sum():,} sets, the {(~table.good & (table['set'] > 0)).sum():,} "
        "with less than half the chosen set’s gain are hidden. The CSV has them all."
    )
    show_notes(table.attrs.get("notes", ()))


def show_candidates(slices: pd.DataFrame) -> None:
    """B_μ against B_Δ."""
    last = slices[(slices.k == slices.k.max()) & slices.order.isin(CANDIDATES)]
    st.subheader("Two searches, and the better one wins", anchor=False)
    st.markdown(
        "PRR-Boost adds one person at a time, once to raise μ and once to raise Δ, and keeps the "
        "set that gains more. PRR-Boost-LB does only the first."
    )
    shown = {
        "Search": [CANDIDATES[order] for order in last.order],
        "Lower bound μ": _with_margins(last, "lower_bound"),
        "Gain Δ": _with_margins(last, "boost"),
    }
    show_table(pd.DataFrame(shown), key="searches", alt="What each of the two searches found")
    for order, names in zip(last.order, last.boosted, strict=True):
        st.markdown(f"{CANDIDATES[order]}, it picks {_named(names.split('; '))}.")
    with st.container(horizontal=True, vertical_alignment="center"):
        shared, k = last.shared.iloc[0], last.k.iloc[0]
        st.caption(f"The two sets share {shared:,} of {k:,}. ± is a 95% interval.", width="stretch")
        csv_button(last, name="sandwich-searches")


def show_guarantee(result: SandwichResult) -> None:
    st.subheader("What the ratio guarantees", anchor=False)
    factor = max(GREEDY_RATIO - result.epsilon, 0)
    st.markdown(
        "The paper promises (1 − 1/e − ε) × μ/Δ of the best possible gain, where ε is the "
        "sampling error allowed and μ/Δ is that of the best set. Nobody knows that set, so the "
        "lowest dot for your settings stands in for it:"
    )
    st.markdown(
        f"(63.2% − {100 * result.epsilon:g}%) × {result.least_ratio:.1%} ≈ "
        f"**{factor * (result.least_ratio or 0):.1%}**"
        if factor
        else f"With ε = {result.epsilon:g}, that promises nothing."
    )
    st.markdown(
        "That is a promise for the worst case. The share at the top of this page is measured on "
        "your network, and needs no stand-in."
    )


def _grid(scenario: OpenScenario) -> pd.DataFrame | None:
    left, right = side_by_side("sandwich-grid")
    with left:
        ks = k_list(scenario, (0.5, 1, 2), key="sandwich-ks")
    with right:
        beta = beta_of(scenario)
        betas = number_list("Values of β", (beta, 2 * beta), key="sandwich-betas")
    settings = scenario.settings
    outcome = run_job(
        "sandwich-sweep",
        (scenario.key("epsilon", without=("k", "beta")), ks, betas),
        lambda job: sandwich_sweep(
            scenario.network,
            settings.seeds,
            ks,
            betas,
            publish=job.publish,
            **study_options(scenario, job.progress, sets_beta=True),
        ),
        label="Measuring each setting",
        keep_stale=False,
    )
    return outcome.partial if outcome.value is None else outcome.value


def _with_margins(rows: pd.DataFrame, column: str) -> list[str]:
    estimates = map(Estimate.from_row, rows[[column, f"{column}_low", f"{column}_high"]].to_numpy())
    return list(map(with_margin, estimates))
