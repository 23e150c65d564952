"""The times of a model's records."""

from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from bulkflux._base import calendars, remedies
from bulkflux._base.arrays import Array
from bulkflux._base.calendars import DAY
from bulkflux._base.cycles import years_in_cycle
from bulkflux._base.errors import InputError
from bulkflux._containers.cell_bounds import bounds_of
from bulkflux._forcing.time.timeline import SLACK, date_text


class RecordTimes(NamedTuple):
    seconds: Array  # Since the start of 2000
    calendar: str
    dates: Array
    cycle: float  # Its length in seconds, if they repeat; else 0
    length: float  # Of a single mean, in seconds; else 0

    @classmethod
    def of(cls, time: xr.DataArray) -> "RecordTimes":
        if time.dtype.kind not in "MO":
            raise InputError("A model's forcing needs dates, and these times are plain numbers.")
        calendar = calendars.calendar_of(time.values)
        seconds = calendars.seconds(time.values, calendar)
        if not np.all(np.diff(seconds) > 0):
            raise InputError("The times must rise. Sort them, as with .sortby('time').")
        dates, cycle, length = calendars.dates_at(seconds, calendar), 0.0, 0.0
        if "modulo" in time.attrs:
            months = calendars.month_starts(
                dates[0].year, 1, 12 * years_in_cycle(dates)[0] + 1, calendar
            )
            cycle = float(np.ptp(calendars.seconds(months, calendar)))
        if (bounds := bounds_of(time.variable)) is not None and len(seconds) == 1:
            length = float(np.ptp(calendars.seconds(bounds.values, calendar)))
        return cls(seconds, calendar, dates, cycle, length)

    def text(self, record: int) -> str:
        return date_text(self.seconds[record], self.calendar)

    def at(self, *fields: int) -> float:
        """Return the seconds of a year, a month and a day."""
        date: Any = calendars.make_date(fields, self.calendar)
        return float(calendars.seconds(np.array([date]), self.calendar)[0])

    @property
    def days(self) -> Array:
        """Since the start of the first record's year."""
        return (self.seconds - self.at(self.dates[0].year, 1, 1)) / DAY

    @property
    def unit(self) -> str:
        return f"days since {self.dates[0].year:04d}-01-01 00:00:00"

    @property
    def are_monthly(self) -> bool:
        months = np.diff([12 * date.year + date.month for date in self.dates])
        steps = np.diff(self.seconds) if len(months) else np.array([self.length])
        uneven = np.ptp(steps) > SLACK or all(
            0.4 < calendars.into_month(d) < 0.6 for d in self.dates
        )
        return bool(np.all(months == 1) and steps.min() > 27 * DAY and uneven)

    def step(self, model: str) -> float:
        """Return the time between records; 0 for one instant."""
        steps = np.diff(self.seconds)
        if len(steps) and np.ptp(steps) > SLACK:
            raise InputError(
                f"{model} needs records at even steps, and these are {steps.min() / 3600:g} to "
                f"{steps.max() / 3600:g} h apart. Give {remedies.option('step', '1 h')}."
            )
        return round(float(steps.mean()), 3) if len(steps) else self.length

    def span(self) -> str:
        if self.cycle:
            return f"The records repeat every {self.cycle / DAY:g} days."
        return (
            f"The records run from {self.text(0)} to {self.text(-1)}; the run must lie within them."
        )
