"""Apply weights to records, after spreading the sea's values over the land and the gaps."""

from collections.abc import Callable
from typing import Any

import dask.array
import numpy as np
from dask.base import tokenize
from dask.delayed import delayed
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from bulkflux._base.arrays import Array
from bulkflux._engine.flags import Flag

LOST = int(Flag.MISSING | Flag.INVALID)
_MASKS_KEPT = 16


class Regridder:
    """`points` and `land` are those of the source, flat. Without weights it only spreads."""

    def __init__(
        self,
        weights: csr_array | None,
        points: Array,
        land: Array | None,
        shape: tuple[int, ...],
        spreads: bool = True,
    ) -> None:
        self.weights, self.points, self.land, self.shape = weights, points, land, shape
        self.spreads = spreads  # If not, a missing value counts as zero.
        self._known: dict[bytes, tuple[Array | None, Array]] = {}
        self._single: csr_array | None = None  # The weights for a result in single precision
        self._delayed: Any = None

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_known": {}, "_single": None, "_delayed": None}

    def _weighted(self, values: Array) -> Array:
        if self.weights is None:
            return values
        if values.dtype != np.float32:
            return self.weights @ values
        if self._single is None:
            self._single = self.weights.astype(np.float32)
        return self._single @ values

    def _spreading(self, missing: Array) -> tuple[Array | None, Array]:
        """Return the nearest cell that has a value, and which targets have no value near them."""
        missing = missing if self.land is None else missing | self.land
        key = np.packbits(missing).tobytes()
        found = self._known.get(key)
        if found is None:
            nearest = None
            if missing.any() and not missing.all():
                nearest, (valid,) = np.arange(len(missing)), np.nonzero(~missing)
                tree = KDTree(self.points[valid], balanced_tree=False, compact_nodes=False)
                nearest[missing] = valid[tree.query(self.points[missing])[1]]
            found = nearest, self._weighted((~missing).astype(float)) <= 0
            if len(self._known) >= _MASKS_KEPT:
                self._known = {}
            self._known[key] = found
        return found

    def values(self, record: Array) -> Array:
        if not self.spreads:
            return self._weighted(np.nan_to_num(record))
        nearest, far = self._spreading(np.isnan(record))
        if nearest is None and far.all():
            return np.full(len(far), np.nan)
        return self._weighted(record if nearest is None else record[nearest])

    def filled(self, record: Array) -> Array:
        """Return the flag of the targets whose neighbours in the source all lack a value."""
        return self._spreading(np.isnan(record))[1] * np.uint8(Flag.FILLED)

    def flags(self, record: Array) -> Array:
        """A target has the bits of the values that made it; and FILLED if one was impossible."""
        lost = record & LOST > 0
        nearest, far = self._spreading(lost)
        if nearest is None and far.all():
            return np.full(len(far), np.bitwise_or.reduce(record) & LOST or Flag.MISSING, np.uint8)
        invalid = record & int(Flag.INVALID) > 0
        bits = (record if nearest is None else record[nearest]) | invalid * np.uint8(Flag.FILLED)
        result, present = far * np.uint8(Flag.FILLED), np.bitwise_or.reduce(bits)
        for bit in [np.uint8(bit) for bit in Flag if present & int(bit)]:
            result |= (self._weighted((bits & bit).astype(np.float32)) > 0) * bit
        return result

    def apply(self, method: Callable[..., Array], values: Any, dtype: Any) -> Any:
        """Apply `values`, `filled` or `flags` to each record. The grid is the last two axes."""
        if not isinstance(values, dask.array.Array):
            return _each_record(np.asarray(values), self, method, dtype)
        if self._delayed is None:  # One copy in the graph serves every task.
            weights = () if self.weights is None else (self.weights.data, self.weights.indices)
            token = tokenize(*weights, self.points, self.land, self.shape, self.spreads)
            self._delayed = delayed(self, name=f"weights-{token}", traverse=False)
        values = values.rechunk({values.ndim - 2: -1, values.ndim - 1: -1})
        return values.map_blocks(
            _each_record,
            self._delayed,
            method,
            np.dtype(dtype),
            chunks=(*values.chunks[:-2], *((size,) for size in self.shape)),
            meta=np.empty((0,) * values.ndim, dtype),
        )


def _each_record(
    block: Array, regridder: Regridder, method: Callable[..., Array], dtype: Any
) -> Array:
    result = np.empty((*block.shape[:-2], *regridder.shape), dtype)
    block = block if result.dtype == np.uint8 else block.astype(dtype, copy=False)
    for index in np.ndindex(block.shape[:-2]):
        result[index] = method(regridder, block[index].ravel()).reshape(regridder.shape)
    return result
