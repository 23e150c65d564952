"""How the fluxes answer to their inputs: total derivatives, and the errors that follow."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np
from numpy.typing import DTypeLike

from bulkflux._api.differences import Slopes, Where, differentiable_outputs, slopes_in_pieces
from bulkflux._api.dispatch import Data, align_inputs, wrap_results
from bulkflux._api.flux_call import FluxCall, flux_call
from bulkflux._base.arrays import Array, Shape, Value, as_floats, common_shape, result_type
from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import Unit, parse_unit, with_unit
from bulkflux._containers.arguments import Arguments
from bulkflux._containers.unwrap import Field, Values, is_lazy, is_xarray, unwrap
from bulkflux._engine import kernel
from bulkflux._engine.evaluate import evaluate
from bulkflux._engine.flags import Flag
from bulkflux._engine.plan import Plan, check_names, suggest_input

if TYPE_CHECKING:
    import xarray as xr

# Inputs that a plan does not use unless they are given, though they have a value all the same
_FOLLOWS = {"humidity_height": "temperature_height", "reference_wind_height": "reference_height"}
_CURRENTS = ("current_u", "current_v")
# Units as factors of another unit, in spellings that both UDUNITS and pint read
_AS_FACTOR = {"degC": "K", "%": "percent", "1e-3": "g kg-1", "psu": "g kg-1", "1": ""}


def sensitivity(
    data: Data | None = None, /, *, by: str | Iterable[str], **arguments: Any
) -> dict[str, Any]:
    """Return the total derivatives of the outputs of `fluxes` by some of its inputs.

    They include the change of the transfer coefficients, which latent_heat_flux_derivative and
    sensible_heat_flux_derivative leave out. The other inputs are held in the form in which they
    are given: warmer air at a given relative_humidity is also moister.

    Parameters
    ----------
    by
        The names of the inputs. One may be left at its default, as pressure often is.
    data, **arguments
        Whatever `fluxes` takes, but for `out`. The arithmetic is always in double precision.

    Returns
    -------
    For each name in `by`, a result like that of `fluxes`. Each output is in its own unit per unit
    of that input, as this call has them. At a jump of the scheme or the edge of an input's range,
    the slope is that of the smooth side. The flag is that of the fluxes, with NOT_CONVERGED added
    where neither side is smooth.

    Examples
    --------
    >>> import bulkflux
    >>> slopes = bulkflux.sensitivity(wind_speed=8, air_temperature=18, relative_humidity=75,
    ...     sst=20, by=["sst", "wind_speed"])
    >>> r = slopes["sst"]
    >>> print(f"{r.latent_heat_flux:.1f} {r.units['latent_heat_flux']}")
    -32.9 W m-2 K-1
    """
    names = list(dict.fromkeys([by] if isinstance(by, str) else by))
    if not names:
        raise InputError("by is empty. Name at least one input, as in by=['sst'].")
    call = flux_call(data, arguments)
    job, inputs = _prepare(call, names, {})
    keys = {name: {o: f"{o} by {name}" for o in job.plan.outputs} for name in names}
    dtypes = {key: job.dtypes[output] for named in keys.values() for output, key in named.items()}
    arrays = _apply(partial(_slope_arrays, job, keys), inputs.values, dtypes, inputs.lazy)
    results = {}
    for name, named in keys.items():
        per = job.varied.inputs[name].name
        units = {o: _slope_unit(unit, per) for o, unit in job.plan.unit_names.items()} | {
            "flag": "1"
        }
        own = {output: arrays[key] for output, key in named.items()}
        results[name] = _wrap(job.plan, inputs, own, call.data, units, {"derivative_by": name})
    return results


def uncertainty(
    data: Data | None = None, /, *, errors: Mapping[str, Values], **arguments: Any
) -> Any:
    """Return one standard deviation of the outputs of `fluxes`, from errors in its inputs.

    The errors are taken as independent, and are propagated linearly: each is multiplied by its
    slope from `sensitivity`, and the products are added in quadrature. That fails where a slope
    changes much within an error: in a wind of less than about three times its error, in a light
    wind near neutral stability, and at a scheme's jumps. The scheme's own error is not included.

    Parameters
    ----------
    errors
        One standard deviation for each of some inputs, as {"sst": 0.1}. Each is a number or an
        array, in the unit that its input has in this call unless it carries one of its own.
    data, **arguments
        Whatever `fluxes` takes, but for `out`. The arithmetic is always in double precision.

    Returns
    -------
    A result like that of `fluxes`, in the same units, with the flag as for `sensitivity`.

    Examples
    --------
    >>> import bulkflux
    >>> r = bulkflux.uncertainty(wind_speed=8, air_temperature=18, relative_humidity=75, sst=20,
    ...     errors={"wind_speed": 0.3, "sst": 0.1, "relative_humidity": 2})
    >>> print(f"{r.latent_heat_flux:.1f} {r.units['latent_heat_flux']}")
    10.5 W m-2
    """
    if not isinstance(errors, Mapping):
        raise TypeError("errors maps inputs to standard deviations, as in errors={'sst': 0.1}.")
    if not errors:
        raise InputError("errors is empty. Give at least one, as in errors={'sst': 0.1}.")
    fields = {name: unwrap(_error_of(name), error) for name, error in errors.items()}
    return propagate_errors(flux_call(data, arguments), fields)


def propagate_errors(call: FluxCall, errors: Mapping[str, Field]) -> Any:
    """Return the result of `uncertainty`."""
    job, inputs = _prepare(call, errors, {_error_of(n): field for n, field in errors.items()})
    scales, described = {}, []
    for name, error in errors.items():
        input_unit = job.varied.inputs[name]
        if not is_lazy(error.values):
            check_error(name, error.values)
        unit = _error_unit(name, error.unit) if error.unit else input_unit
        scales[name] = unit.scale / input_unit.scale
        size = with_unit(error.values, unit.name) if isinstance(error.values, float) else "varying"
        described.append(f"{name}={size}")
    arrays = _apply(partial(_error_arrays, job, scales), inputs.values, job.dtypes, inputs.lazy)
    units = {name: "K" if unit == "degC" else unit for name, unit in job.plan.unit_names.items()}
    attrs = {"input_errors": ", ".join(described)}
    return _wrap(job.plan, inputs, arrays, call.data, units, attrs)


def _error_of(name: str) -> str:
    return f"the error of {name}"


def check_error(name: str, error: Value) -> None:
    values = as_floats(name, error)
    if (wrong := values[(values < 0) | np.isinf(values)]).size:
        raise InputError(
            f"The error of {name} is a standard deviation, so it cannot be {wrong[0]:g}. "
            "Give a finite number, zero or more."
        )


def _error_unit(name: str, spelling: str) -> Unit:
    """pint puts delta_ before the unit of a difference of temperatures."""
    return parse_unit(QUANTITIES[name].kind, spelling.removeprefix("delta_"), _error_of(name))


class _Job(NamedTuple):
    """All that the work on plain arrays needs, apart from the values."""

    plan: Plan  # Of the caller's own call, with the flag
    varied: Plan  # For differences. It also takes the varied inputs that the caller left out.
    defaults: dict[str, float]  # Of those, in their units
    dtype: DTypeLike
    on_invalid: str
    threads: int | None
    whole: bool  # False for a chunk of lazy data

    @property
    def dtypes(self) -> dict[str, DTypeLike]:
        return {name: np.uint8 if name == "flag" else self.dtype for name in self.plan.outputs}


def _prepare(
    call: FluxCall, names: Collection[str], others: Mapping[str, Field]
) -> tuple[_Job, Arguments]:
    """Return the job of varying some inputs, and the call's inputs aligned with `others`."""
    outputs = tuple({**call.plan()[0].outputs, "flag": None})
    call = call._replace(request=call.request._replace(outputs=outputs, precision="double"))
    plan, fields = call.plan()
    for name in names:
        _check_varies(plan, name)
    wanted = [*names, *(_FOLLOWS[name] for name in names if name in _FOLLOWS)]
    wanted += _CURRENTS if set(names) & set(_CURRENTS) else ()
    absent = [name for name in wanted if name not in plan.inputs]
    keywords = {**call.keywords, **dict.fromkeys(absent, np.nan)}
    varied, varied_fields = call._replace(keywords=keywords).for_differences().plan()
    rules, defaults = kernel.rules(plan.options), {}
    for name in absent:
        unit = varied.inputs[name]
        defaults[name] = (rules[name].typical - unit.offset) / unit.scale
    # A current brings in the wind's direction, which the caller's own call may not use.
    needed = {name: field for name, field in varied_fields.items() if name not in absent}
    inputs = align_inputs(plan, call.data, {**fields, **needed, **others})
    dtype = result_type({name: inputs.values[name] for name in plan.inputs})
    threads = call.threads or (1 if inputs.lazy else None)  # dask has threads of its own.
    return _Job(plan, varied, defaults, dtype, call.on_invalid, threads, not inputs.lazy), inputs


