"""Find a table's separator, header and row of units from its first lines."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from bulkflux._base.errors import InputError
from bulkflux._base.units import is_unit
from bulkflux._io.common.apply_makers import makers_of, with_meanings
from bulkflux._io.common.makers import (
    NAME_HEADINGS,
    NONE,
    OTHER_HEADINGS,
    QARTOD_BAD,
    QARTOD_FLAGS,
    QUALITY_HEADING,
    STATISTICS,
    USUAL_FLAGS,
    Maker,
)
from bulkflux._io.common.names import is_known, label_key, name_key
from bulkflux._io.common.numbers import looks_numeric
from bulkflux._io.common.types import ReadOptions, Variable
from bulkflux._io.formats.table.preamble import END_OF_METADATA, with_preamble

HEADER_LINES = 1000  # The header must come within this many lines.
MAX_COLUMNS = 2000
SPACES = " "
_SEPARATORS = ("\t", ";", ",", "|", SPACES)
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=\s|$)|(\S+)')
_LABEL = re.compile(r'"([^"]*)"|((?:[^\s(\[]+|[(\[])(?:\s*(?:\([^()]*\)|\[[^\[\]]*\]))*)')
_TIME_OF_DAY = re.compile(r"\d{1,2}:\d\d\S*|[AP]M|UTC|Z", re.IGNORECASE)
_DATE = re.compile(r"\s*\d{1,4}[-/.]\d\d?[-/.]\d")
_HEADINGS = {*STATISTICS, QUALITY_HEADING, *OTHER_HEADINGS, *NAME_HEADINGS}

Row = tuple[int, list[str]]  # A line's number and its cells


@dataclass(frozen=True)
class Layout:
    columns: list[Variable]
    first_line: int  # Of the data
    repeats: list[list[str]]  # The header and units as cells, which joined files repeat
    has_header: bool = True
    preamble: list[str] = field(default_factory=list)  # The lines above the header
    makers: list[Maker] = field(default_factory=list)


def split_rows(lines: Iterable[str], separator: str, name: str, first: int = 1) -> Iterator[Row]:
    if separator == SPACES:
        for number, line in enumerate(lines, start=first):
            if '"' in line:
                yield number, [q.replace('""', '"') or bare for q, bare in _WORD.findall(line)]
            else:
                yield number, line.split()
        return
    ended = (line + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    start = first
    try:
        for cells in reader:
            if reader.line_num + first > start + 1 and any(
                cell.count(separator) > 2 for cell in cells
            ):
                raise csv.Error("a quoted cell runs over the rows below")
            yield start, cells
            start = reader.line_num + first
    except csv.Error as error:
        raise InputError(f"{name}, line {start}: {error}. Close or remove its quote.") from None


def join_time_of_day(cells: list[str]) -> list[str]:
    """Rejoin a date and its time of day, after a line was split at spaces."""
    joined: list[str] = []
    for cell in cells:
        if joined and _TIME_OF_DAY.fullmatch(cell) and not looks_numeric(joined[-1]):
            joined[-1] += " " + cell
        else:
            joined.append(cell)
    return joined


def _cells(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return [quoted or bare for quoted, bare in _LABEL.findall(line)]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _trimmed(cells: Sequence[str]) -> list[str]:
    """Return a header's cells without a leading comment sign or trailing empty cells."""
    names = [" ".join(cell.split()) for cell in cells]
    if names and names[0].startswith(("#", "%")) and not is_unit(names[0]):
        names[0] = names[0].lstrip("#% ")
    while names and not names[-1]:
        names.pop()
    return names


def count_names(cells: Sequence[str], options: ReadOptions) -> int:
    """Return how many cells are names that we know, or that the user gave."""
    if len(cells) > MAX_COLUMNS or 2 * sum(map(looks_numeric, cells)) > len(cells):
        return 0
    asked = {
        name_key(str(word)) for word in options.variables.values() if not str(word).isdecimal()
    }
    return sum(
        is_known(cell) or bool({name_key(cell), label_key(cell)} & asked)
        for cell in _trimmed(cells)
    )


def _is_data(cells: Sequence[str]) -> bool:
    numbers = sum(map(looks_numeric, cells))
    return numbers >= max(1 if cells and is_dated(cells[0]) else 2, sum(map(bool, cells)) / 4)


def is_dated(cell: str) -> bool:
    return bool(_DATE.match(cell))


