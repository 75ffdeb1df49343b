"""The part of a cause's rate that depends on the launch and on time: appeal × delays."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from kboost.fitting.history.launches import History
from kboost.fitting.sampler.conditionals import (
    SMALLEST,
    LogNormal,
    draw_effects,
    draw_shape,
    metropolis,
)
from kboost.fitting.sampler.design import LAUNCH_SHAPE
from kboost.fitting.sampler.exposures import Exposures, Link
from kboost.fitting.sampler.kernels import add_up, gamma_evidence, multiply
from kboost.model.arrays import Floats, Ints
from kboost.model.fitted.parameters import FRIENDS, ORGANIC, SEEDING

FRIEND_BINS, ORGANIC_BINS, SEEDING_BINS = 9, 20, 4
PURCHASES_A_BIN = 8  # at least, for buying alone
BIN_PRIOR = 0.5  # as much as half a purchase in each bin
LEVEL_DOUBT = 2.0  # of the logarithm of the mean appeal: next to nothing is known of it


def cuts_for(cause: str, history: History) -> Ints:
    """The periods at which a cause's bins of delay begin, and the end of the last."""
    horizon = history.horizon
    if cause == ORGANIC:
        # Narrow where purchases are many: a trend that these miss would be credited to friends.
        bins = int(np.clip(history.purchases.size // PURCHASES_A_BIN, 2, ORGANIC_BINS))
        busy = np.quantile(history.purchases.period, np.arange(1, bins) / bins)
        inner = np.concatenate([busy, np.geomspace(1, horizon, 6)])
        inner = np.arange(horizon) if horizon <= bins else inner
    else:
        bins = FRIEND_BINS if cause == FRIENDS else SEEDING_BINS
        inner = np.append(1, np.geomspace(max(horizon / 300, 1), horizon, bins))
    return np.unique(np.concatenate([[0, horizon], np.round(inner)])).astype(np.int64)


class Windows(NamedTuple):
    """The distinct spans of time of a cause's rows. A unit is one span, or a class of launches."""

    link: Link
    units: int
    unit: Ints
    launch: Ints
    start: Ints
    stop: Ints

    @classmethod
    def of(cls, exposures: Exposures, cause: str) -> Windows:
        history, classes, rows = exposures.history, exposures.classes, exposures.spans[cause]
        launch, start, stop = (getattr(exposures.rows, name)[rows] for name in cls._fields[3:])
        is_pooled, size = launch < 0, history.horizon + 1
        keys = ((launch * size + start) * size + stop)[~is_pooled]
        keys, places = np.unique(keys, return_inverse=True)
        row_units = (-1 - launch).astype(np.int32)
        row_units[~is_pooled] = classes + places
        pooled = np.arange(history.launches if is_pooled.any() else 0)
        return cls(
            link=Link(rows, row_units),
            units=classes + len(keys),
            unit=np.append(pooled % classes, classes + np.arange(len(keys))),
            launch=np.append(pooled, keys // size**2),
            start=np.append(np.zeros_like(pooled), keys // size % size),
            stop=np.append(history.ends[pooled] + 1, keys % size),
        )


class TimingState:
    """A cause's appeal in each launch, and the shares of its rate in each bin of delay.

    The shares need not sum to 1 here. Seeds' offers have no appeal.
    """

    def __init__(self, exposures: Exposures, cause: str) -> None:
        self.cause = cause
        self.cuts = cuts_for(cause, exposures.history)
        self.widths = np.diff(self.cuts)
        self.windows = Windows.of(exposures, cause)
        self.prior = np.full(len(self.widths), BIN_PRIOR)
        if cause == SEEDING:
            self.prior[1:] /= len(self.widths)  # most seeds who take part do so at once
        self.shares = self.prior / self.prior.sum()
        self.levels = np.ones(exposures.history.launches)
        self.mean_level = 1.0
        self.level_prior = LogNormal(1.0, LEVEL_DOUBT)
        self.shape = LAUNCH_SHAPE.median

    def start_at(self, level: float, usual_level: float) -> None:
        self.levels[:] = level
        self.mean_level = level
        self.level_prior = LogNormal(usual_level, LEVEL_DOUBT)

    def by_period(self) -> Floats:
        return np.repeat(self.shares / self.widths, self.widths)

    def values(self) -> Floats:
        """Appeal × the share of the rate, for each unit."""
        windows = self.windows
        values = self.levels[windows.launch] * self._shares_within()
        return np.maximum(np.bincount(windows.unit, values, windows.units), SMALLEST**3)

    def last_period_share(self, start: Ints, stop: Ints) -> Floats:
        """The part of these rows' expected hits that falls in their last period."""
        by_period = self.by_period()
        elapsed = np.append(0, by_period.cumsum())
        last = by_period[stop - 1]
        return last / np.maximum(elapsed[stop] - elapsed[start], last)

    def update(self, random: np.random.Generator, expected: Floats, hits: Floats) -> None:
        """Draw the appeals and the delays anew, and bring the rows' expected hits up to date."""
        windows = self.windows
        old = self.values()
        weights = (add_up(expected, *windows.link, windows.units) / old)[windows.unit]
        counts = add_up(hits, *windows.link, windows.units)[windows.unit]
        if self.cause != SEEDING:
            self._update_levels(random, counts, weights * self._shares_within())
        self._update_shares(random, counts, weights * self.levels[windows.launch])
        multiply(expected, *windows.link, self.values() / old)

    def _shares_within(self) -> Floats:
        elapsed = np.append(0, self.by_period().cumsum())
        return elapsed[self.windows.stop] - elapsed[self.windows.start]

    def _update_levels(self, random: np.random.Generator, counts: Floats, weights: Floats) -> None:
        counts = np.bincount(self.windows.launch, counts, len(self.levels)).astype(float)
        exposures = np.maximum(np.bincount(self.windows.launch, weights, len(self.levels)), 0.0)

        def log_density(mean: float) -> float:
            evidence = gamma_evidence(self.shape, counts, exposures * mean)
            return evidence + counts.sum() * math.log(mean) + self.level_prior.log_density(mean)

        for _ in range(2):
            self.mean_level = metropolis(random, log_density, self.mean_level)
        exposures *= self.mean_level
        self.shape = draw_shape(random, self.shape, LAUNCH_SHAPE, counts, exposures)
        self.levels = self.mean_level * draw_effects(random, self.shape, counts, exposures)

    def _update_shares(self, random: np.random.Generator, counts: Floats, weights: Floats) -> None:
        windows, size = self.windows, self.cuts[-1] + 1
        began = np.bincount(windows.start, weights, size)
        ended = np.bincount(windows.stop, weights, size)
        at_risk = np.maximum(np.cumsum(began - ended)[:-1], 0)
        exposures = np.add.reduceat(at_risk, self.cuts[:-1]) / self.widths
        counts = np.add.reduceat(np.bincount(windows.stop - 1, counts, size - 1), self.cuts[:-1])
        shares = random.standard_gamma(self.prior + counts) / (self.prior.sum() + exposures)
        self.shares = np.maximum(shares, 1e-7)  # smaller ones would be lost in the running sums
