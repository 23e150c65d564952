"""For each wanted time, the records on either side of it and the weight of the later one."""

from datetime import timedelta
from typing import NamedTuple

import numpy as np

from bulkflux._base import calendars
from bulkflux._base.arrays import Array
from bulkflux._base.cycles import lay_out
from bulkflux._base.errors import InputError
from bulkflux._engine import kernel

Period = float | timedelta | np.timedelta64 | None


class Weights(NamedTuple):
    before: Array  # The position of the earlier record
    after: Array
    weight: Array  # Of the later record
    times: Array  # Those wanted, as a coordinate


def find_weights(times: Array, to: Array, cyclic: bool, period: Period) -> Weights:
    if not times.size:
        raise InputError("The data have no times to interpolate between.")
    if calendars.is_numeric(times) != calendars.is_numeric(to) and to.size:
        kind = "numbers" if calendars.is_numeric(times) else "dates"
        raise InputError(f"The data's times are {kind}, so the times wanted must be {kind} too.")
    if calendars.is_numeric(times):
        if cyclic and period is None:
            raise InputError("With times that are numbers, give the period too, as period=365.")
        found = _bracket(times.astype(float), to.astype(float), _length(period, dated=False))
    else:
        calendar = calendars.calendar_of(times)
        if to.dtype.kind in "US":
            to = calendars.as_index(calendars.as_dates(to.astype(str), calendar))
        if cyclic and period is None:
            found = _within_the_cycle(times, to)
        else:
            known, sought = (calendars.seconds(each, calendar) for each in (times, to))
            found = _bracket(known, sought, _length(period, dated=True))
    before, after, weight = (np.reshape(column, to.shape) for column in found)
    if np.any(before < 0):
        raise InputError(
            f"The time {to[before < 0].flat[0]} is outside the data, which run from {times.min()} "
            f"to {times.max()}. Nothing is extrapolated; for a climatology, pass cyclic."
        )
    return Weights(before, after, weight, to)


def _length(period: Period, dated: bool) -> float:
    if period is None:
        return 0.0
    if isinstance(period, timedelta | np.timedelta64) != dated:
        raise InputError("period is a timedelta if the times are dates, and else a number.")
    length = np.asarray(period, "m8[us]") / np.timedelta64(1, "s") if dated else np.asarray(period)
    if not 0 < length < np.inf:
        raise InputError(f"period must be positive, not {period}.")
    return float(length)


def _bracket(times: Array, to: Array, period: float) -> tuple[Array, Array, Array]:
    if not (np.isfinite(times).all() and np.isfinite(to).all()):
        raise InputError("A time is missing. Drop that record, or give it its time.")
    order = np.argsort(times)
    if np.any(np.diff(times[order]) == 0):
        raise InputError("The data have two records at one time. Drop one of them.")
    if period and np.ptp(times) >= period:
        raise InputError("The data span a whole period or more. Give each phase only once.")
    if not to.size:
        return np.zeros(0, int), np.zeros(0, int), np.zeros(0)
    before, after, weight = kernel.build().brackets(times[order], to.ravel(), period)
    return np.where(before > 0, order[before - 1], -1), order[(after - 1) % len(order)], weight


def _within_the_cycle(times: Array, to: Array) -> tuple[Array, Array, Array]:
    """Repeat the data's years, in the calendar of the wanted times."""
    source, calendar = calendars.calendar_of(times), calendars.calendar_of(to)
    known, sought = calendars.seconds(times, source), calendars.seconds(to, calendar)
    none = _bracket(known, np.zeros(0), 0)  # It checks the times.
    if not to.size:
        return none
    order = np.argsort(known)
    layout = lay_out(known[None, order], source, calendar, (sought.min(), sought.max()), True)
    before, after, weight = _bracket(layout.seconds[0], sought, 0)
    records = order[layout.records]
    return np.where(before < 0, -1, records[before]), records[after], weight
