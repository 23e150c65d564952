"""Merge the inputs of several files, split by time or by variable, without dropping anything."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

import xarray as xr

from bulkflux._api.convert import convert
from bulkflux._base import remedies
from bulkflux._base.axes import time_axis
from bulkflux._base.description import ASSUMED
from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit
from bulkflux._containers.cell_bounds import BOUNDS, joined_bounds
from bulkflux._io.align_times import align_times
from bulkflux._io.common.column import Column, as_text
from bulkflux._io.common.match_names import POSITIONS, how_to_choose
from bulkflux._io.common.row_labels import require_times, with_labels
from bulkflux._io.common.types import ROW, FileInputs, ReadOptions, Unresolved, description_of
from bulkflux._io.one_grid import refuse_other_grids
from bulkflux._io.running_totals import undo_running

_MOST_NOTES = 5  # For one input, however many files it comes from


def merge_files(files: Sequence[FileInputs], options: ReadOptions) -> FileInputs:
    if len(files) == 1 and len(_time_axes(files)) <= 1:
        undo_running(files[0], options)
        return files[0]
    all_names = _unique(name for file in files for name in file.all_names)
    merged = FileInputs(title_of(files), {}, all_names, attrs=files[0].attrs)
    for file in files:
        merged.notes += file.notes
        for name, rank in file.ranks.items():
            merged.ranks[name] = min(rank, merged.ranks.get(name, rank))
    shared = set.intersection(*(set(file.inputs) for file in files)) - POSITIONS
    if shared and all(file.rows for file in files):
        _stack_tables(files, merged, options)
        undo_running(merged, options)
    else:
        _join_in_time(files, merged, options)
    return merged


def title_of(files: Sequence[FileInputs]) -> str:
    names = _unique(file.name for file in files)
    return listed(names) if len(names) < 4 else "the files"


def _time_axes(files: Sequence[FileInputs]) -> set[Hashable]:
    return {time_axis(array) for file in files for array in file.arrays().values()} - {None}


def _unique(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


def _arrays_of(name: str, files: Sequence[FileInputs]) -> list[xr.DataArray]:
    """Return an input from each file. It is an error if any is unresolved."""
    for file in files:
        value = file.inputs[name]
        if isinstance(value, Unresolved):
            raise InputError(value.message)
    return [file.arrays()[name] for file in files]


def _harmonise(name: str, arrays: list[xr.DataArray], options: ReadOptions) -> list[xr.DataArray]:
    """Return the arrays in one unit and with one set of attributes."""
    descriptions = [description_of(array) for array in arrays]
    if len({str(d.height and d.height.value) for d in descriptions}) > 1:
        raise InputError(f"{name} is at different heights in these files; run them apart.")
    attrs = dict(arrays[0].attrs)
    attrs["source"] = ", ".join(_unique(array.attrs["source"] for array in arrays))
    if coded := sum(array.attrs.get("missing_codes", 0) for array in arrays):
        attrs["missing_codes"] = coded
    assumed = [d.unit for d in descriptions if d.unit and d.unit.origin == ASSUMED]
    attrs |= (
        descriptions[0]
        ._replace(
            source=attrs["source"],
            unit=next(iter(assumed), descriptions[0].unit),
            remarks=tuple(_unique(remark for d in descriptions for remark in d.remarks)),
            notes=tuple(_unique(note for d in descriptions for note in d.notes))[:_MOST_NOTES],
        )
        .as_attribute()
    )
    if len({array.attrs.get("units") for array in arrays}) > 1:
        unit = attrs["units"] = system_unit(QUANTITIES[name].kind, options.units).name
        arrays = [convert(array, array.attrs.get("units", unit), unit) for array in arrays]
    return [array.drop_attrs(deep=False).assign_attrs(attrs) for array in arrays]


def _stack_tables(tables: Sequence[FileInputs], merged: FileInputs, options: ReadOptions) -> None:
    """Put the rows one after another, in the order of the files."""
    lengths = [table.rows or 0 for table in tables]
    merged.rows = sum(lengths)
    for name in _unique(name for table in tables for name in table.inputs):
        lacking = [table.name for table in tables if name not in table.inputs]
        try:
            if lacking:
                raise InputError(
                    f"{listed(lacking)} has no {name}, and the other files do. Run them apart, "
                    f"or leave it out with {remedies.variable(name, None)}."
                )
            arrays = _harmonise(name, _arrays_of(name, tables), options)
            merged.inputs[name] = xr.concat(arrays, ROW)
        except InputError as error:
            merged.inputs[name] = Unresolved(str(error))
    for label in _unique(label for table in tables for label in table.labels):
        merged.labels[label] = column = Column(spool=options.spool)
        for table, length in zip(tables, lengths, strict=True):
            blank = () if label in table.labels else [as_text([""] * length)]
            for batch in blank or table.labels[label].batches():
                column.append(batch)


def _renamed(array: xr.DataArray, old: Hashable | None, new: Hashable) -> xr.DataArray:
    if old == new or old not in array.dims:
        return array
    array = array.drop_vars([new], errors="ignore").rename({old: new})
    if new in array.coords and BOUNDS in array[new].encoding:
        array[new].encoding = array[new].encoding | {
            BOUNDS: array[new].encoding[BOUNDS].rename({old: new})
        }
    return array


def _with_time_axis(array: xr.DataArray, from_scalar: bool) -> xr.DataArray:
    """Name the axis of time "time". If asked, make that axis from a forecast's single time."""
    scalars = [n for n in ("valid_time", "time") if n in array.coords and not array[n].ndim]
    if from_scalar and scalars and array.ndim > 1 and time_axis(array) is None:
        array = array.expand_dims(scalars[0])
    return _renamed(array, time_axis(array), "time")


