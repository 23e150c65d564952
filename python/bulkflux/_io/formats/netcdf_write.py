"""Write CF netCDF and Zarr: first all that is in memory, then the lazy variables slab by slab."""

import warnings
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import dask.array
import netCDF4
import numpy as np
import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._io.common.slabs import SlabCallback, slabs
from bulkflux._io.common.types import extra


def _split(dataset: xr.Dataset, names: list[Hashable]) -> tuple[xr.Dataset, list[Hashable]]:
    """Return what to write at once, and the names of the rest."""
    lazy = [name for name in names if dataset[name].chunks and dataset[name].dtype.kind in "iuf"]
    rest = dataset.drop_vars([name for name in dataset if name in lazy or name not in names])
    rest = rest.drop_encoding().compute()
    for coordinate in rest.coords.values():
        if coordinate.dims == (coordinate.name,) and coordinate.dtype.kind == "f":
            coordinate.encoding["_FillValue"] = None  # CF allows no gaps in an axis.
    return rest, lazy


def _fill(store: Any, dataset: xr.Dataset, lazy: list[Hashable], on_slab: SlabCallback) -> None:
    for region, slab in slabs(dataset, on_slab):
        for name in lazy:
            index = tuple(region.get(dim, slice(None)) for dim in slab[name].dims)
            store[name][index] = slab[name].values


def write_netcdf(
    dataset: xr.Dataset, path: Path, names: list[Hashable], on_slab: SlabCallback
) -> None:
    rest, lazy = _split(dataset, names)
    try:
        rest.to_netcdf(path, engine="netcdf4")
        with netCDF4.Dataset(path, "a") as file:
            for name in lazy:
                _define(file, dataset[name])
            _fill(file, dataset, lazy, on_slab)
    except RuntimeError as error:
        raise InputError(f"{path.name} could not be written ({error}). Is the disk full?") from None


def _define(file: Any, array: xr.DataArray) -> None:
    for dim, size in array.sizes.items():
        if dim not in file.dimensions:
            file.createDimension(dim, size)
    fill = np.nan if array.dtype.kind == "f" else False
    variable = file.createVariable(array.name, array.dtype, array.dims, fill_value=fill)
    variable.setncatts(array.attrs)
    if auxiliary := [str(name) for name in array.coords if name not in array.dims]:
        variable.setncattr("coordinates", " ".join(auxiliary))
    variable.set_auto_maskandscale(False)


def write_zarr(
    dataset: xr.Dataset, path: Path, names: list[Hashable], on_slab: SlabCallback
) -> None:
    zarr = extra("zarr", "zarr", f"Writing {path.name}")
    rest, lazy = _split(dataset, names)
    for name in lazy:
        array = dataset[name]
        empty = dask.array.empty(array.shape, dtype=array.dtype, chunks=array.data.chunksize)
        rest[name] = (array.dims, empty, array.attrs)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        rest.to_zarr(path, mode="w-", compute=False, zarr_format=2)  # Which every reader opens
    _fill(zarr.open_group(str(path), mode="r+"), dataset, lazy, on_slab)
