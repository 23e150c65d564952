"""The day of the year and the time of day, from a call's dates, where it needs the sun."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, warn
from bulkflux._base.quantities import CLOCK
from bulkflux._containers.times import day_and_time, times_in
from bulkflux._containers.unwrap import Values, is_xarray
from bulkflux._engine.plan import Request, accepted_inputs, used_inputs

_SIGNS = frozenset({"time", "cloud_fraction", "daily_mean_shortwave"})


def may_need_sun(request: Request, keywords: Collection[str], in_data: Collection[str]) -> bool:
    if not (_SIGNS.isdisjoint(keywords) and _SIGNS.isdisjoint(in_data)):
        return True
    return request.task.name == "radiation" or any(
        option.name == "albedo_formula" for option in request.options
    )


def with_clock(
    request: Request, data: Any, keywords: Mapping[str, Values], in_data: tuple[str, ...]
) -> dict[str, Values]:
    """Return the keywords with `time` turned into the kernel's two inputs, if they are used."""
    others = {name: value for name, value in keywords.items() if name != "time"}
    if "day_of_year" not in accepted_inputs(request):
        return dict(keywords)
    if "time" in keywords and not others.keys().isdisjoint(CLOCK):
        raise InputError("Give time, or day_of_year and time_of_day, not both.")
    time = keywords["time"] if "time" in keywords else times_in(data, others.values())
    if time is None or not others.keys().isdisjoint(CLOCK):
        return others
    used = used_inputs(request, (*others, *CLOCK), in_data)[2]
    if "day_of_year" not in used:
        return others
    day, seconds = day_and_time(time)
    if day is None:
        if "time" not in keywords:
            return others
        raise InputError("The sun's height needs dates in UTC for time, not plain numbers.")
    if request.task.name != "radiation" and "daily_mean_shortwave" not in used:
        _warn_if_daily(day, seconds)
    return others | dict(zip(CLOCK, (_like(time, day), _like(time, seconds)), strict=True))


def _warn_if_daily(day: Array, seconds: Array) -> None:
    if np.unique(day).size > 2 and np.ptp(seconds) == 0:
        warn(
            f"Every time is at {seconds.flat[0] / 3600:g} h UTC, and the sun is that of the "
            "instant. For a day's mean, give shortwave_down and a constant albedo, or average "
            "hourly results."
        )


def _like(time: Any, values: Array) -> Values:
    if not is_xarray(time):
        return values if values.ndim else float(values)
    import xarray as xr

    return xr.DataArray(values, time.coords, [*time.dims])
