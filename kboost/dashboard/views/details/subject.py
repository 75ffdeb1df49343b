"""The answer that a detail is about."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Generic, TypeVar

from kboost.dashboard.session import state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.running import run_job
from kboost.model.results import CampaignResult

T = TypeVar("T")
Result = TypeVar("Result", bound=CampaignResult, covariant=True)


@dataclass(frozen=True, eq=False)
class Subject(Generic[Result]):
    name: str  # these two are those of the job that found the result
    key: Hashable
    result: Result
    scenario: OpenScenario  # the one that it was found for
    waiting: bool  # a newer or sharper result is on its way, so no work starts on this one

    def follow_up(
        self,
        name: str,
        work: Callable[[Job], T],
        *,
        label: str,
        also: Hashable = None,
        button: str | None = None,
    ) -> T | None:
        """What `work` finds, once it has. `also` holds what else that depends on.

        With `button`, the work waits for a click on a button of that label.
        """
        name, key = f"{self.name}-{name}", self.key if also is None else (self.key, also)
        if self.waiting:
            return state.job_board().result_of(name, key)
        return run_job(name, key, work, label=label, keep_stale=False, button=button).value
