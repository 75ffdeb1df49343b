"""Dialogs that fill a list of nodes: pasted, from a file, by attribute, or chosen by kboost."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import streamlit as st

import kboost
from kboost.dashboard.session import state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Change
from kboost.dashboard.shell.chance_dialog import CHANCE_TITLES, show_chance_dialog
from kboost.dashboard.shell.excluded import show_excluded
from kboost.dashboard.widgets import attributes
from kboost.dashboard.widgets.text import plain, show_error
from kboost.io.nodes.lists import read_people, read_values
from kboost.model.errors import InputError, KboostError
from kboost.model.intent.declared import LISTS
from kboost.model.intent.people import Amounts, People
from kboost.model.intent.rules import Rule
from kboost.model.network import Network

Read: TypeAlias = tuple[People | Amounts, list[str]]  # what is meant, and notes on any strangers

EXCLUDED = "excluded"
TITLES = {  # of the dialogs, by the field of Settings that each one sets
    "seeds": "Choose the seeds",
    "eligible": "Who may be boosted",
    "already_boosted": "Who is boosted already",
    "own_set": "Your own set of boosts",
    "customers": "Who has it already",
    "must_seed": "Who must be seeded",
    "must_boost": "Who must be boosted",
    "values": "What each person is worth",
    **CHANCE_TITLES,
    EXCLUDED: "Who may not be chosen",
}
MAX_IN_VIEW = 8  # choices; more go into a box
SEED_METHODS = {
    "imm": "Most influential (IMM)",
    "degree": "Most connections",
    "random": "At random",
}


@dataclass
class ListDialogState:
    open: str | None = None  # one of `TITLES`
    groups: dict[str, dict[str, int]] = field(default_factory=dict)  # sizes, by attribute


def list_dialog_button(name: str, label: str, *, icon: str = ":material/edit_note:") -> None:
    """A small button that opens the dialog for one of `TITLES`."""
    st.button(
        label,
        key=f"edit-{name}",
        type="tertiary",
        icon=icon,
        on_click=_open,
        args=(name,),
    )


def show_open_list_dialog(scenario: OpenScenario) -> None:
    """The open dialog is part of the state, so that a job's end does not close it."""
    if name := state.for_network(ListDialogState).open:
        st.dialog(TITLES[name], on_dismiss=_close)(_dialog)(name, scenario)


def _open(name: str) -> None:
    state.for_network(ListDialogState).open = name


def _close() -> None:
    state.for_network(ListDialogState).open = None


def _dialog(name: str, scenario: OpenScenario) -> None:
    if name == EXCLUDED:
        show_excluded(scenario)
        return
    if name in CHANCE_TITLES:
        show_chance_dialog(name, scenario, _close)
        return
    titles = ["Paste or upload", "By attribute"] + ["Let kboost choose"] * (name == "seeds")
    leave_out = name == "eligible" and st.toggle("Everyone except those that I give here")

    def use(read: Callable[[], Read]) -> None:
        try:
            meant, notes = read()
            changed = state.current().changed(**{name: _checked(meant, scenario, leave_out)})
        except KboostError as error:
            show_error(error)
        else:
            state.replace(changed.noting(notes) if notes else changed)
            _close()
            st.rerun()

    tabs = st.tabs(titles)
    with tabs[0]:
        _from_list(name, scenario, use, leave_out)
    with tabs[1]:
        _from_attribute(name, scenario, use)
    if name == "seeds":
        with tabs[2]:
            _automatic_seeds(scenario)


def _checked(meant: People | Amounts, scenario: OpenScenario, leave_out: bool) -> People | Amounts:
    if isinstance(meant, Amounts):
        if not any(worth for _, worth in meant.pairs(scenario.network)):
            raise InputError("Every value is 0, so there is nothing to gain. Give someone a value.")
        return meant
    if not meant.labels(scenario.network):
        raise InputError("The list is empty. Paste some names, or choose a file.")
    return meant.opposite() if leave_out else meant


def _from_list(
    name: str, scenario: OpenScenario, use: Callable[..., None], leave_out: bool
) -> None:
    network, valued = scenario.network, name == "values"
    with st.form(f"list-{name}", border=False):
        text = st.text_area(
            "Names and values" if valued else "Names",
            placeholder="A name and a number on each line. Anyone not listed is worth 0."
            if valued
            else "One on each line, or separated by commas",
        )
        upload = st.file_uploader("Or a file (text, CSV or xlsx)", key="list-file")
        source = upload or text.encode()  # bytes are never taken for a path
        if st.form_submit_button("Use this list", type="primary"):
            if valued:
                use(lambda: read_values(source, network))
            else:
                setting = replace(LISTS[name], title="the exceptions") if leave_out else LISTS[name]
                use(lambda: read_people(source, network, setting))


def _from_attribute(name: str, scenario: OpenScenario, use: Callable[..., None]) -> None:
    network = scenario.network
    if not network.attributes:
        st.caption(
            "This network's nodes have no attributes, such as a region or a revenue. "
            "Add a node table on the Network page."
        )
        return
    names = list(network.attributes)
    if len(names) <= MAX_IN_VIEW:
        attribute = st.radio("Attribute", names, format_func=plain, horizontal=True)
    else:
        attribute = st.selectbox("Attribute", names)
    if name == "values":
        if st.button("Use its numbers as values", type="primary"):
            use(lambda: (Amounts(column=attribute), []))
        st.caption("Or name a target audience: its members are worth 1, and all others 0.")
    counted = state.for_network(ListDialogState).groups
    if attribute not in counted:
        counted[attribute] = attributes.groups_of(network, attribute)
    sizes = counted[attribute]

    def titled(entry: str) -> str:
        return f"{entry or '(blank)'} ({sizes[entry]:,})" if entry in sizes else entry

    if len(sizes) <= MAX_IN_VIEW:
        groups = st.pills(
            "Entries", list(sizes), selection_mode="multi", format_func=lambda e: plain(titled(e))
        )
    else:
        more = len(sizes) == attributes.MAX_GROUPS
        groups = st.multiselect("Entries", list(sizes), format_func=titled, accept_new_options=more)
    if st.button("Use these people", type="secondary" if name == "values" else "primary"):
        use(lambda: _by_rule(name, Rule(attribute, tuple(groups)), network))
    st.caption("This is kept as a rule, so it is applied anew whenever the node table changes.")


def _by_rule(name: str, rule: Rule, network: Network) -> Read:
    if not len(rule.nodes(network)):
        raise InputError(f"Choose at least one entry of {rule.attribute!r} that someone has.")
    people = People(rule=rule)
    return Amounts(audience=people) if name == "values" else people, []


def _automatic_seeds(scenario: OpenScenario) -> None:
    with st.form("automatic-seeds", border=False):
        count = st.number_input(
            "Number of seeds", 1, scenario.network.n, max(1, len(scenario.settings.seeds))
        )
        method = st.radio(
            "How to choose them",
            list(SEED_METHODS),
            format_func=SEED_METHODS.__getitem__,
            help="IMM is the standard algorithm for the seeds that together reach the most people.",
        )
        if scenario.settings.eligible is not None:
            st.caption("They are chosen among those who may be boosted.")
        if not st.form_submit_button("Choose seeds", type="primary"):
            return

    def choose(job: Job) -> dict[str, Any]:
        result = kboost.select_seeds(
            scenario.network, count, method=method, **scenario.options(job)
        )
        return {"seeds": tuple(result.seeds)}

    state.request(Change("Choosing seeds", choose))
    _close()
    st.rerun()
