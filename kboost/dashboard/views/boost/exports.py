"""The files that carry the Boost page's answer on, or the visitor's own set."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd
import streamlit as st

from kboost.dashboard.session import plans, state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost.answers import Answer, answer_key, final_result, find_answer
from kboost.dashboard.views.boost.snippet import python_for
from kboost.dashboard.views.details.groups import grouping
from kboost.dashboard.widgets.downloads import download_button
from kboost.dashboard.widgets.latest import latest_result, latest_scenario
from kboost.dashboard.widgets.study_controls import switch
from kboost.figures.network.excerpt import Atlas
from kboost.figures.report.page import report_html
from kboost.figures.report.workbook import boost_sheets
from kboost.io.write.actions import action_list, with_attributes
from kboost.io.write.export import csv_bytes, gexf_bytes, graphml_bytes, xlsx_bytes
from kboost.model.campaign.edges import with_given_beta
from kboost.model.results import BoostResult
from kboost.text.amounts import count

OWN = "own"
SETS = {"found": "kboost’s set", OWN: "Your own set"}


@dataclass(frozen=True, eq=False)
class Export:
    """A result with the scenario that it answers, and the files that can be made of them."""

    scenario: OpenScenario
    result: BoostResult
    atlas: Atlas

    def report(self) -> bytes:
        result = self._in_full()
        excerpt = self.atlas.around_result(result)
        return report_html(excerpt, self.scenario.settings, result).encode()

    def workbook(self) -> bytes:
        sheets = boost_sheets(self.scenario.network, self.scenario.settings, self._in_full())
        sheets["actions"] = self._action_list()
        return xlsx_bytes({"summary": sheets.pop("summary"), **sheets})

    def actions(self) -> bytes:
        return csv_bytes(self._action_list())

    def everyone(self) -> bytes:
        return csv_bytes(with_attributes(self.result.node_frame(), self.scenario.network))

    def graph(self, write: Callable[..., bytes]) -> bytes:
        network = with_given_beta(self.scenario.network, self.scenario.settings)
        return write(network, self.result)

    def _action_list(self) -> pd.DataFrame:
        scenario, settings = self.scenario, self.scenario.settings
        return action_list(
            scenario.network,
            self.result,
            settings.boost_cost,
            bought_seeds=scenario.bought_seeds,
            seed_cost=settings.seed_cost,
        )

    def _in_full(self) -> BoostResult:
        """The result with its groups, and with a note on any seeds that are not free."""
        scenario, result = self.scenario, self.result
        if bought := len(scenario.bought_seeds):
            note = f"The plan also buys {count(bought, 'seed')}, as the action list shows."
            result = replace(result, notes=[note, *result.notes])
        if (attribute := grouping(scenario)) is None:
            return result
        groups = plans.find_groups(scenario, result, attribute, Job(None))
        return replace(result, groups=groups)


FILES: dict[str, tuple[str, Callable[[Export], bytes], str]] = {  # by the end of the file's name
    "html": (
        "Report",
        Export.report,
        "One page with the answer, the picture and the tables. It opens offline.",
    ),
    "xlsx": ("Excel", Export.workbook, "The summary, the action list, and everyone’s chances."),
    "actions.csv": (
        "Action list (CSV)",
        Export.actions,
        "Whom to boost, with each person’s id and attributes.",
    ),
    "csv": (
        "Everyone (CSV)",
        Export.everyone,
        "Each person’s role and chance of being reached, with intervals.",
    ),
    "graphml": (
        "GraphML",
        partial(Export.graph, write=graphml_bytes),
        "The network with roles and gains.",
    ),
    "gexf": (
        "GEXF",
        partial(Export.graph, write=gexf_bytes),
        "The network with roles and gains, for Gephi.",
    ),
}


def show_exports(answer: Answer, scenario: OpenScenario) -> None:
    """`scenario` is the one that the answer was found for."""
    now, atlas = state.current(), state.atlas()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Take it with you", anchor=False, width="content")
        own = now.settings.own_set and switch("Whose set", SETS, key="whose", labelled=False) == OWN
    latest = _latest_own_set() if own else latest_answer(answer, scenario)

    def file(write: Callable[[Export], bytes]) -> bytes:
        answered, result = latest()
        return write(Export(answered.changed(groups=grouping(answered)), result, atlas))

    stem = f"{scenario.file_stem}-{'own-set' if own else 'boost'}"
    with st.container(horizontal=True, gap="xsmall"):
        for suffix, (label, write, hint) in FILES.items():
            name = f"{stem}{'-' if '.' in suffix else '.'}{suffix}"
            key = f"export-{suffix.partition('.')[0]}"
            download_button(label, partial(file, write), name, key=key, help=hint)
    with st.expander("Python for this result", icon=":material/code:"):
        code = python_for(_with_own_set_shown(now) if own else scenario)
        st.code(code, language="python", wrap_lines=True)


def latest_answer(
    answer: Answer, scenario: OpenScenario
) -> Callable[[], tuple[OpenScenario, BoostResult]]:
    """For a download: the whole result for the settings as they are at the click."""
    latest = latest_result("boost", answer_key, find_answer, (scenario, answer))
    board = state.job_board()

    def whole() -> tuple[OpenScenario, BoostResult]:
        answered, found = latest()
        return answered, final_result(answered, found, board)

    return whole


def _latest_own_set() -> Callable[[], tuple[OpenScenario, BoostResult]]:
    latest = latest_scenario()

    def scored() -> tuple[OpenScenario, BoostResult]:
        scenario = _with_own_set_shown(latest())
        return scenario, find_answer(scenario, Job(None)).result

    return scored


def _with_own_set_shown(scenario: OpenScenario) -> OpenScenario:
    return scenario.with_plan_open(scenario.plan_of(SETS[OWN], scenario.settings.own_set))
