"""A table's column, gathered in batches. A long one waits in a temporary file."""

import pickle
import tempfile
import threading
from bisect import bisect_right
from collections.abc import Iterable
from typing import IO, Any

import numpy as np
import pyarrow as pa

from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError

ROWS_IN_MEMORY = 2**20  # A table this short is done before dask would have loaded.
ROWS_IN_A_CHUNK = 2**18


class Column:
    """Numbers as NumPy arrays, or text as Arrow arrays. dask can slice it."""

    ndim = 1

    def __init__(self, batches: Iterable[Any] = (), *, spool: bool = False) -> None:
        self.dtype: np.dtype[Any] = np.dtype(float)
        self._spool = spool
        self._file: IO[bytes] | None = None
        self._lock = threading.Lock()
        self._batches: list[Any] = []  # Each is an array, or its place in the file.
        self._ends: list[int] = []
        for batch in batches:
            self.append(batch)

    def __len__(self) -> int:
        return self._ends[-1] if self._ends else 0

    @property
    def shape(self) -> tuple[int]:
        return (len(self),)

    @property
    def spooled(self) -> bool:
        return self._file is not None

    def append(self, batch: Any) -> None:
        self.dtype = batch.dtype if isinstance(batch, np.ndarray) else np.dtype(object)
        self._ends.append(len(self) + len(batch))
        self._batches.append(batch)
        if not self._spool or len(self) <= ROWS_IN_MEMORY:
            return
        try:
            first = len(self._batches) - 1 if self._file else 0
            self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
            for k in range(first, len(self._batches)):
                place = self._file.seek(0, 2)
                pickle.dump(self._batches[k], self._file, pickle.HIGHEST_PROTOCOL)
                self._batches[k] = place
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"A long table waits in {tempfile.gettempdir()}, and cannot ({error.strerror}). "
                "Set TMPDIR to a folder with room."
            ) from None

    def batches(self, first: int = 0) -> Iterable[Any]:
        for batch in self._batches[first:]:
            if isinstance(batch, int) and self._file:
                with self._lock:
                    self._file.seek(batch)
                    batch = pickle.load(self._file)
            yield batch

    def __getitem__(self, index: slice | tuple[slice]) -> Any:
        start, stop, _ = (index[0] if isinstance(index, tuple) else index).indices(len(self))
        first = min(bisect_right(self._ends, start), len(self._ends) - 1)
        at, parts = self._ends[first - 1] if first else 0, []
        for batch in self.batches(first):
            parts.append(batch[max(start - at, 0) : max(stop - at, 0)])
            at += len(batch)
            if at >= stop:
                break
        return pa.concat_arrays(parts) if self.dtype == object else np.concatenate(parts)

    def values(self) -> Array:
        """Return the whole column in NumPy. Text is of Python's strings."""
        whole: Array = self[:].to_numpy(zero_copy_only=False) if self.dtype == object else self[:]
        return whole

    def __reduce__(self) -> tuple[type, tuple[list[Any]]]:
        return Column, ([*self.batches()],)


def as_text(cells: Iterable[str]) -> pa.Array:
    return pa.array(cells, pa.string())
