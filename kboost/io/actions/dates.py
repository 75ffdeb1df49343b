"""One date or moment as people and programs write it."""

import re
from contextlib import suppress
from datetime import datetime, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

from kboost.model.ingest.vocabulary import is_number

# Hours ahead of UTC.
_ZONES = {
    **dict.fromkeys(("UTC", "UT", "GMT", "Z", "WET"), 0),
    **{"WEST": 1, "BST": 1, "CET": 1, "MEZ": 1, "WAT": 1, "CEST": 2, "MESZ": 2, "EET": 2},
    **{"SAST": 2, "CAT": 2, "EEST": 3, "MSK": 3, "EAT": 3, "PKT": 5, "IST": 5.5, "ICT": 7},
    **{"WIB": 7, "SGT": 8, "HKT": 8, "AWST": 8, "JST": 9, "KST": 9, "ACST": 9.5, "AEST": 10},
    **{"ACDT": 10.5, "AEDT": 11, "NZST": 12, "NZDT": 13, "BRT": -3, "ART": -3, "ADT": -3},
    **{"AST": -4, "EDT": -4, "EST": -5, "CDT": -5, "CST": -6, "MDT": -6, "MST": -7, "PDT": -7},
    **{"PST": -8, "AKDT": -8, "AKST": -9, "HST": -10},
}
_PLACES = {
    "ET": "America/New_York",
    "CT": "America/Chicago",
    "MT": "America/Denver",
    "PT": "America/Los_Angeles",
}
_SHARED_NAMES = ("IST", "CST", "AST")  # India or Israel, Chicago or China, Atlantic or Arabia
# dateutil takes GMT+1 as POSIX does, for an hour behind, and it knows no zone by name.
_NAMED_OFFSET = re.compile(r"\(?\b(?:GMT|UTC) ?([+-])(\d\d?):?(\d\d)?\b\)?(?: \(.*\))?")
_ZONE_NAME = re.compile(
    r"(?P<clock>\d:\d\d(?:[.,]\d+)?(?: ?[AaPp]\.?[Mm]\.?)?) ?[(\[]?"
    r"(?P<name>(?![AP]M\b)[A-Z]{2,5}\b|[A-Z][a-z]+(?:/[\w-]+)+)[)\]]?"
)
_QUARTER = re.compile(r"(?P<year>\d{4})[- ]?Q(?P<n>[1-4])|Q(?P<m>[1-4])[-/ ](?P<last>\d{4})", re.I)
_MONTH = re.compile(r"(?P<year>\d{4})[-/mM](?P<n>\d\d?)|(?P<m>\d\d?)[-/](?P<last>\d{4})")
_FILLERS = (datetime(2000, 1, 1), datetime(2004, 3, 3))


class Moment(NamedTuple):
    start: datetime  # without a zone, unless the text has one
    days: int = 0  # how long a day, week, month or quarter lasts; 0 for a time of day
    unsure_zone: str = ""  # the name of a zone that is unknown, or that several zones share


def is_date(text: str) -> bool:
    return any(map(str.isdigit, text)) and not is_number(text) and moment_of(text) is not None


def moment_of(text: str, *, day_first: bool = False) -> Moment | None:
    """None where the text is no date, or too small a part of one."""
    try:
        return _period(text) or _day_or_time(text, day_first)
    except (ValueError, OverflowError):
        return None


def _period(text: str) -> Moment | None:
    for pattern, months in ((_MONTH, 1), (_QUARTER, 3)):
        if parts := pattern.fullmatch(text):
            first_month = (int(parts["n"] or parts["m"]) - 1) * months + 1
            year = int(parts["year"] or parts["last"])
            return _months_from(datetime(year, first_month, 1), months)
    return None


def _months_from(start: datetime, months: int) -> Moment:
    following = (start + timedelta(days=31 * months)).replace(day=1)
    return Moment(start, (following - start).days)


def _day_or_time(text: str, day_first: bool) -> Moment | None:
    with suppress(ValueError):
        days = 0 if len(text) > len("2024-01-31") else 7 if re.search(r"W\d\d$", text) else 1
        return Moment(datetime.fromisoformat(text), days)
    from dateutil import parser

    text, zone, unsure = _without_zone(text)
    day_first = day_first and not re.match(r"\d{4}", text)
    start, other = (
        parser.parse(text, dayfirst=day_first, default=filler, tzinfos=_stated_offset)
        for filler in _FILLERS
    )
    start.utcoffset()  # raises for an offset of a day or more
    if ":" in text or (start == other and start.hour):
        return Moment(start.replace(tzinfo=start.tzinfo or zone), 0, unsure)
    if start == other:
        return Moment(start, 1)
    return _months_from(start, 1) if start == other.replace(day=1) else None


def _stated_offset(name: str | None, offset: int | None) -> int | None:
    return offset


def _without_zone(text: str) -> tuple[str, tzinfo | None, str]:
    """The text without a zone that is given by name, that zone, and its name if it is unsure."""
    if offset := _NAMED_OFFSET.search(text):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return text.replace(offset[0], " "), timezone(-ahead if offset[1] == "-" else ahead), ""
    if not (named := _ZONE_NAME.search(text)):
        return text, None, ""
    rest, name = text.replace(named[0], named["clock"]), named["name"]
    if name in _ZONES:
        return rest, timezone(timedelta(hours=_ZONES[name])), name if name in _SHARED_NAMES else ""
    try:
        return rest, ZoneInfo(_PLACES.get(name, name)), ""
    except (KeyError, OSError):
        return rest, None, name
