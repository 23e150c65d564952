"""Find the inputs among a Dataset's variables, with their heights and accumulation periods."""

from dataclasses import replace

import numpy as np
import xarray as xr

from bulkflux._base.axes import is_vertical, position_of, time_axis
from bulkflux._base.errors import InputError
from bulkflux._base.units import find_unit
from bulkflux._containers.sensor_heights import HEIGHT_OF, blows_towards, height_of, levels_of
from bulkflux._engine.plan import FORMAT_VERSION
from bulkflux._io.common.match_names import Match, match_inputs
from bulkflux._io.common.to_inputs import to_inputs
from bulkflux._io.common.types import FileInputs, ReadOptions, Unresolved, Variable

# ECMWF's accumulations: the unit of the total, and of its rate over an hour and over a day
_ENERGY = ("J m-2", "J m-2 h-1", "J m-2 day-1")
_ACCUMULATED = {"ssrd": _ENERGY, "strd": _ENERGY, "ssr": _ENERGY, "tp": ("m", "m h-1", "m day-1")}
_MAX_DEPTH = 20  # m, for water to count as the surface's


def read_dataset(name: str, dataset: xr.Dataset, options: ReadOptions) -> FileInputs:
    version = dataset.attrs.get("bulkflux_format_version")
    if isinstance(version, int | np.integer) and version > FORMAT_VERSION:
        raise InputError(
            f"{name} is in format {version}, from a later bulkflux. Upgrade to read it."
        )
    sensors = [name for name in dict.fromkeys(HEIGHT_OF.values()) if name in dataset.coords]
    dataset = dataset.reset_coords(sensors)
    positions = {key: c for key, c in dataset.coords.items() if position_of(c)}
    numbers = {
        str(key): array
        for key, array in (dict(dataset.items()) | positions).items()
        if array.dtype.kind in "biuf"
    }
    variables = [_describe(key, array) for key, array in numbers.items()]
    matches = _match_near_surface(name, variables, numbers, options)
    arrays, notes = {}, []
    for input_name, match in matches.items():
        if isinstance(match, Unresolved):
            continue
        source = numbers[match.variable.name]
        arrays[input_name] = _detached(source)
        if input_name not in options.input_units:
            matches[input_name] = _as_rate(input_name, match, source, arrays[input_name])
        flags = source.attrs.get("ancillary_variables")
        if flags and isinstance(matches[input_name], Match):
            notes.append(f"{source.name} comes with {flags}, which is not applied.")
    result = to_inputs(name, variables, matches, arrays)
    result.all_names = [key for key in result.all_names if key not in positions]
    result.notes, result.attrs = notes, dict(dataset.attrs) if version is not None else {}
    return result


def _match_near_surface(
    file: str, variables: list[Variable], arrays: dict[str, xr.DataArray], options: ReadOptions
) -> dict[str, Match | Unresolved]:
    """An input that the file holds only away from the surface is unresolved."""
    reasons = {variable: _why_not_surface(arrays[variable.name]) for variable in variables}
    matches = match_inputs([v for v in variables if not reasons[v]], options)
    for name, match in match_inputs([v for v in variables if reasons[v]], options).items():
        if isinstance(match, Match) and name not in matches:
            matches[name] = Unresolved(
                f"{match.variable.name} in {file} {reasons[match.variable]}. bulkflux takes one "
                "level near the surface: select that first, as with xarray's .sel."
            )
    return matches


def _why_not_surface(array: xr.DataArray) -> str:
    if array.attrs.get("levels"):
        return f"has {array.attrs['levels']} levels"
    for level in levels_of(array):
        if level.size > 1:
            return f"has {level.size} levels along {level.name!r}"
        if find_unit("pressure", str(level.attrs.get("units", "")).removesuffix("s")):
            return "is on a pressure level"
    if (height := height_of(array) or 0) < -_MAX_DEPTH:
        return f"is {-height:g} m deep"
    return ""


def _describe(name: str, array: xr.DataArray) -> Variable:
    unit = array.attrs.get("units", array.attrs.get("unit", array.attrs.get("Units", "")))
    standard_name = position_of(array) or array.attrs.get("standard_name", "")
    return Variable(
        name, str(unit).strip(), str(standard_name), height_of(array), blows_towards(array.attrs)
    )


def _detached(array: xr.DataArray) -> xr.DataArray:
    """Return an array without its vertical coordinate, attributes, bounds and encoding."""
    comment, levels = array.attrs.get("bulkflux_comment"), levels_of(array)
    array = _within_valid_range(array)
    if array.sizes.get("expver") == 2:  # Older ERA5 files hold recent times in a second layer.
        array = array.isel(expver=0, drop=True).fillna(array.isel(expver=1, drop=True))
    array = array.squeeze([level.name for level in levels if level.ndim])
    scalars = [key for key, c in array.coords.items() if not c.ndim and is_vertical(c)]
    array = array.drop_vars(scalars).copy(deep=False)
    for coordinate in array.coords.values():
        coordinate.attrs = {k: v for k, v in coordinate.attrs.items() if k != "bounds"}
        coordinate.encoding = {k: v for k, v in coordinate.encoding.items() if k == "calendar"}
    array.attrs, array.encoding = {"comment": comment} if comment else {}, {}
    return array


def _within_valid_range(array: xr.DataArray) -> xr.DataArray:
    """By CF, values outside a stated range are missing; a range in integers is of packed values."""
    attrs, packing = array.attrs, array.encoding
    stated = attrs.get("valid_range", [attrs.get("valid_min"), attrs.get("valid_max")])
    limits = [np.ravel(limit).tolist()[0] for limit in np.ravel(stated)]
    if len(limits) != 2:
        return array
    for side, limit in zip(("min", "max"), limits, strict=True):
        if isinstance(limit, int):
            limit = limit * packing.get("scale_factor", 1) + packing.get("add_offset", 0)
        if isinstance(limit, int | float) and packing.get("scale_factor", 1) > 0:
            slack = 1e-6 * abs(limit)
            array = array.where(array <= limit + slack if side == "max" else array >= limit - slack)
    return array


def _as_rate(
    name: str, match: Match, source: xr.DataArray, array: xr.DataArray
) -> Match | Unresolved:
    """ERA5 accumulates over the hour before each time, however far apart the times are."""
    total, hourly, daily = _ACCUMULATED.get(match.variable.name.lower(), ("", "", ""))
    if not total or match.unit.replace("*", "").replace("^", "") != total:
        return match
    if source.attrs.get("GRIB_stepType") == "avgad":
        array.attrs["comment"] = "ERA5's monthly mean of daily totals"
        return replace(match, unit=daily)
    other_product = source.attrs.get("GRIB_marsClass", "ea") != "ea"
    if other_product or source.sizes.get("number", 1) > 1 or _is_monthly(source):
        return Unresolved(
            f"{match.variable.name} is a total in {total}, over a period that is not surely "
            f"an hour. Declare it with --unit '{name}={hourly}' (in Python, input_units=), or as "
            f"{daily!r} for ERA5's monthly means, or as '{total}/3h' or '{total}/6h'."
        )
    array.attrs["comment"] = "taken as ERA5's total over one hour"
    return replace(match, unit=hourly)


def _is_monthly(array: xr.DataArray) -> bool:
    axis = time_axis(array)
    times = np.zeros(0) if axis is None else array[axis].values
    if times.dtype.kind != "M" or len(times) < 2:
        return False
    starts = np.all(times.astype("M8[D]") == times.astype("M8[M]"))
    return bool(starts and np.any(np.diff(np.unique(times.astype("M8[M]"))).astype(int) == 1))
