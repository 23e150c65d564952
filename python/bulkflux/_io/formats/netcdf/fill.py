"""Put values into a netCDF 4 file that has been defined and closed.

The netCDF library compresses with zlib, on one thread. ISA-L makes the same format several times
as fast, and here on every processor. h5py then stores each finished chunk as it is.
"""

import unicodedata
from collections import deque
from collections.abc import Hashable
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any, Self

import numpy as np
from isal import isal_zlib

from bulkflux._base.arrays import Array, Shape
from bulkflux._engine.run import available_threads
from bulkflux._io.formats.netcdf.lock import netcdf_lock

COMPRESSION = {"zlib": True, "complevel": 1, "shuffle": True}  # The filters that `_packed` applies
_MOST_THREADS = 16  # A slab has work for no more.


class Filler:
    """h5py may share its HDF5 with netCDF, so its objects are made and dropped under their lock."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._file: Any = None
        self._threads = min(available_threads(), _MOST_THREADS)
        self._pool = ThreadPoolExecutor(self._threads)
        self._waiting: deque[tuple[str, Shape, Future[bytes]]] = deque()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            if not failure:
                self._store(leave=0)
        finally:
            self._pool.shutdown(wait=False, cancel_futures=True)
            with netcdf_lock():
                if self._file is not None:
                    self._file.close()

    def put(self, name: Hashable, index: tuple[slice, ...], values: Array) -> None:
        """Where the variable is compressed, `index` covers whole chunks."""
        key = unicodedata.normalize("NFC", str(name))  # As netCDF stores a name
        with netcdf_lock():
            file = self._opened()
            shape, dtype = file[key].chunks, file[key].dtype
            if shape is None:
                file[key][index] = values
                return
        for corner in product(*map(range, [0] * values.ndim, values.shape, shape)):
            chunk = values[tuple(slice(at, at + n) for at, n in zip(corner, shape, strict=True))]
            place = tuple(at + (cut.start or 0) for at, cut in zip(corner, index, strict=True))
            self._waiting.append((key, place, self._pool.submit(_packed, chunk, shape, dtype)))
            self._store(leave=2 * self._threads)

    def _opened(self) -> Any:
        if self._file is None:
            import h5py  # It is slow to load, and a small result never needs it.

            # A process that another thread has started may still hold netCDF's lock on the file.
            self._file = h5py.File(self._path, "r+", locking=False)
        return self._file

    def _store(self, leave: int) -> None:
        while len(self._waiting) > leave:
            key, place, job = self._waiting.popleft()
            packed = job.result()
            with netcdf_lock():
                self._file[key].id.write_direct_chunk(place, packed)


def _packed(chunk: Array, shape: Shape, dtype: np.dtype[Any]) -> bytes:
    """Return a chunk as HDF5's filters would: full size even at an edge, shuffled and deflated."""
    if chunk.shape != shape:
        chunk = np.pad(chunk, [(0, n - has) for n, has in zip(shape, chunk.shape, strict=True)])
    by_number = np.ascontiguousarray(chunk, dtype).reshape(-1, 1).view(np.uint8)
    return isal_zlib.compress(np.ascontiguousarray(by_number.T).data)
