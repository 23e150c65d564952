"""Undo the totals and means that run on from the start of a forecast, or of a day."""

import numpy as np
import xarray as xr

from bulkflux._base import calendars, remedies
from bulkflux._base.arrays import Array
from bulkflux._base.axes import time_axis
from bulkflux._base.description import FILE, USER, Fact, Interval
from bulkflux._base.errors import listed
from bulkflux._io.common.slabs import compute_dataset
from bulkflux._io.common.types import (
    SPAN,
    FileInputs,
    ReadOptions,
    Unresolved,
    described,
    description_of,
    with_remark,
)

_HOUR = 3600.0
# The hours between restarts, and the first after midnight: ERA5-Land, ERA-Interim, ERA5's
# forecasts, GFS; and a single forecast
_RESTARTS = ((24, 0), (12, 0), (12, 6), (6, 0), None)
_LOOKS = (4, 26, 240)  # Records, each more only if the fewer leave it open
_POINTS = 50  # Along each axis
_MOST_LONGWAVE = 600 * _HOUR  # J m-2 in an hour; no sky gives more on average.
_Restart = tuple[int, int] | None


def undo_running(files: FileInputs, options: ReadOptions) -> None:
    """Leave each input with the mean rate since its previous record, and with its interval."""
    arrays = files.arrays()
    totals = {
        name: array
        for name, array in arrays.items()
        if SPAN not in array.coords
        and (_period(array) or options.intervals.get(name) == "running")
        and options.intervals.get(name, "running") == "running"
    }
    arrays |= _with_found_spans(files, totals, options)
    for name, array in arrays.items():
        if isinstance(files.inputs[name], Unresolved):
            continue
        word, period = options.intervals.get(name, "running"), _period(array)
        if SPAN in array.coords:
            array = _undone(array, period)
        elif period and description_of(array).interval.origin != USER:  # type: ignore[union-attr]
            array = with_remark(array, "taken as ERA5's total over one hour")
        if word != "running":
            interval = Interval(word) if word == "instant" else Interval("mean", period, word)
            array = described(array, interval=Fact(interval, USER))
        files.inputs[name] = array


def _period(array: xr.DataArray) -> float | None:
    """Return the seconds by which a total was made a rate, unless it has been looked at before."""
    description = description_of(array)
    if not description.interval or description.interval.value.method != "total":
        return None
    is_ecmwf = description.interval.origin in ("ERA5", "GRIB", USER)
    is_new = not any("total over" in remark for remark in description.remarks)
    return description.interval.value.seconds if is_ecmwf and is_new else None


def _seconds(array: xr.DataArray) -> Array:
    axis = time_axis(array)
    if axis is None or array[axis].dtype.kind not in "MO":
        return np.zeros(0)
    return calendars.seconds(array[axis].values, calendars.calendar_of(array[axis].values))


def _spans(seconds: Array, restart: _Restart) -> Array:
    if restart is None:
        return np.asarray(seconds - seconds[0] + (seconds[1] - seconds[0]))
    period, first = (hours * _HOUR for hours in restart)
    return np.asarray(period - (first - seconds) % period)


def _with_found_spans(
    files: FileInputs, totals: dict[str, xr.DataArray], options: ReadOptions
) -> dict[str, xr.DataArray]:
    """One product makes all its totals alike, so the clearest of them speaks for the others."""
    seen = {name: _look(name, array) for name, array in totals.items()}
    sure = {n: fits[0] for n, (fits, clear) in seen.items() if fits and clear}
    asked = [name for name in totals if name in options.intervals]
    fixed = [name for name, (fits, clear) in seen.items() if not fits and clear]
    found = {}
    for name, array in totals.items():
        fits = seen[name][0]
        shared = [
            restart
            for restart in (sure.get("longwave_down", ()), *sure.values())
            if restart in fits
        ]
        if name in asked and not fits:
            files.inputs[name] = Unresolved(
                f"{array.attrs['source']} does not grow between restarts every 6, 12 or 24 hours, "
                "or has one time only, so it cannot be undone as a running total. Leave out "
                f"{remedies.interval(name, 'running')}."
            )
        elif name in asked or (shared and not fixed):
            spans = _spans(_seconds(array), (shared or fits)[0])
            found[name] = array.assign_coords({SPAN: (time_axis(array), spans)})
        elif sure and (name in sure or not fixed):
            others = listed(totals[n].attrs["source"] for n in fixed or sure)
            files.inputs[name] = Unresolved(
                f"Of {array.attrs['source']} and {others}, only one seems to be a running total. "
                f"Say which with {remedies.interval(name, 'running')}, or with "
                f"{remedies.interval(name, 'end')} if each value is the total of its own step."
            )
    if not found and _is_too_large(totals.get("longwave_down")):
        _ask_for_period(files, totals)
    return found


