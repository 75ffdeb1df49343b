"""The controls of the scenario, which every page shares."""

from collections.abc import Collection

import streamlit as st

from kboost.dashboard.session import state, tab
from kboost.dashboard.session.links import MAX_K
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell import behaviour, model_settings
from kboost.dashboard.shell.node_lists import node_list, show_values
from kboost.dashboard.shell.sharing import show_sharing
from kboost.dashboard.widgets.controls import mirror, setting
from kboost.dashboard.widgets.downloads import show_save_and_open
from kboost.figures.assumptions import LEARNED_CAVEAT
from kboost.io.samples import SAMPLES
from kboost.model.ingest.origin import Origin
from kboost.text.amounts import count

OWN = "own:"  # begins the key of a network that is no sample
VARIANTS = {"receptive": "Easier to convince", "influential": "More convincing to others"}


def show(scenario: OpenScenario, ignores: Collection[str]) -> None:
    _network(scenario)
    with st.container(gap=None):
        node_list(
            scenario,
            "seeds",
            "Seeds",
            help="The people with whom the campaign starts. Those who take part are convinced from "
            "the outset.",
            disabled="seeds" in ignores,
        )
        if scenario.seed_remark and "seeds" not in ignores:
            st.caption(f":orange[{scenario.seed_remark}]")
    setting(
        st.number_input,
        "Number of boosts (k)",
        "k",
        min_value=1,
        max_value=max(MAX_K, scenario.settings.k),
        help="How many people you can afford to boost, say with a coupon or an advertisement. "
        "A boosted person starts nothing, but is easier for friends to convince.",
        disabled="k" in ignores,
    )
    behaviour.show_strength(scenario, disabled="beta" in ignores)
    with st.expander("How people behave", icon=":material/diversity_3:"):
        behaviour.show_controls(scenario)
    with st.expander("Deadline and model", icon=":material/timer:"):
        model_settings.show_controls(scenario)
    with st.expander("Constraints and goal", icon=":material/rule:"):
        _constraints(scenario)
    with st.expander("Save or open", icon=":material/save:"):
        st.caption(
            f"Your work survives a reload, and is kept for {keeping_time()} after the tab closes. "
            "To keep it longer, save it: one file holds the network and the files that it came "
            "from, all settings and prices, the answers of Boost and Budget, and the pinned plans."
        )
        show_save_and_open(scenario)
        show_sharing(scenario)
    with st.expander("Expert settings", icon=":material/tune:"):
        setting(
            st.number_input,
            "Random seed",
            "random_seed",
            min_value=0,
            help="The same number gives the same result. Try another to see what is due to chance.",
        )


def keeping_time() -> str:
    """How long a closed tab's workspace is kept, in words."""
    seconds = int(tab.store().keep_seconds)
    return count(seconds, "second") if seconds % 60 else count(seconds // 60, "minute")


def _network(scenario: OpenScenario) -> None:
    me = state.workspace()
    titles = {f"{OWN}{title}": f"{title} (yours)" for title in me.own}
    titles |= {name: sample.title for name, sample in SAMPLES.items()}
    with st.container(gap="xxsmall"):
        mirror(
            st.selectbox,
            "Network",
            scenario.sample or f"{OWN}{me.title_of(scenario)}",
            _switch,
            key="network",
            options=list(titles),
            format_func=titles.__getitem__,
            help="Who can convince whom. Bring your own on the Network page. Each network keeps "
            "its own settings and pinned plans.",
        )
        network, seeds = scenario.network, count(len(scenario.settings.seeds), "seed")
        st.caption(f"{count(network.n, 'person', 'people')}, {count(network.m, 'edge')}, {seeds}")
        if Origin.of(network).probability == "learned":  # also for pages that have no answer box
            st.caption(
                ":orange[Its learned probabilities overstate influence.]", help=LEARNED_CAVEAT
            )


def _switch(key: str) -> None:
    me = state.workspace()
    if key in SAMPLES:
        me.open_sample(key)
    elif (kept := me.own.get(key.removeprefix(OWN))) is not None:
        me.replace(kept)


def _constraints(scenario: OpenScenario) -> None:
    setting(
        st.radio,
        "A boost makes a person",
        "variant",
        options=list(VARIANTS),
        format_func=VARIANTS.__getitem__,
        help="Either the edges into a boosted person get stronger, or those out of them. "
        "In the second case, seeds can be boosted too.",
    )
    with st.container(gap=None):
        node_list(scenario, "eligible", "Who may be boosted", help="Only these can be picked.")
    with st.container(gap=None):
        node_list(
            scenario,
            "already_boosted",
            "Who is boosted already",
            help="Their boosts are in place at no cost, and count as part of the starting point.",
        )
    with st.container(gap=None):
        show_values(scenario)
