"""Tell a table's rows of data from what else stands among them. Nothing may shift the columns."""

import re
from collections.abc import Iterable, Iterator, Sequence

from bulkflux._base import remedies
from bulkflux._base.errors import InputError
from bulkflux._io.common.numbers import looks_numeric
from bulkflux._io.common.types import ReadOptions
from bulkflux._io.formats.table.header import Layout, Row, count_names, is_dated, join_time_of_day
from bulkflux._io.formats.table.preamble import END_OF_DATA, column_heights, missing_codes

_HEIGHTS = re.compile(r"(sensor )?(height|depth)s?\b", re.IGNORECASE)
SUMMARIES = {"total", "totals", "sum", "mean", "average", "min", "max", "合計", "平均"}


class RowFilter:
    """It sees the rows in order, in any number of runs."""

    def __init__(self, name: str, layout: Layout, spaced: bool) -> None:
        self.name, self.layout, self.spaced = name, layout, spaced
        self.notes: list[str] = []
        self.pending: list[Row] = []  # Text that is a footer, or stands above a repeated header
        self.width = self.shortest = len(layout.columns)
        if is_ndbc(layout) and layout.columns[-1].name.upper() == "TIDE":
            self.shortest -= 1  # That column began part way through 2000.
        self._repeats = {_without_spaces(cells) for cells in layout.repeats}
        self._openings = {_first_word(line) for line in layout.preamble} - {""}

    def data_rows(self, rows: Iterable[Row]) -> Iterator[Row]:
        for number, cells in rows:
            if number < self.layout.first_line or not "".join(cells).strip():
                continue
            first = cells[0].lstrip()
            if not first[:1].isdigit() and self._is_other(number, cells):
                continue
            fitted = (
                _shortened(cells, self.width, self.spaced) if len(cells) > self.width else cells
            )
            if not self.shortest <= len(fitted) <= self.width:
                if not _is_prose(fitted, self.spaced):
                    raise _wrong_width(self.name, (number, fitted), self.layout, self.spaced)
                self.pending.append((number, fitted))
                continue
            if self.pending:
                raise self._interrupted()
            yield number, fitted + [""] * (self.width - len(fitted))

    def finish(self) -> None:
        if self.pending:
            line = self.pending[0][0]
            self.notes.append(
                f"{self.name}: the text from line {line} on is not part of the table."
            )

    def _is_other(self, number: int, cells: list[str]) -> bool:
        """Deal with a row that is a header again, a comment or a summary."""
        first = cells[0].strip()
        if _without_spaces(cells) in self._repeats:
            self._check_same_preamble()
            return True
        if _is_comment(cells, self.width) or first == END_OF_DATA:
            return True
        if number == self.layout.first_line and _HEIGHTS.match(first):
            raise InputError(
                f"{self.name}, line {number} gives heights, and is no observation. Put them in "
                f"the header, as wind (4 m), or use {remedies.constant('wind_height', '4')}; then "
                "remove the line."
            )
        if first.rstrip(": ").lower() in SUMMARIES:
            self.notes.append(
                f"{self.name}, line {number} is a summary ({first}), and is left out."
            )
            return True
        numbers = any(map(looks_numeric, cells))
        opens_preamble = (
            _first_word(first) in self._openings
            and (":" in "".join(cells[:2]) or len(cells) != self.width or first == "TOA5")
            and not any(map(is_dated, cells[:2]))
        )
        if opens_preamble or (not numbers and count_names(cells, ReadOptions()) > 1):
            self.pending.append((number, cells))
            return True
        return False

    def _check_same_preamble(self) -> None:
        """Each deployment in a file may have a header of its own. They must say the same."""
        lines = [" ".join(cells) for _, cells in self.pending]
        columns, first = self.layout.columns, self.layout.preamble
        heights = column_heights(columns, lines)
        new_codes = set(missing_codes(lines)) - set(missing_codes(first))
        if new_codes or (heights and heights != column_heights(columns, first)):
            what = "missing codes" if new_codes else "heights or depths"
            raise InputError(
                f"{self.name}, line {self.pending[0][0]} starts a part with other {what} than the "
                "first. Split the file there, and run the parts apart."
            )
        self.pending.clear()

    def _interrupted(self) -> InputError:
        for number, cells in self.pending:
            if count_names(cells, ReadOptions()) > 1 and not any(map(looks_numeric, cells)):
                return InputError(
                    f"{self.name}, line {number} is a header that differs from the first. Split "
                    "the file there, and give both parts."
                )
        return _wrong_width(self.name, self.pending[0], self.layout, self.spaced)


def is_ndbc(layout: Layout) -> bool:
    return any(maker.name == "NDBC" for maker in layout.makers)


def _first_word(line: str) -> str:
    found = re.match(r'[\s"]*([^\W\d]\w+)', line)
    return found[1] if found else ""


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
