"""The times of a log, one more time in the same scale, and lengths of time."""

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta, timezone
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kboost.io.actions.dates import Moment, is_date, moment_of
from kboost.io.tables.arrow import Column, as_numpy, encoded
from kboost.io.tables.table import Table
from kboost.io.tables.values import MARKERS
from kboost.model.arrays import Floats
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.meaning import YEARS, are_times
from kboost.model.ingest.records import capital
from kboost.model.ingest.vocabulary import number
from kboost.text.amounts import count

DAY = 86_400
_UNITS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": DAY, "weeks": 7 * DAY}
_DAY_AND_MONTH = re.compile(r"(\d\d?)([./-]) ?(\d\d?)\2 ?\d\d(\d\d)?\b")
SPREADSHEET_DAYS = (25_000, 60_000)  # 1968 to 2064
SPREADSHEET_DAY_OF_1970 = 25_569
_CLOCKS = (
    ("nanoseconds", 1e17, 1e-9),
    ("microseconds", 1e14, 1e-6),
    ("milliseconds", 1e11, 1e-3),
    ("seconds", 1e6, 1),
)
_COMPACT_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d")
_NEVER_WORDS = (*sorted(MARKERS), "", "–", "—", "NaT", "Inf", "no", "never", "not yet")
# Databases that allow no empty date put the earliest or the latest one in its place.
_NEVER_DATES = r"(000[01]-0[01]-0[01]|1899-12-3[01]|9999-12-31)([ T].*)?"
_NEVER = re.compile(f"^({'|'.join(map(re.escape, _NEVER_WORDS))}|{_NEVER_DATES})$", re.IGNORECASE)
_SURVEY_CODES = (-999, -99, -9, -1, 99, 999, 9999)


@dataclass(frozen=True)
class Clock:
    """The scale of a log's times. Dates are seconds since 1970, and numbers stay as they are."""

    dated: bool = False
    day_first: bool | None = None  # for dates such as 01/02/2024, where the log settles it
    offset: float | None = None  # of its usual time zone, if it has one, in seconds ahead of UTC
    whole_days: bool = False  # no date has a time of day
    span: tuple[float, float] = (0, 0)  # its first and its last time

    @property
    def unit(self) -> tuple[str, float] | None:
        """What the times count, and how many seconds that is, where their size tells."""
        first, last = self.span
        if self.dated:
            return "seconds", 1
        if SPREADSHEET_DAYS[0] < first and last < SPREADSHEET_DAYS[1]:
            return "days", DAY
        middle = (first + last) / 2
        return next(((name, size) for name, least, size in _CLOCKS if middle > least), None)

    def show(self, time: float) -> str:
        """A time in words that `read_time` reads back."""
        if not self.dated:
            return f"{time:.15g}"
        local = datetime(1970, 1, 1) + timedelta(seconds=math.floor(time + (self.offset or 0)))
        return local.isoformat(" ").removesuffix(" 00:00:00")

    def time_of(self, moment: datetime) -> float | None:
        """A moment in this scale, or None where the scale is tied to no calendar."""
        zone = moment.tzinfo or timezone(timedelta(seconds=self.offset or 0))
        seconds = moment.replace(tzinfo=zone).timestamp()
        if self.unit is None:
            in_years = YEARS[0] <= self.span[0] and self.span[1] <= YEARS[1]
            return moment.year if in_years else None
        name, size = self.unit
        return seconds / size + (SPREADSHEET_DAY_OF_1970 if name == "days" else 0)


class Times(NamedTuple):
    values: Floats  # NaN for never
    clock: Clock
    doubts: list[Doubt]


def read_time(
    value: str | float | date, clock: Clock, name: str = "The time", *, closing: bool = False
) -> float:
    """One time in a log's own scale. `name` words the error.

    With `closing`, a day or a month lasts to its end, so that "until 3 May" includes 3 May.
    """
    text = str(value).strip()
    if not math.isnan(amount := number(text)) and not _COMPACT_DATE.fullmatch(text):
        if not clock.dated or amount > 1e8:  # seconds since 1970 are a date too
            return amount
        moment = None
    elif not clock.dated and not math.isnan(amount) and amount <= 2 * clock.span[1] < 1e8:
        return amount
    else:
        if (day_first := _day_comes_first([text], clock.day_first)) is None:
            raise InputError(
                f"{name}, {text!r}, could start with the day or the month. Write it as 2024-01-31."
            )
        moment = moment_of(text, day_first=day_first)
    time = None
    if moment is not None:
        last = timedelta(days=1) if clock.whole_days else timedelta(milliseconds=1)
        rest = timedelta(days=moment.days) - last if closing and moment.days else timedelta()
        time = clock.time_of(moment.start + rest)
    if time is None:
        sort = "a date" if clock.dated else "a number"
        raise InputError(
            f"{name} must be {sort}, as the log's times are, not {text!r}. They run from "
            f"{clock.show(clock.span[0])} to {clock.show(clock.span[1])}."
        )
    return time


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


def is_never(text: str) -> bool:
    """Whether a cell says that it has not happened."""
    return bool(_NEVER.match(text))


