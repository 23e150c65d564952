"""Bring one field to other times."""

from math import prod
from typing import Any

import dask.array
import numpy as np
import xarray as xr

from bulkflux._base import calendars, remedies
from bulkflux._base.arrays import Array
from bulkflux._base.axes import time_axis
from bulkflux._base.calendars import DAY
from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import find_unit
from bulkflux._containers.cell_bounds import BOUNDS
from bulkflux._forcing.time import weights
from bulkflux._forcing.time.combine import combine, combine_together, even_chunks
from bulkflux._forcing.time.steps import Nodes, Steps
from bulkflux._forcing.time.timeline import Timeline
from bulkflux._io.common.slabs import POINTS_IN_A_CHUNK
from bulkflux.radiation import daily_cycle

Chunks = tuple[int, ...]
SUNLIGHT = ("shortwave_down", "shortwave_net")
_CONSERVED = ("heat flux", "water flux", "stress")
_COARSER = 1.2  # Months differ by less than this.


def is_conserved(name: str, unit: object = "") -> bool:
    """Return whether a field is a flux of heat, water or momentum, whose total must be kept."""
    if name in QUANTITIES:
        return QUANTITIES[name].kind in _CONSERVED
    return bool(find_unit("heat flux", str(unit)) or str(unit) == "kg m-2 s-1")


def with_time_first(array: xr.DataArray) -> xr.DataArray:
    """Name the axis of time "time". A forecast's steps, or a single date, become that axis."""
    axis = time_axis(array)
    dated = [n for n in ("valid_time", "time") if n in array.coords and array[n].dtype.kind in "MO"]
    if axis is None and dated and array[dated[0]].ndim < 2:
        date = array[dated[0]]
        array = (
            array.swap_dims({date.dims[0]: date.name})
            if date.ndim
            else array.expand_dims(date.name)
        )
        axis = date.name
    if axis is None:
        return array
    bounds = array[axis].encoding.get(BOUNDS)
    if axis != "time":
        array = array.drop_vars("time", errors="ignore").rename({axis: "time"})
        if bounds is not None:
            array["time"].encoding = {BOUNDS: bounds.rename({axis: "time"})}
    return array.transpose("time", ...)


