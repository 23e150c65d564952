"""Put a Dataset's times and positions where CF would have them."""

import re
from collections.abc import Hashable

import numpy as np
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.arrays import Array
from bulkflux._base.axes import position_of, time_axis
from bulkflux._base.errors import InputError
from bulkflux._io.common.parse_times import parse_times
from bulkflux._io.common.types import TIME, ReadOptions

_TIME_NAMES = re.compile(r"(valid_?|date_?)?times?|date|timestamp", re.IGNORECASE)


def with_positions_on_rows(dataset: xr.Dataset) -> xr.Dataset:
    """In OceanSITES files latitude and longitude each have an axis, with a value for each time."""
    time = time_axis(dataset)
    for dim in [dim for dim in dataset.dims if dim in dataset.coords and position_of(dataset[dim])]:
        if time is None or any(dim in array.dims for array in dataset.values()):
            continue
        position = dataset.variables[dim]
        if position.size in (1, dataset.sizes[time]):
            values = position.values[0] if position.size == 1 else position.values
            moved = xr.Variable((time,)[: np.ndim(values)], values, position.attrs)
            dataset = dataset.drop_vars([dim]).assign_coords({dim: moved})
    return dataset


def with_times(file: str, dataset: xr.Dataset, options: ReadOptions) -> tuple[xr.Dataset, bool]:
    """Make a coordinate of times that are a plain variable. Also return whether that was asked."""
    choice = options.variables.get(TIME)
    if choice in dataset.variables:
        times = _as_times(dataset[choice])
        if times is None:
            raise InputError(
                f"{choice} in {file} does not hold times along one axis, as 2024-01-31T06:00, "
                "20240131060000, or a number with a unit such as 'hours since 2024-01-31'. "
                f"Name another with {remedies.variable(TIME, 'NAME')}."
            )
        return _with_time_coordinate(dataset, choice, times), True
    if any(_is_dated(dataset[dim]) for dim in dataset.dims) or TIME in options.variables:
        return dataset, False
    named = [key for key in dataset.variables if _TIME_NAMES.fullmatch(str(key))]
    dated = [key for key in dataset.variables if dataset[key].ndim == 1 and _is_dated(dataset[key])]
    for key in [*named, *(dated if len(dated) == 1 else ())]:
        if (times := _as_times(dataset[key])) is not None:
            return _with_time_coordinate(dataset, key, times), False
    return dataset, False


def _is_dated(array: xr.DataArray) -> bool:
    if array.dtype.kind == "O" and array.size:
        return hasattr(array.variable[(0,) * array.ndim].values.item(), "calendar")
    return bool(array.dtype.kind == "M")


def _as_times(array: xr.DataArray) -> Array | None:
    if array.ndim != 1 or not array.size or "original_units" in array.attrs:
        return None
    values = array.values
    if _is_dated(array):
        return values
    if values.dtype.kind in "iuf":
        whole = np.isfinite(values).all() and (values % 1 == 0).all() and values.dtype != np.float32
        return parse_times([values.astype(np.int64).astype(str)]) if whole else None
    texts = [
        cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell) for cell in values
    ]
    return parse_times([np.array(texts, object)])


def _with_time_coordinate(dataset: xr.Dataset, key: Hashable, times: Array) -> xr.Dataset:
    """The times become the axis unless they repeat, as they do over several stations."""
    (dim,) = dataset[key].dims
    if key in dataset.coords and _is_dated(dataset[key]):  # A track or a forecast, as CF has them
        return dataset
    if TIME in dataset.dims and dim != TIME:
        return dataset.assign_coords({key: (dim, times)})
    dataset = dataset.drop_vars([key, TIME], errors="ignore").assign_coords({TIME: (dim, times)})
    index = dataset[TIME].to_index()
    return dataset.swap_dims({dim: TIME}) if index.is_unique and not index.hasnans else dataset
