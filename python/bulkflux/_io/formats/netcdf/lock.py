"""The lock for the netCDF and HDF5 libraries."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from xarray.backends.netCDF4_ import NETCDF4_PYTHON_LOCK

from bulkflux._io.common.lock import NETCDF_LOCK


@contextmanager
def netcdf_lock() -> Iterator[None]:
    """The netCDF and HDF5 libraries serve one thread at a time, be it ours or one of xarray's."""
    with NETCDF_LOCK, ExitStack() as stack:
        if NETCDF_LOCK.depth == 1:
            stack.enter_context(NETCDF4_PYTHON_LOCK)
        yield


@contextmanager
def try_netcdf_lock() -> Iterator[bool]:
    """For finalisers, which may run while this very thread is inside the library."""
    with ExitStack() as stack:
        held = NETCDF_LOCK.acquire(blocking=False)
        if held:
            stack.callback(NETCDF_LOCK.release)
        held = held and NETCDF_LOCK.depth == 1
        for lock in getattr(NETCDF4_PYTHON_LOCK, "locks", [NETCDF4_PYTHON_LOCK]):
            held = held and lock.acquire(False)
            if held:
                stack.callback(lock.release)
        yield held
