"""Linear interpolation in time, as the kernel's force module does it."""

from collections.abc import Collection, Hashable
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any

import numpy as np

from bulkflux._base.arrays import Array, result_type, unmasked
from bulkflux._base.axes import SYNONYMS, time_axis
from bulkflux._base.errors import InputError
from bulkflux._base.results import Fluxes
from bulkflux._containers.times import Times
from bulkflux._containers.unwrap import Field, Values, is_pandas, is_xarray, sources_of, unwrap
from bulkflux._engine import kernel
from bulkflux._engine.flags import Flag

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

    from bulkflux._engine.time_weights import Period, Weights


def interpolate_time(
    data: Values,
    to: Values | date,
    *,
    times: Values | None = None,
    cyclic: bool = False,
    period: float | timedelta | np.timedelta64 | None = None,
) -> Any:
    """Interpolate linearly in time. A time outside the data is an error.

    Parameters
    ----------
    data
        A Dataset or DataArray with an axis of time (lazy data stays lazy), a DataFrame or Series
        on an index of times, or an array or a `Fluxes` whose first axis is time. A wind direction
        turns the short way. A result's flag has the bits of the records on both sides.
    to
        One time or many: numbers if the data's times are numbers, else dates of any kind, or text
        such as "1990-02-30T06:00". They are read in the data's calendar.
    times
        The times of an array.
    cyclic
        The data are whole years, which repeat in every year and calendar, at the same hours.
    period
        The data repeat after this long: a timedelta, or a number if the times are numbers.

    Examples
    --------
    >>> from bulkflux import interpolate_time
    >>> interpolate_time([10, 20], [90, 180, 360], times=[90, 270], period=360)
    array([10., 15., 15.])
    """
    if is_xarray(data):
        return interpolate_xarray(data, to, times, cyclic, period)
    if is_pandas(data):
        return _interpolate_pandas(data, to, times, cyclic, period)
    fields = {
        n: unwrap(n, v) for n, v in (data if isinstance(data, Fluxes) else {"data": data}).items()
    }
    dims = next(iter(fields.values())).dims
    axis = next((k for k, dim in enumerate(dims) if dim in SYNONYMS["time"]), 0)
    shapes = {np.shape(field.values)[axis : axis + 1] for field in fields.values()}
    known = None if times is None else Times("times", times)
    if known is None or shapes != {known.values.shape} or shapes == {()}:
        raise InputError("Give times=, with one time for each step of the data's first axis.")
    weights = _weights(known, to, cyclic, period)
    arrays = {
        name: _interpolate(name, field, axis, weights, fields) for name, field in fields.items()
    }
    held = {
        name: fields[name]._replace(labelled=None).with_values(a[()]) for name, a in arrays.items()
    }
    if isinstance(data, Fluxes):
        return Fluxes(arrays, data._units, data._attrs, held, data._sources)
    return held["data"]


def _weights(known: Times, to: Any, cyclic: bool, period: "Period") -> "Weights":
    """Numbers that state no unit are in that of the other times."""
    from bulkflux._engine.time_weights import find_weights

    wanted = Times("to", to)
    if (
        known.values.dtype.kind in "iuf"
        and wanted.values.dtype.kind in "iuf"
        and (known.unit == wanted.unit or not known.unit or not wanted.unit)
    ):
        return find_weights(known.values, wanted.values, cyclic, period)
    if period is not None and known.unit and not known.has_origin:
        raise InputError("With a period, give the times and `to` as numbers in one unit.")
    weights = find_weights(known.absolute(), wanted.absolute(), cyclic, period)
    return weights._replace(times=wanted.values) if wanted.unit else weights