def _on_time_axis(file: FileInputs, from_scalar: bool) -> FileInputs:
    if file.rows is None:
        arrays = {name: _with_time_axis(a, from_scalar) for name, a in file.arrays().items()}
        return replace(file, inputs=file.inputs | arrays)
    # Unresolved inputs are here by name only, so that no label takes their name.
    dataset = with_labels(xr.Dataset(dict.fromkeys(file.inputs) | file.arrays()), file.labels)
    require_times(dataset, file.name, "Joining files that hold different inputs")
    inputs = file.inputs | {name: dataset[name] for name in file.arrays()}
    inputs = {name: value for name, value in inputs.items() if name in dataset.data_vars}
    return replace(file, inputs=inputs, rows=None, labels={})


def _join_in_time(files: Sequence[FileInputs], merged: FileInputs, options: ReadOptions) -> None:
    axes = _time_axes(files)
    several = len({file.name for file in files}) > 1
    files = [_on_time_axis(file, from_scalar=several) for file in files]
    for name in _unique(name for file in files for name in file.inputs):
        holders = [file for file in files if name in file.inputs]
        if not (holders := [f for f in holders if not _is_weak(f.inputs[name])]):
            merged.inputs[name] = next(file.inputs[name] for file in files if name in file.inputs)
            continue
        best = [f for f in holders if f.ranks.get(name) in (None, merged.ranks.get(name))]
        try:
            merged.inputs[name] = _concatenate(name, best, options)
        except InputError as error:
            merged.inputs[name] = Unresolved(str(error))
    undo_running(merged, options)
    if options.apart:
        return
    refuse_other_grids(merged)
    align_times(merged, options)
    if len(axes) == 1:  # The files agree on a name for the axis.
        for name, array in merged.arrays().items():
            merged.inputs[name] = _renamed(array, "time", *axes)


def _is_weak(value: xr.DataArray | Unresolved) -> bool:
    return isinstance(value, Unresolved) and value.weak


def _concatenate(name: str, files: Sequence[FileInputs], options: ReadOptions) -> xr.DataArray:
    """Join one input's arrays along time."""
    originals = _arrays_of(name, files)
    arrays = _harmonise(name, originals, options)
    if len(arrays) == 1:
        return originals[0]
    names = listed(file.name for file in files[:3])
    sources = _unique(array.attrs["source"] for array in originals)
    remedy = "Give each time in one file only."
    if len(sources) > 1:
        remedy = how_to_choose(name, sources)
    if not all("time" in array.indexes for array in arrays):
        if name in POSITIONS or all(a.variable.equals(arrays[0].variable) for a in arrays):
            return originals[0]
        raise InputError(f"{names} each hold {name}, with no time axis to join them on. {remedy}")
    try:
        joined = xr.concat(arrays, "time", coords="different", compat="equals", join="exact")
        if any(set(array.dims) != set(joined.dims) for array in arrays):
            raise ValueError
        if not joined.indexes["time"].is_monotonic_increasing:
            joined = joined.sortby("time")
        joined["time"].encoding |= joined_bounds(array["time"].variable for array in arrays)
    except (ValueError, TypeError):
        raise InputError(
            f"{names} hold {name} on different grids or calendars. Bring them to one first."
        ) from None
    if not joined.indexes["time"].is_unique:
        raise InputError(f"{names} hold {name} at the same times. {remedy}")
    return joined
