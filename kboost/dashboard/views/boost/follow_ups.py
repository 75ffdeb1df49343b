"""The jobs for questions about an answer: an own set, one person, one campaign."""

from dataclasses import dataclass

import numpy as np

import kboost
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.figures.network.drawing import Drawing
from kboost.figures.network.excerpt import Excerpt
from kboost.figures.network.network_drawings import with_cascade
from kboost.methods.context import open_context
from kboost.methods.measure.explain import cascade_rounds, passed_gain
from kboost.methods.measure.paired import leads_over
from kboost.model.arrays import Ints
from kboost.model.options import Options
from kboost.model.results import BoostResult, Estimate

RECEIVERS_SHOWN = 5
TYPICAL_AMONG = 15
REPLAYED_EDGES = 3_000_000  # in all, while looking for a typical campaign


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
    scenario: OpenScenario,
    result: BoostResult,
    excerpt: Excerpt,
    base: Drawing,
    number: int | None,
    job: Job,
) -> PlayedCampaign:
    """The campaign with this number, or else one of the first few whose gain is typical."""
    network, problem = scenario.network, scenario.problem()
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
    drawing = with_cascade(base, excerpt, before, after)
    return PlayedCampaign(
        run, drawing, int((before >= 0).sum()), int((after >= 0).sum()), len(numbers)
    )
