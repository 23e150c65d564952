"""Results as CSV: one plain header line, then one row for each point."""

import re
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

import numpy as np
import xarray as xr

from bulkflux._base.arrays import Array
from bulkflux._io.common.numbers import looks_numeric
from bulkflux._io.common.slabs import axes_of, slabs
from bulkflux._io.common.types import WriteOptions

_ROWS_AT_ONCE = 50_000
_NEEDS_ESCAPE = re.compile(
    r'\0 *[=+@-]|[",;\t\n\r]'
)  # Searches all cells at once, each after a NUL


def write(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    with path.open("w", encoding="utf-8", newline="") as stream:
        write_csv(dataset, stream, options)


def write_csv(dataset: xr.Dataset, stream: TextIO, options: WriteOptions) -> None:
    """Write a Dataset's coordinates and some variables, after any labels of its rows."""
    dims, labels = axes_of(dataset), options.labels or {}
    coordinates = [name for name in dataset.coords if dataset[name].ndim and name not in labels]
    coordinates.sort(key=lambda name: dims.index(name) if name in dims else len(dims))
    names = [
        name for name in [*coordinates, *options.names] if set(dataset[name].dims) <= set(dims)
    ]
    runs = slabs(dataset, options.on_slab, in_order=True)
    first = list(islice(runs, 1))  # If that fails, nothing has been written.
    stream.write(",".join(_escape(str(name)) for name in [*labels, *names]) + "\n")
    done = 0
    for _, slab in chain(first, runs):
        sizes = {dim: slab.sizes[dim] for dim in dims}
        arrays = [slab.variables[name].set_dims(sizes).values.ravel() for name in names]
        for start in range(0, len(arrays[0]), _ROWS_AT_ONCE):
            columns = [array[start : start + _ROWS_AT_ONCE] for array in arrays]
            count = len(columns[0])
            columns = [text[done : done + count] for text in labels.values()] + columns
            rows = zip(*map(_cells, columns), strict=True)
            stream.write("\n".join(map(",".join, rows)) + "\n")
            done += count


def _cells(values: Array) -> list[str]:
    """Numbers keep every digit that they need to be read back exactly."""
    if values.dtype.kind == "f":
        cells = map(repr, values.tolist()) if values.itemsize == 8 else values.astype(str).tolist()
        return ["NaN" if cell == "nan" else cell for cell in cells]
    if values.dtype.kind in "iub":
        return list(map(str, values.tolist()))
    if values.dtype.kind == "M":
        whole = np.all((values == values.astype("datetime64[s]")) | np.isnat(values))
        times = np.datetime_as_string(values, "s" if whole else "us")
        return list(np.where(np.isnat(values), "", times).tolist())
    texts = values.tolist()
    if values.dtype.kind != "T":
        texts = [_as_string(value) for value in texts]
    return list(map(_escape, texts)) if _NEEDS_ESCAPE.search("\0".join(["", *texts])) else texts


def _as_string(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return str(value.isoformat() if hasattr(value, "isoformat") else value)


def _escape(text: str) -> str:
    """Quote a cell if CSV needs it, and mark as text what a spreadsheet would run as a formula."""
    if text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) and not looks_numeric(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\n\r]', text) else text
