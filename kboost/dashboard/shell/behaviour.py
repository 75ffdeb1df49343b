"""How people behave: whom they convince, who buys alone, who takes part, and who has it already."""

from functools import partial

import numpy as np
import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.links import MAX_BETA, RANGES
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.list_dialogs import list_dialog_button
from kboost.dashboard.shell.node_lists import node_list
from kboost.dashboard.widgets.controls import mirror
from kboost.model.campaign.edges import others_convinced, scale_for
from kboost.model.network import Behaviour
from kboost.model.probabilities import DEFAULT_BETA
from kboost.text.amounts import count, percent, significant

# Each chance's label and help.
CHANCES = {
    "organic": (
        "Buying alone (%)",
        "The chance of buying with no friend’s doing. Such a buyer passes it on, but is no gain of "
        "the campaign. With this above 0, you need no seeds.",
    ),
    "organic_boosted": (
        "Buying alone if boosted (%)",
        "A coupon can also make someone buy before any friend has. Leave it at the chance above if "
        "a boost only helps friends to convince.",
    ),
    "acceptance": (
        "Seeds who take part (%)",
        "A seed who declines is still paid for, and can be won like anyone else.",
    ),
}
BY_PERSON = "Set it for each person"


def show_strength(scenario: OpenScenario, *, disabled: bool) -> None:
    """The control for β."""
    network, given = scenario.network, scenario.settings.beta
    label = "Strength of a boost (β)"
    if isinstance(given, str | tuple):
        with st.container(gap=None):
            _show_by_person(label, "beta", given)
        return
    is_fitted = network.behaviour is not None and network.behaviour.beta is not None
    if network.beta is None:
        mirror(
            st.checkbox,
            "Use the fitted strength of a boost"
            if is_fitted
            else "Use the network's own boosted chances",
            given is None,
            lambda own: _set_number("beta", None if own else DEFAULT_BETA),
            key="own-chances",
            help="This network says for each edge what a boost raises its probability to.",
            disabled=disabled,
        )
    if (beta := given or network.beta) is None:
        return
    with st.container(gap="xxsmall"):
        mirror(
            st.number_input,
            label,
            float(beta),
            lambda new: _set_number("beta", None if new == network.beta else new),
            key="beta",
            min_value=1.0,
            max_value=max(MAX_BETA, float(beta)),
            step=0.5,
            format="%g",
            help="A boost acts as if each friend had β tries instead of one: a probability p "
            "becomes 1 − (1 − p)^β. At β = 1 a boost does nothing.",
            disabled=disabled,
        )
        effect = f"turns a 10% chance into {percent(1 - 0.9**beta)}" if beta > 1 else "does nothing"
        st.caption(f"{'Assumed: a' if beta == DEFAULT_BETA else 'A'} boost {effect}.")


def show_controls(scenario: OpenScenario) -> None:
    """The controls of a real campaign. Their defaults are the paper's."""
    _show_word_of_mouth(scenario)
    organic = _show_chance(scenario, "organic", 0.0)
    _show_chance(scenario, "organic_boosted", organic)
    _show_chance(scenario, "acceptance", 1.0)
    with st.container(gap=None):
        node_list(
            scenario,
            "customers",
            "Who has it already",
            help="These customers cannot be won and count for nothing. They pass it on only if "
            "they are seeds.",
        )
        list_dialog_button("beta", "Set β for each person")


def _show_word_of_mouth(scenario: OpenScenario) -> None:
    """The scale, as the number of others whom a buyer convinces."""
    network, scale = scenario.network, scenario.settings.scale
    own = others_convinced(network)
    if not own:
        return
    lowest, highest = RANGES["scale"]

    def change(wanted: float) -> None:
        is_own = wanted == _rounded(own)
        new = 1.0 if is_own else float(f"{scale_for(network, wanted):.4g}")
        state.update(scale=min(max(new, lowest), highest))

    with st.container(gap="xxsmall"):
        mirror(
            st.number_input,
            "Others whom each buyer convinces",
            _rounded(others_convinced(network, scale)),
            change,
            key="convinces",
            min_value=0.0,
            step=0.1,
            format="%g",
            help="On average and without boosts, if none of their friends has it yet. If 100 "
            "buyers bring in 40 friends, it is 0.4. All chances are multiplied to match.",
        )
        st.caption(f"{_source_of(scenario)} {significant(own, 2)}.")


def _source_of(scenario: OpenScenario) -> str:
    model = scenario.network.probability
    if model == "weighted-cascade":
        return "Weighted cascade assumes"
    if model == "fitted":
        return "The fit found"
    return "The network’s own chances give" if model == "file" else "The assumed chances give"


def _show_chance(scenario: OpenScenario, name: str, usual: float) -> float:
    """`usual` holds if neither the settings nor a fit say more.

    Returns the chance that is shown, or NaN where it differs by person and no mean is at hand.
    """
    label, help = CHANCES[name]
    given = getattr(scenario.settings, name)
    fitted = getattr(scenario.network.behaviour or Behaviour(), name)
    default = usual if fitted is None else float(np.mean(fitted))
    if name == "organic_boosted" and fitted is not None and scenario.settings.organic is not None:
        default = np.nan  # each person's fitted chance is scaled along
    with st.container(gap=None):
        if isinstance(given, str | tuple):
            _show_by_person(label.removesuffix(" (%)"), name, given, help)
            return np.nan
        chance = default if given is None else given
        mirror(
            st.number_input,
            label,
            None
            if np.isnan(chance)
            else _rounded(100 * chance, 2 if given is None and fitted is not None else 6),
            partial(_set_chance, name, None if fitted is not None else default),
            key=name,
            min_value=0.0,
            max_value=100.0,
            step=10.0 if name == "acceptance" else 0.5,
            format="%g",
            placeholder="Follows the chance above",
            help=help,
        )
        if fitted is not None and given is not None:
            st.button(
                "Use the fitted chances",
                key=f"fitted-{name}",
                type="tertiary",
                icon=":material/undo:",
                on_click=state.update,
                kwargs={name: None},
            )
        elif fitted is not None and not np.isnan(chance):
            st.caption("The mean of the fit.")
        list_dialog_button(name, BY_PERSON)
    return chance


def _set_chance(name: str, default: float | None, percentage: float | None) -> None:
    chance = None if percentage is None else float(f"{percentage / 100:.10g}")
    _set_number(name, None if chance == default else chance)


def _set_number(name: str, number: float | None) -> None:
    settings = state.current().settings
    if isinstance(getattr(settings, name), str | tuple):
        return  # a late message from the field that a table or an attribute has just replaced
    changes = {name: number}
    boosted = settings.organic_boosted
    if name == "organic" and isinstance(boosted, float) and boosted <= (number or 0):
        changes["organic_boosted"] = None  # it is raised along with the other
    state.update(**changes)


def _show_by_person(
    label: str, name: str, given: str | tuple[tuple[str, float], ...], help: str | None = None
) -> None:
    st.markdown(f":small[{label}]", help=help)
    if isinstance(given, str):
        source = f"From {given!r}"
    else:
        source = f"A table of {count(len(given), 'person', 'people')}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(source, width="stretch")
        st.button("Clear", key=f"clear-{name}", on_click=state.update, kwargs={name: None})


def _rounded(number: float, digits: int = 2) -> float:
    return float(f"{number:.{digits}g}")
