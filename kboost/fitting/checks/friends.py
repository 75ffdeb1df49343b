"""Whether knowing of friends' purchases improves a forecast of people who were held out.

The share that a model credits to friends is no proof: friends are alike, and buy at the same time
for that reason too. So the model is fitted without the edges, but with the degrees, the traits and
each person's habits, and forecasts people whom it has not seen. Friends matter if those people buy
more than forecast just when more of their friends have bought. This is a score test, as in Cox's
regression.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from kboost.fitting.history.launches import NEVER
from kboost.fitting.sampler.chain import Chain
from kboost.fitting.sampler.exposures import Exposures
from kboost.fitting.study import Job, Length, Study, Tracker
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.fitted.findings import FAILED, FRIENDS_MATTER, PASSED, UNCLEAR, Check
from kboost.model.fitted.parameters import ALONE, HABIT, ORGANIC, ORGANIC_BETA
from kboost.model.prediction.covariates import groups_in

FOLDS = 3
LENGTH = Length(20, 20, 2)
MEMORIES = (1 / 30, 1 / 5, 1)  # how long a friend's purchase counts, as a share of a launch
CLEAR_Z, POSSIBLE_Z = 3.0, 1.3  # for the best of those three tries
DEGREE_BANDS = 6


class Baseline(NamedTuple):
    """The rate of buying without friends: appeal × person × period, and more with a coupon."""

    appeal: Floats
    person: Floats
    coupon: Floats
    period: Floats


class Scores(NamedTuple):
    """Sums for each person over the periods in which they could buy. The last two are by memory."""

    expected: Floats  # the forecast
    errors: Floats  # the purchases less the forecast
    exposure: Floats  # the forecast × how unusual their share of friends who bought is
    scores: Floats  # the errors × the same


def friends_jobs(study: Study) -> list[Job]:
    return [Job(partial(_fold_scores, study, fold), LENGTH.sweeps) for fold in range(FOLDS)]


def friends_z(study: Study, folds: list[Scores]) -> float:
    """The test's statistic, from the results of `friends_jobs`. Each person counts once."""
    expected, errors, exposures, scores = (
        np.sum(part, axis=0) for part in zip(*folds, strict=True)
    )
    best = -np.inf
    for exposure, score in zip(exposures, scores, strict=True):
        score = score - errors * _usual_exposure(study, exposure, expected)
        spread = np.sqrt(np.square(score).sum())
        best = max(best, score.sum() / spread if spread > 0 else 0.0)
    return float(best)


def friends_check(z: float) -> Check:
    evidence = f"({z:.1f} standard errors, where {CLEAR_Z:g} would be clear)".replace("-", "−")
    if z >= CLEAR_Z:
        finding = (
            "Knowing which friends have bought clearly improves the forecast for people "
            f"whom the model had not seen (by {z:.1f} standard errors)."
        )
        return Check(FRIENDS_MATTER, PASSED, finding)
    if z >= POSSIBLE_Z:
        finding = (
            "Whether friends matter is a close call: knowing who has bought improves the "
            f"forecast a little, but that could be chance {evidence}."
        )
        advice = "Treat what a plan gains through friends as unproven. More launches would tell."
        return Check(FRIENDS_MATTER, UNCLEAR, finding, advice)
    finding = (
        "Your history shows no sign that friends matter: knowing who has bought does not improve "
        f"the forecast {evidence}."
    )
    advice = "What a plan gains through friends may be nothing, so try it on a small scale first."
    return Check(FRIENDS_MATTER, FAILED, finding, advice)


def _usual_exposure(study: Study, exposure: Floats, expected: Floats) -> Floats:
    """The exposure of people with the same traits and degree.

    Taking it out keeps a small error in the effect of a trait from passing for friends' doing.
    """
    network = study.network
    degrees = np.bincount(network.targets, minlength=network.n)
    limits = np.quantile(degrees, np.arange(1, DEGREE_BANDS) / DEGREE_BANDS)
    groupings = [np.searchsorted(limits, degrees), *(groups_in(network, t) for t in study.traits)]
    usual = np.zeros(network.n)
    for groups in groupings * 3:  # backfitting
        rest = np.bincount(groups, exposure - usual * expected)
        usual += (rest / np.maximum(np.bincount(groups, expected), 1e-9))[groups]
    return usual


def _fold_scores(study: Study, fold: int, tracker: Tracker) -> Scores:
    # A person is hidden in every third launch, so that the others can show their habits.
    turns = study.random("folds").permutation(study.network.n)
    classes = np.arange(min(FOLDS, study.history.launches))[:, None]
    hidden = (turns + classes) % FOLDS == fold
    baseline = _baseline(study, ~hidden, study.random("friends", fold), tracker)
    n = study.network.n
    sums = Scores(np.zeros(n), np.zeros(n), *np.zeros((2, len(MEMORIES), n)))
    for launch in range(study.history.launches):
        _add_launch(sums, study, baseline, launch, hidden[launch % len(hidden)])
    return sums


