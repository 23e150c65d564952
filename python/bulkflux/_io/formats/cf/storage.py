"""What netCDF, Zarr and GRIB share in storing a Dataset: decoding, chunks, and writing by slabs."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from math import prod
from typing import Any

import xarray as xr

from bulkflux._base.arrays import Array
from bulkflux._io.common.slabs import POINTS_IN_A_CHUNK, slabs
from bulkflux._io.common.types import SlabCallback
from bulkflux._io.formats.cf.output import with_bounds

Sizes = Mapping[Any, int]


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
    chunks = common_chunks(
        (array.sizes, array.encoding.get("preferred_chunks") or {}) for array in dataset.values()
    )
    numbers = {
        name: array.variable.chunk({dim: chunks.get(dim, -1) for dim in array.dims})
        for name, array in dataset.items()
        if array.ndim
        and not array.chunks
        and array.dtype.kind in "biuf"
        and len(set(array.dims)) == array.ndim
    }
    return dataset.assign(numbers)


def common_chunks(layouts: Iterable[tuple[Sizes, Sizes]]) -> dict[Hashable, int]:
    """Return a chunk's length along each axis, from each variable's sizes and stored chunks."""
    chunks: dict[Hashable, int] = {}
    for sizes, stored in sorted(layouts, key=lambda layout: -prod(layout[0].values())):
        if prod(sizes.values()) and not chunks.keys() & sizes.keys():
            chunks |= _chunk_sizes(sizes, stored)
    return chunks


def _chunk_sizes(sizes: Sizes, stored: Sizes) -> dict[Hashable, int]:
    chunks = {dim: min(stored.get(dim, 1), size) for dim, size in sizes.items()}
    for dim in reversed(list(sizes)):
        factor = max(POINTS_IN_A_CHUNK // prod(chunks.values()), 1)
        chunks[dim] = min(chunks[dim] * factor, sizes[dim])
    return chunks


def split_lazy(dataset: xr.Dataset, names: Sequence[Hashable]) -> tuple[xr.Dataset, list[Hashable]]:
    """Return what to write at once, and the names of the lazy variables."""
    lazy = [name for name in names if dataset[name].chunks and dataset[name].dtype.kind in "iuf"]
    kept = {*names, *(dataset[name].attrs.get("grid_mapping") for name in names)} - set(lazy)
    eager = dataset.drop_vars([name for name in dataset if name not in kept])
    return with_bounds(eager).compute(), lazy


def write_slabs(
    put: Callable[[Hashable, tuple[slice, ...], Array], None],
    dataset: xr.Dataset,
    lazy: list[Hashable],
    on_slab: SlabCallback,
) -> None:
    mappings = {array.attrs.get("grid_mapping") for array in dataset.values()} & set(dataset)
    for region, slab in slabs(dataset.drop_vars(mappings), on_slab):
        for name in lazy:
            index = tuple(region.get(dim, slice(None)) for dim in slab[name].dims)
            put(name, index, slab[name].values)
