"""Results as CSV: one plain header line, then one row for each point."""

import os
import re
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import xarray as xr

from bulkflux._base.arrays import Array
from bulkflux._io.common.column import as_text
from bulkflux._io.common.numbers import looks_numeric
from bulkflux._io.common.row_labels import times_as_text
from bulkflux._io.common.types import WriteOptions
from bulkflux._io.formats.table.flatten import ROWS_AT_ONCE, Batch, batches, column_names

_NEEDS_ESCAPE = r'^ *[=+@-]|[",;\t\n\r]'


def write(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    with path.open("wb") as stream:
        write_csv(dataset, stream, options)


def write_csv(dataset: xr.Dataset, stream: BinaryIO, options: WriteOptions) -> None:
    """Write a Dataset's coordinates and some variables, after any labels of its rows."""
    names = [*(options.labels or {}), *column_names(dataset, options)]
    runs = batches(dataset, options)
    first = list(islice(runs, 1))  # If that fails, nothing has been written.
    stream.write((",".join(map(_escape, names)) + "\n").encode())
    is_long = max(array.size for array in dataset.values()) > ROWS_AT_ONCE
    for text in _on_threads(chain(first, runs), is_long):
        stream.write(text)


def _on_threads(runs: Iterable[Batch], is_long: bool) -> Iterator[memoryview]:
    """Arrow lets go of the interpreter, so a few batches are formatted at once."""
    threads = min(os.cpu_count() or 1, 4)
    with ThreadPoolExecutor(threads) as pool:
        waiting = []
        for batch in runs:
            waiting.append(pool.submit(_lines, batch, is_long))
            if len(waiting) > threads:
                yield waiting.pop(0).result()
        yield from (future.result() for future in waiting)


def _lines(batch: Batch, is_long: bool) -> memoryview:
    columns = [
        *map(_escaped, batch.labels.values()),
        *(_cells(v, is_long) for v in batch.values.values()),
    ]
    rows = pc.binary_join_element_wise(pc.binary_join_element_wise(*columns, ","), "", "\n")
    _, offsets, text = rows.buffers()
    return memoryview(text)[: np.frombuffer(offsets, np.int32)[len(rows)]]


def _cells(values: Array, is_long: bool) -> pa.Array:
    """Numbers keep every digit that they need to be read back exactly.

    Python writes small ones more readably, as 5e-05, but is too slow for a long table.
    """
    values = (
        values.astype(values.dtype.newbyteorder("="), copy=False)
        if values.dtype.kind in "iuf"
        else values
    )
    if values.dtype.kind == "f":
        if is_long and values.itemsize in (4, 8):
            return pa.array(values, from_pandas=True).cast(pa.string()).fill_null("NaN")
        cells = map(repr, values.tolist()) if values.itemsize == 8 else values.astype(str).tolist()
        return as_text(["NaN" if cell == "nan" else cell for cell in cells])
    if values.dtype.kind in "iu":
        return pa.array(values).cast(pa.string())
    if values.dtype.kind == "M":
        whole = np.all((values == values.astype("datetime64[s]")) | np.isnat(values))
        return times_as_text(pa.array(values.astype("M8[s]" if whole else "M8[us]")))
    return _escaped(as_text([as_string(value) for value in values.tolist()]))


def _escaped(texts: pa.Array) -> pa.Array:
    plain_numbers = pc.match_substring_regex(texts, r"^-\d+\.?\d*$")
    special = pc.and_not(pc.match_substring_regex(texts, _NEEDS_ESCAPE), plain_numbers)
    return as_text([*map(_escape, texts.to_pylist())]) if pc.any(special).as_py() else texts


def as_string(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return str(value.isoformat() if hasattr(value, "isoformat") else value)


def _escape(text: str) -> str:
    """Quote a cell if CSV needs it, and mark as text what a spreadsheet would run as a formula."""
    if text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) and not looks_numeric(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\n\r]', text) else text