def _baseline(
    study: Study, watched: Flags, random: np.random.Generator, tracker: Tracker
) -> Baseline:
    exposures = Exposures.of(study.network, study.history, watched, friends=False)
    chain, everyone = Chain(exposures, study.designs, random, 0), np.arange(study.network.n)

    def values(name: str) -> Floats:
        factor = chain.factors.get(name)
        return np.ones(len(everyone)) if factor is None else factor.values_for(everyone)

    draws = []
    for _ in tracker.draws(chain, LENGTH):
        timing, person = chain.timings[ORGANIC], values(ALONE) * values(HABIT)
        by_period = timing.by_period()
        appeal = timing.levels * person.mean() * by_period.sum()
        shares = (person / person.mean(), values(ORGANIC_BETA), by_period / by_period.sum())
        draws.append((appeal, *shares))
    return Baseline(*(np.mean(part, axis=0) for part in zip(*draws, strict=True)))


def _add_launch(sums: Scores, study: Study, baseline: Baseline, launch: int, hidden: Flags) -> None:
    network, history = study.network, study.history
    bought, seeded, coupon = (
        events.by_person(launch, network.n)
        for events in (history.purchases, history.seeds, history.coupons)
    )
    # Friends who buy in one period may only share a cause, so the first period can show nothing.
    people = np.flatnonzero(hidden & (seeded == NEVER) & (bought > 0))
    stops = np.minimum(bought[people], history.ends[launch] + 1)
    rate = baseline.appeal[launch] * baseline.person[people]
    at_risk = _AtRisk(rate, baseline.coupon[people], coupon[people], baseline.period)
    in_purchase = at_risk.surprise(bought[people])
    everyone, first = np.arange(len(people)), np.ones(len(people), np.int64)
    expected = at_risk.sums(everyone, first, stops)
    sums.expected[people] += expected
    sums.errors[people] += in_purchase - expected

    friend_at, row, share = _friends_who_bought(study, bought, people)
    for place, memory in enumerate(MEMORIES):
        starts = np.minimum(friend_at + 1, stops[row])
        forgotten = friend_at + 1 + max(round(memory * history.horizon), 1)
        ends = np.minimum(forgotten, stops[row])
        exposed = at_risk.by_period(row, starts, ends, share)
        usual = exposed / np.maximum(at_risk.by_period(everyone, first, stops, 1.0), 1e-12)
        exposure = np.bincount(row, share * at_risk.sums(row, starts, ends), len(people))
        exposure = exposure - at_risk.sums(everyone, first, stops, usual)
        counts = (friend_at < stops[row]) & (stops[row] < forgotten)
        at_purchase = np.bincount(row, share * counts, len(people)) - np.append(usual, 0)[stops]
        sums.exposure[place, people] += exposure
        sums.scores[place, people] += at_purchase * in_purchase - exposure


def _friends_who_bought(study: Study, bought: Ints, people: Ints) -> tuple[Ints, Ints, Floats]:
    """For each tie from a buyer to one of the people: its period, their place, and its weight."""
    network = study.network
    places = np.full(network.n, -1)
    places[people] = np.arange(len(people))
    edges = np.flatnonzero((bought < NEVER)[network.sources])
    edges = edges[places[network.targets[edges]] >= 0]
    receivers = network.targets[edges]
    degrees = np.bincount(network.targets, minlength=network.n)
    return bought[network.sources[edges]], places[receivers], 1 / degrees[receivers]


class _AtRisk(NamedTuple):
    """Some people's rates without friends, in one launch."""

    rate: Floats
    coupon_factor: Floats
    coupon_at: Ints
    shares: Floats  # of the rate, in each period

    def surprise(self, bought: Ints) -> Floats:
        """The error in the period of each one's purchase: nearly 1, or 0 without a purchase."""
        factor = np.where(self.coupon_at <= bought, self.coupon_factor, 1)
        hazard = self.rate * factor * self.shares[np.minimum(bought, len(self.shares) - 1)]
        hazard = np.clip(hazard, 1e-12, 50)
        return np.where(bought < NEVER, hazard / np.expm1(hazard), 0)

    def sums(self, who: Ints, starts: Ints, stops: Ints, weights: Floats | float = 1.0) -> Floats:
        """Each one's forecast over a span of periods, with a weight on each period."""
        elapsed = np.append(0, np.cumsum(self.shares * weights))
        switch = np.clip(self.coupon_at[who], starts, stops)
        boosted = self.coupon_factor[who] * (elapsed[stops] - elapsed[switch])
        return self.rate[who] * (elapsed[switch] - elapsed[starts] + boosted)

    def by_period(self, who: Ints, starts: Ints, stops: Ints, weights: Floats | float) -> Floats:
        """The sum of their weighted rates in each period, each counting within its span."""
        rate, size = self.rate[who] * weights, len(self.shares) + 1
        boosted = rate * self.coupon_factor[who]
        switch = np.clip(self.coupon_at[who], starts, stops)
        changes = np.bincount(starts, rate, size) + np.bincount(switch, boosted - rate, size)
        return np.cumsum(changes - np.bincount(stops, boosted, size))[:-1]
