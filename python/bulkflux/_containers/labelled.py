"""xarray and pandas in and out. Only calls that are given such objects import this module."""

import sys
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from bulkflux._api.dispatch import evaluate, is_labelled
from bulkflux._base.arrays import as_value, result_type
from bulkflux._base.axes import SYNONYMS, is_repetition, position_of, time_axis
from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.results import Flag
from bulkflux._containers.sensor_heights import HEIGHT_OF, check_sensors
from bulkflux._engine.freshwater_balance import is_balanced
from bulkflux._engine.plan import Plan
from bulkflux._engine.run import Runner, run

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_PLAIN_ARRAY = "give it as a labelled array too, so that its axes cannot be mistaken"


def container_of(data: Any, given: Mapping[str, Any]) -> Callable[..., Any] | None:
    """Return the function that evaluates these inputs in their own container, if they have one."""
    labelled = [value for value in (data, *given.values()) if is_labelled(value)]
    in_xarray = [hasattr(value, "dims") for value in labelled]
    if any(in_xarray) and not all(in_xarray):
        raise InputError("The inputs mix xarray and pandas; convert one with .to_xarray().")
    if not labelled:
        return None
    return _evaluate_xarray if in_xarray[0] else _evaluate_pandas


def variable_attrs(name: str, unit: str) -> dict[str, Any]:
    """Return the CF attributes of an output."""
    quantity = QUANTITIES[name]
    if name == "flag":
        return {
            "long_name": "Quality flag",
            "standard_name": "status_flag",
            "flag_masks": np.array([int(bit) for bit in Flag], np.uint8),
            "flag_meanings": " ".join(str(bit.name).lower() for bit in Flag),
        }
    attrs = {"long_name": quantity.description, "units": unit}
    # CF's names for mass fluxes of water do not fit the CGS depths of water per second.
    if quantity.standard_names and not (quantity.kind == "water flux" and unit == "cm s-1"):
        attrs["standard_name"] = quantity.standard_names.split()[0]
    return attrs


def _evaluate_pandas(
    plan: Plan,
    data: Any,
    given: dict[str, Any],
    on_invalid: str,
    threads: int | None,
    runner: Runner = run,
) -> "pd.DataFrame":
    pandas = sys.modules["pandas"]
    columns = {name: value for name, value in given.items() if is_labelled(value)}
    index = (data if is_labelled(data) else next(iter(columns.values()))).index
    if is_balanced(plan) and (index.nlevels > 1 or index.dtype.kind == "M"):
        raise InputError("balance_freshwater needs each time's whole grid; use .to_xarray().")
    values = dict(given)
    for name, column in columns.items():
        if column.ndim != 1:
            raise InputError(f"{name} is a table or a repeated column; give one column.")
        if not column.index.equals(index):
            raise InputError(
                f"{name} is on another index than the other inputs. Nothing is aligned silently: "
                "reindex it, or join the tables first."
            )
        if isinstance(column.dtype, np.dtype) or not pandas.api.types.is_numeric_dtype(column):
            values[name] = column.to_numpy()
        else:
            values[name] = column.to_numpy(float, na_value=np.nan)
    for name, value in values.items():
        if np.shape(value) not in ((), (1,), (len(index),)):
            raise InputError(f"{name} has the shape {np.shape(value)}, for {len(index)} rows.")
    arrays = evaluate(plan, values, on_invalid, threads, runner=runner)
    if next(iter(arrays.values())).shape != (len(index),):
        arrays = {name: np.resize(array, len(index)) for name, array in arrays.items()}
    frame = pandas.DataFrame(arrays, index=index, copy=False)
    frame.attrs = {**plan.attrs, "units": dict(plan.unit_names)}
    return frame


