"""The values that a caller gives for the gaps in inputs."""

from collections.abc import Mapping

from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import parse_unit, system_unit, with_unit
from bulkflux._containers.unwrap import Values, unwrap
from bulkflux._engine import kernel
from bulkflux._engine.plan import Request, option_vector, suggest_input


def with_fill_gaps(request: Request, values: Mapping[str, Values] | None) -> Request:
    """A value is in the request's system of units, whatever the unit of the input it fills."""
    if values is None:
        return request
    if not isinstance(values, Mapping):
        raise TypeError("fill_gaps maps inputs to numbers, as in fill_gaps={'pressure': 1013}.")
    pairs = ((name, _in_kernel_unit(request, name, value)) for name, value in values.items())
    return request._replace(fill_gaps=tuple(pairs))


def _in_kernel_unit(request: Request, name: str, given: Values) -> float:
    if name not in kernel.INPUTS:
        raise InputError(
            f"There are no gaps to fill in {name!r}, which is not an input. "
            f"{suggest_input(str(name), kernel.INPUTS)}"
        )
    field, kind = unwrap(name, given), QUANTITIES[name].kind
    if not isinstance(field.values, float):
        raise InputError(f"The gaps in {name} are filled with one number, not with an array.")
    unit = parse_unit(kind, field.unit, name) if field.unit else system_unit(kind, request.units)
    value, rule = (
        field.values * unit.scale + unit.offset,
        kernel.rules(option_vector(request))[name],
    )
    if not rule.lowest <= value <= rule.highest:
        lowest, highest = ((bound - unit.offset) / unit.scale for bound in rule[:2])
        raise InputError(
            f"The gaps in {name} cannot be filled with {field.values:g}. Give a value from "
            f"{lowest:g} to {with_unit(highest, unit.name)}, whatever the unit of the data."
        )
    return value
