"""Times, whatever holds them: dates, or numbers with or without a unit."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from bulkflux._base.arrays import Array, as_floats, unmasked
from bulkflux._base.axes import time_axis
from bulkflux._base.errors import InputError
from bulkflux._base.units import parse_unit
from bulkflux._containers.unwrap import Values, is_pandas, is_xarray, unwrap


class Times:
    """`values` are dates, text or numbers. Numbers may have a `unit`, as "hours since 2000-1-1"."""

    def __init__(self, name: str, given: Values) -> None:
        self.name, self.unit = name, ""
        self.calendar = str(getattr(given, "attrs", {}).get("calendar", "standard"))
        if hasattr(given, "ncattrs"):
            self.calendar = str(getattr(given, "calendar", "standard"))
        try:
            field = unwrap(name, given) if _may_be_numbers(given) else None
        except InputError:  # A list or column of dates
            field = None
        self.values: Array = np.asarray(given if field is None else unmasked(field.values))
        if field is not None:
            self.unit = field.unit
        elif self.values.dtype.kind == "m":
            self.unit = "s"

    @property
    def has_origin(self) -> bool:
        return " since " in self.unit

    def absolute(self) -> Array:
        """Return dates if the unit has an origin, seconds if it is one of time, else the values."""
        if self.values.dtype.kind == "m":
            return self.values / np.timedelta64(1, "s")
        if not self.has_origin:
            scale = parse_unit("duration", self.unit, self.name).scale if self.unit else None
            return self.values if scale is None else self.values * scale
        import cftime

        if np.isnan(self.values).any():
            raise InputError(f"A value of {self.name} is missing. Drop that record.")
        try:
            return np.asarray(cftime.num2date(self.values, self.unit, self.calendar))
        except (ValueError, OverflowError) as error:
            raise InputError(f"{self.name} has the unit {self.unit!r}: {error}.") from None

    def seconds(self) -> Array:
        """Return the seconds from some midnight in UTC."""
        from bulkflux._base import calendars

        times = self.absolute()
        if calendars.is_numeric(times):
            return as_floats(self.name, times)
        return calendars.seconds(times, calendars.calendar_of(times))


def _may_be_numbers(given: object) -> bool:
    return getattr(getattr(given, "dtype", None), "kind", "f") in "iuf"


def times_in(data: Any, values: Iterable[Any]) -> Values | None:
    """Return the times that `data` holds, or those that label it or one of the values."""
    if data is not None and "time" in data:
        return data["time"]
    for value in (data, *values):
        if is_xarray(value) and (axis := time_axis(value) or "time") in value.coords:
            return value[axis]
        if is_pandas(value) and value.index.dtype.kind == "M":
            return value.index
    return None


def day_and_time(time: Values) -> tuple[Array | None, Array]:
    """Return the day of the year, unless the times are only seconds, and the time of day."""
    from bulkflux._base import calendars

    times = Times("time", time)
    dates = times.absolute()
    day = None if calendars.is_numeric(dates) else calendars.day_of_year(dates)
    return day, np.asarray(times.seconds() % calendars.DAY)
