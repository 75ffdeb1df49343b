"""The table of tries in a history: who could have been won, by what, and for how long.

A row is one tie, offer or chance of buying alone, in one launch. It covers the periods from
`start` up to `stop`, counted from when the try began. A coupon that arrives midway splits a row.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kboost.fitting.history.launches import NEVER, History
from kboost.model.arrays import Flags, Floats, Ints, row_starts
from kboost.model.fitted import parameters as names
from kboost.model.fitted.parameters import FRIENDS, ORGANIC, SEEDING
from kboost.model.network import Network


class Rows(NamedTuple):
    launch: Ints  # −1 − c for a row that stands for all the launches of class c
    person: Ints
    edge: Ints  # −1 unless a friend is trying
    start: Ints
    stop: Ints
    is_boosted: Flags
    sign: Floats  # −1 takes back a part of a row that stands for many launches
    purchase: Ints  # the one with which the row ends, or −1
    peer: Ints  # the friend's purchase if it fell in that same period, or −1

    @classmethod
    def joined(cls, parts: list[Rows]) -> Rows:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def taking(self, kept: Flags) -> Rows:
        return Rows(*(column[kept] for column in self))


class Link(NamedTuple):
    """The rows that a factor multiplies, and the person or tie of each."""

    rows: Ints
    units: Ints


@dataclass(frozen=True, eq=False)
class Exposures:
    """The rows of all causes, one cause after the other."""

    history: History
    senders: Ints  # of each edge
    rows: Rows
    spans: dict[str, Ints]  # each cause's rows
    classes: int  # launch i is of class i % classes
    attempts: Ints  # the rows that end with a purchase, sorted by it
    attempt_starts: Ints

    @classmethod
    def of(
        cls,
        network: Network,
        history: History,
        watched: Flags | None = None,
        *,
        friends: bool = True,
    ) -> Exposures:
        """`watched[c, v]` says whether v's outcome counts in the launches of class c.

        Whoever is not watched still convinces others.
        """
        watched = np.ones((1, network.n), np.bool_) if watched is None else watched
        parts = {
            FRIENDS: _friend_rows(network, history, watched) if friends else None,
            ORGANIC: _organic_rows(history, watched),
            SEEDING: _tries(history, watched, *history.seeds, by_coupon=False),
        }
        causes = {name: rows for name, rows in parts.items() if rows is not None}
        rows = Rows.joined(list(causes.values()))
        cuts = np.cumsum([0, *(len(part.person) for part in causes.values())])
        spans = {
            name: np.arange(cuts[place], cuts[place + 1], dtype=np.int32)
            for place, name in enumerate(causes)
        }
        attempts = np.flatnonzero(rows.purchase >= 0)
        attempts = attempts[np.argsort(rows.purchase[attempts], kind="stable")]
        starts = row_starts(rows.purchase[attempts], history.purchases.size)
        return cls(history, network.sources, rows, spans, len(watched), attempts, starts)

    def attempts_by(self, cause: str) -> tuple[Ints, Ints, Ints]:
        """The places in `attempts` of one cause's tries, and their starts and stops."""
        places = np.flatnonzero(np.isin(self.attempts, self.spans[cause]))
        rows = self.attempts[places]
        return places, self.rows.start[rows], self.rows.stop[rows]

    def link(self, factor: str) -> Link:
        causes = {
            names.HABIT: (FRIENDS, ORGANIC),
            names.ALONE: (ORGANIC,),
            names.ORGANIC_BETA: (ORGANIC,),
            names.ACCEPTANCE: (SEEDING,),
        }.get(factor, (FRIENDS,))
        rows = np.concatenate([self.spans.get(cause, np.zeros(0, np.int32)) for cause in causes])
        if factor in (names.BETA, names.ORGANIC_BETA):
            rows = rows[self.rows.is_boosted[rows]]
        if factor == names.TIE:
            return Link(rows, self.rows.edge[rows])
        if factor == names.SENDER:
            return Link(rows, self.senders[self.rows.edge[rows]])
        return Link(rows, self.rows.person[rows])


