"""Compute the terms of a forcing from inputs that share their times and grid."""

from collections.abc import Mapping
from functools import reduce
from math import isnan
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._api.dispatch import call
from bulkflux._base.arrays import Array
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import Unit, system_unit
from bulkflux._engine import kernel
from bulkflux._engine.flags import Flag
from bulkflux._engine.plan import Plan
from bulkflux._forcing.recipe import Recipe
from bulkflux._forcing.terms import DERIVATIVE, WATER, WIND, Terms

Values = Mapping[str, xr.DataArray]
_WITH = {"wind_speed": ("wind_u", "wind_v"), "precipitation": ("snowfall",)}  # Scaled along with it
_STEP = 0.01  # K, for the slope of the longwave radiation


def with_changes(values: Values, recipe: Recipe, plan: Plan) -> dict[str, xr.DataArray]:
    """Scale inputs, and then offset them, in the request's system of units."""
    changed = dict(values)
    along = {other: f for name, f in recipe.scale.items() for other in _WITH.get(name, ())}
    scales = along | {**recipe.scale}
    for name in {*scales, *recipe.offset} & values.keys():
        own, usual = plan.inputs[name], system_unit(QUANTITIES[name].kind, plan.request.units)
        scale, offset = scales.get(name, 1.0), recipe.offset.get(name, 0.0)
        shift = ((scale - 1) * own.offset + offset * usual.scale) / own.scale
        changed[name] = (values[name] * scale + shift).assign_attrs(values[name].attrs)
    return changed


def compute_terms(terms: Terms, values: Values) -> dict[str, xr.Variable]:
    """The results are in the request's system of units, and the flag is among them."""
    results: dict[str, xr.Variable] = {}
    flags = []
    for plan in filter(None, (terms.fluxes, terms.humidity)):
        results |= _run(plan, values)
        flags.append(results.pop("flag"))
    checked = _Checked(terms.plan, values)
    open_water: Any = 1.0
    if terms.by_open_water and "ice_fraction" in terms.plan.inputs:
        open_water = 1 - checked["ice_fraction"]
    for name in terms.passed:
        value = _wind(name, checked) if name in WIND else checked[name]
        if name in ("precipitation", "snowfall") and isinstance(open_water, xr.Variable):
            value = value * open_water
        if name in WATER and "freshwater_flux" in results:  # So that the budget closes
            value = value.where(results["freshwater_flux"].notnull())
        scale = system_unit(QUANTITIES[name].kind, terms.plan.request.units).scale
        results[name] = value if scale == 1 else value / scale
    if terms.derivatives and terms.fluxes:
        turbulent = reduce(lambda a, b: a + b, _run(terms.derivatives, values).values())
        results[DERIVATIVE] = turbulent * open_water + _longwave_slope(terms.fluxes, values)
    by_kernel = {
        name for plan in filter(None, (terms.fluxes, terms.humidity)) for name in plan.used
    }
    flags += [checked.flag(name) for name in checked.taken if name not in by_kernel]
    return results | {"flag": reduce(lambda a, b: a | b, flags)}


def _run(plan: Plan, values: Values) -> dict[str, xr.Variable]:
    data = xr.Dataset({name: values[name] for name in plan.inputs if name in values})
    return {str(name): array.variable for name, array in call(plan.request, data, {}).items()}


def _longwave_slope(plan: Plan, values: Values) -> xr.Variable:
    """The skin is left out, so that the scheme's own jumps cannot enter the difference."""
    options = tuple(option for option in plan.request.options if option.name != "cool_skin")
    plan = plan._replace(request=plan.request._replace(options=options, outputs=("longwave_flux",)))
    sst = values["sst"]
    warmer = (sst.astype(float) + _STEP / plan.inputs["sst"].scale).assign_attrs(sst.attrs)
    after, before = (_run(plan, {**values, "sst": t})["longwave_flux"] for t in (warmer, sst))
    return (after - before) / _STEP


def _wind(name: str, checked: "_Checked") -> xr.Variable:
    given = checked.plan.inputs
    if name in given:
        return checked[name]
    if name == "wind_speed":
        return (checked["wind_u"] ** 2 + checked["wind_v"] ** 2) ** 0.5
    direction: Any = np.radians(checked["wind_from_direction"])
    return -checked["wind_speed"] * (np.sin if name == "wind_u" else np.cos)(direction)


class _Checked:
    """Inputs as the kernel would take them: in its units, filled, and NaN where impossible."""

    def __init__(self, plan: Plan, values: Values) -> None:
        self.plan, self.values = plan, values
        self.taken: dict[str, xr.Variable] = {}

    def __getitem__(self, name: str) -> xr.Variable:
        if name not in self.taken:
            self.taken[name] = self._apply(_possible_values, name, float)
        return self.taken[name]

    def flag(self, name: str) -> xr.Variable:
        return self._apply(_flags, name, np.uint8)

    def _apply(self, function: Any, name: str, dtype: Any) -> xr.Variable:
        rule = kernel.rules(self.plan.options)[name]
        fill = dict(self.plan.request.fill_gaps).get(name, np.nan)
        absent = xr.Variable((), rule.typical if isnan(fill) else np.nan)
        unit = self.plan.inputs.get(name, Unit("", 1.0))
        limits = {"lowest": rule.lowest, "highest": rule.highest, "fill": fill, "unit": unit}
        limits["least"] = 0.0 if QUANTITIES[name].input.never_negative else rule.lowest  # type: ignore[union-attr]
        variable = self.values[name].variable if name in self.values else absent
        result: xr.Variable = xr.apply_ufunc(
            function, variable, kwargs=limits, dask="parallelized", output_dtypes=[dtype]
        )
        return result


def _possible_values(
    values: Array, unit: Unit, lowest: float, highest: float, least: float, fill: float
) -> Array:
    values = np.asarray(values, float) * unit.scale + unit.offset
    values = values if isnan(fill) else np.where(np.isnan(values), fill, values)
    return np.where((values < lowest) | (values > highest), np.nan, np.maximum(values, least))


def _flags(
    values: Array, unit: Unit, lowest: float, highest: float, least: float, fill: float
) -> Array:
    values = np.asarray(values, float) * unit.scale + unit.offset
    impossible = (values < lowest) | (values > highest)
    gaps = np.isnan(values) * np.uint8(Flag.MISSING if isnan(fill) else Flag.FILLED)
    raised = ((values < least) & ~impossible) * np.uint8(Flag.CLAMPED)
    return np.asarray(gaps | raised | impossible * np.uint8(Flag.INVALID))
