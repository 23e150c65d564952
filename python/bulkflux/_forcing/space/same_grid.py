"""Join fields that are on one grid already, whatever they call its axes."""

from collections.abc import Hashable

import numpy as np
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.axes import position_of
from bulkflux._base.errors import InputError


def on_same_axes(fields: dict[str, xr.DataArray]) -> dict[str, xr.DataArray]:
    """Give every field the axes of the first that has coordinates. Nothing is regridded."""

    def grid(array: xr.DataArray) -> list[Hashable]:
        dims = [dim for dim in array.dims if dim != "time"]
        return sorted(dims, key=lambda dim: position_of(array[dim]) == "longitude")

    maps = {name: array for name, array in fields.items() if len(grid(array)) == 2}
    if not maps:
        return fields
    reference = max(
        maps, key=lambda name: all(dim in maps[name].coords for dim in grid(maps[name]))
    )
    axes = [maps[reference][dim] for dim in grid(maps[reference])]
    unified = {}
    for name, array in fields.items():
        places = [position_of(array[dim]) for dim in grid(array)]
        targets = axes
        if name not in maps:
            targets = [axis for axis in axes if position_of(axis) and position_of(axis) in places]
        pairs = {}
        for dim, axis in zip(grid(array), targets, strict=False):
            _check_axis(name, array, dim, reference, axis, axis.name in maps[reference].coords)
            pairs[dim] = axis.name
        array = array.drop_vars(list(pairs), errors="ignore").rename(pairs)
        located = [axis for axis in targets if axis.name in maps[reference].coords]
        unified[name] = array.assign_coords({axis.name: axis.variable for axis in located})
    return unified


def _check_axis(
    name: str, array: xr.DataArray, dim: Hashable, reference: str, axis: xr.DataArray, located: bool
) -> None:
    if array.sizes[dim] != axis.size:
        problem = f"{array.sizes[dim]} points along {dim!r}, against {axis.size}"
    elif located and dim in array.coords and not np.allclose(array[dim], axis, 0, 1e-4):
        problem = f"other coordinates along {dim!r}"
    elif located and dim not in array.coords and axis.values[0] > axis.values[-1]:
        problem = f"no coordinates to show whether it too runs backward along {axis.name!r}"
    else:
        return
    raise InputError(
        f"{name} is not on the grid of {reference}: it has {problem}. To bring both to one, give "
        f"{remedies.grid('FILE')}."
    )
