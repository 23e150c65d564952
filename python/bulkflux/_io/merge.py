"""Join the readings of several files, split by time or by variable, without dropping anything."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._base.axes import time_axis
from bulkflux._base.errors import QUESTION, InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import convert, system_unit
from bulkflux._io.common.match_names import ALWAYS_USED, POSITIONS, how_to_choose
from bulkflux._io.common.row_labels import require_times, with_labels
from bulkflux._io.common.types import ROW, FileInputs, ReadOptions, as_text, placeholder

Part = tuple[str, xr.DataArray]  # A file's name and its share of one input


def combine(readings: Sequence[FileInputs], options: ReadOptions) -> FileInputs:
    if len(readings) == 1:
        return readings[0]
    files = list(dict.fromkeys(reading.name for reading in readings))
    whole = FileInputs(
        listed(files) if len(files) < 4 else "the files",
        {},
        all_names=list(dict.fromkeys(name for reading in readings for name in reading.all_names)),
        notes=[note for reading in readings for note in reading.notes],
        attrs=readings[0].attrs,
    )
    for reading in readings:
        for name, rank in reading.ranks.items():
            whole.ranks[name] = min(rank, whole.ranks.get(name, rank))
    shared = set.intersection(*({*reading.inputs} - POSITIONS for reading in readings))
    if all(reading.rows for reading in readings) and shared:
        _stack_tables(readings, whole, options)
    else:
        axes = {time_axis(array) for reading in readings for array in reading.inputs.values()}
        _join_in_time([_on_time_axis(r, len(files) > 1) for r in readings], whole, options)
        if len(axes := axes - {None}) == 1:  # The files agree on a name for it.
            whole.inputs = {n: _renamed(a, "time", *axes) for n, a in whole.inputs.items()}
    return whole


def _parts(readings: Sequence[FileInputs], name: str) -> list[Part]:
    return [(reading.name, reading.inputs[name]) for reading in readings if name in reading.inputs]


def _input_names(readings: Sequence[FileInputs]) -> list[str]:
    return list(dict.fromkeys(name for reading in readings for name in reading.inputs))


def _harmonise(name: str, parts: list[Part], options: ReadOptions) -> list[xr.DataArray]:
    """Return the parts in one unit and with one set of attributes, or raise why they cannot be."""
    arrays = [array for _, array in parts]
    for array in arrays:
        if QUESTION in array.attrs:
            raise InputError(array.attrs[QUESTION])
    if len({str(array.attrs.get("height")) for array in arrays}) > 1:
        raise InputError(f"{name} is at different heights in these files; run them apart.")
    attrs = dict(arrays[0].attrs)
    attrs["source"] = ", ".join(dict.fromkeys(array.attrs["source"] for array in arrays))
    if coded := sum(array.attrs.get("missing_codes", 0) for array in arrays):
        attrs["missing_codes"] = coded
    if len({array.attrs.get("units") for array in arrays}) > 1:
        unit = attrs["units"] = system_unit(QUANTITIES[name].kind, options.units).name
        arrays = [convert(array, array.attrs.get("units", unit), unit) for array in arrays]
    return [array.drop_attrs(deep=False).assign_attrs(attrs) for array in arrays]


def _stack_tables(tables: Sequence[FileInputs], whole: FileInputs, options: ReadOptions) -> None:
    """Put the rows one after another, in the order of the files."""
    lengths = [table.rows or 0 for table in tables]
    whole.rows = sum(lengths)
    for name in _input_names(tables):
        lacking = [table.name for table in tables if name not in table.inputs]
        try:
            if lacking:
                raise InputError(
                    f"{listed(lacking)} has no {name}, and the other files do. Run them apart, "
                    f"or leave it out with --var {name}=none."
                )
            arrays = _harmonise(name, _parts(tables, name), options)
            whole.inputs[name] = xr.concat(arrays, ROW)
        except InputError as error:
            whole.inputs[name] = placeholder(str(error))
    for label in dict.fromkeys(label for table in tables for label in table.labels):
        texts = zip(tables, lengths, strict=True)
        whole.labels[label] = np.concatenate(
            [table.labels.get(label, as_text([""] * length)) for table, length in texts]
        )


def _renamed(array: xr.DataArray, old: Hashable | None, new: Hashable) -> xr.DataArray:
    if old == new or old not in array.dims:
        return array
    return array.drop_vars([new], errors="ignore").rename({old: new})


def _along_axis(array: xr.DataArray, expand: bool) -> xr.DataArray:
    """Call the axis of time "time". If asked, make one of a forecast's lone time."""
    lone = [
        name for name in ("valid_time", "time") if name in array.coords and not array[name].ndim
    ]
    if expand and lone and array.ndim > 1 and time_axis(array) is None:
        array = array.expand_dims(lone[0])
    return _renamed(array, time_axis(array), "time")