def text_layout(head: Sequence[str], options: ReadOptions, name: str) -> tuple[str, Layout]:
    """Return the separator and the layout of a text table."""
    lines = head
    end = next((k for k, line in enumerate(head, 1) if line.startswith(END_OF_METADATA)), 0)
    head = _up_to_the_data([*[""] * end, *head[end:]])
    candidates = []
    for separator in _SEPARATORS:
        rows = [(number, _cells(line, separator)) for number, line in enumerate(head, start=1)]
        _check_width(rows, name)
        rows = [row for row in rows if any(row[1])]
        candidates.append((_fit(separator, rows, head, options), separator, rows))
    _, separator, rows = max(candidates, key=lambda candidate: candidate[0])
    if separator == SPACES:
        rows = _split_at_wide_gaps(head, rows, options)
    return separator, find_layout(rows, options, name, lines)


def _fit(
    separator: str, rows: Sequence[Row], head: Sequence[str], options: ReadOptions
) -> tuple[int, ...]:
    """A separator must split the data as well as the header. Spaces are also inside cells."""
    numbers = max((sum(map(looks_numeric, cells)) for _, cells in rows), default=0)
    if separator == "," and any(";" in line or "\t" in line for line in head[-3:]):
        numbers = min(numbers, 2)  # Decimal commas, most likely
    scores = [count_names(cells, options) for _, cells in rows]
    names = max(scores, default=0)
    data = next((cells for _, cells in reversed(rows) if _is_data(cells)), [])
    agree = separator != SPACES and names and len(rows[scores.index(names)][1]) == len(data)
    agree = agree and not any(_holds_a_row(cell) for cell in data if not is_dated(cell))
    return bool(data) or numbers > 1, bool(agree), names, numbers


def _holds_a_row(cell: str) -> bool:
    """Several numbers and little else. "1 Jan 2022" is one value."""
    words = cell.split()
    numbers = sum(map(looks_numeric, words))
    return numbers > 1 and 3 * numbers > 2 * len(words)


def _up_to_the_data(head: Sequence[str]) -> Sequence[str]:
    """Drop what follows the first long run of lines of numbers, to keep the search short."""
    run = 0
    for number, line in enumerate(head, start=1):
        digits, letters = sum(map(str.isdigit, line)), sum(map(str.isalpha, line))
        if digits > letters and not line.startswith("#"):
            run += 1
        elif line.strip():
            run = 0
        if run == 50:
            return head[:number]
    return head


def _split_at_wide_gaps(head: Sequence[str], rows: list[Row], options: ReadOptions) -> list[Row]:
    """In an aligned table, names may hold single spaces where wider gaps separate the columns."""
    respaced = []
    for number, cells in rows:
        if cells[0] == "#" and len(cells) > 1 and not _is_data(cells):
            cells = ["#" + cells[1], *cells[2:]]
        wide = re.split(r"\s{2,}|\t", head[number - 1].strip())
        better = count_names(wide, options) >= max(count_names(cells, options) - 1, 2)
        width = len(join_time_of_day(rows[-1][1]))
        respaced.append((number, wide if better and len(wide) == width != len(cells) else cells))
    return respaced


def _check_width(rows: Iterable[Row], name: str) -> None:
    for number, cells in rows:
        if len(cells) > MAX_COLUMNS:
            raise InputError(
                f"{name}, line {number} has more than {MAX_COLUMNS} columns. "
                "A table has one row for each time or place, and one column for each quantity."
            )


def find_layout(
    rows: Sequence[Row], options: ReadOptions, name: str, lines: Sequence[str] = ()
) -> Layout:
    """Return the layout of a table from its first rows, without the empty ones, and their text."""
    layout = _bare_layout(rows, options, name)
    at = next((n for n, cells in rows if layout.repeats[:1] == [cells]), layout.first_line)
    above = lines[: at - 1] if lines else [", ".join(cells) for n, cells in rows if n < at]
    preamble = [line for line in above if line.strip()]
    makers = makers_of("\n".join(preamble), [column.name for column in layout.columns])
    columns = with_preamble(with_meanings(layout.columns, makers), preamble)
    bad_flags = tuple(flag for maker in makers for flag in maker.bad_flags)
    columns = [replace(column, bad_flags=column.bad_flags or bad_flags) for column in columns]
    columns = _with_usual_flags(columns)
    return replace(layout, columns=columns, preamble=preamble, makers=makers)


