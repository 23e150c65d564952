"""Parse with Arrow a run of lines that holds nothing but plain rows of data."""

import io
import re

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from bulkflux._io.common.numbers import MISSING_WORDS, CellError
from bulkflux._io.common.types import Variable
from bulkflux._io.formats.table.columns import Columns
from bulkflux._io.formats.table.header import SPACES
from bulkflux._io.formats.table.rows import SUMMARIES

_NULLS = sorted(
    {form for word in MISSING_WORDS for form in (word, word.upper(), word.title())} | {"NaN"}
)
_NOT_DATA = rf"^\s*(#|({'|'.join(SUMMARIES)})[: ]*$)"


def add_plain_rows(table: Columns, lines: list[str], separator: str) -> bool:
    """Return False, having added nothing, if any line needs a closer look."""
    if separator == SPACES:
        lines = [" ".join(line.split()) for line in lines]
    text, columns = "\n".join(lines), table.layout.columns
    numeric, labels = table.numeric_columns(), set(table.label_columns.values())
    spaced_quote = '"' in text and (
        separator == SPACES or re.search(f'{re.escape(separator)} +"', text)
    )
    if not numeric or len(table.marks) > 1 or spaced_quote:
        return False
    as_text = labels | ({columns[0]} - numeric)
    types = {
        str(c.column): pa.string() if c in as_text else pa.float64() for c in numeric | as_text
    }
    try:
        batch = csv.read_csv(
            io.BytesIO(text.encode(errors="replace")),
            csv.ReadOptions(
                column_names=[str(c.column) for c in columns], use_threads=False, block_size=2**24
            ),
            csv.ParseOptions(delimiter=separator),
            csv.ConvertOptions(
                column_types=types,
                include_columns=[*types],
                null_values=_NULLS,
                decimal_point=next(iter(table.marks), "."),
            ),
        )
        cells = {c: batch[str(c.column)].combine_chunks() for c in numeric | as_text}
        texts = {c: pc.utf8_trim_whitespace(cells[c]) for c in as_text}
        numbers = {c: _as_numbers(texts.get(c, cells[c]), table.marks) for c in numeric}
        if batch.num_rows != len(lines) - lines.count("") or _has_other_rows(
            cells, texts.get(columns[0])
        ):
            return False
        table.add(
            {c: v.to_numpy(zero_copy_only=False) for c, v in numbers.items()}, texts, batch.num_rows
        )
    except (pa.ArrowInvalid, CellError):
        return False
    return True


def _as_numbers(cells: pa.Array, marks: set[str]) -> pa.Array:
    """A position is both a label and a number."""
    if cells.type != pa.string():
        return cells
    if marks == {","}:
        raise pa.ArrowInvalid
    return pc.if_else(pc.is_in(cells, pa.array(_NULLS)), None, cells).cast(pa.float64())


def _has_other_rows(cells: dict[Variable, pa.Array], first: pa.Array | None) -> bool:
    """Comments and summaries show in the first cell. A row of empty cells is no row."""
    if first is not None:
        starts = pc.unique(pc.utf8_slice_codeunits(first, 0, 1)).to_pylist()
        in_doubt = not all(start.isdigit() for start in starts)
        if (
            in_doubt
            and pc.any(pc.match_substring_regex(first, _NOT_DATA, ignore_case=True)).as_py()
        ):
            return True
    empty = pa.scalar(True)
    for column in cells.values():
        blank = pc.equal(column, "") if column.type == pa.string() else column.is_null()
        empty = pc.and_(empty, blank)
    return bool(pc.any(empty).as_py())
