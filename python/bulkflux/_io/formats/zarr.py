"""Read and write Zarr."""

import warnings
from pathlib import Path

import dask.array
import xarray as xr
import zarr

from bulkflux._io.common.libraries import library_errors
from bulkflux._io.common.types import FileInputs, ReadOptions, WriteOptions
from bulkflux._io.formats.cf_dataset import read_dataset
from bulkflux._io.formats.cf_storage import chunked, decode, split_lazy, write_slabs


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    with library_errors(path, "Zarr"):
        stored = xr.open_dataset(path, engine="zarr", decode_cf=False, cache=False)
        dataset = chunked(decode(stored))
    return [read_dataset(str(path), dataset, options)]


def write(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    eager, lazy = split_lazy(dataset, options.names)
    for name in lazy:
        array = dataset[name]
        empty = dask.array.empty(array.shape, dtype=array.dtype, chunks=array.data.chunksize)
        eager[name] = (array.dims, empty, array.attrs)
    with warnings.catch_warnings(action="ignore"):
        eager.to_zarr(path, mode="w-", compute=False, zarr_format=2)  # Which every reader opens
    write_slabs(zarr.open_group(str(path), mode="r+"), dataset, lazy, options.on_slab)
