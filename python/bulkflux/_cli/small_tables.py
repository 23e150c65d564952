"""Start faster on a small table, by not loading dask and pint.

Where they are installed, xarray loads them and SciPy as it makes its first arrays. That takes
longer than all the rest of a short run.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

from bulkflux._io.registry import TEXT, detect_format

# A row takes more than a byte, so these files have fewer than the ROWS_IN_MEMORY that need dask.
MOST_BYTES = 2**20
_WRITTEN_WITHOUT_DASK = (".csv", ".parquet", ".nc")
_GZIP = b"\x1f\x8b"


def hide_unneeded_libraries(paths: Sequence[Path], output: Path | None) -> None:
    """They stay hidden until the process ends, so this is only for the command's own process."""
    if "xarray" in sys.modules or "dask" in sys.modules:
        return
    if output and output.suffix not in _WRITTEN_WITHOUT_DASK:
        return
    if not all(path.is_file() for path in paths):
        return
    if sum(path.stat().st_size for path in paths) <= MOST_BYTES and all(map(_is_plain_text, paths)):
        for name in ("dask", "pint"):  # None is Python's mark of "not installed".
            sys.modules.setdefault(name, None)  # type: ignore[arg-type]


def _is_plain_text(path: Path) -> bool:
    with path.open("rb") as stream:
        return stream.read(2) != _GZIP and detect_format(path) is TEXT