def _evaluate_xarray(
    plan: Plan, data: Any, given: dict[str, Any], on_invalid: str, threads: int | None
) -> "xr.Dataset":
    import xarray as xr

    check_sensors(given, plan.inputs)
    fields, constants = aligned_fields(given)
    dtype = result_type({name: field for name, field in fields.items() if field.ndim})
    lazy = any(field.chunks for field in fields.values())
    space = _put_space_last(fields) if is_balanced(plan) and fields else None
    arguments = xr.unify_chunks(*fields.values()) if lazy else fields.values()
    chunk = partial(
        _evaluate_chunk, plan, tuple(fields), constants, on_invalid, threads, dtype, lazy, space
    )
    results = xr.apply_ufunc(
        chunk,
        *arguments,
        output_core_dims=[[]] * len(plan.outputs),
        dask="parallelized",
        output_dtypes=[np.uint8 if name == "flag" else dtype for name in plan.outputs],
        keep_attrs=False,
    )
    results = results if len(plan.outputs) > 1 else [results]
    return as_dataset(plan, dict(zip(plan.outputs, results, strict=True)), data, fields, constants)


def evaluate_along_time(
    plan: Plan, data: Any, given: dict[str, Any], on_invalid: str, runner: Runner
) -> Any:
    """Evaluate all at once, with time as the first axis. `given` has a plain time_of_day."""
    import xarray as xr

    if container_of(data, given) is _evaluate_pandas:
        return _evaluate_pandas(plan, data, given, on_invalid, 1, runner)
    check_sensors(given, plan.inputs)
    axis = next(
        filter(None, (time_axis(v) for v in (data, *given.values()) if is_labelled(v))), None
    )
    if axis is None:  # A track, whose times are not its axis
        tracks = {dim for value in given.values() for dim in getattr(value, "dims", ())}
        axis = tracks.pop() if len(tracks) == 1 else "time"
    fields, constants = aligned_fields(
        given | {"time_of_day": xr.DataArray(given["time_of_day"], dims=[axis])}
    )
    dims = list(dict.fromkeys([axis, *(dim for field in fields.values() for dim in field.dims)]))
    values = constants | {name: f.variable.set_dims(dims).values for name, f in fields.items()}
    arrays = evaluate(
        plan, {name: values[name] for name in plan.inputs}, on_invalid, 1, runner=runner
    )
    coords = {name: c for field in fields.values() for name, c in field.coords.items()}
    results = {name: xr.DataArray(array, coords, dims) for name, array in arrays.items()}
    return as_dataset(plan, results, data, fields, constants)


def _put_space_last(fields: dict[str, "xr.DataArray"]) -> int:
    """Make the grid's axes the last ones, each in one chunk, and return how many they are."""
    owners = {dim: field for field in reversed(fields.values()) for dim in field.dims}
    dims = list(dict.fromkeys(dim for field in fields.values() for dim in field.dims))
    space = [dim for dim in dims if not is_repetition(owners[dim][dim])]
    for position, (name, field) in enumerate(fields.items()):
        if position == 0:  # The results take their order of axes from the first.
            absent = {dim: owners[dim].sizes[dim] for dim in dims if dim not in field.dims}
            field = field.expand_dims(absent).transpose(..., *space)
        whole = {dim: -1 for dim in space if dim in field.dims}
        fields[name] = field.chunk(whole) if field.chunks else field
    return len(space)


def _evaluate_chunk(
    plan: Plan,
    names: tuple[str, ...],
    constants: dict[str, float],
    on_invalid: str,
    threads: int | None,
    dtype: Any,
    lazy: bool,
    space: int | None,
    *arrays: Any,
) -> Any:
    given = {**constants, **dict(zip(names, arrays, strict=True))}
    results = evaluate(
        plan,
        {name: given[name] for name in plan.inputs},
        on_invalid,
        threads or (1 if lazy else None),  # dask has threads of its own.
        dtype=dtype,
        whole=not lazy,
        space=space,
    )
    return tuple(results.values()) if len(results) > 1 else next(iter(results.values()))


def aligned_fields(given: Mapping[str, Any]) -> tuple[dict[str, "xr.DataArray"], dict[str, float]]:
    """Split inputs into DataArrays on one grid, those with most axes first, and constants."""
    import xarray as xr

    fields = {name: value for name, value in given.items() if is_labelled(value)}
    for name, field in fields.items():
        if isinstance(field, xr.Dataset):
            raise InputError(f"{name} is a whole Dataset; give one of its variables.")
    fields = dict(sorted(fields.items(), key=lambda item: -item[1].ndim))
    sizes = _check_grids(fields)
    constants = {}
    for name in [name for name in given if name not in fields]:
        value = as_value(name, given[name])
        if isinstance(value, float):
            constants[name] = value
            continue
        dims = list(sizes)[-value.ndim :]
        if value.shape != tuple(sizes[dim] for dim in dims):
            raise InputError(
                f"{name} has the shape {value.shape}, and the labelled inputs {dict(sizes)}; "
                f"{_PLAIN_ARRAY}."
            )
        fields[name] = xr.DataArray(value, dims=dims)
    return fields, constants


