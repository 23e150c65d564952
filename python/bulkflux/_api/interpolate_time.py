"""Linear interpolation in time, as the kernel's force module does it."""

from typing import Any

import numpy as np

from bulkflux._api.dispatch import is_labelled
from bulkflux._base.arrays import as_floats
from bulkflux._base.axes import time_axis
from bulkflux._base.errors import InputError


def interpolate_time(
    data: Any, to: Any, *, times: Any = None, cyclic: bool = False, period: Any = None
) -> Any:
    """Interpolate linearly in time. A time outside the data is an error.

    Parameters
    ----------
    data
        A Dataset or DataArray with an axis of time (lazy data stays lazy), a DataFrame or Series
        on an index of times, or an array whose first axis is time. A wind direction turns the
        short way.
    to
        One time or many: numbers if the data's times are numbers, else dates of any kind, or text
        such as "1990-02-30T06:00". They are read in the data's calendar.
    times
        The times of an array.
    cyclic
        The data are a climatology of one year, which serves every year and calendar.
    period
        The data repeat after this long: a timedelta, or a number if the times are numbers.

    Examples
    --------
    >>> from bulkflux import interpolate_time
    >>> interpolate_time([10, 20], [90, 180, 360], times=[90, 270], period=360)
    array([10., 15., 15.])
    """
    from bulkflux._api.time_weights import find_brackets

    if not is_labelled(data):
        values = as_floats("data", data)
        if times is None or np.shape(times) != values.shape[:1] or not values.ndim:
            raise InputError("Give times=, with one time for each step of the data's first axis.")
        before, after, weight, _ = find_brackets(times, to, cyclic, period)
        weight = weight.reshape(weight.shape + (1,) * (values.ndim - 1))
        return _blend(values[before], values[after], weight)
    if hasattr(data, "dims") and (axis := time_axis(data)) not in (None, "time"):
        data = data.drop_vars("time", errors="ignore").rename({axis: "time"})
        return _interpolate_xarray(data, to, times, cyclic, period).rename(time=axis)
    if hasattr(data, "dims"):
        return _interpolate_xarray(data, to, times, cyclic, period)
    table = data.rename_axis("time").to_xarray()
    table = _interpolate_xarray(table, np.atleast_1d(to), times, cyclic, period).to_pandas()
    table.attrs = dict(data.attrs)
    return table.rename_axis(data.index.name)


def _blend(earlier: Any, later: Any, weight: Any) -> Any:
    return earlier + weight * (later - earlier)


def _interpolate_xarray(data: Any, to: Any, times: Any, cyclic: bool, period: Any) -> Any:
    import xarray as xr

    from bulkflux._api.time_weights import find_brackets

    if "time" not in data.dims or (times is None and "time" not in data.coords):
        raise InputError(
            f"The data need an axis called 'time' with its times; theirs are {tuple(data.dims)}. "
            "Use .rename, and .assign_coords or times=."
        )
    times = data["time"].values if times is None else times
    if np.shape(times) != (data.sizes["time"],):
        raise InputError(f"times must hold one time for each of the {data.sizes['time']} steps.")
    before, after, weight, targets = find_brackets(times, to, cyclic, period)
    if weight.ndim > 1:
        raise InputError("With labelled data, `to` is one time or a list of them.")
    axis = ("time",)[: weight.ndim]

    def interpolated(name: Any, variable: xr.Variable) -> xr.Variable:
        if "time" not in variable.dims:
            return variable
        if variable.dtype.kind not in "biuf" or name == "flag":
            return variable.isel(time=np.where(weight > 0.5, after, before))
        numbers = variable if variable.dtype.kind == "f" else variable.astype(float)
        earlier, later = numbers.isel(time=before), numbers.isel(time=after)
        share = xr.Variable(axis, weight)
        if "wind_from_direction" in (name, variable.attrs.get("standard_name")):
            turn = _full_turn(variable)
            result = (earlier + share * ((later - earlier + turn / 2) % turn - turn / 2)) % turn
        else:
            result = _blend(earlier, later, share)
        result.attrs = dict(variable.attrs)
        return result.transpose(*earlier.dims)

    coords = {n: interpolated(n, c.variable) for n, c in data.coords.items() if n != "time"}
    coords["time"] = xr.Variable(axis, targets)
    if isinstance(data, xr.DataArray):
        variable = interpolated(data.name, data.variable)
        return xr.DataArray(variable, coords, name=data.name, attrs=data.attrs)
    variables = {name: interpolated(name, array.variable) for name, array in data.items()}
    return xr.Dataset(variables, coords, data.attrs)


def _full_turn(variable: Any) -> float:
    return 2 * np.pi if str(variable.attrs.get("units")).startswith("rad") else 360.0
