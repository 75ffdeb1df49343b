"""Taking work away and bringing it back. Each file is made only when its button is clicked."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from kboost.dashboard.session import loading, plans, state
from kboost.dashboard.session.jobs import Job, JobBoard
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Change
from kboost.dashboard.views.boost.answers import Answer, answer_key, final_result
from kboost.dashboard.views.boost.snippet import python_for
from kboost.dashboard.widgets.controls import upload_box
from kboost.figures.report.page import report_html
from kboost.figures.report.workbook import boost_sheets
from kboost.io.recipe import Upload
from kboost.io.scenario import EXTENSION
from kboost.io.write.actions import action_list, with_attributes
from kboost.io.write.export import csv_bytes, gexf_bytes, graphml_bytes, xlsx_bytes
from kboost.model.results import BoostResult


def show(answer: Answer, scenario: OpenScenario, grouping: str | None) -> None:
    """The exports of one answer, and its Python. `grouping` is the attribute for their groups."""
    scenario = scenario.changed(groups=grouping)
    network, settings = scenario.network, scenario.settings
    stem, atlas = scenario.file_stem, state.atlas()
    final = partial(final_result, scenario, answer, state.job_board())

    def with_groups() -> BoostResult:
        if grouping is None:
            return final()
        return replace(
            result := final(), groups=plans.find_groups(scenario, result, grouping, Job(None))
        )

    def report() -> bytes:
        result = with_groups()
        return report_html(atlas.around_result(result), settings, result).encode()

    def workbook() -> bytes:
        sheets = boost_sheets(network, settings, with_groups())
        return xlsx_bytes({"summary": sheets.pop("summary"), **sheets})

    def actions() -> bytes:
        return csv_bytes(action_list(network, final(), settings.boost_cost))

    def graph(write: Callable[..., bytes]) -> Callable[[], bytes]:
        return lambda: write(network.with_beta(settings.common_beta), final())

    exports = {
        "html": (
            "Report",
            report,
            "One page with the answer, the picture and the tables. It opens offline.",
        ),
        "xlsx": ("Excel", workbook, "The summary, the action list, and everyone’s chances."),
        "actions.csv": (
            "Action list (CSV)",
            actions,
            "Whom to boost, with each person’s id and attributes.",
        ),
        "csv": (
            "Everyone (CSV)",
            lambda: csv_bytes(with_attributes(final().node_frame(), network)),
            "Each person’s role and chance of being reached, with intervals.",
        ),
        "graphml": ("GraphML", graph(graphml_bytes), "The network with roles and gains."),
        "gexf": ("GEXF", graph(gexf_bytes), "The network with roles and gains, for Gephi."),
    }
    st.subheader("Take it with you", anchor=False)
    with st.container(horizontal=True, gap="xsmall"):
        for suffix, (label, make, hint) in exports.items():
            name = f"{stem}-boost{'-' if '.' in suffix else '.'}{suffix}"
            download_button(label, make, name, key=f"export-{suffix.partition('.')[0]}", help=hint)
    with st.expander("Python for this result", icon=":material/code:"):
        st.code(python_for(scenario), language="python", wrap_lines=True)


def show_save_and_open(scenario: OpenScenario) -> None:
    save = partial(scenario_file, scenario, state.job_board())
    download_button("Save scenario", save, scenario.file_stem + EXTENSION, key="save-scenario")
    upload_box("Open a scenario", open_saved, key="open-scenario")


def scenario_file(scenario: OpenScenario, board: JobBoard) -> bytes:
    """With the answers of Boost and Budget, where those pages have found them."""
    scenario = scenario.with_plan_closed()
    key = answer_key(scenario)
    answer = board.result_of("boost", key)
    result = final_result(scenario, answer, board) if answer else scenario.saved.get(key)
    return loading.saved_bytes(scenario, result, plans.plan_so_far(scenario, board))


def open_saved(upload: Upload) -> None:
    state.request(
        Change(
            f"Opening {upload.name}",
            lambda job: loading.open_saved(upload.open()),
            done=f"Opened {upload.name}.",
        )
    )


def download_button(
    label: str, make: Callable[[], bytes], name: str, *, key: str, help: str | None = None
) -> None:
    st.download_button(
        label,
        make,
        name,
        "application/octet-stream",
        key=key,
        help=help,
        icon=":material/download:",
        on_click="ignore",
    )