def _first(array: xr.DataArray, count: int) -> Array:
    """Return some points of the first records, a row for each."""
    axis = time_axis(array)
    array = array if axis else array.expand_dims(axis := "time")
    every = {dim: slice(None, None, max(size // _POINTS, 1)) for dim, size in array.sizes.items()}
    part = array.variable.isel(every | {axis: slice(count)}).transpose(axis, ...)
    values = compute_dataset(xr.Dataset({"part": part}), scheduler="synchronous")["part"].values
    return np.nan_to_num(values.reshape(len(values), -1).astype(float))


def _look(name: str, array: xr.DataArray) -> tuple[list[_Restart], bool]:
    """Return the restarts that the values allow, and whether they show clearly if they run."""
    seconds = _seconds(array)
    step = np.median(np.diff(seconds)) if len(seconds) > 1 else 0
    if not 0 < step <= 24 * _HOUR:
        return [], False
    fits = [restart for restart in _RESTARTS if restart is None or restart[0] * _HOUR > step]
    for count in _LOOKS:
        values, times = _first(array, count), seconds[:count]
        change, slack = np.diff(values, axis=0), 1e-4 * np.abs(values).max()  # That of packing
        falls, rises = (change < -slack).any(axis=1), (change > slack).any(axis=1)
        fits = [restart for restart in fits if _fits(restart, times, values, falls)]
        hours = (times[-1] - times[0]) / _HOUR
        if name == "longwave_down":  # It never stops, so a running total grows with every step.
            steady = np.abs(change).sum(axis=1) < 0.02 * values[1:].sum(axis=1)
            grows = (
                not steady[:3].any() and values.sum(axis=1).max() > 1.3 * values.sum(axis=1).min()
            )
            if not (fits and grows):
                return [], len(times) > 2
        if not fits:
            return [], True
        if count >= len(seconds) or (falls.any() and hours >= 24 and rises.sum() >= 4):
            break
    if name != "longwave_down" and not rises.any() and values.any():
        return [], False
    is_more_than_chance = hours >= 17 and rises.sum() >= 4 and values.size >= 9
    return fits, bool(name == "longwave_down" or is_more_than_chance)


def _fits(restart: _Restart, seconds: Array, values: Array, falls: Array) -> bool:
    spans = _spans(seconds, restart)
    starts = seconds - spans
    anew = starts[1:] != starts[:-1]
    # A total that has grown for long is seldom matched by the first step after a restart.
    should_fall = anew & values[:-1].any(axis=1) & (spans[1:] < spans[:-1])
    return not (falls & ~anew).any() and 2 * falls[should_fall].sum() >= should_fall.sum()


def _is_too_large(longwave: xr.DataArray | None) -> bool:
    if longwave is None or longwave.attrs.get("units") != "J m-2 h-1":
        return False
    return bool(np.median(_first(longwave, 4)) > _MOST_LONGWAVE)


def _ask_for_period(files: FileInputs, totals: dict[str, xr.DataArray]) -> None:
    for name, array in totals.items():
        if description_of(array).interval.origin == USER:  # type: ignore[union-attr]
            continue
        total = array.attrs["units"].removesuffix(" h-1")
        files.inputs[name] = Unresolved(
            f"{array.attrs['source']} is a total over more than an hour, to judge by the longwave "
            f"radiation. Declare the period with {remedies.unit(name, total + '/3h')}, or as "
            f"'{total}/6h' or '{total} day-1'."
        )


def _undone(array: xr.DataArray, period: float | None) -> xr.DataArray:
    """With a period the values are totals, in the unit of a rate over that period; else means."""
    seconds, axis, attrs = _seconds(array), time_axis(array), array.attrs
    spans = np.broadcast_to(array[SPAN].values, max(len(seconds), 1))
    array = array.drop_vars(SPAN)
    starts = seconds - spans if len(seconds) else spans
    goes_on = np.r_[False, starts[1:] == starts[:-1]]
    lengths = np.where(goes_on, spans - np.roll(spans, 1), spans)
    weights = np.full(len(spans), period) if period else spans

    def along(values: Array) -> xr.Variable:
        return xr.Variable((axis,), values) if len(seconds) else xr.Variable((), values[0])

    own = np.divide(weights, lengths, out=np.full(len(spans), np.nan), where=lengths > 0)
    rate = array.variable if (own == 1).all() else array.variable * along(own)
    remark = "a total over its step" if period else ""
    if goes_on.any():
        earlier = array.variable.shift({axis: 1}).where(along(goes_on), 0)
        rate = (rate - earlier * along(own * np.roll(weights, 1) / np.maximum(weights, 1))).clip(0)
        remark = f"a running {'total' if period else 'mean'}, made a total over each step"
        if (
            lengths[0] > 1.5 * lengths[1]
            or not lengths[0]
            or (period and not _first(array, 1).any())
        ):
            rate = rate.isel({axis: np.r_[1, 1 : len(spans)]})
            lengths[0], remark = lengths[1], f"{remark}; the first time repeats the second"
    array = array.copy(data=rate.transpose(*array.dims).data).assign_attrs(attrs)
    if axis in array.coords:
        array[axis].encoding = {k: v for k, v in array[axis].encoding.items() if k == "calendar"}
    length = float(lengths[0]) if np.ptp(lengths) == 0 else None
    interval = Interval("total" if period else "mean", length, "end")
    array = described(array, interval=Fact(interval, FILE))
    return with_remark(array, remark) if remark else array
