"""The tables in an xlsx workbook, read as their text would be."""

import re
from collections.abc import Iterator
from contextlib import closing
from datetime import date, time
from itertools import chain, islice
from pathlib import Path
from typing import Any

import openpyxl

from bulkflux._base.errors import InputError, listed
from bulkflux._io.common.libraries import library_errors
from bulkflux._io.common.match_names import match_inputs
from bulkflux._io.common.types import FileInputs, ReadOptions, as_text
from bulkflux._io.formats.table.header import HEADER_LINES, Row, find_layout
from bulkflux._io.formats.table.read import read_table


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    """Return a reading of each sheet that holds inputs, or else of the first that holds a table."""
    with (
        library_errors(path, "xlsx"),
        path.open("rb") as stream,
        closing(openpyxl.load_workbook(stream, read_only=True, data_only=True)) as workbook,
    ):
        tables, problem = [], InputError(f"{path} has no sheet with a table.")
        for sheet in workbook.worksheets:
            name = f"{path}, sheet {sheet.title}" if len(workbook.worksheets) > 1 else str(path)
            rows = _rows(sheet)
            head = list(islice(rows, HEADER_LINES))
            try:
                layout = find_layout([row for row in head if any(row[1])], options, name)
            except InputError as error:
                problem = error if head else problem
                continue
            tables.append(
                (len(match_inputs(layout.columns, options)), name, layout, chain(head, rows))
            )
        if not tables:
            raise problem
        readings = []
        chosen = [table for table in tables if table[0] > 1] or tables[:1]
        for _, name, layout, rows in chosen:
            width = len(layout.columns)
            padded = ((number, cells + [""] * (width - len(cells))) for number, cells in rows)
            readings.append(reading := read_table(name, layout, padded, options))
            if len(chosen) > 1:
                reading.labels["sheet"] = as_text(
                    [name.rpartition(", sheet ")[2]] * (reading.rows or 0)
                )
    if len(readings) > 1:
        readings[0].notes.append(f"{listed(r.name for r in readings)} are read as so many files.")
    return readings


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs record a wrong extent.
    for number, row in enumerate(sheet.iter_rows(), start=1):
        cells = [_text(cell.value, cell.number_format or "") for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        yield number, cells


def _text(value: Any, style: str) -> str:
    if isinstance(value, int | float) and re.search(r"[0#] ?%$", style):
        return f"{100 * value:.12g}%"
    if isinstance(value, date | time):
        return value.isoformat()
    return "" if value is None else str(value)
