"""The dialog that gives each person a chance, or a β, of their own."""

from collections.abc import Callable

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.text import show_error
from kboost.io.nodes.chances import read_chances
from kboost.model.campaign.per_person import QUANTITIES, numbers_of
from kboost.model.errors import InputError, KboostError

CHANCE_TITLES = {
    "organic": "Each person’s chance of buying alone",
    "organic_boosted": "Each person’s chance of buying alone if boosted",
    "acceptance": "Each person’s chance of taking part as a seed",
    "beta": "Each person’s strength of a boost (β)",
}


def show_chance_dialog(name: str, scenario: OpenScenario, close: Callable[[], None]) -> None:
    """The inside of the dialog for one of the `QUANTITIES`."""
    network, is_chance = scenario.network, QUANTITIES[name].is_chance

    def use(source: object) -> None:
        try:
            if not source:
                raise InputError("Paste some names with their numbers, or choose a file.")
            given, notes = read_chances(source, network, name)
            notes += numbers_of(network, name, given)[1]  # which refuses a bad cell
            changed = state.current().changed(**{name: given})
        except KboostError as error:
            show_error(error)
        else:
            state.replace(changed.noting(notes) if notes else changed)
            close()
            st.rerun()

    spellings = "Write 0.05 or 5%, or else yes or no." if is_chance else "Each β is 1 or more."
    st.caption(f"{spellings} Whoever is left out or blank keeps the default.")
    by_attribute, by_table = st.tabs(["By attribute", "Paste or upload"])
    with by_attribute:
        if network.attributes:
            attribute = st.selectbox("Attribute", list(network.attributes))
            if st.button("Use this attribute", type="primary"):
                use(attribute)
        else:
            st.caption("Nobody has attributes yet. Add a node table on the Network page.")
    with by_table, st.form(f"chances-{name}", border=False):
        text = st.text_area("Names and numbers", placeholder="A name and a number on each line")
        upload = st.file_uploader("Or a file (text, CSV or xlsx)", key="list-file")
        if st.form_submit_button("Use this table", type="primary"):
            use(upload or text.strip().encode())  # bytes are never taken for a path
