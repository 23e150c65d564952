"""The netCDF files that lazy arrays read from. Every call of the library holds its lock.

A file is opened once, however often it is read: HDF5 can crash when one of two handles is closed.
"""

import os
import sys
from collections.abc import Callable
from math import prod
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import netCDF4
import numpy as np

from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._io.formats.netcdf.lock import netcdf_lock, try_netcdf_lock

_MOST_OPEN = 100
CACHE = 32_000_000  # Bytes, for one variable
Identity = tuple[str, int, int, int]  # A file's path, inode, size and time of change

_files: WeakValueDictionary[Identity, "OpenFile"] = WeakValueDictionary()
_handles: dict[tuple[int, Identity], netCDF4.Dataset] = {}  # By process; the last used is last.
_cached: dict[tuple[tuple[int, Identity], str], int] = {}  # The size of each variable's cache


class OpenFile:
    """It stays open for as long as something refers to it, unless too many are."""

    def __init__(self, identity: Identity) -> None:
        self.identity, self.path = identity, Path(identity[0])

    def handle(self) -> netCDF4.Dataset:
        """The caller holds the lock. After a fork the child opens the file anew."""
        key = (os.getpid(), self.identity)
        handle = _handles.pop(key, None)
        if handle is None:
            if _identity(self.path) != self.identity:
                raise InputError(f"{self.path} has changed since it was read. Read it again.")
            close_unused()
            handle = netCDF4.Dataset(self.path)
            handle.set_auto_maskandscale(False)
            handle.set_auto_chartostring(False)
        _handles[key] = handle
        return handle

    def __reduce__(self) -> tuple[Any, tuple[Identity]]:
        return _shared, (self.identity,)

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        if is_finalizing():  # This module's names may be gone, and the system closes the file.
            return
        with try_netcdf_lock() as held:  # If not, the next call closes it.
            if held and (handle := _handles.pop((os.getpid(), self.identity), None)) is not None:
                handle.close()


def close_unused() -> None:
    """The caller holds the lock."""
    own = [key for key in _handles if key[0] == os.getpid()]
    for age, key in enumerate(reversed(own)):
        if key[1] not in _files or age >= _MOST_OPEN:
            _handles.pop(key).close()


def _identity(path: Path) -> Identity:
    status = path.stat()
    return str(path.resolve()), status.st_ino, status.st_size, status.st_mtime_ns


def _shared(identity: Identity) -> OpenFile:
    with netcdf_lock():
        file = _files.get(identity)
        if file is None:
            file = _files[identity] = OpenFile(identity)
        return file


def open_file(path: Path) -> OpenFile:
    return _shared(_identity(path))


class StoredArray:
    """A variable's values as they are stored, for dask to slice. Any `fill` becomes NaN."""

    def __init__(self, file: OpenFile, variable: Any, fill: np.floating | None) -> None:
        self.file, self.name, self.fill = file, variable.name, fill
        self.shape, self.ndim = variable.shape, variable.ndim
        self.dtype = variable.dtype.newbyteorder("=")

    def __getitem__(self, index: tuple[slice, ...]) -> Array:
        with netcdf_lock():
            variable = self.file.handle().variables[self.name]
            _make_room((os.getpid(), self.file.identity), variable)
            values = np.asarray(variable[index], self.dtype)
        if self.fill is not None and (filled := values == self.fill).any():
            np.copyto(values, np.nan, where=filled)
        return values


def row_bytes(variable: Any) -> int:
    """Return the size of the stored chunks that hold one record."""
    chunks = variable.chunking()
    counts = (-(-size // chunk) for size, chunk in zip(variable.shape[1:], chunks[1:], strict=True))
    return int(prod(chunks) * prod(counts) * variable.dtype.itemsize)


def _make_room(file: tuple[int, Identity], variable: Any) -> None:
    """A stored chunk of many times is read for several slabs, so it stays in HDF5's cache.

    Only the variables that were read last have one, or memory would grow with the files.
    """
    chunks, key = variable.chunking(), (file, variable.name)
    if not isinstance(chunks, list):
        return
    size = min(row_bytes(variable), CACHE) if chunks[0] > 1 else 1
    if variable.get_var_chunk_cache()[0] != size:
        variable.set_var_chunk_cache(size)
    _cached.pop(key, None)
    _cached.update({key: size} if size > 1 else {})
    while sum(_cached.values()) > 10 * CACHE or len(_cached) > _MOST_OPEN:
        owner, name = oldest = next(iter(_cached))
        del _cached[oldest]
        if owner in _handles and owner[0] == os.getpid():
            _handles[owner].variables[name].set_var_chunk_cache(1)
