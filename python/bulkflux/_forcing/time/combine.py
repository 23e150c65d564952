"""Make new records as weighted sums of old ones, lazily."""

from collections.abc import Sequence
from itertools import pairwise
from operator import getitem
from typing import Any

import dask.array
import numpy as np
from dask.base import tokenize
from dask.highlevelgraph import HighLevelGraph
from scipy.sparse import csr_array

from bulkflux._base.arrays import Array


def combine(values: Any, weights: csr_array, chunks: tuple[int, ...]) -> Any:
    """Return a record for each row of weights, in chunks of those lengths. Time is the first axis.

    Flags are joined bit by bit. A sum takes its records in a fixed order, one chunk after another,
    so its bits do not depend on the scheduler, nor its memory on its length.
    """
    return combine_together([values], weights, chunks)[0]


def combine_together(
    fields: Sequence[Any], weights: csr_array, chunks: tuple[int, ...]
) -> list[Any]:
    """Fields with the same chunks advance together, so that none waits in memory for another."""
    fields = [dask.array.asarray(field) for field in fields]
    fields = [field.rechunk(dict.fromkeys(range(1, field.ndim), -1)) for field in fields]
    parts = (weights.data, weights.indices, weights.indptr, chunks)
    name = f"sums-{tokenize([field.name for field in fields], *parts)}"
    edges, rest = np.cumsum([0, *fields[0].chunks[0]]), (0,) * (fields[0].ndim - 1)
    tasks: dict[Any, Any] = {}
    for block, (first, end) in enumerate(pairwise(np.cumsum([0, *chunks]))):
        span = slice(weights.indptr[first], weights.indptr[end])
        rows = np.repeat(np.arange(end - first), np.diff(weights.indptr[first : end + 1]))
        columns, shares = weights.indices[span], weights.data[span]
        owners = np.searchsorted(edges, columns, "right") - 1
        sources, totals = np.unique(owners).tolist() or [0], None
        for source in sources:
            own = owners == source
            part = _Part(end - first, rows[own], columns[own] - edges[source], shares[own])
            key = (name, block) if source == sources[-1] else (f"part-{name}", block, source)
            tasks[key], totals = (part, totals, *((f.name, source, *rest) for f in fields)), key
    results = []
    for position, field in enumerate(fields):
        own_name = f"combine-{position}-{name}"
        picks: dict[Any, Any] = {
            (own_name, k, *rest): (getitem, (name, k), position) for k in range(len(chunks))
        }
        graph = HighLevelGraph.from_collections(name, tasks, fields)
        graph = HighLevelGraph(
            {**graph.layers, own_name: picks}, {**graph.dependencies, own_name: {name}}
        )
        meta = np.empty((0,) * field.ndim, np.uint8 if field.dtype == np.uint8 else np.float64)
        results.append(dask.array.Array(graph, own_name, (chunks, *field.chunks[1:]), meta=meta))
    return results


class _Part:
    """What one chunk of old records adds to one of new."""

    def __init__(self, count: int, rows: Array, columns: Array, shares: Array) -> None:
        self.count, self.rows, self.columns, self.shares = int(count), rows, columns, shares

    def __call__(self, totals: list[Array] | None, *fields: Array) -> list[Array]:
        return [self._add(field, totals[k] if totals else None) for k, field in enumerate(fields)]

    def _add(self, records: Array, total: Array | None) -> Array:
        shape = (self.count, *records.shape[1:])
        if records.dtype == np.uint8:
            flags = np.zeros(shape, np.uint8) if total is None else total.copy()
            if records.any():
                rows, firsts = np.unique(self.rows, return_index=True)
                flags[rows] |= np.bitwise_or.reduceat(records[self.columns], firsts, axis=0)
            return flags
        used, columns = np.unique(self.columns, return_inverse=True)
        weights = csr_array((self.shares, (self.rows, columns)), (self.count, len(used)))
        chosen = records if len(used) == len(records) else records[used]
        result = (weights @ chosen.reshape(len(used), records[0].size)).reshape(shape)
        if total is not None:
            result += total
        return result


def even_chunks(count: int, length: int) -> tuple[int, ...]:
    return tuple(min(length, count - first) for first in range(0, count, length))
