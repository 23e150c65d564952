"""Put inputs from files with different times on the same ones."""

from typing import Any

import numpy as np
import xarray as xr

from bulkflux._api.interpolate_time import interpolate_xarray
from bulkflux._base import remedies
from bulkflux._base.errors import InputError
from bulkflux._base.quantities import WINDS
from bulkflux._io.common.match_names import ALWAYS_USED
from bulkflux._io.common.types import FileInputs, ReadOptions, Unresolved, with_remark

COVERAGE = "coverage"  # The attribute of an input that lacks some of the times


def align_times(merged: FileInputs, options: ReadOptions) -> None:
    """The times are those of the main inputs, so that an unused one adds none; or the wind's."""
    timed = {name: array for name, array in merged.arrays().items() if "time" in array.indexes}
    indexes = [array.indexes["time"] for array in timed.values()]
    if all(index.equals(indexes[0]) for index in indexes):
        return
    main = [name for name in (*WINDS, *ALWAYS_USED) if name in timed] or [*timed]
    first = main[0]
    times = timed[first].indexes["time"]
    for name in () if options.interpolate else main:
        if not timed[name].indexes["time"].equals(times) and not _why_not_joined(
            name, first, timed
        ):
            times = times.union(timed[name].indexes["time"])
    for name, array in timed.items():
        if array.indexes["time"].equals(times):
            continue
        if problem := _why_not_joined(name, first, timed, options.interpolate):
            merged.inputs[name] = Unresolved(problem, sources=(array.attrs["source"],))
            continue
        covered = array.isel(time=array.indexes["time"].isin(times))
        if options.interpolate:
            covered = _interpolated(name, array, times)
        merged.inputs[name] = aligned = covered.reindex(time=times)
        if covered.sizes["time"] < len(times):
            reached = _within_reach(array.indexes["time"], times).sum()
            aligned.attrs[COVERAGE] = (
                f"{name} covers {covered.sizes['time']} of the {len(times)} times "
                f"({_span(covered)}); the rest have no result."
            ) + (f" {_offer()}" if reached > covered.sizes["time"] else "")


def _offer() -> str:
    return f"{remedies.option('interpolate')} brings every input to the times of the wind."


def _span(array: xr.DataArray) -> str:
    return f"{array.indexes['time'].min()} to {array.indexes['time'].max()}"


def _why_not_joined(
    name: str, first: str, timed: dict[str, xr.DataArray], interpolate: bool = False
) -> str:
    ours, theirs = timed[name].indexes["time"], timed[first].indexes["time"]
    for owner, index in ((first, theirs), (name, ours)):
        if not index.is_unique:
            return f"{owner} has a time twice, so it cannot be joined to other files."
    both = f"{name} ({_span(timed[name])}) and {first} ({_span(timed[first])})"
    if len({getattr(index, "calendar", index.dtype.kind) for index in (ours, theirs)}) > 1:
        return f"{both} share no time or calendar. `bulkflux forcing` can join them."
    if ours.isin(theirs).any() and not interpolate:
        return ""
    overlap = _within_reach(ours, theirs).any()
    if overlap and interpolate:
        return ""
    remedy = (
        _offer() if overlap else "For a climatology, use `bulkflux forcing` with cyclic = true."
    )
    return f"{both} share no time. {remedy}"


def _within_reach(known: Any, wanted: Any) -> np.typing.NDArray[np.bool_]:
    """A mean is stamped in the middle of its step, so the ends serve for half a step further."""
    known = known.sort_values()
    if len(known) == 1:
        return np.asarray(wanted == known[0])
    earliest, latest = known[0] - (known[1] - known[0]) / 2, known[-1] + (known[-1] - known[-2]) / 2
    return np.asarray((wanted >= earliest) & (wanted <= latest))


def _interpolated(name: str, array: xr.DataArray, times: Any) -> xr.DataArray:
    array = array.sortby("time")
    known, wanted = array.indexes["time"], times[_within_reach(array.indexes["time"], times)]
    if len(known) == 1:
        return array
    inside = np.clip(wanted.values, known.values[0], known.values[-1])
    try:
        result = interpolate_xarray(array.rename(name), inside)
    except InputError as error:
        raise InputError(f"{name} cannot be interpolated: {error}") from None
    result = result.assign_coords(time=wanted).assign_attrs(array.attrs)
    return with_remark(result, f"interpolated linearly from {len(known)} times of its own")
