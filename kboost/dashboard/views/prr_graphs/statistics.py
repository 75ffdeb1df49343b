"""The PRR-graphs page's figures over many samples, and its closing sentence."""

import streamlit as st

from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.charts import chart, csv_button
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.text import plain
from kboost.figures.prr.charts import convergence_chart, shares_chart
from kboost.figures.prr.slides import NAMES_SHOWN
from kboost.methods.api.boost import boost
from kboost.studies.prr.statistics import (
    Convergence,
    Shares,
    compression,
    convergence,
    kind_shares,
)
from kboost.text.amounts import amount, count, gain, interval, percent
from kboost.text.names import listed

SETS = {"best": "PRR-Boost's choice", "own": "The nodes you clicked"}


def show_shares(scenario: OpenScenario) -> Shares | None:
    network, settings = scenario.network, scenario.settings
    shares = run_job(
        "prr-shares",
        scenario.key(),
        lambda job: kind_shares(network, settings.seeds, settings.k, **scenario.options(job)),
        label="Sorting samples by kind",
        keep_stale=False,
    ).value
    if shares is not None:
        basis = f"From {shares.samples:,} samples." if shares.samples else "Exact."
        st.markdown(
            "**Activated** roots are reached without boosts, **hopeless** ones not even with k. "
            f"Only **boostable** samples need storing. {basis}"
        )
        alt = "The shares of activated, hopeless and boostable samples"
        chart(shares_chart(shares), shares.to_frame, name="prr-kinds", alt=alt)
    return shares


def show_compression(scenario: OpenScenario) -> None:
    network, settings = scenario.network, scenario.settings
    sizes = run_job(
        "prr-compression",
        scenario.key(),
        lambda job: compression(network, settings.seeds, settings.k, **scenario.options(job)),
        label="Measuring compression",
        keep_stale=False,
    ).value
    if sizes is None:
        return
    if sizes.before is None or sizes.after is None:
        st.info(
            "The boostable samples of this network are too large to compress here. Try a smaller k."
            if sizes.too_large
            else "Too few boostable samples turned up to measure their compression."
        )
        return
    st.markdown(
        "The **compression ratio** is the mean number of edges of a boostable sample before "
        f"compression, divided by that after. From {len(sizes.sizes):,} boostable samples."
    )
    with st.container(key="prr-ratio"):
        st.metric(
            "Compression ratio", f"{sizes.ratio:,.{0 if (sizes.ratio or 0) >= 20 else 1}f} to 1"
        )
    for name, edges in (("Before", sizes.before), ("After", sizes.after)):
        sure = "in every sample" if edges.low == edges.high else interval(edges, exact=False)
        st.markdown(f"{name}: **{amount(edges)}** edges :gray[({sure})]")
    csv_button(sizes.to_frame, name="prr-sizes")


def show_convergence(scenario: OpenScenario, clicked: tuple[str, ...]) -> Convergence | None:
    network, settings = scenario.network, scenario.settings
    st.markdown(
        "The **boost** of a set B is what it adds to the campaign's reach. It equals "
        "${n \\cdot E[f_R(B)]}$: the number of people, times the share of samples in which "
        "${f_R(B) = 1}$. Bands are 95% intervals."
    )
    which = st.segmented_control(
        "The set B",
        list(SETS),
        default="best",
        format_func=SETS.__getitem__,
        key="prr-set",
        required=True,
        persist_state="session",
    )
    if which == "own" and not clicked:
        st.info("Click at least one node in the step “What if?”.")
        return None
    given = tuple(sorted(clicked)) if which == "own" else None

    def work(job: Job) -> Convergence:
        options = scenario.options(job)
        problem = (network, settings.seeds, settings.k)
        boosted = given or boost(*problem, method="prr-boost", **options).boosted
        return convergence(network, settings.seeds, boosted, **options)

    key = (scenario.key(), given)
    result = run_job(
        "prr-estimate", key, work, label="Estimating the boost", keep_stale=False
    ).value
    if result is not None and result.boosted:
        alt = "The estimate and its lower bound against the number of samples, with the true boost"
        figure = convergence_chart(result, scenario.unit)
        chart(figure, result.to_frame, name="prr-convergence", alt=alt)
        st.caption(
            "As in PRR-Boost, no sample is spent on a root that cannot gain, and n counts only "
            + ("the others." if scenario.unit == "people" else "the value of the others.")
        )
        if result.cut_short:
            st.caption(
                f"{percent(result.cut_short / result.samples).capitalize()} of the samples grew "
                "very large and were cut short, which can only lower the estimate."
            )
    return result


def conclusion(scenario: OpenScenario, shares: Shares, result: Convergence) -> str:
    if result.why_zero:
        return plain(result.why_zero)
    if not result.boosted:
        return "Nobody is worth boosting here: no sample shows a gain from any allowed boost."
    few = len(result.boosted) <= NAMES_SHOWN
    who = plain(listed(result.boosted)) if few else count(len(result.boosted), "person", "people")
    truth, exact = result.truth, not result.runs
    check = (
        f"The exact answer is **{amount(truth)}**."
        if exact
        else f"Simulating {result.runs:,} campaigns gives **{amount(truth)}** "
        f"({interval(truth, exact=False)})."
    )
    estimate = result.estimate
    return (
        f"Only the boostable samples matter, {percent(shares.boostable.mean)} of all. By a count "
        f"over {result.samples:,} samples, boosting {who} reaches "
        f"**{gain(estimate, scenario.unit)}** "
        f"({interval(estimate, exact=estimate.low == estimate.high)}). {check}"
    )
