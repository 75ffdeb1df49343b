"""The controls for settings that name people, each with a line on what is meant by it."""

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.list_dialogs import EXCLUDED, list_dialog_button
from kboost.dashboard.widgets.controls import mirror
from kboost.dashboard.widgets.text import plain
from kboost.model.attributes import find_attribute
from kboost.model.intent.declared import LISTS
from kboost.model.intent.people import Amounts, People
from kboost.text.amounts import count

MAX_OPTIONS = 1000  # a longer list of names would slow every rerun
MAX_CHIPS = 60


def node_list(
    scenario: OpenScenario, name: str, label: str, *, help: str, disabled: bool = False
) -> None:
    """One of the `LISTS`: edited by name, or in its dialog."""
    network, chosen = scenario.network, getattr(scenario.settings, name)
    nobody = None if name == "eligible" else ()  # an empty box there lets anyone be boosted
    meant = scenario.intent.lists.get(name)
    is_long = chosen is not None and len(chosen) > MAX_CHIPS
    if is_long or (chosen == () and (nobody is None or meant is not None)):
        _long_list(name, label, f"{len(chosen):,} of {network.n:,} people", help, nobody)
    else:
        browsable = network.n <= MAX_OPTIONS

        def change(typed: list[str]) -> None:
            if labels := network.labels_of(network.nodes_of(typed, LISTS[name].role)):
                state.replace(state.current().with_members(name, labels))
            else:
                state.update(**{name: nobody})

        mirror(
            st.multiselect,
            label,
            list(chosen or ()),
            change,
            key=name,
            options=network.labels if browsable else chosen or (),
            accept_new_options=not browsable,
            select_all=False,
            placeholder="Anyone" if nobody is None else "Type a name",
            help=help,
            disabled=disabled,
        )
    if meant is not None:
        _show_meaning(meant, len(chosen or ()), scenario)
    if not disabled:
        list_dialog_button(name, "Other ways to choose" if name == "seeds" else "List or attribute")
    if name == "eligible" and chosen is not None and (barred := network.n - len(chosen)):
        list_dialog_button(EXCLUDED, f"See the {barred:,} excluded", icon=":material/block:")


def show_values(scenario: OpenScenario) -> None:
    values = scenario.settings.values
    _long_list(
        "values",
        "What each person is worth",
        "Everyone counts as 1" if values is None else f"{len(values):,} people have a value",
        "Give values to aim at revenue or at a target audience instead of a head count.",
        None,
    )
    if (meant := scenario.intent.tables.get("values")) is not None:
        _show_meaning(meant, len(values or ()), scenario)
    list_dialog_button("values", "Table or attribute")


def _long_list(name: str, label: str, summary: str, help: str, cleared: object) -> None:
    st.markdown(f":small[{label}]", help=help)
    now = state.current()
    is_set = cleared != getattr(now.settings, name) or name in (
        *now.intent.lists,
        *now.intent.tables,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(summary, width="stretch")
        if is_set:
            st.button("Clear", key=f"clear-{name}", on_click=state.update, kwargs={name: cleared})


def _show_meaning(meant: People | Amounts, present: int, scenario: OpenScenario) -> None:
    """`present` is the number of people whom the setting names in today's network."""
    attribute = meant.attribute
    if attribute is not None and find_attribute(scenario.network, attribute) is None:
        st.caption(f":orange[{plain(f'This needs {attribute!r}, which the network lacks.')}]")
    elif isinstance(meant, People):
        st.caption(plain(_people_in_words(meant, present)))
    else:
        st.caption(plain(_amounts_in_words(meant, present)))


def _people_in_words(people: People, present: int) -> str:
    if people.rule is None and not people.everyone:
        return _away(len(people.added) - present)
    words = "Everyone" if people.rule is None else f"Everyone with {people.rule}"
    if people.added:
        words += f", and {count(len(people.added), 'other')}"
    if people.removed:
        words += f", except {count(len(people.removed), 'person', 'people')}"
    return f"{words}."


def _amounts_in_words(amounts: Amounts, present: int) -> str:
    if amounts.column is not None:
        words = f"From {amounts.column!r}"
    elif amounts.audience is not None:
        words = f"1 for {amounts.audience.rule or 'everyone'}"
    else:
        return _away(len(amounts.table) - present)
    by_hand = f", with {len(amounts.table):,} set by hand" if amounts.table else ""
    return f"{words}{by_hand}."


def _away(people: int) -> str:
    who = count(people, "more is", "more are")
    return f"{who} not in this network, and would count on joining it."
