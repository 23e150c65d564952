"""Find the inputs among a Dataset's variables, and describe them by what it says of them."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.axes import is_vertical, position_of, time_axis
from bulkflux._base.description import DESCRIPTION, Fact, description_in
from bulkflux._base.errors import InputError
from bulkflux._containers.cell_bounds import BOUNDS, grid_mapping_of, stow_bounds
from bulkflux._containers.sensor_heights import HEIGHT_OF, blows_towards, height_of, levels_of
from bulkflux._engine.plan import FORMAT_VERSION
from bulkflux._io.common.apply_makers import makers_of, with_meanings
from bulkflux._io.common.identify import Match
from bulkflux._io.common.makers import LAND_IS_ONE, NONE, Maker, Meaning
from bulkflux._io.common.match_names import POSITIONS, Matches, match_inputs
from bulkflux._io.common.sample import sample
from bulkflux._io.common.to_inputs import to_inputs
from bulkflux._io.common.types import (
    TIME,
    FileInputs,
    ReadOptions,
    Unresolved,
    Variable,
    described,
    with_note,
    with_remark,
)
from bulkflux._io.formats.cf import axes, intervals, levels, quality, winds

# Some ships give such a wind the standard name of the true wind.
_APPARENT_WIND = re.compile(r"(platform|ship|vessel)[ _-]relative[ _]wind|apparent[ _]wind")


def read_dataset(name: str, dataset: xr.Dataset, options: ReadOptions) -> FileInputs:
    is_ours = check_version(name, dataset.attrs)
    dataset, time = axes.with_times(name, axes.with_positions_on_rows(dataset), options)
    sensors = [name for name in dict.fromkeys(HEIGHT_OF.values()) if name in dataset.coords]
    dataset = dataset.reset_coords(sensors)
    positions = {key: c for key, c in dataset.coords.items() if position_of(c)}
    numbers = {
        str(key): array
        for key, array in (dict(dataset.items()) | positions).items()
        if array.dtype.kind in "biuf"
    }
    text = " ".join(value for value in dataset.attrs.values() if isinstance(value, str))
    makers = [] if is_ours else makers_of(text, [*map(str, dataset.variables)])
    variables = with_meanings([_describe(key, array) for key, array in numbers.items()], makers)
    matches = _match_near_surface(name, variables, numbers, dataset, options)
    arrays = {}
    for input_name, match in matches.items():
        if isinstance(match, Match):
            try:
                source = numbers[match.variable.name]
                array = _values_of(
                    input_name, source, dataset, None if is_ours else makers, options
                )
                if input_name == "mask":
                    one_is_land = bool(match.convention and match.convention.value == LAND_IS_ONE)
                    array = quality.as_sea_mask(array, source, one_is_land)
                matches[input_name], arrays[input_name] = intervals.with_interval(
                    input_name, match, source, array, options
                )
            except InputError as error:
                matches[input_name] = Unresolved(str(error), sources=(match.variable.name,))
    arrays = _with_positions(arrays, matches)
    result = to_inputs(name, variables, matches, arrays, options)
    winds.mark_along_grid(result, matches, dataset)
    result.is_climatology = _is_climatology(dataset)
    hidden = {*positions, *(v.attrs.get("bounds") for v in dataset.variables.values())}
    result.all_names = [key for key in result.all_names if key not in hidden]
    result.attrs = dict(dataset.attrs) if is_ours else {}
    result.ranks |= {TIME: 0} if time else {}
    return result


def _is_climatology(dataset: xr.Dataset) -> bool:
    """CF and Ferret mark one, and others put it in the year 0."""
    axis = time_axis(dataset)
    if axis is None or axis not in dataset.coords or not dataset.sizes[axis]:
        return False
    time = dataset[axis]
    marked = not {"modulo", "climatology", "cycle_length"}.isdisjoint({*time.attrs, *time.encoding})
    return marked or getattr(time.values[0], "year", None) == 0


def check_version(name: str, attrs: Mapping[Any, Any]) -> bool:
    """Return whether bulkflux wrote a file."""
    version = attrs.get("bulkflux_format_version")
    if isinstance(version, int | np.integer) and version > FORMAT_VERSION:
        raise InputError(
            f"{name} is in format {version}, from a later bulkflux. Upgrade to read it."
        )
    return version is not None


def _match_near_surface(
    file: str,
    variables: list[Variable],
    arrays: Mapping[str, xr.DataArray],
    dataset: xr.Dataset,
    options: ReadOptions,
) -> Matches:
    """Prefer a field at the surface to one with levels. One that is only aloft is unresolved."""

    def has_data(variable: Variable) -> bool:
        return bool(sample(arrays[variable.name]).notnull().any())

    chosen = {str(word) for word in options.variables.values()}
    reasons = {
        v: levels.why_not_surface(arrays[v.name], dataset, v.name in chosen) for v in variables
    }
    usable = [v for v in variables if not reasons[v]]
    layered = [v for v in usable if levels.axis_of_levels(arrays[v.name]) is not None]
    matches = match_inputs([v for v in usable if v not in layered], options, has_data)
    for name, match in match_inputs(layered, options, has_data).items():
        matches.setdefault(name, match)
    for name, match in match_inputs([v for v in variables if reasons[v]], options).items():
        if isinstance(match, Match) and name not in matches:
            other = remedies.variable(name, "NAME")
            matches[name] = Unresolved(
                f"{match.variable.name} in {file} {reasons[match.variable]}. bulkflux takes one "
                f"level near the surface: name another variable with {other}, or select a level "
                "first, as with xarray's .sel.",
                weak=name not in options.variables,
            )
    return matches


def _describe(name: str, array: xr.DataArray) -> Variable:
    attrs = array.attrs
    unit = attrs.get("units", attrs.get("unit", attrs.get("Units", "")))
    return Variable(
        name,
        str(unit).strip(),
        str(position_of(array) or attrs.get("standard_name", "")),
        height_of(array),
        blows_towards(attrs),
        statistic=intervals.statistic_of(attrs),
        meaning=_other_wind(str(attrs.get("long_name")).lower(), str(attrs.get("standard_name"))),
    )


def _other_wind(long_name: str, standard_name: str) -> Meaning | None:
    """CF has one name for the true wind's speed, the apparent one's and the neutral one's."""
    if _APPARENT_WIND.match(long_name):
        return NONE
    is_speed = standard_name == "wind_speed" or "wind speed" in long_name
    return Meaning("neutral_wind_speed") if is_speed and "neutral" in long_name else None