def _on_time_axis(reading: FileInputs, expand: bool) -> FileInputs:
    if reading.rows is None:
        return replace(
            reading, inputs={n: _along_axis(a, expand) for n, a in reading.inputs.items()}
        )
    dataset = with_labels(xr.Dataset(reading.inputs), reading.labels)
    require_times(dataset, reading.name, "Joining files that hold different inputs")
    inputs = {name: dataset[name] for name in reading.inputs if name in dataset.data_vars}
    return replace(reading, inputs=inputs, rows=None, labels={})


def _join_in_time(readings: Sequence[FileInputs], whole: FileInputs, options: ReadOptions) -> None:
    for name in _input_names(readings):
        surest = [r for r in readings if r.ranks.get(name) in (None, whole.ranks.get(name))]
        try:
            whole.inputs[name] = _along_time(name, _parts(surest, name), options)
        except InputError as error:
            whole.inputs[name] = placeholder(str(error))
    timed = {name: array for name, array in whole.inputs.items() if "time" in array.indexes}
    indexes = [array.indexes["time"] for array in timed.values()]
    if all(index.equals(indexes[0]) for index in indexes):
        return
    # The times are those of the main inputs, so that one which no call may use cannot spoil them.
    main = {name: array for name, array in timed.items() if name in ALWAYS_USED} or timed
    first = next(iter(main))
    times = main[first].indexes["time"]
    for name, array in main.items():
        if not array.indexes["time"].equals(times):
            _check_joinable({first: main[first], name: array})
            times = times.union(array.indexes["time"])
    for name, array in timed.items():
        if array.indexes["time"].equals(times):
            continue
        try:
            _check_joinable({first: main[first], name: array})
        except InputError as error:
            whole.inputs[name] = placeholder(str(error))
            continue
        array = array.isel(time=array.indexes["time"].isin(times))
        whole.inputs[name] = array.reindex(time=times)
        if array.sizes["time"] < len(times):
            whole.inputs[name].attrs["coverage"] = (
                f"{name} covers {array.sizes['time']} of the {len(times)} times "
                f"({_span(array)}); the rest have no result."
            )


def _span(array: xr.DataArray) -> str:
    return f"{array.indexes['time'].min()} to {array.indexes['time'].max()}"


def _check_joinable(timed: dict[str, xr.DataArray]) -> None:
    (first, reference), *others = timed.items()
    for name, array in timed.items():
        if not array.indexes["time"].is_unique:
            raise InputError(f"{name} has a time twice, so it cannot be joined to other files.")
    for name, array in others:
        ours, theirs = array.indexes["time"], reference.indexes["time"]
        calendars = {getattr(index, "calendar", index.dtype.kind) for index in (ours, theirs)}
        if len(calendars) > 1 or not ours.isin(theirs).any():
            raise InputError(
                f"{name} ({_span(array)}) and {first} ({_span(reference)}) share no time or "
                "calendar. Interpolate them to the same times first, as `bulkflux forcing` does "
                "with each [[input]] of its own."
            )


def _along_time(name: str, parts: list[Part], options: ReadOptions) -> xr.DataArray:
    arrays: list[Any] = _harmonise(name, parts, options)
    if len(arrays) == 1:
        return parts[0][1]
    files = listed(file for file, _ in parts[:3])
    sources = list(dict.fromkeys(array.attrs["source"] for _, array in parts))
    remedy = (
        how_to_choose(name, sources) if len(sources) > 1 else "Give each time in one file only."
    )
    if not all("time" in array.indexes for array in arrays):
        if name in POSITIONS or all(a.variable.equals(arrays[0].variable) for a in arrays):
            return parts[0][1]
        raise InputError(f"{files} each hold {name}, with no time axis to join them on. {remedy}")
    try:
        joined = xr.concat(arrays, "time", coords="different", compat="equals", join="exact")
        if any(set(array.dims) != set(joined.dims) for array in arrays):
            raise ValueError
        times = joined.indexes["time"]
        joined = joined if times.is_monotonic_increasing else joined.sortby("time")
    except (ValueError, TypeError):
        raise InputError(
            f"{files} hold {name} on different grids or calendars. Bring them to one first."
        ) from None
    if not times.is_unique:
        raise InputError(f"{files} hold {name} at the same times. {remedy}")
    result: xr.DataArray = joined
    return result
