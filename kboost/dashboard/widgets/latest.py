"""What a download should hold: the work as it is at the click, and not as the button was drawn.

A click can leave a field that was just typed in. The browser then sends the field's value and the
request for the file together, and the request names a button of the page as it was before.
"""

import time
from collections.abc import Callable, Hashable
from typing import TypeVar

from kboost.dashboard.session import state
from kboost.dashboard.session.environment import whole_number_in
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario

T = TypeVar("T")

# Ample for the field's callback, which runs first in a rerun, and too short to be in the way.
WAIT_MS = 400
POLL_SECONDS = 0.1


def latest_scenario() -> Callable[[], OpenScenario]:
    """Call it while drawing a button, and call what it returns while making the file."""
    workspace, drawn = state.workspace(), state.current()

    def latest() -> OpenScenario:
        time.sleep(whole_number_in("KBOOST_DOWNLOAD_WAIT_MS", WAIT_MS) / 1000)
        now = workspace.scenario
        return now if now.network is drawn.network else drawn

    return latest


def latest_result(
    name: str,
    key_of: Callable[[OpenScenario], Hashable],
    find: Callable[[OpenScenario, Job], T],
    shown: tuple[OpenScenario, T],
) -> Callable[[], tuple[OpenScenario, T]]:
    """As `latest_scenario`, with the result of the page's job of this name, once that has ended.

    If the job fails or is cancelled, the page goes on showing its earlier result, and so that is
    what the file gets: `shown` is that result, after the scenario that it was found for.
    """
    board, scenario_now = state.job_board(), latest_scenario()

    def latest() -> tuple[OpenScenario, T]:
        scenario = scenario_now()
        if (key := key_of(scenario)) == key_of(shown[0]):
            return scenario, shown[1]
        job = board.submit(name, key, lambda job: find(scenario, job), scenario)
        while job.running:
            job.wait(POLL_SECONDS)
        return (scenario, job.value) if job.succeeded else shown

    return latest