def _interpolate(
    name: Hashable,
    field: Field,
    axis: int,
    weights: "Weights",
    siblings: Collection[Hashable],
    keep_single: bool = True,
) -> Array:
    """Return a field's values at the wanted times. `siblings` name the variables beside it."""
    values: Any = unmasked(field.values)
    attrs = field.attrs
    earlier, later = (np.take(values, k.ravel(), axis) for k in (weights.before, weights.after))
    weight = weights.weight.reshape(-1, *(1,) * (values.ndim - axis - 1))
    among_fluxes = not kernel.OUTPUTS.keys().isdisjoint({*siblings} - kernel.INPUTS.keys() - {name})
    if "flag_masks" in attrs or (name == "flag" and (among_fluxes or values.dtype == np.uint8)):
        result = (_as_bits(earlier) | _as_bits(later)).astype(values.dtype)
    elif name == "flag" or "flag_values" in attrs:  # Codes of another maker
        result = np.where(weight > 0.5, later, earlier)
    else:
        if values.dtype.kind != "f":
            earlier, later = earlier.astype(float), later.astype(float)
        if "wind_from_direction" in (name, attrs.get("standard_name")):
            turn = 2 * np.pi if field.unit.startswith("rad") else 360.0
            result = (earlier + weight * ((later - earlier + turn / 2) % turn - turn / 2)) % turn
        else:
            result = earlier + weight * (later - earlier)
        if keep_single:
            result = result.astype(result_type({"data": values}))
    return result.reshape(values.shape[:axis] + weights.weight.shape + values.shape[axis + 1 :])


def _as_bits(flag: Array) -> Array:
    return np.where(np.isnan(flag), int(Flag.MISSING), flag).astype(np.int64)


def _nearest(weights: "Weights") -> Array:
    return np.where(weights.weight > 0.5, weights.after, weights.before)


def _labelled_weights(
    times: Values, count: int, to: Any, cyclic: bool, period: "Period"
) -> "Weights":
    known = Times("times", times)
    if known.values.shape != (count,):
        raise InputError(f"times must hold one time for each of the {count} steps.")
    weights = _weights(known, to, cyclic, period)
    if weights.weight.ndim > 1:
        raise InputError("With labelled data, `to` is one time or a list of them.")
    return weights


def _interpolate_pandas(
    data: "pd.DataFrame | pd.Series", to: Any, times: Values | None, cyclic: bool, period: "Period"
) -> Any:
    import pandas as pd

    to = to if np.ndim(to) else [to]
    weights = _labelled_weights(
        data.index if times is None else times, len(data), to, cyclic, period
    )
    table = data.to_frame() if data.ndim == 1 else data
    result, attrs = table.take(_nearest(weights)), dict(data.attrs)
    for position, (name, column) in enumerate(table.items()):
        if pd.api.types.is_numeric_dtype(column):
            field = unwrap(str(name), column)
            result.isetitem(position, _interpolate(name, field, 0, weights, table.columns))
            if field.quantity:
                attrs["units"] = {**attrs.get("units", {}), name: field.unit}
    result.index = pd.Index(weights.times, name=data.index.name)
    result = result.iloc[:, 0].rename(data.name) if data.ndim == 1 else result
    result.attrs = attrs
    return result


def interpolate_xarray(
    data: "xr.Dataset | xr.DataArray",
    to: Any,
    times: Values | None = None,
    cyclic: bool = False,
    period: "Period" = None,
    keep_single: bool = True,
) -> Any:
    import xarray as xr

    dim = time_axis(data)
    if dim is None or (times is None and dim not in data.coords):
        raise InputError(
            f"The data need an axis called 'time' with its times; theirs are {tuple(data.dims)}. "
            "Use .rename, and .assign_coords or times=."
        )
    times = data[dim] if times is None else times
    weights = _labelled_weights(times, data.sizes[dim], to, cyclic, period)
    siblings = list(data.data_vars) if isinstance(data, xr.Dataset) else []

    def interpolated(name: Hashable, variable: xr.Variable) -> xr.Variable:
        if dim not in variable.dims:
            return variable
        nearest = variable.isel({dim: _nearest(weights)})
        if variable.dtype.kind not in "biuf":
            return nearest
        field = unwrap(str(name), xr.DataArray(variable))._replace(sources=sources_of(variable))
        values = _interpolate(name, field, variable.dims.index(dim), weights, siblings, keep_single)
        return field._replace(labelled=nearest.to_base_variable()).with_values(values)

    coords = {n: interpolated(n, c) for n, c in data.coords.variables.items() if n != dim}
    coords[dim] = xr.Variable((dim,)[: weights.weight.ndim], weights.times)
    if isinstance(data, xr.DataArray):
        variable = interpolated(data.name, data.variable)
        result = xr.DataArray(variable, coords, name=data.name)
        result.encoding = variable.encoding
        return result
    variables = {name: interpolated(name, array.variable) for name, array in data.items()}
    return xr.Dataset(variables, coords, data.attrs)
