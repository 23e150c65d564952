"""Do the work of `bulkflux.regrid`."""

import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._containers.unwrap import SOURCES
from bulkflux._forcing.space.grid import grid_of, in_one_piece
from bulkflux._forcing.space.regrid import GridMaps, without_land
from bulkflux._forcing.space.sources import SourceGrids


def regrid_dataset(data: xr.Dataset, maps: GridMaps, how: str) -> xr.Dataset:
    data = in_one_piece(data)
    source = grid_of(data)
    if source is None:
        raise InputError(
            "The data have no grid: two axes with longitudes and latitudes as coordinates. They "
            "must be called lon and lat, or have the units degrees_east and degrees_north."
        )
    on_grid = {*source.dims}
    others = {str(n): a for n, a in data.items() if on_grid <= {*a.dims} and a.dtype.kind in "biuf"}
    arrays = {name: array for name, array in others.items() if name != "mask"}
    fields, filled = SourceGrids(arrays, others, maps.target).regridded(maps)
    variables = {name: a.variable for name, a in data.items() if on_grid.isdisjoint(a.dims)}
    for name, array in fields.items():
        variable = array.variable
        if name == "flag" and array.dtype.kind == "u":
            for flags in [f.variable for f in filled.values() if {*f.dims} <= {*variable.dims}]:
                variable = variable | flags
        variables[name] = without_land(name, variable, maps.target)
        variables[name].attrs = {
            k: v for k, v in array.attrs.items() if k not in ("grid_mapping", "coordinates")
        }
        variables[name].encoding = {k: v for k, v in data[name].encoding.items() if k == SOURCES}
    coords = {
        n: c.variable
        for n, c in data.coords.items()
        if on_grid.isdisjoint(c.dims) and "grid_mapping_name" not in c.attrs
    }
    return xr.Dataset(variables, coords | maps.target.coords, data.attrs | {"regridding": how})
