"""Reach by a node attribute: a chart with its table, and colours for the picture."""

from dataclasses import dataclass, field

import streamlit as st

from kboost.dashboard.session import plans, state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.charts import chart
from kboost.dashboard.widgets.controls import mirror, side_by_side
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain
from kboost.figures import sentences
from kboost.figures.charts.plan_charts import GROUPS_DRAWN, groups_chart
from kboost.figures.charts.plan_tables import group_data, group_rows
from kboost.figures.network.drawing import Drawing
from kboost.figures.network.excerpt import Excerpt
from kboost.figures.network.network_drawings import with_groups
from kboost.figures.plan_sentences import spend_figure
from kboost.methods.plan.spend_figures import spend_by_group
from kboost.model.arrays import Ints
from kboost.model.attributes import find_attribute, groups_of
from kboost.model.plan import Plan

TITLE = "Groups"
CELLS_SAMPLED = 2000
MAX_ROWS = 300


@dataclass
class _Memberships:
    by_attribute: dict[str, tuple[list[str], Ints]] = field(default_factory=dict)


@dataclass
class _Viewed:
    """The attribute to look at, while that of the settings belongs to a plan's rules."""

    attribute: str | None = None


def grouping(scenario: OpenScenario) -> str | None:
    """The attribute that was chosen, or else the first that sorts people into a few groups."""
    network, chosen = scenario.network, scenario.settings.groups
    if chosen is not None and (found := find_attribute(network, chosen)) is not None:
        return found
    for name, cells in network.attributes.items():
        sample = cells[:: max(1, len(cells) // CELLS_SAMPLED)]
        if 1 < len(set(sample)) <= min(GROUPS_DRAWN, len(sample) - 1):
            return name
    return None


def choose_grouping(key: str) -> str | None:
    """All such boxes show the same choice."""
    scenario = state.current()
    if not scenario.network.attributes:
        st.caption(
            "This network’s people have no attributes, such as a region, to group them by. Add a "
            "node table on the Network page."
        )
        return None
    attribute, viewed = grouping(scenario), state.for_network(_Viewed)
    limits_spend = "groups" in scenario.settings.term_names
    if limits_spend and viewed.attribute in scenario.network.attributes:
        attribute = viewed.attribute

    def choose(name: str) -> None:
        if limits_spend:
            viewed.attribute = name
        else:
            state.update(groups=name)

    mirror(
        st.selectbox,
        "Group people by",
        attribute,
        choose,
        key=key,
        options=list(scenario.network.attributes),
        format_func=lambda name: f"By {name}",
        placeholder="Choose an attribute",
        label_visibility="collapsed",
        width=220,
    )
    return attribute


def show_groups(subject: Subject) -> None:
    left, right = side_by_side("groups", wide_right=True)
    with left:
        if (attribute := choose_grouping("grouping")) is None:
            return
        groups = subject.follow_up(
            "groups",
            lambda job: plans.find_groups(subject.scenario, subject.result, attribute, job),
            label="Counting by group",
            also=attribute,
        )
        if not groups:
            return
        rows = group_rows(groups[:MAX_ROWS])
        if spends := _spends(subject, attribute):
            rows.insert(3, "Spend", [spends[group.name] for group in groups[:MAX_ROWS]])
        show_table(
            rows,
            key="group-table",
            alt="The share of each group that is reached",
            rows_in_view=6,
            help={"Chosen": "Those of the group who are bought as seeds, or boosted."},
        )
        st.caption(plain(sentences.groups_sentence(groups) or ""))
    with right:
        chart(
            groups_chart(groups),
            lambda: group_data(groups),
            name="reach-by-group",
            alt="The share of each group that is reached",
        )
        if len(groups) > GROUPS_DRAWN:
            st.caption(f"The {GROUPS_DRAWN} largest of {len(groups):,} groups. The CSV has all.")


def _spends(subject: Subject, attribute: str) -> dict[str, str] | None:
    """Return what a plan spends on each group, which its rules may limit."""
    plan, network = subject.result, subject.scenario.network
    if not isinstance(plan, Plan):
        return None
    spends = subject.follow_up(
        "group-spends",
        lambda job: spend_by_group(network, plan, attribute),
        label="Adding up the spend",
        also=attribute,
    )
    return {name: spend_figure(plan, spend) for name, spend in spends.items()} if spends else None


def coloured_by_group(drawing: Drawing, excerpt: Excerpt) -> Drawing:
    """It shows the box that picks the attribute."""
    if (attribute := choose_grouping("colouring")) is None:
        return drawing
    known = state.for_network(_Memberships).by_attribute
    if attribute not in known:
        known[attribute] = groups_of(excerpt.network, attribute)
    return with_groups(drawing, excerpt, *known[attribute])
