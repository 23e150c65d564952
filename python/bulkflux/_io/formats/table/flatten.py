"""A Dataset as the columns of a table: a row for each point, a batch of rows at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import pyarrow as pa
import xarray as xr

from bulkflux._base.arrays import Array
from bulkflux._io.common.slabs import axes_of, slabs
from bulkflux._io.common.types import WriteOptions

ROWS_AT_ONCE = 2**16


class Batch(NamedTuple):
    labels: dict[str, pa.Array]  # Text, as it came from a table
    values: dict[str, Array]  # The coordinates, then the variables


def column_names(dataset: xr.Dataset, options: WriteOptions) -> list[str]:
    dims, labels = axes_of(dataset), options.labels or {}
    coordinates = [name for name in dataset.coords if dataset[name].ndim and name not in labels]
    coordinates.sort(key=lambda name: dims.index(name) if name in dims else len(dims))
    return [str(n) for n in [*coordinates, *options.names] if set(dataset[n].dims) <= set(dims)]


def batches(dataset: xr.Dataset, options: WriteOptions) -> Iterator[Batch]:
    dims, names, done = axes_of(dataset), column_names(dataset, options), 0
    keys = {str(key): key for key in dataset.variables}
    for _, slab in slabs(dataset, options.on_slab, in_order=True):
        sizes = {dim: slab.sizes[dim] for dim in dims}
        arrays = {name: slab.variables[keys[name]].set_dims(sizes).values.ravel() for name in names}
        length = len(arrays[names[0]])
        for start in range(0, length, ROWS_AT_ONCE):
            stop = min(start + ROWS_AT_ONCE, length)
            labels = {
                n: text[done + start : done + stop] for n, text in (options.labels or {}).items()
            }
            yield Batch(labels, {name: array[start:stop] for name, array in arrays.items()})
        done += length
