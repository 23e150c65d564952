"""The path that every public computation takes, whatever holds its inputs."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from bulkflux._base.arrays import Array, Shape, Value, as_value, common_shape, result_type
from bulkflux._base.errors import QUESTION, InputError, choose, listed
from bulkflux._base.results import Fluxes
from bulkflux._engine import kernel
from bulkflux._engine.freshwater_balance import is_balanced, with_mean_removed
from bulkflux._engine.invalid_values import POLICIES, screen
from bulkflux._engine.plan import Plan, Request, make_plan, suggest_input, used_inputs
from bulkflux._engine.run import Runner, run

_PLAIN = (float, int, list, tuple, np.ndarray, np.generic)


def call(
    request: Request,
    data: Any,
    keywords: Mapping[str, Any],
    input_units: Mapping[str, str] | None = None,
    on_invalid: str = "warn",
    threads: int | None = None,
    out: Fluxes | None = None,
) -> Any:
    check_policy(on_invalid)
    if threads is not None and not (isinstance(threads, int | np.integer) and threads > 0):
        raise InputError(f"threads must be a positive whole number or None, not {threads!r}.")
    if out is not None and not isinstance(out, Fluxes):
        raise TypeError(f"out must be the Fluxes of an earlier call, not {type(out).__name__}.")
    if out is not None and request.outputs is None:
        request = request._replace(outputs=tuple(out))
    plan, given = gather(request, data, keywords, input_units)

    if not all(isinstance(value, _PLAIN) for value in given.values()) or is_labelled(data):
        from bulkflux._containers import labelled

        container = labelled.container_of(data, given)
        if container and out is not None:
            raise InputError("out= fills plain arrays; leave it out with xarray or pandas inputs.")
        if container:
            return container(plan, data, given, on_invalid, threads)
    arrays = evaluate(plan, given, on_invalid, threads, out=out)
    if out is None:
        return Fluxes(arrays, plan.unit_names, plan.attrs)
    out._attrs = plan.attrs
    return out


def check_policy(on_invalid: str) -> None:
    if on_invalid != "warn":
        choose("value of on_invalid", on_invalid, POLICIES)


def is_labelled(value: Any) -> bool:
    """Return whether a value belongs to xarray or pandas, without importing either."""
    xarray, pandas = sys.modules.get("xarray"), sys.modules.get("pandas")
    return bool(
        (xarray and isinstance(value, xarray.Dataset | xarray.DataArray))
        or (pandas and isinstance(value, pandas.DataFrame | pandas.Series))
    )


def output_names(outputs: Any) -> tuple[str, ...] | None:
    if outputs is None:
        return None
    return (outputs,) if isinstance(outputs, str) else tuple(map(str, outputs))


def gather(
    request: Request,
    data: Any,
    keywords: Mapping[str, Any],
    input_units: Mapping[str, str] | None,
) -> tuple[Plan, dict[str, Any]]:
    """Return the plan of a call and the inputs that it uses, stripped of their units."""
    if not isinstance(request.scheme, str) and not hasattr(request.scheme, "_parts"):
        choose("scheme", request.scheme, kernel.SCHEMES)
    keywords = {name: value for name, value in keywords.items() if value is not None}
    names, outputs, used = used_inputs(request, tuple(keywords), _inputs_in(data))
    given, declared = {}, {}
    for name in names:
        given[name] = value = keywords[name] if name in keywords else data[name]
        if not isinstance(value, _PLAIN):
            given[name], unit = split_unit(value)
            if unit:
                declared[name] = unit
    if input_units:
        if not isinstance(input_units, Mapping):
            raise TypeError("input_units maps inputs to units, as in input_units={'sst': 'K'}.")
        for name, unit in input_units.items():
            if name not in kernel.INPUTS:
                raise InputError(
                    f"input_units names {name!r}, which is not an input. "
                    f"{suggest_input(str(name), kernel.INPUTS)}"
                )
            if name in given:
                declared[name] = str(unit)
    return make_plan(request, names, outputs, used, tuple(declared.items())), given


def _inputs_in(data: Any) -> tuple[str, ...]:
    if data is None:
        return ()
    if not hasattr(data, "keys"):
        hint = " Open a file with bulkflux.read(path)." if isinstance(data, str) else ""
        raise TypeError(
            f"data must be a Dataset, a DataFrame or a mapping, not {type(data).__name__}; "
            f"single inputs go by keyword, as in wind_speed=8.{hint}"
        )
    return tuple(name for name in kernel.INPUTS if name in data and data[name] is not None)


def split_unit(value: Any) -> tuple[Any, str]:
    """Return a value and the unit that pint or a `units` attribute gives it, if any."""
    if hasattr(value, "magnitude") and hasattr(value, "dimensionality"):
        return value.magnitude, f"{value.units:D}" or "1"
    if hasattr(getattr(value, "variable", None), "_data"):  # xarray, perhaps around pint
        magnitude, unit = split_unit(value.variable._data)
        if unit:
            return value.copy(data=magnitude), unit
    attrs = getattr(value, "attrs", None)
    if not isinstance(attrs, Mapping):
        return value, ""
    if QUESTION in attrs:
        raise InputError(attrs[QUESTION])
    unit = attrs.get("units", "")
    if isinstance(unit, Mapping):  # A column inherits its DataFrame's table of units.
        unit = unit.get(getattr(value, "name", None), "")
    return value, str(unit).strip()


def evaluate(
    plan: Plan,
    given: Mapping[str, Any],
    on_invalid: str,
    threads: int | None,
    *,
    out: Fluxes | None = None,
    dtype: Any = None,
    whole: bool = True,
    space: int | None = None,
    runner: Runner = run,
) -> dict[str, Array]:
    """Run a plan on plain numbers and arrays, whose last `space` axes are those of the grid."""
    values = {name: as_value(name, value) for name, value in given.items()}
    arrays = {name: value for name, value in values.items() if not isinstance(value, float)}
    shape = common_shape(arrays)
    if out is None:
        results = _allocate(plan, arrays, shape, dtype or result_type(arrays))
    else:
        results = _reuse(plan, out, shape)
        values = {name: _apart(value, results) for name, value in values.items()}
    if is_balanced(plan):
        plan, values = with_mean_removed(plan, values, shape, space, threads)
    tally = runner(plan, values, list(results.values()), threads)
    if tally:
        screen(plan, values, shape, tally, on_invalid, whole=whole)
    return results


def _allocate(plan: Plan, arrays: dict[str, Array], shape: Shape, dtype: Any) -> dict[str, Array]:
    full = [array for array in arrays.values() if array.shape == shape] if len(shape) > 1 else []
    order: Any = "F" if full and all(array.flags.fnc for array in full) else "C"
    return {
        name: np.empty(shape, np.uint8 if name == "flag" else dtype, order) for name in plan.outputs
    }


def _reuse(plan: Plan, out: Fluxes, shape: Shape) -> dict[str, Array]:
    remedy = "Pass the result of a call like this one, or leave out= out."
    if out.keys() != plan.outputs.keys():
        raise InputError(f"out holds {listed(out)}, not {listed(plan.outputs)}. {remedy}")
    results = {name: out._arrays[name] for name in plan.outputs}
    in_c_order = all(array.flags.c_contiguous for array in results.values())
    for name, array in results.items():
        if out.units[name] != plan.unit_names[name]:
            problem = f"is in {out.units[name]}, not {plan.unit_names[name]}"
        elif array.shape != shape:
            problem = f"has the shape {array.shape}, and the inputs {shape}"
        elif not (array.flags.carray if in_c_order else array.flags.farray):
            problem = "is read-only or not contiguous"
        elif array.dtype not in ((np.uint8,) if name == "flag" else (np.float32, np.float64)):
            problem = f"holds {array.dtype}"
        else:
            continue
        raise InputError(f"{name} in out {problem}. {remedy}")
    return results


def _apart(value: Value, results: dict[str, Array]) -> Value:
    """Copy an input that is also about to be overwritten as an output."""
    if isinstance(value, float) or not any(np.may_share_memory(value, r) for r in results.values()):
        return value
    return value.copy()
