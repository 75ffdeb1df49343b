"""Simulated campaigns: as the plan forecast them, on from today, and without the offers."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from kboost.engine.runtime.workers import Workers
from kboost.fitting.timed import Process, play
from kboost.fitting.tracking.campaign import Campaign
from kboost.fitting.tracking.tries import NO_HAZARD, causes_of, elapsed_by
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.fitted.running import NEVER
from kboost.model.prediction.rates import Predictor
from kboost.model.progress import Progress

# The ends of a 95% range settle at several hundred runs. Large networks get fewer, and each of
# their runs varies less. The work is in tries.
WORK, FEWEST_RUNS, MOST_RUNS = 100_000_000, 100, 800
DRAW_WORK, FEWEST_DRAWS = 20_000_000, 20
SETTLING_SWEEPS = 3  # for who convinced whom within one period

Result = TypeVar("Result")


class Tally(NamedTuple):
    """How buyers are counted: by group, up to the end of each of some periods."""

    member: Ints  # each person's group
    groups: int
    periods: Ints  # the last stands for the campaign's end, however late

    def of(self, campaign: Campaign, bought: Ints) -> Ints:
        """A row for each period, and a column for each group."""
        buyers = np.flatnonzero((bought < NEVER) & ~campaign.is_customer)
        rows = np.searchsorted(self.periods[:-1], bought[buyers])
        cells = np.bincount(
            rows * self.groups + self.member[buyers], minlength=len(self.periods) * self.groups
        )
        return cells.reshape(-1, self.groups).cumsum(axis=0)


class Futures(NamedTuple):
    """Each array has a row for each run."""

    counts: Ints  # as `Tally.of` gives them
    added: Ints  # the buyers who would not have bought without the offers
    redeems: Flags  # whether each of the people who were asked about has bought by the end


class _Question(NamedTuple):
    campaign: Campaign
    predictor: Predictor
    tally: Tally
    runs: int  # for each draw
    watched: Ints


def as_forecast(
    campaign: Campaign, predictor: Predictor, tally: Tally, workers: Workers, progress: Progress
) -> Ints:
    """The counts of campaigns from their launch on, a row for each run."""
    question = _Question(campaign, predictor, tally, 0, tally.member[:0])
    parts = _for_draws(_forecast_runs, question, workers, progress, "Playing the forecast")
    return np.concatenate(parts)


def from_today(
    campaign: Campaign,
    predictor: Predictor,
    tally: Tally,
    watched: Ints,
    workers: Workers,
    progress: Progress,
) -> Futures:
    question = _Question(campaign, predictor, tally, 0, watched)
    parts = _for_draws(_future_runs, question, workers, progress, "Playing on from today")
    return Futures(*map(np.concatenate, zip(*parts, strict=True)))


def _for_draws(
    task: Callable[[_Question, int, int], Result],
    question: _Question,
    workers: Workers,
    progress: Progress,
    step: str,
) -> list[Result]:
    network, model = question.campaign.network, question.predictor.model
    tries = network.m + 2 * network.n
    draws = min(max(DRAW_WORK // tries, FEWEST_DRAWS), model.draws)
    runs = np.clip(WORK // tries, FEWEST_RUNS, MOST_RUNS)
    question = question._replace(runs=int(np.ceil(runs / draws)))
    weakest_first = np.argsort(sum(x.next_launch / x.typical for x in model.appeals.values()))
    chosen = weakest_first[((np.arange(draws) + 0.5) / draws * model.draws).astype(int)]
    ranges = [(draw, draw + 1) for draw in chosen.tolist()]
    return list(workers.map(task, question, ranges, progress, step))


def _forecast_runs(question: _Question, draw: int, stop: int) -> Ints:
    campaign = question.campaign
    random = campaign.random("forecast", draw)
    process = campaign.process(question.predictor.drawn(draw, random), draw)
    runs = (
        play(process, campaign.at_launch, process.draw_resistances(random))
        for _ in range(question.runs)
    )
    return np.array([question.tally.of(campaign, bought) for bought in runs])


def _future_runs(question: _Question, draw: int, stop: int) -> Futures:
    campaign = question.campaign
    random = campaign.random("future", draw)
    process = campaign.process(question.predictor.drawn(draw, random), draw)
    without_offers = WithoutOffers(campaign, process, random)
    rows = []
    for _ in range(question.runs):
        resistances = process.draw_resistances(random)
        bought = play(process, campaign.situation, resistances)
        is_added = (bought < NEVER) & (without_offers.play(resistances) == NEVER)
        added = np.count_nonzero(is_added & ~campaign.is_customer)
        rows.append((question.tally.of(campaign, bought), added, bought[question.watched] < NEVER))
    return Futures(*map(np.array, zip(*rows, strict=True)))


class WithoutOffers:
    """Plays this very campaign again, with the same luck but without the plan's offers.

    A try that has failed so far fails again. One that succeeded does so again, unless only its
    coupon made it succeed. What has not been tried yet shares its luck with the real future.
    """

    def __init__(self, campaign: Campaign, process: Process, random: np.random.Generator) -> None:
        self._campaign, self._process, self._random = campaign, process, random
        tries, situation, network = campaign.tries, campaign.situation, campaign.network
        seen_to = np.minimum(situation.bought + 1, situation.now)
        lasted = np.concatenate(
            [
                seen_to[network.targets] - situation.bought[network.sources],
                seen_to,
                seen_to - situation.seeded,
            ]
        )
        keeps_coupon = campaign.baseline.boosted < NEVER
        owners = (keeps_coupon[network.targets], keeps_coupon, keeps_coupon)
        causes = causes_of(process)
        rates = np.concatenate(
            [np.where(own, x.boosted_rate, x.rate) for x, own in zip(causes, owners, strict=True)]
        )
        cuts = np.cumsum([network.m, network.n])

        def run_out(periods: Ints) -> Floats:
            parts = zip(causes, np.split(periods, cuts), strict=True)
            return rates * np.concatenate([elapsed_by(cause, part) for cause, part in parts])

        self._units = tries.units[tries.attempts]
        self._run_out = run_out(lasted)
        self._run_out_before = run_out(lasted - 1)[self._units]
        self._hazards = tries.hazards(process)
        plain_hazards = self._run_out[self._units] - self._run_out_before
        self._plain_shares = np.minimum(plain_hazards / np.maximum(self._hazards, NO_HAZARD), 1)
        self._hits = tries.first_hits()
        for _ in range(SETTLING_SWEEPS):
            tries.draw_hits(self._hazards, self._hits, random)

        # A purchase that the model cannot explain is no offer's doing, except a bought seed's.
        buyers = tries.rows.person[tries.attempts]
        is_explained = np.bincount(buyers, self._hazards, network.n) > NO_HAZARD
        is_bought_seed = (situation.seeded < NEVER) & (campaign.baseline.seeded == NEVER)
        anyway = np.where(is_explained | is_bought_seed, NEVER, situation.bought)
        self._start = campaign.baseline._replace(bought=anyway, now=0)

    def play(self, future: Floats) -> Ints:
        """The period in which each person would buy. `future` are the real future's resistances."""
        self._campaign.tries.draw_hits(self._hazards, self._hits, self._random)
        succeeds = self._random.binomial(self._hits.astype(np.int64), self._plain_shares) > 0
        resistances = self._run_out + future
        units = self._units[succeeds]
        resistances[units] = (self._run_out_before[succeeds] + self._run_out[units]) / 2
        return play(self._process, self._start, resistances)
