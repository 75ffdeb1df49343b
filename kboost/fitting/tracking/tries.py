"""The tries of a campaign so far, and which of them may have caused each purchase."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from kboost.fitting.history.launches import Events, History
from kboost.fitting.sampler.chain import LARGEST_HAZARD
from kboost.fitting.sampler.exposures import Exposures, Rows
from kboost.fitting.sampler.kernels import draw_hits
from kboost.fitting.timed import Cause, Process
from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.campaign.under_way import Situation
from kboost.model.fitted.parameters import Period
from kboost.model.fitted.running import NEVER
from kboost.model.network import Network

# The kinds of try. Each of the first two is followed by the same with a coupon.
BY_FRIEND, ALONE, AS_SEED, KINDS = 0, 2, 4, 5
NO_HAZARD = 1e-200  # a purchase with no more than this has no cause in the model


@dataclass(frozen=True, eq=False)
class Tries:
    """The rows of the fit's table, for one launch."""

    rows: Rows
    kinds: Ints
    units: Ints  # each row's place among a process's resistances
    attempts: Ints  # the rows that end with a purchase, sorted by it
    attempt_starts: Ints
    people: int

    @classmethod
    def of(cls, network: Network, situation: Situation, is_given: Flags) -> Tries:
        """`is_given` marks the people whose purchase needs no explaining."""
        purchases = _events(situation.bought, situation.now)
        history = History(
            names=("",),
            starts=np.zeros(1),
            ends=np.array([situation.now - 1]),
            horizon=situation.now,
            purchases=purchases,
            is_given=is_given[purchases.person],
            seeds=_events(situation.seeded, situation.now),
            coupons=_events(situation.boosted, situation.now),
            period=Period(),
        )
        exposures = Exposures.of(network, history)
        rows = exposures.rows
        rows = rows._replace(stop=np.where(rows.launch < 0, situation.now, rows.stop))
        sizes = [len(span) for span in exposures.spans.values()]
        kinds = np.repeat([BY_FRIEND, ALONE, AS_SEED], sizes)
        first_units = np.repeat([0, network.m, network.m + network.n], sizes)
        units = first_units + np.where(kinds == BY_FRIEND, rows.edge, rows.person)
        kinds += rows.is_boosted
        return cls(rows, kinds, units, exposures.attempts, exposures.attempt_starts, network.n)

    def exposures(self, process: Process) -> Floats:
        """For each kind of try, the hits that the process would have led one to expect."""
        return np.maximum(np.bincount(self.kinds, self._expected(process), KINDS), 0)

    def exposures_by_person(self, process: Process) -> tuple[Floats, Floats]:
        """The same for each person: from friends, and of buying alone."""
        expected, people = self._expected(process), self.people
        by_friends, alone = (
            np.bincount(self.rows.person, expected * (self.kinds // 2 == kind // 2), people)
            for kind in (BY_FRIEND, ALONE)
        )
        return by_friends, np.maximum(alone, 0)

    def hazards(self, process: Process) -> Floats:
        """For each of the `attempts`, the hits to expect in the period of its purchase."""
        rows = self.rows
        shares = self._elapsed(process, rows.stop) - self._elapsed(process, rows.stop - 1)
        return (self._rates(process, rows.is_boosted) * shares)[self.attempts]

    def first_hits(self) -> Floats:
        """A start for `draw_hits`, in which no purchase depends on another of the same period."""
        return (self.rows.peer[self.attempts] < 0).astype(float)

    def draw_hits(self, hazards: Floats, hits: Floats, random: np.random.Generator) -> None:
        hazards = np.clip(hazards, NO_HAZARD, LARGEST_HAZARD)
        draw_hits(random, self.attempt_starts, hazards, self.rows.peer[self.attempts], hits)

    def _expected(self, process: Process) -> Floats:
        rows = self.rows
        shares = self._elapsed(process, rows.stop) - self._elapsed(process, rows.start)
        return rows.sign * self._rates(process, rows.is_boosted) * shares

    def _rates(self, process: Process, is_boosted: Flags) -> Floats:
        plain = np.concatenate([cause.rate for cause in causes_of(process)])
        boosted = np.concatenate([cause.boosted_rate for cause in causes_of(process)])
        return np.where(is_boosted, boosted[self.units], plain[self.units])

    def _elapsed(self, process: Process, periods: Ints) -> Floats:
        shares = [elapsed_by(cause, periods) for cause in causes_of(process)]
        return np.choose(self.kinds // 2, shares)


def causes_of(process: Process) -> tuple[Cause, Cause, Cause]:
    """In the order of their resistances."""
    return process.friends, process.organic, process.seeding


def elapsed_by(cause: Cause, periods: Ints) -> Floats:
    return cause.elapsed[np.clip(periods, 0, len(cause.elapsed) - 1)]


def _events(periods: Ints, now: int) -> Events:
    people = np.flatnonzero(periods < min(now, NEVER))
    return Events(np.zeros(len(people), np.int64), people, periods[people])
