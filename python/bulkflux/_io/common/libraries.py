"""Turn a missing library, or a library's error on a damaged file, into a message."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from bulkflux._base.errors import InputError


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
def library_errors(path: Path, kind: str) -> Iterator[None]:
    """Hide warnings, and report any error as a damaged file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"{path} cannot be read as {kind} ({error}). If it is damaged or cut short, fetch it "
            "again."
        ) from error
