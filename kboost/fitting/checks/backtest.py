"""A forecast of launches, places or people that the model was not fitted on."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from kboost.fitting.history.launches import NEVER
from kboost.fitting.sampler.chain import Chain
from kboost.fitting.sampler.exposures import Exposures
from kboost.fitting.study import Job, Length, Study, Tracker
from kboost.fitting.timed import Process, play
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.campaign.under_way import Situation
from kboost.model.fitted.findings import BACKTEST, FAILED, PASSED, UNCLEAR, Backtest, Check, Moment
from kboost.model.fitted.parameters import FRIENDS, ORGANIC, FittedModel
from kboost.model.prediction.networks import with_rates
from kboost.model.prediction.rates import Predictor
from kboost.model.uncertainty.draws import of_outcomes
from kboost.text.amounts import count

LENGTH = Length(50, 30, 2)
EVERY = 5  # of the launches, counted from the latest, one is held out
FOLDS = 3  # of the places or people of a single launch
MOMENTS = 60
WORK, MOST_RUNS = 40_000_000, 180  # in tries; each draw is played at least once
CLOSE, FAR = 1.1, 1.5  # factors by which a forecast can be off


class Holdout(NamedTuple):
    launches: Flags
    people: Flags


class Outcome(NamedTuple):
    """The held-out purchases in each period."""

    actual: Floats
    forecasts: Floats  # a row for each simulated run
    assumed: float


def holdouts_for(study: Study) -> tuple[str, list[Holdout]]:
    """What is held out, in words, and by each fit."""
    history, everyone = study.history, np.ones(study.network.n, np.bool_)
    if history.launches > 1:
        launches = np.arange(history.launches)[::-1] % EVERY == 0
        words = f"the latest launch, {history.names[-1]!r}"
        if launches.sum() > 1:
            words = f"every fifth launch, {launches.sum():,} in all"
        return words, [Holdout(launches, everyone)]
    places = _separate_places(study)
    words = "each third of the network's separate parts in turn"
    if places is None:
        places = study.random("backtest").permutation(study.network.n)
        words = "each third of the people in turn"
    only = np.ones(1, np.bool_)
    return words, [Holdout(only, places % FOLDS == fold) for fold in range(FOLDS)]


def backtest_jobs(study: Study, holdouts: list[Holdout]) -> list[Job]:
    return [
        Job(partial(_outcome, study, holdout, number), LENGTH.sweeps)
        for number, holdout in enumerate(holdouts)
    ]


def backtest_of(
    study: Study, held_out: str, outcomes: list[Outcome], friends_help: bool, friends_z: float
) -> Backtest:
    actual = np.sum([outcome.actual for outcome in outcomes], axis=0).cumsum()
    forecasts = np.sum([outcome.forecasts for outcome in outcomes], axis=0).cumsum(axis=1)
    periods = np.unique(np.linspace(0, len(actual) - 1, MOMENTS).round().astype(int))
    timeline = tuple(
        Moment(
            float(period * study.history.period.in_units),
            int(actual[period]),
            of_outcomes(forecasts[:, period]),
        )
        for period in periods
    )
    return Backtest(
        held_out=held_out,
        actual=timeline[-1].actual,
        forecast=timeline[-1].forecast,
        assumed=float(sum(outcome.assumed for outcome in outcomes)),
        friends_help=friends_help,
        friends_z=friends_z,
        timeline=timeline,
    )


def backtest_check(backtest: Backtest) -> Check:
    forecast, actual = backtest.forecast, backtest.actual
    finding = (
        f"Fitted without {backtest.held_out}, the model forecast "
        f"{count(round(forecast.mean), 'buyer')} ({forecast.low:,.0f} to {forecast.high:,.0f}), "
        f"and there were {actual:,}. Assumed probabilities gave {backtest.assumed:,.0f}."
    )
    off = max((actual + 1) / (forecast.mean + 1), (forecast.mean + 1) / (actual + 1))
    if forecast.low <= actual <= forecast.high or off <= CLOSE:
        return Check(BACKTEST, PASSED, finding)
    advice = (
        "Its forecasts are less sure than their intervals say. Look for what set those buyers "
        "apart, such as offers that the history lacks, or a trait that the node table lacks."
    )
    return Check(BACKTEST, UNCLEAR if off <= FAR else FAILED, finding, advice)


def _separate_places(study: Study) -> Ints | None:
    """Each person's part of the network, by size, if no part holds most of them."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    network = study.network
    matrix = csr_array((np.ones(network.m), network.targets, network.indptr), (network.n,) * 2)
    parts = connected_components(matrix, directed=False)[1]
    sizes = np.bincount(parts)
    if len(sizes) < FOLDS or sizes.max() > 0.55 * network.n:
        return None
    return np.argsort(np.argsort(-sizes, kind="stable"))[parts]


