"""Merge the inputs of several files, split by time or by variable, without dropping anything."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from bulkflux._api.convert import convert
from bulkflux._base.axes import time_axis
from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit
from bulkflux._io.common.match_names import ALWAYS_USED, POSITIONS, how_to_choose
from bulkflux._io.common.row_labels import require_times, with_labels
from bulkflux._io.common.types import ROW, FileInputs, ReadOptions, Unresolved, as_text


def merge_files(files: Sequence[FileInputs], options: ReadOptions) -> FileInputs:
    if len(files) == 1:
        return files[0]
    names = _unique(file.name for file in files)
    all_names = _unique(name for file in files for name in file.all_names)
    title = listed(names) if len(names) < 4 else "the files"
    merged = FileInputs(title, {}, all_names, attrs=files[0].attrs)
    for file in files:
        merged.notes += file.notes
        for name, rank in file.ranks.items():
            merged.ranks[name] = min(rank, merged.ranks.get(name, rank))
    shared = set.intersection(*(set(file.inputs) for file in files)) - POSITIONS
    if shared and all(file.rows for file in files):
        _stack_tables(files, merged, options)
    else:
        _join_in_time(files, merged, options)
    return merged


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
    if len({str(array.attrs.get("height")) for array in arrays}) > 1:
        raise InputError(f"{name} is at different heights in these files; run them apart.")
    attrs = dict(arrays[0].attrs)
    attrs["source"] = ", ".join(_unique(array.attrs["source"] for array in arrays))
    if coded := sum(array.attrs.get("missing_codes", 0) for array in arrays):
        attrs["missing_codes"] = coded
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
                    f"or leave it out with --var {name}=none."
                )
            arrays = _harmonise(name, _arrays_of(name, tables), options)
            merged.inputs[name] = xr.concat(arrays, ROW)
        except InputError as error:
            merged.inputs[name] = Unresolved(str(error))
    for label in _unique(label for table in tables for label in table.labels):
        texts = zip(tables, lengths, strict=True)
        merged.labels[label] = np.concatenate(
            [table.labels.get(label, as_text([""] * length)) for table, length in texts]
        )


def _renamed(array: xr.DataArray, old: Hashable | None, new: Hashable) -> xr.DataArray:
    if old == new or old not in array.dims:
        return array
    return array.drop_vars([new], errors="ignore").rename({old: new})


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
    axes = {time_axis(array) for file in files for array in file.arrays().values()} - {None}
    several = len({file.name for file in files}) > 1
    files = [_on_time_axis(file, from_scalar=several) for file in files]
    for name in _unique(name for file in files for name in file.inputs):
        holders = [file for file in files if name in file.inputs]
        best = [f for f in holders if f.ranks.get(name) in (None, merged.ranks.get(name))]
        try:
            merged.inputs[name] = _concatenate(name, best, options)
        except InputError as error:
            merged.inputs[name] = Unresolved(str(error))
    _align_times(merged)
    if len(axes) == 1:  # The files agree on a name for the axis.
        for name, array in merged.arrays().items():
            merged.inputs[name] = _renamed(array, "time", *axes)


def _align_times(merged: FileInputs) -> None:
    """Put all inputs on the times of the main ones, so that an unused input adds no times."""
    timed = {name: array for name, array in merged.arrays().items() if "time" in array.indexes}
    indexes = [array.indexes["time"] for array in timed.values()]
    if all(index.equals(indexes[0]) for index in indexes):
        return
    main = {name: array for name, array in timed.items() if name in ALWAYS_USED} or timed
    first = next(iter(main))
    times = main[first].indexes["time"]
    for name, array in main.items():
        if not array.indexes["time"].equals(times):
            _check_joinable(name, array, first, main[first])
            times = times.union(array.indexes["time"])
    for name, array in timed.items():
        if array.indexes["time"].equals(times):
            continue
        try:
            _check_joinable(name, array, first, main[first])
        except InputError as error:
            merged.inputs[name] = Unresolved(str(error))
            continue
        array = array.isel(time=array.indexes["time"].isin(times))
        merged.inputs[name] = aligned = array.reindex(time=times)
        if array.sizes["time"] < len(times):
            aligned.attrs["coverage"] = (
                f"{name} covers {array.sizes['time']} of the {len(times)} times "
                f"({_span(array)}); the rest have no result."
            )


def _span(array: xr.DataArray) -> str:
    return f"{array.indexes['time'].min()} to {array.indexes['time'].max()}"


def _check_joinable(name: str, array: xr.DataArray, first: str, reference: xr.DataArray) -> None:
    ours, theirs = array.indexes["time"], reference.indexes["time"]
    for owner, index in ((first, theirs), (name, ours)):
        if not index.is_unique:
            raise InputError(f"{owner} has a time twice, so it cannot be joined to other files.")
    calendars = {getattr(index, "calendar", index.dtype.kind) for index in (ours, theirs)}
    if name != first and (len(calendars) > 1 or not ours.isin(theirs).any()):
        raise InputError(
            f"{name} ({_span(array)}) and {first} ({_span(reference)}) share no time or "
            "calendar. Interpolate them to the same times first, as `bulkflux forcing` does "
            "with each [[input]] of its own."
        )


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
    except (ValueError, TypeError):
        raise InputError(
            f"{names} hold {name} on different grids or calendars. Bring them to one first."
        ) from None
    if not joined.indexes["time"].is_unique:
        raise InputError(f"{names} hold {name} at the same times. {remedy}")
    return joined