def _values_of(
    name: str,
    source: xr.DataArray,
    dataset: xr.Dataset,
    makers: list[Maker] | None,
    options: ReadOptions,
) -> xr.DataArray:
    """Return one level of a variable, without its bad values. Our own files have no `makers`."""
    array = quality.within_valid_range(source)
    flags = None if makers is None else quality.flags_of(source, dataset, makers)
    good = array if flags is None or options.keep_flagged else flags.applied_to(array)
    level = levels.choose_level(name, good, dataset, options)
    array = _detached(good.isel(level.selection, drop=True), source, dataset)
    array = described(array, missing=quality.missing_codes(source))
    if level.height is not None:
        array = described(array, height=Fact(level.height))
    if flags:
        array = flags.reported_on(array, source, level.selection, options)
    for remark in filter(None, [level.remark, source.attrs.get("bulkflux_comment")]):
        array = with_remark(array, remark)
    note = source.attrs.get("bulkflux_note")
    return with_note(array, note) if note else array


def _detached(array: xr.DataArray, source: xr.DataArray, dataset: xr.Dataset) -> xr.DataArray:
    """Return an array without its vertical coordinate, attributes and encoding."""
    if array.sizes.get("expver") == 2:  # Older ERA5 files hold recent times in a second layer.
        array = array.isel(expver=0, drop=True).fillna(array.isel(expver=1, drop=True))
    array = array.squeeze([c.name for c in levels_of(source) if c.ndim and c.name in array.dims])
    scalars = [key for key, c in array.coords.items() if not c.ndim and is_vertical(c)]
    array = array.drop_vars(scalars).copy(deep=False)
    for coordinate in array.coords.variables.values():
        stow_bounds(coordinate, dataset)
        kept = ("calendar", BOUNDS)
        coordinate.encoding = {k: v for k, v in coordinate.encoding.items() if k in kept}
    array.attrs, array.encoding = {}, {}
    if description_in(source.attrs):  # It has been through `read` before.
        array.attrs[DESCRIPTION] = source.attrs[DESCRIPTION]
    mapping = grid_mapping_of(source.attrs, source.encoding)
    if mapping in dataset.variables and not dataset[mapping].ndim:
        array = array.assign_coords({mapping: dataset.variables[mapping].compute()})
        array.attrs["grid_mapping"] = mapping
    return array


def _with_positions(arrays: dict[str, xr.DataArray], matches: Matches) -> dict[str, xr.DataArray]:
    """Make coordinates of the positions that a file holds as plain variables."""
    for name in POSITIONS & arrays.keys():
        position, match = arrays[name], matches[name]
        if not isinstance(match, Match) or match.variable.name in position.coords:
            continue
        attrs = {
            "standard_name": name,
            "units": f"degrees_{'north' if name == 'latitude' else 'east'}",
        }
        coordinate = {match.variable.name: (position.dims, position.data, attrs)}
        for other, array in arrays.items():
            if other not in POSITIONS and set(position.dims) <= set(array.dims):
                arrays[other] = array.assign_coords(coordinate)
    return arrays
