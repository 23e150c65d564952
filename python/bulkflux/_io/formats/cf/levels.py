"""Whether a variable is near the surface, and which of its levels to take."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import WINDS
from bulkflux._base.units import find_unit
from bulkflux._containers.sensor_heights import height_of, heights_along, levels_of
from bulkflux._io.common.match_names import IN_THE_SEA, choice_of_depth
from bulkflux._io.common.sample import sample
from bulkflux._io.common.types import ReadOptions

MAX_DEPTH, MAX_HEIGHT = 20, 100  # m, for a level to count as the surface's


class Level(NamedTuple):
    selection: dict[Hashable, int]
    height: float | None = None  # m; a depth is negative
    remark: str = ""


def axis_of_levels(array: xr.DataArray) -> Hashable | None:
    return next((level.name for level in levels_of(array) if level.size > 1), None)


def why_not_surface(array: xr.DataArray, dataset: xr.Dataset, chosen: bool) -> str:
    if array.attrs.get("levels"):
        return f"has {array.attrs['levels']} levels"
    if "bulkflux_level" in array.attrs and not chosen:
        return f"is on the pressure level {array.attrs['bulkflux_level']:g}"
    several = [level for level in levels_of(array) if level.size > 1]
    for level in several:
        if len(several) > 1 or _heights(level.name, dataset) is None:
            return f"has {level.size} levels along {level.name!r}"
    for level in levels_of(array):
        if find_unit("pressure", str(level.attrs.get("units", "")).removesuffix("s")):
            return "is on a pressure level"
    height = height_of(array) or 0
    return f"is {-height:g} m deep" if height < -MAX_DEPTH and not chosen else ""


def _heights(dim: Hashable, dataset: xr.Dataset) -> Array | None:
    """Return the height of each level, from its axis or from a variable of depths along it."""
    if dim in dataset.coords and (heights := heights_along(dataset[dim])) is not None:
        return heights
    for key, variable in dataset.variables.items():
        if dim in variable.dims and (
            key == "DEPH" or variable.attrs.get("standard_name") == "depth"
        ):
            depths = sample(dataset[key]).rename("depth").assign_attrs(variable.attrs)
            if (heights := heights_along(depths)) is not None:
                rows = np.moveaxis(heights, depths.dims.index(dim), 0).reshape(
                    depths.sizes[dim], -1
                )
                known = (row[~np.isnan(row)] for row in rows)
                return np.array([np.median(row) if row.size else np.nan for row in known])
    return None


def choose_level(
    name: str, array: xr.DataArray, dataset: xr.Dataset, options: ReadOptions
) -> Level:
    """Take the level with data that is nearest to the surface, or to the air's usual height."""
    dim = next((level.name for level in levels_of(array) if level.ndim), None)
    heights = None if dim is None else _heights(dim, dataset)
    if dim is None or heights is None:
        return Level({})
    if len(heights) == 1:  # That of the axis itself is already the variable's height.
        return Level({}, None if dim in array.coords or np.isnan(heights[0]) else float(heights[0]))
    in_sea = name in IN_THE_SEA
    target = -(options.depth or 0) if in_sea else 10 if name in WINDS else 2
    deepest = np.inf if options.depth is not None else MAX_DEPTH
    near = [
        k
        for k in np.argsort(np.abs(heights - target), kind="stable")
        if -deepest <= heights[k] <= MAX_HEIGHT
    ]
    for k in near:
        if sample(array.isel({dim: k})).notnull().any():
            remark = f"of {len(heights)} levels, the nearest to {target} m that has data"
            if in_sea:
                remark = choice_of_depth(len(heights), options)
            return Level({dim: int(k)}, float(heights[k]), remark)
    levels = listed(f"{abs(height):g}" for height in heights[:8])
    raise InputError(
        f"{array.name} has no data from {MAX_DEPTH} m below the surface to {MAX_HEIGHT} m above "
        f"it; its first levels are at {levels} m. To take deeper water, give "
        f"{remedies.option('depth', 30)} or the like."
    )
