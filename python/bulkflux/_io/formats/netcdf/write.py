"""Write netCDF 4, a slab at a time."""

from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr
from xarray.backends import NetCDF4DataStore

from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._io.common.types import WriteOptions
from bulkflux._io.formats.cf.output import for_cf
from bulkflux._io.formats.cf.storage import split_lazy, write_slabs
from bulkflux._io.formats.netcdf.lock import netcdf_lock

_COMPRESSION = {"zlib": True, "complevel": 1, "shuffle": True}


def write(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    dataset = for_cf(dataset, options.names)
    eager, lazy = split_lazy(dataset, options.names)
    compression = _COMPRESSION if options.compress else {}
    for variable in eager.variables.values():
        if variable.ndim and variable.size and variable.dtype.kind in "biufM":
            variable.encoding |= compression
    with netcdf_lock():
        file = netCDF4.Dataset(path, "w")

    def put(name: Hashable, index: tuple[slice, ...], values: Array) -> None:
        with netcdf_lock():
            file[str(name)][index] = values

    try:
        try:
            with netcdf_lock():
                eager.dump_to_store(NetCDF4DataStore(file, lock=False))
                for name in lazy:
                    _define(file, dataset[name], compression)
            write_slabs(put, dataset, lazy, options.on_slab)
        finally:
            with netcdf_lock():
                file.close()
    except RuntimeError as error:
        raise InputError(f"{path.name} could not be written ({error}). Is the disk full?") from None


def _define(file: Any, array: xr.DataArray, compression: Mapping[str, Any]) -> None:
    for dim, size in array.sizes.items():
        if dim not in file.dimensions:
            file.createDimension(dim, size)
    fill = np.nan if array.dtype.kind == "f" else False
    # Each slab then fills whole chunks, which are compressed once and need no cache.
    layout = (
        {"chunksizes": array.data.chunksize, "chunk_cache": 1} if compression and array.size else {}
    )
    variable = file.createVariable(
        array.name, array.dtype, array.dims, fill_value=fill, **layout, **compression
    )
    variable.setncatts(array.attrs)
    if auxiliary := [str(name) for name in array.coords if name not in array.dims]:
        variable.setncattr("coordinates", " ".join(auxiliary))
        if "coordinates" in file.ncattrs():  # xarray lists there those that no variable names.
            file.delncattr("coordinates")
    variable.set_auto_maskandscale(False)
