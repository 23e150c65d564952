"""Conversion between units."""

from typing import Any

from bulkflux._base.errors import InputError
from bulkflux._base.units import unit_pair
from bulkflux._containers.unwrap import Values, is_xarray, unwrap


def convert(value: Values, from_unit: str, to_unit: str) -> Any:
    """Convert numbers or arrays between two units of the same kind of quantity.

    A water flux may be a mass flux or a depth of water per time. A langley is 41860 J m-2.
    Temperatures convert as temperatures, not as differences. The result is in the value's own
    container, and states the new unit if the value stated one.

    >>> from bulkflux import convert
    >>> print(f"{convert(20, 'knots', 'm/s'):.3f}")
    10.289
    >>> convert([0, 250], "ly/day", "W m-2").round(1)
    array([  0. , 121.1])
    >>> print(f"{convert(5e-5, 'kg m-2 s-1', 'mm/day'):.2f}")
    4.32
    """
    source, target = unit_pair(from_unit, to_unit)
    if is_xarray(value) and hasattr(value, "data_vars"):
        return value.assign({n: convert(v, from_unit, to_unit) for n, v in value.data_vars.items()})
    if hasattr(value, "to_base_variable"):  # xarray's Variable
        import xarray as xr

        return convert(xr.DataArray(value), from_unit, to_unit).variable
    field = unwrap("value", value)
    if field.quantity:
        own, stated = unit_pair(field.unit, from_unit)
        if (own.scale, own.offset) != (stated.scale, stated.offset):
            raise InputError(f"The value is in {own.name!r}, and not in {from_unit!r}.")
    factor, offset = source.scale / target.scale, (source.offset - target.offset) / target.scale
    return field.with_values(field.values * factor + offset, target.name)
