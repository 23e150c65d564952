"""Write netCDF 4: define the file, and then fill its large variables a slab at a time."""

from collections.abc import Collection, Hashable, Mapping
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
from bulkflux._io.formats.netcdf.fill import COMPRESSION, Filler
from bulkflux._io.formats.netcdf.lock import netcdf_lock

_MOST_BYTES_AT_ONCE = 2**20  # More is worth the time that a Filler takes to start.


def write(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    dataset = for_cf(dataset, options.names)
    eager, lazy = split_lazy(dataset, options.names)
    compression = COMPRESSION if options.compress else {}
    for variable in eager.variables.values():
        if variable.ndim and variable.size and variable.dtype.kind in "biufM":
            variable.encoding |= compression
    if lazy and compression:
        dataset = _in_equal_chunks(dataset)
    large = _LargeValues(options.names if compression else ())
    try:
        with netcdf_lock(), netCDF4.Dataset(path, "w") as file:
            eager.dump_to_store(NetCDF4DataStore(file, lock=False), writer=large)
            if not compression:  # HDF5 would first write each whole variable as missing.
                file.set_fill_off()
            for name in lazy:
                _define(file, dataset[name], compression)
        with Filler(path) as filler:
            for name, values in large.items():
                filler.put(name, (slice(None),) * values.ndim, values)
            write_slabs(filler.put, dataset, lazy, options.on_slab)
    except RuntimeError as error:
        raise InputError(f"{path.name} could not be written ({error}). Is the disk full?") from None


class _LargeValues(dict[Hashable, Array]):
    """A writer for xarray that keeps back the encoded numbers of some variables, if large."""

    def __init__(self, names: Collection[Hashable]) -> None:
        self.names = names

    def add(self, values: Array, target: Any) -> None:
        is_large = values.dtype.kind in "iuf" and values.nbytes > _MOST_BYTES_AT_ONCE
        if is_large and target.variable_name in self.names:
            self[target.variable_name] = values
        else:
            target[...] = values


def _in_equal_chunks(dataset: xr.Dataset) -> xr.Dataset:
    """Cut the lazy variables as HDF5 does, so that each slab fills whole chunks of the file."""
    lengths = {dim: max(sizes) for dim, sizes in dataset.unify_chunks().chunks.items()}
    recut = {
        name: variable.chunk({dim: lengths[dim] for dim in variable.dims})
        for name, variable in dataset.variables.items()
        if variable.chunks and variable.size
    }
    return dataset.assign(recut)


def _define(file: Any, array: xr.DataArray, compression: Mapping[str, Any]) -> None:
    for dim, size in array.sizes.items():
        if dim not in file.dimensions:
            file.createDimension(dim, size)
    fill = np.nan if array.dtype.kind == "f" else False
    layout = {"chunksizes": array.data.chunksize} if compression and array.size else {}
    variable = file.createVariable(
        array.name, array.dtype, array.dims, fill_value=fill, **layout, **compression
    )
    variable.setncatts(array.attrs)
    if auxiliary := [str(name) for name in array.coords if name not in array.dims]:
        variable.setncattr("coordinates", " ".join(auxiliary))
        if "coordinates" in file.ncattrs():  # xarray lists there those that no variable names.
            file.delncattr("coordinates")
