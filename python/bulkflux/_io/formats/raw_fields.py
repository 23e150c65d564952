"""One variable's fields in raw binary files, read lazily and checked as they are read."""

from bisect import bisect_right
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import dask.array
import numpy as np
from dask.base import tokenize

from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._engine import kernel
from bulkflux._io.common.slabs import POINTS_IN_A_CHUNK

ByteOrder = Literal["big", "little"]
MARKER = 4  # Bytes on either side of a sequential record


@dataclass(frozen=True)
class RawFields:
    """An array of (time, y, x) that stays on disk until it is indexed."""

    paths: tuple[Path, ...]
    first_times: tuple[int, ...]  # Of each file
    shape: tuple[int, int, int]
    stored: np.dtype[Any]
    offset: int  # Bytes before the first field of a file
    stride: int  # Bytes from one time to the next
    missing: float | None = None
    tolerance: float = 1e-6  # Relative; the mark may have passed through single precision.
    finite_only: bool = False  # Whether infinities are missing too
    counts: tuple[int, ...] = ()  # Of the times in each file, if some times are in none
    ndim = 3

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.stored.newbyteorder("=")

    def raw(self, time: int) -> Array:
        file = bisect_right(self.first_times, time) - 1
        size = self.shape[1] * self.shape[2]
        within = time - self.first_times[file]
        if self.counts and not 0 <= within < self.counts[file]:
            return np.full(size, np.nan, self.stored)
        offset = self.offset + within * self.stride
        field = np.fromfile(self.paths[file], self.stored, size, offset=offset)
        if field.size < size:
            raise InputError(f"{self.paths[file]} has been truncated since it was opened.")
        return field

    def __getitem__(self, index: tuple[slice | int, ...]) -> Array:
        if not isinstance(index[0], slice):  # Older versions of dask pass on a caller's index.
            return self[(slice(index[0], index[0] + 1), *index[1:])][0]
        times = range(*index[0].indices(self.shape[0]))
        values = np.empty((len(times), *self.shape[1:]), self.dtype)
        for position, time in enumerate(times):
            values[position] = self.raw(time).reshape(self.shape[1:])
        if self.missing is not None:
            mark, margin = np.float64(self.missing), self.tolerance * abs(self.missing)
            with np.errstate(all="ignore"):
                values[np.abs(values - mark) <= margin] = np.nan
        if self.finite_only:
            values[np.isinf(values)] = np.nan
        return values[:, index[1], index[2]]

    def lazy(self) -> dask.array.Array:
        times = max(POINTS_IN_A_CHUNK // (self.shape[1] * self.shape[2]), 1)
        name = tokenize(self, [path.stat().st_mtime_ns for path in self.paths])
        meta = np.empty((0, 0, 0), self.dtype)
        return dask.array.from_array(self, (times, -1, -1), name, fancy=False, meta=meta)

    def check_byte_order(self, remedy: str) -> None:
        field = self.raw(self.first_times[0])
        with np.errstate(all="ignore"):
            wrong = kernel.build().wrong_order(field.astype(float), field.byteswap().astype(float))
        if wrong:
            raise InputError(f"{self.paths[0]} makes sense only in the other byte order: {remedy}.")


def first_record_length(
    path: Path, offset: int, order: ByteOrder, lengths: list[int], remedy: str
) -> int:
    """Return the length of the first sequential record, which must be one of those given."""
    with path.open("rb") as stream:
        stream.seek(offset)
        marker = stream.read(MARKER)
    as_read = int.from_bytes(marker, order)
    swapped = int.from_bytes(bytes(reversed(marker)), order)
    if as_read in lengths:
        return as_read
    if swapped in lengths:
        raise InputError(f"{path} has the other byte order: {remedy}.")
    raise InputError(
        f"The first record of {path} has {as_read} bytes, not {lengths[0]}. Check the grid size, "
        "the size of its reals, and that it is sequential."
    )


def wrong_size(path: Path, expected: str) -> InputError:
    return InputError(
        f"{path} has {path.stat().st_size} bytes, not {expected}. It is truncated, or the grid "
        "size, the fields, the number of times or the kind of records is wrong."
    )
