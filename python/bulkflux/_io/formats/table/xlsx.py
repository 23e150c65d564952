"""The tables in an xlsx workbook, read as their text would be."""

import re
from collections.abc import Iterator
from contextlib import closing
from datetime import date, time
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl

from bulkflux._base.errors import InputError, listed
from bulkflux._io.common.column import Column, as_text
from bulkflux._io.common.libraries import library_errors
from bulkflux._io.common.match_names import match_inputs
from bulkflux._io.common.types import FileInputs, ReadOptions
from bulkflux._io.formats.table.header import HEADER_LINES, Layout, Row, find_layout
from bulkflux._io.formats.table.read import TableReader


class _Table(NamedTuple):
    name: str  # For messages
    sheet: str
    layout: Layout
    rows: Iterator[Row]


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    """Read each sheet that holds inputs, or else the first that holds a table."""
    with (
        library_errors(path, "xlsx"),
        path.open("rb") as stream,
        closing(openpyxl.load_workbook(stream, read_only=True, data_only=True)) as workbook,
    ):
        tables = _find_tables(path, workbook.worksheets, options)
        chosen = [t for t in tables if len(match_inputs(t.layout.columns, options)) > 1]
        results = []
        for table in chosen or tables[:1]:
            width = len(table.layout.columns)
            padded = ((number, cells + [""] * (width - len(cells))) for number, cells in table.rows)
            reader = TableReader(table.name, table.layout, options)
            reader.add_rows(padded)
            result = reader.result()
            if len(chosen) > 1:
                result.labels["sheet"] = Column([as_text([table.sheet] * (result.rows or 0))])
            results.append(result)
    if len(results) > 1:
        results[0].notes.append(f"{listed(r.name for r in results)} are read as so many files.")
    return results


def _find_tables(path: Path, sheets: list[Any], options: ReadOptions) -> list[_Table]:
    tables, problem = [], InputError(f"{path} has no sheet with a table.")
    for sheet in sheets:
        name = f"{path}, sheet {sheet.title}" if len(sheets) > 1 else str(path)
        rows = _rows(sheet)
        head = list(islice(rows, HEADER_LINES))
        try:
            layout = find_layout([row for row in head if any(row[1])], options, name)
            tables.append(_Table(name, sheet.title, layout, chain(head, rows)))
        except InputError as error:
            problem = error if head else problem
    if not tables:
        raise problem
    return tables


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs record a wrong extent.
    for number, row in enumerate(sheet.iter_rows(), start=1):
        cells = [_text(cell.value, cell.number_format or "") for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        yield number, cells


def _text(value: object, style: str) -> str:
    if isinstance(value, int | float) and re.search(r"[0#] ?%$", style):
        return f"{100 * value:.12g}%"
    if isinstance(value, date | time):
        return value.isoformat()
    return "" if value is None else str(value)
