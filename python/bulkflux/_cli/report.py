"""Write a command's results, and print their counts and means."""

import shlex
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._base.arrays import Array
from bulkflux._cli.options import command_words, note
from bulkflux._engine.flags import Flag
from bulkflux._io.common.column import Column
from bulkflux._io.common.progress import progress
from bulkflux._io.common.types import WriteOptions
from bulkflux._io.formats.table.write import write_csv
from bulkflux._io.write_files import write_output


class Summary:
    """Counts and means, gathered from the slabs as they are written."""

    def __init__(self) -> None:
        kinds = ("computed", "missing", "invalid", "clamped", "not converged")
        self.counts = Counter(dict.fromkeys(kinds, 0))
        self.sums: dict[str, Array] = {}  # The total and the count

    def add(self, slab: xr.Dataset) -> None:
        flag = slab["flag"].values
        blank = np.ones(flag.shape, bool)  # Where no output has a value
        if len(slab) == 1:  # The flag is the only output.
            blank = (flag & int(Flag.MISSING | Flag.INVALID)) != 0
        for name in [str(name) for name in slab if name != "flag"]:
            values = slab[name].values
            known = ~np.isnan(values)
            blank &= ~known
            share = np.array([np.sum(values, where=known, dtype=float), np.count_nonzero(known)])
            self.sums[name] = self.sums.get(name, 0) + share
        invalid = np.count_nonzero(flag & int(Flag.INVALID))
        self.counts["computed"] += flag.size - int(np.count_nonzero(blank))
        self.counts["missing"] += int(np.count_nonzero(blank) - invalid)
        self.counts["invalid"] += int(invalid)
        self.counts["clamped"] += int(np.count_nonzero(flag & int(Flag.CLAMPED)))
        self.counts["not converged"] += int(np.count_nonzero(flag & int(Flag.NOT_CONVERGED)))
        for word, bit in (("extrapolated", Flag.EXTRAPOLATED), ("filled", Flag.FILLED)):
            if count := int(np.count_nonzero(flag & int(bit))):
                self.counts[word] += count

    def report(self, result: xr.Dataset, noun: str) -> None:
        counts = ", ".join(f"{count} {kind}" for kind, count in self.counts.items())
        note(f"{result['flag'].size} {noun}: {counts}.")
        for name, (total, count) in self.sums.items():
            if count:
                note(f"  {name:21} mean {total / count:.6g} {result[name].attrs['units']}")


def write_and_summarise(
    result: xr.Dataset,
    names: list[str],
    output: Path | None,
    raise_no_result: Callable[[], None],
    labels: Mapping[str, Column] | None = None,
    **binary: Any,
) -> None:
    """Write the named variables of a result that also has the flag. A table has `labels`."""
    result = result.assign_attrs(history=shlex.join(["bulkflux", *command_words()]))
    summary, size = Summary(), result["flag"].size
    with progress(size) as advance:

        def on_slab(slab: xr.Dataset) -> None:
            summary.add(slab)
            advance(slab["flag"].size)
            if summary.counts["missing"] == size:
                raise_no_result()

        options = WriteOptions(names, on_slab, labels, **binary)
        if output:
            write_output(result, output, options)
        else:
            print_csv(result, options)
    summary.report(result, "points" if labels is None else "rows")


def print_csv(dataset: xr.Dataset, options: WriteOptions) -> None:
    sys.stdout.flush()
    stream = sys.stdout.buffer
    write_csv(dataset, stream, options)
    stream.flush()
