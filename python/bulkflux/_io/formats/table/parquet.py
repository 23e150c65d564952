"""Parquet, in and out. A column's unit is in its metadata, and in pandas' `attrs`."""

import json
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import xarray as xr

from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._containers.sensor_heights import blows_towards, height_in_words
from bulkflux._io.common.apply_makers import makers_of, with_meanings
from bulkflux._io.common.column import Column, as_text
from bulkflux._io.common.libraries import library_errors
from bulkflux._io.common.row_labels import times_as_text, with_labels
from bulkflux._io.common.types import FileInputs, ReadOptions, Variable, WriteOptions
from bulkflux._io.formats.cf.dataset import check_version
from bulkflux._io.formats.table.columns import Columns
from bulkflux._io.formats.table.flatten import ROWS_AT_ONCE, batches
from bulkflux._io.formats.table.header import Layout
from bulkflux._io.formats.table.write import as_string

_ATTRS = b"PANDAS_ATTRS"


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    with library_errors(path, "Parquet"), pq.ParquetFile(path) as file:
        attrs = json.loads((file.metadata.metadata or {}).get(_ATTRS, b"{}"))
        is_ours = check_version(str(path), attrs)
        layout, table = _layout(file.schema_arrow, attrs), None
        for batch in file.iter_batches(ROWS_AT_ONCE):
            cells = dict(zip(layout.columns, batch.columns, strict=True))
            if table is None:
                first = {c: _as_text(values[:1000]).to_pylist() for c, values in cells.items()}
                table = Columns(str(path), layout, first, options)
            _add(table, cells, batch.num_rows)
    if table is None:
        raise InputError(f"{path} has no rows.")
    result = table.result()
    result.attrs = {k: v for k, v in attrs.items() if k != "units"} if is_ours else {}
    return [result]


def _layout(schema: pa.Schema, attrs: Mapping[str, Any]) -> Layout:
    units = attrs["units"] if isinstance(attrs.get("units"), dict) else {}
    columns = []
    for number, field in enumerate(schema, start=1):
        about = {k.decode(): v.decode(errors="replace") for k, v in (field.metadata or {}).items()}
        unit = about.get("units", about.get("unit", units.get(field.name, "")))
        height = height_in_words(about.get("long_name", ""))
        name = (
            "time"
            if field.name.startswith("__index") and pa.types.is_timestamp(field.type)
            else field.name
        )
        standard = about.get("standard_name", "")
        columns.append(Variable(name, str(unit), standard, height, blows_towards(about), number))
    makers = makers_of("", schema.names)
    return Layout(with_meanings(columns, makers), 1, [], makers=makers)


def _add(table: Columns, cells: Mapping[Variable, pa.Array], rows: int) -> None:
    numeric = table.numeric_columns()
    if all(_is_number(cells[column].type) for column in numeric):
        numbers = {
            c: cells[c].cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
            for c in numeric
        }
        table.add(numbers, {c: _as_text(cells[c]) for c in table.label_columns.values()}, rows)
    else:  # Numbers stored as text are read as those of a text file are.
        texts = zip(*(_as_text(values).to_pylist() for values in cells.values()), strict=True)
        table.add_cells([(number, list(row)) for number, row in enumerate(texts, table.rows + 1)])


def _is_number(kind: pa.DataType) -> bool:
    tests = (pa.types.is_floating, pa.types.is_integer, pa.types.is_boolean, pa.types.is_null)
    return any(test(kind) for test in tests)


def _as_text(values: pa.Array) -> pa.Array:
    if pa.types.is_timestamp(values.type):
        times = values.cast(pa.timestamp(values.type.unit))  # In UTC
        with suppress(pa.ArrowInvalid):
            times = times.cast(pa.timestamp("s"))
        return times_as_text(times)
    try:
        return values.cast(pa.string()).fill_null("")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return as_text([""] * len(values))


def write(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    """Times and positions are typed if that holds for the whole table, and else stay text."""
    labels = options.labels or {}
    typed = len({tuple(_kinds(part)) for part in _parts(labels)}) == 1
    with ExitStack() as stack:
        writer = None
        for batch in batches(dataset, options):
            columns = _typed(batch.labels) if typed else batch.labels
            columns |= {name: _as_arrow(values) for name, values in batch.values.items()}
            if writer is None:
                writer = stack.enter_context(pq.ParquetWriter(path, _schema(columns, dataset)))
            writer.write_table(pa.table([*columns.values()], schema=writer.schema))
    if writer is None:
        raise InputError("There is no row to write.")


def _parts(labels: Mapping[str, Column]) -> Iterator[dict[str, pa.Array]]:
    for start in range(0, max(map(len, labels.values()), default=0), ROWS_AT_ONCE):
        yield {name: column[start : start + ROWS_AT_ONCE] for name, column in labels.items()}


def _kinds(labels: Mapping[str, pa.Array]) -> list[tuple[str, pa.DataType]]:
    return [(name, values.type) for name, values in _typed(labels).items()]


def _typed(labels: Mapping[str, pa.Array]) -> dict[str, pa.Array]:
    coordinates = with_labels(
        xr.Dataset(), {n: Column([text]) for n, text in labels.items()}
    ).coords
    return {str(name): _as_arrow(coordinate.values) for name, coordinate in coordinates.items()}


def _as_arrow(values: Array) -> pa.Array:
    if values.dtype.kind == "M":
        return pa.array(values.astype("M8[us]"))
    if values.dtype.kind in "biuf":
        return pa.array(values.astype(values.dtype.newbyteorder("="), copy=False))
    return as_text([as_string(value) for value in values.tolist()])


def _schema(columns: Mapping[str, pa.Array], dataset: xr.Dataset) -> pa.Schema:
    fields = []
    units: dict[str, str] = {}
    for name, values in columns.items():
        attrs = dataset[name].attrs if name in dataset.variables else {}
        about = {
            key: str(attrs[key]) for key in ("units", "long_name", "standard_name") if key in attrs
        }
        units |= {name: about["units"]} if "units" in about else {}
        fields.append(pa.field(name, values.type, metadata=about))
    attrs = {str(key): np.asarray(value).tolist() for key, value in dataset.attrs.items()}
    attrs.pop("Conventions", None)
    return pa.schema(fields, {_ATTRS: json.dumps(attrs | {"units": units}, default=str)})
