"""Read the inputs in a table, a batch of rows at a time, keeping only the columns that matter."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path

import numpy as np
import xarray as xr

from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._io.common.encoding import detect_encoding, read_lines
from bulkflux._io.common.match_names import POSITIONS, Match, match_inputs
from bulkflux._io.common.numbers import (
    DIRECTION_WORDS,
    CellError,
    blank_missing_codes,
    decimal_marks,
    looks_numeric,
    parse_numbers,
)
from bulkflux._io.common.row_labels import date_parts, is_label, iso_times
from bulkflux._io.common.to_inputs import to_inputs
from bulkflux._io.common.types import (
    ROW,
    FileInputs,
    ReadOptions,
    Text,
    Unresolved,
    Variable,
    as_text,
)
from bulkflux._io.formats.table import ndbc
from bulkflux._io.formats.table.header import (
    HEADER_LINES,
    SPACES,
    Layout,
    Row,
    join_time_of_day,
    split_rows,
    text_layout,
)

_CELLS_IN_A_BATCH = 100_000
_HEIGHTS = re.compile(r"(sensor )?(height|depth)s?\b", re.IGNORECASE)
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "min", "max", "合計", "平均"}


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    encoding, certain = (options.encoding, True) if options.encoding else detect_encoding(path)
    stream = read_lines(path, encoding)
    head = list(islice(stream, HEADER_LINES))
    separator, layout = text_layout(head, options, str(path))
    # What stands above the data is blanked, so that a stray quote there can do no harm.
    head[: layout.first_line - 1] = [""] * (layout.first_line - 1)
    rows = split_rows(chain(head, stream), separator, str(path))
    result = read_table(str(path), layout, rows, options, spaced=separator == SPACES)
    if not certain:
        result.notes.append(f"{path} was read as {encoding}; --encoding overrides that.")
    return [result]


def read_table(
    name: str, layout: Layout, rows: Iterable[Row], options: ReadOptions, *, spaced: bool = False
) -> FileInputs:
    is_ndbc = ndbc.is_ndbc(layout)
    layout = ndbc.with_units(layout) if is_ndbc else layout
    matches = match_inputs(layout.columns, options)
    shortest = len(layout.columns) - (ndbc.optional_columns(layout) if is_ndbc else 0)
    notes: list[str] = []
    data_rows = _data_rows(name, layout, rows, shortest, spaced, notes)
    table = _Columns(name, layout, matches, ndbc.CENTURY if is_ndbc else None)
    while batch := list(islice(data_rows, max(_CELLS_IN_A_BATCH // len(layout.columns), 1))):
        table.add(batch)
        options.on_rows(len(batch))
    if not table.rows:
        raise InputError(f"{name} has a header but no rows of data.")

    arrays = {}
    for input_name, match in matches.items():
        if isinstance(match, Match):
            values = np.concatenate(table.numbers.pop(input_name))
            coded = blank_missing_codes(input_name, values, match.unit, options.units)
            attrs = {"missing_codes": coded} if coded else {}
            arrays[input_name] = xr.DataArray(values, dims=ROW, attrs=attrs)
    result = to_inputs(name, layout.columns, matches, arrays)
    result.rows, result.notes = table.rows, notes
    result.labels = {label: np.concatenate(parts) for label, parts in table.labels.items()}
    if table.parts:
        result.all_names = [c.name for c in layout.columns if c not in table.parts.values()]
    return result


def _data_rows(
    name: str, layout: Layout, rows: Iterable[Row], shortest: int, spaced: bool, notes: list[str]
) -> Iterator[Row]:
    """Yield the rows of data at the header's width. Any other width could shift the columns."""
    width = len(layout.columns)
    repeats = {_without_spaces(cells) for cells in layout.repeats}
    starts = {cells[0].strip("# ")[:1] for cells in layout.repeats} | {"#"}
    footer: Row | None = None
    for number, cells in rows:
        if number < layout.first_line or not "".join(cells).strip():
            continue
        first = cells[0].lstrip()
        if first[:1] in starts and (_without_spaces(cells) in repeats or _is_comment(cells, width)):
            continue
        if number == layout.first_line and _HEIGHTS.match(first):
            raise InputError(
                f"{name}, line {number} gives heights, and is no observation. Put them in the "
                "header, as wind (4 m), or use --set wind_height=4; then remove the line."
            )
        if first.rstrip(": ").lower() in _SUMMARIES:
            notes.append(f"{name}, line {number} is a summary ({first}), and is left out.")
            continue
        if len(cells) > width:
            cells = _shortened(cells, width, spaced)
        if not shortest <= len(cells) <= width:
            if _is_prose(cells, spaced):
                footer = footer or (number, cells)
                continue
            raise _wrong_width(name, (number, cells), layout, spaced)
        if footer:
            raise _wrong_width(name, footer, layout, spaced)
        yield number, cells + [""] * (width - len(cells))
    if footer:
        notes.append(f"{name}: the text from line {footer[0]} on is not part of the table.")