def _check_varies(plan: Plan, name: str) -> None:
    if name not in kernel.INPUTS:
        raise InputError(f"{name!r} is not an input. {suggest_input(str(name), kernel.INPUTS)}")
    if name == "mask":
        raise InputError("mask is not continuous, so nothing has a slope by it. Leave it out.")
    if name in plan.used or _FOLLOWS.get(name) in plan.used:
        return
    if name in _CURRENTS and name in kernel.dependencies(plan.options, [*plan.inputs, name]).needed:
        return
    with suppress(TypeError):  # If another scheme would use it, this error says which.
        check_names(plan.request, [name])
    used = listed((name for name in plan.used if name != "mask"), "or")
    raise InputError(f"This call does not use {name}. Leave it out, or choose from {used}.")


def _apply(
    function: Callable[[dict[str, Value]], dict[str, Array]],
    values: dict[str, Value],
    dtypes: Mapping[str, DTypeLike],
    lazy: bool,
) -> dict[str, Array]:
    if not lazy:
        return function(values)
    from bulkflux._containers.lazy import map_chunks

    return map_chunks(function, values, dtypes, {}, ())


def _slope_arrays(
    job: _Job, keys: Mapping[str, Mapping[str, str]], values: dict[str, Value]
) -> dict[str, Array]:
    """`keys` names the array of each input and output."""
    fluxes = _fluxes(job, values)
    arrays = {name: {output: array.copy() for output, array in fluxes.items()} for name in keys}
    for index, slopes in _slopes(job, values, keys, fluxes["flag"].shape):
        for name, slope in slopes.items():
            _store(job, arrays[name], index, slope)
    return {key: arrays[name][output] for name in keys for output, key in keys[name].items()}


