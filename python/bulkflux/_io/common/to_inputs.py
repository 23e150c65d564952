"""From one file's matched variables to described inputs, in our conventions."""

from collections.abc import Mapping, Sequence

import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.description import ASSUMED, Fact, Interval
from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import parse_unit, split_multiple, system_unit
from bulkflux._containers.sensor_heights import HEIGHT_OF
from bulkflux._containers.xarray_data import axes_in_words
from bulkflux._io.common import makers
from bulkflux._io.common.identify import Match
from bulkflux._io.common.match_names import IN_THE_SEA, Matches
from bulkflux._io.common.names import SKIN, label_key, name_key
from bulkflux._io.common.types import (
    FileInputs,
    ReadOptions,
    Unresolved,
    Variable,
    described,
    description_of,
    with_remark,
)

_METHODS = {"point": "instant", "mean": "mean", "sum": "total"}


def to_inputs(
    file: str,
    variables: Sequence[Variable],
    matches: Matches,
    arrays: Mapping[str, xr.DataArray],
    options: ReadOptions,
) -> FileInputs:
    """Return the inputs of a file, given the values of its matched variables."""
    result = FileInputs(file, {}, [variable.name for variable in variables])
    for name, match in matches.items():
        if isinstance(match, Unresolved):
            result.inputs[name] = match
            continue
        result.ranks[name] = match.rank
        try:
            array = _with_facts(name, match, arrays[name], file, options)
            result.inputs[name] = _in_our_convention(name, match, array)
        except InputError as error:
            result.inputs[name] = Unresolved(
                f"{error} Declare it with {remedies.unit(name, 'UNIT')}.",
                sources=(match.variable.name,),
            )
    return result


def _with_facts(
    name: str, match: Match, array: xr.DataArray, file: str, options: ReadOptions
) -> xr.DataArray:
    kind, source = QUANTITIES[name].kind, match.variable.name
    array = array.assign_attrs(source=source)
    unit = Fact(system_unit(kind, options.units).name, ASSUMED)
    if match.unit:
        unit = match.unit._replace(
            value=parse_unit(kind, match.unit.value, f"{source} in {file}").name
        )
        factor, array.attrs["units"] = split_multiple(kind, unit.value)
        if factor != 1:
            array = with_remark(array.copy(data=array.data * factor), f"stored in {unit.value}")
    known = description_of(array)
    height = known.height or match.height
    if height and (
        height.value <= 0 if name in HEIGHT_OF else not (name in IN_THE_SEA and height.value <= 0)
    ):
        height = None  # Such as the depth of 0 that some files give the weather
    method = _METHODS.get(match.variable.statistic)
    array = described(
        array,
        source=source,
        unit=unit,
        height=height,
        interval=known.interval or (Fact(Interval(method)) if method else None),
        grid=Fact(axes_in_words(array)) if array.ndim else None,
    )
    keys = {label_key(source), name_key(match.variable.standard_name)}
    if name == "precipitation" and not keys.isdisjoint(makers.RAIN_ONLY):
        array = described(array, rain_only=match.variable.maker != "ROMS")
    if match.remark:
        array = with_remark(array, match.remark)
    if name == "sst" and height and height.value < 0:
        array = with_remark(array, f"{-height.value:g} m deep")
    if name == "sst" and match.rank == SKIN:
        array = with_remark(array, "a temperature of the skin, so add no cool skin")
    return array


def _in_our_convention(name: str, match: Match, array: xr.DataArray) -> xr.DataArray:
    convention, origin = match.convention or ("", ASSUMED)
    attrs = array.attrs
    if name == "flag" and not array.chunks and array.isin(range(64)).all():
        return array.astype("uint8")
    if name == "wind_from_direction" and convention == makers.TOWARDS:
        half_turn = 180 / parse_unit("angle", attrs.get("units", "degree"), name).scale
        array = array.where(abs(array) > 2 * half_turn, (array + half_turn) % (2 * half_turn))
        array = described(array.assign_attrs(attrs), direction=Fact("towards", origin))
        return with_remark(
            array, "turned by half a circle, from the direction that the wind blows to"
        )
    if name == "wind_from_direction":
        stated = match.variable.standard_name == name or match.variable.name == name
        origin = "the file" if stated else match.variable.maker or ASSUMED
        return described(array, direction=Fact("from", origin))
    if name == "specific_humidity" and convention == makers.MIXING_RATIO:
        scale = parse_unit("specific humidity", match.unit_name or "1", name).scale
        return with_remark((array / (1 + scale * array)).assign_attrs(attrs), "from a mixing ratio")
    return array
