"""Do the work of `bulkflux.resample_time`."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._base.axes import position_of, time_axis
from bulkflux._base.description import DESCRIPTION
from bulkflux._base.errors import InputError, warn
from bulkflux._containers.cell_bounds import stow_bounds
from bulkflux._containers.unwrap import SOURCES
from bulkflux._forcing.time.combine import even_chunks
from bulkflux._forcing.time.resample import Chunks, records_in_a_chunk, step_means, with_time_first
from bulkflux._forcing.time.schedule import Schedule
from bulkflux._forcing.time.steps import Nodes, Timing, nodes_of
from bulkflux._io.common.types import described


def resample_dataset(data: xr.Dataset, timing: Timing, cyclic: bool) -> xr.Dataset:
    axis = time_axis(data)
    if axis is None or axis not in data.coords:
        raise InputError("The data have no axis of time, with dates as its coordinate.")
    data, bounds = (
        data.copy(),
        [
            data[axis].attrs.get(key, data[axis].encoding.get(key))
            for key in ("bounds", "climatology")
        ],
    )
    stow_bounds(data.variables[axis], data)
    data = data.drop_vars([name for name in bounds if name in data.variables])
    timed = {
        str(n): with_time_first(a)
        for n, a in data.items()
        if axis in a.dims and a.dtype.kind in "biuf"
    }
    schedule = Schedule(timed, timing, timed.keys() if cyclic else ())
    if notes := schedule.notes():
        warn(" ".join(notes))
    place = {
        position_of(c): c for c in data.coords.values() if position_of(c) and axis not in c.dims
    }
    variables: dict[Hashable, xr.Variable] = {
        n: a.variable for n, a in data.items() if axis not in a.dims
    }
    steps = schedule.steps
    for name, array in (timed | schedule.arrays).items():
        length = records_in_a_chunk(array.shape[1:])
        nodes = nodes_of(steps, schedule.lines.get(name))
        bare = {str(n): xr.DataArray(c.variable.to_base_variable()) for n, c in place.items()}
        chunks = nodes.chunks(length, length)
        variable = schedule.at_nodes(name, array, nodes, chunks, bare).variable
        variable = variable.set_dims({"time": sum(chunks), **variable.sizes})
        values = _over_steps(name, variable, nodes, even_chunks(len(steps.stamps), length))
        attrs = (described(array, interval=None) if DESCRIPTION in array.attrs else array).attrs
        attrs = attrs | {"cell_methods": "time: mean" if steps.are_means else "time: point"}
        sources = {key: value for key, value in array.encoding.items() if key == SOURCES}
        variables[name] = xr.Variable(
            variable.dims, values if array.chunks else values.compute(), attrs, sources
        )
    coords = {name: c.variable for name, c in data.coords.items() if axis not in c.dims}
    return xr.Dataset(variables, coords | {"time": steps.coordinate()}, data.attrs)


def _over_steps(name: str, variable: xr.Variable, nodes: Nodes, chunks: Chunks) -> Any:
    """The mean of directions is that of their unit vectors."""
    if name != "wind_from_direction":
        return step_means([variable.data], nodes, chunks)[0]
    scale = 1.0 if str(variable.attrs.get("units")).startswith("rad") else np.pi / 180
    east, north = step_means([f(variable.data * scale) for f in (np.sin, np.cos)], nodes, chunks)
    return np.arctan2(east, north) % (2 * np.pi) / scale
