"""What netCDF, Zarr and GRIB share in storing a Dataset: decoding, chunks, and writing by slabs."""

import re
from collections.abc import Hashable, Mapping, Sequence
from math import prod
from typing import Any

import xarray as xr

from bulkflux._io.common.slabs import POINTS_IN_A_CHUNK, slabs
from bulkflux._io.common.types import SlabCallback


def decode(dataset: xr.Dataset) -> xr.Dataset:
    """Decode by the CF conventions. Times that cannot be decoded stay as numbers."""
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
            chunks |= _chunk_sizes(array.sizes, stored)
    numbers = {
        name: array.variable.chunk({dim: chunks.get(dim, -1) for dim in array.dims})
        for name, array in dataset.items()
        if array.ndim and array.dtype.kind in "biuf" and len(set(array.dims)) == array.ndim
    }
    return dataset.assign(numbers)


def _chunk_sizes(
    sizes: Mapping[Hashable, int], stored: Mapping[Hashable, int]
) -> dict[Hashable, int]:
    chunks = {dim: min(stored.get(dim, 1), size) for dim, size in sizes.items()}
    for dim in reversed(list(sizes)):
        factor = max(POINTS_IN_A_CHUNK // prod(chunks.values()), 1)
        chunks[dim] = min(chunks[dim] * factor, sizes[dim])
    return chunks


def split_lazy(dataset: xr.Dataset, names: Sequence[Hashable]) -> tuple[xr.Dataset, list[Hashable]]:
    """Return what to write at once, and the names of the lazy variables."""
    lazy = [name for name in names if dataset[name].chunks and dataset[name].dtype.kind in "iuf"]
    eager = dataset.drop_vars([name for name in dataset if name in lazy or name not in names])
    eager = eager.drop_encoding().compute()
    for coordinate in eager.coords.values():
        if coordinate.dims == (coordinate.name,) and coordinate.dtype.kind == "f":
            coordinate.encoding["_FillValue"] = None  # CF allows no gaps in an axis.
    return eager, lazy


def write_slabs(
    store: Any, dataset: xr.Dataset, lazy: list[Hashable], on_slab: SlabCallback
) -> None:
    for region, slab in slabs(dataset, on_slab):
        for name in lazy:
            index = tuple(region.get(dim, slice(None)) for dim in slab[name].dims)
            store[name][index] = slab[name].values
