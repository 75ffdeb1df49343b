"""Taking work away and bringing it back. Each file is made only when its button is clicked."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from kboost.dashboard.session import loading, state
from kboost.dashboard.session.recipe import Upload
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Change
from kboost.dashboard.views.boost.answers import Answer, answer_key, final_result
from kboost.dashboard.views.boost.snippet import file_stem, python_for
from kboost.dashboard.widgets.controls import upload_box
from kboost.figures.report.page import report_html, summary_rows
from kboost.figures.report.workbook import boost_sheets
from kboost.io.scenario import EXTENSION
from kboost.io.write.actions import action_list, with_attributes
from kboost.io.write.export import csv_bytes, gexf_bytes, graphml_bytes, xlsx_bytes


def show(answer: Answer, scenario: OpenScenario) -> None:
    """The exports of one answer, and the Python that reproduces it."""
    network, settings = scenario.network, scenario.settings
    stem, atlas = file_stem(scenario), state.atlas()
    final = partial(final_result, scenario, answer, state.job_board())

    def report() -> bytes:
        result = final()
        return report_html(atlas.around_result(result), settings, result).encode()

    def workbook() -> bytes:
        result = final()
        summary = pd.DataFrame(summary_rows(network, settings, result), columns=["item", "value"])
        return xlsx_bytes({"summary": summary, **boost_sheets(network, settings, result)})

    def actions() -> bytes:
        return csv_bytes(action_list(network, final(), settings.boost_cost))

    def graph(write: Callable[..., bytes]) -> Callable[[], bytes]:
        return lambda: write(network.with_beta(settings.beta), final())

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
    board = state.job_board()

    def save() -> bytes:
        key = answer_key(scenario)
        answer = board.result_of("boost", key)
        result = final_result(scenario, answer, board) if answer else scenario.saved.get(key)
        return loading.saved_bytes(scenario, result)

    download_button("Save scenario", save, file_stem(scenario) + EXTENSION, key="save-scenario")
    upload_box("Open a scenario", open_saved, key="open-scenario")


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
