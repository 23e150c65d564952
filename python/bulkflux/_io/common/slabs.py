"""Work through a Dataset a slab at a time, so that lazy data of any size fits in memory."""

import sys
from collections.abc import Hashable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from math import prod

import numpy as np
import xarray as xr

from bulkflux._base.arrays import pieces
from bulkflux._base.errors import InputError
from bulkflux._io.common.types import SlabCallback

POINTS_IN_A_CHUNK = 2**20
POINTS_IN_A_SLAB = 2**22
_BYTES_IN_A_SLAB = 2**27
_SLABS_IN_A_GRAPH = 32

Region = dict[Hashable, slice]


def axes_of(dataset: xr.Dataset) -> list[Hashable]:
    """Return the variables' axes, in the order of the one that has most."""
    arrays = sorted(dataset.values(), key=lambda array: -array.ndim)
    return list(dict.fromkeys(dim for array in arrays for dim in array.dims))


def compute_dataset(dataset: xr.Dataset, **how: str) -> xr.Dataset:
    try:
        return dataset.compute(**how)
    except InputError:
        raise
    except (RuntimeError, OSError, ValueError, EOFError) as error:
        raise InputError(
            f"An input could not be read to its end ({error}). If it is damaged, fetch it again."
        ) from error


def slabs(
    dataset: xr.Dataset,
    on_slab: SlabCallback,
    *,
    in_order: bool = False,
    only_along: Sequence[Hashable] | None = None,
) -> Iterator[tuple[Region, xr.Dataset]]:
    """Yield slabs of whole chunks; or, if `in_order`, runs of points in the order of `axes_of`."""
    dims = [dim for dim in axes_of(dataset) if only_along is None or dim in only_along]
    sizes = {dim: dataset.sizes[dim] for dim in axes_of(dataset)}
    if not prod(sizes.values()):
        return
    chunks = dataset.unify_chunks().chunks
    chunk_sizes = {dim: chunks.get(dim, (sizes[dim],)) for dim in dims}
    largest = prod(max(chunk_sizes.get(dim, (size,))) for dim, size in sizes.items())
    edges: dict[Hashable, Sequence[int]]
    if in_order:
        edges = {dim: range(sizes[dim] + 1) for dim in dims}
        limit = POINTS_IN_A_SLAB if chunks and len(dims) > 1 else POINTS_IN_A_CHUNK // 4
    else:
        edges = {dim: np.cumsum([0, *chunk_sizes[dim]]).tolist() for dim in dims}
        point_bytes = sum(array.dtype.itemsize for array in dataset.values())
        points = min(POINTS_IN_A_SLAB, _BYTES_IN_A_SLAB // max(point_bytes, 1))
        limit = max(points // largest, _cluster_threads())
    counts = tuple(len(edges[dim]) - 1 for dim in dims)
    indexes = (index for _, index in pieces(counts, limit)) if counts else [()]
    regions = []
    for index in indexes:
        region: Region = {}
        for dim, at in zip(dims, index, strict=False):
            first, end = (at, at + 1) if isinstance(at, int) else (at.start, at.stop)
            end = min(end, len(edges[dim]) - 1)
            region[dim] = slice(int(edges[dim][first]), int(edges[dim][end]))
        regions.append(region)
    for region, slab in zip(regions, _computed(_parts(dataset, regions)), strict=True):
        on_slab(slab)
        yield region, slab


def _computed(parts: Iterator[xr.Dataset]) -> Iterator[xr.Dataset]:
    """Each slab is computed while the one before it is being written."""
    slab = compute_dataset(next(parts))
    with ThreadPoolExecutor(1) as ahead:
        for part in parts:
            following = ahead.submit(compute_dataset, part)
            yield slab
            slab = following.result()
    yield slab


def _parts(dataset: xr.Dataset, regions: list[Region]) -> Iterator[xr.Dataset]:
    """Yield each region with only its own tasks, or dask would make all the others' each time.

    Finding those takes time in proportion to the whole Dataset, so it is done for many at once.
    """
    if dataset.__dask_graph__() is None:
        yield from map(dataset.isel, regions)
        return
    from dask.core import flatten
    from dask.highlevelgraph import HighLevelGraph

    for first in range(0, len(regions), _SLABS_IN_A_GRAPH):
        parts = [dataset.isel(region) for region in regions[first : first + _SLABS_IN_A_GRAPH]]
        graph = HighLevelGraph.merge(*(part.__dask_graph__() for part in parts))
        tasks = dict(graph.cull({*flatten([part.__dask_keys__() for part in parts])}))
        for part in parts:
            rebuild, arguments = part.__dask_postpersist__()
            yield rebuild(tasks, *arguments)


def _cluster_threads() -> int:
    """Return how many chunks keep a dask cluster busy; 1 without one."""
    if distributed := sys.modules.get("distributed"):
        with suppress(ValueError):
            return max(sum(distributed.get_client().nthreads().values()), 1)
    return 1