def _outcome(study: Study, holdout: Holdout, number: int, tracker: Tracker) -> Outcome:
    network, history = study.network, study.history
    if history.launches > 1:
        training = replace(study, history=history.within(~holdout.launches))
        exposures = Exposures.of(network, training.history)
    else:
        training, exposures = study, Exposures.of(network, history, ~holdout.people[None])
    random = study.random("backtest", number)
    model = training.model_from(
        [tracker.kept_draws(Chain(exposures, training.designs, random), LENGTH)]
    )

    launches = np.flatnonzero(holdout.launches).tolist()
    periods = int(history.ends[launches].max()) + 1
    runs_each = WORK // (len(launches) * (network.m + 2 * network.n) * model.draws)
    runs_each = int(np.clip(runs_each, 1, MOST_RUNS // model.draws))
    situations = [_situation(study, launch) for launch in launches]

    def by_period(bought: Ints, launch: int) -> Floats:
        counted = holdout.people & (bought <= history.ends[launch])
        return np.bincount(bought[counted], minlength=periods)

    forecasts = np.zeros((model.draws * runs_each, periods))
    for draw, process in _processes(study, model, random):
        for run in range(draw * runs_each, (draw + 1) * runs_each):
            for launch, situation in zip(launches, situations, strict=True):
                own = process.with_appeal(*_appeals(study, model, draw, random))
                bought = play(own, situation, process.draw_resistances(random))
                forecasts[run] += by_period(bought, launch)
    actual = [by_period(history.purchases.by_person(x, network.n), x) for x in launches]
    assumed = _assumed(study, situations, holdout.people, len(forecasts) // 3, random)
    return Outcome(np.sum(actual, axis=0), forecasts, assumed)


def _situation(study: Study, launch: int) -> Situation:
    """What was known at a launch: its offers, or without seeds, its first period's buyers."""
    history, people = study.history, study.network.n
    seeded, boosted = (x.by_person(launch, people) for x in (history.seeds, history.coupons))
    if (seeded < NEVER).any():
        return Situation(seeded, boosted, np.full(people, NEVER))
    first_buyers = np.where(history.purchases.by_person(launch, people) == 0, 0, NEVER)
    return Situation(seeded, boosted, first_buyers, now=1)


def _processes(
    study: Study, model: FittedModel, random: np.random.Generator
) -> Iterator[tuple[int, Process]]:
    predictor = Predictor(model, study.network)
    for draw in range(model.draws):
        drawn = with_rates(study.network, predictor.drawn(draw, random))
        yield draw, Process.of(drawn, model.delays, draw)


def _appeals(
    study: Study, model: FittedModel, draw: int, random: np.random.Generator
) -> Iterator[float]:
    """The factors that give a draw's rates the appeal of one held-out launch."""
    for cause in (FRIENDS, ORGANIC):
        if (appeal := model.appeals.get(cause)) is None:
            yield 1.0
            continue
        level = appeal.typical[draw]  # the rest of a single launch shows its appeal
        if study.history.launches > 1:
            level = appeal.mean[draw] * random.gamma(appeal.shape[draw]) / appeal.shape[draw]
        yield float(level / appeal.next_launch[draw])


def _assumed(
    study: Study, situations: list[Situation], people: Flags, runs: int, random: np.random.Generator
) -> float:
    """The buyers that the network's own probabilities promise, from the same start."""
    network = study.network
    if network.fitted is not None:
        network = network.with_probability("weighted-cascade")
    process, buyers = Process.of(network, {}), 0
    for situation in situations:
        started = np.where(np.minimum(situation.seeded, situation.bought) < NEVER, 0, NEVER)
        start = Situation(started, np.where(situation.boosted < NEVER, 0, NEVER), started)
        for _ in range(runs):
            bought = play(process, start, process.draw_resistances(random))
            buyers += int(np.count_nonzero(people & (bought < NEVER)))
    return buyers / runs
