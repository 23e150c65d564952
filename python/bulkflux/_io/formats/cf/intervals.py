"""The time that a variable's values stand for: an instant, or a mean or total over an interval."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import replace

import numpy as np
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.axes import time_axis
from bulkflux._base.description import FILE, USER, Fact, Interval
from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import parse_unit
from bulkflux._containers.cell_bounds import bounds_of
from bulkflux._io.common.identify import Match
from bulkflux._io.common.makers import ECMWF_RATES, ECMWF_TOTALS
from bulkflux._io.common.types import SPAN, ReadOptions, described, with_remark

_HOUR = 3600.0
_GRIB = {"instant": "point", "avg": "mean", "accum": "sum", "max": "maximum", "min": "minimum"}
_MONTHLY_MEANS = ("avgad", "avgid", "avgua")  # ECMWF's kinds of step
_GRIB |= dict.fromkeys(_MONTHLY_MEANS, "mean")
_METHODS = {"point": "instant", "mean": "mean", "sum": "total"}


def statistic_of(attrs: Mapping[Hashable, object]) -> str:
    """Return what was done along time, in CF's word. Of several steps, the most telling counts."""
    text = re.sub(r"\([^)]*\)", "", str(attrs.get("cell_methods", "")).lower())
    steps = re.findall(r"((?:\w+ ?: *)+)(\w+)", text)
    methods = [method for axes, method in steps if "time" in axes]
    telling = [method for method in methods if method not in ("mean", "point")]
    known = ("maximum", "minimum", "standard_deviation", "variance", "range", "sum")
    methods = [m for m in telling if m.startswith(known)] or [
        m for m in methods if m not in telling
    ]
    return methods[0] if methods else _GRIB.get(str(attrs.get("GRIB_stepType")), "")


def with_interval(
    name: str, match: Match, source: xr.DataArray, array: xr.DataArray, options: ReadOptions
) -> tuple[Match, xr.DataArray]:
    """Describe the interval. A total of ECMWF's gets the unit of its rate."""
    key, array = match.variable.name.lower(), _with_spans(source, array, match.variable.statistic)
    total, hourly, daily = ECMWF_TOTALS.get(key, ("", "", ""))
    is_declared = match.unit is not None and match.unit.origin == USER
    is_monthly = source.attrs.get("GRIB_stepType") in _MONTHLY_MEANS
    stated = match.variable.unit.replace("*", "").replace("^", "")
    if (
        name in ("precipitation", "snowfall")
        and stated == "kg m-2"
        and SPAN in array.coords
        and not is_declared
    ):
        array = described(array, interval=Fact(Interval("total", _HOUR, "end"), "GRIB"))
        return replace(match, unit=Fact("mm h-1", "GRIB")), array
    if not total or stated.removesuffix(" of water equivalent") != total:
        if key in ECMWF_RATES and not is_monthly and not _is_monthly(source):
            return match, described(array, interval=Fact(Interval("mean", _HOUR, "end"), "ERA5"))
        interval = _stated_interval(match.variable.statistic, array)
        return match, described(array, interval=Fact(interval, FILE)) if interval else array
    if is_declared:
        kind = QUANTITIES[name].kind
        seconds = _HOUR * parse_unit(kind, hourly, name).scale
        seconds /= parse_unit(kind, match.unit_name, name).scale
        is_period = round(seconds / _HOUR, 6) in (1, 3, 6, 12, 24) and not _is_monthly(source)
        period = Fact(Interval("total", round(seconds), "end"), USER)
        return match, described(array, interval=period) if is_period else array
    if source.attrs.get("GRIB_stepType") == "avgad":
        array = with_remark(array, "ERA5's monthly mean of daily totals")
        return replace(match, unit=Fact(daily, "ERA5")), described(
            array, interval=Fact(Interval("mean"), "ERA5")
        )
    if SPAN not in array.coords and options.intervals.get(name) != "running":
        _check_hourly(name, source)
    # ERA5 accumulates over the hour before each time, however far apart the times are.
    array = described(array, interval=Fact(Interval("total", _HOUR, "end"), "ERA5"))
    return replace(match, unit=Fact(hourly, "ERA5")), array


def _with_spans(source: xr.DataArray, array: xr.DataArray, statistic: str) -> xr.DataArray:
    """Add the seconds that each value covers, from GRIB's steps or from bounds that overlap."""
    axis = time_axis(array)
    if SPAN in source.attrs:
        spans = np.asarray(source.attrs[SPAN], float)
        return array.assign_coords({SPAN: (axis, spans.ravel()) if axis else spans.item()})
    bounds = None if axis not in array.coords else bounds_of(array[axis].variable)
    if bounds is None or bounds.dtype.kind not in "MO" or statistic not in ("mean", "sum"):
        return array
    start, end = bounds.values.T
    if not np.any(start[1:] == start[:-1]) or np.any(end != array[axis].values):
        return array
    return array.assign_coords({SPAN: (axis, np.asarray(end - start, "m8[s]").astype(float))})


def _stated_interval(statistic: str, array: xr.DataArray) -> Interval | None:
    method, axis = _METHODS.get(statistic), time_axis(array)
    bounds = None if axis not in array.coords else bounds_of(array[axis].variable)
    if method is None or method == "instant" or bounds is None or bounds.dtype.kind not in "MO":
        return Interval(method) if method else None
    start, end = bounds.values.T
    lengths, into = (
        np.asarray(t - start, "m8[us]").astype(float) for t in (end, array[axis].values)
    )
    if not lengths.size or lengths.min() <= 0:
        return Interval(method)
    stamps = {"start": 0, "middle": 0.5, "end": 1}
    stamp = next((s for s, at in stamps.items() if np.allclose(into / lengths, at, 0, 0.03)), "")
    return Interval(method, float(lengths[0]) / 1e6 if np.ptp(lengths) == 0 else None, stamp)


def _check_hourly(name: str, source: xr.DataArray) -> None:
    total, hourly, daily = ECMWF_TOTALS[str(source.name).lower()]
    other_product = source.attrs.get("GRIB_marsClass", "ea") != "ea"
    if other_product or source.sizes.get("number", 1) > 1 or _is_monthly(source):
        raise InputError(
            f"{source.name} is a total in {total}, over a period that is not surely an hour. "
            f"Declare it with {remedies.unit(name, hourly)}, or as {daily!r} for ERA5's monthly "
            f"means, or as '{total}/3h' or '{total}/6h'; or, if it runs on from the start of a "
            f"forecast or a day, with {remedies.interval(name, 'running')}."
        )


def _is_monthly(array: xr.DataArray) -> bool:
    axis = time_axis(array)
    times = np.zeros(0) if axis is None else array[axis].values
    if times.dtype.kind != "M" or len(times) < 2:
        return False
    starts = np.all(times.astype("M8[D]") == times.astype("M8[M]"))
    return bool(starts and np.any(np.diff(np.unique(times.astype("M8[M]"))).astype(int) == 1))
