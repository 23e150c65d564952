"""Times in any calendar: NumPy's, Python's and cftime's dates, text, and plain numbers."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from typing import Any

import cftime
import numpy as np
from numpy.typing import ArrayLike

from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, choose

CALENDARS = {
    "standard": "standard", "gregorian": "standard", "proleptic_gregorian": "proleptic_gregorian",
    "noleap": "noleap", "365_day": "noleap", "all_leap": "all_leap", "366_day": "all_leap",
    "360_day": "360_day", "julian": "julian",
}  # fmt: skip
ORDINARY = "proleptic_gregorian"  # NumPy's and Python's
DAY = 86400.0
_ISO = re.compile(r"(\d{1,4})-(\d\d?)(?:-(\d\d?))?(?:[T ](\d\d?)(?::(\d\d)(?::(\d\d))?)?)?Z?")


def calendar_named(word: str) -> str:
    choose("calendar", word, CALENDARS)
    return CALENDARS[word]


def is_numeric(times: Array) -> bool:
    return times.dtype.kind in "iuf"


def calendar_of(times: Array) -> str:
    return str(getattr(times.flat[0], "calendar", "") if times.size else "") or ORDINARY


def as_dates(times: ArrayLike, calendar: str) -> Array:
    """Return cftime dates that read the same in the given calendar."""
    times = np.asarray(times)
    if times.dtype.kind == "M":
        times = times.astype("datetime64[us]").astype(object)
    dates = np.empty(times.size, object)
    for position, time in enumerate(times.flat):
        fields = _fields(time)
        try:
            dates[position] = make_date(fields, calendar)
        except ValueError:
            raise InputError(
                f"The date {time} does not exist in the {calendar} calendar."
            ) from None
    return dates.reshape(times.shape)


def make_date(fields: Sequence[int], calendar: str) -> cftime.datetime:
    """Return the cftime date of a year, a month, a day, and perhaps an hour and so on."""
    make: Any = cftime.datetime
    return make(*fields, calendar=calendar)


def _fields(time: object) -> tuple[int, ...]:
    if isinstance(time, np.datetime64):
        time = time.astype("datetime64[us]").item()
    if isinstance(time, str) and (found := _ISO.fullmatch(time.strip())):
        year, month, day, *clock = found.groups()
        return int(year), int(month), int(day or 1), *(int(part or 0) for part in clock)
    if isinstance(time, datetime) and time.tzinfo:
        time = time.astimezone(UTC)
    if not isinstance(time, date | cftime.datetime) or time != time:
        shown = str(time) if isinstance(time, str) else time  # Not as np.str_(...)
        raise InputError(f"{shown!r} is not a date. Write it as 2024-01-31T06:00.")
    names = ("year", "month", "day", "hour", "minute", "second", "microsecond")
    return tuple(getattr(time, name, 0) for name in names)


def seconds(times: ArrayLike, calendar: str) -> Array:
    """Return the seconds since the start of 2000 in a calendar."""
    times = np.asarray(times)
    if times.dtype.kind == "M" and calendar == ORDINARY:
        since = times.astype("datetime64[us]") - np.datetime64("2000-01-01")
        return np.asarray(since / np.timedelta64(1, "s"))
    origin = cftime.datetime(2000, 1, 1, calendar=calendar)
    dates = as_dates(times, calendar)
    return np.reshape([(date - origin).total_seconds() for date in dates.flat], dates.shape)


def dates_at(since: Array, calendar: str) -> Array:
    """Return the cftime dates at some seconds since the start of 2000."""
    microseconds = np.round(np.asarray(since) * 1e3).astype(np.int64) * 1000
    return np.asarray(cftime.num2date(microseconds, "microseconds since 2000-01-01", calendar))


def times_at(since: Array, calendar: str) -> Array:
    """Return those dates as `as_index` would."""
    if calendar in (ORDINARY, "standard") and np.all((since > -1e10) & (since < 8e9)):
        milliseconds = np.round(np.asarray(since) * 1e3).astype(np.int64).astype("m8[ms]")
        return np.asarray(np.datetime64("2000-01-01", "ns") + milliseconds)
    return dates_at(since, calendar)


def day_of_year(times: Array) -> Array:
    """Count from 1. A year of 360 days is stretched, so that its seasons are the sun's."""
    if times.dtype.kind == "M":
        days = times.astype("datetime64[D]") - times.astype("datetime64[Y]")
        return np.asarray(days / np.timedelta64(1, "D") + 1)
    calendar = calendar_of(times)
    days = np.reshape([date.dayofyr for date in as_dates(times, calendar).flat], times.shape)
    return np.asarray(np.round(days * (365 / 360 if calendar == "360_day" else 1.0)))


def as_index(dates: Array) -> Array:
    """Return NumPy's dates where they can stand for cftime's, since more tools take them."""
    calendar = calendar_of(dates)
    if calendar not in (ORDINARY, "standard") or any(not 1678 < d.year < 2262 for d in dates.flat):
        return dates
    return np.array([date.isoformat() for date in dates.flat], "M8[ns]").reshape(dates.shape)


def into_month(date: cftime.datetime) -> float:
    """Return the fraction of its month that has passed at a cftime date."""
    start = date.replace(day=1, hour=0, minute=0, second=0, microsecond=0)
    return float((date - start).total_seconds() / (DAY * date.daysinmonth))


def month_starts(year: int, month: int, count: int, calendar: str) -> Array:
    """Return the starts of `count` months in a row."""
    indexes = range(month - 1, month - 1 + count)
    return np.array([make_date((year + k // 12, k % 12 + 1, 1), calendar) for k in indexes], object)


def mid_months(year: int, month: int, count: int, calendar: str) -> Array:
    """Return the middles of `count` months in a row."""
    starts = month_starts(year, month, count, calendar)
    return np.array([start + timedelta(start.daysinmonth / 2) for start in starts], object)
