"""Taking work away and bringing it back. Each file is made only when its button is clicked."""

from collections.abc import Callable

import streamlit as st

from kboost.dashboard.internals import held_download
from kboost.dashboard.session import loading, plans, state
from kboost.dashboard.session.jobs import JobBoard
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Change
from kboost.dashboard.views.boost.answers import answer_key, final_result
from kboost.dashboard.widgets.controls import upload_box
from kboost.dashboard.widgets.latest import latest_scenario
from kboost.io.recipe import Upload
from kboost.io.scenario import EXTENSION


def show_save_and_open(scenario: OpenScenario) -> None:
    download_button(
        "Save scenario", scenario_maker(), scenario.file_stem + EXTENSION, key="save-scenario"
    )
    upload_box("Open a scenario", open_saved, key="open-scenario")


def scenario_maker() -> Callable[[], bytes]:
    """For a download button: it makes the file of the work as it is at the click."""
    latest, board = latest_scenario(), state.job_board()
    return lambda: scenario_file(latest(), board)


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
    mime = "application/octet-stream"
    st.download_button(
        label,
        held_download(make, name, mime),
        name,
        mime,
        key=key,
        help=help,
        icon=":material/download:",
        on_click="ignore",
    )