def _friend_rows(network: Network, history: History, watched: Flags) -> Rows:
    """Each buyer tries each of their ties."""
    purchases = history.purchases
    degrees = np.diff(network.indptr)[purchases.person]
    source = np.repeat(np.arange(purchases.size), degrees)
    first_rows = np.cumsum(degrees) - degrees
    edge = network.indptr[purchases.person][source] + np.arange(len(source)) - first_rows[source]
    is_explained = _is_watched(watched, purchases.launch, purchases.person) & ~history.is_given
    return _tries(
        history,
        watched,
        purchases.launch[source],
        network.targets[edge],
        purchases.period[source],
        edge=edge,
        source=np.where(is_explained[source], source, -1),
    )


def _organic_rows(history: History, watched: Flags) -> Rows:
    """Anyone may buy alone in any launch. A row for each of those would be far too many.

    So each person has one row for all launches. Where they bought or had a coupon, that launch's
    part is taken back, and rows of its own stand in its place.
    """
    classes, people = np.nonzero(watched)
    pooled = _whole_rows(-1 - classes, people, np.zeros(len(people), np.int64), sign=1)
    events = np.hstack([history.purchases[:2], history.coupons[:2]])
    launch, person = np.unique(events, axis=1)
    counts = _is_watched(watched, launch, person)
    launch, person = launch[counts], person[counts]
    taken_back = _whole_rows(launch, person, history.ends[launch] + 1, sign=-1)
    own = _tries(history, watched, launch, person, np.zeros(len(person), np.int64))
    return Rows.joined([pooled, taken_back, own])


def _whole_rows(launch: Ints, person: Ints, stop: Ints, sign: int) -> Rows:
    none = np.full(len(person), -1)
    return Rows(
        launch=launch,
        person=person,
        edge=none,
        start=np.zeros(len(person), np.int64),
        stop=stop,
        is_boosted=np.zeros(len(person), np.bool_),
        sign=np.full(len(person), float(sign)),
        purchase=none,
        peer=none,
    )


def _tries(
    history: History,
    watched: Flags,
    launch: Ints,
    person: Ints,
    began: Ints,
    *,
    by_coupon: bool = True,
    edge: Ints | None = None,
    source: Ints | None = None,
) -> Rows:
    """Rows for tries that last from the period `began` to the person's purchase, or to the end."""
    none = np.full(len(person), -1)
    purchase = history.purchases.places(launch, person)
    bought_at = np.append(history.purchases.period, NEVER)[purchase]
    stop = np.minimum(bought_at, history.ends[launch]) - began + 1
    whole = Rows(
        launch=launch,
        person=person.astype(np.int64),
        edge=none if edge is None else edge,
        start=np.zeros(len(person), np.int64),
        stop=stop,
        is_boosted=np.zeros(len(person), np.bool_),
        sign=np.ones(len(person)),
        purchase=purchase,
        peer=none if source is None else np.where(bought_at == began, source, -1),
    )
    is_given = np.append(history.is_given, False)[purchase]
    counts = (stop > 0) & ~is_given & _is_watched(watched, launch, person)
    whole = whole.taking(counts)
    if not by_coupon:
        return whole
    coupon_at = history.coupons.periods(whole.launch, whole.person) - began[counts]
    split = np.clip(coupon_at, whole.start, whole.stop)
    is_split = split < whole.stop
    before = whole._replace(stop=split, purchase=np.where(is_split, -1, whole.purchase))
    after = whole._replace(start=split, is_boosted=is_split)
    return Rows.joined([before.taking(split > whole.start), after.taking(is_split)])


def _is_watched(watched: Flags, launch: Ints, person: Ints) -> Flags:
    return watched[launch % len(watched), person]
