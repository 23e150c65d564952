"""What the times of a field stand for: instants or intervals, their gaps, and their cycle."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from bulkflux._base import calendars, remedies
from bulkflux._base.arrays import Array
from bulkflux._base.calendars import DAY
from bulkflux._base.cycles import lay_out
from bulkflux._base.description import USER, Interval
from bulkflux._base.errors import InputError
from bulkflux._containers.cell_bounds import bounds_of
from bulkflux._io.common.types import description_of
from bulkflux._io.formats.cf.intervals import statistic_of

SLACK = 0.5  # s. Times that are stored as fractions of a day are not exact.
_GAP = 1.5  # Times the usual spacing


class Timeline(NamedTuple):
    """Times are seconds since the start of 2000, in rising order."""

    calendar: str
    records: Array  # The position of each in the data
    stamps: Array
    starts: Array  # Of the intervals. An instant starts and ends at its stamp.
    ends: Array
    cyclic: bool = False
    assumed: str = ""  # What had to be assumed of the intervals
    max_gap: float = 0.0  # The longest that the user allows

    @property
    def middles(self) -> Array:
        return (self.starts + self.ends) / 2

    @property
    def spacing(self) -> float:
        """The usual time from one record to the next."""
        steps = np.sort(np.diff(self.middles))
        return float(steps[(len(steps) - 1) // 2] if len(steps) else self.ends[0] - self.starts[0])

    @property
    def has_means(self) -> bool:
        """Means that leave time between them are only samples, and count as instants."""
        return bool(np.median(self.ends - self.starts) > 0.9 * self.spacing > 0)

    def gaps(self) -> Array:
        """Return whether each record is followed by a gap that the user has not allowed."""
        steps, between = np.diff(self.middles), self.starts[1:] - self.ends[:-1]
        if self.has_means:
            long = between > 0.1 * self.spacing
        else:
            same = np.r_[False, np.abs(np.diff(steps)) < 0.11 * steps[1:], False]
            thrice = np.r_[False, same[:-1] & same[1:], False]  # A forecast lengthens its step.
            long = (steps > _GAP * self.spacing) & ~(thrice[:-2] | thrice[1:-1] | thrice[2:])
            lengths = (self.ends - self.starts)[1:]
            long |= (lengths > 0) & (between > np.maximum(lengths, DAY))
        return np.asarray(long & (between > self.max_gap + SLACK))

    def date(self, seconds: float) -> str:
        return date_text(seconds, self.calendar)

    def gap_error(self, record: int) -> InputError:
        start, end = self.ends[record], self.starts[record + 1]
        allowed = remedies.option("max_gap", duration_text(np.ceil((end - start) / 3600) * 3600))
        return InputError(
            f"There is a gap from {self.date(start)} to {self.date(end)}. Add the file that holds "
            f"those times, or give {allowed} to interpolate across it."
        )

    def laid_out(self, calendar: str, span: tuple[float, float]) -> "Timeline":
        """Return it in another calendar; and, if it is cyclic, repeated over a span."""
        alike = {calendar, self.calendar} <= {"standard", calendars.ORDINARY}
        if not self.cyclic and (alike or calendar == self.calendar):
            return self._replace(calendar=calendar)
        times = np.stack([self.middles, self.starts, self.ends])
        records, (middles, starts, ends) = lay_out(
            times, self.calendar, calendar, span, self.cyclic
        )
        if not len(records):
            raise InputError(
                f"The time {date_text(span[0], calendar)} is outside the data, which run from "
                f"{self.date(self.starts[0])} to {self.date(self.ends[-1])}."
            )
        return self._replace(
            calendar=calendar,
            records=self.records[records],
            stamps=middles,
            starts=starts,
            ends=ends,
        )


def date_text(seconds: float, calendar: str) -> str:
    date = calendars.dates_at(np.array([round(seconds)]), calendar)[0]
    return str(date.isoformat()).removesuffix(":00")


def duration_text(seconds: float) -> str:
    for unit, length in (("day", DAY), ("h", 3600), ("min", 60)):
        if seconds % length == 0:
            return f"{seconds // length:.0f} {unit}"
    return f"{seconds:g} s"


def timeline_of(
    array: xr.DataArray, cyclic: bool = False, max_gap: float = 0.0, long_are_means: bool = False
) -> Timeline:
    """Take it from an array's axis "time". With `long_are_means`, so are records a day apart."""
    times = array["time"].values
    if times.dtype.kind not in "MO":
        raise InputError("Its times are plain numbers. Give them a unit, as 'days since 2000-1-1'.")
    calendar = calendars.calendar_of(times)
    stamps = calendars.seconds(times, calendar)
    order = np.argsort(stamps, kind="stable")
    stamps = stamps[order]
    if not np.isfinite(stamps).all():
        raise InputError("A time is missing. Drop that record, or give it its time.")
    if len(twice := stamps[1:][np.diff(stamps) == 0]):
        raise InputError(
            f"It has two records at {date_text(twice[0], calendar)}. Drop one of them."
        )
    line = Timeline(calendar, order, stamps, stamps, stamps, cyclic, max_gap=max_gap)
    fact, bounds = description_of(array).interval, bounds_of(array["time"].variable)
    method = {"point": "instant", "mean": "mean"}.get(statistic_of(array.attrs), "")
    interval = fact.value if fact else Interval(method)
    if interval.method == "instant":
        return line
    is_chosen = fact and fact.origin in (USER, "ERA5")
    if bounds is not None and bounds.dtype.kind in "MO" and not is_chosen:
        starts, ends = np.sort(calendars.seconds(bounds.values, calendar)[order], axis=1).T
        if bounds.attrs["role"] == "bounds" and np.all(starts[1:] > ends[:-1] - SLACK):
            return line._replace(starts=starts, ends=ends)
        interval = Interval("mean")  # A climatology's bounds span all its years.
    if interval.method or (long_are_means and line.spacing > 0.99 * DAY):
        return _with_intervals(line, interval)
    return line


def _with_intervals(line: Timeline, interval: Interval) -> Timeline:
    """Find the intervals of means that have no bounds."""
    stamps, spacing, stamp, assumed = line.stamps, line.spacing, interval.stamp, ""
    if not interval.seconds and not spacing:
        return line
    if not interval.seconds and 27.9 * DAY < spacing < 31.1 * DAY:
        dates = calendars.dates_at(stamps - (stamp == "end"), line.calendar)
        edges = np.array([calendars.month_starts(d.year, d.month, 2, line.calendar) for d in dates])
        starts, ends = calendars.seconds(edges, line.calendar).T
        if np.all(np.diff(starts) > 0):
            assumed = "" if stamp else "the means of their months"
            return line._replace(starts=starts, ends=ends, assumed=assumed)
    if not stamp:
        stamp = "start" if spacing == DAY and not np.any(stamps % DAY) else "middle"
        assumed = f"means, stamped at their {stamp}"
    steps = np.diff(stamps)
    steps = np.where(line._replace(max_gap=0).gaps(), spacing, steps)
    before, after = np.r_[steps[:1], steps], np.r_[steps, steps[-1:]]
    if interval.seconds:
        before = after = np.full(len(stamps), float(interval.seconds))
    share = {"start": 0, "middle": 0.5, "end": 1}[stamp]
    starts, ends = stamps - share * before, stamps + (1 - share) * after
    return line._replace(starts=starts, ends=ends, assumed=assumed)
