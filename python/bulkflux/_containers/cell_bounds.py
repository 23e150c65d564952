"""The bounds of a grid's cells and its map projection, from the inputs through to a written file.

Bounds have an axis of their own, which in a result would multiply the rows of `to_dataframe`. So
they wait in their coordinate's encoding, and become variables only in a file.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._containers.unwrap import Field

BOUNDS = "bulkflux_bounds"  # In a coordinate's encoding: its bounds, with it as their coordinate
_KEYS = ("bounds", "climatology")


def stow_bounds(coordinate: xr.Variable, dataset: object) -> None:
    """Move the bounds that a coordinate names, if the Dataset has them, into its encoding."""
    for key in _KEYS:
        named = coordinate.attrs.get(key, coordinate.encoding.get(key))
        coordinate.attrs = {k: v for k, v in coordinate.attrs.items() if k != key}
        coordinate.encoding = {k: v for k, v in coordinate.encoding.items() if k != key}
        if isinstance(dataset, xr.Dataset) and isinstance(named, str) and named in dataset:
            bounds = dataset.variables[named]
            if bounds.dims[:-1] == coordinate.dims:
                at = {"at": (coordinate.dims, coordinate.data)}
                stowed = xr.DataArray(bounds.data, at, bounds.dims, named, {"role": key})
                coordinate.encoding[BOUNDS] = stowed


def bounds_of(coordinate: xr.Variable) -> xr.DataArray | None:
    """Return a coordinate's bounds, if they still fit it. A selection along an axis keeps them."""
    stowed = coordinate.encoding.get(BOUNDS)
    if stowed is None or stowed.dims[:-1] != coordinate.dims:
        return None
    at = stowed["at"].variable
    if not at.equals(coordinate.to_base_variable()):
        if coordinate.ndim != 1 or not (index := at.to_index()).is_unique:
            return None
        positions = index.get_indexer(coordinate.to_index())
        if np.any(positions < 0):
            return None
        stowed = stowed[positions]
    result: xr.DataArray = stowed.drop_vars("at")
    return result


def joined_bounds(coordinates: Iterable[xr.Variable]) -> dict[str, xr.DataArray]:
    """Return the encoding for the axis that these parts make together."""
    parts: list[Any] = [coordinate.encoding.get(BOUNDS) for coordinate in coordinates]
    if any(part is None or part.dims != parts[0].dims for part in parts):
        return {}
    return {BOUNDS: xr.concat(parts, parts[0].dims[0])}


def grid_mapping_of(attrs: Any, encoding: Any) -> str:
    named = attrs.get("grid_mapping", encoding.get("grid_mapping"))
    return named.split(":")[0].strip() if isinstance(named, str) else ""


def with_grid_details(result: xr.Dataset, fields: Iterable[Field], data: object) -> xr.Dataset:
    """Give a result the bounds and the projection of its inputs."""
    for coordinate in result.coords.variables.values():
        stow_bounds(coordinate, data)
    arrays = [field.labelled for field in fields if isinstance(field.labelled, xr.DataArray)]
    name = next(filter(None, (grid_mapping_of(a.attrs, a.encoding) for a in arrays)), "")
    if name and name not in result.coords and isinstance(data, xr.Dataset) and name in data:
        result = result.assign_coords({name: data.variables[name]})
    if name and name in result.coords:
        for array in result.values():
            array.attrs["grid_mapping"] = name
    return result