def _without_spaces(cells: Sequence[str]) -> str:
    return re.sub(r"[\s#]", "", "".join(cells))


def _is_comment(cells: Sequence[str], width: int) -> bool:
    """A station may be called '#3', so a full row is a comment only with a space after the sign."""
    first = cells[0].lstrip()
    return first.startswith("#") and (len(cells) != width or first[1:2] in ("", " ", "#"))


def _shortened(cells: list[str], width: int, spaced: bool) -> list[str]:
    """Rejoin dates that were split at a space, and drop empty cells beyond the last column."""
    if spaced:
        cells = join_time_of_day(cells)
    return cells if "".join(cells[width:]).strip() else cells[:width]


def _is_prose(cells: Sequence[str], spaced: bool) -> bool:
    numbers = sum(map(looks_numeric, cells))
    return numbers == 0 or (spaced and not looks_numeric(cells[0]) and 2 * numbers < len(cells))


def _wrong_width(name: str, row: Row, layout: Layout, spaced: bool) -> InputError:
    number, cells = row
    if len(cells) < len(layout.columns):
        remedy = "Is the line cut short? Write a missing value as NaN"
    elif spaced:
        remedy = "Put text that holds spaces in quotes"
    else:
        remedy = "Put cells that hold the separator, decimal commas too, in quotes"
    model = "the header" if layout.has_header else "the first row"
    return InputError(
        f"{name}, line {number} has {len(cells)} cells, and {model} has {len(layout.columns)}. "
        f"{remedy}."
    )


class _Columns:
    """Gathers the numbers of the inputs and the text of the labels.

    A column that will not parse makes its input unresolved, since it may never be used.
    """

    def __init__(
        self, name: str, layout: Layout, matches: dict[str, Match | Unresolved], century: int | None
    ) -> None:
        self.name, self.layout, self.matches, self.century = name, layout, matches, century
        self.rows = 0
        self.marks: set[str] = set()
        self.numbers: dict[str, list[Array]] = {input_name: [] for input_name in matches}
        self.labels: dict[str, list[Text]] = {}
        self.label_columns: dict[str, Variable] = {}
        self.parts = date_parts(layout.columns)

    def add(self, batch: Sequence[Row]) -> None:
        line_numbers, rows = zip(*batch, strict=True)
        cells = dict(zip(self.layout.columns, zip(*rows, strict=True), strict=True))
        found = {name: m for name, m in self.matches.items() if isinstance(m, Match)}
        if not self.rows:
            self._choose_labels(found, cells)
        if not self.marks:
            self.marks = decimal_marks(c for m in found.values() for c in cells[m.variable][:2000])
        self.rows += len(rows)
        for name, match in found.items():
            column = cells[match.variable]
            words = DIRECTION_WORDS if name == "wind_from_direction" else {}
            suffix = "%" if name == "relative_humidity" and match.unit in ("", "%") else ""
            try:
                self.numbers[name].append(parse_numbers(column, self.marks, words, suffix))
            except CellError as error:
                self.matches[name] = Unresolved(
                    f"{self.name}, line {line_numbers[error.position]}: "
                    f"{column[error.position][:40]!r} in {match.variable.name} {error}."
                )
        if self.parts:
            try:
                times = iso_times({p: cells[c] for p, c in self.parts.items()}, self.century)
            except CellError as error:
                date = " ".join(cells[column][error.position] for column in self.parts.values())
                line = line_numbers[error.position]
                raise InputError(f"{self.name}, line {line}: the date {date} {error}.") from None
            self.labels.setdefault("time", []).append(times)
        for label, variable in self.label_columns.items():
            self.labels.setdefault(label, []).append(np.strings.strip(as_text(cells[variable])))

    def _choose_labels(
        self, found: Mapping[str, Match], cells: Mapping[Variable, Sequence[str]]
    ) -> None:
        used = {match.variable for name, match in found.items() if name not in POSITIONS}
        if self.parts and not all(looks_numeric(cells[c][0]) for c in self.parts.values()):
            self.parts = {}  # Months in words, say: the columns pass through as they are.
        for column in self.layout.columns:
            if column in used or column in self.parts.values():
                continue
            dated = re.match(r"\s*\d{1,4}[-/.]\d\d?[-/.]\d", cells[column][0])
            if is_label(column) or dated:
                label = column.name if self.layout.has_header and column.name else "time"
                while label in self.label_columns or (label == "time" and self.parts):
                    label += f"_{column.column}"
                self.label_columns[label] = column
