"""Times and durations as people write them."""

import math
import re
from datetime import UTC, datetime, timedelta
from functools import partial

import numpy as np

from kboost.io.tables.table import Table
from kboost.model.arrays import Floats
from kboost.model.errors import InputError
from kboost.model.ingest.records import capital
from kboost.model.ingest.vocabulary import number

_UNITS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}
_DAY_AND_MONTH = re.compile(r"(\d\d?)([./-]) ?(\d\d?)\2 ?\d\d(\d\d)?\b")
SPREADSHEET_DAYS = (25_000, 60_000)  # 1968 to 2064
_CLOCKS = (
    ("nanoseconds", 1e17, 1e-9),
    ("microseconds", 1e14, 1e-6),
    ("milliseconds", 1e11, 1e-3),
    ("seconds", 1e6, 1),
)
_COMPACT_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d")
_FILLERS = (datetime(2000, 1, 1), datetime(2004, 3, 3))


def duration(window: float | str | timedelta) -> tuple[float, bool]:
    """A length of time, and whether it came with a unit, which makes it seconds."""
    length, unit = (window.total_seconds(), 1) if isinstance(window, timedelta) else (window, None)
    if isinstance(window, str) and (parts := re.fullmatch(r"(.*\d)\s*([a-z]+)", window.strip())):
        word = {"secs": "s", "mins": "m", "hr": "h", "hrs": "h"}.get(parts[2], parts[2])
        unit = next((size for name, size in _UNITS.items() if name.startswith(word)), None)
        length = parts[1] if unit else window
    seconds = number(length) * (unit or 1)
    if not seconds > 0:
        raise InputError(
            f"The window must be a positive number, or a length such as 90m, 12h or 7d, "
            f"not {window!r}."
        )
    return seconds, unit is not None


def unit_of(times: Floats) -> tuple[str, float]:
    """What bare numbers count, and how many seconds that is."""
    if SPREADSHEET_DAYS[0] < times.min() and times.max() < SPREADSHEET_DAYS[1]:
        return "days", _UNITS["days"]
    for name, least, seconds in _CLOCKS:
        if np.median(times) > least:
            return name, seconds
    raise InputError("The log's times have no unit, so give the window as a bare number too.")


def is_date(text: str) -> bool:
    return math.isnan(number(text)) and not math.isnan(_seconds(text, day_first=False))


def times_of(table: Table, column: int) -> tuple[Floats, bool]:
    """The column as numbers, and whether it held dates, which makes them seconds."""
    sample = table.sample(column)
    dated = any(map(is_date, sample[:20])) or all(map(_COMPACT_DATE.fullmatch, sample))
    if dated:
        texts = table.texts(column).to_pylist()
        day_first = _day_comes_first(table, texts)
        seconds = {text: _seconds(text, day_first) for text in set(texts)}
        times = np.array([seconds[text] for text in texts])
    else:
        times = table.numbers(column)
    if not (known := np.isfinite(times)).all():
        row = int(known.argmin())
        text = table.texts(column)[row].as_py()
        fault = f"{text!r} is not a {'date' if dated else 'time'}" if text else "there is no time"
        raise InputError(f"{capital(table.locate(row))}: {fault}.")
    return times, dated


def _day_comes_first(table: Table, texts: list[str]) -> bool:
    dates = {row: m for row, text in enumerate(texts) if (m := _DAY_AND_MONTH.match(text))}
    day_first = [row for row, m in dates.items() if int(m[1]) > 12 or m[2] == "."]
    month_first = [row for row, m in dates.items() if int(m[3]) > 12]
    unclear = [row for row, m in dates.items() if int(m[1]) != int(m[3])]
    if unclear and bool(day_first) == bool(month_first):
        row = (month_first or unclear)[0]
        raise InputError(
            f"{capital(table.locate(row))}: the log does not settle whether dates such as "
            f"{texts[row]!r} start with the day or the month. Write them as 2024-01-31."
        )
    return bool(day_first)


def _seconds(text: str, day_first: bool) -> float:
    from dateutil import parser

    try:
        try:
            moment = datetime.fromisoformat(text)
        except ValueError:
            day_first = day_first and not re.match(r"\d{4}", text)
            parse = partial(parser.parse, text, dayfirst=day_first, tzinfos=_zone)
            moment, other = (parse(default=filler) for filler in _FILLERS)
            if moment != other and ":" not in text:  # only part of a date
                return math.nan
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError):
        return math.nan


def _zone(name: str | None, offset: int | None) -> int:
    return offset or 0
