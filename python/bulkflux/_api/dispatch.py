"""The path that every call of the kernel's tasks takes, whatever holds its inputs."""

from collections.abc import Iterable, Mapping
from functools import lru_cache, partial
from typing import Any, Protocol

import numpy as np

from bulkflux._api.assumptions import record
from bulkflux._api.sun_clock import may_need_sun, with_clock
from bulkflux._base.arrays import Array, as_value, common_shape, result_type
from bulkflux._base.errors import QUESTION, InputError, as_one_message, choose
from bulkflux._base.quantities import ALTERNATIVES, WINDS
from bulkflux._base.results import Fluxes
from bulkflux._containers.arguments import Arguments
from bulkflux._containers.grid_axes import put_grid_last
from bulkflux._containers.sensor_heights import check_sensors
from bulkflux._containers.unwrap import (
    ROW,
    Field,
    Values,
    is_pandas,
    is_xarray,
    stated_unit,
    uncached,
    unwrap,
)
from bulkflux._engine import kernel
from bulkflux._engine.evaluate import evaluate
from bulkflux._engine.freshwater_balance import is_balanced
from bulkflux._engine.invalid_values import POLICIES
from bulkflux._engine.one_point import OnePoint
from bulkflux._engine.plan import (
    Plan,
    Request,
    accepted_inputs,
    check_scheme,
    make_plan,
    suggest_input,
    used_inputs,
)

_NUMBERS = frozenset({float, int, np.float64})
_PLAIN = _NUMBERS | {np.ndarray}


class Data(Protocol):
    """A Dataset, a DataFrame or a mapping that holds inputs."""

    def __contains__(self, name: Any, /) -> bool: ...
    def __getitem__(self, name: Any, /) -> Any: ...


def call(
    request: Request,
    data: Data | None,
    keywords: Mapping[str, Values | None],
    input_units: Mapping[str, str] | None = None,
    on_invalid: str = "warn",
    threads: int | None = None,
    out: Fluxes | None = None,
) -> Any:
    check_policy(on_invalid)
    check_threads(threads)
    if out is not None and not isinstance(out, Fluxes):
        raise TypeError(f"out must be the Fluxes of an earlier call, not {type(out).__name__}.")
    if out is not None and request.outputs is None:
        request = request._replace(outputs=tuple(out))
    if out is None and not input_units and (data is None or type(data) is dict):
        result = _plain_call(request, data or {}, keywords, on_invalid, threads)
        if result is not None:
            return result
    plan, fields = plan_call(request, data, keywords, input_units)
    arguments = align_inputs(plan, data, fields)
    space = put_grid_last(arguments) if is_balanced(plan) else 0
    values, dtype = arguments.values, result_type(arguments.values)
    if out is not None:
        return _fill_again(out, plan, arguments, on_invalid, threads, space)
    if not arguments.lazy:
        arrays = evaluate(plan, on_invalid, threads, dtype, values, space=space)
        return wrap_results(plan, arguments, arrays, data)
    from bulkflux._containers.lazy import map_chunks

    # dask has threads of its own.
    function = partial(evaluate, plan, on_invalid, threads or 1, dtype, whole=False, space=space)
    dtypes = {name: np.uint8 if name == "flag" else dtype for name in plan.outputs}
    shape = common_shape({name: v for name, v in values.items() if not isinstance(v, float)})
    grid = shape[len(shape) - space :]
    arrays = map_chunks(function, values, dtypes, dict.fromkeys(values, space), grid)
    return wrap_results(plan, arguments, arrays, data)


def _plain_call(
    request: Request,
    data: dict[str, Any],
    keywords: Mapping[str, Any],
    on_invalid: str,
    threads: int | None,
) -> Fluxes | None:
    """Take a call on bare numbers and arrays, as in a user's loop: it has nothing to align."""
    given = {name: value for name, value in keywords.items() if value is not None}
    inputs = data | given if data else given
    all_numbers = _NUMBERS.issuperset(map(type, inputs.values()))
    is_plain = all_numbers or _PLAIN.issuperset(map(type, inputs.values()))
    if not is_plain or type(request.scheme) is not str:
        return None
    one_point = _prepared(request, tuple(given), tuple(data))
    if one_point is None:
        return None
    if all_numbers:
        return one_point(inputs)
    plan = one_point.plan
    values = {name: as_value(name, inputs[name]) for name in plan.inputs}
    arrays = evaluate(plan, on_invalid, threads, result_type(values), values)
    return Fluxes(arrays, plan.unit_names, plan.attrs)


@lru_cache(maxsize=256)
def _prepared(
    request: Request, given: tuple[str, ...], in_data: tuple[str, ...]
) -> OnePoint | None:
    if request.fill_gaps or may_need_sun(request, given, in_data):
        return None
    plan = plan_call(request, dict.fromkeys(in_data, 0.0), dict.fromkeys(given, 0.0), None)[0]
    return None if is_balanced(plan) else OnePoint(plan)


def check_policy(on_invalid: str) -> None:
    if on_invalid != "warn":
        choose("value of on_invalid", on_invalid, POLICIES)


def check_threads(threads: int | None) -> None:
    if threads is not None and not (isinstance(threads, int | np.integer) and threads > 0):
        raise InputError(f"threads must be a positive whole number or None, not {threads!r}.")


def output_names(outputs: Iterable[str] | None) -> tuple[str, ...] | None:
    if outputs is None:
        return None
    return (outputs,) if isinstance(outputs, str) else tuple(map(str, outputs))


