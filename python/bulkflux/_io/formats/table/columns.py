"""Gather the numbers of a table's inputs and the text of its labels, a batch of rows at a time."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import xarray as xr

from bulkflux._base.arrays import Array
from bulkflux._base.description import FILE, Fact
from bulkflux._base.errors import InputError, listed
from bulkflux._io.common.column import ROWS_IN_A_CHUNK, Column, as_text
from bulkflux._io.common.flagged import with_flagged_count, with_flags_not_applied
from bulkflux._io.common.identify import Match
from bulkflux._io.common.match_names import POSITIONS, chosen_variables, match_inputs
from bulkflux._io.common.numbers import (
    DIRECTION_WORDS,
    CellError,
    blank_missing_codes,
    decimal_marks,
    looks_numeric,
    parse_numbers,
)
from bulkflux._io.common.parse_times import parse_times
from bulkflux._io.common.row_labels import (
    date_parts,
    is_date_and_time,
    is_label,
    iso_times,
    states_zone,
)
from bulkflux._io.common.to_inputs import to_inputs
from bulkflux._io.common.types import (
    ROW,
    TIME,
    FileInputs,
    ReadOptions,
    Unresolved,
    Variable,
    described,
)
from bulkflux._io.formats.table.header import Layout, Row, is_dated
from bulkflux._io.formats.table.preamble import time_zone
from bulkflux._io.formats.table.rows import is_ndbc

_NDBC_CENTURY = 1900  # Only its files before 1999 have years of two digits.
Cells = Mapping[Variable, Sequence[str]]


class Columns:
    """A column that will not parse makes its input unresolved, since it may never be used.

    `first` has the cells of the first rows, which show what holds labels and what has data.
    """

    def __init__(self, name: str, layout: Layout, first: Cells, options: ReadOptions) -> None:
        self.name, self.layout, self.options = name, layout, options
        self.matches = match_inputs(layout.columns, options, lambda v: _has_data(v, first[v]))
        self.rows = 0
        self.marks: set[str] = set()
        self.numbers = {input_name: Column(spool=options.spool) for input_name in self.matches}
        self.coded = dict.fromkeys(self.matches, 0)
        self.flagged = dict.fromkeys(self.matches, 0)
        choice = options.variables.get(TIME)
        self.time = next(iter(chosen_variables(layout.columns, choice)), None) if choice else None
        self.parts = {} if self.time else date_parts(layout.columns)
        if not all(looks_numeric(first[column][0]) for column in self.parts.values()):
            self.parts = {}  # Months in words, say: the columns pass through as they are.
        if "hour" not in self.parts and any(is_date_and_time(c[0]) for c in first.values()):
            self.parts = {}  # The parts would give only the day.
        zones = [maker.time_zone for maker in layout.makers] + [time_zone(layout.preamble)]
        self.zone = next((f" ({zone})" for zone in zones if zone), "")
        self.label_columns = self._choose_labels(first)
        names = [TIME + self.zone] * bool(self.parts) + [*self.label_columns]
        self.labels = {label: Column(spool=options.spool) for label in names}

    def found(self) -> dict[str, Match]:
        return {name: match for name, match in self.matches.items() if isinstance(match, Match)}

    def flag_columns(self) -> dict[str, Variable]:
        """Return the flags whose codes are known."""
        found = self.found().items()
        numbers = {name: m.variable.flag_column for name, m in found if m.variable.bad_flags}
        return {name: self.layout.columns[k - 1] for name, k in numbers.items() if k}

    def numeric_columns(self) -> set[Variable]:
        inputs = (match.variable for match in self.found().values())
        return {*inputs, *self.flag_columns().values(), *self.parts.values()}

    def add_cells(self, batch: Sequence[Row]) -> None:
        lines, rows = zip(*batch, strict=True)
        cells = dict(zip(self.layout.columns, zip(*rows, strict=True), strict=True))
        if not self.marks:
            first = (cells[match.variable][:2000] for match in self.found().values())
            self.marks = decimal_marks(cell for column in first for cell in column)
        numbers = {}
        for name, match in self.found().items():
            column = cells[match.variable]
            words = DIRECTION_WORDS if name == "wind_from_direction" else {}
            suffix = "%" if name == "relative_humidity" and match.unit_name in ("", "%") else ""
            try:
                numbers[match.variable] = parse_numbers(column, self.marks, words, suffix)
            except CellError as error:
                self.matches[name] = Unresolved(
                    f"{self.name}, line {lines[error.position]}: "
                    f"{column[error.position][:40]!r} in {match.variable.name} {error}.",
                    sources=(match.variable.name,),
                )
        for flags in self.flag_columns().values():
            codes = (cell.strip() for cell in cells[flags])
            numbers[flags] = np.array(
                [code if re.fullmatch(r"[0-9]+(\.0*)?", code) else "nan" for code in codes], float
            )
        texts = {
            c: as_text([cell.strip() for cell in cells[c]]) for c in self.label_columns.values()
        }
        try:
            numbers |= {c: parse_numbers(cells[c], {"."}, {}) for c in self.parts.values()}
            self.add(numbers, texts, len(rows))
        except CellError as error:
            date = " ".join(cells[column][error.position] for column in self.parts.values())
            line = lines[error.position]
            raise InputError(f"{self.name}, line {line}: the date {date} {error}.") from None

    def add(
        self, numbers: Mapping[Variable, Array], texts: Mapping[Variable, pa.Array], rows: int
    ) -> None:
        """Take a batch that is parsed. A wrong date is a CellError, and then nothing is taken."""
        if self.parts:
            parts = {part: numbers[column] for part, column in self.parts.items()}
            century = _NDBC_CENTURY if is_ndbc(self.layout) else None
            self.labels[TIME + self.zone].append(iso_times(parts, century))
        for label, column in self.label_columns.items():
            self.labels[label].append(texts[column])
        flags = self.flag_columns()
        for name, match in self.found().items():
            values = numbers[match.variable].copy()
            self.coded[name] += blank_missing_codes(
                name, values, match.unit_name, self.options.units, match.variable.missing
            )
            if name in flags:
                bad = np.isin(numbers[flags[name]], match.variable.bad_flags) & ~np.isnan(values)
                self.flagged[name] += int(bad.sum())
                values[bad & (not self.options.keep_flagged)] = np.nan
            self.numbers[name].append(values)
        self.rows += rows
        self.options.on_rows(rows)

    def result(self) -> FileInputs:
        arrays = {name: self._array(name, match) for name, match in self.found().items()}
        result = to_inputs(self.name, self.layout.columns, self.matches, arrays, self.options)
        result.rows, result.labels = self.rows, self.labels
        result.ranks |= {TIME: 0} if self.time else {}
        hidden = {*self.parts.values(), *self.flag_columns().values(), *self.label_columns.values()}
        result.all_names = [
            c.name for c in self.layout.columns if c not in hidden or c.name in self.labels
        ]
        return result

    def _array(self, name: str, match: Match) -> xr.DataArray:
        column, variable = self.numbers.pop(name), match.variable
        if column.spooled:
            import dask.array

            values = dask.array.from_array(
                column, ROWS_IN_A_CHUNK, False, fancy=False, meta=np.empty(0)
            )
        else:
            values = column.values()
        attrs = {"missing_codes": self.coded[name]} if self.coded[name] else {}
        array = xr.DataArray(values, dims=ROW, attrs=attrs)
        if variable.missing:
            codes = listed(f"{code:g}" for code in dict.fromkeys(variable.missing))
            array = described(array, missing=Fact(codes, FILE))
        elif attrs:
            array = described(array, missing=Fact("codes that cannot be readings", "their values"))
        if flags := self.flag_columns().get(name):
            count = f"{self.flagged[name]} of {self.rows} rows" if self.flagged[name] else ""
            array = with_flagged_count(array, variable.name, Fact(flags.name), count, self.options)
        elif variable.flag_column:
            flags = self.layout.columns[variable.flag_column - 1]
            array = with_flags_not_applied(array, variable.name, flags.name)
        return array

    def _choose_labels(self, first: Cells) -> dict[str, Variable]:
        used = {match.variable for name, match in self.found().items() if name not in POSITIONS}
        labels: dict[str, Variable] = {}
        for column in [self.time] * bool(self.time) + self.layout.columns:
            if column is None or column in (*used, *self.parts.values(), *labels.values()):
                continue
            cell = first[column][0].strip()
            is_time = is_dated(cell) or column == self.time
            if (
                not self.layout.has_header
                and column.column == 1
                and re.fullmatch(r"\d{12}[\d.]*", cell)
            ):
                is_time = parse_times([np.array(first[column], object)]) is not None
            if is_time or is_label(column) or column.name in self.options.labels:
                label = column.name if self.layout.has_header and column.name else TIME
                label = TIME if column == self.time else label
                label += self.zone if is_time and not states_zone(label, cell) else ""
                while label in labels or (label == TIME + self.zone and self.parts):
                    label += f"_{column.column}"
                labels[label] = column
        return labels


def _has_data(column: Variable, cells: Sequence[str]) -> bool:
    numbers = np.array([float(c) for c in cells if re.fullmatch(r"\s*-?\d+\.?\d*\s*", c)])
    blank_missing_codes("sst", numbers, "", "si", column.missing)
    return not np.isnan(numbers).all() or any("," in cell for cell in cells)
