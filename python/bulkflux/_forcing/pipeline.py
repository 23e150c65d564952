"""Read each source, bring all to one grid and to the model's times, and compute lazily."""

from collections.abc import Hashable

import numpy as np
import xarray as xr

from bulkflux._api.assumptions import assumptions_of
from bulkflux._api.dispatch import call, plan_call
from bulkflux._api.interpolate_time import interpolate_xarray
from bulkflux._base.axes import position_of, time_axis
from bulkflux._base.errors import QUESTION, InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit, with_unit
from bulkflux._engine import kernel
from bulkflux._engine.plan import accepted_inputs, check_names
from bulkflux._forcing.config import Config, InputSection
from bulkflux._io.common.match_names import POSITIONS
from bulkflux._io.common.row_labels import require_times, with_labels
from bulkflux._io.common.slabs import POINTS_IN_A_CHUNK
from bulkflux._io.common.types import ROW, Unresolved
from bulkflux._io.formats.mricom import open_records
from bulkflux._io.read_files import read_sources, to_dataset


def compute_forcing(config: Config) -> tuple[xr.Dataset, list[str], list[str]]:
    """Return the lazy result with its flag, the names to write, and notes on the inputs."""
    request = config.request
    try:
        check_names(request, config.constants)
    except TypeError as error:
        raise InputError(f"[constants]: {error}") from None
    found: dict[str, xr.DataArray] = {}
    owners: dict[str, InputSection] = {}
    for source in config.inputs:
        dataset = _open(source)
        for name in [name for name in accepted_inputs(request) if name in dataset]:
            if name not in found or QUESTION in found[name].attrs:
                found[name], owners[name] = dataset[name], source
            elif name not in POSITIONS and QUESTION not in dataset[name].attrs:
                found[name] = Unresolved(
                    f"{owners[name].paths[0]} and {source.paths[0]} both hold {name}. "
                    f'Leave one out with variables = {{ {name} = "none" }}.'
                ).as_array()
    plan, given = plan_call(request, found, config.constants, config.constant_units)

    fields, notes = {}, ["Inputs:"]
    for name in plan.used:
        unit = plan.inputs.get(name, system_unit(QUANTITIES[name].kind, request.units))
        if name in plan.inputs and name in found and name not in config.constants:
            fields[name] = _at_times(name, found[name], owners[name], config)
            origin = f"{found[name].attrs.get('source', name)} in {owners[name].paths[0].name}"
            origin += f", in {'fractions' if unit.name == '1' else unit.name}"
            if owners[name].cyclic:
                origin += ", cyclic"
            if remarks := found[name].attrs.get("comment"):
                origin += f"; {remarks}"
        elif name in config.constants:
            origin = with_unit(config.constants[name], unit.name)
        else:
            default = kernel.rules(plan.options)[name].typical / unit.scale
            origin = f"{with_unit(default, unit.name)}, assumed"
        notes.append(f"  {name:24} {origin}")
    notes += said.notes if (said := assumptions_of(plan, given)) else []
    request = request._replace(outputs=tuple({**plan.outputs, "flag": None}))
    data = xr.Dataset(_on_one_grid(fields))
    result: xr.Dataset = call(request, data, config.constants, config.constant_units)
    paths = (str(path) for source in config.inputs for path in source.paths)
    result.attrs["source_files"] = ", ".join(dict.fromkeys(paths))
    if "time" not in result.dims:
        result = result.expand_dims(time=config.times)
    return result.transpose("time", ...), list(plan.outputs), notes


def _open(source: InputSection) -> xr.Dataset:
    if source.records:
        dataset = open_records(source.paths[0], **source.records)
        for name in dataset.keys() & source.read_options.input_units.keys():
            dataset[name].attrs["units"] = source.read_options.input_units[str(name)]
        if "time" in dataset.coords:
            return dataset
        if dataset.sizes["time"] > 1:
            raise InputError(
                f"{source.paths[0]} has {dataset.sizes['time']} records; give their times."
            )
        return dataset.isel(time=0)
    files = read_sources(source.paths, source.read_options)
    dataset = to_dataset(files)
    if files.rows:
        dataset = with_labels(dataset, files.labels)
        require_times(dataset, files.name, "Forcing")
    assert ROW not in dataset.dims
    return dataset


def _at_times(name: str, array: xr.DataArray, source: InputSection, config: Config) -> xr.DataArray:
    """A field with one time or none holds at all times."""
    array, axis = array.reset_coords(drop=True), time_axis(array)
    if axis is None or array.sizes[axis] == 1:
        return array if axis is None else array.isel({axis: 0}, drop=True)
    try:
        timed = array.rename({axis: "time"}).chunk()
        result: xr.DataArray = interpolate_xarray(
            timed, config.times, cyclic=source.cyclic, keep_single=False
        )
    except InputError as error:
        raise InputError(f"{name} in {listed(map(str, source.paths[:2]))}: {error}") from None
    steps = max(POINTS_IN_A_CHUNK * result.sizes["time"] // max(result.size, 1), 1)
    return result.chunk(time=steps)


def _on_one_grid(fields: dict[str, xr.DataArray]) -> dict[str, xr.DataArray]:
    """Give every field the axes of the first that has coordinates. Nothing is regridded."""

    def grid(array: xr.DataArray) -> list[Hashable]:
        dims = [dim for dim in array.dims if dim != "time"]
        return sorted(dims, key=lambda dim: position_of(array[dim]) == "longitude")

    maps = {name: array for name, array in fields.items() if len(grid(array)) == 2}
    if not maps:
        return fields
    reference = max(
        maps, key=lambda name: all(dim in maps[name].coords for dim in grid(maps[name]))
    )
    axes = [maps[reference][dim] for dim in grid(maps[reference])]
    unified = {}
    for name, array in fields.items():
        places = [position_of(array[dim]) for dim in grid(array)]
        targets = axes
        if name not in maps:
            targets = [axis for axis in axes if position_of(axis) and position_of(axis) in places]
        pairs = {}
        for dim, axis in zip(grid(array), targets, strict=False):
            _check_axis(name, array, dim, reference, axis, axis.name in maps[reference].coords)
            pairs[dim] = axis.name
        array = array.drop_vars(list(pairs), errors="ignore").rename(pairs)
        located = [axis for axis in targets if axis.name in maps[reference].coords]
        unified[name] = array.assign_coords({axis.name: axis.variable for axis in located})
    return unified


def _check_axis(
    name: str, array: xr.DataArray, dim: Hashable, reference: str, axis: xr.DataArray, located: bool
) -> None:
    if array.sizes[dim] != axis.size:
        problem = f"{array.sizes[dim]} points along {dim!r}, against {axis.size}"
    elif located and dim in array.coords and not np.allclose(array[dim], axis, 0, 1e-4):
        problem = f"other coordinates along {dim!r}"
    elif located and dim not in array.coords and axis.values[0] > axis.values[-1]:
        problem = f"no coordinates to show whether it too runs backward along {axis.name!r}"
    else:
        return
    raise InputError(
        f"{name} is not on the grid of {reference}: it has {problem}. Regrid it first."
    )