def records_in_a_chunk(*shapes: tuple[int, ...]) -> int:
    return max(POINTS_IN_A_CHUNK // max(1, *map(prod, shapes)), 1)


def at_nodes(name: str, array: xr.DataArray, line: Timeline, nodes: Nodes, chunks: Chunks) -> Any:
    """Return the lazy values of a field for the computation.

    The weather is taken at the node's time. A flux is its mean over the node's part of the step.
    """
    parts, count, values = nodes.parts, array.sizes["time"], array.data
    if name in ("wind_from_direction", "longitude"):
        return _direction(array, line, parts.stamps, chunks)
    conserved, lengths = is_conserved(name, array.attrs.get("units")), parts.ends - parts.starts
    if not parts.are_means:
        on_nodes = True
    elif line.has_means:
        on_nodes = not conserved and line.spacing > _COARSER * lengths.max()
    else:
        inside = line.middles[(line.middles > parts.starts[0]) & (line.middles < parts.ends[-1])]
        has_edges = parts.stamps[0] == parts.starts[0]
        on_nodes = not conserved or (has_edges and bool(np.isin(inside, parts.stamps).all()))
    if on_nodes:
        return combine(values, weights.at_times(line, parts.stamps, count), chunks)
    return means(values, line, parts, chunks, line.spacing > _COARSER * nodes.step_length)


def step_means(fields: list[Any], nodes: Nodes, chunks: Chunks) -> list[Any]:
    """Return the mean of each step, from the values at its nodes."""
    if len(nodes.owners) == sum(chunks):
        return [dask.array.asarray(field).rechunk({0: chunks}) for field in fields]
    return combine_together(fields, nodes.averaging(), chunks)


def means(values: Any, line: Timeline, parts: Steps, chunks: Chunks, sloped: bool) -> Any:
    """If `sloped`, a mean changes linearly across its own interval, and stays that mean."""
    count, pieces = len(values), weights.cut(line, parts.starts, parts.ends)
    result = combine(values, weights.means_over(line, pieces, count, line.has_means), chunks)
    if not (sloped and line.has_means):
        return result
    used, shares = weights.slope_weights(line, pieces)
    joined = ~line._replace(max_gap=0).gaps()
    around = (used - np.r_[False, joined][used], used, used + np.r_[joined, False][used])
    sizes = even_chunks(len(used), records_in_a_chunk(values.shape[1:]))
    rows = [combine(values, weights.selection(line.records[k], count), sizes) for k in around]
    change = dask.array.map_blocks(_limited_change, *rows, dtype=float)
    return result + combine(change, shares, chunks)


def _limited_change(earlier: Array, own: Array, later: Array) -> Array:
    """Van Leer's (1977) slope, which never leaves the range of the three values."""
    first, second = own - earlier, later - own
    size = np.minimum(2 * np.minimum(abs(first), abs(second)), abs(first + second) / 2)
    return np.where(first * second > 0, np.sign(first) * size, 0.0)


def _direction(array: xr.DataArray, line: Timeline, times: Array, chunks: Chunks) -> Any:
    """It turns the short way."""
    before, after, weight = weights.brackets(line, times)
    earlier, later = (
        combine(array.data, weights.selection(line.records[k], len(array)), chunks)
        for k in (np.where(weight < 1, before, after), np.where(weight > 0, after, before))
    )
    turn = 2 * np.pi if str(array.attrs.get("units")).startswith("rad") else 360.0
    share = weight.reshape(-1, *(1,) * (array.ndim - 1))
    return (earlier + share * ((later - earlier + turn / 2) % turn - turn / 2)) % turn


def with_daily_cycle(
    array: xr.DataArray, line: Timeline, parts: Steps, place: dict[str, Any], chunks: Chunks
) -> Any:
    """Return the sunlight of each part, from the mean of its day in UTC and the sun's height."""
    if line.spacing < 0.99 * DAY:
        raise InputError(
            f"It has several values a day, and so its own cycle. Leave out "
            f"{remedies.option('daily_cycle')}."
        )
    if place.keys() != {"latitude", "longitude"}:
        raise InputError(f"The sun's cycle needs a place: {remedies.constant('longitude', '...')}.")
    starts, ends = parts.starts, parts.ends
    if not parts.are_means:  # The second that follows, if the data reach so far
        starts = np.minimum(starts, line.ends[-1] - 1)
        ends = starts + 1
    midnights = np.arange(starts[0] // DAY, np.ceil(ends[-1] / DAY) + 1) * DAY
    days = Steps(parts.calendar, midnights[:-1], midnights[:-1], midnights[1:])
    edges = np.unique(np.r_[starts, ends, midnights])
    owners = np.searchsorted(starts, edges[:-1], "right") - 1
    inside = (owners >= 0) & (edges[:-1] < ends[owners])
    begins, lengths, owners = edges[:-1][inside], np.diff(edges)[inside], owners[inside]
    length = records_in_a_chunk(array.shape[1:])
    daily = means(
        array.data, line, days, even_chunks(len(days.starts), length), line.spacing > 2 * DAY
    )
    day_of = weights.selection(((begins - midnights[0]) // DAY).astype(int), len(daily))
    held = combine(daily, day_of, even_chunks(len(begins), length))
    time = {"time": calendars.times_at(begins, parts.calendar)}
    ones = xr.DataArray(dask.array.ones_like(held), time, array.dims)
    step = xr.DataArray(np.maximum(lengths, 1), time, "time")
    factor = daily_cycle(daily_mean_shortwave=ones, step_length=step, time=ones["time"], **place)
    shares = lengths / (ends - starts)[owners]
    to_parts = weights.matrix(owners, np.arange(len(owners)), shares, (len(starts), len(owners)))
    return combine(held * factor.transpose(*array.dims).data, to_parts, chunks)