def plan_call(
    request: Request,
    data: Data | None,
    keywords: Mapping[str, Values | None],
    input_units: Mapping[str, str] | None,
) -> tuple[Plan, dict[str, Field]]:
    """Return the plan of a call, and the inputs that it uses."""
    if not isinstance(request.scheme, str):
        check_scheme(request.scheme)
    given = {name: value for name, value in keywords.items() if value is not None}
    in_data = _inputs_in(data)
    if may_need_sun(request, given, in_data):
        given = with_clock(request, data, given, in_data)
    if request.fill_gaps:
        given |= dict.fromkeys(_wholly_missing(request, {*given, *in_data}), np.nan)
    names, outputs, used = used_inputs(request, tuple(given), in_data)
    if is_pandas(data):
        data = uncached(data)
    taken = {} if data is None else {name: data[name] for name in names if name not in given}
    _ask_all(taken.values())
    fields, declared = {}, {}
    for name in names:
        if name in given:
            field = unwrap(name, given[name])
        else:
            field = unwrap(name, taken[name])
            if isinstance(data, Fluxes):
                declared[name] = data.units[name]
            elif is_pandas(data) and data.ndim == 1 and stated_unit(data, name):  # One row
                declared[name] = stated_unit(data, name)
        fields[name] = field
        if field.unit:
            declared[name] = field.unit
    if input_units:
        _check_input_units(input_units)
        declared |= {name: str(unit) for name, unit in input_units.items() if name in fields}
    return make_plan(request, names, outputs, used, tuple(declared.items())), fields


def _wholly_missing(request: Request, given: set[str]) -> list[str]:
    """Return the inputs with a value for their gaps that are not there at all, in any form."""
    forms = [{name for form in group for name in form} for group in (*ALTERNATIVES, [WINDS])]
    there = given.union(*(group for group in forms if group & given))
    return [n for n, _ in request.fill_gaps if n not in there and n in accepted_inputs(request)]


def _ask_all(values: Iterable[object]) -> None:
    """Raise together the questions that `read` left open about these inputs."""
    if questions := [v.attrs[QUESTION] for v in values if is_xarray(v) and QUESTION in v.attrs]:
        raise InputError(as_one_message(questions))


def _inputs_in(data: Data | None) -> tuple[str, ...]:
    if data is None:
        return ()
    if not hasattr(data, "keys"):
        hint = " Open a file with bulkflux.read(path)." if isinstance(data, str) else ""
        raise TypeError(
            f"data must be a Dataset, a DataFrame or a mapping, not {type(data).__name__}; "
            f"single inputs go by keyword, as in wind_speed=8.{hint}"
        )
    if is_xarray(data):  # It holds no None, and is slow to hand out a variable.
        return tuple(filter(data.__contains__, kernel.INPUTS))
    if not isinstance(data, dict):
        return tuple(name for name in kernel.INPUTS if name in data and data[name] is not None)
    return tuple(
        name for name, value in data.items() if value is not None and name in kernel.INPUTS
    )


def _check_input_units(input_units: Mapping[str, str]) -> None:
    if not isinstance(input_units, Mapping):
        raise TypeError("input_units maps inputs to units, as in input_units={'sst': 'K'}.")
    for name in input_units:
        if name not in kernel.INPUTS:
            raise InputError(
                f"input_units names {name!r}, which is not an input. "
                f"{suggest_input(str(name), kernel.INPUTS)}"
            )


def align_inputs(plan: Plan, data: Data | None, fields: dict[str, Field]) -> Arguments:
    """The results are in the container of `data`, even if every input is a constant."""
    if data is not None and is_pandas(data) and data.ndim == 2:
        rows = Field(np.empty(len(data), bool), "", (ROW,), data.index.to_series())
        arguments = Arguments({"data": rows, **fields}, strict=True)
        del arguments.values["data"]
        return arguments
    if is_xarray(data) and not any(is_xarray(field.labelled) for field in fields.values()):
        import xarray as xr

        arguments = Arguments({"data": unwrap("data", xr.DataArray(0.0)), **fields}, strict=True)
        del arguments.values["data"]
        return arguments
    arguments = Arguments(fields, strict=True)
    if arguments.sizes or arguments.labelled:
        check_sensors(fields, plan.inputs)
    return arguments


def wrap_results(
    plan: Plan, arguments: Arguments, arrays: dict[str, Array], data: Data | None
) -> Any:
    attrs = plan.attrs
    if arguments.in_xarray:
        constants = {n: v for n, v in arguments.values.items() if isinstance(v, float)}
        attrs = {**attrs, **{n: f"{v:g} {plan.inputs[n].name}" for n, v in constants.items()}}
        attrs |= record(plan, arguments.fields)
    elif arguments.labelled and next(iter(arrays.values())).shape != (arguments.sizes[ROW],):
        arrays = {name: np.resize(array, arguments.sizes[ROW]) for name, array in arrays.items()}
    result = arguments.wrap(arrays, plan.unit_names, attrs)
    if arguments.in_xarray and not isinstance(result, Fluxes):
        from bulkflux._containers.cell_bounds import with_grid_details

        return with_grid_details(result, arguments.fields.values(), data)
    return result


def _fill_again(
    out: Fluxes, plan: Plan, arguments: Arguments, on_invalid: str, threads: int | None, space: int
) -> Fluxes:
    if arguments.labelled:
        raise InputError("out= fills plain arrays; leave it out with xarray or pandas inputs.")
    arrays = evaluate(plan, on_invalid, threads, float, arguments.loaded(), out=out, space=space)
    result = arguments.wrap(arrays, plan.unit_names, plan.attrs)
    Fluxes.__init__(out, arrays, plan.unit_names, plan.attrs, result, result._sources)
    return out