def _with_usual_flags(columns: Sequence[Variable]) -> list[Variable]:
    """Link each column to the one that is named as its quality flags."""
    by_name = {_bare_name(column): column for column in columns}
    result = []
    for column in columns:
        names = (pattern.format(_bare_name(column)) for pattern in USUAL_FLAGS)
        name = next((name for name in names if name in by_name), None)
        if name and not column.flag_column:
            bad = QARTOD_BAD if name.endswith(QARTOD_FLAGS) else column.bad_flags
            column = replace(column, flag_column=by_name[name].column, bad_flags=bad)
        result.append(column)
    return result


def _bare_name(column: Variable) -> str:
    return re.split(r"\s*[(\[]", column.name)[0].lower()


def _bare_layout(rows: Sequence[Row], options: ReadOptions, name: str) -> Layout:
    _check_width(rows, name)
    if not rows:
        raise InputError(f"{name} is empty.")
    scores = [count_names(cells, options) for _, cells in rows]
    data = next((i for i, (_, cells) in enumerate(rows) if _is_data(cells)), None)
    at = scores.index(max(scores))
    if data is None and scores[at] == 0:
        raise InputError(
            f"{name} has neither a header that names an input, nor a row of numbers, in its "
            f"first {HEADER_LINES} lines. Is it the right file?"
        )
    if data is None or scores[at] >= 2:
        return _layout_with_header(rows, at, name)
    above = _header_above(rows, data)
    if above is not None:
        return _layout_with_header(rows, above, name)
    number, cells = rows[data]
    width = len(join_time_of_day(cells))
    columns = [Variable(f"column {k}", column=k) for k in range(1, width + 1)]
    return Layout(columns, number, [], has_header=False)


def _layout_with_header(rows: Sequence[Row], at: int, name: str) -> Layout:
    names, units, last = _trimmed(rows[at][1]), [], at
    below = at + 1
    while below < len(rows) and rows[below][1][0].startswith("#") and not _is_units(rows[below][1]):
        below += 1  # A comment
    if below < len(rows) and _is_units(rows[below][1]) and not _is_headings(rows[below][1]):
        last = below
        units = [re.sub(r"^[(\[](.*)[)\]]$", r"\1", cell) for cell in _trimmed(rows[last][1])]
        if len(rows[last][1]) < len(names) and "" not in rows[last][1]:
            raise InputError(
                f"{name}, line {rows[last][0]} gives {len(units)} units for {len(names)} columns. "
                "Give one for each column, with - where there is none."
            )
    units = ["" if unit == "-" else unit for unit in units] + [""] * len(names)
    columns = [Variable(label, units[k], column=k + 1) for k, label in enumerate(names)]
    while last + 1 < len(rows) and _is_headings(rows[last + 1][1]):
        last += 1
        columns = _with_headings(columns, rows[last][1])
    return Layout(columns, rows[last][0] + 1, [cells for _, cells in rows[at : last + 1]])


def _is_headings(cells: Sequence[str]) -> bool:
    """A further row of the header, as in the files of Campbell's loggers and of the JMA."""
    words = {cell.strip().lower() for cell in cells} - {""}
    return bool(words) and words <= _HEADINGS


def _with_headings(columns: Sequence[Variable], cells: Sequence[str]) -> list[Variable]:
    result = list(columns)
    for k, heading in enumerate(cell.strip().lower() for cell in cells[: len(columns)]):
        if heading in STATISTICS:
            result[k] = replace(result[k], statistic=STATISTICS[heading])
        elif heading in NAME_HEADINGS:
            result[k] = replace(result[k], name=heading)
        elif heading:
            owner = next(j for j, column in enumerate(result) if column.name == result[k].name)
            if heading == QUALITY_HEADING:
                result[owner] = replace(result[owner], flag_column=k + 1)
            result[k] = replace(result[k], name=heading, meaning=NONE)
    return result


def _header_above(rows: Sequence[Row], data: int) -> int | None:
    """Return the position of a header of unknown names above the first data, if there is one."""
    at = data - 1
    while at > 0 and _is_headings(rows[at][1]):
        at -= 1
    if at > 0 and _is_units(rows[at][1]):
        at -= 1
    widths = {len(_trimmed(cells)) for cells in (rows[data][1], join_time_of_day(rows[data][1]))}
    return at if at >= 0 and len(_trimmed(rows[at][1])) >= min(widths) else None


def _is_units(cells: Sequence[str]) -> bool:
    words = [cell.strip("()[]") for cell in _trimmed(cells) if cell.strip() not in ("", "-", "1")]
    if not words:
        return "1" not in cells  # Nothing but dashes
    has_unit = any(is_unit(word) and word.lower() not in ("mm", "none") for word in words)
    has_number = any(looks_numeric(word) and not is_unit(word) for word in words)
    return has_unit and not has_number
