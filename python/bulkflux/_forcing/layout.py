"""Bring a forcing's inputs to the grid on which its terms are computed."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import parse_unit, system_unit
from bulkflux._forcing.inputs import Inputs
from bulkflux._forcing.recipe import Recipe
from bulkflux._forcing.space.grid import MASK, Grid, grid_of
from bulkflux._forcing.space.regrid import GridMap, GridMaps
from bulkflux._forcing.space.runoff import RUNOFF
from bulkflux._forcing.space.same_grid import on_same_axes
from bulkflux._forcing.space.sources import SourceGrids

PLACES = {"latitude": "degrees_north", "longitude": "degrees_east"}


class Layout(NamedTuple):
    """The inputs on the grid on which the terms are computed, and the way from there."""

    arrays: dict[str, xr.DataArray]
    coords: Mapping[Hashable, xr.Variable]  # Of the result
    target: Grid | None = None
    mapping: GridMap | None = None  # If the terms are still to be regridded
    filled: Mapping[str, xr.DataArray] = {}  # Flags, if the inputs have been


def from_grid(recipe: Recipe, inputs: Inputs, target: Grid | None) -> list[str]:
    """Return the inputs that are taken from the grid, and not from the files."""
    if target:
        names = [*PLACES, "cell_area", "mask"]
    elif any(grid_of(array) for name, array in inputs.arrays.items() if name == "sst"):
        names = [] if "cell_area" in inputs.arrays else ["cell_area"]
    else:
        return []
    return [name for name in names if name not in recipe.constants]


def lay_out(
    recipe: Recipe,
    inputs: Inputs,
    arrays: dict[str, xr.DataArray],
    target: Grid | None,
    supplied: list[str],
) -> Layout:
    """Fluxes are computed on the data's own grid where it has just one, and then regridded."""
    if target is None:
        return _as_they_are(recipe, inputs, arrays, supplied)
    sources = SourceGrids({n: a for n, a in arrays.items() if n != "mask"}, inputs.arrays, target)
    maps = GridMaps(target, recipe.target.method, recipe.target.weights)
    balances = any(o.name == "balance_freshwater" and o.code for o in recipe.request.options)
    by_field = recipe.fields == "atmosphere" and recipe.target.method == "conservative"
    if uniform := [n for n, a in sources.arrays.items() if a.dims == ("time",) and n not in PLACES]:
        inputs.notes.append(
            f"{listed(uniform)}: from one place, and so the same all over the grid."
        )
    source = sources.single()
    if source and not (balances or by_field) and sources.grids.keys().isdisjoint(RUNOFF):
        mapping = maps.get(source, "flux", sources.land(source))
        maps.check_file()
        arrays = sources.arrays | {name: sources.cropped(name, mapping) for name in sources.grids}
        own = {"latitude": mapping.latitude, "longitude": mapping.longitude}
        land = mapping.regridder.land
        own["mask"] = (
            np.ones(own["latitude"].shape) if land is None else ~land.reshape(own["latitude"].shape)
        )
        arrays |= _fields(own, target, recipe)
        return Layout(arrays, target.coords, target, mapping)
    fills = _fill_values(recipe, sources.arrays)
    if "ice_fraction" not in fills:
        sources.check_ice()
    if min(target.shape) < 2 and not sources.grids.keys().isdisjoint(RUNOFF):
        raise InputError(
            f"Runoff needs cells, and a point has none. Give {remedies.variable('runoff', None)}."
        )
    arrays, filled = sources.regridded(maps, fills)
    own = {"latitude": target.latitude, "longitude": target.longitude, "mask": target.sea}
    arrays |= _fields(own | ({"cell_area": target.area} if balances else {}), target, recipe)
    return Layout(arrays, target.coords, target, filled=filled)


def _fill_values(recipe: Recipe, arrays: Mapping[str, xr.DataArray]) -> dict[str, float]:
    """Return the user's values for gaps, in the units of the data."""
    fills = {}
    for name, value in [pair for pair in recipe.request.fill_gaps if pair[0] in arrays]:
        kind, stated = QUANTITIES[name].kind, arrays[name].attrs.get("units")
        unit = parse_unit(kind, stated, name) if stated else system_unit(kind, recipe.request.units)
        fills[name] = (value - unit.offset) / unit.scale
    return fills


def _fields(
    values: Mapping[str, Any], grid: Grid | None, recipe: Recipe
) -> dict[str, xr.DataArray]:
    units = PLACES | {"mask": "1", "cell_area": "m2"}
    return {
        name: xr.DataArray(
            np.asarray(v, float), dims=grid.dims if grid else (), attrs={"units": units[name]}
        )
        for name, v in values.items()
        if name not in recipe.constants
    }


def _as_they_are(
    recipe: Recipe, inputs: Inputs, arrays: dict[str, xr.DataArray], supplied: list[str]
) -> Layout:
    if recipe.timing.daily_cycle:
        arrays = {
            n: inputs.arrays[n]
            for n in PLACES
            if n in inputs.arrays and "time" not in inputs.arrays[n].dims
        } | arrays
    widest = max(arrays.values(), key=lambda a: (a.ndim, len(a.coords)), default=xr.DataArray())
    arrays = on_same_axes({name: a.reset_coords(drop=True) for name, a in arrays.items()})
    dims = {dim for array in arrays.values() for dim in array.dims} - {"time"}
    coords: dict[Hashable, xr.Variable] = {}
    for array in (widest, *arrays.values()):
        for name, coordinate in array.coords.items():
            if {*coordinate.dims} <= dims and (coordinate.ndim or name in ("lat", "lon", *PLACES)):
                coords.setdefault(name, coordinate.variable)
    grid = grid_of(xr.Dataset(coords=coords))
    if grid is None or min(grid.shape) < 2:
        return Layout(
            arrays | (_fields({"cell_area": 1.0}, None, recipe) if supplied else {}), coords
        )
    if supplied:
        arrays |= _fields({"cell_area": grid.area}, grid, recipe)
    rivers = [name for name in RUNOFF if name in arrays and {*grid.dims} <= {*arrays[name].dims}]
    land = SourceGrids({}, inputs.arrays, None).land(grid) if rivers or recipe.model else None
    masked = grid if land is None else grid.with_coordinate(MASK, (~land).astype(np.int8))
    for name in rivers:
        to_sea, array = GridMaps(masked, "bilinear", None).get(grid, "runoff", None), arrays[name]
        array = array.transpose(..., *grid.dims)
        arrays[name] = array.copy(data=to_sea.regrid({name: to_sea.cropped(array)})[name])
    if land is not None and recipe.model:
        return Layout(arrays, coords | {MASK: masked.coords[MASK]}, masked)
    return Layout(arrays, coords)
