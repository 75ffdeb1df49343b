"""Finding the Boost page's answer, inside jobs: first the set, then all that can wait."""

from collections.abc import Hashable
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from kboost.dashboard.session.jobs import Job, JobBoard
from kboost.dashboard.session.scenario import OpenScenario
from kboost.figures.charts.boost_charts import ranking
from kboost.methods.api.boost import answer_for, best_boosts
from kboost.methods.api.evaluate import evaluate
from kboost.methods.api.fewest import fewest_for
from kboost.methods.choose.registry import choose
from kboost.methods.context import Context, open_context
from kboost.methods.measure.certificate import certified
from kboost.methods.measure.scoring import score
from kboost.methods.measure.shortfall import why_short
from kboost.methods.method import Choice
from kboost.methods.plan.what_if import with_what_ifs
from kboost.model.options import Options
from kboost.model.plan import PinnedPlan
from kboost.model.progress import Progress, part_of
from kboost.model.results import BoostResult
from kboost.model.settings import Settings

COMPLETING = "boost-details"  # the name of the job that runs `completed`
COMPLETE_AT_ONCE_EDGES = 5000
FIRST_PRECISION = 0.1
TABLE_ROWS = 5000


@dataclass(frozen=True, eq=False)
class Answer:
    key: Hashable
    result: BoostResult
    table: pd.DataFrame
    ranks: dict[str, int]  # of the boosted nodes, from 1
    choice: Choice | None = None  # until the result has been completed
    rough: bool = False  # its figures come from fewer cascades than they will


def answer_key(scenario: OpenScenario) -> Hashable:
    if scenario.shown_plan is not None:
        return scenario.key(), scenario.shown_plan.boosted
    if scenario.settings.wanted_gain is None:
        return scenario.key("method", "epsilon", "certify")
    return scenario.key("method", "epsilon", "wanted_gain", without=("k",)), "fewest"


def question_of(settings: Settings) -> tuple[str, float, dict[str, Any]]:
    """The kboost function that answers these settings, its third argument, and its own options."""
    options: dict[str, Any] = {"method": settings.method, "epsilon": settings.epsilon}
    if settings.wanted_gain is not None:
        return "fewest_boosts", settings.wanted_gain, options
    return "boost", settings.k, options | {"certify": settings.certify}


def find_answer(scenario: OpenScenario, job: Job) -> Answer:
    """On a large network this is only the set with first figures, and `completed` does the rest."""
    key, settings = answer_key(scenario), scenario.settings
    if (saved := scenario.saved.get(key)) is not None:
        return _answer(key, saved, scenario)
    if scenario.shown_plan is not None:
        return _answer(key, _opened_plan(scenario, scenario.shown_plan, job), scenario)
    small, rough = scenario.network.m <= COMPLETE_AT_ONCE_EDGES, False
    progress = part_of(job.progress, 0, 0.8 if small else 1)
    with _open_context(scenario) as context:
        if settings.wanted_gain is not None:
            choice, result = fewest_for(context, settings.wanted_gain, progress)
        elif small or settings.certify is not None:  # aiming for a proof can change the set
            choice, result = best_boosts(context, settings.k, progress)
        else:
            choice, result, rough = *_first_look(context, settings.k, progress), True
        if small:
            result = certified(context, choice, result, part_of(job.progress, 0.8, 1))
            result = with_what_ifs(scenario.network, context, result, part_of(job.progress, 1, 1))
            return _answer(key, result, scenario)
    # `refine` would keep the prepared network alive in the cache.
    return replace(_answer(key, result, scenario), choice=replace(choice, refine=None), rough=rough)


def completed(scenario: OpenScenario, answer: Answer, job: Job) -> Answer:
    """With the result that the library's call gives. The final figures are published early."""
    if (choice := answer.choice) is None:
        return answer
    result = answer.result
    with _open_context(scenario) as context:
        if answer.rough:
            choice, result = answer_for(context, choice, result.k, part_of(job.progress, 0, 0.8))
            job.publish(replace(_answer(answer.key, result, scenario), choice=choice))
        result = certified(context, choice, result, part_of(job.progress, 0.8 * answer.rough, 1))
        result = with_what_ifs(scenario.network, context, result, part_of(job.progress, 1, 1))
    return _answer(answer.key, result, scenario)


def final_result(scenario: OpenScenario, answer: Answer, board: JobBoard) -> BoostResult:
    """For a file, which must not miss what the page is still working on."""
    done = board.result_of(COMPLETING, answer.key) or completed(scenario, answer, Job(answer.key))
    return done.result


def _opened_plan(scenario: OpenScenario, plan: PinnedPlan, job: Job) -> BoostResult:
    return evaluate(scenario.network, plan.seeds, plan.boosted, **scenario.options(job))


def _first_look(context: Context, k: int, progress: Progress) -> tuple[Choice, BoostResult]:
    """The final set, on about a tenth of the cascades."""
    choice = choose(context, context.options.method, k, part_of(progress, 0, 0.8))
    if choice.pool:
        choice.pool.discard()
    scored = score(context, choice.nodes, part_of(progress, 0.8, 1), precision=FIRST_PRECISION)
    made = {name: getattr(choice, name) for name in ("method", "samples", "seconds")}
    notes = why_short(context, k, choice) + choice.notes + context.problem.notes
    return choice, replace(scored.result, k=k, notes=notes, **made)


def _open_context(scenario: OpenScenario) -> AbstractContextManager[Context]:
    options = Options.among(scenario.options() | question_of(scenario.settings)[2])
    return open_context(scenario.network, scenario.settings.seeds, options)


def _answer(key: Hashable, result: BoostResult, scenario: OpenScenario) -> Answer:
    ranks = {label: rank for rank, label in enumerate(result.boosted, 1)}
    return Answer(key, result, ranking(result, scenario.network, TABLE_ROWS), ranks)
