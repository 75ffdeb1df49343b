"""Who may not be chosen, and why."""

import pandas as pd
import streamlit as st

from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.charts import csv_button
from kboost.dashboard.widgets.table import show_table
from kboost.io.write.actions import with_attributes
from kboost.model.attributes import find_attribute
from kboost.model.intent.people import node_with_id

MAX_ROWS = 200


def show_excluded(scenario: OpenScenario) -> None:
    table = excluded_table(scenario)
    shown = table.head(MAX_ROWS).rename(columns={"node": "Person", "reason": "Why"})
    show_table(shown, key="excluded", alt="The people who may not be chosen")
    if len(table) > MAX_ROWS:
        st.caption(f"The first {MAX_ROWS} of {len(table):,}. The CSV has them all.")
    csv_button(lambda: with_attributes(table, scenario.network), name="excluded")


def excluded_table(scenario: OpenScenario) -> pd.DataFrame:
    network, allowed = scenario.network, scenario.members("eligible")
    people = scenario.intent.lists.get("eligible")
    by_name = {node_with_id(network, id_) for id_ in (people.removed if people else ())}
    wanted = people.attribute if people else None
    attribute = None if wanted is None else find_attribute(network, wanted)

    def reason(node: int) -> str:
        if node in by_name:
            return "Excluded by name"
        if wanted is None:
            return "Not on the list"
        if attribute is None:
            return f"The network has no {wanted}"
        return f"{attribute} is {network.attributes[attribute][node] or 'blank'}"

    nodes = [node for node, label in enumerate(network.labels) if label not in allowed]
    return pd.DataFrame({"node": network.labels_of(nodes), "reason": list(map(reason, nodes))})
