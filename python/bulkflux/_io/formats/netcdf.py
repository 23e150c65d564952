"""Read and write netCDF."""

from math import ceil, prod
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._io.common.libraries import library_errors
from bulkflux._io.common.types import FileInputs, ReadOptions, WriteOptions
from bulkflux._io.formats.cf_dataset import read_dataset
from bulkflux._io.formats.cf_storage import chunked, decode, split_lazy, write_slabs


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    with library_errors(path, "netCDF"):
        _check_size(path)
        dataset = xr.open_dataset(path, engine="netcdf4", decode_cf=False, cache=False)
        for name, variable in dataset.variables.items():
            # netCDF's own fill marks what was never written, even where no attribute says so.
            marked = {"_FillValue", "missing_value"} & variable.attrs.keys()
            if variable.dtype.kind == "f" and not marked and name not in dataset.dims:
                default = netCDF4.default_fillvals[variable.dtype.str[1:]]
                variable.attrs["_FillValue"] = variable.dtype.type(default)
        dataset = chunked(decode(dataset))
    return [read_dataset(str(path), dataset, options)]


def _check_size(path: Path) -> None:
    """Refuse a truncated classic file: the netCDF library would read the lost part as zeros."""

    def padded(size: int) -> int:
        return 4 * ceil(size / 4)

    def header_bytes(name: str, owner: "netCDF4.Dataset | netCDF4.Variable[Any]") -> int:
        values = (owner.getncattr(key) for key in owner.ncattrs())
        sizes = (len(v) if isinstance(v, str) else np.asarray(v).nbytes for v in values)
        keys = sum(12 + padded(len(key)) for key in owner.ncattrs())
        return padded(len(name)) + keys + sum(map(padded, sizes))

    with netCDF4.Dataset(path) as file:
        if not file.data_model.startswith("NETCDF3"):
            return
        least = 32 + header_bytes("", file) + sum(8 + padded(len(dim)) for dim in file.dimensions)
        per_variable = 28 if file.data_model == "NETCDF3_CLASSIC" else 32
        for name, variable in file.variables.items():
            least += per_variable + 4 * variable.ndim + header_bytes(name, variable)
            least += prod(variable.shape) * variable.dtype.itemsize
    if path.stat().st_size < least:
        raise InputError(
            f"{path} is cut short: it has {path.stat().st_size} bytes, and describes {least}. "
            "Fetch it again."
        )


def write(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    eager, lazy = split_lazy(dataset, options.names)
    try:
        eager.to_netcdf(path, engine="netcdf4")
        with netCDF4.Dataset(path, "a") as file:
            for name in lazy:
                _define(file, dataset[name])
            write_slabs(file, dataset, lazy, options.on_slab)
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
