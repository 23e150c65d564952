"""Open netCDF and Zarr lazily, decoding what real files hold."""

import re
from collections.abc import Hashable, Mapping
from math import prod
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._io.common.slabs import POINTS_IN_A_CHUNK
from bulkflux._io.common.types import extra, library_errors


def open_netcdf(path: Path) -> xr.Dataset:
    with library_errors(path, "netCDF"):
        _check_whole(path)
        dataset = xr.open_dataset(path, engine="netcdf4", decode_cf=False, cache=False)
        for name, variable in dataset.variables.items():
            # netCDF's own fill marks what was never written, even where no attribute says so.
            marked = {"_FillValue", "missing_value"} & variable.attrs.keys()
            if variable.dtype.kind == "f" and not marked and name not in dataset.dims:
                default = netCDF4.default_fillvals[variable.dtype.str[1:]]
                variable.attrs["_FillValue"] = variable.dtype.type(default)
        return chunked(_decoded(dataset))


def open_zarr(path: Path) -> xr.Dataset:
    extra("zarr", "zarr", f"Reading {path}")
    with library_errors(path, "Zarr"):
        return chunked(_decoded(xr.open_dataset(path, engine="zarr", decode_cf=False, cache=False)))


def _check_whole(path: Path) -> None:
    """The netCDF library reads what a classic file has lost as zeros, so compare its size with the
    least that its header implies."""

    def padded(size: int) -> int:
        return -(-size // 4) * 4

    def described(name: str, owner: Any) -> int:
        values = (owner.getncattr(key) for key in owner.ncattrs())
        sizes = (len(v) if isinstance(v, str) else np.asarray(v).nbytes for v in values)
        keys = sum(12 + padded(len(key)) for key in owner.ncattrs())
        return padded(len(name)) + keys + sum(map(padded, sizes))

    with netCDF4.Dataset(path) as file:
        if not file.data_model.startswith("NETCDF3"):
            return
        least = 32 + described("", file) + sum(8 + padded(len(dim)) for dim in file.dimensions)
        for name, variable in file.variables.items():
            least += (
                (28 if file.data_model == "NETCDF3_CLASSIC" else 32)
                + 4 * variable.ndim
                + described(name, variable)
            )
            least += prod(variable.shape) * variable.dtype.itemsize
    if path.stat().st_size < least:
        raise InputError(
            f"{path} is cut short: it has {path.stat().st_size} bytes, and describes {least}. "
            "Fetch it again."
        )


def _decoded(dataset: xr.Dataset) -> xr.Dataset:
    for variable in dataset.variables.values():
        unit = variable.attrs.get("units")
        if not isinstance(unit, str) or " since " not in unit:
            continue
        if re.search(r"since +0{1,4}-", unit):  # Climatologies sit in a year 0.
            variable.attrs.setdefault("calendar", "proleptic_gregorian")
        try:
            xr.decode_cf(xr.Dataset({"time": variable}), decode_timedelta=False)
        except (ValueError, OverflowError):
            variable.attrs["original_units"] = variable.attrs.pop("units")
    return xr.decode_cf(dataset, decode_timedelta=False)


def chunked(dataset: xr.Dataset) -> xr.Dataset:
    """Make the variables lazy, in chunks of about a million points that split no stored chunk."""
    chunks: dict[Hashable, int] = {}
    for array in sorted(dataset.values(), key=lambda array: -array.size):
        stored = array.encoding.get("preferred_chunks") or {}
        if array.size and not chunks.keys() & set(array.dims):
            chunks |= _grown(array.sizes, stored)
    numbers = {
        name: array.variable.chunk({dim: chunks.get(dim, -1) for dim in array.dims})
        for name, array in dataset.items()
        if array.ndim and array.dtype.kind in "biuf" and len(set(array.dims)) == array.ndim
    }
    return dataset.assign(numbers)


def _grown(sizes: Mapping[Hashable, int], stored: Mapping[Hashable, int]) -> dict[Hashable, int]:
    chunks = {dim: min(stored.get(dim, 1), size) for dim, size in sizes.items()}
    for dim in reversed(list(sizes)):
        factor = max(POINTS_IN_A_CHUNK // prod(chunks.values()), 1)
        chunks[dim] = min(chunks[dim] * factor, sizes[dim])
    return chunks
