"""The locks that make reading and writing safe from threads, and after a fork."""

import os
import sys
import threading
from typing import Any


class Lock:
    """A thread may take it again. A fork waits for it, and the child starts with it free."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self.depth = 0

    def acquire(self, blocking: bool = True) -> bool:
        held = self._lock.acquire(blocking)
        if held:
            self.depth += 1
        return held

    def release(self) -> None:
        self.depth -= 1
        self._lock.release()

    def renew(self) -> None:
        self._lock, self.depth = threading.RLock(), 0

    __enter__ = acquire

    def __exit__(self, *_: object) -> None:
        self.release()


FILTERS_LOCK = Lock()  # Python's filters of warnings belong to the whole process. Take this first.
NETCDF_LOCK = Lock()


def _before_fork() -> None:
    FILTERS_LOCK.acquire()
    NETCDF_LOCK.acquire()


def _in_parent() -> None:
    NETCDF_LOCK.release()
    FILTERS_LOCK.release()


def _in_child() -> None:
    FILTERS_LOCK.renew()
    NETCDF_LOCK.renew()
    # dask would wait for ever on the threads of its pools, which a fork does not copy.
    threaded: Any = sys.modules.get("dask.threaded")
    if threaded:
        threaded.default_pool = None
        threaded.pools.clear()
        threaded.pools_lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_parent=_in_parent, after_in_child=_in_child)
