"""Deadlines: a number of rounds, or on a fitted model a length of time such as "14d"."""

import re
from datetime import timedelta
from typing import TypeAlias

from kboost.model.checks import whole_number
from kboost.model.errors import InputError
from kboost.model.fitted.parameters import SECONDS_A_DAY, FittedModel
from kboost.text.amounts import count

Deadline: TypeAlias = int | str
LONGEST_IN_DAYS = 20_000  # a launch that lasted more of its log's units was timed in seconds

_LENGTH = re.compile(r"(\d{1,9}(?:\.\d+)?)\s*(h|hours?|d|days?|w|weeks?)")
_UNITS = {"h": ("hour", 1 / 24), "d": ("day", 1), "w": ("week", 7)}


def checked_deadline(given: object) -> Deadline:
    """Rounds as a whole number, and a length of time in its shortest spelling.

    >>> checked_deadline("3"), checked_deadline("14 Days"), checked_deadline(timedelta(days=2))
    (3, '14d', '2d')
    """
    if isinstance(given, timedelta):
        given = f"{given.total_seconds() / SECONDS_A_DAY:f}d"
    if not isinstance(given, str):
        return whole_number(given, "The deadline", least=0)
    text = given.strip().casefold()
    if re.fullmatch(r"[+-]?[0-9]{1,100}", text):
        return whole_number(int(text), "The deadline", least=0)
    parts = _LENGTH.fullmatch(text)
    if parts is None or not float(parts[1]):
        raise InputError(
            "The deadline must be a whole number of rounds, or on a fitted model a length of time "
            f"such as 36h, 14d or 6w, not {given!r}."
        )
    number = f"{float(parts[1]):.6f}".rstrip("0").rstrip(".")
    return number + parts[2][0]


def in_days(deadline: str) -> float:
    text = str(checked_deadline(deadline))
    return float(text[:-1]) * _UNITS[text[-1]][1]


def deadline_in_words(deadline: Deadline) -> str:
    """As in "3 rounds" or "14 days"."""
    deadline = checked_deadline(deadline)
    if not isinstance(deadline, str):
        return count(deadline, "round")
    number, unit = deadline[:-1], _UNITS[deadline[-1]][0]
    return f"{number} {unit}" if number == "1" else f"{number} {unit}s"


def knows_time(model: FittedModel | None) -> bool:
    """Whether there is a model that was fitted to a log, and so has delays."""
    return model is not None and bool(model.delays)


def periods_left(deadline: str, model: FittedModel | None, diffusion: str) -> tuple[int, list[str]]:
    """How many of the model's periods are left before a deadline, and notes on what was assumed.

    The deadline counts from the launch, also in a campaign that is under way.
    """
    words = deadline_in_words(deadline)
    if model is None or not model.delays:
        raise InputError(
            f"A deadline of {words} needs a model that is fitted to a log, which says how soon "
            "purchases follow: see “kboost fit”. Without one, give the deadline in rounds."
        )
    if diffusion != "cascade":
        raise InputError(
            f"A deadline of {words} needs the independent cascade, for which the delays were "
            "fitted. Under another model, give the deadline in rounds."
        )
    notes, seconds = [], model.period.length
    if not model.period.dated:
        length = max(delays.cuts[-1] for delays in model.delays.values()) * seconds
        unit = "seconds" if length > LONGEST_IN_DAYS else "days"
        seconds *= 1 if unit == "seconds" else SECONDS_A_DAY
        notes.append(f"The history's times are plain numbers, which the deadline takes for {unit}.")
    exact = in_days(deadline) * SECONDS_A_DAY / seconds
    periods = max(round(exact), 1)
    if abs(periods - exact) > 0.05 * exact:
        days = periods * seconds / SECONDS_A_DAY
        notes.append(
            f"The history is timed in steps of {deadline_in_words(f'{days / periods:f}d')}, so the "
            f"deadline of {words} is taken as {deadline_in_words(f'{days:f}d')}."
        )
    periods -= model.running.now if model.running else 0
    if periods <= 0:
        raise InputError(
            f"The deadline of {words} counts from the launch, and has passed. Give a later one."
        )
    return min(periods, 1 << 29), notes
