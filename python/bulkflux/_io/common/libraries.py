"""Turn a missing library, or a library's error on a damaged file, into a message."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from bulkflux._base.errors import InputError
from bulkflux._io.common.lock import FILTERS_LOCK

_LIBRARIES = r"bulkflux\._io|xarray|netCDF4|cftime|cfgrib|gribapi|zarr|openpyxl|numpy|dask|pandas"


class Extra(NamedTuple):
    """An optional library, installed by `pip install bulkflux[name]`."""

    name: str
    module: str

    def load(self, purpose: str) -> ModuleType:
        try:
            return import_module(self.module)
        except (ImportError, RuntimeError) as error:
            raise InputError(
                f"{purpose} needs the extra bulkflux[{self.name}] ({error}). "
                f"In the bulkflux source folder, run: pip install '.[{self.name}]'"
            ) from None


@contextmanager
def without_library_warnings() -> Iterator[None]:
    """Our own warnings, which other threads may be issuing, still get through."""
    with FILTERS_LOCK, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module=_LIBRARIES)
        for category in (FutureWarning, DeprecationWarning, RuntimeWarning):
            warnings.simplefilter("ignore", category)
        yield


@contextmanager
def library_errors(path: Path, kind: str) -> Iterator[None]:
    """Hide warnings, and report any error as a damaged file."""
    try:
        with without_library_warnings():
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"{path} cannot be read as {kind} ({error}). If it is damaged or cut short, fetch it "
            "again."
        ) from error
