"""Purchases and offers, in whole periods from the start of their launch."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.fitted.parameters import Period
from kboost.model.fitted.running import NEVER


class Events(NamedTuple):
    """At most one event for each person in each launch, sorted by launch and then by person."""

    launch: Ints
    person: Ints
    period: Ints

    @classmethod
    def first_of(cls, launch: Ints, person: Ints, period: Ints) -> tuple[Events, Ints]:
        """Each person's first event in each launch, and its place among those given."""
        order = np.lexsort((period, person, launch))
        keys = _keys(launch[order], person[order])
        kept = order[np.diff(keys, prepend=-1) > 0]
        return cls(*(column[kept].astype(np.int64) for column in (launch, person, period))), kept

    @property
    def size(self) -> int:
        return len(self.person)

    def places(self, launch: Ints, person: Ints) -> Ints:
        """The place of each of these people's events, or −1 for someone who has none."""
        own, wanted = _keys(self.launch, self.person), _keys(launch, person)
        places = np.searchsorted(own, wanted)
        return np.where(np.append(own, -1)[places] == wanted, places, -1)

    def periods(self, launch: Ints, person: Ints) -> Ints:
        return np.append(self.period, NEVER)[self.places(launch, person)]

    def by_person(self, launch: int, people: int) -> Ints:
        """Everyone's period in one launch."""
        first, stop = np.searchsorted(self.launch, (launch, launch + 1))
        periods = np.full(people, NEVER, np.int64)
        periods[self.person[first:stop]] = self.period[first:stop]
        return periods

    def within(self, kept: Flags) -> Events:
        """The events of the launches that are kept, which are numbered anew."""
        rows = kept[self.launch]
        return Events(
            (np.cumsum(kept) - 1)[self.launch[rows]], self.person[rows], self.period[rows]
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class History:
    """Past launches, the earliest first."""

    names: tuple[str, ...]
    starts: Floats  # in the log's own scale
    ends: Ints  # each launch's last period that was observed
    horizon: int  # the periods that a launch lasts
    purchases: Events
    is_given: Flags  # purchases that need no explaining, such as the one that starts a launch
    seeds: Events
    coupons: Events
    period: Period
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def launches(self) -> int:
        return len(self.names)

    def within(self, kept: Flags) -> History:
        """Only the launches that are kept."""
        return replace(
            self,
            names=tuple(name for name, keep in zip(self.names, kept, strict=True) if keep),
            starts=self.starts[kept],
            ends=self.ends[kept],
            purchases=self.purchases.within(kept),
            is_given=self.is_given[kept[self.purchases.launch]],
            seeds=self.seeds.within(kept),
            coupons=self.coupons.within(kept),
        )


def _keys(launch: Ints, person: Ints) -> Ints:
    return (np.asarray(launch, np.int64) << 32) + person
