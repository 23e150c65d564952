"""The grids that a forcing's inputs are on, and their land."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._api.convert import convert
from bulkflux._base import remedies
from bulkflux._base.arrays import Array
from bulkflux._base.axes import is_horizontal
from bulkflux._base.errors import InputError
from bulkflux._forcing.space.grid import Grid, grid_of
from bulkflux._forcing.space.regrid import VECTORS, GridMap, GridMaps
from bulkflux._forcing.space.runoff import RUNOFF
from bulkflux._forcing.time.resample import is_conserved
from bulkflux._io.common.types import description_of


class SourceGrids:
    """`others` may show where the land is, though they are not regridded."""

    def __init__(
        self,
        arrays: Mapping[str, xr.DataArray],
        others: Mapping[str, xr.DataArray],
        target: Grid | None,
    ) -> None:
        self.arrays, self.others = dict(arrays), others
        self.grids: dict[str, Grid] = {}
        for name, array in arrays.items():
            grid = grid_of(array)
            if grid is None:
                self._without_positions(name, target)
            elif not (
                np.ptp(grid.longitude) or np.ptp(grid.latitude)
            ):  # One place, which serves for all
                self.arrays[name] = array.isel(dict.fromkeys(grid.dims, 0))
            else:
                self.grids[name] = next((g for g in self.grids.values() if _alike(g, grid)), grid)
            if description_of(array).along_grid:
                raise InputError(
                    f"{name} runs along its grid's axes, and cannot be turned to east and north. "
                    "Give both components at the same points, with their longitudes and latitudes."
                )

    def _without_positions(self, name: str, target: Grid | None) -> None:
        """Such a field is the same everywhere, or on the model's grid already."""
        array = self.arrays[name]
        dims = [dim for dim in array.dims if dim != "time"]
        if target and len(dims) == 2 and array.shape[-2:] == target.shape:
            bare = array.reset_coords(drop=True).drop_vars(dims, errors="ignore")
            self.arrays[name] = bare.rename(dict(zip(dims, target.dims, strict=True)))
        elif any(
            array.sizes[dim] > 1 and (len(dims) > 1 or is_horizontal(array[dim]) or target)
            for dim in dims
        ):
            raise InputError(
                f"{name} has the axes {tuple(dims)}, but no grid of longitudes and latitudes to "
                "regrid from. Add those to its file."
            )
        else:
            self.arrays[name] = array.squeeze([dim for dim in dims if array.sizes[dim] == 1])

    def check_ice(self) -> None:
        """Some products give no value where there is no ice, and that must not be spread over."""
        if "ice_fraction" in self.grids:
            ice = self.arrays["ice_fraction"]
            values = ice.isel(
                dict.fromkeys({*ice.dims} - {*self.grids["ice_fraction"].dims}, 0)
            ).values
            if np.isnan(values).any() and not (values == 0).any():
                raise InputError(
                    "ice_fraction is missing at some points, and zero at none. If it is missing "
                    f"where the water is open, give {remedies.fill('ice_fraction', 0)}."
                )

    def single(self) -> Grid | None:
        """Return the grid that all share, apart from those that are the same everywhere."""
        rest = (a for name, a in self.arrays.items() if name not in self.grids)
        if len({*self.grids.values()}) != 1 or any({*array.dims} - {"time"} for array in rest):
            return None
        return next(iter(self.grids.values()))

    def land(self, grid: Grid) -> Array | None:
        """It is where a mask on that grid says so, or where its SST is always missing."""
        land = ~grid.sea
        for name in [name for name in ("mask", "sst") if name in self.others]:
            array, own = self.others[name], grid_of(self.others[name])
            if own and own.matches(grid):
                ends = {d: [0, n // 2, n - 1] for d, n in array.sizes.items() if d not in own.dims}
                values = array.isel(ends).transpose(..., *own.dims).values.reshape(-1, *own.shape)
                land = land | ~(values > 0 if name == "mask" else ~np.isnan(values)).any(axis=0)
        return land if land.any() and not land.all() else None

    def cropped(self, name: str, mapping: GridMap) -> xr.DataArray:
        """Return a field with the axes of the target, though not yet its sizes."""
        array = self.arrays[name]
        if name == "wind_from_direction":
            array = convert(array, array.attrs.get("units", "degree"), "degree")
        dims = [dim for dim in array.dims if dim not in mapping.source.dims]
        coords = {n: c.variable for n, c in array.coords.items() if c.ndim and {*c.dims} <= {*dims}}
        values = mapping.cropped(array)
        return xr.DataArray(values, coords, (*dims, *mapping.target.dims), attrs=array.attrs)

    def regridded(
        self, maps: GridMaps, fills: Mapping[str, float] = {}
    ) -> tuple[dict[str, xr.DataArray], dict[str, xr.DataArray]]:
        """Return each field on the target; and the flags of those that have gaps or land.

        `fills` are for the gaps of some, in their own units. Other gaps take the nearest value.
        """
        groups: dict[GridMap, dict[str, xr.DataArray]] = {}
        lands = {grid: self.land(grid) for grid in dict.fromkeys(self.grids.values())}
        for name, grid in self.grids.items():
            is_flux = name == "flag" or is_conserved(name, self.arrays[name].attrs.get("units"))
            kind = "runoff" if name in RUNOFF else "flux" if is_flux else "state"
            mapping = maps.get(grid, kind, lands[grid])
            groups.setdefault(mapping, {})[name] = self.cropped(name, mapping)
        maps.check_file()
        fields, flags = dict(self.arrays), {}
        for mapping, arrays in groups.items():
            _one_unit_for_vectors(arrays)
            whole = {
                n: a.fillna(fills[n]).data if n in fills else a.data for n, a in arrays.items()
            }
            for name, values in mapping.regrid(whole).items():
                fields[name] = _like(arrays[name], values)
                if name not in (*RUNOFF, "flag"):
                    flags[name] = _like(arrays[name], mapping.filled(arrays[name].data))
        return fields, flags


def _alike(one: Grid, other: Grid) -> bool:
    return one.dims == other.dims and one.matches(other)


def _like(array: xr.DataArray, values: Any) -> xr.DataArray:
    coords = {name: coordinate.variable for name, coordinate in array.coords.items()}
    return xr.DataArray(values, coords, array.dims, attrs=array.attrs)


def _one_unit_for_vectors(arrays: dict[str, xr.DataArray]) -> None:
    for u, v in VECTORS:
        units = [arrays[name].attrs.get("units") for name in (v, u) if name in arrays]
        if len(units) == 2 and all(units) and units[0] != units[1]:
            arrays[v] = convert(arrays[v], *map(str, units))
