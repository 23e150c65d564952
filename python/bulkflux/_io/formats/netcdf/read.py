"""Read netCDF, lazily."""

from math import ceil, prod
from pathlib import Path
from typing import Any

import dask.array
import netCDF4
import numpy as np
import xarray as xr
from dask.base import tokenize

from bulkflux._base.errors import InputError
from bulkflux._io.common.libraries import library_errors
from bulkflux._io.common.types import FileInputs, ReadOptions
from bulkflux._io.formats.cf.dataset import read_dataset
from bulkflux._io.formats.cf.storage import common_chunks, decode
from bulkflux._io.formats.netcdf.lock import netcdf_lock
from bulkflux._io.formats.netcdf.open_files import (
    CACHE,
    OpenFile,
    StoredArray,
    open_file,
    row_bytes,
)


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    return [read_dataset(str(path), open_dataset(path), options)]


def open_dataset(path: Path) -> xr.Dataset:
    with library_errors(path, "netCDF"):
        with netcdf_lock():
            file = open_file(path)
            _check_size(path, file.handle())
            stored = _as_stored(file)
        return decode(stored)


def _as_stored(file: OpenFile) -> xr.Dataset:
    """Axes, single values and text are read now, and the other numbers when they are needed."""
    handle = file.handle()
    lazy = {
        name: variable
        for name, variable in handle.variables.items()
        if np.dtype(variable.dtype).kind in "biuf"
        and not isinstance(variable.datatype, netCDF4.VLType)
        and variable.size
        and variable.dimensions not in ((), (name,))
    }
    chunks = common_chunks(
        (_sizes(variable), _stored_chunks(variable)) for variable in lazy.values()
    )
    variables = {}
    for name, variable in handle.variables.items():
        dims = variable.dimensions
        if len(set(dims)) < len(dims) or isinstance(variable.datatype, netCDF4.CompoundType):
            continue
        attrs, encoding = _attrs(variable), dict[str, Any](source=str(file.path))
        if name in lazy:
            # Reals are blanked in place as they are read, where xarray would copy them.
            if variable.dtype.kind == "f" and isinstance(attrs["_FillValue"], np.floating):
                encoding["_FillValue"] = attrs.pop("_FillValue")
            stored = StoredArray(file, variable, encoding.get("_FillValue"))
            values = dask.array.from_array(
                stored,
                tuple(chunks.get(dim, -1) for dim in dims),
                f"{name}-{tokenize(file.identity, chunks)}",
                fancy=False,
                meta=np.empty((0,) * len(dims), stored.dtype),
            )
        else:
            values = np.asarray(variable[...])
            values = values.astype(values.dtype.newbyteorder("="))
        variables[name] = xr.Variable(dims, values, attrs, encoding)
    return xr.Dataset(variables, attrs={key: handle.getncattr(key) for key in handle.ncattrs()})


def _sizes(variable: Any) -> dict[str, int]:
    return dict(zip(variable.dimensions, variable.shape, strict=True))


def _stored_chunks(variable: Any) -> dict[str, int]:
    """Those that stay in the cache may be read in parts."""
    sizes = variable.chunking()
    if not isinstance(sizes, list) or (sizes[0] > 1 and row_bytes(variable) <= CACHE):
        return {}
    return dict(zip(variable.dimensions, sizes, strict=True))


def _attrs(variable: Any) -> dict[str, Any]:
    """netCDF's own fill marks what was never written, even where no attribute says so."""
    attrs = {key: variable.getncattr(key) for key in variable.ncattrs()}
    dtype = np.dtype(variable.dtype)
    is_packed = {"scale_factor", "add_offset"} & attrs.keys() and "_Unsigned" not in attrs
    can_hold_fill = dtype.kind == "f" or (is_packed and dtype.kind in "iu" and dtype.itemsize > 1)
    if can_hold_fill and variable.dimensions != (variable.name,):
        attrs.setdefault("_FillValue", dtype.type(netCDF4.default_fillvals[dtype.str[1:]]))
    return attrs


def _check_size(path: Path, file: netCDF4.Dataset) -> None:
    """Refuse a truncated classic file: the netCDF library would read the lost part as zeros."""

    def padded(size: int) -> int:
        return 4 * ceil(size / 4)

    def header_bytes(name: str, owner: "netCDF4.Dataset | netCDF4.Variable[Any]") -> int:
        values = (owner.getncattr(key) for key in owner.ncattrs())
        sizes = (len(v) if isinstance(v, str) else np.asarray(v).nbytes for v in values)
        keys = sum(12 + padded(len(key)) for key in owner.ncattrs())
        return padded(len(name)) + keys + sum(map(padded, sizes))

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
