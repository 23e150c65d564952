"""Let a function of float64 arrays in SI take any container, and give its result in the same."""

from collections.abc import Callable, Collection, Mapping
from functools import partial, wraps
from inspect import signature
from typing import Any, ParamSpec

import numpy as np
from numpy.typing import DTypeLike

from bulkflux._base.arrays import Array, Value, as_floats, common_shape, result_type
from bulkflux._base.errors import warn
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.results import Fluxes
from bulkflux._base.units import Unit, find_unit, is_unit, parse_unit, system_unit
from bulkflux._containers.arguments import Arguments
from bulkflux._containers.sensor_heights import HEIGHT_OF, warn_if_not_at_10_m
from bulkflux._containers.unwrap import Field, unwrap

_P = ParamSpec("_P")
# From the arguments, the name of the result in the table of quantities and its unit
_Naming = Callable[[Mapping[str, Field]], tuple[str, str]]


def array_function(
    returns: str | _Naming = "", along: Collection[str] = (), coordinate: str | None = None
) -> Callable[[Callable[_P, object]], Callable[_P, Any]]:
    """Each array argument has the kind of unit that its name has in the table of quantities.

    `returns` names the result in that table, unless the function returns a Fluxes. `along` and
    `coordinate` are as for `Arguments`.
    """

    def decorate(function: Callable[_P, object]) -> Callable[_P, Any]:
        parameters = signature(function)

        @wraps(function)
        def wrapper(*args: _P.args, **kwargs: _P.kwargs) -> Any:
            given = parameters.bind(*args, **kwargs).arguments
            options = {name: value for name, value in given.items() if _is_option(value)}
            fields = {name: unwrap(name, given[name]) for name in given if name not in options}
            arguments = Arguments(fields, along=along, coordinate=coordinate)
            if arguments.in_xarray and "height" in parameters.parameters.keys() - given.keys():
                for name in arguments.labelled.keys() & HEIGHT_OF.keys():
                    warn_if_not_at_10_m(name, arguments.labelled[name].labelled, "height")
            output = returns(fields) if callable(returns) else (returns, _si_unit(returns))
            dtype = result_type({n: v for n, v in arguments.values.items() if n != coordinate})
            compute = partial(_compute, function, options, _units(fields), along, output, dtype)
            result = _run(compute, arguments, along)
            wrapped = arguments.wrap(result._arrays, result._units, result._attrs)
            if returns:
                return wrapped[output[0]]
            held = {name: wrapped[name] for name in result}
            return Fluxes(result._arrays, result._units, result._attrs, held)

        return wrapper

    return decorate


def _is_option(value: object) -> bool:
    return value is None or isinstance(value, str) or callable(value)


def _kind(name: str) -> str:
    return QUANTITIES[name].kind if name in QUANTITIES else "number"


def _si_unit(name: str) -> str:
    return system_unit(_kind(name), "si").name


def _units(fields: Mapping[str, Field]) -> dict[str, Unit]:
    """An attribute of another kind of unit is left over from arithmetic, as in u_star**2 / g."""
    units = {}
    for name, field in fields.items():
        if not field.unit:
            continue
        if field.quantity or find_unit(_kind(name), field.unit) or not is_unit(field.unit):
            units[name] = parse_unit(_kind(name), field.unit, name)
        elif _kind(name) != "number":
            warn(
                f"{name} is labelled {field.unit!r}, which is no unit of {_kind(name)}, and is "
                f"taken as {_si_unit(name)!r}. Correct its units attribute."
            )
    return units


def _compute(
    function: Callable[..., Any],
    options: Mapping[str, object],
    units: Mapping[str, Unit],
    along: Collection[str],
    output: tuple[str, str],
    dtype: DTypeLike,
    values: dict[str, Value],
) -> Fluxes:
    arrays = {name: as_floats(name, value) for name, value in values.items()}
    for name, unit in units.items():
        arrays[name] = arrays[name] * unit.scale + unit.offset
    common_shape({n: a[..., :1].sum(-1) if n in along and a.ndim else a for n, a in arrays.items()})
    result = function(**arrays, **options)
    if not isinstance(result, Fluxes):
        result = Fluxes({output[0]: np.asarray(result)}, dict([output]), {})
    converted = {name: np.asarray(array, dtype) for name, array in result.items()}
    return Fluxes(converted, result._units, result._attrs)


def _run(
    compute: Callable[[dict[str, Value]], Fluxes], arguments: Arguments, along: Collection[str]
) -> Fluxes:
    values = arguments.values
    if not arguments.lazy:
        return compute(values)
    from bulkflux._containers.lazy import map_chunks

    # One missing point shows which results there are, and finds mistakes in the options at once.
    point: dict[str, Value] = {
        name: np.full(value.shape[-1:] if name in along else (), np.nan)
        for name, value in values.items()
        if not isinstance(value, float)
    }
    example = compute(values | point)
    dtypes = {name: array.dtype for name, array in example._arrays.items()}
    whole = dict.fromkeys(along, 1)
    arrays: dict[str, Array] = map_chunks(compute, values, dtypes, whole, ())
    return Fluxes(arrays, example._units, example._attrs)