def _error_arrays(
    job: _Job, scales: Mapping[str, float], values: dict[str, Value]
) -> dict[str, Array]:
    """`scales` bring each error to the unit of its input."""
    arrays, errors = _fluxes(job, values), {}
    shape = arrays["flag"].shape
    for name, scale in scales.items():
        check_error(name, values[_error_of(name)])
        errors[name] = np.broadcast_to(scale * as_floats(name, values[_error_of(name)]), shape)
    for index, slopes in _slopes(job, values, errors, shape):
        variance = sum((slopes[name].rows * errors[name][index]) ** 2 for name in errors)
        unreliable = np.any([slope.unreliable for slope in slopes.values()], axis=0)
        _store(job, arrays, index, Slopes(np.sqrt(variance), unreliable))
    return arrays


def _fluxes(job: _Job, values: Mapping[str, Value]) -> dict[str, Array]:
    """Return the fluxes on the shape of all the values, having reported impossible inputs."""
    shape = common_shape({n: v for n, v in values.items() if not isinstance(v, float)})
    inputs = {name: values[name] for name in job.plan.inputs}
    arrays = evaluate(job.plan, job.on_invalid, job.threads, job.dtype, inputs, whole=job.whole)
    return {name: np.broadcast_to(array, shape).copy() for name, array in arrays.items()}


def _slopes(
    job: _Job, values: Mapping[str, Value], by: Collection[str], shape: Shape
) -> Iterator[tuple[Where, dict[str, Slopes]]]:
    known = {**job.defaults, **values}
    for name in job.defaults.keys() & _FOLLOWS.keys():
        leader, units = _FOLLOWS[name], job.varied.inputs
        known[name] = known[leader] * np.float64(units[leader].scale / units[name].scale)
    inputs = {name: known[name] for name in job.varied.inputs}
    return slopes_in_pieces(job.varied, inputs, by, shape, job.threads)


def _store(job: _Job, fluxes: Mapping[str, Array], index: Where, slopes: Slopes) -> None:
    """Put slopes or errors in place of a piece of the fluxes. Land keeps any masked value."""
    flag, masked_value = fluxes["flag"][index], job.plan.request.masked_value
    is_missing = (flag & int(Flag.MISSING)) != 0
    for name, row in zip(differentiable_outputs(job.plan), slopes.rows, strict=True):
        flux = fluxes[name][index]
        is_lost = np.isnan(row) & ~np.isnan(flux)  # On land, or where an error is NaN
        flag[is_lost] |= int(Flag.MISSING)
        is_land = masked_value is not None and is_lost & is_missing & (flux == masked_value)
        np.copyto(flux, row, where=np.logical_not(is_land))
    flag[slopes.unreliable] |= int(Flag.NOT_CONVERGED)


def _wrap(
    plan: Plan,
    inputs: Arguments,
    arrays: dict[str, Array],
    data: Data | None,
    units: dict[str, str],
    attrs: Mapping[str, str],
) -> Any:
    inputs.values = {name: inputs.values[name] for name in plan.inputs}
    inputs.fields = {name: inputs.fields[name] for name in plan.inputs}
    plan = plan._replace(unit_names=units, attrs={**plan.attrs, **attrs})
    result = wrap_results(plan, inputs, arrays, data)
    if not is_xarray(result):
        return result
    from bulkflux._containers.xarray_data import relabel_derived

    return relabel_derived(cast("xr.Dataset", result))


def _slope_unit(output: str, per: str) -> str:
    """Return the unit of an output per that of an input: "W m-2 s m-1" for "W m-2" and "m s-1"."""
    if "/" in per:  # A total over several hours
        return f"{output} ({per})-1"
    factors = re.findall(r"([a-zA-Z]+)(-?\d)?", _AS_FACTOR.get(per, per))
    inverse = sorted(((-int(power or 1), symbol) for symbol, power in factors), reverse=True)
    words = [symbol if power == 1 else f"{symbol}{power}" for power, symbol in inverse]
    return " ".join([*_AS_FACTOR.get(output, output).split(), *words]) or "1"
