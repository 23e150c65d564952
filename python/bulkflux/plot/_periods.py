"""The days, months, seasons or years over which a picture averages."""

from collections.abc import Hashable
from datetime import timedelta
from typing import Literal, NamedTuple, get_args

import numpy as np
import xarray as xr

from bulkflux._base import calendars
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, choose

Average = Literal["day", "month", "season", "year", "calendar_month", "calendar_season"]
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_SEASONS = ("DJF", "MAM", "JJA", "SON")
_MONTHS_IN = {"month": 1, "season": 3, "year": 12}


class Period(NamedTuple):
    number: int  # One more than that of the period before
    label: str
    middle: object  # A cftime date; None if the period gathers all years
    records: Array  # Its positions along the axis of time


def holds_dates(values: Array) -> bool:
    return values.dtype.kind == "M" or (
        values.dtype.kind == "O" and hasattr(values.flat[0], "calendar")
    )


def dates_of(data: xr.Dataset) -> xr.DataArray | None:
    """Return the coordinate that dates the records, with axes of their own first."""
    found = [c for c in data.coords.values() if c.ndim == 1 and holds_dates(c.values)]
    return min(found, key=lambda c: c.name not in data.dims, default=None)


def periods_of(data: xr.Dataset, average: str) -> tuple[Hashable, list[Period]]:
    """Return the axis of time, and the periods that hold a record, in order."""
    choose("average", average, get_args(Average))
    dates = dates_of(data)
    if dates is None:
        raise InputError(
            f"An average by {average} needs dates, and this result has none. Compute it from a "
            "file, Dataset or DataFrame that has times."
        )
    dated = np.flatnonzero(dates.notnull().values)
    dates = dates[dated]
    calendar = calendars.calendar_of(dates.values)
    span = average.removeprefix("calendar_")
    if span == "day":
        numbers = calendars.seconds(dates.values, calendar) // calendars.DAY
    else:  # December goes with the January that follows it.
        months = 12 * dates.dt.year.values + dates.dt.month.values - 1
        numbers = (months + (span == "season")) // _MONTHS_IN[span]
        if span != average:
            numbers %= 12 // _MONTHS_IN[span]
    order = np.argsort(numbers, kind="stable")
    distinct, starts = np.unique(numbers[order].astype(int), return_index=True)
    groups = zip(distinct.tolist(), np.split(dated[order], starts[1:]), strict=True)
    return dates.dims[0], [Period(n, *_named(n, average, calendar), rows) for n, rows in groups]


def _named(number: int, average: str, calendar: str) -> tuple[str, object]:
    """Return a period's label and its middle."""
    if average.startswith("calendar_"):
        return (_MONTHS if average == "calendar_month" else _SEASONS)[number], None
    if average == "day":
        noon = calendars.make_date((2000, 1, 1), calendar) + timedelta(number + 0.5)
        return str(noon)[:10], noon
    length = _MONTHS_IN[average]
    year, month = divmod(number * length - (average == "season"), 12)
    edges = calendars.month_starts(year, month + 1, length + 1, calendar)
    label = str(year)
    if average == "month":
        label = f"{_MONTHS[month]} {year}"
    elif average == "season":
        label = f"{_SEASONS[number % 4]} {year}" + (
            f"/{(year + 1) % 100:02}" if month == 11 else ""
        )
    return label, edges[0] + (edges[-1] - edges[0]) / 2
