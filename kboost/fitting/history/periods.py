"""The step in which a fit counts time."""

import numpy as np

from kboost.model.arrays import Floats, Ints
from kboost.model.fitted.parameters import Period

MOST_PERIODS = 2000  # in a launch: the tables of delays have an entry for each
_CALENDAR_STEPS = (1, 60, 3600, 86_400, 604_800)  # seconds


def period_for(waits: Floats, dated: bool) -> Period:
    """The log's own step, such as a day or a year, or a round one where its times are finer.

    `waits` are the times from the launch to each purchase. They are not all 0.
    """
    gaps = np.diff(np.unique(np.append(0, waits)))
    gaps = gaps[gaps > 1e-9 * waits.max()]  # the rest are rounding
    shortest = waits.max() / MOST_PERIODS
    if gaps.min() >= shortest:
        own_step = float(gaps[gaps < 1.2 * gaps.min()].mean())  # months differ in length
        steps = waits / own_step
        if np.abs(steps - np.round(steps)).max() < 0.2:
            return Period(_rounded(own_step, dated), dated)
    if dated and shortest <= _CALENDAR_STEPS[-1]:
        return Period(float(next(step for step in _CALENDAR_STEPS if step >= shortest)), dated)
    return Period(float(10 ** np.ceil(np.log10(shortest))), dated)


def _rounded(step: float, dated: bool) -> float:
    """A change to summer time must not make a day shorter."""
    nearly = [whole for whole in _CALENDAR_STEPS if dated and abs(step / whole - 1) < 0.05]
    return float(nearly[0]) if nearly else float(f"{step:.9g}")


def periods_in(waits: Floats, period: Period) -> Ints:
    """Whole periods. A time that falls a little short of one, as a short month does, counts."""
    return np.floor(np.minimum(waits / period.length, 1e8) + 0.25).astype(np.int64)
