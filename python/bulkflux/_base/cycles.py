"""Lay records out on other years, or on another calendar."""

from collections import defaultdict
from datetime import timedelta
from typing import NamedTuple

import cftime
import numpy as np

from bulkflux._base import calendars
from bulkflux._base.arrays import Array
from bulkflux._base.calendars import DAY


class Layout(NamedTuple):
    records: Array  # The position in the data of each new record
    seconds: Array  # Its times in the new calendar: a row for each row of those given


def years_in_cycle(dates: Array) -> tuple[int, bool]:
    """Return the years that sorted dates span, and whether the last only repeats the first."""
    first, last = dates[0], dates[-1]
    months = 12 * (last.year - first.year) + last.month - first.month
    months += calendars.into_month(last) - calendars.into_month(first)
    closes = months > 0 and months % 12 == 0 and len(dates) > months / 12 + 1
    return int(months // 12) + (not closes), closes


def lay_out(
    seconds: Array, source: str, calendar: str, span: tuple[float, float], cyclic: bool
) -> Layout:
    """Return the records around a span of time in `calendar`.

    `seconds`, in the calendar `source`, has the records' sorted times in its first row, and perhaps
    their bounds in others. Records of a day or less keep their date and hour: a day that the data
    lack by their calendar repeats the last of its month. Longer ones keep their place in the month.
    """
    dates = calendars.dates_at(seconds[0], source)
    period, closes = years_in_cycle(dates) if cyclic else (0, False)
    if closes:
        dates, seconds = dates[:-1], seconds[:, :-1]
    if len(dates) > 1 and np.median(np.diff(seconds[0])) < 1.5 * DAY:
        return _by_day(dates, seconds, calendar, span, period)
    first, last = (date.year for date in calendars.dates_at(np.array(span), calendar))
    shifts = [0]
    if period:
        earliest = (first - 1 - dates[-1].year) // period * period
        shifts = list(range(earliest, last + period + 1 - dates[0].year, period))
    edges = calendars.dates_at(seconds, source)
    moved = [
        np.reshape([_in_month(date, years, calendar) for date in edges.flat], edges.shape)
        for years in shifts
    ]
    return Layout(np.tile(np.arange(len(dates)), len(shifts)), np.concatenate(moved, axis=1))


def _in_month(date: cftime.datetime, years: int, calendar: str) -> float:
    year = date.year + years
    start = cftime.datetime(
        year, date.month, 1, calendar=calendar, has_year_zero=_has_zero(calendar)
    )
    since = (start - cftime.datetime(2000, 1, 1, calendar=calendar)).total_seconds()
    return float(since + calendars.into_month(date) * start.daysinmonth * DAY)


def _has_zero(calendar: str) -> bool:
    return calendar not in ("standard", "julian")


def _by_day(
    dates: Array, seconds: Array, calendar: str, span: tuple[float, float], period: int
) -> Layout:
    def month_of(date: cftime.datetime) -> tuple[int, int]:
        return date.year % period if period else date.year, date.month

    on_day, month_lengths = defaultdict(list), {}
    for record, date in enumerate(dates):
        on_day[*month_of(date), date.day].append(record)
        month_lengths[month_of(date)] = date.daysinmonth
    records, midnights = [], []
    reach = 366 * max(period, 1) if _has_gaps(seconds[0], period) else 2  # Days beyond the span
    midnight = (span[0] // DAY - reach) * DAY
    day = calendars.dates_at(np.array([midnight]), calendar)[0]
    while midnight <= span[1] + reach * DAY:
        month = month_of(day)
        found = on_day.get((*month, min(day.day, month_lengths.get(month, 0))), [])
        records += found
        midnights += [midnight] * len(found)
        day, midnight = day + timedelta(1), midnight + DAY
    chosen = seconds[:, np.array(records, int)]
    return Layout(np.array(records, int), chosen - chosen[0] // DAY * DAY + np.array(midnights))


def _has_gaps(seconds: Array, period: int) -> bool:
    return bool(np.diff(seconds).max() > DAY or np.ptp(seconds) < period * 358 * DAY)
