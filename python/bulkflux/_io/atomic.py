"""Replace a file in one step, so that a failure leaves the old one as it was."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bulkflux._base.errors import InputError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """Yield a path in a new folder beside `path`. On success, move all its files out."""
    name, path = path.name, path.resolve()
    if Path(name).suffix.lower() != path.suffix.lower():
        raise InputError(f"{name} is a link to {path}, whose suffix differs. Choose another name.")
    try:
        folder = Path(tempfile.mkdtemp(prefix=".bulkflux-", dir=path.parent))
    except OSError as error:
        raise InputError(f"Cannot write in {path.parent}: {error.strerror}.") from None
    try:
        yield folder / path.name
        # The named file goes last, so that its data files are in place before it.
        for made in sorted(folder.iterdir(), key=lambda made: made.name == path.name):
            _replace(made, path.parent / made.name, folder / "replaced")
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        raise InputError(
            f"{name} could not be written: {os.strerror(error.errno)}. Make room in "
            f"{path.parent}, or write elsewhere."
        ) from None
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _replace(new: Path, target: Path, backup: Path) -> None:
    if target.exists() and target.is_dir() == new.is_dir():
        shutil.copymode(target, new)
    if not (new.is_dir() and target.exists()):
        os.replace(new, target)
        return
    try:
        target.rename(backup)
        new.rename(target)
    finally:
        if not target.exists():
            backup.rename(target)
