"""Fitting a model in the background, and putting it in place of the network's probabilities."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import kboost
from kboost.dashboard.session import loading, state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.requests import request_network
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Change
from kboost.engine.runtime.executors import open_workers
from kboost.fitting.fit import KNOWN_OF_A_TOTAL
from kboost.fitting.steps import backtested, fitted_model, study_of
from kboost.io.rebuild import build
from kboost.io.recipe import Recipe, Upload
from kboost.io.samples import SAMPLE_WITH_HISTORY, SAMPLES
from kboost.model.fitted.parameters import FittedModel
from kboost.model.progress import part_of

FITTING = "Learning from the history"
_HISTORY_FIELDS = ("log", "log_columns", "offers", "offer_columns", "traits", "until")


@dataclass
class HistoryState:
    asked: Recipe | None = None  # with the history that was last asked for, until it is in place
    view: str = "backtest"
    reached: int | None = None


def latest_recipe() -> Recipe:
    """With the history as the visitor has it, even if it could not be fitted."""
    return state.for_network(HistoryState).asked or loading.recipe_of(state.current())


def revise(**changes: Any) -> None:
    """Change the history's files or choices, and fit it again if it has a log."""
    recipe = replace(latest_recipe(), **changes)
    state.for_network(HistoryState).asked = recipe
    if recipe.log is not None:
        _request_fit(state.current(), recipe)


def fit_the_sample() -> None:
    sample = SAMPLES[SAMPLE_WITH_HISTORY]
    state.workspace().open_sample(sample.name)
    log, offers = (sample.path.with_name(str(x)) for x in (sample.log_file, sample.offers_file))
    revise(log=Upload.of(log), offers=Upload.of(offers))


def fit_to_total(reached: int) -> None:
    scenario = state.current()
    recipe = _without_history(loading.recipe_of(scenario))

    def find(job: Job) -> FittedModel | None:
        options = scenario.options(job)
        names = (*KNOWN_OF_A_TOTAL, "random_seed", "threads", "scheduler", "progress")
        known = {name: options[name] for name in names}
        seeds = scenario.settings.seeds
        return kboost.fit(build(recipe), seeds=seeds, reached=reached, **known).network.fitted

    _request(scenario, recipe, find)


def forget_the_fit() -> None:
    request_network(_without_history(loading.recipe_of(state.current())))


def model_so_far() -> FittedModel | None:
    """The model of a fit whose backtest is still running."""
    change = state.workspace().change
    job = change and state.job_board().find("change", change)
    return job.partial if job and isinstance(job.partial, FittedModel) else None


def is_fitting() -> bool:
    change = state.workspace().change
    return change is not None and change.label == FITTING


def _without_history(recipe: Recipe) -> Recipe:
    """A network that came with a model, and without its files, goes back to weighted cascade."""
    if getattr(recipe.source, "fitted", None) is not None:
        return recipe.with_probability("weighted-cascade")
    return recipe.with_probability(recipe.probability)


def _request_fit(scenario: OpenScenario, history: Recipe) -> None:
    plain = _without_history(loading.recipe_of(scenario))
    recipe = replace(plain, **{name: getattr(history, name) for name in _HISTORY_FIELDS})

    def find(job: Job) -> FittedModel:
        job.progress(0, "Reading the history")
        study = study_of(
            build(plain),
            recipe.log and recipe.log.open(),
            traits=recipe.traits,
            random_seed=scenario.settings.random_seed,
            offers=recipe.offers and recipe.offers.open(),
            columns=dict(recipe.log_columns),
            offer_columns=dict(recipe.offer_columns),
            until=recipe.until.strip() or None,
        )
        options = scenario.options()
        with open_workers(options["threads"], options["scheduler"]) as workers:
            model = fitted_model(study, workers, part_of(job.progress, 0, 0.6))
            job.publish(model)
            return backtested(study, model, workers, part_of(job.progress, 0.6, 1))

    _request(scenario, recipe, find)


def _request(
    scenario: OpenScenario, recipe: Recipe, find: Callable[[Job], FittedModel | None]
) -> None:
    """Until the fit has succeeded, the network stays as it is."""
    fitted: list[Recipe] = []

    def work(job: Job) -> OpenScenario:
        fitted.append(replace(recipe, fitted=find(job)))
        # Only the probabilities change, and the page says how. Earlier notices still hold.
        return loading.build_scenario(fitted[0], scenario).noting(scenario.notices)

    def repeat() -> None:  # a setting has changed meanwhile, which does not touch the model
        request_network(fitted[0])

    state.request(Change(FITTING, work, basis=scenario, repeat=repeat))
