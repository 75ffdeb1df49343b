"""One person up close: why they matter, and what the user can make of them."""

import numpy as np
import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost import follow_ups
from kboost.dashboard.views.boost.answers import Answer
from kboost.dashboard.views.boost.page_state import BoostState
from kboost.dashboard.widgets.amounts import amount_input
from kboost.dashboard.widgets.controls import mirror
from kboost.dashboard.widgets.running import run_job
from kboost.dashboard.widgets.text import plain
from kboost.figures import sentences
from kboost.figures.basis import Basis
from kboost.model.results import BoostResult, wilson_interval

SWITCHES = {  # field of Settings: the button's label for a member, and for anyone else
    "seeds": ("Remove from seeds", "Make a seed"),
    "own_set": ("Drop from my set", "Add to my set"),
    "eligible": ("Never boost", "Allow boosting"),
    "already_boosted": ("Not boosted yet", "Boosted already"),
}
ATTRIBUTES_SHOWN = 4


def selected_node() -> str | None:
    return state.for_network(BoostState).selected


def select(label: str | None) -> None:
    state.for_network(BoostState).selected = label


def look_up_box() -> None:
    """A way to anyone who is not drawn, and one that needs no mouse."""

    def look_up(text: str) -> None:
        network = state.current().network
        if text.strip():
            label = text if text in network.index else text.strip()
            select(next(iter(network.labels_of(network.nodes_of([label], "person"))), None))

    mirror(
        st.text_input,
        "Look up a person",
        "",
        look_up,
        key="look-up",
        placeholder="Look up a person by name",
        label_visibility="collapsed",
        icon=":material/search:",
    )


def show(label: str, answer: Answer, scenario: OpenScenario, *, stale: bool) -> None:
    """`scenario` is the one that the answer was found for."""
    network, node = scenario.network, scenario.network.index[label]
    is_seed = label in scenario.members("seeds")
    with st.container(border=True, gap="xsmall", key="node-panel"):
        with st.container(horizontal=True, vertical_alignment="center"):
            title = f"Person {label}" if label.isdigit() else label
            st.subheader(plain(title), anchor=False, width="stretch")
            st.button(
                "Close", icon=":material/close:", type="tertiary", on_click=select, args=(None,)
            )
        is_customer = label in scenario.members("customers")
        is_sure = is_seed and answer.result.reached_before[node] == 1
        facts = ["Seed"] * is_seed + ["Customer"] * is_customer
        if label in answer.ranks:
            facts.append(f"Boost {answer.ranks[label]:,} of {len(answer.ranks):,}")
        ties = int(network.indptr[node + 1] - network.indptr[node])
        facts.append(f"Can convince {sentences.count(ties, 'person', 'people')}")
        facts += [f"{name}: {row[node]}" for name, row in network.attributes.items() if row[node]][
            :ATTRIBUTES_SHOWN
        ]
        st.caption(plain(" · ".join(facts)))
        if is_customer:
            st.markdown("A customer cannot be won, and passes it on only as a seed.")
        elif is_sure:
            st.markdown("A seed is convinced from the start.")
        else:
            _chances(answer.result, node)
        with st.container(gap="xsmall"):
            if not stale and not (is_sure and scenario.settings.variant == "receptive"):
                _effect(label, answer, scenario)
        _switches(label, state.current())


def _chances(result: BoostResult, node: int) -> None:
    shares = np.array([result.reached_before[node], result.reached_after[node]])
    lows, highs = wilson_interval(shares, result.runs)
    basis = Basis.of(result)
    before, after = (
        f"**{sentences.percent(share)}**"
        + ("" if result.exact or basis.is_rough else f" ({low:.1%} to {high:.1%})")
        for share, low, high in zip(shares, lows, highs, strict=True)
    )
    is_exact = result.exact and not basis.is_rough and not basis.has_default_beta
    exact = " Both are exact." if is_exact else ""
    st.markdown(f"Chance of being reached: {before} without boosts, {after} with.{exact}")


def _effect(label: str, answer: Answer, scenario: OpenScenario) -> None:
    effect = run_job(
        "close-up",
        (answer.key, label),
        lambda job: follow_ups.close_up(scenario, answer.result, label, job),
        label="Following the gain",
        keep_stale=False,
    ).value
    if effect is None:
        return
    chosen = label in answer.ranks
    lead = (
        "On top of the other boosts, this one reaches"
        if chosen
        else "One more boost here would reach"
    )
    if effect.adds.mean <= 0:
        measured = "" if effect.exact else " that the simulation could detect"
        st.markdown(f"A boost here adds nothing{measured} to the others.")
        return
    gain, interval = sentences.side_gain(Basis.of(answer.result), effect.adds, exact=effect.exact)
    text = f"{lead} **{gain}**{interval}."
    if effect.receivers:
        names = ", ".join(f"“{plain(name)}” (+{100 * gain:.2g})" for name, gain in effect.receivers)
        text += (
            f" Of that, {sentences.percent(1 - effect.own_part)} is passed on to others, most of "
            f"all to {names}, whose chances rise by that many percentage points."
        )
    else:
        text += " None of it is passed on to others."
    st.markdown(text)


def _switches(label: str, scenario: OpenScenario) -> None:
    names = list(SWITCHES)
    for pair in (names[:2], names[2:]):
        with st.container(horizontal=True, gap="xsmall"):
            for name in pair:
                st.button(
                    SWITCHES[name][label not in scenario.members(name)],
                    key=f"switch-{name}",
                    width="stretch",
                    on_click=lambda name=name: state.replace(state.current().toggled(name, label)),
                )
    amount_input(
        "Worth of reaching this person",
        scenario.worth(label),
        lambda worth: state.replace(state.current().with_worth(label, worth)),
        name="The worth",
        key="worth",
    )
