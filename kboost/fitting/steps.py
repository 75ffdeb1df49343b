"""The two steps of a fit: the model, and then its checks on data that is held out."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from kboost.engine.runtime.workers import Workers
from kboost.fitting.checks.backtest import backtest_check, backtest_jobs, backtest_of, holdouts_for
from kboost.fitting.checks.friends import CLEAR_Z, friends_check, friends_jobs, friends_z
from kboost.fitting.checks.lottery import lottery_check
from kboost.fitting.checks.sampling import AGREEING, data_check, disagreement, settled_check
from kboost.fitting.figures import figures_of
from kboost.fitting.history.reading import read_history
from kboost.fitting.history.traits import choose_traits
from kboost.fitting.sampler.chain import Chain
from kboost.fitting.sampler.draws import Draws
from kboost.fitting.sampler.exposures import Exposures
from kboost.fitting.study import Job, Length, Study, Tracker, run_jobs
from kboost.model.fitted.parameters import FittedModel
from kboost.model.network import Network
from kboost.model.progress import Progress, part_of
from kboost.model.uncertainty.draws import from_quantiles

STARTS = (0.1, 0.8)  # the share of the purchases that each chain first credits to friends
USUAL, SHORT, LONG = Length(80, 50, 4), Length(60, 40, 2), Length(300, 50, 12)
MANY_ROWS = 300_000  # a sweep then takes a tenth of a second, and only short chains are run


def study_of(
    network: Network, log: Any, *, traits: Any = None, random_seed: int = 0, **reading: Any
) -> Study:
    """Read a history, and choose the traits. `reading` has the keywords of `read_history`."""
    history = read_history(network, log, **reading)
    chosen, notes = choose_traits(network, history, traits)
    return Study(network, history, chosen, random_seed, (*history.notes, *notes))


def fitted_model(study: Study, workers: Workers, progress: Progress) -> FittedModel:
    """The model with its figures, and with the checks that need no further fit."""
    progress(0, "Listing who could have convinced whom")
    exposures = Exposures.of(study.network, study.history)
    is_large = len(exposures.rows.person) > MANY_ROWS
    length, part = SHORT if is_large else USUAL, part_of(progress, 0, 0.9)
    chains = _chains(study, exposures, length, workers, part, "Fitting the model")
    if not is_large and disagreement(chains) > AGREEING:
        part = part_of(progress, 0.9, 0.95)
        chains = _chains(study, exposures, LONG, workers, part, "Fitting again, at greater length")
    progress(0.95, "Summing up the fit")
    model = study.model_from(chains)
    found = replace(
        figures_of(model, study.network),
        by_friends=from_quantiles(np.concatenate([chain.by_friends for chain in chains])),
        notes=study.notes,
        reading_warnings=study.history.warnings,
    )
    checks = (lottery_check(study), settled_check(disagreement(chains)), data_check(found))
    return replace(model, findings=replace(found, checks=checks))


def backtested(
    study: Study, model: FittedModel, workers: Workers, progress: Progress
) -> FittedModel:
    """The same model with its backtest, and with the verdict on whether friends matter."""
    held_out, holdouts = holdouts_for(study)
    jobs = backtest_jobs(study, holdouts) + friends_jobs(study)
    results = run_jobs(jobs, workers, progress, "Backtesting on purchases that are held out")
    z = friends_z(study, results[len(holdouts) :])
    backtest = backtest_of(study, held_out, results[: len(holdouts)], z >= CLEAR_Z, z)
    checks = (backtest_check(backtest), friends_check(z), *model.findings.checks)
    return replace(model, findings=replace(model.findings, backtest=backtest, checks=checks))


def _chains(
    study: Study,
    exposures: Exposures,
    length: Length,
    workers: Workers,
    progress: Progress,
    step: str,
) -> list[Draws]:
    jobs = [
        Job(partial(_chain, study, exposures, start, length), length.sweeps) for start in STARTS
    ]
    return run_jobs(jobs, workers, progress, step)


def _chain(
    study: Study, exposures: Exposures, start: float, length: Length, tracker: Tracker
) -> Draws:
    chain = Chain(exposures, study.designs, study.random("chain", start), start)
    return tracker.kept_draws(chain, length)
