"""Where the cells of a grid lie on a map."""

from collections.abc import Hashable
from math import ceil
from typing import NamedTuple

import numpy as np
import xarray as xr

from bulkflux._base.arrays import Array
from bulkflux._base.axes import is_repetition, position_of
from bulkflux._base.errors import InputError
from bulkflux._base.sphere import points_at
from bulkflux._io.figures import continuous

Extent = tuple[float, float, float, float]  # West, east, south, north
_MAX_CELLS = 1500  # Along each axis of a map; more would be smaller than a pixel
_PIXELS = 1000  # Across a map that is drawn from the nearest cells
_JUMP = 90  # Degrees of longitude between neighbours. There the mesh folds over the map.


class Mesh(NamedTuple):
    x: Array
    y: Array
    on_earth: bool  # x and y are longitudes and latitudes.
    nearest: Array | None = None  # For each point of the mesh, the grid's cell; -1 for none

    def values(self, field: Array) -> Array:
        if self.nearest is None:
            return field.astype(float)
        return np.where(self.nearest < 0, np.nan, field.ravel()[self.nearest])


def grid_axes(data: xr.Dataset) -> list[Hashable]:
    """Return the axes in space, with one of longitude last."""
    axes = [d for d, size in data.sizes.items() if size > 1 and not is_repetition(data[d])]
    return sorted(axes, key=lambda dim: position_of(data[dim]) == "longitude")


def on_mesh(data: xr.Dataset, extent: Extent | None) -> tuple[xr.Dataset, Mesh]:
    """Return the cells that the map shows, with the grid as the last axes, and their mesh."""
    rows, columns = grid = grid_axes(data)
    own = {
        position_of(coordinate): name
        for name, coordinate in data.coords.items()
        if coordinate.ndim and set(coordinate.dims) <= set(grid)
    }
    on_earth = {"longitude", "latitude"} <= own.keys()
    x_name, y_name = (own["longitude"], own["latitude"]) if on_earth else (columns, rows)
    if extent is not None:
        if not on_earth:
            raise InputError("This grid has no longitudes and latitudes. Leave out the extent.")
        data = _cropped(data, x_name, y_name, extent)
    data = data.isel({d: slice(None, None, ceil(data.sizes[d] / _MAX_CELLS)) for d in grid})
    shape = {dim: data.sizes[dim] for dim in grid}
    x, y = (_numbers(data[n]).set_dims(shape).values.astype(float) for n in (x_name, y_name))
    data = data.transpose(..., *grid)
    if not on_earth:
        return data, Mesh(x, y, False)
    unwrapped = x if extent else continuous(x)
    jumps = (np.abs(np.diff(unwrapped, axis=axis)).max() for axis in (0, 1))
    if np.isfinite(x + y).all() and max(jumps) <= _JUMP:
        return data, Mesh(unwrapped, y, True)
    return data, _from_nearest_cells(x, y, extent)


def _numbers(coordinate: xr.DataArray) -> xr.Variable:
    if coordinate.dtype.kind in "iuf":
        return coordinate.variable
    return xr.Variable(coordinate.dims, np.arange(coordinate.size))


def bounds(extent: Extent) -> Extent:
    """Return it with east above west, as across the date line it may not be."""
    if np.shape(extent) != (4,) or not (-90 <= extent[2] < extent[3] <= 90):
        raise InputError(
            f"extent is west, east, south and north in degrees, as (-80, 0, 20, 60), not {extent}."
        )
    west, east, south, north = extent
    return west, east if east > west else east + 360, south, north


def _cropped(data: xr.Dataset, x_name: Hashable, y_name: Hashable, extent: Extent) -> xr.Dataset:
    west, east, south, north = bounds(extent)
    start = (west + east) / 2 - 180
    longitude = data[x_name].variable.to_base_variable().compute()
    wrapped = longitude.copy(data=(longitude.values - start) % 360 + start)
    data = data.assign_coords({x_name: wrapped})
    if wrapped.ndim == 1:
        data = data.isel({wrapped.dims[0]: np.unique(wrapped.values, return_index=True)[1]})
    x, y = data[x_name].variable.compute(), data[y_name].variable.compute()
    inside = (x >= west) & (x <= east) & (y >= south) & (y <= north)
    if not inside.any():
        raise InputError(f"No cell of the grid lies within the extent {extent}. Widen it.")
    for dim, other in (inside.dims, inside.dims[::-1]):
        used = np.flatnonzero(inside.any([other]).values)
        first, last = max(used[0] - 1, 0), min(used[-1] + 1, data.sizes[dim] - 1)
        data = data.isel({dim: slice(first, last + 1)})  # With a rim, which fills the frame
    return data


def _from_nearest_cells(longitude: Array, latitude: Array, extent: Extent | None) -> Mesh:
    """Return a regular mesh, for a grid that holds a pole or lacks some of its positions."""
    from scipy.spatial import KDTree

    points = points_at(longitude, latitude)
    placed = np.flatnonzero(np.isfinite(longitude + latitude))
    if not placed.size:
        raise InputError("The grid's longitudes and latitudes are all missing. Drop them.")
    sides = [np.linalg.norm(np.gradient(points, axis=axis), axis=-1) for axis in (0, 1)]
    reach = 0.55 * np.hypot(*sides).ravel()[placed]  # A little over half of a cell's diagonal
    reach[np.isnan(reach)] = np.median(reach[~np.isnan(reach)]) if (reach >= 0).any() else np.inf
    if extent is None:
        turned = min(longitude % 360, (longitude + 180) % 360 - 180, key=_width)
        west, east = (-180, 180) if _width(turned) > 300 else (np.nanmin(turned), np.nanmax(turned))
        extent = west, east, np.nanmin(latitude), np.nanmax(latitude)
    west, east, south, north = bounds(extent)
    x, y = np.meshgrid(np.linspace(west, east, _PIXELS), np.linspace(south, north, _PIXELS // 2))
    tree = KDTree(points.reshape(-1, 3)[placed])
    distance, found = tree.query(points_at(x, y), distance_upper_bound=reach.max())
    found = np.minimum(found, placed.size - 1)
    return Mesh(x, y, True, np.where(distance <= reach[found], placed[found], -1))


def _width(longitude: Array) -> float:
    return float(np.nanmax(longitude) - np.nanmin(longitude))
