"""From simulated campaigns to bands over time, in all and by group."""

import numpy as np

from kboost.fitting.tracking.futures import Tally
from kboost.fitting.tracking.result import EVERYONE, Course
from kboost.model.arrays import Floats, Ints
from kboost.model.attributes import groups_of
from kboost.model.fitted.parameters import FRIENDS, FittedModel
from kboost.model.network import Network

MOST_TIMES, MOST_GROUPS = 120, 40
OTHERS = "(all others)"
# The forecast's range leaves out more below than above, since it costs more to overlook a flop
# than a hit. benchmarks/tracking.py counts the false alarms and the flops that are missed.
FORECAST_ENDS, OUTLOOK_ENDS = (0.05, 0.98), (0.025, 0.975)


def tally_for(
    network: Network, model: FittedModel, now: int, attribute: str | None
) -> tuple[list[str], Tally]:
    """The groups' names, and how buyers are counted. The smallest of many groups are joined."""
    names: list[str] = []
    member = np.zeros(network.n, np.int32)
    if attribute is not None:
        names, member = groups_of(network, attribute)
    if len(names) > MOST_GROUPS:
        names, member = [*names[: MOST_GROUPS - 1], OTHERS], np.minimum(member, MOST_GROUPS - 1)
    end = max(int(model.delays[FRIENDS].cuts[-1]), now)
    past = np.linspace(0, now - 1, min(now, MOST_TIMES // 2))
    periods = np.unique(np.append(past, np.linspace(now, end, MOST_TIMES // 2)).round())
    return names, Tally(member, max(len(names), 1), periods.astype(np.int64))


def courses_of(
    names: list[str], today: int, actual: Ints, forecasts: Ints, futures: Ints
) -> tuple[Course, list[Course]]:
    """Everyone's course and each group's. The last axis of each array is the group."""

    def course(name: str, groups: slice) -> Course:
        so_far = actual[:, groups].sum(axis=-1).astype(float)
        so_far[today + 1 :] = np.nan
        forecast = _band(forecasts[..., groups].sum(axis=-1), FORECAST_ENDS)
        outlook = _band(futures[..., groups].sum(axis=-1), OUTLOOK_ENDS)
        return Course(name=name, today=today, so_far=so_far, forecast=forecast, outlook=outlook)

    groups = [course(name, slice(place, place + 1)) for place, name in enumerate(names)]
    return course(EVERYONE, slice(None)), groups


def _band(runs: Ints, ends: tuple[float, float]) -> Floats:
    """The middle campaign stands for the mean, which the few that run away would pull up."""
    return np.quantile(runs, (0.5, *ends), axis=0, method="inverted_cdf").T.astype(float)