def times_of(table: Table, column: int, day_first: bool | None = None) -> Times:
    """The column as numbers. `day_first` serves where the dates themselves leave it open."""
    distinct, codes = encoded(table.texts(column))
    texts = pc.utf8_trim_whitespace(distinct)
    never = np.array(pc.match_substring_regex(texts, _NEVER.pattern, ignore_case=True).to_pylist())
    given = texts.filter(pa.array(~never))
    first = given[:200].to_pylist()

    def fault(position: int, words: str) -> InputError:
        place = capital(table.locate(int((codes == np.flatnonzero(~never)[position]).argmax())))
        return InputError(f"{place}: {words.format(repr(given[position].as_py()))}")

    values, clock = np.full(len(texts), np.nan), Clock()
    doubts: list[Doubt] = []
    if any(map(is_date, first[:20])) or (first and all(map(_COMPACT_DATE.fullmatch, first))):
        values[~never], clock, doubts = _iso_dates(given) or _dates(given, day_first, fault)
    else:
        values[codes] = table.numbers(column)
    if not (readable := np.isfinite(values[~never])).all():
        raise fault(int(readable.argmin()), f"{{}} is not a {'date' if clock.dated else 'time'}.")
    values = np.where(never, np.nan, values)[codes]
    values = _without_placeholder(values, clock, doubts)
    known = values[np.isfinite(values)]
    span = (float(known.min()), float(known.max())) if len(known) else (0, 0)
    return Times(values, replace(clock, span=span), doubts)


def _iso_dates(texts: Column) -> Times | None:
    """The usual case in a large log, which Arrow reads many times as fast."""
    in_utc = pc.all(pc.ends_with(texts, "Z")).as_py()
    try:
        moments = texts.cast(pa.timestamp("us", "UTC" if in_utc else None))
    except pa.ArrowInvalid:
        return None
    whole_days = pc.max(pc.binary_length(texts)).as_py() <= len("2024-01-31")
    clock = Clock(dated=True, offset=0 if in_utc else None, whole_days=whole_days)
    return Times(as_numpy(moments.cast(pa.int64())) / 1e6, clock, [])


def _dates(
    column: Column, day_first: bool | None, fault: Callable[[int, str], InputError]
) -> Times:
    """`fault` words an error about the text at some position."""
    texts = column.to_pylist()
    if (order := _day_comes_first(texts, day_first)) is None:
        raise fault(
            texts.index(max(texts, key=_is_unclear)),
            "the log does not settle whether dates such as {} start with the day or the month. "
            "Write them as 2024-01-31.",
        )
    moments = [moment_of(text, day_first=order) for text in texts]
    seconds, offset, doubts = _in_seconds(moments)
    whole_days = all(moment.days for moment in moments if moment)
    settled = order if any(map(_DAY_AND_MONTH.match, texts)) else None
    return Times(seconds, Clock(True, settled, offset, whole_days), doubts)


def _in_seconds(moments: list[Moment | None]) -> tuple[Floats, float | None, list[Doubt]]:
    """A time without a zone is taken to be in the zone that most of the others have."""
    offsets = Counter(moment.start.utcoffset() for moment in moments if moment)
    stated = [offset for offset, _ in offsets.most_common() if offset is not None]
    usual = timezone(stated[0]) if stated else UTC
    seconds = [
        m.start.replace(tzinfo=m.start.tzinfo or usual).timestamp() if m else math.nan
        for m in moments
    ]
    zones = {(m.unsure_zone, m.start.utcoffset()): m for m in moments if m}
    doubts = [
        Doubt(
            f"The times are in several zones, and it is not certain which one {name} is. It was "
            f"taken as {moment.start.tzinfo or usual}.",
            "If that is wrong, write the times with an offset, such as +05:30.",
        )
        for (name, _), moment in zones.items()
        if name and len(zones) > 1
    ]
    return np.array(seconds), stated[0].total_seconds() if stated else None, doubts


def _without_placeholder(values: Floats, clock: Clock, doubts: list[Doubt]) -> Floats:
    """The first or the last time means "never" if it is a usual code, far from the rest."""
    distinct = np.unique(values[np.isfinite(values)])
    if len(distinct) < 3:
        return values
    for code, rest in ((distinct[0], distinct[1:]), (distinct[-1], distinct[:-1])):
        uses = int((values == code).sum())
        if clock.dated:
            is_code = code <= 0 and clock.show(code)[:10] in ("1900-01-01", "1970-01-01")
            is_code &= rest[0] - code > 20 * 365 * DAY
        elif code == 0:
            is_code = are_times(rest) and rest[0] > rest[-1] - rest[0]
        else:
            is_code = code in _SURVEY_CODES and (code < 0 <= rest[0] or code > 2 * rest[-1] > 0)
        if is_code and uses > 1:
            doubts.append(
                Doubt(
                    f"The time {clock.show(code)}, in {count(uses, 'row')}, was taken to mean "
                    f"never, since the others run from {clock.show(rest[0])} to "
                    f"{clock.show(rest[-1])}.",
                    "If it is a real time, change it a little. If not, empty those cells.",
                )
            )
            return np.where(values == code, np.nan, values)
    return values


def _is_unclear(text: str) -> bool:
    parts = _DAY_AND_MONTH.match(text)
    return parts is not None and int(parts[1]) != int(parts[3])


def _day_comes_first(texts: list[str], otherwise: bool | None) -> bool | None:
    """None where it matters, and neither the dates nor `otherwise` settle it."""
    dates = [parts for text in texts if (parts := _DAY_AND_MONTH.match(text))]
    day_first = any(int(parts[1]) > 12 or parts[2] == "." for parts in dates)
    month_first = any(int(parts[3]) > 12 for parts in dates)
    if day_first != month_first or not any(map(_is_unclear, texts)):
        return day_first
    return None if day_first else otherwise
