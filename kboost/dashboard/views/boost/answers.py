"""The work behind the Boost page. Everything of the network's size happens here, inside jobs."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

import kboost
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.figures.charts.boost_charts import ranking
from kboost.figures.network.drawing import Drawing
from kboost.figures.network.excerpt import Atlas, Excerpt
from kboost.figures.network.network_drawings import with_cascade
from kboost.methods.context import open_context
from kboost.methods.measure.explain import cascade_rounds, passed_gain
from kboost.methods.measure.paired import leads_over
from kboost.model.arrays import Ints
from kboost.model.options import Options
from kboost.model.results import BoostResult, Estimate
from kboost.model.settings import Settings

TABLE_ROWS = 5000
RECEIVERS_SHOWN = 5
TYPICAL_AMONG = 15
REPLAYED_EDGES = 3_000_000  # in all, while looking for a typical campaign


@dataclass(frozen=True, eq=False)
class Answer:
    key: Hashable
    result: BoostResult
    excerpt: Excerpt
    table: pd.DataFrame
    ranks: dict[str, int]  # of the boosted nodes, from 1


@dataclass(frozen=True)
class CloseUp:
    """What boosting one node adds on top of the other boosts."""

    adds: Estimate
    exact: bool
    own_part: float  # the share of it that is the node's own gain
    receivers: list[tuple[str, float]]  # the others who gain most, and their gain in chance


@dataclass(frozen=True, eq=False)
class PlayedCampaign:
    """One cascade, without and with the boosts."""

    number: int
    drawing: Drawing
    before: int  # people reached
    after: int
    among: int  # the number of campaigns that it was picked from


def answer_key(scenario: OpenScenario) -> Hashable:
    if scenario.settings.wanted_gain is None:
        return scenario.key("method", "epsilon", "certify")
    return scenario.key("method", "epsilon", "wanted_gain", without=("k",)), "fewest"


def question_of(settings: Settings) -> tuple[str, float, dict[str, Any]]:
    """The kboost function that answers these settings, its third argument, and its own options."""
    options: dict[str, Any] = {"method": settings.method, "epsilon": settings.epsilon}
    if settings.wanted_gain is not None:
        return "fewest_boosts", settings.wanted_gain, options
    return "boost", settings.k, options | {"certify": settings.certify}


def find_answer(scenario: OpenScenario, atlas: Atlas, job: Job) -> Answer:
    key, network = answer_key(scenario), scenario.network
    result = scenario.saved.get(key)
    if result is None:
        function, goal, options = question_of(scenario.settings)
        options |= scenario.options(job)
        result = getattr(kboost, function)(network, scenario.settings.seeds, goal, **options)
    job.progress(1, "Drawing")
    ranks = {label: rank for rank, label in enumerate(result.boosted, 1)}
    return Answer(
        key, result, atlas.around_result(result), ranking(result, network, TABLE_ROWS), ranks
    )


def score_own_set(scenario: OpenScenario, job: Job) -> BoostResult:
    settings = scenario.settings
    return kboost.evaluate(
        scenario.network, settings.seeds, settings.own_set, certify=True, **scenario.options(job)
    )


def own_lead(scenario: OpenScenario, own: BoostResult, found: BoostResult, job: Job) -> Estimate:
    """How much more the user's set gains than as many of kboost's, on the same cascades."""
    rival = found.boosted[: len(own.boosted)]
    sets = [scenario.network.nodes_of(labels) for labels in (own.boosted, rival)]
    boosts = [own.boost, Estimate.from_row(found.curve[len(rival) - 1])]
    with open_context(scenario.network, own.seeds, Options.among(scenario.options())) as context:
        return leads_over(context, sets, boosts, own.runs, job.progress)[1]


def close_up(scenario: OpenScenario, result: BoostResult, label: str, job: Job) -> CloseUp:
    network, problem = scenario.network, scenario.problem()
    node = network.index[label]
    effect = passed_gain(
        problem,
        network.nodes_of(result.boosted),
        node,
        scenario.settings.random_seed,
        threads=scenario.options()["threads"],
        progress=job.progress,
    )
    gains = effect.reached_after - effect.reached_before
    worth = gains * problem.values
    own_part = float(worth[node] / worth.sum()) if worth.sum() > 0 else 0.0
    worth[node] = 0
    others = np.flatnonzero(worth > 1e-12)
    top = others[np.argsort(-worth[others], kind="stable")[:RECEIVERS_SHOWN]]
    receivers = list(zip(network.labels_of(top), gains[top].tolist(), strict=True))
    return CloseUp(effect.boost, effect.exact, own_part, receivers)


def replay(
    scenario: OpenScenario, answer: Answer, base: Drawing, number: int | None, job: Job
) -> PlayedCampaign:
    """The campaign with this number, or else one of the first few whose gain is typical."""
    network, problem, result = scenario.network, scenario.problem(), answer.result
    boosted = network.nodes_of(result.boosted)
    tries = int(np.clip(REPLAYED_EDGES // max(network.m, 1), 1, TYPICAL_AMONG))
    numbers = range(1, tries + 1) if number is None else [number]
    usual = result.reached_before.sum(), result.reached_after.sum()

    def play(run: int) -> tuple[float, int, Ints, Ints]:
        job.progress(numbers.index(run) / len(numbers), "")
        before, after = cascade_rounds(problem, boosted, run, scenario.settings.random_seed)
        start, end = (before >= 0).sum() - usual[0], (after >= 0).sum() - usual[1]
        return abs(end - start) + abs(start) / 2, run, before, after

    _, run, before, after = min(map(play, numbers), key=lambda played: played[0])
    drawing = with_cascade(base, answer.excerpt, before, after)
    return PlayedCampaign(
        run, drawing, int((before >= 0).sum()), int((after >= 0).sum()), len(numbers)
    )