def _check_grids(fields: Mapping[str, "xr.DataArray"]) -> dict[Hashable, int]:
    """Refuse inputs that differ along an axis, and return the length of each axis."""
    owners: dict[Hashable, str] = {}
    for name, field in fields.items():
        for dim in field.dims:
            owner = owners.setdefault(dim, name)
            other = fields[owner]
            if dim in field.indexes and dim not in other.indexes:
                owners[dim] = name
            labelled = dim in field.indexes and dim in other.indexes
            if field.sizes[dim] != other.sizes[dim] or (
                labelled and not field.indexes[dim].equals(other.indexes[dim])
            ):
                raise InputError(
                    f"{name} and {owner} differ along {dim!r}: {_extent(field, dim)} against "
                    f"{_extent(other, dim)}. Nothing is cut to the overlap silently: select or "
                    "interpolate to one grid first, as with .sel or .interp_like."
                )
    _check_places(fields)
    for names in SYNONYMS.values():
        twins = [dim for dim in owners if str(dim).lower() in names]
        if len(twins) > 1 and not any(set(twins) <= set(f.dims) for f in fields.values()):
            described = listed(f"{owners[dim]} has the axis {dim!r}" for dim in twins)
            raise InputError(f"{described}. Rename them alike, as with .rename.")
    return {dim: fields[owner].sizes[dim] for dim, owner in owners.items()}


def _check_places(fields: Mapping[str, "xr.DataArray"]) -> None:
    """Refuse inputs whose stations or curvilinear positions differ, where both state them."""
    seen: dict[Hashable, tuple[str, Any]] = {}
    for name, field in fields.items():
        for key, coordinate in field.coords.items():
            if not coordinate.ndim or key in field.indexes or key in HEIGHT_OF.values():
                continue
            ours = coordinate.variable
            owner, theirs = seen.setdefault(key, (name, ours))
            same_graph = ours.chunks and theirs.chunks and ours.data.name == theirs.data.name
            if ours._data is theirs._data or same_graph:
                continue
            near = 0.01 if position_of(coordinate) else 0  # Degrees
            apart = (
                abs(ours - theirs) > near
                if ours.dtype.kind == theirs.dtype.kind == "f"
                else ours != theirs
            )
            if (apart & ours.notnull() & theirs.notnull()).any():
                raise InputError(
                    f"{name} and {owner} differ in {key!r}, so they are not at the same places. "
                    "Bring them to one grid, or to the same stations in the same order, first."
                )


def _extent(field: "xr.DataArray", dim: Hashable) -> str:
    size = f"{field.sizes[dim]} values"
    if dim not in field.indexes or not field.sizes[dim]:
        return size
    return f"{size} from {field.indexes[dim][0]} to {field.indexes[dim][-1]}"


def as_dataset(
    plan: Plan,
    results: Mapping[str, Any],
    data: Any,
    fields: Mapping[str, "xr.DataArray"],
    constants: Mapping[str, float],
) -> "xr.Dataset":
    """Return results with their CF attributes, the inputs' coordinates and the call's record."""
    import xarray as xr

    dataset = xr.Dataset(
        {
            name: xr.DataArray(result).assign_attrs(variable_attrs(name, plan.unit_names[name]))
            for name, result in results.items()
        }
    )
    dataset = dataset.drop_vars(
        HEIGHT_OF.values(), errors="ignore"
    )  # The attributes have those used.
    for source in [*fields.values(), *([data] if is_labelled(data) else [])]:
        for name, coordinate in source.coords.items():
            if name in dataset.coords and not dataset[name].attrs:
                dataset[name].attrs.update(coordinate.attrs)
    scalars = {**constants, **{n: float(f) for n, f in fields.items() if not f.ndim}}
    recorded = {name: f"{value:g} {plan.inputs[name].name}" for name, value in scalars.items()}
    return dataset.assign_attrs({"Conventions": "CF-1.10", **plan.attrs, **recorded})
