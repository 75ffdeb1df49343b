"""Running work from a page: small jobs just run, long ones show progress and can be cancelled."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from kboost.dashboard.session import compiling, state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.text import plain, show_error

T = TypeVar("T")

SMALL_JOB_SECONDS = 1.0
POLL_SECONDS = 0.25
COMPILING_NOTICE = (
    "kboost is compiling its engine for this computer. That happens once, and takes up to a minute."
)
STALE_NOTICE = "Out of date: what follows is for your earlier settings."


@dataclass(frozen=True)
class Outcome(Generic[T]):
    """What a page can show now."""

    value: T | None  # the result; while there is none, the last one for this network, if any
    stale: bool  # `value` belongs to earlier settings, and a notice on the page says so
    scenario: OpenScenario  # the one that `value` was computed for
    running: bool
    partial: Any  # what the unfinished work last gave to `job.publish`, or None

    @property
    def fresh(self) -> T | None:
        """The result, only if it matches the current settings."""
        return None if self.stale else self.value


def run_job(
    name: str,
    key: Hashable,
    work: Callable[[Job], T],
    *,
    label: str,
    keep_stale: bool = True,
    button: str | None = None,
    patience: float = SMALL_JOB_SECONDS,
) -> Outcome[T]:
    """Run `work` in the background unless its result is cached, and show its state right here.

        outcome = run_job(
            "compare",
            (scenario.key(), methods),
            lambda job: kboost.compare(network, seeds, k, **scenario.options(job)),
            label="Comparing the methods",
        )
        if outcome.value is not None: ...

    `name` is unique among all pages (letters, digits and "-"). `key` holds everything that the
    result depends on; a new key cancels the name's earlier job. `work` must not call Streamlit.
    Progress, Cancel, errors and the notice of a stale result are all drawn by this call, and the
    page reruns when the work ends or publishes. With `keep_stale=False` no earlier result is
    returned. With `button`, the work waits for a click on a button of that label. Progress is
    shown after `patience` seconds.
    """
    board, scenario = state.job_board(), state.current()
    # Always one element, so that those below keep their place and state.
    with st.container(gap="xsmall", key=f"job-{name}"):
        job = board.find(name, key)
        slot = st.empty() if job is None and button else None
        if job is None and (slot is None or slot.button(str(button), type="primary", key=name)):
            job = board.submit(name, key, work, scenario)
            if slot is not None:
                slot.empty()
        if job is not None:
            job.wait_if_new(patience)
        # The work goes on meanwhile: what is shown must come from one moment.
        running = job is not None and job.running
        if job is not None and not running and job.succeeded:
            return Outcome(job.value, False, scenario, False, None)
        published, partial = (job.published, job.partial) if job else (0, None)
        if job is not None and running:
            show_progress(name, job, label, published)
        elif job is not None:
            _show_failure(name, job, label)
        earlier = board.last_success(name) if keep_stale and partial is None else None
        if earlier is None:
            return Outcome(None, False, scenario, running, partial)
        with st.container(key=f"stale-{name}"):
            st.badge(STALE_NOTICE, icon=":material/history:", color="orange")
        return Outcome(earlier.value, True, earlier.context, running, partial)


def show_progress(name: str, job: Job, label: str, published: int = 0) -> None:
    """A bar with Cancel, which reruns the page when the job ends or publishes anew."""
    polls = 0

    @st.fragment(run_every=POLL_SECONDS)
    def bar() -> None:
        nonlocal polls
        polls += 1
        with st.container(horizontal=True, vertical_alignment="bottom", key=f"busy-{name}"):
            st.progress(job.fraction, plain(f"{label}: {job.step}" if job.step else label))
            st.button("Cancel", key=f"cancel-{name}", on_click=job.cancel)
        if compiling.is_under_way():
            st.info(COMPILING_NOTICE, icon=":material/build:")
        if polls > 1:  # the first call is part of the page's own run, which must not be held up
            job.wait(POLL_SECONDS * 0.9)  # waiting here shows a result the moment it is ready
            if not job.running or job.published != published:
                st.rerun()

    bar()


def _show_failure(name: str, job: Job, label: str) -> None:
    if job.error is not None and not job.cancelled:
        show_error(job.error)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(plain(f"Cancelled: {label[:1].lower()}{label[1:]}."), icon=":material/cancel:")
        st.button("Run again", key=f"again-{name}", on_click=state.job_board().forget, args=(name,))
