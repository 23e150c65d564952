"""Read the inputs in a table, a batch of rows at a time, keeping only the columns that matter."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from bulkflux._base import remedies
from bulkflux._base.errors import InputError
from bulkflux._io.common.encoding import detect_encoding, read_runs_of_lines
from bulkflux._io.common.types import FileInputs, ReadOptions
from bulkflux._io.formats.table.columns import Columns
from bulkflux._io.formats.table.header import (
    HEADER_LINES,
    SPACES,
    Layout,
    Row,
    split_rows,
    text_layout,
)
from bulkflux._io.formats.table.plain_rows import add_plain_rows
from bulkflux._io.formats.table.rows import RowFilter

_CELLS_IN_A_BATCH = 100_000
_LONGEST_CELL = 100  # Lines


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    encoding, certain = (options.encoding, True) if options.encoding else detect_encoding(path)
    runs = read_runs_of_lines(path, encoding)
    head: list[str] = []
    while len(head) < HEADER_LINES and (run := next(runs, None)) is not None:
        head += run
    separator, layout = text_layout(head[:HEADER_LINES], options, str(path))
    # What stands above the data is blanked, so that a stray quote there can do no harm.
    head[: layout.first_line - 1] = [""] * (layout.first_line - 1)
    reader = TableReader(str(path), layout, options, spaced=separator == SPACES)
    number = 1
    for lines in _whole_rows(chain([head[: 3 * HEADER_LINES], head[3 * HEADER_LINES :]], runs)):
        table = None if reader.filter.pending else reader.table
        if not (table and add_plain_rows(table, lines, separator)):
            reader.add_rows(split_rows(lines, separator, str(path), number))
        number += len(lines)
    result = reader.result()
    if not certain:
        other = remedies.option("encoding", "NAME")
        result.notes.append(f"{path} was read as {encoding}; {other} overrides that.")
    return [result]


def _whole_rows(runs: Iterable[list[str]]) -> Iterator[list[str]]:
    """Hold back a run's last lines if a quoted cell begins there, and may go on in the next."""
    held: list[str] = []
    for run in runs:
        lines, end = held + run, len(held) + len(run)
        if "".join(lines).count('"') % 2:
            last = range(end - 1, max(end - _LONGEST_CELL, -1), -1)
            end = next((k for k in last if lines[k].count('"') % 2), end)
        held = lines[end:]
        if end:
            yield lines[:end]
    if held:
        yield held


class TableReader:
    def __init__(
        self, name: str, layout: Layout, options: ReadOptions, *, spaced: bool = False
    ) -> None:
        self.name, self.layout, self.options = name, layout, options
        self.filter = RowFilter(name, layout, spaced)
        self.table: Columns | None = None  # Until there is a row of data

    def add_rows(self, rows: Iterable[Row]) -> None:
        data_rows, columns = self.filter.data_rows(rows), self.layout.columns
        while batch := list(islice(data_rows, max(_CELLS_IN_A_BATCH // len(columns), 1))):
            if self.table is None:
                first = dict(
                    zip(columns, zip(*(row[1] for row in batch), strict=True), strict=True)
                )
                self.table = Columns(self.name, self.layout, first, self.options)
            self.table.add_cells(batch)

    def result(self) -> FileInputs:
        if self.table is None:
            raise InputError(f"{self.name} has a header but no rows of data.")
        self.filter.finish()
        result = self.table.result()
        result.notes = self.filter.notes
        return result
