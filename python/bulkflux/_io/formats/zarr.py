"""Read and write Zarr."""

from collections.abc import Hashable
from pathlib import Path
from typing import Any

import dask.array
import xarray as xr
import zarr

from bulkflux._base.arrays import Array
from bulkflux._io.common.libraries import library_errors, without_library_warnings
from bulkflux._io.common.types import FileInputs, ReadOptions, WriteOptions
from bulkflux._io.formats.cf.dataset import read_dataset
from bulkflux._io.formats.cf.output import for_cf
from bulkflux._io.formats.cf.storage import chunked, decode, split_lazy, write_slabs


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    with library_errors(path, "Zarr"):
        stored = xr.open_dataset(path, engine="zarr", decode_cf=False, cache=False)
        dataset = chunked(decode(stored))
    return [read_dataset(str(path), dataset, options)]


def write(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    dataset = for_cf(dataset, options.names)
    eager, lazy = split_lazy(dataset, options.names)
    for name in lazy:
        array = dataset[name]
        empty = dask.array.empty(array.shape, dtype=array.dtype, chunks=array.data.chunksize)
        eager[name] = (array.dims, empty, array.attrs)
    with without_library_warnings():
        eager.to_zarr(path, mode="w-", compute=False, zarr_format=2)  # Which every reader opens
    group: Any = zarr.open_group(str(path), mode="r+")

    def put(name: Hashable, index: tuple[slice, ...], values: Array) -> None:
        group[name][index] = values

    write_slabs(put, dataset, lazy, options.on_slab)
